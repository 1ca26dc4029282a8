"""The engineer's own route, added to the corridors so that the search can start from it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import networkx as nx
import numpy as np
import shapely
from scipy.spatial import KDTree

from hydraulics.errors import Fault, raise_faults
from netopt.formats.files import file_error
from netopt.formats.layout.looped import Looped
from netopt.formats.layout.plane import Plane
from netopt.formats.project.networks import read_network
from netopt.language import phrase, some_of
from netopt.layout.geometry import lines_of
from netopt.layout.site import Corridor, Node
from netopt.network.criteria import Source
from netopt.network.pipe import Pipe, fault_at
from netopt.network.tree import tree_faults

_SAME_LENGTH = 0.01
_ALONG_M = 1.0
_SAMPLES = 200


@dataclass(frozen=True)
class Route:
    """Pipes between a site's nodes and the route's own `junctions`."""

    junctions: Sequence[Node]
    pipes: Sequence[Corridor]


def tabled_route(
    path: Path, sources: Sequence[Source], nodes: Sequence[Node], plane: Plane
) -> Route:
    """A network as `solve` reads it. The hydrants' values are the site's, not the route's."""
    faults: list[Fault] = []
    options = replace(plane.options, columns=None, sheet=None)
    network = read_network(path, sources, options, faults)
    raise_faults(faults)
    pipes, starts = network.pipes, {pipe.from_node for pipe in network.pipes}
    given = {node.name: node for node in nodes[: len(sources)]}
    given |= {node.name: node for node in nodes if node.is_hydrant}
    used = [source for source in sources if source.node in starts]
    raise_faults([*tree_faults(pipes, used or sources), *_unfit(pipes, given)])
    plane.warnings += _changed_hydrants(str(path), pipes, given)
    junctions = plane.placed([_junction(pipe) for pipe in pipes if pipe.to_node not in given])
    places = {node.name: node.place for node in (*nodes, *junctions) if node.place}
    bends = iter(plane.places([point for pipe in pipes for point in pipe.path[1:-1]]))
    corridors = []
    for pipe in pipes:
        between = [next(bends) for _ in pipe.path[1:-1]]
        start, end = places.get(pipe.from_node), places.get(pipe.to_node)
        corridors.append(
            Corridor(
                pipe.from_node,
                pipe.to_node,
                length_m=pipe.length_m,
                extra_price=pipe.extra_price,
                path=(start, *between, end) if start and end else (),
                profile=pipe.profile,
                stated=True,
            )
        )
    return Route(junctions, corridors)


def with_route(
    route: Route, nodes: Sequence[Node], corridors: Sequence[Corridor], plane: Plane
) -> tuple[list[Node], list[Corridor]]:
    """The site's nodes with the route's junctions, and the route's pipes between them.

    A pipe that follows a corridor takes the bends, ground and extra price that it lacks.
    """
    merged, names = _merged(nodes, route.junctions, plane.gis.snap_m)
    between = defaultdict(list)
    for corridor in corridors:
        between[corridor.start, corridor.end].append(corridor)
        between[corridor.end, corridor.start].append(corridor.backwards())
    pipes = []
    for pipe in route.pipes:
        start, end = names.get(pipe.start, pipe.start), names.get(pipe.end, pipe.end)
        first, last = merged[start].place, merged[end].place
        path = (first, *pipe.path[1:-1], last) if first and last else ()
        pipe = replace(pipe, start=start, end=end, path=path, shortcut=True)
        pipes.append(_following(pipe, between[start, end]))
    return list(merged.values()), pipes


