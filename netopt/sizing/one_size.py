"""One size a pipe: an exact programme on the fronts of (head needed, cost) below each node.

Fronts can grow very long, so a pass thins them to a limit and adds up the most that thinning can
have cost, which gives a proved bound. Passes repeat with longer fronts until nothing is thinned.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.network.flows import sum_below
from netopt.sizing.links import Links
from netopt.sizing.problem import HEAD_TOLERANCE_M, Problem, Solution, best_heads, dual_terms
from netopt.sizing.search import Stop

_FIRST_FRONT = 256
_POINTS_IN_MEMORY = 60_000_000


class _Front(NamedTuple):
    """Heads rise and costs fall."""

    heads: Floats
    costs: Floats


class _Pass(NamedTuple):
    """Each pipe's option, counted within its links; None if nothing beats the best known."""

    choices: Ints | None
    error: float


def one_size_a_pipe(
    problem: Problem, links: Links, relaxed: Solution, stop: Stop
) -> tuple[Floats, float]:
    """The lengths of the best design found, and a bound on the best there is.

    All links of a pipe must have the same options. `relaxed` is the freely split optimum.
    """
    choices, bound = best_choices(
        problem, links, relaxed, largest_used(problem, links, relaxed), stop
    )
    lengths = np.zeros(len(problem.loss))
    lengths[problem.offsets[:-1] + choices[links.pipe]] = problem.length
    return lengths, bound


def largest_used(problem: Problem, links: Links, relaxed: Solution) -> Ints:
    """The largest size that the split design uses in each pipe, which is safe all along it."""
    ranks = np.arange(len(problem.loss)) - problem.offsets[problem.link_of_option]
    used = np.where(relaxed.lengths > 1e-9, ranks, len(ranks))
    return np.minimum.reduceat(used, problem.offsets[links.firsts])


