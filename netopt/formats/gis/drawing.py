"""A network as its map shows it: lines and points in metres, with their attributes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pyproj import CRS

from hydraulics.arrays import Floats
from hydraulics.errors import Fault, InputError
from netopt.formats.files import file_error
from netopt.formats.gis import layers as gis_layers
from netopt.formats.gis.attributes import check_field_names, match_columns, read_attributes
from netopt.formats.gis.crs import (
    Frame,
    crs_missing,
    height_unit_m,
    heights_taken_for_metres,
    parse_crs,
)
from netopt.formats.gis.design_layers import OWN_PRESSURE, is_design, without_results
from netopt.formats.gis.features import Kind, Layer
from netopt.formats.gis.options import GisOptions
from netopt.formats.project.data import PIPE_COLUMNS
from netopt.formats.results.batch import points_beside
from netopt.formats.tables.fields import Field, Heading
from netopt.formats.text import ReadOptions, fold
from netopt.language import phrase, some_of


def _also(attribute: str, *names: str) -> Field:
    column = PIPE_COLUMNS[attribute]
    return replace(column, names=(*column.names, *names), required=False)


POINT_FIELDS = (
    Field("node", None, ("node id", "node no", "düğüm", "düğüm no", "nokta", "nokta no")),
    _also(
        "name",
        "hydrant",
        "hydrant no",
        "hidrant",
        "hidrant no",
        "hidrant adı",
        "adı",
        "label",
        "etiket",
    ),
    _also("area_ha"),
    _also("flow_lps"),
    _also("elevation_m", "altitude"),
    _also("pressure_m", OWN_PRESSURE),
    _also("valve_m"),
)
LINE_FIELDS = (
    _also("line", "name", "ad", "adı", "isim"),
    _also("design_flow_lps"),
    _also("existing_mm"),
    _also("roughness_mm"),
    _also("c"),
    _also("renew"),
    _also("extra_price"),
)
_LENGTHS_AGREE = 0.002
_SERIALS = ("id", "no")
# What programs add to every layer, and so goes unmentioned.
_HOUSEKEEPING = {"fid", "gml id", "objectid", "layer", "paperspace", "subclasses", "linetype"}
_HOUSEKEEPING |= {"entityhand", "entityhandle", "x", "y", "shape leng", "shape length", *_SERIALS}
_HOUSEKEEPING |= {"lowercorner", "uppercorner"}


@dataclass(frozen=True, slots=True)
class Feature:
    """A single line or point: rows of (x, y, z) on the frame, and its values by field key."""

    file: str
    label: str
    vertices: Floats
    values: dict[str, Any]

    @property
    def is_hydrant(self) -> bool:
        return bool(self.values.get("area") or self.values.get("flow"))


@dataclass
class Drawing:
    """What was read, and what reading brought up.

    `systems` are the CRSs that were met, the lines' first. `unread` are the points' attributes
    that mean nothing to us. `is_design` says that the points are the nodes that netopt wrote.
    """

    file: str
    frame: Frame
    lines: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    systems: list[CRS] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    is_design: bool = False


def read_drawing(path: Path, gis: GisOptions, options: ReadOptions) -> Drawing:
    own = gis_layers.open_layers(path, options.encoding)
    elsewhere = _file_of_points(path, own, gis)
    others = gis_layers.open_layers(elsewhere, options.encoding) if elsewhere else own
    gis_layers.check_layer_names([*own, *others], gis.layers)
    lines = gis_layers.choose_layers(own, Kind.LINES, gis.layers)
    if not lines:
        raise file_error(path, "there are no lines in it; name the file of pipes first")
    points = _point_layers(others, gis.layers)
    if gis.points is not None and not points:
        raise file_error(Path(gis.points), "there are no points in it; --points takes the hydrants")
    check_field_names(gis.fields, (*LINE_FIELDS, *POINT_FIELDS), [*lines, *points])
    unstated = dict.fromkeys(layer.file for layer in (*lines, *points) if layer.crs is None)
    if unstated and gis.crs is None:
        raise InputError(*map(crs_missing, unstated))
    frame = gis_layers.frame_around(lines[0], gis.crs)
    drawing = Drawing(str(path), frame, is_design=any(map(is_design, points)))
    drawing.warnings += drawing.frame.doubts()
    for layer in lines:
        drawing.lines += _features(drawing, layer, Kind.LINES, gis, options)
    for layer in points:
        drawing.points += _features(drawing, layer, Kind.POINTS, gis, options)
    if gis.crs is not None:
        _note_given_crs(drawing, parse_crs(gis.crs), needed=bool(unstated or gis.dem))
    drawing.warnings += _line_notes(lines, has_model=gis.dem is not None)
    drawing.warnings += _point_notes(points, others, own if elsewhere else ())
    return drawing


def _file_of_points(path: Path, own: Sequence[Layer], gis: GisOptions) -> Path | None:
    """The points' file, if it is another. A design in a file of one layer has them beside it."""
    if gis.points is not None:
        return None if Path(gis.points) == path else Path(gis.points)
    return points_beside(path) if len(own) == 1 and is_design(own[0]) else None


