"""Reference evapotranspiration of grass, in mm/day, after FAO-56 (Allen et al. 1998).

Equation numbers are the book's. Arguments broadcast, and NaN stays NaN.
"""

import numpy as np
from numpy.typing import ArrayLike

from budget.sun import extraterrestrial_radiation
from hydraulics.arrays import Floats
from hydraulics.errors import InputError

_MM_PER_MJ = 0.408
_ALBEDO = 0.23
_STEFAN_BOLTZMANN = 4.903e-9  # MJ/K⁴/m²/day


def hargreaves(
    *, tmax_c: ArrayLike, tmin_c: ArrayLike, latitude_deg: float, day: ArrayLike
) -> Floats:
    """ET0 from temperature alone, on a day of the year (eq. 52).

    For means over ten days or more. It runs low in strong wind and high in humid air.
    """
    high, low = _extremes(tmax_c, tmin_c)
    radiation_mm = _MM_PER_MJ * extraterrestrial_radiation(latitude_deg, day)
    return np.maximum(0.0023 * ((high + low) / 2 + 17.8) * np.sqrt(high - low) * radiation_mm, 0)


def penman_monteith(
    *,
    tmax_c: ArrayLike,
    tmin_c: ArrayLike,
    vapour_pressure_kpa: ArrayLike,
    wind_ms: ArrayLike,
    radiation_mj_m2: ArrayLike,
    latitude_deg: float,
    altitude_m: float,
    day: ArrayLike,
    soil_heat_mj_m2: ArrayLike = 0.0,
) -> Floats:
    """ET0 on a day of the year (eq. 6), for daily to monthly means.

    The wind is at 2 m. The incoming solar radiation and the heat going into the soil are per
    day. Net condensation counts as 0.
    """
    high, low = _extremes(tmax_c, tmin_c)
    mean, wind = (high + low) / 2, np.asarray(wind_ms, dtype=float)
    vapour = np.asarray(vapour_pressure_kpa, dtype=float)
    solar = np.asarray(radiation_mj_m2, dtype=float)
    slope = 4098 * saturation_pressure_kpa(mean) / (mean + 237.3) ** 2  # eq. 13
    psychrometric = 0.665e-3 * 101.3 * (1 - 0.0065 * altitude_m / 293) ** 5.26  # eq. 7 and 8
    dryness = (saturation_pressure_kpa(high) + saturation_pressure_kpa(low)) / 2 - vapour
    clear_sky = (0.75 + 2e-5 * altitude_m) * extraterrestrial_radiation(latitude_deg, day)  # eq. 37
    net = (1 - _ALBEDO) * solar - _net_longwave(high, low, vapour, solar, clear_sky)
    by_sun = _MM_PER_MJ * slope * (net - np.asarray(soil_heat_mj_m2))
    by_air = psychrometric * 900 / (mean + 273) * wind * dryness
    et0: Floats = (by_sun + by_air) / (slope + psychrometric * (1 + 0.34 * wind))
    return np.maximum(et0, 0)


def saturation_pressure_kpa(temperature_c: Floats) -> Floats:
    """Eq. 11."""
    return 0.6108 * np.exp(17.27 * temperature_c / (temperature_c + 237.3))


def vapour_pressure_kpa(
    tmax_c: Floats, tmin_c: Floats, humidity_max_percent: Floats, humidity_min_percent: Floats
) -> Floats:
    """Eq. 17. With the mean humidity for both extremes it is eq. 19."""
    at_dawn = saturation_pressure_kpa(tmin_c) * humidity_max_percent
    return (at_dawn + saturation_pressure_kpa(tmax_c) * humidity_min_percent) / 200


def wind_at_two_metres(wind_ms: Floats, height_m: float) -> Floats:
    """The logarithmic profile over short grass (eq. 47)."""
    return wind_ms if height_m == 2 else wind_ms * 4.87 / float(np.log(67.8 * height_m - 5.42))


def radiation_from_sunshine(sunshine_hours: Floats, daylight_hours: Floats, top: Floats) -> Floats:
    """Ångström's formula (eq. 35), in the unit of `top`, the radiation above the atmosphere."""
    return (0.25 + 0.5 * np.minimum(sunshine_hours / np.maximum(daylight_hours, 1e-9), 1)) * top


def _net_longwave(
    high: Floats, low: Floats, vapour: Floats, solar: Floats, clear_sky: Floats
) -> Floats:
    """Eq. 39. The lower bound on clearness is ASCE's (2005), and serves in the polar night."""
    clearness = np.clip(solar / np.maximum(clear_sky, 1e-9), 0.3, 1)
    emitted = _STEFAN_BOLTZMANN * ((high + 273.16) ** 4 + (low + 273.16) ** 4) / 2
    return emitted * (0.34 - 0.14 * np.sqrt(vapour)) * (1.35 * clearness - 0.35)


def _extremes(tmax_c: ArrayLike, tmin_c: ArrayLike) -> tuple[Floats, Floats]:
    high, low = np.broadcast_arrays(np.asarray(tmax_c, float), np.asarray(tmin_c, float))
    if (swapped := high < low).any():
        raise InputError(
            f"tmax {high[swapped][0]:g} is below tmin {low[swapped][0]:g}; are they swapped?"
        )
    return high, low
