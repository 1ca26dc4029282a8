"""The options of `solve` for sizing to a reliability target."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from hydraulics.errors import InputError
from netopt.cli.sizing_options import SIZING, Sizing
from netopt.network.project import Project
from netopt.report.design.summary import Addition
from netopt.report.document import Report
from netopt.report.terminal import progress
from netopt.sizing.design import Design


@dataclass(frozen=True)
class Sized:
    """`priced` is the design as its engine saw it, which cost curves must pass through."""

    design: Design
    priced: Design
    additions: tuple[Addition, ...] = ()


@dataclass(frozen=True)
class ReliabilityOptions:
    reliability: Annotated[
        float | None,
        Option(
            metavar="SHARE",
            help="Give every hydrant its pressure in this share of its openings, such as 0.99.",
            rich_help_panel=SIZING,
        ),
    ] = None
    seed: Annotated[
        int, Option(metavar="N", help="Seed of --reliability's draws.", rich_help_panel=SIZING)
    ] = 0

    def solve(self, project: Project, sizing: Sizing) -> Sized | Report:
        """The design, or the report that none meets the target."""
        if self.reliability is None:
            if self.seed:
                raise InputError("--seed needs --reliability; add it")
            design = sizing.solve(project)
            return Sized(design, design)
        from netopt.operation.reliable import UnmetTarget, solve_reliable
        from netopt.report.design.reliability import reliability_addition, unmet_report

        try:
            with progress("Sizing for reliability", 1) as advance:
                found = solve_reliable(
                    project,
                    self.reliability,
                    seed=self.seed,
                    engine=sizing.engine,
                    split=not sizing.no_split,
                    min_segment_m=sizing.min_segment,
                    gap=sizing.gap,
                    time_limit_s=sizing.time_limit,
                    progress=advance,
                )
        except UnmetTarget as unmet:
            return unmet_report(unmet)
        return Sized(found.design, found.with_margins, (reliability_addition(found, self.seed),))