def priced_along(
    file: str, pipes: Sequence[Corridor], corridors: Sequence[Corridor], plane: Plane
) -> list[Corridor]:
    """Each pipe at the mean extra price of the corridors under it, if it has none of its own."""
    index, prices = shapely.STRtree(lines_of(corridors)), [c.extra_price for c in corridors]
    listed = {frozenset((corridor.start, corridor.end)) for corridor in corridors}
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    priced, astray = [], []
    for pipe, line in zip(pipes, lines_of(pipes), strict=True):
        samples = shapely.line_interpolate_point(line, shares, normalized=True)
        reach = _ALONG_M + plane.gis.snap_m
        _, under = index.query_nearest(samples, max_distance=reach, all_matches=False)
        if len(under) < _SAMPLES and (pipe.path or {pipe.start, pipe.end} not in listed):
            astray.append(pipe.label)
        price = round(math.fsum(prices[corridor] for corridor in under) / _SAMPLES, 6)
        priced.append(replace(pipe, extra_price=pipe.extra_price or price))
    if astray:
        plane.warnings.append(
            phrase(
                "{file}: these pipes leave the corridors; being yours, they may stay: {pipes}",
                "{file}: şu borular koridor dışına çıkıyor; sizin güzergâhınız olduğu için "
                "kullanılabilir sayıldı: {pipes}",
                file=file,
                pipes=some_of(astray),
            )
        )
    return priced


def measured_along(
    file: str, pipes: Sequence[Corridor], corridors: Sequence[Corridor], model: Looped, snap: float
) -> list[Corridor]:
    """Drawn pipes at the lengths that an `.inp` states, whatever the scale of its drawing."""
    drawn = [c for c in (*corridors, *model.corridors) if len(set(c.path)) > 1]
    shapes = lines_of(drawn)
    scales = np.array([corridor.length_m for corridor in drawn]) / shapely.length(shapes)
    index, measured, astray = shapely.STRtree(shapes), [], []
    for pipe, line in zip(pipes, lines_of(pipes), strict=True):
        if not line.length:
            joining = (c for c in corridors if {c.start, c.end} == {pipe.start, pipe.end})
            measured.append(replace(pipe, length_m=next(joining, pipe).length_m, stated=True))
            continue
        xy = shapely.get_coordinates(shapely.segmentize(line, line.length / _SAMPLES))
        steps, under = index.query_nearest(
            shapely.points((xy[1:] + xy[:-1]) / 2), _ALONG_M + snap, all_matches=False
        )
        if len(steps) < len(xy) - 1 and not model.is_to_scale:
            astray.append(pipe.label)
            continue
        scale = np.full(len(xy) - 1, np.median(scales))
        scale[steps] = scales[under]
        length = float(np.hypot(*np.diff(xy, axis=0).T) @ scale)
        profile = tuple((at * length / pipe.length_m, level) for at, level in pipe.profile)
        measured.append(replace(pipe, length_m=length, profile=profile, stated=True))
    if astray:
        raise file_error(
            file,
            f"pipes {some_of(astray)} leave those of {model.model.file}, which is not drawn to "
            "scale, so their lengths are unknown; give the route as a table with lengths",
        )
    return measured


def too_short(file: str, pipes: Sequence[Corridor]) -> Iterator[str]:
    """A warning of stated lengths that cannot be laid, which the search would make the most of."""
    gaps = [(pipe, math.dist(pipe.path[0], pipe.path[-1])) for pipe in pipes if pipe.path]
    if short := [(p, gap) for p, gap in gaps if p.length_m < gap * (1 - _SAME_LENGTH) - _ALONG_M]:
        worst, gap = max(short, key=lambda pair: pair[1] - pair[0].length_m)
        yield phrase(
            "{file}: these pipes are shorter than the distance between their ends, so the cost is "
            "too low: {pipes}. {worst} is {length:,.1f} m for {gap:,.1f} m; correct the lengths, "
            "or x and y",
            "{file}: şu borular uçları arasındaki uzaklıktan kısa olduğundan maliyet düşüktür: "
            "{pipes}. {worst}, {gap:,.1f} m yerine {length:,.1f} m; uzunlukları veya x ve y "
            "değerlerini düzeltin",
            file=file,
            pipes=some_of([pipe.label for pipe, _ in short]),
            worst=worst.label,
            length=worst.length_m,
            gap=gap,
        )


