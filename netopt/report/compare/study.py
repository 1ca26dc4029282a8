"""The work on one project or route of a batch, cut down to what its report needs."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from hydraulics.errors import InputError
from netopt.formats.files import file_error
from netopt.formats.results.batch import RESULT_SUFFIXES
from netopt.formats.results.reader import read_saved_design
from netopt.formats.text import ReadOptions
from netopt.language import phrase, some_of
from netopt.network.project import Derived, Project
from netopt.sizing.comparison import (
    Comparison,
    Tolerances,
    compare_costs,
    compare_designs,
    costs_agree,
)
from netopt.sizing.design import Design
from netopt.sizing.diagnosis import ImpossibleDesign
from netopt.sizing.saved import SavedDesign

_FAULTS_KEPT = 20


@dataclass(frozen=True)
class Entry:
    """A network to size, with the old result or total to compare it with, if any."""

    name: str
    data: Path
    gen: Path
    result: Path | None = None
    total: float | None = None


@dataclass(frozen=True, kw_only=True)
class Figures:
    """A project's extent. `demand_lps` is its hydrants' mean draw, whatever the route."""

    area_ha: float
    flow_lps: float
    demand_lps: float
    nodes: int
    hydrants: int
    length_m: float
    source_heads_m: tuple[float, ...]
    illustrative_prices: bool


@dataclass(frozen=True)
class Outcome:
    """As much as could be found out. `faults` are bad input; `impossible` says why no design is."""

    entry: Entry
    figures: Figures | None = None
    cost: float | None = None
    optimal: bool = False
    seconds: float | None = None
    comparison: Comparison | None = None
    faults: tuple[str, ...] = ()
    impossible: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def reasons(self) -> tuple[str, ...]:
        return (*self.faults, *filter(None, [self.impossible]))


@dataclass(frozen=True, kw_only=True)
class Study:
    """How to read and size each entry. It goes to other processes, so its functions must pickle."""

    read: Callable[[Path, Path], Project]
    solve: Callable[[Project], Design]
    options: ReadOptions
    tolerances: Tolerances
    result_columns: tuple[str, ...] | None = None

    def route(self, entry: Entry) -> Outcome:
        try:
            return self._sized(entry, Derived(self.read(entry.data, entry.gen)))[0]
        except InputError as error:
            return Outcome(entry, faults=_faults(error))

    def project(self, entry: Entry) -> Outcome:
        outcome = Outcome(entry)
        try:
            if not entry.gen.exists():
                raise file_error(entry.gen, "no such file; add it or, to rank routes, give --gen")
            derived = Derived(self.read(entry.data, entry.gen))
            outcome, design = self._sized(entry, derived)
            comparison, warnings = self._compared(entry, derived, design)
        except InputError as error:
            return replace(outcome, faults=_faults(error))
        return replace(outcome, comparison=comparison, warnings=(*outcome.warnings, *warnings))

    def _sized(self, entry: Entry, derived: Derived) -> tuple[Outcome, Design | None]:
        outcome, start = Outcome(entry, _figures(derived)), time.perf_counter()
        try:
            design = self.solve(derived.project)
        except ImpossibleDesign as impossible:
            warnings = impossible.diagnosis.warnings
            return replace(outcome, impossible=str(impossible), warnings=warnings), None
        return replace(
            outcome,
            cost=design.total_cost,
            optimal=design.status == "optimal",
            seconds=time.perf_counter() - start,
            warnings=design.warnings,
        ), design

    def _compared(
        self, entry: Entry, derived: Derived, design: Design | None
    ) -> tuple[Comparison, Sequence[str]]:
        if entry.result is None:
            if entry.total is None:
                raise InputError(
                    f"there is no legacy result; add {entry.data.stem}{', '.join(RESULT_SUFFIXES)}"
                    ", or give its cost with --totals"
                )
            return compare_costs(design, entry.total, self.tolerances), ()
        saved = self._saved(entry.result, derived.project)
        found = compare_designs(derived, design, saved, self.tolerances, total=entry.total)
        stated, total = found.stated_cost, entry.total
        if stated is None or total is None or costs_agree(total, stated, self.tolerances):
            return found, saved.warnings
        overruled = phrase(
            "{file} adds up to {stated:,.2f}, but --totals gives {total:,.2f}, which is used",
            "{file} toplamı {stated:,.2f}, ancak --totals {total:,.2f} veriyor; bu kullanıldı",
            file=str(entry.result),
            stated=stated,
            total=total,
        )
        return found, (*saved.warnings, overruled)

    def _saved(self, path: Path, project: Project) -> SavedDesign:
        try:
            return read_saved_design(path, project, self.options, columns=self.result_columns)
        except InputError as error:
            # The table reader's remedy names the option that here describes the networks.
            faults = (
                replace(fault, message=fault.message.replace("--columns", "--result-columns"))
                for fault in error.faults
            )
            raise InputError(*faults) from None


def crashed(entry: Entry, reason: str) -> Outcome:
    return Outcome(entry, faults=(reason,))


def gathered_warnings(outcomes: Sequence[Outcome]) -> list[str]:
    """Each warning once, after the names of those that gave it, unless it names its own file."""
    givers: dict[str, list[Entry]] = {}
    for outcome in outcomes:
        for warning in outcome.warnings:
            givers.setdefault(warning, []).append(outcome.entry)
    return [
        warning
        if warning.startswith(_file_names(entries[0]))
        else about([entry.name for entry in entries], warning)
        for warning, entries in givers.items()
    ]


def about(names: Iterable[str], message: str) -> str:
    return phrase("{n}: {m}", "{n}: {m}", n=some_of(list(names), 4), m=message)


def _file_names(entry: Entry) -> tuple[str, ...]:
    return tuple(str(path) for path in (entry.data, entry.gen, entry.result) if path)


def _figures(derived: Derived) -> Figures:
    pipes, criteria = derived.project.pipes, derived.project.criteria
    feeding = {source.node: source for source in derived.source_of}
    return Figures(
        area_ha=sum(pipe.area_ha for pipe in pipes),
        flow_lps=sum(map(derived.source_flow_lps, feeding)),
        demand_lps=float(derived.hydrants.flow_lps @ derived.hydrants.probability),
        nodes=len(pipes) + len(feeding),
        hydrants=sum(pipe.is_hydrant for pipe in pipes),
        length_m=sum(pipe.length_m for pipe in pipes),
        source_heads_m=tuple(sorted(source.head_m for source in criteria.sources)),
        illustrative_prices=criteria.catalogue.illustrative,
    )


def _faults(error: InputError) -> tuple[str, ...]:
    more = len(error.faults) - _FAULTS_KEPT
    kept = tuple(map(str, error.faults[:_FAULTS_KEPT]))
    return (*kept, f"... and {more:,} more errors") if more > 0 else kept
