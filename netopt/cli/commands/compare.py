"""`netopt compare`: a batch of projects against their old results, or routes against each other."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hydraulics.errors import InputError
from netopt.cli.gis_options import Maps
from netopt.cli.network_input import NetworkInput
from netopt.cli.pool import run_all
from netopt.cli.sizing_options import Sizing
from netopt.formats.files import admit, recording_inputs
from netopt.formats.gis.options import READ_FORMATS
from netopt.formats.project.gen import read_gen
from netopt.formats.results.batch import find_projects, find_routes, points_beside
from netopt.formats.results.totals import read_totals
from netopt.network.project import Project
from netopt.report.compare.routes import routes_report
from netopt.report.compare.study import Entry, Study, crashed
from netopt.report.compare.summary import comparison_report
from netopt.report.document import Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS
from netopt.sizing.comparison import Tolerances

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS)

_TOLERANCES = "What counts as equal"


@dataclass(frozen=True)
class Networks(NetworkInput):
    """The options for reading one network, applied to each of many."""

    data: Annotated[
        Path,
        Argument(
            metavar="FOLDER",
            help="A folder of NAME.data, NAME.gen and old results; or one network file.",
        ),
    ]
    # Not offered: every map would write the same file.
    problems: None = field(default=None, init=False)

    def read(self, data: Path, gen: Path) -> Project:
        """Kinds of file may be mixed, so each is given only the options that it takes."""
        suffix = data.suffix.lower()
        own = replace(self, data=data, open_loops=self.open_loops and suffix == ".inp")
        if suffix in READ_FORMATS:
            return replace(own, points=self.points or points_beside(data)).project(gen)
        return replace(own, maps=Maps(), points=None).project(gen)


@dataclass(frozen=True)
class Equality:
    flow_tolerance: Annotated[
        float, Option(metavar="LPS", help="In a pipe's flow.", rich_help_panel=_TOLERANCES)
    ] = Tolerances.flow_lps
    split_tolerance: Annotated[
        float, Option(metavar="M", help="In where a size changes.", rich_help_panel=_TOLERANCES)
    ] = Tolerances.split_m
    pressure_tolerance: Annotated[
        float, Option(metavar="M", help="In a node's pressure.", rich_help_panel=_TOLERANCES)
    ] = Tolerances.pressure_m
    cost_tolerance: Annotated[
        float, Option(metavar="PERCENT", help="In the total cost.", rich_help_panel=_TOLERANCES)
    ] = Tolerances.cost_percent

    def tolerances(self) -> Tolerances:
        return Tolerances(
            flow_lps=self.flow_tolerance,
            split_m=self.split_tolerance,
            pressure_m=self.pressure_tolerance,
            cost_percent=self.cost_tolerance,
        )


def run(
    networks: Networks,
    equality: Equality,
    sizing: Sizing,
    more: Annotated[list[Path] | None, Argument(help="Further folders or network files.")] = None,
    gen: Annotated[
        Path | None,
        Option(metavar="FILE", help="Rank the networks as routes, all under these criteria."),
    ] = None,
    totals: Annotated[
        Path | None,
        Option(metavar="FILE", help="A table of name and cost, where only old costs were kept."),
    ] = None,
    result_columns: Annotated[
        str | None,
        Option(metavar="A,B,...", help="The columns of old results without a header, in order."),
    ] = None,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Processes to use. By default one a core, up to 8.")
    ] = None,
) -> Report:
    """Compare projects with the old program's results, or rank routes under one .gen."""
    study = Study(
        read=networks.read,
        solve=sizing.solve,
        options=networks.reading.options(),
        tolerances=equality.tolerances(),
        result_columns=replace(networks.reading, columns=result_columns).options().columns,
    )
    paths = [networks.data, *(more or ())]
    if gen is None:
        return _against_legacy(study, paths, totals, jobs)
    if totals or result_columns:
        raise InputError("--gen ranks routes and reads no old results; leave it or them out")
    return _rank_routes(study, paths, gen, networks.points, jobs)


def _against_legacy(
    study: Study, paths: Sequence[Path], totals: Path | None, jobs: int | None
) -> Report:
    projects, warnings = find_projects(paths, [totals] if totals else [])
    costs: dict[str, float] = {}
    if totals:
        costs, doubts = read_totals(totals, [p.name for p in projects], study.options)
        warnings += doubts
    entries = [Entry(p.name, p.data, p.gen, p.result, costs.get(p.name)) for p in projects]
    outcomes = run_all(study.project, entries, crashed, label="Comparing", jobs=jobs)
    return comparison_report(outcomes, study.tolerances, warnings)


def _rank_routes(
    study: Study, paths: Sequence[Path], gen: Path, points: Path | None, jobs: int | None
) -> Report:
    with recording_inputs() as of_criteria:
        criteria = read_gen(gen, study.options)
    no_routes = [admit(path) for path in (*of_criteria, points) if path]
    routes, warnings = find_routes(paths, study.options, no_routes)
    entries = [Entry(name, path, gen) for name, path in routes.items()]
    outcomes = run_all(study.route, entries, crashed, label="Sizing", jobs=jobs)
    return routes_report(outcomes, criteria, study.tolerances, warnings)
