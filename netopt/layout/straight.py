"""Corridors where none are given: straight lines between neighbours."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree, QhullError

from hydraulics.arrays import Floats
from netopt.layout.geometry import Geometry, lines_of
from netopt.layout.site import Corridor, Node
from netopt.network.pipe import Point

STUB_M = 0.1
"""The length of a pipe between two nodes at one place."""

_NEAREST = 10
_NEAREST_TO_SOURCE = 24
_THROUGH_M = 0.01
_CLEARANCE = 0.01
"""How far a way round an avoided area stands off it, as a share of the root of its area."""

Pair = tuple[int, int]


def straight_corridors(nodes: Sequence[Node]) -> list[Corridor]:
    """The Delaunay edges and, as shortcuts, the lines from each node to its nearest neighbours.

    Of nodes at one place, the first feeds the others through stubs. Junctions that follow each
    other in `nodes`, as do the turning points round an avoided area, are joined too.
    """
    places = np.array([node.place for node in nodes])
    first = [min(near) for near in KDTree(places).query_ball_point(places, STUB_M / 2)]
    stubs = [straight_line(nodes[at], nodes[index]) for index, at in enumerate(first) if at < index]
    apart = [nodes[index] for index, at in enumerate(first) if at == index]
    if len(apart) < 2:
        return stubs
    places = np.array([node.place for node in apart])
    plain = _delaunay(places - places.mean(axis=0))
    pairs = plain | _nearest(places, sum(node.is_source for node in apart))
    turns = [i for i, node in enumerate(apart) if not (node.is_hydrant or node.is_source)]
    pairs.update(pairwise(turns))
    corridors = [
        replace(straight_line(apart[one], apart[two]), shortcut=(one, two) not in plain)
        for one, two in sorted(pairs)
    ]
    # A line that runs through a third node is no more than the two lines that meet there.
    lines, _ = shapely.STRtree(shapely.points(places)).query(
        lines_of(corridors), predicate="dwithin", distance=_THROUGH_M
    )
    met = np.bincount(lines, minlength=len(corridors))
    return [corridor for corridor, count in zip(corridors, met, strict=True) if count <= 2] + stubs


def straight_line(start: Node, end: Node) -> Corridor:
    path = tuple(place for place in (start.place, end.place) if place)
    return Corridor(start.name, end.name, length_m=max(math.dist(*path), STUB_M), path=path)


def ways_round(area: Geometry, nodes: Sequence[Node]) -> Iterator[Point]:
    """Turning points just outside the avoided areas that lie among the nodes, ring by ring."""
    among = shapely.multipoints([node.place for node in nodes]).convex_hull
    grown = []
    for part in shapely.get_parts(area):
        clearance = max(_CLEARANCE * math.sqrt(part.area), 1.0)
        if part.intersects(among):
            grown.append(part.buffer(clearance, join_style="mitre").simplify(clearance / 2))
    for ring in shapely.get_rings(shapely.get_parts(shapely.union_all(grown))):
        yield from ((round(x, 2), round(y, 2)) for x, y in ring.coords[:-1])


def _delaunay(points: Floats) -> set[Pair]:
    try:
        triangles = np.sort(Delaunay(points).simplices).tolist()
    except QhullError:  # they are all in one line
        order = np.argsort(points[:, np.ptp(points, axis=0).argmax()]).tolist()
        return {(min(pair), max(pair)) for pair in pairwise(order)}
    return {pair for corners in triangles for pair in combinations(corners, 2)}


def _nearest(points: Floats, sources: int) -> set[Pair]:
    _, found = KDTree(points).query(points, min(_NEAREST_TO_SOURCE + 1, len(points)))
    return {
        (min(node, other), max(node, other))
        for node, others in enumerate(np.asarray(found).tolist())
        for other in others[1 : None if node < sources else _NEAREST + 1]
    }
