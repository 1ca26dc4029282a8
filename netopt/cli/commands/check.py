"""`netopt check`: how a design behaves when its hydrants are used."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from hydraulics.errors import InputError, raise_faults
from netopt.cli.network_input import NetworkInput
from netopt.cli.sizing_options import Changes, GenFile, Sizing
from netopt.formats.text import ReadOptions
from netopt.network.project import Project
from netopt.report.design.impossible import impossible_report
from netopt.report.document import Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS
from netopt.report.terminal import progress
from netopt.sizing.design import Design
from netopt.sizing.diagnosis import ImpossibleDesign

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS)

_USE = "Use of the hydrants"


@dataclass(frozen=True)
class Use:
    runs: Annotated[
        int, Option(metavar="N", help="How many random draws.", rich_help_panel=_USE)
    ] = 10_000
    seed: Annotated[
        int, Option(metavar="N", help="The same seed gives the same draws.", rich_help_panel=_USE)
    ] = 0
    open_nodes: Annotated[
        list[str] | None,
        Option(
            "--open",
            metavar="NODE,NODE,...",
            help="In place of draws, open just these; repeat it for each turn. NAME=3,5 names one.",
            rich_help_panel=_USE,
        ),
    ] = None
    schedule: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="In place of draws, a rotation: a table with columns turn and node.",
            rich_help_panel=_USE,
        ),
    ] = None

    def faults(self, pipes: int) -> Iterator[str]:
        from netopt.operation.reliability import draw_faults

        yield from draw_faults(self.runs, self.seed, pipes)
        if self.open_nodes and self.schedule:
            yield "--open and --schedule both give the turns; keep one"
        if (self.open_nodes or self.schedule) and (self.runs, self.seed) != (Use.runs, Use.seed):
            yield "a rotation has no random draws; leave out --runs and --seed"


def run(
    network: NetworkInput,
    gen: GenFile,
    use: Use,
    changes: Changes,
    sizing: Sizing,
    design: Annotated[
        Path | None,
        Option(metavar="FILE", help="Test this saved design: JSON, xlsx, CSV or the old table."),
    ] = None,
    target_reliability: Annotated[
        float | None,
        Option(
            "--target",
            metavar="SHARE",
            help="Exit 1 if any hydrant's reliability is below this, such as 0.95.",
        ),
    ] = None,
) -> Report:
    """Test how often each hydrant has its pressure when farmers open them at random.

    It tests the --design given, a network that is all existing, or else a new design.
    """
    from netopt.formats.project.schedule import parse_turns, read_schedule
    from netopt.operation.characteristic import characteristics
    from netopt.operation.reliability import simulate
    from netopt.operation.rotation import check_rotation
    from netopt.report.check.summary import on_demand_report, rotation_report

    project, reading = changes.project(network.project(gen)), network.reading.options()
    raise_faults([*use.faults(len(project.pipes)), *_target_faults(target_reliability)])
    turns, warnings = (
        read_schedule(use.schedule, project, reading)
        if use.schedule
        else (parse_turns(use.open_nodes or ()), [])
    )
    try:
        tested = _design_to_test(project, design, sizing, reading)
    except ImpossibleDesign as impossible:
        return impossible_report(impossible.diagnosis)
    if turns:
        return rotation_report(check_rotation(tested, turns), target_reliability, warnings)
    with progress("Opening hydrants", use.runs) as advance:
        found = simulate(tested, runs=use.runs, seed=use.seed, progress=advance)
        curves = characteristics(tested, runs=use.runs, seed=use.seed)
    return on_demand_report(found, curves, use.seed, target_reliability)


def _target_faults(target: float | None) -> Iterator[str]:
    if target is not None and not 0 < target <= 1:
        yield f"--target is {target:g}; give a share above 0 and up to 1, such as 0.95"


def _design_to_test(
    project: Project, saved: Path | None, sizing: Sizing, reading: ReadOptions
) -> Design:
    from netopt.formats.results.reader import read_saved_design
    from netopt.operation.as_built import as_built, as_saved, is_all_existing

    if saved is None and not is_all_existing(project):
        return sizing.solve(project)
    if sizing != Sizing():
        raise InputError("the sizes are given, so nothing is sized; leave out the sizing options")
    if saved is None:
        return as_built(project)
    return as_saved(project, read_saved_design(saved, project, reading))
