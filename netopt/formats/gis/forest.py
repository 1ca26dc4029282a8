"""Noded lines as one tree for each source, and what keeps them from it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import shapely

from netopt.formats.gis.drawing import Feature
from netopt.formats.gis.findings import Finding
from netopt.formats.gis.noding import Edge, Noded, as_linestrings
from netopt.formats.gis.stations import Station
from netopt.language import some_of

_LOOPS_TRACED = 1000
_NEAR_MISS_M = 10.0


@dataclass(frozen=True)
class Part:
    """Connected edges. Each of `tree` points away from `root`, after the one that feeds it.

    Each of `closing` makes a loop.
    """

    root: int
    tree: list[Edge]
    closing: list[Edge]

    @property
    def edges(self) -> list[Edge]:
        return [*self.tree, *self.closing]


def find_parts(noded: Noded, roots: Sequence[int]) -> list[Part]:
    """The connected parts, those of the `roots` first."""
    around = defaultdict(list)
    for index, edge in enumerate(noded.edges):
        around[edge.start].append(index)
        around[edge.end].append(index)
    reached: set[int] = set()
    walked: set[int] = set()
    parts = []
    for root in chain(roots, around):
        if root in reached:
            continue
        part, waiting = Part(root, [], []), [root]
        reached.add(root)
        for node in waiting:
            for index in around[node]:
                if index not in walked:
                    walked.add(index)
                    edge = _leaving(noded.edges[index], node)
                    (part.closing if edge.end in reached else part.tree).append(edge)
                    if edge.end not in reached:
                        reached.add(edge.end)
                        waiting.append(edge.end)
        parts.append(part)
    return parts


def tree_problems(
    parts: Sequence[Part], stations: Mapping[int, Station], lines: Sequence[Feature]
) -> Iterator[Finding]:
    """Islands, sources that are joined, and loops. Without a source, the largest part is fed."""
    fed = [part for part in parts if part.root in stations and stations[part.root].source]
    mainland = fed or sorted(parts, key=lambda part: len(part.tree))[-1:]
    roots = {part.root for part in mainland}
    yield from _islands([p for p in parts if p.root not in roots], mainland, stations, lines)
    traced = 0
    for part in parts:
        feeds = {edge.end: edge for edge in part.tree}
        for node in feeds.keys() & stations.keys():
            if stations[node].source:
                route = _route(feeds, node, part.root)
                message = (
                    f"sources {stations[part.root].source} and {stations[node].source} are joined "
                    f"by the lines {_labels(route, lines)}; remove one, to give each its own tree"
                )
                yield _finding("joined sources", message, route, lines)
        for edge in part.closing:
            traced += 1
            loop = [edge, *(_route(feeds, edge.start, edge.end) if traced <= _LOOPS_TRACED else ())]
            message = (
                f"a loop runs through the lines {_labels(loop, lines)}; remove a stretch of one, "
                f"such as {lines[edge.line].label} here"
            )
            yield _finding("loop", message, loop, lines)


def _leaving(edge: Edge, node: int) -> Edge:
    return edge if edge.start == node else Edge(node, edge.start, edge.line, edge.vertices[::-1])


def _route(feeds: Mapping[int, Edge], one: int, other: int) -> list[Edge]:
    """The tree's edges between two nodes."""

    def upstream(node: int) -> list[Edge]:
        edges = []
        while node in feeds:
            edges.append(feeds[node])
            node = feeds[node].start
        return edges

    up, down = upstream(one), upstream(other)
    while up and down and up[-1] is down[-1]:
        del up[-1], down[-1]
    return up + down[::-1]


class _Lines:
    """Finds the shortest line from a shape to the edges of some parts, and the edge it reaches."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._edges = [edge for part in parts for edge in part.edges]
        self._roots = [part.root for part in parts for _ in part.edges]
        self._index = shapely.STRtree(as_linestrings([edge.vertices for edge in self._edges]))

    def bridge(self, shape: shapely.Geometry) -> tuple[shapely.LineString, Edge]:
        return self._to(shape, self._index.nearest(shape))

    def near_miss(
        self, shape: shapely.Geometry, own: Part
    ) -> tuple[shapely.LineString, Edge] | None:
        near = self._index.query(shape, predicate="dwithin", distance=_NEAR_MISS_M)
        bridges = [self._to(shape, index) for index in near if self._roots[index] != own.root]
        return min(bridges, key=lambda bridge: bridge[0].length, default=None)

    def _to(self, shape: shapely.Geometry, index: int) -> tuple[shapely.LineString, Edge]:
        return shapely.shortest_line(shape, self._index.geometries[index]), self._edges[index]


def _islands(
    islands: Sequence[Part],
    mainland: Sequence[Part],
    stations: Mapping[int, Station],
    lines: Sequence[Feature],
) -> Iterator[Finding]:
    if not islands:
        return
    shore, offshore = _Lines(mainland), _Lines(islands)
    for part in islands:
        edges = part.edges
        shape = shapely.multilinestrings(as_linestrings([edge.vertices for edge in edges]))
        # An island far from the source may just miss another, which is then the gap to close.
        bridge, nearest = shore.bridge(shape)
        if bridge.length > _NEAR_MISS_M:
            bridge, nearest = offshore.near_miss(shape, part) or (bridge, nearest)
        neighbour = lines[nearest.line].label
        remedy = (
            f"it is {bridge.length:,.2f} m from line {neighbour}: join it, or raise --snap"
            if bridge.length
            else f"it crosses line {neighbour}, and crossing lines do not join: split it there"
        )
        here = [stations[n] for n in (part.root, *(e.end for e in part.tree)) if n in stations]
        hydrants = [p.label for s in here for p in (s.point, *s.extra) if p.is_hydrant]
        served = f", with the hydrants {some_of(hydrants)}," if hydrants else ""
        message = (
            f"an island of the lines {_labels(edges, lines)}{served} is not connected to a "
            f"source; {remedy}"
        )
        file, vertices = lines[edges[0].line].file, [edge.vertices for edge in edges]
        yield Finding("island", file, message, bridge.coords[0], vertices)


def _labels(edges: Sequence[Edge], lines: Sequence[Feature]) -> str:
    return some_of(list(dict.fromkeys(lines[edge.line].label for edge in edges)), 12)


def _finding(kind: str, message: str, edges: Sequence[Edge], lines: Sequence[Feature]) -> Finding:
    vertices = edges[0].vertices
    middle = np.mean(vertices[len(vertices) // 2 - 1 :][:2], axis=0)
    return Finding(kind, lines[edges[0].line].file, message, middle, [e.vertices for e in edges])
