import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from outfall.waves import Wave, shoaled_height


def test_the_thesis_wave():
    # The root of the dispersion relation, found separately; the thesis prints 93.28 m.
    wave = Wave(2.5, 8, 25)
    assert wave.length == pytest.approx(93.269, abs=5e-4)
    assert wave.celerity == pytest.approx(11.66, abs=0.005)
    assert wave.horizontal_velocity(0.2) == pytest.approx(0.37746, abs=1e-5)
    assert wave.pressure_head(0) * 10.09 == pytest.approx(4.53, abs=0.005)


def test_limits_of_deep_and_shallow_water():
    deep, shallow = Wave(1, 0.5, 1000), Wave(0.1, 60, 0.5)
    assert deep.length == pytest.approx(9.81 * 0.25 / (2 * np.pi))
    assert deep.group_velocity == pytest.approx(deep.celerity / 2)
    assert deep.horizontal_velocity(0) == 0
    assert shallow.group_velocity == pytest.approx(np.sqrt(9.81 * 0.5), rel=1e-3)
    assert shallow.breaking_steepness * shallow.length / 0.5 == pytest.approx(0.892, abs=1e-3)


def test_shoaling_follows_greens_law_in_shallow_water_and_never_lowers_the_wave():
    assert shoaled_height(Wave(0.1, 60, 8), np.array([0.5, 16])) == pytest.approx(
        [0.2, 0.1], rel=0.005
    )


@given(st.floats(0.5, 60), st.floats(0.1, 1000))
def test_dispersion_and_the_surface_condition_hold(period, depth):
    wave = Wave(1.0, period, depth)
    assert 9.81 * wave.number * np.tanh(wave.number * depth) == pytest.approx(
        wave.frequency**2, rel=1e-12
    )
    assert wave.pressure_head(depth) == pytest.approx(0.5)
