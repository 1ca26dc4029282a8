"""Lines as people draw them, made into nodes and edges. Nothing here knows of trees.

Coordinates are metres on a plane. A line is rows of (x, y, z), with z NaN where unknown. Lines
join where an end meets another line, never where they merely cross.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from hydraulics.arrays import Floats
from hydraulics.errors import InputError

SAME_PLACE_M = 0.01
_MAX_PAIRS = 5_000_000


class Mend(Enum):
    NO_LENGTH = auto()
    DUPLICATE = auto()
    OVERLAP = auto()
    GAP = auto()
    TEE = auto()
    TOO_SHORT = auto()
    LEFT_APART = auto()
    SIDE_BY_SIDE = auto()


@dataclass(frozen=True, slots=True)
class Repair:
    """What was done to `line` at `place`: `size_m` is how far it moved, or how much went."""

    kind: Mend
    line: int
    place: tuple[float, float]
    size_m: float = 0.0
    other: int | None = None


@dataclass(frozen=True, slots=True)
class Edge:
    """A stretch of the input's `line`, from node `start` to node `end`."""

    start: int
    end: int
    line: int
    vertices: Floats


@dataclass(frozen=True)
class Noded:
    """`nodes` are rows of (x, y); some may have no edge."""

    nodes: Floats
    edges: list[Edge]
    repairs: list[Repair]


_Cuts = dict[int, list[tuple[float, int]]]


