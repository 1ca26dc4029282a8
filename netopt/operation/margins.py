"""Sizing with a margin of pressure at each hydrant, fitted to random draws.

A hydrant's margin is how far its pressure falls, in all but its worst openings, below that at
the design flows. It changes little with the sizes, so a few rounds of sizing settle it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.network.project import Derived, Project
from netopt.operation.simulator import Simulator
from netopt.operation.tree_passes import keep_lowest
from netopt.sizing.design import Design
from netopt.sizing.model import Model
from netopt.sizing.pieces import Piece
from netopt.sizing.problem import best_heads, if_feasible

Sizer = Callable[[Project], Design]

_SAFETY_M = 1e-3
_ROUNDING_M = 1e-6
_LEAST_RATIO = 0.25
_PUMP_HEADS_TRIED = 17


@dataclass(frozen=True)
class Sample:
    """Draws that repeat at each use, and how many shortfalls each node may have in them."""

    runs: int
    seed: np.random.SeedSequence
    allowed: Floats


class Margins:
    """A design, and the pressures that were `asked` of it in place of the required ones.

    No node is asked for more than its `ceiling`, so there is always a design.
    """

    def __init__(self, plain: Design, ceiling: Floats) -> None:
        self._plain, self._derived = plain, Derived(plain.project)
        self._required = np.array(self._derived.required_pressures_m, dtype=float)
        self._ceiling: Floats = np.maximum(ceiling, self._required)
        self._floor = self._required
        self.asked: Floats = self._required
        self.sized = plain

    @property
    def design(self) -> Design:
        """The sizes on the project as it was given, with its own required pressures."""
        return replace(self.sized, project=self._plain.project)

    @property
    def is_exhausted(self) -> bool:
        """Whether some node wants more than any sizes can give."""
        return bool(np.any(self._exhausted() & (self.asked > self._required)))

    def refit(self, sample: Sample, size: Sizer) -> None:
        """Size again with each margin as the draws now ask, whether more or less."""
        wanted = self._wanted(self.spare(sample))
        needed = wanted > self._required + _SAFETY_M + _ROUNDING_M
        self._resize(np.maximum(np.where(needed, wanted, -np.inf), self._floor), size)

    def tighten(self, spare: Floats, size: Sizer) -> bool:
        """Size again for more pressure where `spare` is negative; false if none can be had."""
        short = spare < -_ROUNDING_M
        wanted = np.where(short, self._wanted(spare), -np.inf)
        for node in np.flatnonzero(short & self._exhausted()).tolist():
            if (reducer := self._reducer_with_room(node)) is not None:
                more = self.sized.pipes[reducer].pressure_m - spare[node] + _SAFETY_M
                wanted[reducer] = max(wanted[reducer], more)
        if not np.any((wanted > -np.inf) & ~self._exhausted()):
            return False
        near = np.where(spare < _SAFETY_M, self._wanted(spare), -np.inf)
        self._resize(np.maximum.reduce([self.asked, wanted, near]), size)
        return True

    def hold(self, least: Floats) -> None:
        """Ask for at least these pressures from now on."""
        self._floor = np.maximum(self._required, least)

    def _resize(self, asked: Floats, size: Sizer) -> None:
        self.asked = np.clip(asked, self._required, self._ceiling)
        project = self._plain.project
        pipes = [
            replace(pipe, pressure_m=pressure) if pressure > required else pipe
            for pipe, pressure, required in zip(
                project.pipes, self.asked.tolist(), self._required.tolist(), strict=True
            )
        ]
        raised = np.any(self.asked > self._required)
        self.sized = size(replace(project, pipes=pipes)) if raised else self._plain

    def spare(self, sample: Sample) -> Floats:
        """Each hydrant's pressure above the required, once its allowed shortfalls are set aside."""
        simulator = Simulator(self.design)
        return np.asarray(low_heads(simulator, sample) - simulator.required_heads)

    def _wanted(self, spare: Floats) -> Floats:
        """The pressures at the design flows that would leave just nothing to spare.

        Larger pipes cut the loss at a peak in the same proportion as that at the design flows.
        """
        rows = [(sized.pressure_m, sized.static_pressure_m) for sized in self.sized.pipes]
        pressure, static = np.array(rows).T
        at_design, at_peak = static - pressure, static - self._required - spare
        ratio = np.divide(at_design, at_peak, out=np.ones(len(rows)), where=at_peak > at_design)
        return np.asarray(pressure - (spare - _SAFETY_M) * np.maximum(ratio, _LEAST_RATIO))

    def _exhausted(self) -> Bools:
        return self.asked >= self._ceiling - _ROUNDING_M

    def _reducer_with_room(self, node: int) -> int | None:
        """A reducer hides its inlet's swings from the design flows, so it takes a margin itself."""
        pipes, parents = self._plain.project.pipes, self._derived.parents
        while (node := parents[node]) >= 0:
            if pipes[node].valve_m is not None and self.asked[node] < self._ceiling[node]:
                return node
        return None


def low_heads(simulator: Simulator, sample: Sample, *, always: bool = False) -> Floats:
    """The lowest head at each open outlet, or `always` at every node, after those allowed."""
    starts = np.concatenate(([0], np.cumsum(sample.allowed.astype(np.int64) + 1)))
    heaps = np.full(starts[-1], np.inf)
    for states in simulator.random_states(sample.runs, np.random.default_rng(sample.seed)):
        keep_lowest(heaps, starts, states.heads_m, states.is_open | always)
    return heaps[starts[:-1]]


def pieces_of(design: Design) -> list[list[Piece]]:
    return [[Piece(s.size, s.length_m, s.role) for s in sized.segments] for sized in design.pipes]


def highest_pressures(plain: Design, *, one_class: bool) -> Floats:
    """The pressure at each node with the least-loss sizes, and pumps as high as classes allow."""
    model = Model(Derived(plain.project))
    uniform = np.full(len(plain.pipes), one_class)
    heads = np.array([plain.source_heads_m[source.node] for source in model.criteria.sources])
    for number, source in enumerate(model.criteria.sources):
        if source.pump:
            top = source.head_m + source.pump.max_head_m
            for head in np.linspace(top, heads[number], _PUMP_HEADS_TRIED):
                heads[number] = head
                if if_feasible(model.offer(heads, one_class=uniform).problem):
                    break
    best = best_heads(model.offer(heads, one_class=uniform).problem)[model.links.lasts]
    ground: Floats = np.array([pipe.elevation_m for pipe in plain.project.pipes])
    return best - ground - _ROUNDING_M
