"""What every engine is given and gives back: plain arrays, in SI."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Floats, Ints

HEAD_TOLERANCE_M = 1e-9


@dataclass(frozen=True)
class Problem:
    """Divide each link of a tree between its options, at least cost, keeping `min_head`.

    A link follows its `parent`, which is -1 at a source. The head at its start is its parent's,
    but no more than its `cap`: a source's head, a reducer's setting, or infinity. Its options are
    `offsets[link]` to `offsets[link + 1]` of `loss` (m/m) and `price` (per m), least loss first.
    """

    parent: Ints
    length: Floats
    min_head: Floats
    cap: Floats
    offsets: Ints
    loss: Floats
    price: Floats

    @property
    def link_of_option(self) -> Ints:
        return np.repeat(np.arange(len(self.parent)), np.diff(self.offsets))


@dataclass(frozen=True)
class Solution:
    """The length of each option, and the duals: the price of a metre of `min_head` or `cap`."""

    lengths: Floats
    head_prices: Floats
    cap_prices: Floats


def heads(parent: Ints, cap: Floats, link_losses: Floats) -> Floats:
    """The head at the end of each link."""
    result = [np.inf] * (len(parent) + 1)
    rows = zip(parent.tolist(), cap.tolist(), link_losses.tolist(), strict=True)
    for link, (above, limit, loss) in enumerate(rows):
        result[link] = min(result[above], limit) - loss
    return np.array(result[:-1])


def least_losses(problem: Problem) -> Floats:
    """Each link's loss in its best option; none for a link without options."""
    losses = np.zeros(len(problem.parent))
    sized = np.diff(problem.offsets) > 0
    losses[sized] = problem.loss[problem.offsets[:-1][sized]] * problem.length[sized]
    return losses


def best_heads(problem: Problem) -> Floats:
    return heads(problem.parent, problem.cap, least_losses(problem))


def if_feasible(problem: Problem) -> Problem | None:
    """The problem with any shortfall within rounding forgiven; None if it has no design."""
    best = best_heads(problem)
    if np.any(np.diff(problem.offsets) == 0) or np.any(best < problem.min_head - HEAD_TOLERANCE_M):
        return None
    return replace(problem, min_head=np.minimum(problem.min_head, best))


def dual_terms(problem: Problem, solution: Solution) -> tuple[Floats, Floats, Floats]:
    """For each link: the price of head along it, its term of the dual objective, and its cap's.

    Any non-negative prices give a true lower bound, so the bound does not rest on the engine.
    """
    head_prices = np.maximum(solution.head_prices, 0)
    along, at_cap = head_prices.tolist(), np.maximum(solution.cap_prices, 0).tolist()
    parents = problem.parent.tolist()
    for link in range(len(parents) - 1, -1, -1):
        at_cap[link] = along[link] if parents[link] < 0 else min(at_cap[link], along[link])
        if parents[link] >= 0:
            along[parents[link]] += along[link] - at_cap[link]
    prices = np.array(along)
    priced = problem.price + prices[problem.link_of_option] * problem.loss
    cheapest = np.minimum.reduceat(priced, problem.offsets[:-1]) * problem.length
    caps = np.where(np.isfinite(problem.cap), problem.cap, 0)
    return prices, cheapest + head_prices * problem.min_head, -caps * at_cap


def lower_bound(problem: Problem, solution: Solution) -> float:
    """The Lagrangian bound from the solution's duals."""
    # Heads from a datum nearby keep large prices from cancelling the digits.
    datum = problem.cap[0]
    shifted = replace(problem, min_head=problem.min_head - datum, cap=problem.cap - datum)
    _, terms, cap_terms = dual_terms(shifted, solution)
    return float((terms + cap_terms).sum())
