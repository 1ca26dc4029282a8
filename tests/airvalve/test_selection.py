import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from airvalve import (
    MATERIALS,
    Criteria,
    Material,
    Orifice,
    allowed_vacuum,
    collapse_pressure,
    size_valve,
)
from airvalve.transport import clearing_velocity
from hydraulics import InputError

STEEL = MATERIALS["steel"]


def duty(selection, name):
    return next(check for check in selection.checks if check.demand.duty == name)


def test_celik_example_1_release():
    valve = size_valve(bore=1.676, flow=0.66, pressure=70.41, kind="release")
    assert (valve.small.diameter, valve.large, valve.count) == (pytest.approx(0.00476), None, 1)
    assert valve.governing.demand.air == pytest.approx(0.0132)
    assert valve.governing.capacity == pytest.approx(0.019, abs=0.0005)


def test_celik_example_2_filling():
    criteria = Criteria(fill_flow=0.66, drain_velocity=0.3)
    valve = size_valve(bore=1.676, flow=0.66, pressure=70.41, kind="vacuum", criteria=criteria)
    assert (valve.small, valve.large.diameter, valve.count) == (None, pytest.approx(0.1016), 1)
    assert valve.governing.demand.duty == "filling"
    assert valve.governing.demand.air == pytest.approx(0.66 * 1.15325 / 1.01325)


def test_a_burst_in_thin_steel_by_hand():
    """D 1.2 m, t 6 mm, S 0.02: Pc = 4.55e6·(6/1206)³ = 0.560 bar, Q = 0.2168·130·√(S·D⁵)."""
    assert collapse_pressure(1.2, 0.006, STEEL) == pytest.approx(0.560e5, rel=1e-3)
    vacuum = allowed_vacuum(1.2, 0.006, STEEL)
    valve = size_valve(bore=1.2, flow=1, pressure=30, slope=0.02, vacuum=vacuum)
    assert valve.governing.demand.duty == "burst"
    assert valve.governing.demand.air == pytest.approx(6.287, rel=1e-3)
    assert valve.governing.capacity == pytest.approx(7.07, abs=0.01)
    assert valve.large.diameter == pytest.approx(0.3048)
    assert valve.dual_body


def test_a_burst_agrees_with_m51s_us_formula():
    """Q in scfm = 0.0472·C·√(S·D⁵), D in inches."""
    scfm = 0.0472 * 130 * math.sqrt(0.05 * 24**5)
    valve = size_valve(bore=24 * 0.0254, flow=0.3, pressure=30, slope=-0.05)
    assert duty(valve, "burst").demand.air == pytest.approx(scfm * 0.3048**3 / 60, rel=2e-3)


def test_collapse_of_another_material_by_hand():
    """SDR 26 has t/Dm = 1/25: 2 × 800 MPa / (1 − 0.45²) / 25³ = 128.4 kPa."""
    assert collapse_pressure(0.24, 0.01, MATERIALS["pe"]) == pytest.approx(128_401, abs=1)
    assert allowed_vacuum(0.24, 0.01, MATERIALS["pe"]) == pytest.approx(32_100, abs=1)


def test_stiff_pipe_is_allowed_no_more_than_5_psi():
    assert allowed_vacuum(0.3, 0.01, STEEL, safety_factor=3) == pytest.approx(0.34e5)


def test_altitude_thins_the_filling_demand_with_the_capacity():
    valve = size_valve(bore=1, flow=1, pressure=30, criteria=Criteria(altitude=2000, fill_flow=1))
    assert duty(valve, "filling").demand.air == pytest.approx((0.795 + 0.14) / 1.01325, rel=1e-3)


@pytest.mark.parametrize(
    ("slope", "count", "millimetres"),
    [(0.02, 1, 508), (0.03, 2, 406.4), (0.2, 3, 508), (0.3, 4, 508)],
)
def test_valves_share_a_tee(slope, count, millimetres):
    """A 2 m pipe needs 159.4·√S m³/s, and table 4 gives 17.0, 21.6 and 26.6 for the largest."""
    valve = size_valve(bore=2, flow=3, pressure=30, slope=slope, kind="vacuum")
    assert (valve.count, valve.large.diameter) == (count, pytest.approx(millimetres / 1000))


