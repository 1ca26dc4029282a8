import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearing import Log, Matrix, allowable_pressure_kpa, bearing_profile, safety_factor
from bearing.pressuremeter import compare
from hydraulics import InputError


def one_sample(vs, vp, density=2500, **options):
    return bearing_profile(
        Log(depth_m=[1], vs_ms=[vs], vp_ms=[vp], density_kg_m3=[density]), **options
    )


@pytest.fixture
def peridotite():
    """Table 2 of Boz (2011)."""
    density = np.array([27.27, 28.35, 28.15]) / 9.80665e-3
    return bearing_profile(
        Log(depth_m=[5, 10, 15], vs_ms=[2663, 2868, 3044], density_kg_m3=density)
    )


def test_the_papers_three_depths_are_ultimate_values(peridotite):
    assert peridotite.ultimate_kpa == pytest.approx([7264, 8132, 8570], rel=3e-4)
    # By hand, from the paper's table 1.
    assert peridotite.safety_factor == pytest.approx([2.4696, 2.3056, 2.1648])
    assert peridotite.allowable_kpa == pytest.approx([2940.56, 3526.54, 3958.27], abs=0.01)


def test_pressuremeter_tests_meet_the_nearest_sample_or_none(peridotite):
    tests = compare(peridotite, [(15, 9129), (5, 7156), (10.3, 8571), (12, 8000)])
    differences = [test.ultimate_difference_percent for test in tests]
    assert differences == pytest.approx([1.5, -5.1, math.nan, -6.1], abs=0.05, nan_ok=True)


@pytest.mark.parametrize(
    ("vs", "width", "expected"),
    [
        (200, 1.2, 100),
        (200, 2, 91),
        (200, 3, 80),
        (750, 12, 266.25),
        (750.0001, 12, 375),
        (4000, 50, 8000 / 1.4),
        (5000, 1, 10000 / 1.4),
    ],
)
def test_the_ends_of_each_range_by_hand(vs, width, expected):
    pressure = allowable_pressure_kpa(unit_weight_kn_m3=20, vs_ms=vs, width_m=width)
    assert pressure == pytest.approx(expected)


def test_soil_under_more_than_twelve_metres_is_refused():
    with pytest.raises(InputError, match="ends at 12 m"):
        allowable_pressure_kpa(unit_weight_kn_m3=20, vs_ms=750, width_m=12.01)
    assert np.isnan(one_sample(300, 1500, width_m=13).allowable_kpa).all()


@given(st.floats(10, 6000), st.floats(10, 6000), st.floats(0.1, 12))
def test_stiffer_ground_never_carries_less(first, second, width):
    vs = sorted([first, second])
    soft, stiff = allowable_pressure_kpa(unit_weight_kn_m3=20, vs_ms=vs, width_m=width)
    assert soft <= stiff
    assert 1.4 <= safety_factor(first) <= 4


def test_moduli_by_hand():
    profile = one_sample(2663, 5000, 2780.77)
    assert profile.poisson_ratio == pytest.approx(0.30200, abs=1e-5)
    moduli = [profile.shear_modulus_pa, profile.young_modulus_pa, profile.bulk_modulus_pa]
    moduli += [profile.constrained_modulus_pa, profile.lame_constant_pa]
    assert np.ravel(moduli) / 1e9 == pytest.approx(
        [19.720, 51.351, 43.226, 69.519, 30.079], abs=1e-3
    )


@given(st.floats(50, 3000), st.floats(1.2, 3))
def test_moduli_obey_the_identity_of_isotropy(vs, ratio):
    profile = one_sample(vs, vs * ratio)
    expected = 3 * profile.bulk_modulus_pa * (1 - 2 * profile.poisson_ratio)
    assert profile.young_modulus_pa == pytest.approx(expected)


def test_porosities_of_limestone_by_hand():
    profile = one_sample(2700, 304800 / 60, 2550, matrix=Matrix.named("limestone"))
    assert profile.sonic_porosity == pytest.approx(0.0877, abs=1e-4)
    assert profile.density_porosity == pytest.approx(0.0936, abs=1e-4)


def test_no_porosity_comes_from_an_assumed_matrix_or_unit_weight():
    assert np.isnan(one_sample(2700, 5000).sonic_porosity).all()
    log = Log(depth_m=[1], vs_ms=[2700], unit_weight_kn_m3=25)
    assert np.isnan(bearing_profile(log, matrix=Matrix.named("dolomite")).density_porosity).all()


def test_an_impossible_velocity_ratio_gives_no_pressure():
    profile = one_sample(2000, 2300)
    assert profile.rejected.all()
    assert np.isnan([profile.ultimate_kpa, profile.allowable_kpa, profile.shear_modulus_pa]).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"unit_weight_kn_m3": None}, "either"),
        ({"unit_weight_kn_m3": 2.1}, "kN/m³"),
        ({"vs_ms": [-999.25]}, "NaN for missing"),
        ({"vs_ms": [300, 400]}, "one for each depth"),
        ({"depth_m": [math.nan]}, "finite depth"),
    ],
)
def test_bad_log(changes, message):
    with pytest.raises(InputError, match=message):
        Log(**{"depth_m": [1], "vs_ms": [300], "unit_weight_kn_m3": 20} | changes)
