"""The least cost of a source's pipes against its head."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hydraulics.errors import InputError, suggestion
from netopt.network.project import Derived, Project
from netopt.sizing.model import Model
from netopt.sizing.problem import if_feasible

DEFAULT_REACH_M = 20.0
_LINK_PASSES = 2_000_000
_LEAST_PASSES = 20

Corner = tuple[float, float | None]


@dataclass(frozen=True)
class CostCurve:
    """Corners (head in m, cost of the source's pipes), joined by straight lines.

    The cost is None where no design exists. Two corners at one head are a jump, where a pressure
    class runs out; the first holds at that head itself. A very large network has too many jumps
    to visit: its curve is not `exact` between its corners, though it is at each.
    """

    source: str
    corners: tuple[Corner, ...]
    exact: bool

    @property
    def jumps(self) -> list[tuple[float, float, float | None]]:
        """The head of each jump, the cost there, and the cost just above it."""
        return [
            (head, before, after)
            for (head, before), (next_head, after) in pairwise(self.corners)
            if head == next_head and before is not None
        ]

    def cost_at(self, head_m: float) -> float | None:
        first, last = self.corners[0][0], self.corners[-1][0]
        if not first <= head_m <= last:
            raise InputError(f"the curve covers heads from {first:g} to {last:g} m, not {head_m:g}")
        at = bisect_left(self.corners, head_m, key=lambda corner: corner[0])
        if self.corners[at][0] == head_m:
            costs = (cost for head, cost in self.corners[at : at + 3] if head == head_m)
            return next((cost for cost in costs if cost is not None), None)
        (low, below), (high, above) = self.corners[at - 1 : at + 1]
        if below is None or above is None:
            return None
        return below + (above - below) * (head_m - low) / (high - low)


def cost_curve(
    project: Project,
    *,
    source: str | None = None,
    low_m: float | None = None,
    high_m: float | None = None,
) -> CostCurve:
    """The curve for one source, by default 20 m either side of its head. Pumping is left out."""
    derived = Derived(project)
    source = next(iter(derived.sources)) if source is None and len(derived.sources) == 1 else source
    if source not in derived.sources:
        raise InputError(f"name the curve's source; {suggestion(source or '', derived.sources)}")
    level = derived.sources[source].head_m
    low = float(level - DEFAULT_REACH_M if low_m is None else low_m)
    high = float(level + DEFAULT_REACH_M if high_m is None else high_m)
    if not (low < high and math.isfinite(high - low)):
        raise InputError(f"the curve's heads run from {low:g} to {high:g} m; give the lower first")
    model = Model(derived.tree_of(derived.sources[source]))
    edges = [low, *model.thresholds(low, high).tolist(), high]
    passes = max(_LEAST_PASSES, _LINK_PASSES // len(model.links.parent))
    exact = len(edges) - 1 <= passes
    wanted = np.searchsorted(edges, np.linspace(low, high, passes)).clip(1, len(edges) - 1)
    corners: list[Corner] = []
    for top in range(1, len(edges)) if exact else np.unique(wanted).tolist():
        for corner in _interval(model, edges[top - 1], edges[top]):
            if not corners or not _same(corner, corners[-1]):
                corners.append(corner)
    return CostCurve(source, tuple(corners), exact)


def _interval(model: Model, low: float, high: float) -> list[Corner]:
    """The corners between two thresholds, where the admissible sizes stay the same."""
    from netopt.sizing.labye import source_curve

    problem = if_feasible(model.offer(np.array([high])).problem)
    if problem is None:
        return [(low, None), (high, None)]
    curve = source_curve(problem, high - low)
    order = np.argsort(curve.drops)
    inside = order[curve.drops[order] < curve.spare]
    drops = np.concatenate(([0.0], curve.drops[inside], [curve.spare]))
    prices = np.concatenate(([0.0], np.cumsum(curve.kinks[inside])))
    costs = curve.cost + np.concatenate(([0.0], np.cumsum(prices * np.diff(drops))))
    heads = np.maximum(high - drops, low)
    reaches_low = curve.spare >= high - low - 1e-9
    heads[-1] = low if reaches_low else heads[-1]
    corners: list[Corner] = list(zip(heads[::-1].tolist(), costs[::-1].tolist(), strict=True))
    return corners if reaches_low else [(low, None), (corners[0][0], None), *corners]


def _same(one: Corner, other: Corner) -> bool:
    if one[1] is None or other[1] is None:
        return one == other
    return one[0] == other[0] and math.isclose(one[1], other[1], rel_tol=1e-9)
