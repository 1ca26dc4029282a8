"""A station's monthly evapotranspiration, by whichever method its records allow."""

from collections.abc import Iterator
from enum import StrEnum
from typing import TypeVar

import numpy as np

from budget import fao56
from budget.climate import Climate
from budget.sun import daylight_hours, extraterrestrial_radiation
from budget.thornthwaite import day_length_factors, heat_index, standard_month_mm
from budget.year import DAYS_BEFORE_MONTH, DAYS_IN_MONTH
from hydraulics.arrays import Floats, Ints
from hydraulics.errors import InputError, raise_faults, suggestion

# Refraction, and the days of a month that are longer than its middle one.
_SUNSHINE_MARGIN_HOURS = 1.0
_RADIATION_MARGIN_MJ_M2 = 1.0
_ROUND_THE_YEAR = np.arange(-1, 13) % 12

_Value = TypeVar("_Value")


class Method(StrEnum):
    """From the least trusted to the most. `GIVEN` takes the climate's own `et0_mm`."""

    THORNTHWAITE = "thornthwaite"
    HARGREAVES = "hargreaves"
    PENMAN_MONTEITH = "penman-monteith"
    GIVEN = "given"


def method_named(name: str) -> Method:
    try:
        return Method(name.lower())
    except ValueError:
        raise InputError(f"there is no method '{name}'; {suggestion(name, Method)}") from None


def evapotranspiration(climate: Climate, *, method: str = Method.THORNTHWAITE) -> Floats:
    """Potential evapotranspiration in mm for each month; NaN where the series has a gap."""
    method = method_named(method)
    if lacking := lacking_for(method, climate):
        raise InputError(f"{method} also needs {'; '.join(lacking)}. Add it, or change the method")
    if method == Method.THORNTHWAITE:
        return _thornthwaite(climate)
    if method == Method.GIVEN:
        return _present(climate.et0_mm).copy()
    daily = _hargreaves(climate) if method == Method.HARGREAVES else _penman_monteith(climate)
    return np.asarray(daily * DAYS_IN_MONTH[climate.months - 1])


def best_method(climate: Climate) -> Method:
    """The most trusted method that the climate has the records for."""
    possible = (method for method in reversed(Method) if not lacking_for(method, climate))
    return next(possible, Method.THORNTHWAITE)


def lacking_for(method: Method, climate: Climate) -> list[str]:
    """What the method needs and the climate does not have."""
    latitude = {"latitude": climate.latitude_deg}
    extremes = {"tmax": climate.tmax_c, "tmin": climate.tmin_c}
    sun = climate.sunshine_hours if climate.radiation_mj_m2 is None else climate.radiation_mj_m2
    needs: dict[Method, dict[str, object]] = {
        Method.THORNTHWAITE: {"temperature": climate.mean_temperature_c, **latitude},
        Method.HARGREAVES: {**extremes, **latitude},
        Method.PENMAN_MONTEITH: {
            **extremes,
            "humidity": _humidities(climate),
            "wind": climate.wind_ms,
            "sunshine or radiation": sun,
            **latitude,
            "altitude": climate.altitude_m,
        },
        Method.GIVEN: {"et0": climate.et0_mm},
    }
    return [name for name, value in needs[method].items() if value is None]


def _thornthwaite(climate: Climate) -> Floats:
    temperature = _present(climate.mean_temperature_c)
    standard = standard_month_mm(temperature, heat_index(climate.normals(temperature)))
    return standard * day_length_factors(_present(climate.latitude_deg))[climate.months - 1]


def _hargreaves(climate: Climate) -> Floats:
    return fao56.hargreaves(
        tmax_c=_present(climate.tmax_c),
        tmin_c=_present(climate.tmin_c),
        latitude_deg=_present(climate.latitude_deg),
        day=_middle_days(climate),
    )


def _penman_monteith(climate: Climate) -> Floats:
    high, low = _present(climate.tmax_c), _present(climate.tmin_c)
    return fao56.penman_monteith(
        tmax_c=high,
        tmin_c=low,
        vapour_pressure_kpa=fao56.vapour_pressure_kpa(high, low, *_present(_humidities(climate))),
        wind_ms=fao56.wind_at_two_metres(_present(climate.wind_ms), climate.wind_height_m),
        radiation_mj_m2=_solar_radiation(climate),
        latitude_deg=_present(climate.latitude_deg),
        altitude_m=_present(climate.altitude_m),
        day=_middle_days(climate),
        soil_heat_mj_m2=_soil_heat(climate, (high + low) / 2),
    )


def _middle_days(climate: Climate) -> Ints:
    """The 15th of each month, as FAO-56's monthly examples take it."""
    return DAYS_BEFORE_MONTH[climate.months - 1] + 15


def _humidities(climate: Climate) -> tuple[Floats, Floats] | None:
    if climate.humidity_max_percent is not None and climate.humidity_min_percent is not None:
        return climate.humidity_max_percent, climate.humidity_min_percent
    mean = climate.humidity_percent
    return None if mean is None else (mean, mean)


def _solar_radiation(climate: Climate) -> Floats:
    latitude, day = _present(climate.latitude_deg), _middle_days(climate)
    top = extraterrestrial_radiation(latitude, day)
    if (measured := climate.radiation_mj_m2) is not None:
        raise_faults(_excesses(climate, "radiation", measured, top, _RADIATION_MARGIN_MJ_M2))
        return measured
    sunshine, daylight = _present(climate.sunshine_hours), daylight_hours(latitude, day)
    raise_faults(_excesses(climate, "sunshine", sunshine, daylight, _SUNSHINE_MARGIN_HOURS))
    return fao56.radiation_from_sunshine(sunshine, daylight, top)


def _excesses(
    climate: Climate, name: str, values: Floats, most: Floats, margin: float
) -> Iterator[str]:
    for index in np.flatnonzero(values > most + margin):
        yield (
            f"{name} is {values[index]:g} a day in {climate.label(int(index))}, but the sun gives "
            f"at most {most[index]:.1f} there; check its unit and the latitude"
        )


def _soil_heat(climate: Climate, mean_c: Floats) -> Floats:
    """FAO-56, eq. 43; beside a gap or an end of the series, eq. 44 on the one neighbour."""
    padded = np.pad(mean_c, 1, constant_values=np.nan) if climate.start else mean_c[_ROUND_THE_YEAR]
    before, after = padded[:-2], padded[2:]
    heat = 0.07 * (after - before)
    for one_sided in (0.14 * (mean_c - before), 0.14 * (after - mean_c), 0.0):
        heat = np.where(np.isnan(heat), one_sided, heat)
    return heat


def _present(value: _Value | None) -> _Value:
    assert value is not None, "lacking_for has checked"
    return value
