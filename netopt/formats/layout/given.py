"""Opening a layout's files, and putting the sources and hydrants on one plane with the maps."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.files import file_error
from netopt.formats.gis import layers as gis_layers
from netopt.formats.gis.attributes import check_field_names
from netopt.formats.gis.crs import parse_crs
from netopt.formats.gis.features import Kind, Layer
from netopt.formats.gis.options import READ_FORMATS, GisOptions
from netopt.formats.layout import plane as planes
from netopt.formats.layout.hydrants import (
    HYDRANT_FIELDS,
    layer_points,
    sources_first,
    table_points,
    unplaced,
)
from netopt.formats.layout.looped import Looped, read_looped
from netopt.formats.layout.plane import Plane
from netopt.formats.layout.roads import CORRIDOR_FIELDS
from netopt.formats.project.gen import read_gen
from netopt.formats.text import ReadOptions
from netopt.language import phrase, some_of
from netopt.layout.site import Node, source_nodes, stub_pipes
from netopt.network.criteria import Criteria
from netopt.network.flows import demand_faults

MAX_HYDRANTS = 10_000
_FARTHEST_M = 200_000.0


@dataclass(frozen=True)
class Given:
    """`nodes` are the sources and then the hydrants. Corridors are layers, or `looped`."""

    criteria: Criteria
    plane: Plane
    nodes: Sequence[Node]
    looped: Looped | None
    corridors: Sequence[Layer]
    avoid: Sequence[Layer]
    start: Sequence[Layer]


def read_given(
    hydrants: Path,
    gen: Path | Criteria,
    others: tuple[Path | None, Path | None, Path | None],
    options: ReadOptions,
    gis: GisOptions,
) -> Given:
    """`others` are the files of the corridors, the avoided areas and the engineer's route."""
    corridors, avoid, start = others
    if _is_model(hydrants) and corridors:
        raise file_error(hydrants, "an .inp brings its own corridors; leave out --corridors")
    model = next((path for path in (hydrants, corridors) if _is_model(path)), None)
    criteria, points, warnings = _read_plain(hydrants, gen, options, placed=model is None)
    looped = read_looped(model, options) if model else None
    maps = _Maps(gis, options)
    spots = maps.layers(hydrants if _is_map(hydrants) else None, Kind.POINTS)
    roads = maps.layers(None if model else corridors, Kind.LINES, planes.as_lines)
    areas = maps.layers(avoid, Kind.AREAS, planes.as_areas)
    route = maps.layers(start if _is_map(start) else None, Kind.LINES)
    gis_layers.check_layer_names(maps.opened, gis.layers)
    check_field_names(gis.fields, (*HYDRANT_FIELDS, *CORRIDOR_FIELDS), [*spots, *roads, *route])
    if looped:
        warnings += looped.warnings()
        if not looped.is_drawn and (areas or route or gis.dem):
            raise file_error(looped.model.file, "to be used with maps it needs all [COORDINATES]")
    if looped and _is_model(hydrants):
        sources, notes = looped.sources(criteria.sources)
        criteria, warnings = replace(criteria, sources=sources), warnings + notes
        names = {source.node for source in sources}
        points = [n for n in looped.nodes.values() if n.is_hydrant and n.name not in names]
    if spots:
        plane = planes.plane_of_layer(spots[0], gis, options)
        found = [f for layer in spots for f in plane.features(layer, Kind.POINTS, HYDRANT_FIELDS)]
        plane.drop_false_levels([], found, list(source_nodes(criteria.sources)))
        points = layer_points(found, plane.faults)
    else:
        placed = [*points, *(looped.nodes.values() if looped else ())]
        places = [node.place for node in placed if node.place]
        plane = planes.plane_of_table(str(hydrants), places, [*roads, *areas, *route], gis, options)
        points = plane.placed(points)
    plane.warnings += [*warnings, *maps.warnings]
    looped = looped.on(plane) if looped else None
    nodes = _nodes(str(hydrants), points, criteria, looped, plane)
    return Given(criteria, plane, nodes, looped, roads, areas, route)


