"""A low-cost design in which every hydrant has its pressure in a chosen share of its openings."""

import math
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from hydraulics.arrays import Bools, Floats
from hydraulics.errors import InputError, raise_faults
from netopt.language import some_of
from netopt.network.project import Derived, Project
from netopt.operation.margins import Margins, Sample, Sizer, highest_pressures, low_heads, pieces_of
from netopt.operation.outlets import Outlets, outlets_of
from netopt.operation.reliability import (
    MOST_RUNS_TIMES_PIPES,
    Reliability,
    draw_faults,
    lower_limit,
    sample,
)
from netopt.operation.simulator import Simulator
from netopt.sizing.design import Design
from netopt.sizing.solver import DEFAULT_TIME_LIMIT_S, checked_design, solve

CONFIDENCE = 0.95

# Each attempt at confirmation takes its share of the risk, so that retrying cannot cheat.
_ATTEMPTS = 5
_TAIL = (1 - CONFIDENCE) / _ATTEMPTS
_FRESH_PER_SIZING_RUN = 4
# Standard deviations by which the sizing stays inside the target: 1.2 for the confirmation's
# own test, and the rest so that many hydrants pass it together.
_DEVIATIONS = 4.0
# The same for mending a design on the larger sample that it failed.
_DEVIATIONS_TO_MEND = 6.0
# How many shortfalls the target should allow a usual hydrant in the sizing's draws, and the most
# runs times pipes to spend on reaching each count. More of them make a smaller premium.
_EFFORTS = ((100, math.inf), (1000, 300_000_000), (10_000, 30_000_000))
_SHORTFALLS_OF_THE_RAREST = 10
_ROUGH_SHARE, _ROUGH_ROUNDS = 8, 3
_TIGHTENINGS = 2
_LEAST_PROGRESS = 0.9
_SHARES_OF_INLET_SWING = (0.35, 0.7, 1.0)


@dataclass(frozen=True, kw_only=True)
class ReliableDesign:
    """`design` meets the target, as `confirmation` shows on draws that its sizing never saw.

    `plain` is the least-cost design without the target. `with_margins` has the same sizes as
    `design`, on a project whose required pressures include the margins.
    """

    target: float
    design: Design
    plain: Design = field(repr=False)
    with_margins: Design = field(repr=False)
    confirmation: Reliability = field(repr=False)
    sizing_runs: int

    @property
    def premium(self) -> float:
        return self.design.total_cost - self.plain.total_cost

    @property
    def assured(self) -> float:
        """The reliability that every hydrant has at least, with 95 % confidence."""
        return float(assured_reliabilities(self.confirmation).min())


class UnmetTarget(Exception):
    """No design was found for a reliability target. `best` is how the last one tried behaves."""

    def __init__(self, target: float, best: Reliability) -> None:
        super().__init__(target, best)
        self.target, self.best = target, best
        limits = zip(best.hydrants, assured_reliabilities(best), strict=True)
        self.nodes = tuple(hydrant.node for hydrant, limit in limits if limit < target)

    def __str__(self) -> str:
        return f"no design found gives a reliability of {self.target:g} at {some_of(self.nodes)}"


def solve_reliable(
    project: Project,
    target: float,
    *,
    seed: int = 0,
    engine: str = "auto",
    split: bool = True,
    min_segment_m: float = 0.0,
    gap: float = 0.0,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    progress: Callable[[float], object] | None = None,
) -> ReliableDesign:
    """Size for a reliability `target`, such as 0.99, keeping all of the project's criteria.

    Raises `UnmetTarget` if the admissible sizes cannot give it. The options are those of `solve`;
    each search after the first has a quarter of the time limit. `progress` is told the share done.
    """
    raise_faults([*target_faults(target), *draw_faults(1, seed, len(project.pipes))])
    tell = progress or (lambda _: None)
    derived = Derived(project)
    draws = _Draws(outlets_of(derived), target, seed)
    freely = partial(solve, engine=engine)
    by_rule = partial(freely, split=split, min_segment_m=min_segment_m, gap=gap)
    plain = by_rule(project, time_limit_s=time_limit_s)
    size = partial(by_rule, time_limit_s=time_limit_s / 4)
    margins = Margins(plain, highest_pressures(plain, one_class=not split or min_segment_m > 0))
    margins = _roughly_fitted(margins, draws, freely)
    tell(0.2)
    fitting = draws.for_sizing(draws.runs)
    margins.refit(fitting, size)
    missed_by = math.inf
    for attempt in range(_ATTEMPTS):
        tell(0.4)
        for _ in range(_TIGHTENINGS):
            if not margins.tighten(margins.spare(fitting), size):
                break
        fresh = draws.fresh(attempt)
        found = sample(
            Simulator(margins.design),
            fresh.runs,
            np.random.default_rng(fresh.seed),
            lambda done: tell(0.6 + 0.4 * done / draws.fresh_runs),
        )
        misses = target - assured_reliabilities(found)
        if misses.max() <= 0:
            design = _labelled(margins.sized, plain, derived)
            return ReliableDesign(
                target=target,
                design=design,
                plain=plain,
                with_margins=margins.sized,
                confirmation=replace(found, design=design),
                sizing_runs=draws.runs,
            )
        stalled = margins.is_exhausted and misses.max() > _LEAST_PROGRESS * missed_by
        if stalled or not margins.tighten(draws.only(misses > 0, margins.spare(fresh)), size):
            break
        missed_by = misses.max()
    raise UnmetTarget(target, found)


