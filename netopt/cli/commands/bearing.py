"""`netopt bearing`: bearing capacity from a borehole log."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from hydraulics.errors import raise_faults
from netopt.cli.options import Reading
from netopt.report.document import Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS

if TYPE_CHECKING:
    from bearing import Matrix

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS)

_FOOTING, _CURVES, _POROSITY = "Footing", "Curves", "Porosity"


@dataclass(frozen=True)
class Foundation:
    width: Annotated[
        float | None, Option(metavar="M", help="Its width, m.", rich_help_panel=_FOOTING)
    ] = None
    depth: Annotated[
        float | None,
        Option(
            metavar="M",
            help="The depth of its base on the log's scale, m.",
            rich_help_panel=_FOOTING,
        ),
    ] = None
    load: Annotated[
        float | None,
        Option(
            metavar="KN",
            help="Unfactored load on a square footing, kN; gives the width that it needs.",
            rich_help_panel=_FOOTING,
        ),
    ] = None
    strip: Annotated[
        bool,
        Option("--strip", help="A strip footing, with its load in kN/m.", rich_help_panel=_FOOTING),
    ] = False


@dataclass(frozen=True)
class Choice:
    vs: Annotated[
        str | None,
        Option(metavar="CURVE", help="Shear velocity or slowness.", rich_help_panel=_CURVES),
    ] = None
    vp: Annotated[
        str | None,
        Option(
            metavar="CURVE", help="Compressional velocity or slowness.", rich_help_panel=_CURVES
        ),
    ] = None
    density: Annotated[
        str | None,
        Option(metavar="CURVE", help="Bulk density or unit weight.", rich_help_panel=_CURVES),
    ] = None
    unit_weight: Annotated[
        float | None,
        Option(
            metavar="KN/M3",
            help="In kN/m³ for the whole hole, without a density log.",
            rich_help_panel=_CURVES,
        ),
    ] = None


@dataclass(frozen=True)
class Rock:
    matrix: Annotated[
        str | None,
        Option(metavar="ROCK", help="sandstone, limestone or dolomite.", rich_help_panel=_POROSITY),
    ] = None
    matrix_slowness: Annotated[
        float | None,
        Option(metavar="US/FT", help="Of another rock, µs/ft.", rich_help_panel=_POROSITY),
    ] = None
    matrix_density: Annotated[
        float | None,
        Option(metavar="KG/M3", help="Of another rock, kg/m³.", rich_help_panel=_POROSITY),
    ] = None

    def as_matrix(self) -> "Matrix | None":
        from bearing import Matrix

        values = {"slowness_us_ft": self.matrix_slowness, "density_kg_m3": self.matrix_density}
        given = {name: value for name, value in values.items() if value is not None}
        if self.matrix is None:
            return Matrix(**given) if given else None
        return replace(Matrix.named(self.matrix), **given)


def run(
    log: Annotated[Path, Argument(help="A LAS file, or a table with units in its header.")],
    foundation: Foundation,
    choice: Choice,
    rock: Rock,
    reading: Reading,
    pressuremeter: Annotated[
        Path | None,
        Option(metavar="FILE", help="A table of depths and pressuremeter results to compare with."),
    ] = None,
) -> Report:
    """Ultimate and allowable bearing pressure from a borehole's seismic log."""
    from netopt.formats.bearing.logs import read_log, read_tests
    from netopt.report.bearing.study import Question, study_log
    from netopt.report.bearing.summary import bearing_report

    raise_faults(_conflicts(foundation, choice))
    question = Question(
        width_m=foundation.width,
        depth_m=foundation.depth,
        load_kn=foundation.load,
        strip=foundation.strip,
        matrix=rock.as_matrix(),
    )
    options = reading.options()
    wanted = {"vs": choice.vs, "vp": choice.vp, "density": choice.density}
    source = read_log(log, options, wanted=wanted, unit_weight_kn_m3=choice.unit_weight)
    tests, warnings = read_tests(pressuremeter, options) if pressuremeter else (source.tests, [])
    return bearing_report(study_log(source, question, tests), warnings)


def _conflicts(foundation: Foundation, choice: Choice) -> Iterator[str]:
    if foundation.load is not None and foundation.depth is None:
        yield "--load needs the depth of the footing's base; add --depth"
    if foundation.depth is not None and foundation.width is None and foundation.load is None:
        yield "--depth is for a footing; add its --width, its --load, or both"
    if foundation.strip and foundation.load is None:
        yield "--strip says how --load is spread; add --load in kN/m"
    if choice.density is not None and choice.unit_weight is not None:
        yield "give --density or --unit-weight, not both"
