"""The pipe, the sea and the bed at any distances along a case, in SI units."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from hydraulics.constants import GRAVITY, MILLIMETRE
from outfall.case import Case
from outfall.soil import Bed, Clay, Sand

NUDGE = 1e-7
"""m. Stations stand this far from a joint, so that each belongs to one side of it."""

_STATIONS = 1000
_LEAST_STATION_GAP = 1.0


@dataclass(frozen=True, kw_only=True)
class Stations:
    """Arrays over `x`. `outer` is the pipe's own diameter, and `diameter` includes its coatings.

    Masses are in kg/m; `ballast` is a submerged weight in N/m.
    """

    x: Floats
    section: Ints
    outer: Floats
    wall: Floats
    diameter: Floats
    depth: Floats
    burial: Floats
    embedment: Floats
    gap: Floats
    contact_width: Floats
    pipe_mass: Floats
    ballast: Floats
    ballast_mass: Floats

    @property
    def bore(self) -> Floats:
        return self.outer - 2 * self.wall

    @property
    def area(self) -> Floats:
        return np.pi / 4 * self.bore**2

    @property
    def exposed(self) -> Bools:
        """A pipe that stands above the bed at all takes the whole wave load."""
        return self.burial < self.diameter - NUDGE

    @property
    def cover(self) -> Floats:
        return np.maximum(self.burial - self.diameter, 0)

    @property
    def axis_height(self) -> Floats:
        return np.maximum(self.gap + self.diameter / 2 - self.burial, 0)


def joints(case: Case) -> Floats:
    """Where each section starts, and the tip."""
    return np.cumsum([0.0, *(section.length_m for section in case.section)])


def breaks(case: Case, start: float, end: float, more: Iterable[float] = ()) -> list[float]:
    """`start`, `end` and the places between them where the pipe or its ballast changes."""
    zones = [edge for zone in case.ballast for edge in (zone.from_m, zone.to_m)]
    places = {round(float(x), 4) for x in (*joints(case), *zones, *more)}
    return [start, *sorted(x for x in places if start + 1e-3 < x < end - 1e-3), end]


def along(case: Case, more: Iterable[float] = ()) -> Stations:
    """The whole pipe: close stations, and one on each side of every change and of `more`."""
    gap = max(case.length_m / _STATIONS, _LEAST_STATION_GAP)
    pieces = [
        np.linspace(start + NUDGE, end - NUDGE, math.ceil((end - start) / gap) + 1)
        for start, end in pairwise(breaks(case, 0.0, case.length_m, (case.head_at_m, *more)))
    ]
    return stations_at(case, np.concatenate(pieces))


def stations_at(case: Case, x: Floats) -> Stations:
    edges = joints(case)
    index = np.clip(np.searchsorted(edges, x, side="right") - 1, 0, len(case.section) - 1)
    share = (x - edges[index]) / np.diff(edges)[index]
    first = np.array([section.outer_mm for section in case.section])[index]
    last = np.array([section.end_outer_mm or section.outer_mm for section in case.section])[index]
    outer = (first + (last - first) * share) * MILLIMETRE
    wall = by_section(case, "wall_mm", case.pipe.wall_mm)[index] * MILLIMETRE
    diameter, pipe_mass = _coated(case, outer, wall)
    falls = by_section(case, "slope", case.sea.slope) * np.diff(edges)
    burial = by_section(case, "burial_m", case.pipe.burial_m)[index]
    contact = by_section(case, "contact_width_m", case.pipe.contact_width_m)[index]
    ballast, ballast_mass = _ballast(case, x)
    return Stations(
        x=x,
        section=index,
        outer=outer,
        wall=wall,
        diameter=diameter,
        depth=np.interp(x, edges, case.sea.depth_m + np.cumsum([0.0, *falls])),
        burial=burial,
        embedment=np.fmin(by_section(case, "embedment_m", case.pipe.embedment_m)[index], burial),
        gap=by_section(case, "gap_m", case.pipe.gap_m)[index],
        contact_width=np.where(burial >= diameter / 2, diameter, np.minimum(contact, diameter)),
        pipe_mass=pipe_mass,
        ballast=ballast,
        ballast_mass=ballast_mass,
    )


def by_section(case: Case, key: str, default: float | None) -> Floats:
    """Each section's own value of the key, else the default; NaN without either."""
    own = [getattr(section, key) for section in case.section]
    return np.array([default if value is None else value for value in own], dtype=float)


def bed_of(case: Case) -> Bed:
    soil = case.soil
    weight = soil.unit_weight_knm3 * 1e3 - case.sea.unit_weight
    if soil.kind == "clay":
        return Clay(weight=weight, cohesion=(soil.cohesion_kpa or 0) * 1e3, nc=soil.nc)
    return Sand(
        weight=weight, friction_deg=soil.friction_deg or 0, nq=soil.nq or 0, ngamma=soil.ngamma or 0
    )


def submerged_share(case: Case, density: float) -> float:
    """The part of a solid's weight that is left under water."""
    return 1 - case.sea.unit_weight / (density * GRAVITY)


def _coated(case: Case, outer: Floats, wall: Floats) -> tuple[Floats, Floats]:
    """The overall diameter, and the mass of the wall and its coatings."""
    mass = case.pipe.density_kgm3 * np.pi * (outer - wall) * wall
    for layer in case.coating:
        thickness = layer.thickness_mm * MILLIMETRE
        mass = mass + layer.density_kgm3 * np.pi * (outer + thickness) * thickness
        outer = outer + 2 * thickness
    return outer, mass


def _ballast(case: Case, x: Floats) -> tuple[Floats, Floats]:
    submerged, mass = np.zeros(len(x)), np.zeros(len(x))
    for zone in case.ballast:
        in_air = ((x >= zone.from_m) & (x < zone.to_m)) * zone.block_kn * 1e3 / zone.spacing_m
        submerged += in_air * submerged_share(case, zone.density_kgm3)
        mass += in_air / GRAVITY
    return submerged, mass
