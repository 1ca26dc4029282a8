"""Choosing pump heads together with the pipes.

A pump is one more link above its source, whose two options are its highest and lowest head, so
every engine prices it. Pressure classes follow the head, which makes the cost jump at each
threshold; branch and bound over the intervals between thresholds finds the best of them.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.network.criteria import Source
from netopt.network.project import Derived
from netopt.network.pump import PumpDuty, pump_duty
from netopt.sizing.engines import Engine
from netopt.sizing.model import PAST_THRESHOLD_M, Model
from netopt.sizing.problem import Problem, Solution, if_feasible


@dataclass(frozen=True)
class Lift:
    """The heads that a pumped source may take, and the cost of each metre above its water."""

    source: int
    water_level: float
    low: float
    high: float
    cost_per_m: float


def with_pumps(problem: Problem, source_of_link: Ints, lifts: list[Lift]) -> Problem:
    """The problem with a link of unit length for each pump, ahead of its own links."""
    count = len(lifts)
    parent, cap = np.where(problem.parent < 0, -1, problem.parent + count), problem.cap.copy()
    for number, lift in enumerate(lifts):
        fed = (problem.parent < 0) & (source_of_link == lift.source)
        parent[fed], cap[fed] = number, np.inf
    losses = [loss for lift in lifts for loss in (0.0, lift.high - lift.low)]
    prices = [p.cost_per_m * (head - p.water_level) for p in lifts for head in (p.high, p.low)]
    return Problem(
        parent=np.concatenate((np.full(count, -1), parent)),
        length=np.concatenate((np.ones(count), problem.length)),
        min_head=np.concatenate(([lift.low - 1 for lift in lifts], problem.min_head)),
        cap=np.concatenate(([lift.high for lift in lifts], cap)),
        offsets=np.concatenate((np.arange(count) * 2, problem.offsets + 2 * count)),
        loss=np.concatenate((losses, problem.loss)),
        price=np.concatenate((prices, problem.price)),
    )


def without_pumps(solution: Solution, lifts: list[Lift], heads: Floats) -> tuple[Solution, Floats]:
    """The pipes' part of a solution, and the source heads with each pump's as it was chosen."""
    count, chosen = len(lifts), heads.copy()
    for number, lift in enumerate(lifts):
        lowered = min(float(solution.lengths[2 * number + 1]), 1.0)
        chosen[lift.source] = lift.high - lowered * (lift.high - lift.low)
    own = solution.lengths[2 * count :], solution.head_prices[count:], solution.cap_prices[count:]
    return Solution(*own), chosen


def duty_at(derived: Derived, source: Source, head: float) -> PumpDuty | None:
    """The work of a source's pump, if it has one, in raising its water to that head."""
    if source.pump is None:
        return None
    flow = derived.source_flow_lps(source.node)
    return pump_duty(source.pump, source.node, flow, max(head - source.head_m, 0.0))


def best_lift(model: Model, number: int, engine: Engine) -> Lift | None:
    """The interval of heads that holds a pumped source's cheapest design; None if none has one."""
    source = model.criteria.sources[number]
    one_metre = duty_at(model.derived, source, source.head_m + 1)
    if source.pump is None or one_metre is None:
        return None
    own = model.derived.tree_of(source)
    tree = model if own is model.derived else Model(own)
    top = source.head_m + source.pump.max_head_m
    edges = [source.head_m, *tree.thresholds(source.head_m, top).tolist(), top]
    waiting: list[tuple[float, int, int, int]] = []

    def lift(first: int, last: int, index: int) -> Lift:
        low = min(edges[first] + (PAST_THRESHOLD_M if first else 0), edges[last])
        return Lift(index, source.head_m, low, edges[last], one_metre.cost)

    def bound(first: int, last: int) -> None:
        offer = tree.offer(np.array([edges[last]]), classes_from=np.array([edges[first + 1]]))
        pumped = with_pumps(offer.problem, tree.links.source, [lift(first, last, 0)])
        if problem := if_feasible(pumped):
            cost = float(engine(problem).lengths @ problem.price)
            # Among equal bounds the narrowest goes first, so that a flat stretch ends quickly.
            heapq.heappush(waiting, (float(f"{cost:.11g}"), last - first, first, last))

    bound(0, len(edges) - 1)
    while waiting:
        _, width, first, last = heapq.heappop(waiting)
        if width == 1:
            return lift(first, last, number)
        bound(first, first + width // 2)
        bound(first + width // 2, last)
    return None