def target_faults(target: float) -> Iterator[str]:
    if not 0 < target < 1:
        yield f"the reliability target is {target:g}; give a share between 0 and 1, such as 0.99"


def assured_reliabilities(found: Reliability) -> Floats:
    """Each hydrant's lower confidence limit.

    The claim that all meet a target is wrong only if the worst one passes by luck, so the number
    of hydrants needs no allowance (Berger's intersection-union test, 1982).
    """
    openings, shortfalls = np.array([(h.openings, h.shortfalls) for h in found.hydrants]).T
    if not found.sampled:
        return np.asarray(1 - shortfalls / openings)
    return lower_limit(openings - shortfalls, openings, _TAIL)


class _Draws:
    """The sizing's draws and the confirmations', each from a stream of its own."""

    def __init__(self, outlets: Outlets, target: float, seed: int) -> None:
        self._outlets, self._target = outlets, target
        self._sizing, *self._fresh = np.random.SeedSequence(seed).spawn(1 + _ATTEMPTS)
        self.runs = _runs_needed(outlets, target) if outlets.is_random else 1
        self.fresh_runs = self.runs * _FRESH_PER_SIZING_RUN

    def for_sizing(self, runs: int) -> Sample:
        return Sample(runs, self._sizing, self._allowed(self.runs, _DEVIATIONS) * runs / self.runs)

    def at_every_node(self, runs: int) -> Sample:
        allowed = np.full(len(self._outlets.flow_lps), runs * (1 - self._target))
        return Sample(runs, self._sizing, allowed)

    def fresh(self, attempt: int) -> Sample:
        allowed = self._allowed(self.fresh_runs, _DEVIATIONS_TO_MEND)
        return Sample(self.fresh_runs, self._fresh[attempt], allowed)

    def only(self, hydrants: Bools, spare: Floats) -> Floats:
        """The spare pressure at those hydrants, and no want of any elsewhere."""
        chosen = np.zeros(len(spare), bool)
        chosen[self._outlets.present] = hydrants
        return np.where(chosen, spare, np.inf)

    def _allowed(self, runs: int, deviations: float) -> Floats:
        expected = runs * self._outlets.probability * (1 - self._target)
        return np.asarray(np.maximum(expected - deviations * np.sqrt(expected * self._target), 0))


def _runs_needed(outlets: Outlets, target: float) -> int:
    pipes = len(outlets.flow_lps)
    rates = outlets.probability[outlets.present] * (1 - target)
    usual = float(np.median(rates))
    runs = max(
        *(min(shortfalls / usual, most / pipes) for shortfalls, most in _EFFORTS),
        _SHORTFALLS_OF_THE_RAREST / rates.min(),
    )
    if runs * _FRESH_PER_SIZING_RUN * pipes > MOST_RUNS_TIMES_PIPES:
        raise InputError(
            f"confirming a reliability of {target:.10g} would take "
            f"{runs * _FRESH_PER_SIZING_RUN:,.0f} runs, too many for this network, whose rarest "
            f"hydrant is open {rates.min() / (1 - target):.2%} of the time; lower the target"
        )
    return math.ceil(runs)


def _roughly_fitted(margins: Margins, draws: _Draws, size: Sizer) -> Margins:
    """Margins from a few draws, with the cheapest of several allowances at the reducers.

    Sized for one set of flows, a reducer's inlet is left just at its setting, and falls below it
    at every peak. Some head in hand there can cost less than margins at all the hydrants below.
    """
    runs = math.ceil(draws.runs / _ROUGH_SHARE)
    rough = draws.for_sizing(runs)
    for _ in range(_ROUGH_ROUNDS):
        margins.refit(rough, size)
    pipes = margins.sized.pipes
    settings = np.array([math.inf if s.pipe.valve_m is None else s.pipe.valve_m for s in pipes])
    regulating = np.array([sized.pressure_m for sized in pipes]) >= settings - 1e-6
    if not regulating.any():
        return margins
    lowest = low_heads(Simulator(margins.design), draws.at_every_node(runs), always=True)
    swings = np.array([sized.head_m for sized in pipes]) - lowest
    trials = [margins]
    for share in _SHARES_OF_INLET_SWING:
        trials.append(trial := copy(trials[-1]))
        trial.hold(np.where(regulating, settings + share * swings, -np.inf))
        for _ in range(_ROUGH_ROUNDS):
            trial.refit(rough, size)
    return min(trials, key=lambda trial: (trial.is_exhausted, trial.sized.total_cost))


def _labelled(sized: Design, plain: Design, derived: Derived) -> Design:
    """Audited against the project's own criteria, with the plain design's cost as its bound."""
    if sized is plain:
        return plain
    heads = sized.source_heads_m
    design = checked_design(derived, pieces_of(sized), heads, sized.engine, plain.lower_bound)
    return replace(design, critical=sized.critical)
