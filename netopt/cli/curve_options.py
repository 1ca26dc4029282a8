"""The options for the curve of cost against source head."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from hydraulics.errors import InputError
from netopt.cli.sizing_options import metres
from netopt.report.design.cost_curve import curve_addition
from netopt.report.design.summary import Addition
from netopt.sizing.curve import DEFAULT_REACH_M, cost_curve
from netopt.sizing.design import Design

STUDIES = "Further studies"


@dataclass(frozen=True)
class CurveOptions:
    curve: Annotated[
        bool,
        Option(
            "--curve",
            help="Add the curve of cost against source head. A pump always has it.",
            rich_help_panel=STUDIES,
        ),
    ] = False
    curve_range: Annotated[
        str | None,
        Option(
            metavar="LOW:HIGH",
            help=f"The curve's heads; by default {DEFAULT_REACH_M:g} m either side.",
            rich_help_panel=STUDIES,
        ),
    ] = None

    def __post_init__(self) -> None:
        self._range()

    def additions(self, design: Design) -> list[Addition]:
        curves = []
        for source in design.project.criteria.sources:
            head = design.source_heads_m[source.node]
            low, high = self._range() or (head - DEFAULT_REACH_M, head + DEFAULT_REACH_M)
            if source.pump and high <= source.head_m:
                raise InputError(
                    f"--curve-range is in levels, not pump heads; give some above the water "
                    f"level of {source.head_m:g} m"
                )
            if source.pump:
                low = max(low, source.head_m)
            if self.curve or self.curve_range or source.pump:
                curves.append(
                    cost_curve(design.project, source=source.node, low_m=low, high_m=high)
                )
        return [curve_addition(design, curves)] if curves else []

    def _range(self) -> tuple[float, float] | None:
        if self.curve_range is None:
            return None
        low, colon, high = self.curve_range.partition(":")
        if not colon:
            raise InputError(f"--curve-range '{self.curve_range}' needs two heads, such as 950:970")
        return metres(low, "--curve-range"), metres(high, "--curve-range")