def check_tree(
    file: str, pipes: Sequence[Corridor], nodes: Sequence[Node], sources: Sequence[Source]
) -> None:
    """Refuse a route with a loop, or that leaves a hydrant dry."""
    roots = {source.node: "" for source in sources}
    graph: nx.MultiGraph[str] = nx.MultiGraph()
    graph.add_node("")
    graph.add_edges_from((roots.get(p.start, p.start), roots.get(p.end, p.end)) for p in pipes)
    fed = nx.node_connected_component(graph, "")
    if dry := [node.name for node in nodes if node.is_hydrant and node.name not in fed]:
        raise file_error(file, f"the route does not feed {some_of(dry, 50)}; add their pipes")
    if not nx.is_forest(graph.subgraph(fed)):
        loop = [edge[0] or "a source" for edge in nx.find_cycle(graph, "")]
        raise file_error(file, f"the route has a loop through {some_of(loop)}; remove a pipe")


def _unfit(pipes: Sequence[Pipe], given: dict[str, Node]) -> Iterator[Fault]:
    for pipe in pipes:
        if pipe.is_hydrant and pipe.to_node not in given:
            message = (
                f"hydrant {pipe.to_node} is not among the hydrants; add it, or match the names"
            )
            yield fault_at(pipe, message)
        fixed = {"valve": pipe.valve_m, "existing": pipe.existing_mm}
        for column, value in (fixed | {"design_flow": pipe.design_flow_lps}).items():
            if value is not None:
                yield fault_at(
                    pipe, f"pipe {pipe.label}: {column} holds for one route only; empty the cell"
                )


def _changed_hydrants(file: str, pipes: Sequence[Pipe], given: dict[str, Node]) -> Iterator[str]:
    def differs(pipe: Pipe, node: Node) -> bool:
        demand = pipe.is_hydrant and (pipe.area_ha, pipe.flow_lps) != (node.area_ha, node.flow_lps)
        pressure = pipe.pressure_m not in (None, node.pressure_m)
        return demand or pressure or abs(pipe.elevation_m - node.elevation_m) > 0.005

    if changed := [p.to_node for p in pipes if p.to_node in given and differs(p, given[p.to_node])]:
        yield phrase(
            "{file}: its values for {names} differ from the hydrants' file's, which are used",
            "{file}: {names} için değerler hidrant dosyasındakinden farklı; hidrant dosyası esas "
            "alındı",
            file=file,
            names=some_of(changed),
        )


def _junction(pipe: Pipe) -> Node:
    return Node(
        pipe.to_node,
        elevation_m=pipe.elevation_m,
        x=pipe.x,
        y=pipe.y,
        pressure_m=pipe.pressure_m,
        origin=pipe.origin,
    )


def _merged(
    nodes: Sequence[Node], junctions: Sequence[Node], snap_m: float
) -> tuple[dict[str, Node], dict[str, str]]:
    """All nodes by name, and the name that each of the route's junctions has among them."""
    merged, names = {node.name: node for node in nodes}, {}
    free = {node.name: node for node in nodes if not node.is_hydrant and not node.is_source}
    placed = [node for node in free.values() if node.place]
    index = KDTree(np.array([node.place for node in placed]).reshape(-1, 2))
    for junction in junctions:
        twin = free.get(junction.name)
        if junction.place and (twin is None or twin.place):
            near = index.query_ball_point(junction.place, max(snap_m, 0.01))
            twin = next((placed[at] for at in near if placed[at].name in free), None)
        if twin:
            del free[twin.name]
            level = twin.elevation_m if math.isnan(junction.elevation_m) else junction.elevation_m
            node = replace(twin, elevation_m=level, pressure_m=junction.pressure_m)
        else:
            node = junction
            while node.name in merged:
                node = replace(node, name=f"{node.name}_")
        merged[node.name], names[junction.name] = node, node.name
    return merged, names


def _following(pipe: Corridor, candidates: Sequence[Corridor]) -> Corridor:
    gaps = [abs(corridor.length_m / pipe.length_m - 1) for corridor in candidates]
    if len(pipe.path) > 2 or min(gaps, default=1) > _SAME_LENGTH:
        return pipe
    corridor = candidates[gaps.index(min(gaps))]
    scale = pipe.length_m / corridor.length_m
    return replace(
        pipe,
        path=corridor.path,
        profile=pipe.profile or tuple((at * scale, level) for at, level in corridor.profile),
        extra_price=pipe.extra_price or corridor.extra_price,
    )
