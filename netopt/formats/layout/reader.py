"""`read_site`: a layout's files in, its nodes and corridors out."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from os import PathLike
from pathlib import Path

import shapely

from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.files import file_error
from netopt.formats.gis.features import Kind, Layer
from netopt.formats.gis.options import GisOptions
from netopt.formats.layout import own
from netopt.formats.layout.given import Given, read_given
from netopt.formats.layout.ground import surveyed
from netopt.formats.layout.looped import as_junction
from netopt.formats.layout.roads import CORRIDOR_FIELDS, Reached, Roads, drawn_roads, reach_points
from netopt.formats.text import ReadOptions
from netopt.language import phrase, some_of
from netopt.layout.checks import checked_site
from netopt.layout.geometry import Geometry, entering, lines_of
from netopt.layout.site import DEFAULT_REACH_M, Corridor, Node, Site
from netopt.layout.straight import straight_corridors, ways_round
from netopt.network.criteria import Criteria

File = str | PathLike[str]

MAX_REACH_M = 5000.0


def read_site(
    hydrants: File,
    criteria: File | Criteria,
    *,
    corridors: File | None = None,
    avoid: File | None = None,
    start: File | None = None,
    reach_m: float = DEFAULT_REACH_M,
    options: ReadOptions | None = None,
    gis: GisOptions | None = None,
) -> Site:
    """Read what routes are chosen from; raise `InputError` with what is wrong in it.

    `hydrants` is a table, a layer of points, or an `.inp` that holds the sources and corridors
    too. `corridors` are lines, parcels or an `.inp`; without them pipes run straight. A hydrant
    within `reach_m` of one gets a spur. `avoid` holds areas, and `start` the engineer's own route.
    """
    if not 0 <= reach_m <= MAX_REACH_M:
        raise InputError(f"--reach is {reach_m:g}; it must be from 0 to {MAX_REACH_M:g} m")
    roads, areas, route = (None if f is None else Path(f) for f in (corridors, avoid, start))
    rules = criteria if isinstance(criteria, Criteria) else Path(criteria)
    given = read_given(
        Path(hydrants), rules, (roads, areas, route), options or ReadOptions(), gis or GisOptions()
    )
    return _Assembly(given, reach_m).site(route)


class _Assembly:
    """Puts the site together on the plane."""

    def __init__(self, given: Given, reach_m: float) -> None:
        self._given, self._plane, self._reach_m = given, given.plane, reach_m
        self._avoided = given.plane.area(given.avoid)
        self._gaps_m: dict[str, float] = {}
        taken = {node.name for node in given.nodes} | set(
            given.looped.nodes if given.looped else ()
        )
        self._names = (name for number in count(1) if (name := f"J{number}") not in taken)

    def site(self, start: Path | None) -> Site:
        given, plane = self._given, self._plane
        raise_faults(self._inside_avoided())
        nodes, corridors = self._corridors()
        blocked = entering(lines_of(corridors), self._avoided)
        corridors = [c for c, out in zip(corridors, blocked, strict=True) if not out]
        plane.warnings += self._remarks()
        first_own = len(corridors)
        if start is not None:
            nodes, pipes = self._own_route(start, nodes, corridors)
            corridors += pipes
        nodes, corridors = surveyed(plane, nodes, corridors)
        raise_faults(plane.faults)
        rings = shapely.get_rings(shapely.get_parts(self._avoided))
        site = Site(
            nodes,
            corridors,
            given.criteria,
            own=range(first_own, len(corridors)),
            avoided=[list(ring.coords) for ring in rings],
        )
        schematic = given.looped is not None and not given.looped.is_to_scale
        far = {name: gap for name, gap in self._gaps_m.items() if gap > self._reach_m}
        return plane.on_map(checked_site(site, gaps_m=far, schematic=schematic))

    def _corridors(self) -> tuple[list[Node], list[Corridor]]:
        given, looped = self._given, self._given.looped
        if looped and all(node.name in looped.nodes for node in given.nodes):
            named = {node.name for node in given.nodes}
            others = [as_junction(n) for name, n in looped.nodes.items() if name not in named]
            return [*given.nodes, *others], list(looped.corridors)
        if looped or given.corridors:
            roads = looped.roads() if looped else self._roads(given.corridors)
            reached = self._reach(roads, self._avoided)
            self._gaps_m = reached.gaps_m
            return reached.nodes, reached.corridors
        nodes = [*given.nodes]
        nodes += (
            Node(next(self._names), elevation_m=math.nan, x=x, y=y)
            for x, y in ways_round(self._avoided, given.nodes)
        )
        return nodes, straight_corridors(nodes)

    def _roads(self, layers: Sequence[Layer]) -> Roads:
        plane = self._plane
        lines = [f for layer in layers for f in plane.features(layer, Kind.LINES, CORRIDOR_FIELDS)]
        raise_faults(plane.faults)
        plane.drop_false_levels(lines, [], self._given.nodes)
        return drawn_roads(lines, plane.gis.snap_m)

    def _reach(self, roads: Roads, avoided: Geometry) -> Reached:
        return reach_points(
            roads,
            self._given.nodes,
            avoided,
            self._names,
            snap_m=self._plane.gis.snap_m,
            reach_m=self._reach_m,
        )

    def _own_route(
        self, path: Path, nodes: list[Node], corridors: list[Corridor]
    ) -> tuple[list[Node], list[Corridor]]:
        given, plane, file = self._given, self._plane, str(path)
        if given.start:
            drawn = self._reach(self._roads(given.start), shapely.Polygon())
            route = own.Route(drawn.nodes[len(given.nodes) :], drawn.corridors)
        else:
            route = own.tabled_route(path, given.criteria.sources, nodes, plane)
        nodes, pipes = own.with_route(route, nodes, corridors, plane)
        own.check_tree(file, pipes, nodes, given.criteria.sources)
        if not given.looped:
            plane.warnings += own.too_short(file, pipes)
        elif given.start:
            pipes = own.measured_along(file, pipes, corridors, given.looped, plane.gis.snap_m)
        lost = [node.name for node in nodes if not node.place]
        if lost and any(corridor.path for corridor in corridors):
            raise file_error(file, f"junctions {some_of(lost)} have no place; give their x and y")
        inside = entering(lines_of(pipes), self._avoided)
        if labels := [pipe.label for pipe, within in zip(pipes, inside, strict=True) if within]:
            raise file_error(file, f"pipes {some_of(labels)} enter an avoided area; reroute them")
        if given.looped or given.corridors:
            return nodes, own.priced_along(file, pipes, corridors, plane)
        return nodes, pipes

    def _inside_avoided(self) -> Iterator[Fault]:
        nodes = [node for node in self._given.nodes if node.place]
        spots = [shapely.Point(node.place) for node in nodes] if self._given.avoid else []
        for node, inside in zip(nodes, entering(spots, self._avoided), strict=False):
            if inside:
                what = "source" if node.is_source else "hydrant"
                yield node.fault(
                    f"{what} {node.name} lies in an avoided area, where no pipe may reach it; "
                    "move it, or cut the area back"
                )

    def _remarks(self) -> Iterator[str]:
        given = self._given
        if spurs := {name: gap for name, gap in self._gaps_m.items() if gap <= self._reach_m}:
            yield phrase(
                "these are up to {gap:.1f} m off the corridors, and get a straight spur: {names}",
                "şunlar koridordan en çok {gap:.1f} m uzakta; düz bir hatla bağlandı: {names}",
                gap=max(spurs.values()),
                names=some_of(list(spurs)),
            )
        if given.avoid:
            extent = shapely.multipoints([node.place for node in given.nodes]).envelope
            if not extent.buffer(extent.length).intersects(self._avoided):
                yield phrase(
                    "{file}: no avoided area is anywhere near the hydrants; check its CRS",
                    "{file}: yasak alanların hiçbiri hidrantlara yakın değil; koordinat sistemini "
                    "denetleyin",
                    file=given.avoid[0].file,
                )
