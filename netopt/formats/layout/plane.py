"""A layout's map files, and the plane in metres that they and the hydrants are all put on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from pyproj import CRS

from hydraulics.errors import Fault, InputError
from netopt.formats.files import file_error
from netopt.formats.gis import layers as gis_layers
from netopt.formats.gis.attributes import match_columns, read_attributes
from netopt.formats.gis.crs import LOCAL, MAX_REACH_M, Frame, crs_text, parse_crs
from netopt.formats.gis.design_layers import without_results
from netopt.formats.gis.drawing import Drawing, Feature
from netopt.formats.gis.features import Kind, Layer
from netopt.formats.gis.findings import Findings
from netopt.formats.gis.levels import drop_false_levels
from netopt.formats.gis.options import GisOptions
from netopt.formats.tables.fields import Field
from netopt.formats.text import ReadOptions
from netopt.language import phrase, some_of
from netopt.layout.geometry import Geometry
from netopt.layout.site import Node, Site
from netopt.network.pipe import Point

_SPAN_OF_DEGREES = 2.0


class Plane:
    """`fallback` is the CRS of files that state none. Faults and warnings gather here."""

    def __init__(
        self, frame: Frame, fallback: str | None, gis: GisOptions, options: ReadOptions
    ) -> None:
        self.frame, self.fallback, self.gis, self.options = frame, fallback, gis, options
        self.faults: list[Fault] = []
        self.warnings: list[str] = frame.doubts()

    def places(self, points: Sequence[Point], crs: CRS | None = None) -> list[Point]:
        if not points:
            return []
        return [(x, y) for x, y in self.frame.to_metres(np.array(points), crs).tolist()]

    def placed(self, nodes: Sequence[Node], crs: CRS | None = None) -> list[Node]:
        """Nodes whose x and y are in `crs`, by default the map's, on the plane."""
        places = iter(self.places([node.place for node in nodes if node.place], crs))
        moved = [node.at(next(places)) if node.place else node for node in nodes]
        reach = np.inf if self.frame.crs.is_engineering else MAX_REACH_M
        if lost := [n for n in moved if n.place and not np.abs(n.place).max() < reach]:
            raise InputError(
                lost[0].fault(
                    f"in {self.frame.crs.name}, {some_of([node.name for node in lost])} would lie "
                    "far from the rest, or nowhere; correct x and y, or --crs"
                )
            )
        return moved

    def features(self, layer: Layer, kind: Kind, fields: Sequence[Field]) -> list[Feature]:
        parts, owners = gis_layers.vertices_in(self.frame, layer, kind, self.fallback)
        mine = without_results(layer)
        headings = match_columns(mine, fields, self.gis.fields)
        records, warnings = read_attributes(mine, headings, self.options.decimal, self.faults)
        self.warnings += warnings
        counts = np.bincount(np.array(owners, dtype=int), minlength=len(records))
        self.faults += [
            Fault(f"feature #{fid}: a hydrant must be drawn as one point; redraw it", layer.place)
            for fid, record, count in zip(layer.ids, records, counts, strict=True)
            if count != 1 and (record.get("area") or record.get("flow"))
        ]
        return [
            Feature(layer.place, f"#{layer.ids[row]}", part, records[row])
            for part, row in zip(parts, owners, strict=True)
        ]

    def drop_false_levels(
        self, lines: list[Feature], points: list[Feature], known: Sequence[Node]
    ) -> None:
        """Take out each Z and elevation that stands for "unknown", judged beside known levels."""
        given = len(points)
        points += [Feature("", n.name, np.array([[0, 0, n.elevation_m]]), {}) for n in known]
        findings = Findings(self.frame)
        drop_false_levels(
            Drawing("", self.frame, is_design=False, lines=lines, points=points), findings
        )
        del points[given:]
        self.warnings += findings.warnings()

    def area(self, layers: Sequence[Layer]) -> Geometry:
        """All the layers' polygons as one."""
        parts = []
        for layer in layers:
            crs = gis_layers.crs_of(layer, self.fallback)
            parts += self.frame.project(layer.parts(Kind.AREAS)[0], crs)
            if not np.isfinite(shapely.get_coordinates(parts)).all():
                raise file_error(layer.place, f"its areas cannot be in {crs.name}; check its CRS")
        return shapely.union_all(shapely.make_valid(parts, method="structure"))

    def on_map(self, site: Site) -> Site:
        """A site that was put together on the plane, in the map's own coordinates."""
        places = self._from_metres(
            [node.place for node in site.nodes if node.place]
            + [point for corridor in site.corridors for point in corridor.path]
            + [point for ring in site.avoided for point in ring]
        )
        nodes = [node.at(next(places)) if node.place else node for node in site.nodes]
        corridors = [replace(c, path=tuple(next(places) for _ in c.path)) for c in site.corridors]
        avoided = [[next(places) for _ in ring] for ring in site.avoided]
        pairs = zip(site.criteria.sources, nodes, strict=False)
        sources = [replace(source, x=node.x, y=node.y) for source, node in pairs]
        return replace(
            site,
            nodes=nodes,
            corridors=corridors,
            criteria=replace(site.criteria, sources=sources),
            avoided=avoided,
            crs=crs_text(self.frame.crs),
            warnings=tuple(dict.fromkeys([*self.warnings, *site.warnings])),
        )

    def _from_metres(self, points: Sequence[Point]) -> Iterator[Point]:
        if points:
            xy = self.frame.from_metres(np.array(points))
            digits = 9 if self.frame.crs.is_geographic else 4
            yield from ((x, y) for x, y in (xy.round(digits) + 0.0).tolist())