def test_a_fifth_valve_is_no_solution():
    valve = size_valve(bore=2, flow=3, pressure=30, slope=0.5)
    assert (valve.adequate, valve.count, valve.large) == (False, None, None)
    assert valve.governing.demand.duty == "burst"
    assert valve.governing.capacity == pytest.approx(4 * 26.6, rel=0.01)


def test_no_orifice_is_wider_than_the_pipe():
    valve = size_valve(bore=0.1, flow=0.01, pressure=30, slope=0.5, vacuum=50)
    assert (valve.count, valve.large.diameter) == (3, pytest.approx(0.0762))


@given(st.floats(0.1, 2), st.floats(0.2, 3), st.floats(2, 200), st.floats(0, 0.2))
def test_the_choice_meets_every_duty_and_no_smaller_one_would(bore, velocity, pressure, slope):
    valve = size_valve(bore=bore, flow=velocity * bore**2 * 0.785, pressure=pressure, slope=slope)
    assert all(check.capacity >= check.demand.air for check in valve.checks)
    release, *others = valve.checks
    for chosen, sizes, checks in (
        (valve.small, Criteria().small_orifices, [release]),
        (valve.large, Criteria().large_orifices, others),
    ):
        for smaller in sizes[: sizes.index(chosen)]:
            share = (smaller.diameter / chosen.diameter) ** 2
            assert any(check.capacity * share < check.demand.air for check in checks)


def test_a_makers_curve_is_interpolated_and_never_extended_upward():
    orifice = Orifice(0.1, outflow_curve=[(0.1e5, 0.4), (0.3e5, 0.8)])
    assert orifice.outflow(0.2e5) == pytest.approx(0.6)
    assert orifice.outflow(0.9e5) == pytest.approx(0.8)
    # At low pressure the flow goes nearly as its root.
    assert orifice.outflow(0.025e5) == pytest.approx(0.2, rel=0.01)
    assert orifice.outflow(0.14e5, altitude=2000) == pytest.approx(0.48 * (1 - 0.117), rel=1e-3)


def test_a_small_orifice_is_not_used_above_its_listed_pressures():
    low = Orifice(0.004, model="low", outflow_curve=[(1e5, 0.003), (6e5, 0.01)])
    high = Orifice(0.005, model="high", outflow_curve=[(1e5, 0.004), (16e5, 0.04)])
    criteria = Criteria(small_orifices=[low, high])
    chosen = [
        size_valve(bore=0.4, flow=0.1, pressure=head, kind="release", criteria=criteria).small
        for head in (50, 100)
    ]
    assert chosen == [low, high]


def test_a_makers_combination_valve_is_kept_whole():
    criteria = Criteria(
        small_orifices=[Orifice(0.001, model="A"), Orifice(0.004, model="B")],
        large_orifices=[Orifice(0.05, model="A"), Orifice(0.08, model="B")],
    )
    valve = size_valve(bore=0.4, flow=0.15, pressure=40, criteria=criteria)
    assert (valve.small.model, valve.large.model, valve.dual_body) == ("B", "B", False)


def test_clearing_velocity_by_hand():
    """√9.81 × (0.825 + 0.25·√sin 5°)."""
    assert clearing_velocity(1, math.tan(math.radians(5))) == pytest.approx(2.815, abs=0.001)


@pytest.mark.parametrize(
    "call",
    [
        lambda: size_valve(bore=math.nan, flow=1, pressure=10),
        lambda: size_valve(bore=1, flow=-1, pressure=10),
        lambda: size_valve(bore=1, flow=1, pressure=-3),
        lambda: Criteria(spacing=0),
        lambda: Criteria(large_orifices=[]),
        lambda: Material(207, 0.3),
        lambda: collapse_pressure(0.5, 6, STEEL),
        lambda: Orifice(0.1, inflow_curve=[(2e4, 1), (1e4, 2)]),
    ],
)
def test_bad_values_are_refused(call):
    with pytest.raises(InputError):
        call()
