"""Screening a design for water hammer. This is no transient analysis.

Each segment is given Joukowsky's rise for a sudden stop of its own design flow. Slow closure,
reflections, line packing and column separation are all left out.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hydraulics.constants import GRAVITY, METRES_PER_BAR, WATER_DENSITY
from hydraulics.surge import WATER_BULK_MODULUS, joukowsky_rise, plastic_wave_speed
from netopt.network.catalogue import Size
from netopt.network.pipe import Pipe, Point
from netopt.network.project import Derived
from netopt.sizing.audit import lowest_ground
from netopt.sizing.design import Design, Segment, SizedPipe

CATALOGUE, MATERIAL, OPTION, RIGID = ("catalogue", "material", "option", "rigid")

RIGID_WAVE_SPEED_MS = math.sqrt(WATER_BULK_MODULUS / WATER_DENSITY)
"""The speed of sound in water, which no pipe's wave exceeds."""

_KGF_CM2_PER_BAR = 1e5 / (GRAVITY * 1e4)
_PLASTICS = {
    "ldpe": re.compile(r"ldpe|aype|pe(32|40)"),
    "hdpe": re.compile(r"(hdpe|yype|pe|polyethylene|poliet[iı]len)(63|80|100(rc)?)?"),
    "pvc": re.compile(r"u?pvcu?"),
}


@dataclass(frozen=True, kw_only=True)
class SurgeRow:
    """Pressures are metres of water at the ground.

    `static_m` is at the segment's lowest ground, and `working_m` is the least along it at the
    design flow. `wave_speed_from` is `catalogue`, `material`, `option` or `rigid`.
    """

    pipe: Pipe
    segment: Segment
    wave_speed_ms: float
    wave_speed_from: str
    static_m: float
    working_m: float

    @property
    def rise_m(self) -> float:
        return joukowsky_rise(self.wave_speed_ms, self.segment.velocity_ms)

    @property
    def highest_m(self) -> float:
        return self.static_m + self.rise_m

    @property
    def lowest_m(self) -> float:
        return self.working_m - self.rise_m

    @property
    def class_m(self) -> float | None:
        rating = self.segment.size.pn_bar
        return rating * METRES_PER_BAR if rating else None

    @property
    def excess_m(self) -> float | None:
        """Static plus surge above the class: negative within it, None without one."""
        return None if self.class_m is None else self.highest_m - self.class_m


def screen_surge(design: Design, *, wave_speed_ms: float | None = None) -> list[SurgeRow]:
    """A row for each segment. `wave_speed_ms` serves the sizes for which none is known."""
    derived = Derived(design.project)
    return [
        row
        for index, sized in enumerate(design.pipes)
        for row in _rows(sized, derived.ground(index), wave_speed_ms)
    ]


def wave_speed_of(size: Size, otherwise: float | None) -> tuple[float, str]:
    """The size's own; a plastic's by its class; the one given; or that of a rigid pipe."""
    if size.wave_speed_ms:
        return size.wave_speed_ms, CATALOGUE
    name = re.sub(r"[\W_]", "", (size.material or "").lower())
    for plastic, names in _PLASTICS.items():
        if size.pn_bar and names.fullmatch(name):
            return plastic_wave_speed(plastic, size.pn_bar * _KGF_CM2_PER_BAR), MATERIAL
    return (otherwise, OPTION) if otherwise else (RIGID_WAVE_SPEED_MS, RIGID)


def _rows(sized: SizedPipe, ground: list[Point], otherwise: float | None) -> Iterator[SurgeRow]:
    end = 0.0
    for segment in sized.segments:
        start, end = end, end + segment.length_m
        speed, basis = wave_speed_of(segment.size, otherwise)
        inside = [point for point in ground if start < point[0] < end]
        points = [(start, _level_at(ground, start)), *inside, (end, _level_at(ground, end))]
        yield SurgeRow(
            pipe=sized.pipe,
            segment=segment,
            wave_speed_ms=speed,
            wave_speed_from=basis,
            static_m=sized.static_head_m - lowest_ground(ground, start, end),
            working_m=min(sized.head_at(at) - level for at, level in points),
        )


def _level_at(ground: list[Point], chainage: float) -> float:
    chainages, levels = np.array(ground).T
    return float(np.interp(chainage, chainages, levels))
