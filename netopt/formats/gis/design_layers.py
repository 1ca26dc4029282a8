"""A design as layers: its pipes cut where the size changes, its nodes, and its fittings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np
import shapely

from hydraulics.arrays import Floats
from hydraulics.errors import InputError
from netopt.formats.gis.crs import LOCAL, Frame, parse_crs
from netopt.formats.gis.features import Layer
from netopt.formats.gis.writer import MapLayer, write_layers
from netopt.formats.layers import PointLayer
from netopt.formats.sheets import Value
from netopt.language import Language, some_of
from netopt.network.pipe import Pipe
from netopt.network.plausibility import ILLUSTRATIVE_PRICES
from netopt.network.project import Derived
from netopt.network.route import Route
from netopt.sizing.design import Design, Segment, SizedPipe, size_record

OWN_PRESSURE = "set_press"

_PIPE_RESULTS = {"from", "to", "role", "material", "nominal_mm", "inner_mm", "pn_bar", "length_m"}
_PIPE_RESULTS |= {"flow_lps", "velocity", "loss_m", "cost"}
_NODE_RESULTS = {"kind", "head_m", "pressure_m", "static_m", "required_m"}
_SAME_CHAINAGE_M = 1e-3

Row = dict[str, Value]


def is_design(layer: Layer) -> bool:
    """Whether netopt wrote this layer of pipes or nodes."""
    names = layer.columns.keys()
    return {"role", "inner_mm", "loss_m"} <= names or {"kind", "head_m", "pressure_m"} <= names


def without_results(layer: Layer) -> Layer:
    """A design's layer less its results, lest a pressure that it got be read as one required."""
    if not is_design(layer):
        return layer
    results = _NODE_RESULTS if "head_m" in layer.columns else _PIPE_RESULTS | {"prices"}
    return replace(layer, columns={k: v for k, v in layer.columns.items() if k not in results})


def write_design(
    path: Path, design: Design, fittings: Sequence[PointLayer], language: Language
) -> None:
    tracks = _tracks(design)
    layers = [_pipes(design, tracks), _nodes(design, tracks)]
    for layer in fittings:
        places = [tracks[each.pipe].route.at(each.chainage_m) for each in layer.fittings]
        rows = [each.attributes for each in layer.fittings]
        layers.append(MapLayer(layer.name, "Point", [shapely.Point(xy) for xy in places], rows))
    note = ILLUSTRATIVE_PRICES if design.project.criteria.catalogue.illustrative else ""
    write_layers(path, layers, design.project.crs, language, note)


@dataclass(frozen=True)
class _Track:
    """A pipe on the map, and its rows of (chainage, ground level)."""

    route: Route
    ground: Floats

    def between(self, start: float, end: float) -> Floats:
        """Rows of (x, y, ground level), through every bend and every point of the profile."""
        marks = np.union1d(self.route.chainages, self.ground[:, 0])
        inner = marks[(marks > start + _SAME_CHAINAGE_M) & (marks < end - _SAME_CHAINAGE_M)]
        stops = [start, *inner.tolist(), end]
        places = [self.route.at(chainage) for chainage in stops]
        return np.column_stack([places, np.interp(stops, *self.ground.T)])


def _tracks(design: Design) -> list[_Track]:
    project, derived = design.project, Derived(design.project)
    routes = [derived.route(index) or () for index in range(len(project.pipes))]
    if lacking := [p.label for p, xy in zip(project.pipes, routes, strict=True) if not xy]:
        raise InputError(
            f"a map needs coordinates, and the pipes {some_of(lacking)} lack them at an end; give "
            "x and y for every node, and for the source in [sources]"
        )
    places = np.concatenate(routes)
    frame = Frame(parse_crs(project.crs) if project.crs else LOCAL, places, "the network")
    flat = np.split(frame.to_metres(places), np.cumsum([len(xy) for xy in routes])[:-1])
    return [
        _Track(Route(xy, pipe.length_m, true_shape=metres.tolist()), np.array(derived.ground(i)))
        for i, (pipe, xy, metres) in enumerate(zip(project.pipes, routes, flat, strict=True))
    ]


