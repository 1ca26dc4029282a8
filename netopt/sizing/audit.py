"""The independent check: heads, costs and limits worked out from the pieces alone.

It walks the project's own graph and takes nothing from the links, options or engines, so a fault
in them cannot hide itself. It serves equally for a design made elsewhere.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hydraulics.constants import LITRE, METRES_PER_BAR
from hydraulics.friction import velocity
from netopt.language import Text, phrase
from netopt.network.criteria import Criteria
from netopt.network.losses import bores_and_walls, gradient, parallel_share
from netopt.network.pipe import Pipe, Point, existing_size
from netopt.network.project import Derived
from netopt.sizing.design import Segment, SizedPipe
from netopt.sizing.pieces import EXISTING, PARALLEL, Piece

TOLERANCE_M = 1e-6
_ROUNDING = 1e-8

_LIMITS = {
    "length": (Text("the segments' length", "parçaların uzunluğu"), "m"),
    "pressure": (Text("the pressure", "basınç"), "m"),
    "ridge": (Text("the pressure at a ridge", "tepe noktasındaki basınç"), "m"),
    "class": (Text("static pressure with surge", "darbe dahil statik basınç"), "m"),
    "vmax": (Text("the velocity", "hız"), "m/s"),
    "vmin": (Text("the velocity", "hız"), "m/s"),
    "gradient": (Text("the gradient", "hidrolik eğim"), "m/km"),
}


@dataclass(frozen=True)
class Breach:
    """A limit broken in a pipe or at its end node."""

    pipe: Pipe
    kind: str
    value: float
    limit: float

    @property
    def message(self) -> Text:
        what, unit = _LIMITS[self.kind]
        return phrase(
            "{place}: {what} is {value:.2f} {unit}, against {limit:.2f} ({kind})",
            "{place}: {what} {value:.2f} {unit}, sınır {limit:.2f} ({kind})",
            place=phrase("node {n}", "{n} düğümü", n=self.pipe.to_node)
            if self.kind == "pressure"
            else phrase("pipe {p}", "{p} borusu", p=self.pipe.label),
            what=what,
            value=self.value,
            unit=unit,
            limit=float(self.limit),
            kind=self.kind,
        )


@dataclass(frozen=True)
class Audit:
    """`slow` lists the pipes that run below vmin because no size would not: no breach."""

    pipes: tuple[SizedPipe, ...]
    breaches: tuple[Breach, ...]
    slow: tuple[Pipe, ...]


def audit(
    derived: Derived, pieces: Sequence[Sequence[Piece]], source_heads_m: Mapping[str, float]
) -> Audit:
    """Check the pieces, given for each of the project's pipes, at its design flows."""
    project = derived.project
    segments = _segments(derived, pieces)
    outlets = {node: (head, head) for node, head in source_heads_m.items()}
    sized_pipes: list[SizedPipe] = []
    breaches: list[Breach] = []
    slow: dict[str, Pipe] = {}
    flows = derived.flows_lps.tolist()
    for index, pipe in enumerate(project.pipes):
        start, static = outlets[pipe.from_node]
        own = tuple(next(segments) for _ in pieces[index])
        head = start - sum(segment.head_loss_m for segment in own)
        setting = math.inf if pipe.valve_m is None else pipe.elevation_m + pipe.valve_m
        outlets[pipe.to_node] = min(head, setting), min(static, setting)
        required = derived.required_pressures_m[index]
        sized = SizedPipe(pipe, own, flows[index], start, head, static, required)
        sized_pipes.append(sized)
        ground = derived.ground(index)
        for breach in _breaches(sized, ground, project.criteria):
            if breach.kind == "vmin" and not _has_proper_size(sized, ground, project.criteria):
                slow[pipe.to_node] = pipe
            else:
                breaches.append(breach)
    return Audit(tuple(sized_pipes), tuple(breaches), tuple(slow.values()))


