import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydraulics import InputError
from hydraulics.air import air_inflow, air_outflow, atmospheric_pressure


def nozzle(orifice, upstream, downstream):
    """The isentropic nozzle with Cd = 0.7, which shares no constant with the code."""
    ratio = max(downstream / upstream, 0.5283)
    flux = math.sqrt(7 / (287.05 * 288.71) * (ratio ** (2 / 1.4) - ratio ** (2.4 / 1.4)))
    return 0.7 * math.pi * orifice**2 / 4 * upstream * flux / 1.2226


@pytest.mark.parametrize(("altitude", "pressure"), [(0, 101_325), (1000, 89_875), (2000, 79_495)])
def test_the_atmosphere_is_that_of_the_iso_2533_table(altitude, pressure):
    assert atmospheric_pressure(altitude) == pytest.approx(pressure, abs=1)


@given(st.floats(0.001, 0.5), st.floats(500, 25e5), st.floats(0, 3000))
def test_outflow_follows_the_isentropic_nozzle(orifice, pressure, altitude):
    outside = atmospheric_pressure(altitude)
    expected = nozzle(orifice, outside + pressure, outside)
    assert air_outflow(orifice, pressure, altitude=altitude) == pytest.approx(expected, rel=0.015)


@given(st.floats(0.001, 0.5), st.floats(500, 0.6e5), st.floats(0, 3000))
def test_inflow_follows_the_isentropic_nozzle(orifice, vacuum, altitude):
    outside = atmospheric_pressure(altitude)
    expected = nozzle(orifice, outside, outside - vacuum)
    assert air_inflow(orifice, vacuum, altitude=altitude) == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize(
    ("flow", "bar", "percent"),
    [(air_outflow, 6.89, -2.8), (air_outflow, 0.14, -11.7), (air_inflow, 0.34, -17.8)],
)
def test_capacity_lost_at_2000_m_is_as_calculated_separately(flow, bar, percent):
    ratio = flow(0.05, bar * 1e5, altitude=2000) / flow(0.05, bar * 1e5)
    assert 100 * (ratio - 1) == pytest.approx(percent, abs=0.05)


@pytest.mark.parametrize(
    ("orifice", "pressure", "altitude"),
    [(0, 1e5, 0), (math.nan, 1e5, 0), (0.01, -1, 0), (0.01, math.inf, 0), (0.01, 1e5, 50_000)],
)
def test_impossible_values_are_refused(orifice, pressure, altitude):
    with pytest.raises(InputError):
        air_outflow(orifice, pressure, altitude=altitude)
