"""The options of `solve` for a design's air valves and long sections."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Annotated

from typer import Option

from hydraulics.errors import InputError
from netopt.cli.air_options import AirOptions
from netopt.cli.curve_options import STUDIES
from netopt.formats.text import ReadOptions
from netopt.report.design.summary import Addition
from netopt.sizing.design import Design


@dataclass(frozen=True, kw_only=True)
class AirStudy:
    air_valves: Annotated[
        bool,
        Option(
            "--air-valves",
            help="Place and size air valves and washouts along every line.",
            rich_help_panel=STUDIES,
        ),
    ] = False
    long_section: Annotated[
        list[str] | None,
        Option(
            metavar="LINE|all",
            help="Draw this line's long section for --out; repeatable.",
            rich_help_panel=STUDIES,
        ),
    ] = None
    air: AirOptions

    def prepared(self, reading: ReadOptions) -> Callable[[Design], list[Addition]]:
        """Check the options before the sizing, which may be long; the study follows it."""
        changed = [f.name for f in fields(self.air) if getattr(self.air, f.name) != f.default]
        if changed and not self.air_valves:
            raise InputError(f"--{changed[0].replace('_', '-')} needs --air-valves; add it")
        if not (self.air_valves or self.long_section):
            return lambda _: []
        from airvalve import plan_network
        from netopt.operation.air_valves import design_lines
        from netopt.report.airvalve.design import air_addition, sections_addition

        criteria, warnings = self.air.criteria(reading)

        def study(design: Design) -> list[Addition]:
            lines, wanted = design_lines(design), self.long_section or ()
            if not self.air_valves:
                return [sections_addition(design, lines, None, wanted)]
            plans = plan_network([line.profile for line in lines], criteria=criteria)
            return [
                air_addition(design, lines, plans, criteria, warnings),
                sections_addition(design, lines, plans, wanted),
            ]

        return study
