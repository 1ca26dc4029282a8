import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from budget import Climate, evapotranspiration, water_budget
from budget.balance import steady_budget
from hydraulics import InputError


def months(low, high, count=12):
    return st.lists(st.floats(low, high).map(lambda x: round(x, 1)), min_size=count, max_size=count)


def series(rain, etp, start=(2000, 1)):
    return Climate(latitude_deg=40, precipitation_mm=rain, et0_mm=etp, start=start)


@given(months(0, 400), months(-30, 42), st.floats(-90, 90), st.floats(0, 400))
def test_a_steady_year_conserves_water_anywhere(rain, heat, latitude, capacity):
    climate = Climate(latitude_deg=latitude, precipitation_mm=rain, temperature_c=heat)
    year = water_budget(climate, capacity_mm=capacity)
    stored = year.reserve_mm - np.roll(year.reserve_mm, 1)
    assert year.eta_mm + year.surplus_mm + stored == pytest.approx(rain, abs=1e-8)
    assert year.recharge_mm.sum() == pytest.approx(year.surplus_mm.sum(), abs=1e-8)
    assert min(year.deficit_mm.min(), year.surplus_mm.min(), year.reserve_mm.min()) >= 0
    assert year.reserve_mm.max() <= capacity


@given(months(0, 200), months(0, 200), st.integers(1, 11))
def test_a_steady_year_does_not_depend_on_its_first_month(rain, etp, shift):
    etp[0] += 0.05  # Equal sums allow several steady years.
    year, turned = (
        steady_budget(rain, etp),
        steady_budget(np.roll(rain, shift), np.roll(etp, shift)),
    )
    assert turned.reserve_mm == pytest.approx(np.roll(year.reserve_mm, shift), abs=1e-8)
    assert turned.recharge_mm == pytest.approx(np.roll(year.recharge_mm, shift), abs=1e-8)


@given(months(0, 300, 40), months(0, 200, 40), st.floats(0, 100))
def test_a_series_conserves_water(rain, etp, start):
    budget = water_budget(series(rain, etp), method="given", initial_reserve_mm=start)
    stored = np.diff(budget.reserve_mm, prepend=start)
    assert budget.eta_mm + budget.surplus_mm + stored == pytest.approx(rain, abs=1e-8)
    assert not budget.assumed.any()


@given(months(0, 200), months(-5, 30), st.integers(0, 11))
def test_a_series_of_normal_years_is_the_steady_year(rain, heat, skipped):
    steady = water_budget(Climate(latitude_deg=40, precipitation_mm=rain, temperature_c=heat))
    climate = Climate(
        latitude_deg=40,
        precipitation_mm=(rain * 3)[skipped:],
        temperature_c=(heat * 3)[skipped:],
        start=(1999, skipped + 1),
    )
    budget = water_budget(climate)
    for name in ("etp_mm", "reserve_mm", "recharge_mm"):
        assert getattr(budget, name)[-12:] == pytest.approx(getattr(steady, name), abs=1e-8)


def test_a_gap_stays_empty_and_the_months_that_hang_on_it_are_marked():
    # By hand: 30 mm short each month, so a full soil meets an empty one after four months.
    rain = [20.0] * 24
    rain[14] = math.nan
    budget = water_budget(series(rain, [50] * 24), method="given", initial_reserve_mm=100)
    assert budget.reserve_mm[:5].tolist() == [70, 40, 10, 0, 0]
    assert np.flatnonzero(np.isnan(budget.eta_mm)).tolist() == [14]
    assert np.flatnonzero(budget.assumed).tolist() == [15, 16, 17, 18]


def test_a_year_of_frost_evaporates_nothing():
    climate = Climate(latitude_deg=-80, precipitation_mm=[10] * 12, temperature_c=[-20] * 12)
    assert evapotranspiration(climate).tolist() == [0] * 12


def test_a_series_must_hold_every_month_of_the_year():
    with pytest.raises(InputError, match="month 11, 12"):
        water_budget(series([10] * 10, [10] * 10), method="given")


@pytest.mark.parametrize("capacity", [-1, math.nan, math.inf])
def test_bad_capacity(capacity):
    with pytest.raises(InputError, match="capacity"):
        steady_budget([1] * 12, [1] * 12, capacity_mm=capacity)


def test_a_climate_names_all_its_faults():
    with pytest.raises(InputError) as error:
        Climate(latitude_deg=95, precipitation_mm=[math.nan, *[1] * 11], temperature_c=[1] * 11)
    assert [fault.message.split()[0] for fault in error.value.faults] == [
        "latitude",
        "precipitation_mm",
        "temperature_c",
    ]
