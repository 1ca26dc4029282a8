"""One tree being annealed: the arrays of the compiled search, and their upkeep."""

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.layout.arrays import Arrays
from netopt.layout.curves import BRANCH, CORNER, Tree
from netopt.layout.duals import redraw_all, reprice
from netopt.layout.moves import PROGRESS, Work, anneal, score
from netopt.layout.site import Feeds

_FIRST_POOL = 1 << 16
_SCREENED_FROM_NODES = 20
_UNSCREENED = 0.005
_PENALTY = 0.02
"""A metre of deficit first weighs this share of the cost."""


class Annealer:
    def __init__(self, arrays: Arrays, static_heads_m: Floats) -> None:
        self._arrays, self._ground = arrays, arrays.ground(static_heads_m)
        count = len(self._ground.nodes)
        feed, above, best, old, new, changed = np.full((6, count), -1, np.int64)
        branches, saved = np.zeros((2, count), BRANCH)
        self._tree = Tree(feed, above, branches, np.zeros(count), np.zeros(_FIRST_POOL, CORNER))
        self._work = Work(np.zeros(1, PROGRESS), best, old, new, changed, saved)
        self._progress = self._work.progress[0]
        self._progress["unscreened"] = _UNSCREENED if count >= _SCREENED_FROM_NODES else 1
        self._heads = np.zeros(count)
        self._first_penalty = 0.0
        self._compile()

    @property
    def best(self) -> Feeds:
        """The best tree since the last `begin`."""
        best = self._work.best
        return tuple(np.where(best < 0, -1, self._arrays.site_arcs[best]).tolist())

    @property
    def best_score(self) -> tuple[float, float]:
        """Its deficit in m, and its cost."""
        return float(self._progress["best_deficit"]), float(self._progress["best_cost"])

    def begin(self, feeds: Feeds) -> None:
        tree, arcs = self._tree, np.array(feeds)
        tree.feed[:] = self._work.best[:] = np.where(arcs < 0, -1, self._arrays.search_arcs[arcs])
        tree.above[:] = np.where(arcs < 0, -1, self._ground.arcs["start"][tree.feed])
        self._repack()
        cost, deficit = score(self._ground, self._tree)
        self._progress["best_cost"], self._progress["best_deficit"] = cost, deficit
        self._progress["penalty"] = self._first_penalty = _PENALTY * max(cost, 1.0)

    def advance(self, arcs: Ints, draws: Floats, temperature: float) -> None:
        """Take a step for each of the search's arcs, with a row of three random numbers."""
        progress = self._progress
        progress["temperature"] = temperature
        # A deficit is a way through to better trees, but must not become a place to stay.
        _, deficit = score(self._ground, self._tree)
        penalty = progress["penalty"] * (1.5 if deficit > 0 else 1 / 1.5)
        progress["penalty"] = min(max(penalty, self._first_penalty), 1e6 * self._first_penalty)
        reprice(self._ground, self._tree, progress["penalty"], self._work.changed, self._heads)
        repacked = False
        while (done := anneal(self._ground, self._tree, self._work, arcs, draws)) < len(arcs):
            self._repack(grow=repacked and done == 0)
            arcs, draws, repacked = arcs[done:], draws[done:], True

    def _compile(self) -> None:
        """Take no steps on an empty tree, so that numba has done its work before a clock starts."""
        self._repack()
        self.advance(np.zeros(0, np.int64), np.zeros((0, 3)), 0.0)

    def _repack(self, *, grow: bool = False) -> None:
        """Draw every curve at the start of the pool, which grows until they take little of it."""
        while True:
            if grow:
                self._tree = self._tree._replace(pool=np.zeros(2 * len(self._tree.pool), CORNER))
            free = redraw_all(self._ground, self._tree, self._work.changed, 0)
            grow = not 0 <= free <= len(self._tree.pool) // 8
            if not grow:
                self._progress["free"] = free
                return
