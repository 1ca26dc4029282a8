import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from airvalve import Criteria, Equipment, Junction, Point, Profile, plan_line, plan_network
from tests.airvalve.lines import line

AREA = math.pi / 4 * 0.5**2


def test_a_valley_by_hand():
    """Under half of 20.25 m, DN100 gives 66 l/s and DN150 149; 0.45 m/s is 88 l/s."""
    (washout,) = plan_line(line((0, 120), (400, 100), (1000, 110))).washouts
    assert (washout.chainage, washout.diameter, washout.throttled) == (400, 0.15, True)
    assert washout.volume == pytest.approx(1000 * AREA)
    assert washout.flow == pytest.approx(0.45 * AREA)
    assert 1000 / 0.45 < washout.time < 1.2 * 1000 / 0.45


def test_the_time_agrees_with_integrating_the_falling_water_level():
    (washout,) = plan_line(line((0, 103), (3000, 100))).washouts
    outlet = 0.6 * math.pi / 4 * washout.diameter**2

    def seconds_per_metre(full, _):
        head = full / 1000 + 0.25
        speed = math.sqrt(2 * 9.81 * head / ((AREA / outlet) ** 2 + 0.02 * full / 0.5))
        return [1 / min(speed, 0.45)]

    expected = solve_ivp(seconds_per_metre, (0, 3000), [0], rtol=1e-8).y[0, -1]
    assert washout.time == pytest.approx(expected, rel=1e-3)


def test_a_low_end_has_a_washout_and_a_dip_in_the_noise_none():
    profile = line((0, 100), (300, 110), (350, 109.8), (400, 110), (700, 95))
    assert [washout.chainage for washout in plan_line(profile).washouts] == [0, 700]


def test_a_crest_on_narrow_pipe_admits_air_for_the_wide_pipe_below():
    places = (0, 100, 0.2), (300, 110, 0.2), (400, 108, 0.6), (700, 100, 0.6)
    profile = Profile([Point(x, z, grade=150, bore=bore, flow=0.03) for x, z, bore in places])
    (valve,) = plan_line(profile).valves
    draining = next(c for c in valve.selection.checks if c.demand.duty == "draining")
    assert draining.demand.air == pytest.approx(0.45 * math.pi / 4 * 0.6**2)


def test_a_rising_branch_drains_through_the_main():
    main = line((0, 120), (300, 110), (600, 100))
    plans = plan_network([main, line((0, 110), (400, 130), leaves=Junction(0, 300))])
    assert plans[1].washouts == ()
    (washout,) = plans[0].washouts
    assert (washout.volume, washout.head) == pytest.approx((1000 * AREA, 30.25))


def test_a_hydrant_drains_small_pipe():
    fall = (0, 120), (400, 100, "hydrant")
    assert plan_line(line(*fall, bore=0.15, flow=0.02)).washouts == ()
    assert len(plan_line(line(*fall)).washouts) == 1


def test_wide_pipe_is_not_drained_through_narrow_pipe_or_a_hydrant():
    bores = 0.8, 0.6, 0.35, 0.25, 0.15, 0.15
    points = [
        Point(500 * i, 150 - 10 * i, grade=200, bore=bore, flow=0.02)
        for i, bore in enumerate(bores)
    ]
    points[-1] = replace(points[-1], equipment=frozenset({Equipment.HYDRANT}))
    assert [w.drains for w in plan_line(Profile(points)).washouts] == [(0, 1000), (1000, 2000)]


LEVELS = st.lists(st.floats(95, 105), min_size=2, max_size=8)


@given(LEVELS, st.lists(st.tuples(st.floats(0.01, 1), LEVELS), max_size=4))
def test_the_washouts_drain_the_whole_network_once(levels, branches):
    profiles = [line(*((200 * i, z) for i, z in enumerate(levels)))]
    for index, (share, more) in enumerate(branches):
        parent = profiles[index]
        fork = share * parent.chainages[-1]
        start = parent.at(parent.elevations, fork)
        vertices = ((200 * i, z) for i, z in enumerate([start, *more]))
        profiles.append(line(*vertices, leaves=Junction(index, fork)))
    washouts = [w for plan in plan_network(profiles, criteria=Criteria()) for w in plan.washouts]
    length = sum(profile.chainages[-1] for profile in profiles)
    assert sum(washout.volume for washout in washouts) == pytest.approx(length * AREA)
    assert all(np.isfinite(w.time) and w.time >= 0.999 * w.volume / w.flow for w in washouts)
