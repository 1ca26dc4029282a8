"""The trees that the search starts from."""

import heapq
from collections.abc import Sequence

from netopt.layout.site import Feeds, Site

SPANNING, SHORTEST_PATH = 0.0, 1.0


def grow(site: Site, reach: float, given: Sequence[int] = ()) -> Feeds:
    """Join each node by the least of: the arc's length + `reach` × the way from the source to it.

    At 0 that is Prim's minimum spanning tree, and at 1 Dijkstra's shortest-path tree. The `given`
    corridors come first, and shortcuts and then arcs that cross the tree are a last resort.
    """
    feeds, first = [-1] * len(site.nodes), set(given)
    blocked: set[int] = set()
    waiting: list[tuple[int, float, int, float]] = []

    def rank(arc: int) -> int:
        return 0 if arc // 2 in first else 3 if arc // 2 in blocked else 1 + site.arcs[arc].shortcut

    def offer(node: int, way: float) -> None:
        for arc in site.leaving[node]:
            length = site.arcs[arc].length_m
            heapq.heappush(waiting, (rank(arc), reach * way + length, arc, way + length))

    for source in range(len(site.criteria.sources)):
        offer(source, 0.0)
    while waiting:
        ranked, key, arc, way = heapq.heappop(waiting)
        node = site.ends[arc][1]
        if feeds[node] < 0 and ranked < rank(arc):
            heapq.heappush(waiting, (rank(arc), key, arc, way))
        elif feeds[node] < 0:
            feeds[node] = arc
            blocked.update(site.crossings[arc // 2])
            offer(node, way)
    return tuple(feeds)


def crossing_pairs(site: Site, feeds: Feeds) -> list[tuple[int, int]]:
    """The corridors of a tree's pipes that cross each other."""
    used = {arc // 2 for arc in site.laid(feeds)}
    return [
        (one, two)
        for one in sorted(used)
        for two in site.crossings[one]
        if one < two and two in used
    ]
