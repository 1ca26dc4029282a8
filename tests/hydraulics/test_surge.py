import math

import pytest
from scipy.integrate import solve_ivp

from hydraulics import InputError, surge


def test_steel_pipe_by_hand():
    # Dm/s = 100 and E/K = 100, so c = √(210e6 / 200).
    assert surge.wave_speed(0.99, 0.01, 210e9) == pytest.approx(1024.695, abs=1e-3)
    # Restrained: E = 230.769 GPa, so c = √(230.769e6 / 209.890).
    assert surge.wave_speed(0.99, 0.01, 210e9, poisson=0.3) == pytest.approx(1048.56, abs=0.01)


def test_a_rigid_pipe_carries_the_speed_of_sound_in_water():
    assert surge.wave_speed(0.5, 0.01, 1e20) == pytest.approx(math.sqrt(2.1e6))


@pytest.mark.parametrize(("material", "printed"), [("hdpe", 282), ("pvc", 348), ("ldpe", 142)])
def test_class_6_plastics_as_yigit_prints_them(material, printed):
    assert surge.plastic_wave_speed(material, 6) == pytest.approx(printed, abs=0.5)


def test_joukowsky_and_reflection_by_hand():
    assert surge.joukowsky_rise(981, 1.5) == pytest.approx(150)
    assert surge.reflection_time(1200, 300) == 8


def tower(factor):
    """A tower with y0 = 2 m and that surge factor."""
    length = factor * 9.81 * 5 * 2**2 / (0.5 * 1.5**2)
    sizes = {"pipe_area": 0.5, "velocity": 1.5, "tower_area": 5, "operating_level": 2}
    return {"length": length, **sizes}


@pytest.mark.parametrize("factor", [0.101, 1, 19.9])
def test_drawdown_equals_the_integrated_rigid_column(factor):
    given = tower(factor)

    def motion(_, state):
        level, speed = state
        return -0.1 * speed, 9.81 / given["length"] * (level - 2 * (speed / 1.5) ** 2)

    def stops(_, state):
        return state[1]

    stops.terminal = True
    lowest = solve_ivp(motion, (0, 1e4), (2, 1.5), events=stops, rtol=1e-10, atol=1e-12).y[0, -1]
    assert surge.tower_drawdown(**given) == pytest.approx(-lowest, rel=1e-6)
    assert 1.1 < surge.estimated_tower_drawdown(**given) / -lowest < 2.8


def test_estimate_equals_yigit_equation_2_36():
    given = tower(1)
    length = given["length"]
    right = (1.5**2 / 19.62) ** (2 / 3) * (5 / (0.5 * 2 * length)) ** (1 / 3)
    assert surge.estimated_tower_drawdown(**given) == pytest.approx(right * 0.5 * length / 5)
    assert surge.estimated_tower_drawdown(**tower(21)) is None


@pytest.mark.parametrize("wall", [0, -1, math.nan, math.inf])
def test_an_impossible_wall_is_named(wall):
    with pytest.raises(InputError, match="wall"):
        surge.wave_speed(0.5, wall, 210e9)
