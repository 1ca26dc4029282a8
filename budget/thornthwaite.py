"""Potential evapotranspiration from mean temperature alone (Thornthwaite 1948)."""

import numpy as np

from budget.sun import daylight_hours
from budget.year import DAYS, monthly_sums
from hydraulics.arrays import Floats

_HOT_FROM_C = 26.5
_HOTTEST_C = 38.0


def heat_index(normals_c: Floats) -> float:
    """I = Σ (T/5)^1.514 over the year's months above 0 °C."""
    return float(np.sum((np.maximum(normals_c, 0) / 5) ** 1.514))


def day_length_factors(latitude_deg: float) -> Floats:
    """Each month's daylight, as a multiple of thirty days of twelve hours."""
    return monthly_sums(daylight_hours(latitude_deg, DAYS)) / 360


def standard_month_mm(temperature_c: Floats, index: float) -> Floats:
    """Evapotranspiration in thirty days of twelve hours, for a station's heat index.

    16·(10·T/I)^a from 0 to 26.5 °C. Above that Thornthwaite gives a table, which ends at 38 °C;
    the parabola is the fit to it by Willmott, Rowe and Mintz (1985). NaN stays NaN.
    """
    warmth = np.clip(temperature_c, 0, _HOTTEST_C)
    if index == 0:
        return warmth * 0
    exponent = 6.75e-7 * index**3 - 7.71e-5 * index**2 + 1.792e-2 * index + 0.49239
    mild = 16 * (10 * warmth / index) ** exponent
    hot = -415.85 + 32.24 * warmth - 0.43 * warmth**2
    return np.where(warmth >= _HOT_FROM_C, hot, mild)
