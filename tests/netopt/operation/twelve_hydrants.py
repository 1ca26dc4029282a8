"""A generated scheme small enough to enumerate, and its hydraulics written out independently."""

import math
from dataclasses import replace
from itertools import product

from netopt import Catalogue, Criteria, Demand, Losses, Pipe, Project, Size, Source

C, OLD_C, MINOR = 130, 100, 0.1

_ROWS = [
    ("S", "1", 900, 52, 9, 10),
    ("1", "2", 400, 50, 12, 15),
    ("2", "3", 350, 49, 7, 10),
    ("3", "4", 300, 51, 5, 5),
    ("1", "5", 450, 40, 10, 10),
    ("5", "6", 300, 36, 8, 10),
    ("6", "7", 350, 37, 14, 15),
    ("5", "8", 250, 38, 6, 10),
    ("2", "9", 300, 48, 9, 10),
    ("9", "10", 400, 47, 11, 10),
    ("3", "11", 200, 50, 4, 5),
    ("11", "12", 300, 49, 8, 10),
]
_FEATURES = {
    "5": {"valve_m": 38.0},
    "2": {"existing_mm": 110.0, "c": OLD_C, "renew": "parallel"},
    "8": {"existing_mm": 90.0, "c": OLD_C},
}


def scheme(*, head=88.0, uneven=False):
    """It has a reducer, a doubled pipe and minor losses. `uneven` flows share no common step."""
    pipes = [
        Pipe(
            upper,
            node,
            length_m=length,
            elevation_m=level,
            area_ha=area,
            flow_lps=flow + uneven * math.sqrt(int(node)) / 10,
            **_FEATURES.get(node, {}),
        )
        for upper, node, length, level, area, flow in _ROWS
    ]
    bores = (60, 75, 90, 110, 130, 150, 180, 210, 250, 300, 350)
    criteria = Criteria(
        sources=[Source("S", head_m=head, elevation_m=85)],
        catalogue=Catalogue([Size(inner_mm=bore, price=4 + bore**1.8 / 500) for bore in bores]),
        demand=Demand(module_lps_ha=0.4, all_open=1),
        losses=Losses(formula="hazen-williams", c=C, minor=MINOR),
    )
    return Project(pipes, criteria)


def changed(project, **criteria):
    return replace(project, criteria=replace(project.criteria, **criteria))


def loss(sized, flow_lps):
    """Hazen-Williams. Pipes side by side add their conveyances, C·D^(4.871/1.852)."""
    total = 0.0
    for segment in sized.segments:
        old = OLD_C * ((sized.pipe.existing_mm or 0) / 1000) ** (4.871 / 1.852)
        new = C * (segment.size.inner_mm / 1000) ** (4.871 / 1.852)
        conveyance = {"new": new, "existing": old, "parallel": new + old}[segment.role]
        total += 10.667 * segment.length_m * (flow_lps / 1000 / conveyance) ** 1.852
    return total * (1 + MINOR)


def pressures(design, opened, *, halved=None, head=None):
    flows = {s.pipe.to_node: s.pipe.flow_lps * (s.pipe.to_node in opened) for s in design.pipes}
    for sized in reversed(design.pipes[1:]):
        flows[sized.pipe.from_node] += flows[sized.pipe.to_node]
    heads, found = {"S": head or design.source_heads_m["S"]}, {}
    for sized in design.pipes:
        pipe, node = sized.pipe, sized.pipe.to_node
        lost = loss(sized, flows[node]) / (2 if node == halved else 1)
        found[node] = heads[pipe.from_node] - lost - pipe.elevation_m
        heads[node] = pipe.elevation_m + min(found[node], pipe.valve_m or math.inf)
    return found


def chances(design):
    return {pipe.to_node: 0.4 * pipe.area_ha / pipe.flow_lps for pipe in design.project.pipes}


def every_state(design):
    """All 4,096 sets of open hydrants, each with its probability and pressures."""
    odds = chances(design)
    for flags in product((False, True), repeat=len(odds)):
        opened = {node for node, flag in zip(odds, flags, strict=True) if flag}
        weight = math.prod(p if node in opened else 1 - p for node, p in odds.items())
        yield opened, weight, pressures(design, opened)


def exact_reliabilities(design):
    served = dict.fromkeys(odds := chances(design), 0.0)
    for opened, weight, found in every_state(design):
        for node in opened:
            served[node] += weight * (found[node] >= 25 - 1e-3)
    return {node: served[node] / odds[node] for node in odds}
