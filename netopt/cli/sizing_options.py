"""The criteria file, changes to it, and the options of every command that sizes pipes."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hydraulics.errors import InputError, suggestion
from netopt.formats.tables.fields import Field
from netopt.formats.tables.numbers import read_number
from netopt.network.criteria import Criteria
from netopt.network.limits import HIGHEST_LEVEL_M
from netopt.network.project import Project
from netopt.sizing.design import Design
from netopt.sizing.solver import DEFAULT_TIME_LIMIT_S, solve

GenFile = Annotated[Path, Argument(help="The criteria and prices: a .gen file.")]

SIZING = "Sizing"
_CHANGES = "Changes to the criteria"


@dataclass(frozen=True)
class Changes:
    source_head: Annotated[
        list[str] | None,
        Option(
            metavar="M|NODE=M",
            help="A source's water level, in place of the file's; repeatable.",
            rich_help_panel=_CHANGES,
        ),
    ] = None
    hydrant_pressure: Annotated[
        float | None,
        Option(
            metavar="M",
            help="The pressure required at hydrants that have none of their own.",
            rich_help_panel=_CHANGES,
        ),
    ] = None

    def criteria(self, criteria: Criteria) -> Criteria:
        sources = {source.node: source for source in criteria.sources}
        for change in self.source_head or ():
            node, _, level = change.rpartition("=")
            node = node or (next(iter(sources)) if len(sources) == 1 else "")
            if node not in sources:
                raise InputError(
                    f"--source-head {change}: write NODE=M; {suggestion(node, sources)}"
                )
            sources[node] = replace(sources[node], head_m=metres(level, "--source-head"))
        pressure = criteria.pressure
        if self.hydrant_pressure is not None:
            pressure = replace(pressure, hydrant_m=self.hydrant_pressure)
        return replace(criteria, sources=list(sources.values()), pressure=pressure)

    def project(self, project: Project) -> Project:
        changed = self.criteria(project.criteria)
        return project if changed == project.criteria else replace(project, criteria=changed)


@dataclass(frozen=True)
class Sizing:
    engine: Annotated[
        str,
        Option(
            metavar="auto|simplex|labye",
            help="Both are exact; auto takes the quicker for the network's size.",
            rich_help_panel=SIZING,
        ),
    ] = "auto"
    no_split: Annotated[
        bool, Option("--no-split", help="One size a pipe.", rich_help_panel=SIZING)
    ] = False
    min_segment: Annotated[
        float, Option(metavar="M", help="No piece shorter than this.", rich_help_panel=SIZING)
    ] = 0.0
    gap: Annotated[
        float,
        Option(
            metavar="FRACTION",
            help="Stop a search this close to its bound; 0.001 is 0.1 %.",
            rich_help_panel=SIZING,
        ),
    ] = 0.0
    time_limit: Annotated[
        float,
        Option(
            metavar="SECONDS",
            help="Stop a search after this long, with the best design found.",
            rich_help_panel=SIZING,
        ),
    ] = DEFAULT_TIME_LIMIT_S

    def solve(self, project: Project) -> Design:
        return solve(
            project,
            engine=self.engine,
            split=not self.no_split,
            min_segment_m=self.min_segment,
            gap=self.gap,
            time_limit_s=self.time_limit,
        )


def metres(text: str, option: str) -> float:
    """A level typed with either decimal mark."""
    if (reading := read_number(text.strip(), Field(option, high=HIGHEST_LEVEL_M))) is None:
        raise InputError(f"{option}: '{text}' is not a number; give metres, such as 960.5")
    if reading.alternative is not None:
        raise InputError(
            f"{option}: '{text}' could be {reading.value:g} or {reading.alternative:g}; write it "
            "without a thousands separator, or with another number of decimals"
        )
    return reading.value