def node_lines(lines: Sequence[Floats], snap_m: float, anchors: Floats | None = None) -> Noded:
    """Join ends to each other and to lines within `snap_m`, and drop what is drawn twice.

    Ends also join through one of the `anchors`, such as a hydrant between them. A junction that
    is drawn exactly is left apart from a line near it, if the two are connected already.
    """
    reach = max(snap_m, SAME_PLACE_M)
    repairs: list[Repair] = []
    kept = _distinct(lines, repairs)
    if not kept:
        return Noded(np.empty((0, 2)), [], repairs)
    ends = np.array([lines[line][[0, -1], :2] for line in kept]).reshape(-1, 2)
    places = ends if anchors is None else np.concatenate([ends, anchors[:, :2]])
    group = _leaders(places, reach, len(ends))[: len(ends)]
    shapes = as_linestrings([lines[line] for line in kept])
    nodes, cuts, apart = _tees(shapes, ends, group, reach)
    repairs += [
        Repair(Mend.LEFT_APART, kept[end // 2], _xy(ends[end]), gap, kept[line])
        for end, line, gap in apart
    ]
    # Ends that were moved onto a line may now be neighbours.
    used = np.unique(group)
    merged = np.arange(len(ends))
    merged[used] = used[group_ends(nodes[used], reach)]
    group = merged[group]
    first_line = {node: kept[end // 2] for end, node in reversed(list(enumerate(group.tolist())))}
    edges: list[Edge] = []
    for index, (line, own) in enumerate(zip(kept, group.reshape(-1, 2).tolist(), strict=True)):
        inner = {int(merged[node]): along for along, node in cuts.get(index, ())}
        stops = sorted((along, node) for node, along in inner.items() if node not in own)
        repairs += [Repair(Mend.TEE, line, _xy(nodes[n]), other=first_line[n]) for _, n in stops]
        edges += _split(Edge(own[0], own[1], line, lines[line]), stops, nodes)
    gaps = np.hypot(*(nodes[group] - ends).T)
    for end in np.flatnonzero(gaps > SAME_PLACE_M):
        repairs.append(Repair(Mend.GAP, kept[end // 2], _xy(ends[end]), float(gaps[end])))
    return Noded(nodes, list(_without_twins(edges, reach, repairs)), repairs)


def attach(noded: Noded, points: Floats, snap_m: float) -> tuple[Noded, list[int | None], Floats]:
    """Give each point a node, cutting the nearest edge where no node is within `snap_m`.

    Returns the new network, each point's node, and its distance from the nearest edge. The node
    is None if that is beyond `snap_m`.
    """
    if not len(points) or not noded.edges:
        return noded, [None] * len(points), np.full(len(points), np.inf)
    reach = max(snap_m, SAME_PLACE_M)
    shapes = as_linestrings([edge.vertices for edge in noded.edges])
    spots = shapely.points(points[:, :2])
    (_, nearest), gaps = shapely.STRtree(shapes).query_nearest(
        spots, return_distance=True, all_matches=False
    )
    alongs = shapely.line_locate_point(shapes[nearest], spots)
    feet = shapely.get_coordinates(shapely.line_interpolate_point(shapes[nearest], alongs))
    # An end that was moved away from its point still holds it.
    moved = [r.place for r in noded.repairs if r.kind is Mend.GAP]
    was_near = np.asarray(KDTree(np.reshape(moved, (-1, 2))).query(points[:, :2])[0]) <= reach
    nodes = noded.nodes.tolist()
    found: list[int | None] = [None] * len(points)
    cuts: _Cuts = defaultdict(list)
    for point in np.lexsort((alongs, nearest)).tolist():
        if gaps[point] > reach and not was_near[point]:
            continue
        edge, own = noded.edges[nearest[point]], cuts[int(nearest[point])]
        end = min(edge.start, edge.end, key=lambda node: math.dist(nodes[node], feet[point]))
        if math.dist(nodes[end], feet[point]) <= reach * (2 if was_near[point] else 1):
            found[point] = end
            continue
        if not own or alongs[point] - own[-1][0] > 10 * SAME_PLACE_M:
            own.append((float(alongs[point]), len(nodes)))
            nodes.append(feet[point].tolist())
        found[point] = own[-1][1]
    places = np.array(nodes)
    edges = [
        piece
        for index, edge in enumerate(noded.edges)
        for piece in (_split(edge, cuts[index], places) if cuts.get(index) else [edge])
    ]
    return Noded(places, edges, noded.repairs), found, gaps


def as_linestrings(lines: Sequence[Floats]) -> Any:
    """An array of flat shapely lines."""
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    return shapely.linestrings(np.concatenate(lines)[:, :2], indices=owners)


def distances_along(line: Floats) -> Floats:
    steps = line[1:] - line[:-1]
    return np.concatenate(([0.0], np.hypot(steps[:, 0], steps[:, 1]).cumsum()))


def group_ends(ends: Floats, reach: float) -> Any:
    """For each end, the index of the one that stands for all that join it."""
    return _leaders(ends, reach, len(ends))


def parts_of(groups: Any) -> Any:
    """Which connected part each line is in, from the groups of its two ends in turn."""
    starts, ends = groups[::2], groups[1::2]
    links = coo_array((np.ones(len(starts)), (starts, ends)), shape=(len(groups), len(groups)))
    return connected_components(links, directed=False)[1][starts]


def _xy(place: Floats) -> tuple[float, float]:
    return float(place[0]), float(place[1])


def _distinct(lines: Sequence[Floats], repairs: list[Repair]) -> list[int]:
    """The lines that have a length, and do not repeat an earlier one in either direction."""
    seen: dict[bytes, int] = {}
    for index, length in enumerate(shapely.length(as_linestrings(lines)) if lines else ()):
        xy = lines[index][:, :2]
        if length <= SAME_PLACE_M:
            repairs.append(Repair(Mend.NO_LENGTH, index, _xy(xy[0])))
        elif (first := seen.setdefault(min(xy.tobytes(), xy[::-1].tobytes()), index)) != index:
            repairs.append(Repair(Mend.DUPLICATE, index, _xy(xy.mean(axis=0)), length, first))
    return list(seen.values())


def _leaders(places: Floats, reach: float, eligible: int) -> Any:
    """For each place, the one that stands for its group; one of the first `eligible`, if any.

    Nearest pairs join first, and no group grows past twice the reach, so that a curve of short
    lines does not shrink to a point. The spot that most places share leads.
    """
    spots, first, spot_of, shared = np.unique(
        places, axis=0, return_index=True, return_inverse=True, return_counts=True
    )
    tree = KDTree(spots)
    if tree.count_neighbors(tree, reach) > _MAX_PAIRS:
        raise InputError(f"too many line ends lie within {reach:g} m; lower --snap, or check --crs")
    pairs = tree.query_pairs(reach, output_type="ndarray")
    gaps = np.hypot(*(spots[pairs[:, 0]] - spots[pairs[:, 1]]).T)
    xy = spots.tolist()
    groups = {spot: [spot] for spot in np.unique(pairs).tolist()}
    for one, other in pairs[np.argsort(gaps, kind="stable")].tolist():
        ours, theirs = groups[one], groups[other]
        if ours is not theirs and all(
            math.dist(xy[a], xy[b]) <= 2 * reach for a in ours for b in theirs
        ):
            ours += theirs
            groups.update(dict.fromkeys(theirs, ours))
    leader = first.copy()
    for members in {id(members): members for members in groups.values()}.values():
        best = min(members, key=lambda spot: (first[spot] >= eligible, -shared[spot], first[spot]))
        leader[members] = first[best]
    return leader[spot_of.ravel()]


def _tees(
    shapes: Any, ends: Floats, group: Any, reach: float
) -> tuple[Floats, _Cuts, list[tuple[int, int, float]]]:
    """Move each group of ends onto the nearest line that passes by, and cut all that do.

    Also returns the (end, line, gap) that were left apart.
    """
    spots = shapely.points(ends)
    end, line = shapely.STRtree(shapes).query(spots, predicate="dwithin", distance=reach)
    passing = (group[2 * line] != group[end]) & (group[2 * line + 1] != group[end])
    end, line = end[passing], line[passing]
    alongs = shapely.line_locate_point(shapes[line], spots[end])
    feet = shapely.get_coordinates(shapely.line_interpolate_point(shapes[line], alongs))
    gaps = np.hypot(*(feet - ends[end]).T)
    inside = (alongs > SAME_PLACE_M) & (alongs < shapely.length(shapes[line]) - SAME_PLACE_M)
    exact = group_ends(ends, SAME_PLACE_M)
    part = parts_of(exact)
    settled = (np.bincount(exact)[exact[end]] > 1) & (part[end // 2] == part[line])
    settled &= gaps > SAME_PLACE_M
    nodes = ends.copy()
    cuts: _Cuts = defaultdict(list)
    apart = {}
    # The nearest comes last, and so decides.
    for hit in np.argsort(-gaps, kind="stable"):
        if inside[hit] and settled[hit]:
            apart[exact[end[hit]], line[hit]] = int(end[hit]), int(line[hit]), float(gaps[hit])
        elif inside[hit]:
            nodes[group[end[hit]]] = feet[hit]
            cuts[int(line[hit])].append((float(alongs[hit]), int(group[end[hit]])))
    return nodes, cuts, list(apart.values())


def _split(edge: Edge, stops: Sequence[tuple[float, int]], nodes: Floats) -> Iterator[Edge]:
    """The edge cut at each (distance along, node), with every end moved to its node."""
    if not stops:
        vertices = edge.vertices.copy()
        vertices[0, :2], vertices[-1, :2] = nodes[edge.start], nodes[edge.end]
        yield Edge(edge.start, edge.end, edge.line, vertices)
        return
    along = distances_along(edge.vertices)
    for (low, start), (high, end) in pairwise([(0.0, edge.start), *stops, (along[-1], edge.end)]):
        between = edge.vertices[(along > low + SAME_PLACE_M) & (along < high - SAME_PLACE_M)]
        first, last = np.interp([low, high], along, edge.vertices[:, 2])
        vertices = np.vstack([(*nodes[start], first), between, (*nodes[end], last)])
        yield Edge(start, end, edge.line, vertices)


def _without_twins(edges: Sequence[Edge], reach: float, repairs: list[Repair]) -> Iterator[Edge]:
    """The edges less those that snapping closed up, and those that lie along another."""
    between: dict[frozenset[int], list[Edge]] = defaultdict(list)
    for edge in edges:
        start = edge.vertices[0, :2]
        if edge.start == edge.end and np.abs(edge.vertices[:, :2] - start).max() <= 2 * reach:
            repairs.append(Repair(Mend.TOO_SHORT, edge.line, _xy(start)))
            continue
        rivals = between[frozenset((edge.start, edge.end))]
        if twin := next((rival for rival in rivals if _lie_together(edge, rival, reach)), None):
            length, middle = distances_along(edge.vertices)[-1], edge.vertices.mean(axis=0)
            repairs.append(Repair(Mend.OVERLAP, edge.line, _xy(middle), float(length), twin.line))
        else:
            rivals.append(edge)
            yield edge


def _lie_together(one: Edge, other: Edge, reach: float) -> bool:
    return bool(
        shapely.hausdorff_distance(*as_linestrings([one.vertices, other.vertices])) <= reach
    )
