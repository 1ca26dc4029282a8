"""The tree as arrays. A pipe is one link, or one for each stretch of its profile."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.constants import LITRE
from netopt.network.project import Derived


@dataclass(frozen=True)
class Links:
    """`valve` is the head to which a reducer caps a link's start, and `static_cap` the lowest
    such head anywhere above it; both are infinite if there is none. `chainage` is along the pipe,
    to the link's end. `source` indexes the criteria's sources."""

    pipe: Ints
    parent: Ints
    source: Ints
    length: Floats
    chainage: Floats
    flow: Floats
    min_head: Floats
    lowest_ground: Floats
    valve: Floats
    static_cap: Floats

    @property
    def firsts(self) -> Ints:
        """The first link of each pipe."""
        return np.flatnonzero(np.diff(self.pipe, prepend=-1))

    @property
    def lasts(self) -> Ints:
        return np.flatnonzero(np.diff(self.pipe, append=-1))


def build_links(derived: Derived) -> Links:
    pipes, pressure = derived.project.pipes, derived.project.criteria.pressure
    numbers = {node: number for number, node in enumerate(derived.sources)}
    rows: list[tuple[float, ...]] = []
    last_links: list[int] = []
    for index, above in enumerate(derived.parents):
        parent, valve, static_cap = -1, np.inf, np.inf
        if above >= 0:
            parent, feed = last_links[above], pipes[above]
            valve = np.inf if feed.valve_m is None else feed.elevation_m + feed.valve_m
            static_cap = min(valve, rows[parent][-1])
        source = numbers[derived.source_of[index].node]
        for (start, upper), (end, lower) in pairwise(derived.ground(index)):
            at_node = end == pipes[index].length_m
            margin = (
                derived.required_pressures_m[index]
                if at_node
                else pressure.ridge_m - pressure.cover_m
            )
            rows.append(
                (
                    index,
                    parent,
                    source,
                    end - start,
                    end,
                    lower + margin,
                    min(upper, lower),
                    valve,
                    static_cap,
                )
            )
            parent, valve = len(rows) - 1, np.inf
        last_links.append(parent)
    table = np.array(rows, dtype=float).T.copy()
    owners, parents, sources = table[:3].astype(np.int64)
    return Links(
        pipe=owners,
        parent=parents,
        source=sources,
        length=table[3],
        chainage=table[4],
        flow=derived.flows_lps[owners] * LITRE,
        min_head=table[5],
        lowest_ground=table[6],
        valve=table[7],
        static_cap=table[8],
    )
