"""Rounds of annealing, over the whole site or one neighbourhood of it.

Nothing here depends on the clock or on the number of steps allowed, so a run that stops sooner is
the beginning of one that goes on.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.layout.annealer import Annealer
from netopt.layout.arrays import Arrays
from netopt.layout.budget import Budget
from netopt.layout.site import Feeds, Site

# Temperatures are shares of the mean cost of a hydrant's pipe.
_COLD = 0.01
_WHOLE_HEAT = (0.2, 0.8)
_LOCAL_HEAT = (0.15, 0.6)
_LOCAL_NODES = (15, 100)
_LOCAL_STEPS_A_NODE = 200
_PLAIN_TO_SHORTCUT = 3
_STEPS_AT_ONCE = (100, 1000)


@dataclass(frozen=True, order=True)
class Trial:
    """A tree, with the search's own figures for it. The lesser of two is the better."""

    deficit_m: float
    cost: float
    feeds: Feeds


class Rounds:
    def __init__(
        self, site: Site, arrays: Arrays, seed: int, budget: Budget, tick: Callable[[Trial], None]
    ) -> None:
        self._site, self._arrays, self._budget, self._tick = site, arrays, budget, tick
        self.random = np.random.default_rng(seed)
        self._hydrants = [at for at, node in enumerate(site.nodes) if node.is_hydrant]
        shortcut = np.array([arc.shortcut for arc in site.arcs])[arrays.site_arcs]
        self._arcs = np.repeat(np.arange(len(shortcut)), np.where(shortcut, 1, _PLAIN_TO_SHORTCUT))
        self._ends = np.array(site.ends)[arrays.site_arcs[self._arcs], 1]
        self._annealer: Annealer
        self._heads: list[float] = []

    def use_heads(self, static_heads_m: Floats) -> None:
        """From now on, choose the pressure classes for those heads at the sources."""
        if static_heads_m.tolist() != self._heads:
            self._heads = static_heads_m.tolist()
            self._annealer = Annealer(self._arrays, static_heads_m)

    def rated(self, feeds: Feeds) -> Trial:
        self._annealer.begin(feeds)
        return self._best()

    def whole(self, feeds: Feeds, steps_a_node: int) -> Trial:
        steps = steps_a_node * len(self._site.nodes)
        return self._anneal(feeds, self._arcs, steps, self._between(*_WHOLE_HEAT))

    def polished(self, trial: Trial, rounds: int) -> Trial:
        """Melt and cool one neighbourhood after another, and keep what gains."""
        for _ in range(rounds if len(self._site.nodes) > _LOCAL_NODES[0] else 0):
            if self._budget.stopped:
                break
            nodes = self._neighbourhood(int(self._between(*_LOCAL_NODES)))
            arcs, steps = self._arcs[np.isin(self._ends, nodes)], _LOCAL_STEPS_A_NODE * len(nodes)
            trial = min(trial, self._anneal(trial.feeds, arcs, steps, self._between(*_LOCAL_HEAT)))
        return trial

    def _anneal(self, feeds: Feeds, arcs: Ints, steps: int, heat: float) -> Trial:
        unit = self.rated(feeds).cost / len(self._hydrants)
        at_once = int(np.clip(4 * len(feeds), *_STEPS_AT_ONCE))
        for temperature in np.geomspace(heat, _COLD, max(steps // at_once, 2)).tolist():
            if not (granted := self._budget.take(at_once)):
                break
            tried = arcs[self.random.integers(len(arcs), size=at_once)]
            draws = self.random.random((at_once, 3))
            self._annealer.advance(tried[:granted], draws[:granted], unit * temperature)
            self._tick(Trial(*self._annealer.best_score, ()))
        return self._best()

    def _best(self) -> Trial:
        return Trial(*self._annealer.best_score, self._annealer.best)

    def _between(self, low: float, high: float) -> float:
        return float(low * (high / low) ** self.random.random())

    def _neighbourhood(self, size: int) -> list[int]:
        """The nodes that are fewest corridors from some hydrant."""
        nodes = [self._hydrants[self.random.integers(len(self._hydrants))]]
        seen = set(nodes)
        for node in nodes:
            if len(nodes) >= size:
                break
            found = sorted({self._site.ends[arc][1] for arc in self._site.leaving[node]} - seen)
            seen.update(found)
            nodes += found
        return nodes[:size]
