"""Corridors from drawn lines: joined wherever they meet or cross, with the hydrants on them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely

from hydraulics.arrays import Floats
from netopt.formats.files import file_error
from netopt.formats.gis.drawing import Feature
from netopt.formats.gis.noding import (
    SAME_PLACE_M,
    Edge,
    Noded,
    as_linestrings,
    attach,
    distances_along,
    node_lines,
)
from netopt.formats.project.data import PIPE_COLUMNS
from netopt.layout.geometry import Geometry, entering
from netopt.layout.site import Corridor, Node
from netopt.layout.straight import straight_line

_PRICE = PIPE_COLUMNS["extra_price"]
CORRIDOR_FIELDS = (
    replace(_PRICE, names=(*_PRICE.names, "extra cost", "extra", "ek maliyet", "ek bedel")),
)
MAX_SEGMENTS = 200_000
_DETOUR_M = 0.01


@dataclass(frozen=True)
class Roads:
    """For each line that an edge is from: its extra price and, if its length is stated, the metres
    in a drawn unit. Junctions that the file itself `names` stay nodes, with their levels."""

    noded: Noded
    prices: Sequence[float]
    scales: Sequence[float] = ()
    names: Mapping[int, Node] = field(default_factory=dict)


@dataclass(frozen=True)
class Reached:
    """`nodes` are those given, then junctions. `gaps_m` has each point that is off the lines."""

    nodes: list[Node]
    corridors: list[Corridor]
    gaps_m: dict[str, float]


def drawn_roads(lines: Sequence[Feature], snap_m: float) -> Roads:
    """Where two lines lie on each other, as do the boundaries of two parcels, the dearer counts."""
    if sum(len(line.vertices) - 1 for line in lines) > MAX_SEGMENTS:
        raise file_error(
            lines[0].file,
            f"over the limit of {MAX_SEGMENTS:,} segments; clip or simplify the lines",
        )
    dearest_first = sorted(lines, key=lambda line: -line.values.get("extra_price", 0.0))
    segments = [
        (line.vertices[at : at + 2], line.values.get("extra_price", 0.0))
        for line in dearest_first
        for at in range(len(line.vertices) - 1)
    ]
    cuts = _crossings([segment for segment, _ in segments])
    pieces = [
        (np.array(ends), price)
        for index, (segment, price) in enumerate(segments)
        for ends in pairwise(_cut(segment, cuts.get(index, ())))
    ]
    noded = node_lines([piece for piece, _ in pieces], snap_m)
    if not noded.edges:
        raise file_error(lines[0].file, f"no line is longer than {snap_m:g} m; check --crs")
    return Roads(noded, [price for _, price in pieces])


def reach_points(
    roads: Roads,
    points: Sequence[Node],
    avoided: Geometry,
    names: Iterator[str],
    *,
    snap_m: float,
    reach_m: float,
) -> Reached:
    """A point within `snap_m` of a line is moved onto it; one within `reach_m` gets a spur."""
    spots = shapely.points([point.place for point in points])
    shapes = as_linestrings([edge.vertices for edge in roads.noded.edges])
    (_, nearest), gaps = shapely.STRtree(shapes).query_nearest(
        spots, return_distance=True, all_matches=False
    )
    feet = shapely.get_coordinates(shapely.shortest_line(shapes[nearest], spots))[::2]
    on_line = max(snap_m, SAME_PLACE_M)
    near = np.flatnonzero(gaps <= max(reach_m, on_line)).tolist()
    noded, found, _ = attach(roads.noded, feet[near], snap_m)
    feet_of = {index: foot for index, foot in zip(near, found, strict=True) if foot is not None}
    nodes, standing = list(points), dict(roads.names)
    for index, foot in feet_of.items():
        known = standing.get(foot)
        if gaps[index] <= on_line and (known is None or known is roads.names.get(foot)):
            nodes[index] = standing[foot] = points[index].at(tuple(noded.nodes[foot].tolist()))
    blocked = entering(as_linestrings([edge.vertices for edge in noded.edges]), avoided)
    edges = [edge for edge, out in zip(noded.edges, blocked, strict=True) if not out]
    runs = list(_runs(edges, {*feet_of.values(), *standing}, roads.prices))
    levels = {end: z for run in runs for end, z in _end_levels(run) if not math.isnan(z)}
    for end in sorted({*feet_of.values(), *(e for run in runs for e, _ in _end_levels(run))}):
        if end not in standing:
            x, y = noded.nodes[end].tolist()
            standing[end] = Node(next(names), elevation_m=levels.get(end, math.nan), x=x, y=y)
    spurs = _spurs([(standing[foot], nodes[index]) for index, foot in feet_of.items()])
    given = {node.name for node in nodes}
    return Reached(
        nodes + [node for node in standing.values() if node.name not in given],
        [*(_corridor(run, standing, roads) for run in runs), *spurs],
        {p.name: gap for p, gap in zip(points, gaps.tolist(), strict=True) if gap > on_line},
    )


def _spurs(feet_and_points: Sequence[tuple[Node, Node]]) -> Iterator[Corridor]:
    """To each point off the lines: from its foot, or from another point that is on the way."""
    joined: dict[str, list[Node]] = defaultdict(list)
    for foot, point in sorted(feet_and_points, key=lambda pair: _apart(*pair)):
        if foot is not point:
            direct = _apart(foot, point) + _DETOUR_M
            passed = [n for n in joined[foot.name] if _apart(foot, n) + _apart(n, point) <= direct]
            yield straight_line([foot, *passed][-1], point)
            joined[foot.name].append(point)


def _apart(one: Node, other: Node) -> float:
    return math.dist(one.place or (), other.place or ())


def _crossings(segments: Sequence[Floats]) -> dict[int, list[Floats]]:
    shapes = as_linestrings(segments)
    one, other = shapely.STRtree(shapes).query(shapes, predicate="crosses")
    # Both segments of a pair must be cut at the very same point.
    met = shapely.intersection(shapes[np.minimum(one, other)], shapes[np.maximum(one, other)])
    places, pairs = shapely.get_coordinates(met, return_index=True)
    cuts = defaultdict(list)
    for place, segment in zip(places, one[pairs].tolist(), strict=True):
        cuts[segment].append(place)
    return cuts


def _cut(segment: Floats, places: Sequence[Floats]) -> Iterator[Floats]:
    start, end = segment
    yield start
    for place in sorted(places, key=lambda place: math.dist(start[:2], place)):
        share = math.dist(start[:2], place) / math.dist(start[:2], end[:2])
        yield np.append(place, start[2] + share * (end[2] - start[2]))
    yield end


def _runs(edges: Sequence[Edge], kept: set[int], prices: Sequence[float]) -> Iterator[list[Edge]]:
    """The edges strung together between forks, `kept` nodes and changes of price."""
    meeting = _without_dead_ends(edges, kept)
    stops = {
        node
        for node, own in meeting.items()
        if node in kept or len(own) != 2 or len({prices[edges[index].line] for index in own}) > 1
    }
    walked: set[int] = set()
    for stop in sorted(stops):
        for index in sorted(meeting[stop]):
            run, node = [], stop
            while index not in walked:
                walked.add(index)
                edge = edges[index]
                if edge.start != node:
                    edge = Edge(edge.end, edge.start, edge.line, edge.vertices[::-1])
                run.append(edge)
                if (node := edge.end) not in stops:
                    (index,) = meeting[node] - {index}
            if node != stop:
                yield run


def _without_dead_ends(edges: Sequence[Edge], kept: set[int]) -> dict[int, set[int]]:
    """The edges that meet at each node."""
    meeting = defaultdict(set)
    for index, edge in enumerate(edges):
        if edge.start != edge.end:
            meeting[edge.start].add(index)
            meeting[edge.end].add(index)
    waiting = list(meeting)
    while waiting:
        node = waiting.pop()
        if len(meeting[node]) == 1 and node not in kept:
            index = meeting[node].pop()
            other = edges[index].start + edges[index].end - node
            meeting[other].remove(index)
            waiting.append(other)
    return meeting


def _end_levels(run: Sequence[Edge]) -> tuple[tuple[int, float], tuple[int, float]]:
    first, last = run[0], run[-1]
    return (first.start, float(first.vertices[0, 2])), (last.end, float(last.vertices[-1, 2]))


def _corridor(run: Sequence[Edge], standing: Mapping[int, Node], roads: Roads) -> Corridor:
    vertices = np.concatenate([run[0].vertices[:1], *(edge.vertices[1:] for edge in run)])
    along = distances_along(vertices) * (roads.scales[run[0].line] if roads.scales else 1.0)
    inner = zip(along[1:-1].tolist(), vertices[1:-1, 2].tolist(), strict=True)
    return Corridor(
        standing[run[0].start].name,
        standing[run[-1].end].name,
        length_m=float(along[-1]),
        extra_price=roads.prices[run[0].line],
        path=tuple((x, y) for x, y in vertices[:, :2].tolist()),
        profile=tuple((chainage, z) for chainage, z in inner if not math.isnan(z)),
        stated=bool(roads.scales),
    )