def best_choices(
    problem: Problem, links: Links, relaxed: Solution, choices: Ints, stop: Stop
) -> tuple[Ints, float]:
    """Improve on safe `choices`, one option a pipe; return the best found, and a bound."""
    search = _Search(problem, links, relaxed)
    cost, bound = search.cost(choices), search.relaxed_cost
    limit = max(8, min(_FIRST_FRONT, _POINTS_IN_MEMORY // len(choices)))
    while not stop.reached(cost, bound) and (found := search.run(limit, cost, stop)):
        if found.choices is not None and search.cost(found.choices) < cost:
            choices, cost = found.choices, search.cost(found.choices)
        bound, limit = max(bound, cost - found.error), limit * 4
    return choices, min(bound, cost)


class _Search:
    def __init__(self, problem: Problem, links: Links, relaxed: Solution) -> None:
        self._problem, self._links = problem, links
        self._firsts, self._lasts = links.firsts, links.lasts
        spans = problem.length[problem.link_of_option]
        self._losses, self._costs = problem.loss * spans, problem.price * spans
        above = problem.parent[self._firsts]
        self._parents = np.where(above < 0, -1, links.pipe[above]).tolist()
        self._highest = np.minimum(
            problem.cap[self._firsts], np.where(above < 0, np.inf, best_heads(problem)[above])
        )
        self._prices, terms, cap_terms = dual_terms(problem, relaxed)
        self._floors = sum_below(problem.parent.tolist(), terms + cap_terms) - cap_terms
        self.relaxed_cost = float((terms + cap_terms).sum())

    def cost(self, choices: Ints) -> float:
        return float(self._costs[self._problem.offsets[:-1] + choices[self._links.pipe]].sum())

    def _table(self, values: Floats, pipe: int) -> Floats:
        """A pipe's values, with a row for each option and a column for each link."""
        first, last, offsets = self._firsts[pipe], self._lasts[pipe], self._problem.offsets
        return values[offsets[first] : offsets[last + 1]].reshape(last + 1 - first, -1).T

    def run(self, limit: int, best_cost: float, stop: Stop) -> _Pass | None:
        """One pass; None if it ran out of time or memory."""
        allowance = best_cost - self.relaxed_cost + 1e-7 * best_cost
        branches: dict[int, list[_Front]] = defaultdict(list)
        decisions: list[tuple[Floats, Ints]] = []
        error, stored = 0.0, 0
        for pipe in range(len(self._parents) - 1, -1, -1):
            if stop.seconds_left <= 0 or stored > _POINTS_IN_MEMORY:
                return None
            front, options = self._through(pipe, _joined(branches.pop(pipe, [])), allowance)
            if len(front.heads) == 0:
                return _Pass(None, error)
            kept, lost = _thinned(front.costs, limit)
            front = _Front(front.heads[kept], front.costs[kept])
            branches[self._parents[pipe]].append(front)
            decisions.append((front.heads, options[kept].astype(np.int16)))
            error, stored = error + lost, stored + len(kept)
        return _Pass(self._read_off(decisions[::-1]), error)

    def _through(self, pipe: int, below: _Front, allowance: float) -> tuple[_Front, Ints]:
        """The front at a pipe's start, and the option behind each of its points."""
        first, lost = self._firsts[pipe], self._table(self._losses, pipe).cumsum(axis=1)
        floors = self._problem.min_head[first : self._lasts[pipe] + 1] + lost
        heads = np.maximum(below.heads + lost[:, -1:], floors.max(axis=1, keepdims=True)).ravel()
        costs = (below.costs + self._table(self._costs, pipe).sum(axis=1, keepdims=True)).ravel()
        # By the split design's duals, such a point is already this much dearer than its optimum.
        excess = costs + self._prices[first] * heads - self._floors[first]
        useful = np.flatnonzero(
            (heads <= self._highest[pipe] + HEAD_TOLERANCE_M) & (excess <= allowance)
        )
        kept = useful[_unbeaten(heads[useful], costs[useful])]
        return _Front(heads[kept], costs[kept]), kept // len(below.heads)

    def _read_off(self, decisions: list[tuple[Floats, Ints]]) -> Ints:
        problem = self._problem
        choices, heads = np.zeros(len(decisions), np.int64), np.full(len(decisions) + 1, np.inf)
        for pipe, (needed, options) in enumerate(decisions):
            first = self._firsts[pipe]
            head = min(heads[self._parents[pipe]], problem.cap[first])
            point = np.searchsorted(needed, head + 2 * HEAD_TOLERANCE_M, side="right") - 1
            choices[pipe] = options[max(point, 0)]
            heads[pipe] = head - self._table(self._losses, pipe)[choices[pipe]].sum()
        return choices


def _unbeaten(heads: Floats, costs: Floats) -> Ints:
    """The points that are cheaper than all that need no more head, by rising head."""
    order = np.argsort(heads, kind="stable")
    cheapest = np.minimum.accumulate(costs[order])
    order = order[np.diff(cheapest, prepend=np.inf) < 0]
    return order[np.diff(heads[order], append=np.inf) > 0]


def _joined(branches: list[_Front]) -> _Front:
    """The front of branches that share a node."""
    if len(branches) < 2:
        return branches[0] if branches else _Front(np.array([-np.inf]), np.zeros(1))
    heads = np.unique(np.concatenate([branch.heads for branch in branches]))
    heads = heads[heads >= max(branch.heads[0] for branch in branches)]
    costs = np.zeros(len(heads))
    for branch in branches:
        costs += branch.costs[np.searchsorted(branch.heads, heads, side="right") - 1]
    return _Front(heads, costs)


def _thinned(costs: Floats, limit: int) -> tuple[Ints, float]:
    """The first point of each band of cost, and the most that any dropped point saved."""
    if len(costs) <= limit:
        return np.arange(len(costs)), 0.0
    bands = np.floor((costs[0] - costs) * (limit / (costs[0] - costs[-1])))
    kept = np.flatnonzero(np.diff(bands, prepend=-1))
    return kept, float(np.max(costs[kept] - costs[np.append(kept[1:], len(costs)) - 1]))
