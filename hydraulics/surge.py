"""Water hammer in full pipes, and the drawdown of a surge tower."""

import math

from hydraulics.constants import GRAVITY, WATER_DENSITY
from hydraulics.errors import InputError, suggestion

WATER_BULK_MODULUS = 2.1e9
"""Pa."""

_SPEED_PER_ROOT_CLASS = {"hdpe": 115.0, "pvc": 142.0, "ldpe": 58.0}


def wave_speed(
    bore: float,
    wall: float,
    elastic_modulus: float,
    *,
    poisson: float = 0.0,
    density: float = WATER_DENSITY,
) -> float:
    """Speed of a pressure wave in m/s, for a thin elastic wall; lengths in m, modulus in Pa.

    c = √((E/ρ) / (E/K + Dm/s)), with Dm the mean diameter. Give `poisson` for a pipe that cannot
    move along its axis, which stiffens E to E/(1 − ν²). Source: Yiğit (2010), eq. 2.29.

    >>> round(wave_speed(0.99, 0.01, 210e9))
    1025
    """
    _require_positive(bore=bore, wall=wall, elastic_modulus=elastic_modulus, density=density)
    if not 0 <= poisson <= 0.5:
        raise InputError(f"Poisson's ratio must be from 0 to 0.5, not {poisson:g}")
    modulus = elastic_modulus / (1 - poisson**2)
    return math.sqrt(modulus / density / (modulus / WATER_BULK_MODULUS + (bore + wall) / wall))


def plastic_wave_speed(material: str, pressure_class: float) -> float:
    """Wave speed in m/s of an 'hdpe', 'pvc' or 'ldpe' pipe from its class in kgf/cm².

    A shortcut that ignores the water's compressibility and assumes the design stresses of its
    day; prefer `wave_speed` where the wall is known. Source: Yiğit (2010), section 2.
    """
    _require_positive(pressure_class=pressure_class)
    if material not in _SPEED_PER_ROOT_CLASS:
        remedy = suggestion(material, _SPEED_PER_ROOT_CLASS)
        raise InputError(f"no wave speed is tabulated for '{material}'; {remedy}")
    return _SPEED_PER_ROOT_CLASS[material] * math.sqrt(pressure_class)


def joukowsky_rise(speed: float, velocity_change: float) -> float:
    """Head rise in m, ΔH = c·ΔV/g, for a wave speed and a loss of velocity in m/s.

    Reached when the change takes less than `reflection_time`. Source: Joukowsky (1898).
    """
    return speed * velocity_change / GRAVITY


def reflection_time(length: float, speed: float) -> float:
    """Seconds that a pressure wave takes to the end of a line and back, 2L/c."""
    _require_positive(length=length, wave_speed=speed)
    return 2 * length / speed


def tower_drawdown(
    *, length: float, pipe_area: float, velocity: float, tower_area: float, operating_level: float
) -> float:
    """How far, in m, a surge tower falls below its static level after the pumps stop.

    Exact for a rigid column whose losses, `operating_level` m at `velocity`, go with its square:
    the fall is σ·y0, where σ = (F/2)·(1 − exp(−2(1 + σ)/F)) and F = L·A·V²/(g·At·y0²).
    """
    from scipy.optimize import brentq

    factor = _surge_factor(length, pipe_area, velocity, tower_area, operating_level)
    ratio = brentq(lambda s: s + factor / 2 * math.expm1(-2 * (1 + s) / factor), 0, factor)
    return float(ratio) * operating_level


def estimated_tower_drawdown(
    *, length: float, pipe_area: float, velocity: float, tower_area: float, operating_level: float
) -> float | None:
    """The hand estimate of `tower_drawdown`, y0·(F/2)^(2/3), which is 1.1 to 2.7 times it.

    None outside its range, F from 0.1 to 20. Source: Yiğit (2010), eq. 2.36.
    """
    factor = _surge_factor(length, pipe_area, velocity, tower_area, operating_level)
    return operating_level * math.pow(factor / 2, 2 / 3) if 0.1 <= factor <= 20 else None


def _surge_factor(length: float, area: float, velocity: float, tower: float, level: float) -> float:
    _require_positive(
        length=length, pipe_area=area, velocity=velocity, tower_area=tower, operating_level=level
    )
    return length * area * velocity**2 / (GRAVITY * tower * level**2)


def _require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise InputError(f"the {name.replace('_', ' ')} must be above zero, not {value:g}")
