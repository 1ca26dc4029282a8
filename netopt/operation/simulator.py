"""Steady flows and heads in a finished design, for any sets of open outlets.

An open outlet draws its whole flow whatever its pressure, as one with a flow limiter does. A
source or a pump holds its head at every flow.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.network.flows import sum_below
from netopt.network.project import Derived
from netopt.operation.outlets import outlets_of
from netopt.operation.pipe_losses import PipeLosses
from netopt.operation.tree_passes import flows_up, heads_down, open_below
from netopt.sizing.design import Design

SHORT_BY_M = 1e-3
"""A hydrant is short when it misses its pressure by more than this."""

_CELLS_AT_ONCE = 150_000
_FEWEST_DRAWS_AT_ONCE = 8


@dataclass(frozen=True)
class States:
    """A row for each pipe and a column for each draw. At a reducer the head is its inlet's."""

    is_open: Bools
    flows_lps: Floats
    losses_m: Floats
    heads_m: Floats


class Simulator:
    """`caps` is the most head that each pipe can start with."""

    def __init__(self, design: Design) -> None:
        pipes = design.project.pipes
        self.design = design
        self.derived = Derived(design.project)
        self.outlets = outlets_of(self.derived)
        self.parents = np.array(self.derived.parents, dtype=np.int64)
        self.elevations = np.array([pipe.elevation_m for pipe in pipes], dtype=float)
        self.required_heads = self.elevations + self.derived.required_pressures_m
        valves = [math.inf if pipe.valve_m is None else pipe.valve_m for pipe in pipes]
        sources = [design.source_heads_m[source.node] for source in self.derived.source_of]
        self.caps = np.where(self.parents < 0, sources, (self.elevations + valves)[self.parents])
        peaks = sum_below(self.derived.parents, self.outlets.flow_lps)
        self._losses = PipeLosses(design, self.outlets.flow_lps, peaks)

    def states(self, is_open: Bools) -> States:
        blank = (np.empty(is_open.shape) for _ in range(3))
        return self._solved(States(np.ascontiguousarray(is_open), *blank))

    def random_states(self, runs: int, rng: np.random.Generator) -> Iterator[States]:
        """Each outlet open with its own probability, a chunk of draws at a time.

        A chunk overwrites the one before, since getting fresh memory takes as long as the sums.
        """
        pipes, states = len(self.parents), None
        thresholds = np.rint(self.outlets.probability * 2**32).astype(np.int64)
        for count in chunk_sizes(runs, pipes):
            if states is None or count != states.is_open.shape[1]:
                states = States(np.empty((pipes, count), bool), *np.empty((3, pipes, count)))
            # Raw bits come twice as fast as random floats.
            bits = rng.bit_generator.random_raw((pipes, (count + 1) // 2)).view(np.uint32)
            open_below(states.is_open, bits, thresholds)
            yield self._solved(states)

    def _solved(self, states: States) -> States:
        flows_up(states.flows_lps, self.parents, self.outlets.flow_lps, states.is_open)
        self._losses.fill(states.losses_m, states.flows_lps)
        heads_down(states.heads_m, self.parents, self.caps, states.losses_m)
        return states


def chunk_sizes(runs: int, pipes: int) -> Iterator[int]:
    step = max(_CELLS_AT_ONCE // pipes, _FEWEST_DRAWS_AT_ONCE)
    return (min(step, runs - done) for done in range(0, runs, step))
