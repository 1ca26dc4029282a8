"""Which sizes may be laid where: by velocity, gradient and pressure class."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from hydraulics.constants import METRES_PER_BAR
from hydraulics.friction import velocity
from netopt.network.catalogue import Size
from netopt.network.losses import Losses, bores_and_walls, gradient, parallel_share
from netopt.network.pipe import Pipe, existing_size

_TOLERANCE = 1e-9
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True)
class Options:
    """Rows of options, each from least friction to least price, with none that another beats.

    For n sizes, `code` k below n lays size k, n + k lays it beside the existing pipe, and 2n
    keeps the existing pipe alone.
    """

    offsets: Ints
    code: Ints
    gradient: Floats
    price: Floats

    def take(self, rows: Ints) -> "Options":
        counts = np.diff(self.offsets)[rows]
        offsets = np.concatenate(([0], np.cumsum(counts)))
        picks = np.repeat(self.offsets[rows] - offsets[:-1], counts) + np.arange(offsets[-1])
        return Options(offsets, self.code[picks], self.gradient[picks], self.price[picks])


def stacked(parts: Sequence[Options]) -> Options:
    counts = np.concatenate([[0], *(np.diff(part.offsets) for part in parts)])
    return Options(
        np.cumsum(counts),
        np.concatenate([part.code for part in parts]),
        np.concatenate([part.gradient for part in parts]),
        np.concatenate([part.price for part in parts]),
    )


class Admissibility:
    """The catalogue's limits. A class level counts the classes that are too weak at a place.

    Where a place is given a range of levels, a size that is admissible at any of them is offered.
    """

    def __init__(self, sizes: Sequence[Size], losses: Losses) -> None:
        self._losses = losses
        self._bores, self._walls = bores_and_walls(losses, sizes)
        self._prices = np.array([size.price for size in sizes], dtype=float)
        self._slowest = np.array([size.vmin_ms or 0 for size in sizes]) - _TOLERANCE
        self._fastest = np.array([size.vmax_ms or np.inf for size in sizes]) + _TOLERANCE
        self._nominal = np.array([size.nominal_mm or size.inner_mm for size in sizes], dtype=float)
        self._steepest = (losses.max_gradient_m_per_km or np.inf) / 1000 * (1 + _TOLERANCE)
        rated = np.array([size.pn_bar or np.inf for size in sizes]) * METRES_PER_BAR
        self.ratings_m = np.array(sorted(set(rated.tolist())))
        self._class = np.searchsorted(self.ratings_m, rated)

    def levels(self, pressures_m: Floats) -> Ints:
        """The class level for each static pressure, surge included."""
        return np.searchsorted(self.ratings_m, pressures_m - _TOLERANCE)

    def new_pipes(self, flows: Floats, lowest: Ints, highest: Ints) -> Options:
        """A row for each flow in m³/s."""
        distinct, flow_numbers = np.unique(flows, return_inverse=True)
        base = len(self.ratings_m) + 1
        keys = (flow_numbers * base + lowest) * base + highest
        _, cases, rows = np.unique(keys, return_index=True, return_inverse=True)
        parts = []
        for chunk in self._chunks(cases):
            flow = distinct[flow_numbers[chunk], None]
            slopes, allowed = self._replacing(flow, lowest[chunk], highest[chunk])
            parts.append(_unbeaten(slopes, np.broadcast_to(self._prices, slopes.shape), allowed))
        return stacked(parts).take(rows)

    def existing_pipes(
        self, pipes: Sequence[Pipe], flows: Floats, lowest: Ints, highest: Ints
    ) -> Options:
        """A row for each existing pipe, whose prices include its `extra_price`."""
        return stacked(
            [
                self._renewals(
                    [pipes[i] for i in chunk], flows[chunk], lowest[chunk], highest[chunk]
                )
                for chunk in self._chunks(np.arange(len(pipes)))
            ]
        )

    def _chunks(self, rows: Ints) -> list[Ints]:
        return np.array_split(rows, 1 + len(rows) * len(self._bores) // _CELLS_AT_ONCE)

    def _limits(self, flow: Floats) -> tuple[Floats, Bools, Bools]:
        """Each size's gradient, whether it is large enough, and whether the water is too slow."""
        speed = velocity(flow, self._bores)
        slopes = gradient(self._losses, flow, self._bores, self._walls)
        return slopes, (speed <= self._fastest) & (slopes <= self._steepest), speed < self._slowest

    def _replacing(self, flow: Floats, lowest: Ints, highest: Ints) -> tuple[Floats, Bools]:
        slopes, carries, slow = self._limits(flow)
        allowed = np.zeros_like(carries)
        for step in range(int(np.max(highest - lowest, initial=0)) + 1):
            passing = carries & (self._class >= np.minimum(lowest + step, highest)[:, None])
            proper = passing & ~slow
            # Where only vmin leaves no size, the smallest is offered, in each class strong enough.
            smallest = np.where(passing, self._nominal, np.inf).min(axis=1, keepdims=True)
            fallback = passing & (self._nominal == smallest)
            allowed |= np.where(proper.any(axis=1, keepdims=True), proper, fallback)
        return slopes, allowed

    def _renewals(self, pipes: list[Pipe], flows: Floats, lowest: Ints, highest: Ints) -> Options:
        flow = flows[:, None]
        laid = [size for pipe in pipes if (size := existing_size(pipe))]
        bores, walls = (column[:, None] for column in bores_and_walls(self._losses, laid))
        may_replace = np.array([pipe.renew in ("replace", "any") for pipe in pipes])[:, None]
        may_double = np.array([pipe.renew in ("parallel", "any") for pipe in pipes])[:, None]
        alone, replaces = self._replacing(flow, lowest, highest)
        share = np.zeros_like(alone)
        doubled = may_double[:, 0]
        share[doubled] = parallel_share(
            self._losses,
            flow[doubled],
            (self._bores, self._walls),
            (bores[doubled], walls[doubled]),
        )
        beside, carries, slow = self._limits(share)
        doubles = carries & ~slow & (self._class >= lowest[:, None])
        prices = self._prices + np.array([pipe.extra_price for pipe in pipes])[:, None]
        return _unbeaten(
            np.hstack([alone, beside, gradient(self._losses, flow, bores, walls)]),
            np.hstack([prices, prices, np.zeros_like(flow)]),
            np.hstack([replaces & may_replace, doubles & may_double, np.ones_like(may_double)]),
        )


def _unbeaten(slopes: Floats, prices: Floats, allowed: Bools) -> Options:
    """The allowed options of each row that are cheaper than all with less friction."""
    offered = np.where(allowed, prices, np.inf)
    order = np.lexsort((offered, slopes))
    offered = np.take_along_axis(offered, order, axis=1)
    cheapest = np.minimum.accumulate(offered, axis=1)
    kept = offered < np.hstack([np.full((len(offered), 1), np.inf), cheapest[:, :-1]])
    offsets = np.concatenate(([0], np.cumsum(kept.sum(axis=1))))
    return Options(offsets, order[kept], np.take_along_axis(slopes, order, 1)[kept], offered[kept])
