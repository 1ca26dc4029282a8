"""Expected values are hand calculations, at 20 kN/m³: soil allows 0.5·Vs·β kPa."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bearing import Log, bearing_profile, footing_at, footing_for_load
from hydraulics import InputError

DEPTHS = np.arange(0, 401) / 4


def ground(vs, depths=DEPTHS):
    vs = np.broadcast_to(vs, np.shape(depths))
    return bearing_profile(Log(depth_m=depths, vs_ms=vs, unit_weight_kn_m3=20))


def test_a_weak_layer_governs_once_the_zone_reaches_it():
    profile = ground(np.where(DEPTHS == 6, 200, 2000))
    assert footing_at(profile, width_m=1.99, depth_m=2).allowable_kpa == pytest.approx(4000 / 3)
    footing = footing_at(profile, width_m=2, depth_m=2)
    assert (footing.governing_depth_m, footing.allowable_kpa) == (6, pytest.approx(91))
    assert (footing.ultimate_kpa, footing.unlogged_m) == (400, 0)


def test_in_a_sparse_log_the_samples_around_the_zone_count():
    profile = ground([150, 400, 300], [0, 3, 10])
    assert footing_at(profile, width_m=1, depth_m=1.5).governing_depth_m == 0
    assert footing_at(profile, width_m=1, depth_m=3).governing_depth_m == 10
    assert footing_at(profile, width_m=1, depth_m=5).widest_step_m == 7


def test_gaps_and_the_end_of_the_log_are_measured():
    profile = ground(np.where(DEPTHS == 98, math.nan, 300))
    assert footing_at(profile, width_m=2, depth_m=97).unlogged_m == 0.5 + 1


def test_a_zone_without_results_is_refused():
    with pytest.raises(InputError, match="run from 0 to 100 m"):
        footing_at(ground(300), width_m=2, depth_m=101)
    with pytest.raises(InputError, match="run from 0 to 100 m"):
        footing_for_load(ground(300), load_kn=100, depth_m=101)


def test_only_soil_inside_the_zone_limits_the_width():
    profile = ground(np.where(DEPTHS < 3, 300, 2000))
    assert footing_at(profile, width_m=20, depth_m=3).allowable_kpa == pytest.approx(4000 / 3)
    with pytest.raises(InputError, match="ends at 12 m"):
        footing_at(profile, width_m=20, depth_m=2)


@pytest.mark.parametrize(
    ("vs", "load", "strip", "width"),
    [(200, 364, False, 2), (200, 365, False, 2.01), (200, 182, True, 2), (2000, 3e5, False, 15)],
)
def test_the_width_that_a_load_needs(vs, load, strip, width):
    assert footing_for_load(ground(vs), load_kn=load, depth_m=1, strip=strip).width_m == width


def test_soil_carries_no_more_than_twelve_metres_do():
    assert footing_for_load(ground(200), load_kn=71 * 144, depth_m=1).width_m == 12
    assert footing_for_load(ground(200), load_kn=71 * 144 + 1, depth_m=1) is None


@settings(max_examples=15)
@given(st.lists(st.floats(200, 2000), min_size=8, max_size=8), st.floats(50, 800))
def test_no_narrower_footing_carries_the_load(layers, load):
    profile = ground(np.resize(np.repeat(layers, 4), DEPTHS.size))
    found = footing_for_load(profile, load_kn=load, depth_m=1)
    assert load / found.width_m**2 <= found.allowable_kpa * (1 + 1e-9)
    for width in np.arange(10, round(100 * found.width_m), 3) / 100:
        assert load / width**2 > footing_at(profile, width_m=width, depth_m=1).allowable_kpa


@pytest.mark.parametrize("value", [-1, math.nan, math.inf])
def test_bad_numbers(value):
    with pytest.raises(InputError, match="width"):
        footing_at(ground(300), width_m=value, depth_m=1)
    with pytest.raises(InputError, match="depth is"):
        footing_at(ground(300), width_m=1, depth_m=value)
    with pytest.raises(InputError, match="load"):
        footing_for_load(ground(300), load_kn=value, depth_m=1)