def _point_layers(layers: Sequence[Layer], names: Sequence[str]) -> list[Layer]:
    """Unless others are named, a design's nodes are read without its fittings."""
    nodes = [layer for layer in layers if is_design(layer) and layer.has(Kind.POINTS)]
    named = gis_layers.named_layers(layers, Kind.POINTS, names)
    return named or nodes or gis_layers.choose_layers(layers, Kind.POINTS, ())


def _features(
    drawing: Drawing, layer: Layer, kind: Kind, gis: GisOptions, options: ReadOptions
) -> list[Feature]:
    parts, owners = gis_layers.vertices_in(drawing.frame, layer, kind, gis.crs)
    _note_crs(drawing, layer, gis_layers.crs_of(layer, gis.crs), parts)
    if is_design(layer) and "length_m" in layer.columns:
        _note_changed_length(drawing, layer, parts)
    mine = without_results(layer)
    headings = match_columns(mine, POINT_FIELDS if kind is Kind.POINTS else LINE_FIELDS, gis.fields)
    _complete(headings, mine, kind)
    records, warnings = read_attributes(mine, headings, options.decimal, drawing.faults)
    unread = _unread(mine, headings, set(owners))
    drawing.warnings += [*warnings, *_attribute_notes(layer, unread, records)]
    drawing.unread += unread if kind is Kind.POINTS else []
    labels = [_label(fid, record) for fid, record in zip(layer.ids, records, strict=True)]
    _note_misshapen(drawing, layer, kind, labels, records)
    return [
        Feature(layer.place, labels[row], part, records[row])
        for part, row in zip(parts, owners, strict=True)
    ]


def _complete(headings: dict[str, Heading], layer: Layer, kind: Kind) -> None:
    """A serial number names points that have no name. A wall matters only to existing pipes."""
    if kind is Kind.POINTS and not {"node", "name"} & headings.keys():
        for column in layer.columns:
            if fold(column) in _SERIALS:
                headings["node"] = Heading(column, POINT_FIELDS[0])
    if "existing" not in headings:
        headings.pop("roughness", None)
        headings.pop("c", None)


def _label(fid: str, record: dict[str, Any]) -> str:
    name = record.get("node") or record.get("name") or record.get("line")
    return f"{name} (#{fid})" if name else f"#{fid}"


def _unread(layer: Layer, headings: dict[str, Heading], rows: set[int]) -> list[str]:
    read = {heading.text for heading in headings.values()}
    return [
        column
        for column, cells in layer.columns.items()
        if column not in read
        and fold(column) not in _HOUSEKEEPING
        and any(cells[row] not in (None, "") for row in rows)
    ]


def _attribute_notes(
    layer: Layer, unread: Sequence[str], records: Sequence[dict[str, Any]]
) -> Iterator[str]:
    if unread:
        yield phrase(
            "{file}: these attributes are not read: {names}",
            "{file}: şu öznitelikler okunmadı: {names}",
            file=layer.place,
            names=some_of(unread, 20),
        )
    for key in ("pressure", "valve", "design_flow"):
        zeros = [f"#{fid}" for fid, r in zip(layer.ids, records, strict=True) if r.get(key) == 0]
        if zeros and not is_design(layer):
            yield phrase(
                "{file}: {key} is 0 for {features}, and is taken as 0; empty it if you mean none",
                "{file}: {features} için {key} 0 ve öyle alındı; yok demekse hücreyi boşaltın",
                file=layer.place,
                key=key,
                features=some_of(zeros),
            )


def _note_misshapen(
    drawing: Drawing,
    layer: Layer,
    kind: Kind,
    labels: Sequence[str],
    records: Sequence[dict[str, Any]],
) -> None:
    """Features that are no single point or line. A hydrant among them is a fault."""
    counts = np.bincount(layer.parts(kind)[1], minlength=len(labels))
    other = Kind.LINES if kind is Kind.POINTS else Kind.POINTS
    elsewhere = set(layer.parts(other)[1])
    left_out = []
    for row in np.flatnonzero(counts != 1).tolist():
        if not counts[row] and row in elsewhere:
            continue
        if records[row].get("area") or records[row].get("flow"):
            shape = f"{counts[row]} points" if counts[row] else _shape_name(layer.geometries[row])
            message = f"hydrant {labels[row]} is drawn as {shape}; draw it as one point"
            drawing.faults.append(Fault(message, layer.place))
        elif not counts[row]:
            left_out.append(f"#{layer.ids[row]}")
    if left_out:
        drawing.warnings.append(
            phrase(
                "{file}: left out, as neither lines nor points: {features}",
                "{file}: çizgi veya nokta olmadığı için atlandı: {features}",
                file=layer.place,
                features=some_of(left_out, 50),
            )
        )