def plane_of_layer(layer: Layer, gis: GisOptions, options: ReadOptions) -> Plane:
    return Plane(gis_layers.frame_around(layer, gis.crs), gis.crs, gis, options)


def plane_of_table(
    file: str,
    places: Sequence[Point],
    layers: Sequence[Layer],
    gis: GisOptions,
    options: ReadOptions,
) -> Plane:
    """A table's x and y are in `--crs`, else in the CRS of the maps beside it, else in metres."""
    stated = None if gis.crs or not places else next(_stated(layers, gis), None)
    crs = parse_crs(gis.crs) if gis.crs and places else stated[1] if stated else LOCAL
    frame = Frame(crs, np.array(places).reshape(-1, 2), file)
    plane = Plane(frame, gis.crs or (None if stated else "local"), gis, options)
    if stated:
        plane.warnings.append(
            phrase(
                "{file}: x and y were taken to be in {crs}, as {other} is; if not, give --crs",
                "{file}: x ve y, {other} gibi {crs} sisteminde kabul edildi; değilse --crs verin",
                file=file,
                crs=crs.name,
                other=stated[0],
            )
        )
    return plane


def look_like_degrees(places: Sequence[Point]) -> bool:
    xy = np.array(places or [(0, 0)])
    return bool(np.abs(xy).max() <= 180 and 0 < np.ptp(xy, axis=0).max() < _SPAN_OF_DEGREES)


def as_lines(layer: Layer) -> Layer:
    """With each polygon as its boundary."""
    return replace(layer, geometries=[_outline(geometry) for geometry in layer.geometries])


def as_areas(layer: Layer) -> Layer:
    """With each closed line as a polygon, which is how an area is drawn in CAD."""
    return replace(layer, geometries=[_filled(geometry) for geometry in layer.geometries])


def _outline(geometry: Geometry) -> Geometry:
    is_area = geometry is not None and geometry.geom_type.endswith("Polygon")
    return geometry.boundary if is_area else geometry


def _filled(geometry: Geometry) -> Geometry:
    is_line = geometry is not None and geometry.geom_type == "LineString"
    is_ring = is_line and geometry.is_closed and len(geometry.coords) > 3
    return shapely.Polygon(geometry.coords) if is_ring else geometry


def _stated(layers: Sequence[Layer], gis: GisOptions) -> Iterator[tuple[str, CRS]]:
    """Each file that states a CRS: projected ones first, since tables are mostly in metres."""
    found = [(layer.file, layer.crs) for layer in layers if layer.crs]
    yield from ((file, crs) for file, crs in found if crs.is_projected)
    if gis.dem is not None:
        from netopt.formats.gis.dem import open_dem

        with open_dem(Path(gis.dem), Frame(LOCAL, np.zeros((1, 2)), ""), "local") as dem:
            found.append((dem.file, dem.crs))
    known = [(file, crs) for file, crs in found if not crs.is_engineering]
    yield from sorted(known, key=lambda pair: not pair[1].is_projected)
