"""Expected values are from the worked examples of FAO-56 (Allen et al. 1998)."""

import math

import numpy as np
import pytest

from budget import Climate, Method, evapotranspiration, hargreaves, penman_monteith
from budget.fao56 import vapour_pressure_kpa, wind_at_two_metres
from budget.methods import best_method
from budget.sun import daylight_hours, extraterrestrial_radiation
from hydraulics import InputError


def station(**changes):
    monthly = {
        "precipitation_mm": 0,
        "tmax_c": 30,
        "tmin_c": 20,
        "humidity_percent": 60,
        "wind_ms": 2,
        "sunshine_hours": 8,
    }
    values = {name: [value] * 12 for name, value in monthly.items()}
    return Climate(**values | {"latitude_deg": 13.73, "altitude_m": 2} | changes)


def test_examples_8_and_9_the_sun_at_20_south_on_3_september():
    assert extraterrestrial_radiation(-20, 246) == pytest.approx(32.2, abs=0.05)
    assert daylight_hours(-20, 246) == pytest.approx(11.7, abs=0.05)


def test_example_14_wind_at_ten_metres():
    assert wind_at_two_metres(3.2, 10) == pytest.approx(2.4, abs=0.05)


def test_example_17_a_month_at_bangkok():
    # The book gives ea = 2.85 kPa, es = 4.42 kPa and G = 0.14, from April 1 °C above March.
    climate = station(
        tmax_c=[33.8] * 3 + [34.8] + [35.8] * 8,
        tmin_c=[24.6] * 3 + [25.6] + [26.6] * 8,
        humidity_percent=[100 * 2.85 / 4.42] * 12,
        sunshine_hours=[8.5] * 12,
    )
    april = evapotranspiration(climate, method="penman-monteith")[3]
    assert april / 30 == pytest.approx(5.72, abs=0.01)


def test_example_18_a_day_at_brussels():
    et0 = penman_monteith(
        tmax_c=21.5,
        tmin_c=12.3,
        vapour_pressure_kpa=vapour_pressure_kpa(21.5, 12.3, 84, 63),
        wind_ms=2.078,
        radiation_mj_m2=22.07,
        latitude_deg=50.8,
        altitude_m=100,
        day=187,
    )
    assert et0 == pytest.approx(3.88, abs=0.005)


def test_example_20_hargreaves_at_lyon():
    et0 = hargreaves(tmax_c=26.6, tmin_c=14.8, latitude_deg=45.72, day=196)
    assert et0 == pytest.approx(5.0, abs=0.05)


def test_a_gap_does_not_spread_through_the_soil_heat():
    highs = [30.0] * 12
    highs[5] = math.nan
    et0 = evapotranspiration(station(tmax_c=highs, start=(2001, 1)), method="penman-monteith")
    whole = evapotranspiration(station(), method="penman-monteith")
    assert np.flatnonzero(np.isnan(et0)).tolist() == [5]
    assert np.delete(et0, 5) == pytest.approx(np.delete(whole, 5))


@pytest.mark.parametrize("method", ["thornthwaite", "hargreaves", "penman-monteith"])
def test_the_polar_night_gives_numbers(method):
    et0 = evapotranspiration(station(latitude_deg=90, sunshine_hours=[0] * 12), method=method)
    assert (et0 >= 0).all()


def test_the_best_method_follows_the_records():
    assert best_method(station(et0_mm=[90] * 12)) == Method.GIVEN
    assert best_method(station()) == Method.PENMAN_MONTEITH
    assert best_method(station(wind_ms=None)) == Method.HARGREAVES
    assert best_method(station(tmin_c=None, temperature_c=[9] * 12)) == Method.THORNTHWAITE


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"wind_ms": None, "altitude_m": None}, "needs wind; altitude"),
        ({"sunshine_hours": [20] * 12}, "sun gives at most"),
        ({"radiation_mj_m2": [44] * 12}, "sun gives at most"),
        ({"tmin_c": [31] * 12}, "swapped"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        evapotranspiration(station(**changes), method="penman-monteith")
