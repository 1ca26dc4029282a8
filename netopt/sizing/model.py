"""From a project to the engines' problem, at any source heads."""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from netopt.network.project import Derived
from netopt.sizing.admissible import Admissibility, Options, stacked
from netopt.sizing.links import build_links
from netopt.sizing.problem import Problem

PAST_THRESHOLD_M = 1e-7
"""How far above a threshold a head must be for the weaker class to be gone."""


@dataclass(frozen=True)
class Offer:
    """A problem, and the `Options.code` of each of its options."""

    problem: Problem
    codes: Ints


class Model:
    """Derived once from the tree. Heads are given for each source, in the criteria's order."""

    def __init__(self, derived: Derived) -> None:
        project = derived.project
        self.derived = derived
        self.criteria = project.criteria
        self.links = build_links(derived)
        self.water_levels = np.array([s.head_m for s in self.criteria.sources], dtype=float)
        self.admissibility = Admissibility(self.criteria.catalogue.sizes, self.criteria.losses)
        self.existing = np.array([pipe.existing_mm is not None for pipe in project.pipes])[
            self.links.pipe
        ]
        self._extra = np.array([pipe.extra_price for pipe in project.pipes])[self.links.pipe]

    def class_pressures(self, heads: Floats) -> Floats:
        """What each link's class must bear: static pressure at its lowest ground, plus surge."""
        links = self.links
        static = np.minimum(heads[links.source], links.static_cap)
        return static - links.lowest_ground + self.criteria.pressure.surge_m

    def levels(self, heads: Floats, one_class: Bools | None = None) -> Ints:
        """Each link's class level. A pipe marked in `one_class` has its worst all along."""
        levels = self.admissibility.levels(self.class_pressures(heads))
        if one_class is None:
            return levels
        worst = np.maximum.reduceat(levels, self.links.firsts)
        return np.where(one_class[self.links.pipe], worst[self.links.pipe], levels)

    def offer(
        self, heads: Floats, *, classes_from: Floats | None = None, one_class: Bools | None = None
    ) -> Offer:
        """The problem at those heads.

        With `classes_from`, every size that is admissible somewhere between those lower heads
        and `heads` is offered, which bounds all the problems in between.
        """
        links = self.links
        highest = self.levels(heads, one_class)
        options = self._options(
            highest if classes_from is None else self.levels(classes_from, one_class), highest
        )
        extra = np.repeat(np.where(self.existing, 0, self._extra), np.diff(options.offsets))
        problem = Problem(
            parent=links.parent,
            length=links.length,
            min_head=links.min_head,
            cap=np.where(links.parent < 0, heads[links.source], links.valve),
            offsets=options.offsets,
            loss=options.gradient * (1 + self.criteria.losses.minor),
            price=options.price + extra,
        )
        return Offer(problem, options.code)

    def thresholds(self, low: float, high: float) -> Floats:
        """The source heads from `low` up to `high` just above which a class runs out somewhere."""
        links = self.links
        limits = links.lowest_ground[:, None] - self.criteria.pressure.surge_m
        limits = limits + self.admissibility.ratings_m
        inside = (
            (limits < links.static_cap[:, None])
            & (limits >= low)
            & (limits < high - PAST_THRESHOLD_M)
        )
        return np.unique(np.round(limits[inside], 10))

    def _options(self, lowest: Ints, highest: Ints) -> Options:
        flow, old = self.links.flow, self.existing
        new = self.admissibility.new_pipes(flow[~old], lowest[~old], highest[~old])
        if not old.any():
            return new
        pipes = [self.derived.project.pipes[index] for index in self.links.pipe[old]]
        kept = self.admissibility.existing_pipes(pipes, flow[old], lowest[old], highest[old])
        return stacked([new, kept]).take(np.argsort(np.argsort(old, kind="stable")))