def _shape_name(geometry: shapely.Geometry | None) -> str:
    return "nothing" if geometry is None or geometry.is_empty else f"a {geometry.geom_type}"


def _note_crs(drawing: Drawing, layer: Layer, crs: CRS, parts: Sequence[Floats]) -> None:
    drawing.systems.append(crs)
    if not crs.equals(drawing.frame.crs, ignore_axis_order=True):
        drawing.warnings.append(
            phrase(
                "{file}: reprojected from {theirs} to {ours}",
                "{file}: {theirs} sisteminden {ours} sistemine dönüştürüldü",
                file=layer.file,
                theirs=crs.name,
                ours=drawing.frame.crs.name,
            )
        )
    if height_unit_m(crs) is None and any(np.nan_to_num(part[:, 2]).any() for part in parts):
        drawing.warnings.append(heights_taken_for_metres(layer.file))


def _note_changed_length(drawing: Drawing, layer: Layer, parts: Sequence[Floats]) -> None:
    """A design made from a table may have had lengths that its coordinates do not bear out."""
    stated = sum(cell for cell in layer.columns["length_m"] if isinstance(cell, int | float))
    drawn = float(drawing.frame.lengths_m(parts).sum())
    if stated and abs(drawn / stated - 1) > _LENGTHS_AGREE:
        drawing.warnings.append(
            phrase(
                "{file}: the lines measure {drawn:,.0f} m, which is used; length_m says "
                "{stated:,.0f} m",
                "{file}: çizgiler {drawn:,.0f} m ölçüldü ve bu kullanıldı; length_m toplamı "
                "{stated:,.0f} m",
                file=layer.place,
                drawn=drawn,
                stated=float(stated),
            )
        )


def _note_given_crs(drawing: Drawing, given: CRS, needed: bool) -> None:
    if not needed and given not in drawing.systems:
        drawing.warnings.append(
            phrase(
                "{file} is in {own}, which is used; --crs is for files that state none",
                "{file} için dosyadaki {own} kullanıldı; --crs, sistemi belirtilmeyenler içindir",
                file=drawing.file,
                own=drawing.frame.crs.name,
            )
        )
    drawing.systems.append(given)


def _line_notes(lines: Sequence[Layer], has_model: bool) -> Iterator[str]:
    file, designed = lines[0].file, all(map(is_design, lines))
    if len(lines) > 1 and not designed:
        yield phrase(
            "{file}: the lines of layers {names} were all taken for pipes; --layer chooses",
            "{file}: {names} katmanlarındaki tüm çizgiler boru sayıldı; --layer ile seçebilirsiniz",
            file=file,
            names=some_of([layer.name for layer in lines], 20),
        )
    if designed and file.lower().endswith(".dxf") and not has_model:
        yield phrase(
            "{file}: a design's DXF is flat, so any ridge or dip between its nodes is lost; give "
            "--dem, or read its GeoPackage",
            "{file}: tasarımın DXF çizimi düzdür; düğümler arasındaki tepe ve çukurlar kaybolur. "
            "--dem verin veya GeoPackage dosyasını okuyun",
            file=file,
        )


def _point_notes(
    read: Sequence[Layer], offered: Sequence[Layer], with_the_lines: Sequence[Layer]
) -> Iterator[str]:
    """All points that were passed over, since any of them might be a hydrant."""
    if left := _point_counts(offered) - _point_counts(read):
        yield phrase(
            "{file}: the points of layers {names} are not read; if any are hydrants, give --layer "
            "for each layer of points",
            "{file}: {names} katmanlarındaki noktalar okunmadı; hidrant varsa her nokta katmanı "
            "için --layer verin",
            file=offered[0].file,
            names=some_of([f"{name} ({count})" for name, count in left.items()], 50),
        )
    if _point_counts(with_the_lines):
        yield phrase(
            "{file}: its own points are not read, since --points is given",
            "{file}: --points verildiği için bu dosyadaki noktalar okunmadı",
            file=with_the_lines[0].file,
        )


def _point_counts(layers: Sequence[Layer]) -> Counter[str]:
    return Counter(layer.name for layer in layers for _ in layer.parts(Kind.POINTS)[1])
