"""The hydrants of a layout, from a table or a layer of points, with the sources among them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from hydraulics.errors import Fault
from netopt.formats.gis.drawing import POINT_FIELDS, Feature
from netopt.formats.gis.levels import own_level
from netopt.formats.project.data import PIPE_COLUMNS
from netopt.formats.tables.fields import Field
from netopt.formats.tables.reader import read_table
from netopt.formats.text import ReadOptions, fold
from netopt.language import phrase, some_of
from netopt.layout.site import Node, source_nodes
from netopt.network.criteria import Source

HYDRANT_FIELDS = (*POINT_FIELDS, Field("id", None, ("no", "sıra no")))
_TOTALS = ("total", "toplam", "genel toplam")
_TABLE_FIELDS = (*HYDRANT_FIELDS, PIPE_COLUMNS["x"], PIPE_COLUMNS["y"])


def table_points(
    path: Path, options: ReadOptions, faults: list[Fault], *, placed: bool
) -> tuple[list[Node], list[str]]:
    """A node for each row, and warnings. A missing elevation is NaN."""
    needed = ("x", "y") if placed else ()
    fields = [replace(field, required=field.key in needed) for field in _TABLE_FIELDS]
    table = read_table(path, fields, options, faults)
    rows = [(record, (table.file, line)) for line, record in table.records()]
    return list(_nodes(rows, faults)), table.warnings


def layer_points(features: Sequence[Feature], faults: list[Fault]) -> list[Node]:
    rows = []
    for point in features:
        x, y, _ = point.vertices[0].tolist()
        level = own_level(point)
        record = point.values | {"x": x, "y": y} | ({} if level is None else {"elevation": level})
        rows.append((record, (f"{point.file}, feature {point.label}", None)))
    return list(_nodes(rows, faults))


def sources_first(
    points: Sequence[Node], sources: Sequence[Node], faults: list[Fault], warnings: list[str]
) -> list[Node]:
    """The sources, each at the point of its name if there is one, and then the hydrants."""
    named = {point.name: point for point in points}
    nodes = []
    for source in sources:
        point = named.pop(source.name, None)
        if point and point.is_hydrant:
            faults.append(point.fault(f"hydrant {point.name} has a source's name; rename one"))
        nodes.append(source.at(point.place) if point and point.place else source)
    if idle := [name for name, point in named.items() if not point.is_hydrant]:
        warnings.append(
            phrase(
                "these points have no area or flow, so they are no hydrants and are left out: "
                "{names}",
                "şu noktalarda alan veya debi yok; hidrant sayılmadı ve atlandı: {names}",
                names=some_of(idle, 50),
            )
        )
    return nodes + [point for point in named.values() if point.is_hydrant]


def unplaced(nodes: Sequence[Node], sources: Sequence[Source]) -> Iterator[Fault]:
    for source in source_nodes(sources):
        if any(node.name == source.name and not node.place for node in nodes):
            yield source.fault(
                f"source '{source.name}' has no place; give its x and y in [sources], or give a "
                "point beside the hydrants its name"
            )
    for node in nodes[len(sources) :]:
        if not node.place:
            yield node.fault(f"hydrant {node.name} has no place; give its x and y")


def _nodes(
    rows: Sequence[tuple[Mapping[str, Any], tuple[str, int | None]]], faults: list[Fault]
) -> Iterator[Node]:
    names = [row.get("node") or row.get("name") or row.get("id") for row, _ in rows]
    taken = set(names)
    fresh = (f"H{number}" for number in count(1) if f"H{number}" not in taken)
    seen: dict[str, Node] = {}
    for name, (row, origin) in zip(names, rows, strict=True):
        node = Node(
            name or next(fresh),
            elevation_m=row.get("elevation", math.nan),
            x=row.get("x"),
            y=row.get("y"),
            area_ha=row.get("area", 0.0),
            flow_lps=row.get("flow", 0.0),
            pressure_m=row.get("pressure"),
            origin=origin,
        )
        if fold(node.name) in _TOTALS:
            faults.append(node.fault(f"'{node.name}' looks like a row of totals; remove it"))
        if "valve" in row:
            faults.append(
                node.fault(
                    f"{node.name} has a reducer, which depends on the route; "
                    "remove it, and add it to the .data file that the layout writes"
                )
            )
        if (first := seen.setdefault(node.name, node)) is node:
            yield node
        else:
            file, line = first.origin or ("", None)
            place = f"on line {line}" if line else f"that of {file}"
            faults.append(node.fault(f"the name {node.name} is also {place}; rename one"))
