"""Expected values are worked by hand for 1,000 m of 1,000 mm main before the buried diffuser."""

import numpy as np
import pytest

from hydraulics.surge import tower_drawdown
from outfall import Fitting, Section, Shore, Surge, analyse

SPEED = 0.75 / (np.pi / 4 * 0.98**2)
VELOCITY_HEAD = SPEED**2 / 19.62


@pytest.fixture(scope="module")
def line(buried, edit):
    return edit(
        buried,
        section=(Section(length_m=800, outer_mm=1000, slope=0.01), *buried.section),
        sea={"depth_m": 17},
        shore=Shore(length_m=200, available_head_m=3),
        fitting=(Fitting(kind="bend-90", count=2), Fitting(k=2.5, bore_mm=490)),
    )


def test_total_head(line, checks):
    head = analyse(line).heads[0]
    assert head.friction == pytest.approx(1002.5 * (0.012 * SPEED) ** 2 / 0.245 ** (4 / 3))
    assert head.fittings == pytest.approx((0.6 + 2.5 * 16) * VELOCITY_HEAD)
    assert head.density == pytest.approx(25.0025 * 30.02 / 998.98)
    assert head.total == pytest.approx(0.9310 + 2.0458 + 1.2541 + 0.7513 + 0.4, abs=2e-4)
    assert not checks(line)["total_head"].passed


def test_water_hammer(line, edit, checks):
    case = edit(line, surge=Surge(allowable_head_m=160))
    speed = np.sqrt(210e9 / 998.98 / (100 + 99))
    transient, found = analyse(case).transient, checks(case)
    assert transient.hammer == pytest.approx(speed * SPEED / 9.81)
    assert transient.reflection_time == pytest.approx(2005 / speed)
    assert found["highest_head"].value == pytest.approx(5.382 + 104.17, abs=0.01)
    assert found["lowest_head"].value == pytest.approx(4.582 - 104.17, abs=0.01)
    assert (found["highest_head"].passed, found["lowest_head"].passed) == (True, False)
    held = analyse(edit(line, surge=Surge(allowable_head_m=160, restrained=True))).transient
    assert held.wave_speed == pytest.approx(np.sqrt(230.769e9 / 998.98 / (109.890 + 99)), rel=1e-5)


@pytest.mark.parametrize(("floor", "passes"), [(-3, True), (-1, False)])
def test_a_tower_takes_the_place_of_the_hammer(line, edit, checks, floor, passes):
    case = edit(line, surge=Surge(allowable_head_m=10, tower_area_m2=5, tower_floor_m=floor))
    # The diffuser's water counts as about 52 m of main: Σ Q·V·5 m / (Q·V of the main), table 6.10.
    column = {"length": 1054, "pipe_area": 0.7543, "velocity": SPEED, "tower_area": 5}
    expected = tower_drawdown(**column, operating_level=4.231)
    assert analyse(case).transient.tower_drawdown == pytest.approx(expected, rel=0.005)
    found = checks(case)
    estimate = 4.231 * (1054 * 0.7543 * SPEED**2 / (9.81 * 5 * 4.231**2) / 2) ** (2 / 3)
    assert found["tower_level"].value == pytest.approx(0.7513 - 0.4 - estimate, abs=0.01)
    assert found["tower_level"].passed == passes
    assert found["highest_head"].passed


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"flow": {"daily_peak_lps": 500}}, "scouring_velocity"),
        ({"flow": {"design_lps": 1800}}, "highest_velocity"),
        ({"flow": {"daily_peak_lps": 100}}, "end_velocity"),
        ({"ports": {"diameter_mm": (160,)}}, "port_area_ratio"),
        ({"ports": {"diameter_mm": (100,) * 20 + (80,)}}, "uniformity"),
        ({"flow": {"low_lps": (20,)}}, "froude"),
        ({"criteria": {"plume_rise_m": 18}}, "port_spacing"),
    ],
)
def test_each_criterion_can_fail(buried, edit, checks, change, name):
    assert not checks(edit(buried, **change))[name].passed


def test_a_steady_flow_needs_no_scouring_peak(buried, edit, checks):
    found = checks(edit(buried, flow={"design_lps": 500, "low_lps": (460,)}))
    assert found["least_velocity"].value == pytest.approx(0.61, abs=0.001)
    assert "scouring_velocity" not in found


def test_staggered_ports_may_stand_half_as_far_apart(buried, edit, checks):
    case = edit(buried, ports={"direction": "staggered"}, criteria={"plume_rise_m": 99})
    assert checks(case)["port_spacing"].limit == pytest.approx(25.1025 / 6)