def _pipes(design: Design, tracks: Sequence[_Track]) -> MapLayer:
    """The lines have the ground level as Z if any pipe has a profile, and are flat otherwise."""
    axes = 3 if any(pipe.profile for pipe in design.project.pipes) else 2
    prices: Row = (
        {"prices": "illustrative"} if design.project.criteria.catalogue.illustrative else {}
    )
    lines, rows, labels, groups = [], [], [], []
    for sized, track in zip(design.pipes, tracks, strict=True):
        cuts = accumulate((segment.length_m for segment in sized.segments), initial=0.0)
        for segment, (start, end) in zip(sized.segments, pairwise(cuts), strict=True):
            lines.append(shapely.LineString(track.between(start, end)[:, :axes]))
            rows.append(_segment_row(sized.pipe, segment) | prices | _line_inputs(sized.pipe))
            labels.append(f"{segment.size.label} L={segment.length_m:.0f}")
            groups.append(segment.size.label if segment.role == "new" else segment.role)
    shape = "LineString Z" if axes == 3 else "LineString"
    return MapLayer("pipes", shape, lines, rows, labels=labels, groups=groups)


def _segment_row(pipe: Pipe, segment: Segment) -> Row:
    return {
        "from": pipe.from_node,
        "to": pipe.to_node,
        "line": pipe.line,
        "role": segment.role,
        **size_record(segment.size),
        "length_m": segment.length_m,
        "flow_lps": segment.flow_lps,
        "velocity": segment.velocity_ms,
        "loss_m": segment.head_loss_m,
        "cost": segment.cost,
    }


def _line_inputs(pipe: Pipe) -> Row:
    """What was given for the pipe, under names that are read back."""
    return _filled(
        design_flo=pipe.design_flow_lps,
        existing=pipe.existing_mm,
        roughness=pipe.roughness_mm,
        c=pipe.c,
        renew=None if pipe.renew == "keep" else pipe.renew,
        extra_pric=pipe.extra_price or None,
    )


def _nodes(design: Design, tracks: Sequence[_Track]) -> MapLayer:
    pairs = list(zip(design.pipes, tracks, strict=True))
    starts = {sized.pipe.from_node: track.route.points[0] for sized, track in pairs}
    places = [starts[source.node] for source in design.project.criteria.sources]
    places += [track.route.points[-1] for track in tracks]
    rows = [*_source_rows(design), *map(_node_row, design.pipes)]
    labels = [f"{row['node']} ({row['pressure_m']:.1f} m)" for row in rows]
    groups = [str(row["kind"]) for row in rows]
    return MapLayer("nodes", "Point", shapely.points(places), rows, labels=labels, groups=groups)


def _source_rows(design: Design) -> Iterator[Row]:
    for source in design.project.criteria.sources:
        head = design.source_heads_m[source.node]
        yield {
            "node": source.node,
            "name": None,
            "kind": "source",
            "elevation": source.elevation_m,
            "area_ha": None,
            "flow_lps": None,
            "head_m": head,
            "pressure_m": head - source.elevation_m,
        }


def _node_row(sized: SizedPipe) -> Row:
    pipe = sized.pipe
    return {
        "node": pipe.to_node,
        "name": pipe.name,
        "kind": "hydrant" if pipe.is_hydrant else "junction",
        "elevation": pipe.elevation_m,
        "area_ha": pipe.area_ha or None,
        "flow_lps": pipe.flow_lps or None,
        "head_m": sized.head_m,
        "pressure_m": sized.pressure_m,
        "static_m": sized.static_pressure_m,
        "required_m": sized.required_pressure_m,
    } | _filled(valve_m=pipe.valve_m, **{OWN_PRESSURE: pipe.pressure_m})


def _filled(**values: Value) -> Row:
    return {name: value for name, value in values.items() if value is not None}
