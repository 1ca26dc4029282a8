"""Running totals over draws, of a size that does not depend on how many there are."""

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from netopt.operation.simulator import SHORT_BY_M, Simulator, States
from netopt.operation.tree_passes import add_relief
from netopt.sizing.compiled import kernel

# Tracing shortfalls upstream costs the network's depth for each, and a ranking needs few of them.
_MOST_STEPS_TRACED = 100_000_000
_ROUNDING = 1e-9
_OUT_OF_REACH_M = 1e300


class Tally:
    """Arrays are by pipe or its end node. `spare` is head above the required, while open.

    `draws_by_percent_short[k]` counts the draws in which more than k − 1, and at most k, per cent
    of the open hydrants were short.
    """

    def __init__(self, simulator: Simulator) -> None:
        count = len(simulator.parents)
        self.simulator = simulator
        self.draws = 0
        self.openings, self.shortfalls = np.zeros(count, np.int64), np.zeros(count, np.int64)
        self.spare_sum, self.missing_sum = np.zeros(count), np.zeros(count)
        self.least_spare = np.full(count, np.inf)
        self.peak_flows_lps, self.overloads = np.zeros(count), np.zeros(count, np.int64)
        self.draws_by_percent_short = np.zeros(101, np.int64)
        self._relief, self._missing_traced, self._steps = np.zeros(count), 0.0, 0
        self._design_flows = np.array([s.flow_lps for s in simulator.design.pipes]) * (
            1 + _ROUNDING
        )
        self._points = _points_of_the_line(simulator)
        self._suction = np.zeros(len(self._points[0]), np.int64)

    def add(self, states: States) -> None:
        opened, short = _count_outlets(
            (self.openings, self.shortfalls),
            (self.spare_sum, self.missing_sum, self.least_spare),
            states.is_open,
            states.heads_m,
            self.simulator.required_heads,
        )
        self.draws += len(opened)
        percents = -(-100 * short // np.maximum(opened, 1))
        self.draws_by_percent_short += np.bincount(percents, minlength=101)
        _count_flows(self.peak_flows_lps, self.overloads, states.flows_lps, self._design_flows)
        _count_suction(self._suction, *self._points, states.losses_m, states.heads_m)
        if self._steps < _MOST_STEPS_TRACED and short.any():
            self._trace(states)

    def _trace(self, states: States) -> None:
        simulator, heads = self.simulator, states.heads_m
        short = states.is_open & (heads < simulator.required_heads[:, None] - SHORT_BY_M)
        rows, draws = np.divmod(np.flatnonzero(short), heads.shape[1])
        missing = simulator.required_heads[rows] - heads[rows, draws]
        tree = simulator.parents, simulator.caps, states.losses_m, heads
        self._steps += add_relief(self._relief, *tree, (rows, draws, missing))
        self._missing_traced += float(missing.sum())

    @property
    def suction(self) -> Floats:
        """The share of draws in which each pipe's worst point was below atmospheric pressure."""
        counts = np.zeros(len(self.openings))
        np.maximum.at(counts, self._points[0], self._suction)
        return counts / self.draws

    @property
    def relief(self) -> Floats:
        """The share of all missing head that halving each pipe's loss would restore."""
        return self._relief / (self._missing_traced or 1.0)


def _points_of_the_line(simulator: Simulator) -> tuple[Ints, Floats, Floats]:
    """Each profile point and end: its pipe, the share of that pipe's loss beyond it, its level.

    The share is taken at the design flow; it hardly changes with the flow.
    """
    cover = simulator.design.project.criteria.pressure.cover_m
    rows = []
    for index, sized in enumerate(simulator.design.pipes):
        pipe, loss = sized.pipe, sized.start_head_m - sized.head_m
        rows.append((index, 0.0, pipe.elevation_m - cover))
        for at, ground in pipe.profile:
            beyond = (sized.head_at(at) - sized.head_m) / loss if loss else 1 - at / pipe.length_m
            rows.append((index, beyond, ground - cover))
    owners, shares, levels = np.array(rows, dtype=float).T.copy()
    return owners.astype(np.int64), shares, levels


@kernel
def _count_outlets(
    counts: tuple[Ints, Ints],
    spares: tuple[Floats, Floats, Floats],
    is_open: Bools,
    heads: Floats,
    required: Floats,
) -> tuple[Ints, Ints]:
    """Add to the totals, and give how many outlets are open and short in each draw."""
    (openings, shortfalls), (spare_sum, missing_sum, least_spare) = counts, spares
    opened, short = np.zeros(heads.shape[1], np.int64), np.zeros(heads.shape[1], np.int64)
    for node in range(heads.shape[0]):
        times, total, least, needed = 0, 0.0, least_spare[node], required[node]
        for draw in range(heads.shape[1]):
            now = int(is_open[node, draw])
            opened[draw] += now
            times += now
            total += now * (heads[node, draw] - needed)
            # Arithmetic in place of a branch that the processor could not predict.
            spare = heads[node, draw] - needed + (1 - now) * _OUT_OF_REACH_M
            least = min(least, spare)
            if spare < -SHORT_BY_M:
                missing_sum[node] -= spare
                shortfalls[node] += 1
                short[draw] += 1
        openings[node] += times
        spare_sum[node] += total
        least_spare[node] = least
    return opened, short


@kernel
def _count_flows(peaks: Floats, overloads: Ints, flows: Floats, limits: Floats) -> None:
    for pipe in range(flows.shape[0]):
        peak, limit, above = peaks[pipe], limits[pipe], 0
        for draw in range(flows.shape[1]):
            peak = max(peak, flows[pipe, draw])
            above += flows[pipe, draw] > limit
        peaks[pipe] = peak
        overloads[pipe] += above


@kernel
def _count_suction(
    counts: Ints, owners: Ints, shares: Floats, levels: Floats, losses: Floats, heads: Floats
) -> None:
    for point, pipe in enumerate(owners):
        share, level, below = shares[point], levels[point] - SHORT_BY_M, 0
        for draw in range(heads.shape[1]):
            below += heads[pipe, draw] + share * losses[pipe, draw] < level
        counts[point] += below