class _Maps:
    def __init__(self, gis: GisOptions, options: ReadOptions) -> None:
        self._gis, self._options = gis, options
        self.opened: list[Layer] = []
        self.warnings: list[str] = []

    def layers(
        self, path: Path | None, kind: Kind, reshape: Callable[[Layer], Layer] | None = None
    ) -> list[Layer]:
        """The file's layers of that kind; failing any, those that can be reshaped into it."""
        if path is None:
            return []
        own = gis_layers.open_layers(path, self._options.encoding)
        self.opened += own
        reshaped = [reshape(layer) for layer in own] if reshape else own
        named = {name.casefold() for name in self._gis.layers}
        plain = [
            new
            for layer, new in zip(own, reshaped, strict=True)
            if layer.has(kind) or layer.name.casefold() in named
        ]
        chosen = gis_layers.choose_layers(plain, kind, self._gis.layers)
        chosen = chosen or gis_layers.choose_layers(reshaped, kind, self._gis.layers)
        if not chosen:
            raise file_error(path, f"there are no {kind.name.lower()} in it; check the file")
        for layer in chosen:
            owners = set(layer.parts(kind)[1])
            drawn = {row for other in Kind for row in layer.parts(other)[1]}
            lost = set(range(len(layer.ids))) - (drawn if kind is Kind.POINTS else owners)
            if lost:
                self.warnings.append(
                    phrase(
                        "{file}: left out, for their shape or lack of one: {features}",
                        "{file}: şekli uygun olmadığı veya bulunmadığı için atlandı: {features}",
                        file=layer.place,
                        features=some_of([f"#{layer.ids[row]}" for row in sorted(lost)]),
                    )
                )
        return chosen


def _is_model(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() == ".inp"


def _is_map(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() in READ_FORMATS


def _read_plain(
    hydrants: Path, gen: Path | Criteria, options: ReadOptions, *, placed: bool
) -> tuple[Criteria, list[Node], list[str]]:
    """The criteria and, if the hydrants are a table, its rows; with the faults of both at once."""
    faults: list[Fault] = []
    points: list[Node] = []
    warnings: list[str] = []
    try:
        if not (_is_map(hydrants) or _is_model(hydrants)):
            points, warnings = table_points(hydrants, options, faults, placed=placed)
    except InputError as error:
        faults += error.faults
    try:
        criteria = gen if isinstance(gen, Criteria) else read_gen(gen, options)
    except InputError as error:
        raise InputError(*faults, *error.faults) from None
    if faults:
        raise InputError(*faults, *demand_faults(stub_pipes(points), criteria.demand))
    return criteria, points, warnings


def _nodes(
    file: str, points: Sequence[Node], criteria: Criteria, looped: Looped | None, plane: Plane
) -> list[Node]:
    if not criteria.sources:
        raise InputError("there is no source; list one in [sources], with its x and y")
    # Beside hydrants in degrees, as from a KML file, a source is mostly typed in metres.
    in_metres = plane.frame.crs.is_geographic and any(abs(s.x or 0) > 360 for s in criteria.sources)
    crs = parse_crs(plane.gis.crs) if in_metres and plane.gis.crs else None
    sources = plane.placed(list(source_nodes(criteria.sources)), crs)
    nodes = sources_first(points, sources, plane.faults, plane.warnings)
    hydrants = len(nodes) - len(sources)
    if not hydrants and not plane.faults:
        remedy = "give each one; on a map, name the attribute with --field area=NAME"
        raise file_error(file, f"no hydrant has an area or a flow; {remedy}")
    if hydrants > MAX_HYDRANTS:
        raise file_error(file, f"over the limit of {MAX_HYDRANTS:,} hydrants; divide the scheme")
    plane.faults += demand_faults(stub_pipes(nodes), criteria.demand)
    if looped:
        nodes = [_as_in_model(node, looped.nodes.get(node.name)) for node in nodes]
    strangers = [node.name for node in nodes if not looped or node.name not in looped.nodes]
    if strangers and looped and not looped.is_drawn:
        message = (
            f"no corridor reaches {some_of(strangers, 50)}; name each as its node in this file"
        )
        plane.faults.append(Fault(message, looped.model.file))
    elif strangers:
        plane.faults += [*unplaced(nodes, criteria.sources), *_misplaced(file, nodes, plane)]
    raise_faults(plane.faults)
    return nodes


def _as_in_model(node: Node, twin: Node | None) -> Node:
    """A hydrant or source that has a node's name is that node."""
    if twin is None:
        return node
    level = twin.elevation_m if math.isnan(node.elevation_m) else node.elevation_m
    return replace(node, elevation_m=level, x=twin.x, y=twin.y)


def _misplaced(file: str, nodes: Sequence[Node], plane: Plane) -> Iterator[Fault]:
    places = sorted(node.place for node in nodes if node.place and node.is_hydrant)
    if plane.fallback == "local" and not plane.gis.crs and planes.look_like_degrees(places):
        yield Fault("x and y look like degrees; give --crs EPSG:4326, or --crs local", file)
    for node in nodes if places else ():
        if node.place and (gap := math.dist(node.place, places[len(places) // 2])) > _FARTHEST_M:
            yield node.fault(
                f"{node.name} lies {gap / 1000:,.0f} km from the hydrants; correct its x and y "
                "(are they swapped, or in another CRS?)"
            )