def _segments(derived: Derived, pieces: Sequence[Sequence[Piece]]) -> Iterator[Segment]:
    pipes, losses = derived.project.pipes, derived.project.criteria.losses
    owners = [index for index, own in enumerate(pieces) for _ in own]
    flat = [piece for own in pieces for piece in own]
    flows = derived.flows_lps[owners]
    bores, walls = bores_and_walls(losses, [piece.size for piece in flat])
    if doubled := [at for at, piece in enumerate(flat) if piece.role == PARALLEL]:
        old = [size for at in doubled if (size := existing_size(pipes[owners[at]]))]
        new = bores[doubled], walls[doubled]
        flows[doubled] = (
            parallel_share(losses, flows[doubled] * LITRE, new, bores_and_walls(losses, old))
            / LITRE
        )
    speeds = velocity(flows * LITRE, bores).tolist()
    slopes = gradient(losses, flows * LITRE, bores, walls).tolist()
    for owner, (size, length, role), flow, speed, slope in zip(
        owners, flat, flows.tolist(), speeds, slopes, strict=True
    ):
        price = 0.0 if role == EXISTING else size.price + pipes[owner].extra_price
        loss = slope * length * (1 + losses.minor)
        yield Segment(size, role, length, flow, speed, slope * 1000, loss, price * length)


def _breaches(sized: SizedPipe, ground: list[Point], criteria: Criteria) -> Iterator[Breach]:
    pipe, pressure = sized.pipe, criteria.pressure
    end = 0.0
    for segment in sized.segments:
        start, end = end, end + segment.length_m
        if segment.role != EXISTING:
            borne = sized.static_head_m - lowest_ground(ground, start, end) + pressure.surge_m
            yield from _segment_breaches(pipe, segment, borne, criteria)
    if not abs(end - pipe.length_m) <= TOLERANCE_M:
        yield Breach(pipe, "length", end, pipe.length_m)
    if not sized.pressure_m >= sized.required_pressure_m - TOLERANCE_M:
        yield Breach(pipe, "pressure", sized.pressure_m, sized.required_pressure_m)
    if pipe.profile:
        least = min(sized.head_at(at) - level for at, level in pipe.profile) + pressure.cover_m
        if least < pressure.ridge_m - TOLERANCE_M:
            yield Breach(pipe, "ridge", least, pressure.ridge_m)


def lowest_ground(ground: list[Point], start: float, end: float) -> float:
    """The lowest level of the stretches of a pipe's profile that a segment lies in."""
    if len(ground) == 2:
        return min(ground[0][1], ground[1][1])
    overlap = min(TOLERANCE_M, (end - start) / 4)
    touched = (
        min(upper, lower)
        for (near, upper), (far, lower) in pairwise(ground)
        if near < end - overlap and far > start + overlap
    )
    return min(touched, default=ground[-1][1])


def _segment_breaches(
    pipe: Pipe, segment: Segment, borne: float, criteria: Criteria
) -> Iterator[Breach]:
    size, steepest = segment.size, criteria.losses.max_gradient_m_per_km
    if size.pn_bar and borne > size.pn_bar * METRES_PER_BAR + _ROUNDING:
        yield Breach(pipe, "class", borne, size.pn_bar * METRES_PER_BAR)
    if size.vmax_ms and segment.velocity_ms > size.vmax_ms + _ROUNDING:
        yield Breach(pipe, "vmax", segment.velocity_ms, size.vmax_ms)
    if size.vmin_ms and segment.velocity_ms < size.vmin_ms - _ROUNDING:
        yield Breach(pipe, "vmin", segment.velocity_ms, size.vmin_ms)
    if steepest and segment.gradient_m_per_km > steepest * (1 + _ROUNDING):
        yield Breach(pipe, "gradient", segment.gradient_m_per_km, steepest)


def _has_proper_size(sized: SizedPipe, ground: list[Point], criteria: Criteria) -> bool:
    """Whether any size of the catalogue keeps every limit all along the pipe."""
    if sized.flow_lps == 0:
        sizes = [size for size in criteria.catalogue.sizes if not size.vmin_ms]
    else:
        sizes = list(criteria.catalogue.sizes)
    if not sizes:
        return False
    flow = np.array(sized.flow_lps * LITRE)
    bores, walls = bores_and_walls(criteria.losses, sizes)
    borne = sized.static_head_m - min(level for _, level in ground) + criteria.pressure.surge_m
    trials = (
        Segment(size, "new", 1.0, sized.flow_lps, speed, slope * 1000, slope, size.price)
        for size, speed, slope in zip(
            sizes, velocity(flow, bores), gradient(criteria.losses, flow, bores, walls), strict=True
        )
    )
    return not all(any(_segment_breaches(sized.pipe, t, borne, criteria)) for t in trials)
