"""Day length and radiation above the atmosphere, at any latitude (FAO-56, chapter 3)."""

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.errors import InputError

_SOLAR_CONSTANT = 0.0820  # MJ/m²/min


def daylight_hours(latitude_deg: float, day: ArrayLike) -> Floats:
    """Hours from sunrise to sunset on a day of the year, without refraction (eq. 34)."""
    return 24 / np.pi * _sunset_angle(_radians(latitude_deg), _declination(day))


def extraterrestrial_radiation(latitude_deg: float, day: ArrayLike) -> Floats:
    """Ra in MJ/m²/day on a day of the year (eq. 21 and 23)."""
    latitude, declination = _radians(latitude_deg), _declination(day)
    sunset = _sunset_angle(latitude, declination)
    nearness = 1 + 0.033 * np.cos(2 * np.pi * np.asarray(day) / 365)
    exposure = sunset * np.sin(latitude) * np.sin(declination)
    exposure += np.cos(latitude) * np.cos(declination) * np.sin(sunset)
    return np.asarray(24 * 60 / np.pi * _SOLAR_CONSTANT * nearness * exposure)


def _radians(latitude_deg: float) -> float:
    if not -90 <= latitude_deg <= 90:
        raise InputError(f"latitude is {latitude_deg:g}; it must be from -90 to 90 degrees")
    return float(np.radians(latitude_deg))


def _declination(day: ArrayLike) -> Floats:
    return np.asarray(0.409 * np.sin(2 * np.pi * np.asarray(day) / 365 - 1.39))


def _sunset_angle(latitude: float, declination: Floats) -> Floats:
    # The clip gives polar day and polar night.
    return np.asarray(np.arccos(np.clip(-np.tan(latitude) * np.tan(declination), -1, 1)))
