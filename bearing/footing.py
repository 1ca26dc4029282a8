"""A footing on the logged ground: the pressure that governs, and the width that a load needs."""

import math
from dataclasses import dataclass

import numpy as np

from bearing.pressure import (
    SOIL_UP_TO_MS,
    WIDEST_ON_SOIL_M,
    allowable_pressure_kpa,
    check_width,
)
from bearing.profile import Profile
from hydraulics.errors import InputError

STRESSED_WIDTHS = 2.0
"""How far below its base a footing stresses the ground, in widths. The source is silent."""

SAMPLE_REACH_M = 0.5
"""How far from its own depth one sample speaks for the ground. Our own judgement."""

SEARCHED_WIDTHS_CM = range(10, 3001)

_SAME_DEPTH_M = 1e-6


@dataclass(frozen=True, kw_only=True)
class Footing:
    """A footing, and the weakest sample in the zone that it stresses.

    `ultimate_kpa` is that sample's. `unlogged_m` is how much of the zone lies beyond the log or
    in its gaps, where weaker ground may hide. `widest_step_m` is between the samples used.
    """

    width_m: float
    depth_m: float
    zone_bottom_m: float
    governing_depth_m: float
    ultimate_kpa: float
    allowable_kpa: float
    unlogged_m: float
    widest_step_m: float

    def pressure_kpa(self, load_kn: float, *, strip: bool = False) -> float:
        """Under a load on a square footing, or on each metre of a strip."""
        check_load(load_kn)
        return load_kn / (self.width_m if strip else self.width_m**2)

    def carries(self, load_kn: float, *, strip: bool = False) -> bool:
        """As far as the log shows; see `unlogged_m`."""
        return self.pressure_kpa(load_kn, strip=strip) <= self.allowable_kpa * (1 + 1e-12)


def footing_at(profile: Profile, *, width_m: float, depth_m: float) -> Footing:
    """The least allowable pressure from the base, at `depth_m`, to two widths below it.

    Where no sample is within 0.5 m inside an end of that zone, the next one outside counts too.
    Raises `InputError` if the log has nothing there, or shows soil under more than 12 m of width.
    """
    check_width(width_m)
    _check_depth(depth_m)
    footing = _footing(profile, width_m, depth_m)
    if footing is None:
        raise _unlogged(profile, depth_m, depth_m + STRESSED_WIDTHS * width_m)
    return footing


def footing_for_load(
    profile: Profile, *, load_kn: float, depth_m: float, strip: bool = False
) -> Footing | None:
    """The narrowest square or strip footing, in whole cm, that carries the load.

    None if there is none up to 30 m, or up to 12 m on soil. Every width is tried, since a wider
    footing may reach a weaker layer and carry less.
    """
    check_load(load_kn)
    _check_depth(depth_m)
    logged, width_m = False, 0.0
    for centimetres in SEARCHED_WIDTHS_CM:
        width_m = centimetres / 100
        if width_m > WIDEST_ON_SOIL_M and _reaches_soil(profile, width_m, depth_m):
            break
        if (footing := _footing(profile, width_m, depth_m)) is not None:
            logged = True
            if footing.carries(load_kn, strip=strip):
                return footing
    if not logged:
        raise _unlogged(profile, depth_m, depth_m + STRESSED_WIDTHS * width_m)
    return None


def check_load(load_kn: float) -> None:
    if not 0 < load_kn < math.inf:
        raise InputError(f"load is {load_kn:g}; it must be above 0 kN")


def _check_depth(depth_m: float) -> None:
    if not 0 <= depth_m <= 20_000:
        raise InputError(f"depth is {depth_m:g}; it must be from 0 to 20000 m, downwards")


def _footing(profile: Profile, width_m: float, top: float) -> Footing | None:
    bottom = top + STRESSED_WIDTHS * width_m
    zone = _zone(profile, top, bottom)
    allowable = allowable_pressure_kpa(
        unit_weight_kn_m3=profile.unit_weight_kn_m3[zone],
        vs_ms=np.where(profile.rejected[zone], np.nan, profile.vs_ms[zone]),
        width_m=width_m,
    )
    if np.isnan(allowable).all():
        return None
    weakest = int(np.nanargmin(allowable))
    return Footing(
        width_m=width_m,
        depth_m=top,
        zone_bottom_m=bottom,
        governing_depth_m=float(profile.depth_m[zone][weakest]),
        ultimate_kpa=float(profile.ultimate_kpa[zone][weakest]),
        allowable_kpa=float(allowable[weakest]),
        unlogged_m=_unlogged_length(profile, zone, top, bottom),
        widest_step_m=float(np.diff(profile.depth_m[zone]).max(initial=0)),
    )


def _zone(profile: Profile, top: float, bottom: float) -> slice:
    """The samples that speak for the ground between two depths."""
    depth = profile.depth_m
    start, stop = map(int, np.searchsorted(depth, (top - _SAME_DEPTH_M, bottom + _SAME_DEPTH_M)))
    if start == depth.size or stop == 0:
        return slice(0, 0)
    if start == stop:
        return slice(start - 1, stop + 1)
    above = start > 0 and depth[start] - top > SAMPLE_REACH_M
    below = bottom - depth[stop - 1] > SAMPLE_REACH_M
    return slice(start - int(above), stop + int(below))


def _unlogged_length(profile: Profile, zone: slice, top: float, bottom: float) -> float:
    """The part of the zone that does not lie between two neighbouring samples with results."""
    around = slice(max(zone.start - 1, 0), zone.stop + 1)
    known = ~np.isnan(profile.ultimate_kpa[around])
    lengths = np.diff(np.clip(profile.depth_m[around], top, bottom))
    return max(0.0, round(bottom - top - float(lengths[known[:-1] & known[1:]].sum()), 5))


def _reaches_soil(profile: Profile, width_m: float, top: float) -> bool:
    zone = _zone(profile, top, top + STRESSED_WIDTHS * width_m)
    return bool(((profile.vs_ms[zone] <= SOIL_UP_TO_MS) & ~profile.rejected[zone]).any())


def _unlogged(profile: Profile, top: float, bottom: float) -> InputError:
    known = profile.depth_m[~np.isnan(profile.ultimate_kpa)]
    extent = (
        f"its results run from {known[0]:g} to {known[-1]:g} m" if known.size else "it has none"
    )
    return InputError(
        f"the log has no result in the stressed zone, {top:g} to {bottom:g} m; {extent}. Give the "
        "depth of the base on the log's own scale"
    )
