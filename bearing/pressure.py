"""Bearing pressure from shear-wave velocity (Keçeli 2000; Tezcan et al. 2007; in Boz 2011).

Arguments broadcast, and NaN stays NaN.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.errors import InputError

SOIL_UP_TO_MS = 750.0
NARROW_UP_TO_M = 1.2
WIDEST_ON_SOIL_M = 12.0


def ultimate_pressure_kpa(*, unit_weight_kn_m3: ArrayLike, vs_ms: ArrayLike) -> Floats:
    """0.1·γ·Vs, where the empirical 0.1 is in seconds."""
    return 0.1 * _positive(unit_weight_kn_m3, "unit weight") * _positive(vs_ms, "Vs")


def safety_factor(vs_ms: ArrayLike) -> Floats:
    """4 for soil, up to 750 m/s, falling in a straight line to 1.4 for hard rock, from 4000."""
    return np.clip(4.6 - 0.0008 * _positive(vs_ms, "Vs"), 1.4, 4.0)


def allowable_pressure_kpa(
    *, unit_weight_kn_m3: ArrayLike, vs_ms: ArrayLike, width_m: float
) -> Floats:
    """The ultimate pressure over the safety factor, reduced on soil for the footing's width.

    Exactly 750 m/s is soil. A footing on soil wider than 12 m raises `InputError`.
    """
    check_width(width_m)
    is_soil = np.asarray(vs_ms) <= SOIL_UP_TO_MS
    reduction = np.where(is_soil, soil_width_factor(width_m), 1.0) if is_soil.any() else 1.0
    ultimate = ultimate_pressure_kpa(unit_weight_kn_m3=unit_weight_kn_m3, vs_ms=vs_ms)
    return reduction * ultimate / safety_factor(vs_ms)


def soil_width_factor(width_m: float) -> float:
    """β: 1 up to 1.2 m, 0.80 at 3 m and 0.71 at 12 m, where the method ends."""
    if width_m > WIDEST_ON_SOIL_M:
        raise InputError(
            f"a footing {width_m:g} m wide on soil (Vs up to {SOIL_UP_TO_MS:g} m/s) is outside the "
            f"method, which ends at {WIDEST_ON_SOIL_M:g} m; narrow it, or use another method"
        )
    if width_m <= NARROW_UP_TO_M:
        return 1.0
    return 1.13 - 0.11 * width_m if width_m <= 3 else 0.83 - 0.01 * width_m


def check_width(width_m: float) -> None:
    if not 0.01 <= width_m <= 1000:
        raise InputError(f"width is {width_m:g}; it must be from 0.01 to 1000 m")


def _positive(values: ArrayLike, name: str) -> Floats:
    array = np.asarray(values, dtype=float)
    if (wrong := (array <= 0) | (array == math.inf)).any():
        raise InputError(f"{name} is {array[wrong][0]:g}; it must be above 0, or NaN for missing")
    return array
