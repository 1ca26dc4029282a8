"""The data from which the page's script draws a network's map and long sections."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median
from typing import Any

import numpy as np

from hydraulics.errors import InputError
from netopt.language import Text
from netopt.network.pipe import Point
from netopt.report.design.network_map import Plan, divided, plan_of
from netopt.report.html import details
from netopt.report.html.scales import Scale, diameter_mm, scales_of
from netopt.report.html.study import Study
from netopt.report.html.wording import Wording

MOST_PIPES = 20_000

# Places are whole numbers up to this, whatever the unit of the coordinates.
_GRID = 1_000_000
# A pipe's length over its length on a map in metres. Bends that are not drawn add to it.
_METRIC_RATIOS = (0.95, 1.5)

Record = dict[str, Any]


@dataclass(frozen=True)
class NetworkView:
    """`data` goes to the script. Its nodes are each pipe's end, in order, and then the sources."""

    scales: list[Scale]
    data: Record


class _Grid:
    """From a plan's coordinates to the map's, in which y runs down."""

    def __init__(self, plan: Plan) -> None:
        points = np.array([point for route in plan.routes for point in route])
        self.left, self.top = float(points[:, 0].min()), float(points[:, 1].max())
        width, height = np.ptp(points, axis=0).tolist()
        self.x_unit = ((width if plan.schematic else max(width, height)) or 1) / _GRID
        self.y_unit = (height or 1) / _GRID if plan.schematic else self.x_unit

    def place(self, point: Point) -> tuple[int, int]:
        x, y = point
        return round((x - self.left) / self.x_unit), round((self.top - y) / self.y_unit)


def network_view(study: Study, words: Wording) -> NetworkView:
    plan, scales = plan_of(study.project), scales_of(study)
    if study.project.crs and not plan.schematic and not _is_in_metres(study, plan):
        plan = _projected(plan, study.project.crs)
    grid = _Grid(plan)
    data = {
        "schematic": plan.schematic,
        "metresPerUnit": grid.x_unit if plan.schematic or _is_in_metres(study, plan) else None,
        "sized": study.design is not None,
        "first": study.most_telling(),
        "nodes": [*_end_nodes(study, plan, grid, words), *_sources(study, plan, grid, words)],
        "pipes": list(_pipes(study, words)),
        "segments": list(_segments(study, plan, grid, words)),
        "nodeDetails": details.node_details(study, words),
        "pipeDetails": details.pipe_details(study, words),
        "scales": {
            scale.key: {
                "colours": [band.colour for band in scale.bands],
                "segments": scale.segments,
                "nodes": scale.nodes,
            }
            for scale in scales
        },
    }
    return NetworkView(scales, data)


def _projected(plan: Plan, crs: str) -> Plan:
    """The plan in true metres; as it was, if its coordinates cannot be in that CRS."""
    from netopt.formats.gis.crs import Frame, parse_crs

    places = list({point for route in plan.routes for point in route} | {*plan.nodes.values()})
    try:
        metres = Frame(parse_crs(crs), np.array(places), "").to_metres(np.array(places))
    except InputError:
        return plan
    if not np.isfinite(metres).all():
        return plan
    moved = {place: (x, y) for place, (x, y) in zip(places, metres.tolist(), strict=True)}
    routes = [tuple(moved[point] for point in route) for route in plan.routes]
    return Plan(routes, {node: moved[point] for node, point in plan.nodes.items()}, False)


def _is_in_metres(study: Study, plan: Plan) -> bool:
    """Coordinates seldom state their unit, so the pipes' lengths must vouch for it."""
    drawn = (sum(math.dist(*ends) for ends in pairwise(route)) for route in plan.routes)
    pairs = zip(study.project.pipes, drawn, strict=True)
    ratios = [pipe.length_m / length for pipe, length in pairs if length > 0]
    return bool(ratios) and _METRIC_RATIOS[0] <= median(ratios) <= _METRIC_RATIOS[1]


def _end_nodes(study: Study, plan: Plan, grid: _Grid, words: Wording) -> Iterator[Record]:
    for pipe in study.project.pipes:
        own_name = f" ({pipe.name})" if pipe.name and pipe.name != pipe.to_node else ""
        yield {
            "id": words.show(pipe.to_node),
            "title": words.show(pipe.to_node + own_name),
            "at": grid.place(plan.nodes[pipe.to_node]),
            "kind": "hydrant" if pipe.is_hydrant else "junction",
        } | ({} if pipe.valve_m is None else {"reducer": True})


def _sources(study: Study, plan: Plan, grid: _Grid, words: Wording) -> Iterator[Record]:
    for source in study.project.criteria.sources:
        yield {
            "id": words.show(source.node),
            "title": words.show(source.node),
            "at": grid.place(plan.nodes[source.node]),
            "kind": "source",
            "details": details.source_details(source, study, words),
        }


def _pipes(study: Study, words: Wording) -> Iterator[Record]:
    """`ground` and `grade` are (chainage, level). Without a design, `static` is the source's."""
    derived, pipes = study.derived, study.project.pipes
    numbers = derived.index | {node: len(pipes) + n for n, node in enumerate(derived.sources)}
    for index, pipe in enumerate(pipes):
        record: Record = {
            "from": numbers[pipe.from_node],
            "ground": _rounded(derived.ground(index)),
            "required": round(pipe.elevation_m + derived.required_pressures_m[index], 3),
            "static": derived.source_of[index].head_m,
            "grade": [],
        }
        if study.design:
            sized = study.design.pipes[index]
            joints = accumulate((segment.length_m for segment in sized.segments), initial=0.0)
            record["grade"] = _rounded((joint, sized.head_at(joint)) for joint in joints)
            record["static"] = round(sized.static_head_m, 3)
        yield record | ({"line": words.show(pipe.line)} if pipe.line else {})


def _segments(study: Study, plan: Plan, grid: _Grid, words: Wording) -> Iterator[Record]:
    """Each length of one size. Without a design a pipe is one, with a `size` only to say none."""
    for index, route in enumerate(plan.routes):
        if study.design is None:
            record: Record = {"pipe": index, "route": list(map(grid.place, route))}
            if study.project.pipes[index].to_node in study.unsized:
                record["size"] = words.show(Text("no admissible size", "uygun çap yok"))
            yield record
            continue
        segments = study.design.pipes[index].segments
        parts = divided(route, [segment.length_m for segment in segments], plan.schematic)
        for segment, part in zip(segments, parts, strict=True):
            size, figures = details.segment_details(segment, words)
            yield {
                "pipe": index,
                "route": list(map(grid.place, part)),
                "mm": diameter_mm(segment),
                "size": size,
                "figures": figures,
            }


def _rounded(points: Iterable[Point]) -> list[Point]:
    return [(round(chainage, 3), round(level, 3)) for chainage, level in points]
