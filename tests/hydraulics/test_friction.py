import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from hydraulics import InputError, colebrook, friction_factor, hazen_williams, lechapt_calmon


def test_lechapt_calmon_gives_the_papers_table_9():
    flows = np.array([70, 40, 40, 20, 30, 20]) / 1000
    bores = np.array([260, 232, 209, 148, 167, 186]) / 1000
    printed = [0.0082948, 0.0050036, 0.0086021, 0.0132583, 0.0156815, 0.0040493]
    assert lechapt_calmon(flows, bores, 0.5e-3) == pytest.approx(printed, abs=5e-8)


def test_smooth_pipe_changes_fit_at_225_mm():
    by_hand = [0.916 * 0.05**1.78 / 0.224**4.78, 0.971 * 0.05**1.81 / 0.225**4.81]
    assert lechapt_calmon(0.05, [0.224, 0.225], 0) * 1000 == pytest.approx(by_hand)


@pytest.mark.parametrize("roughness_mm", [0, 0.025, 0.05, 0.1, 0.5, 1])
def test_the_fits_follow_colebrook(roughness_mm):
    bores = np.array([0.1, 0.3, 0.6])
    flows = 1.2 * np.pi / 4 * bores**2
    exact = colebrook(flows, bores, roughness_mm / 1000)
    assert lechapt_calmon(flows, bores, roughness_mm / 1000) == pytest.approx(exact, rel=0.035)


def test_a_roughness_outside_the_table_lists_those_in_it():
    with pytest.raises(InputError, match=r"0\.3 mm; use one of 0, 0\.025, 0\.05, 0\.1, 0\.25"):
        lechapt_calmon(0.1, 0.3, 0.3e-3)


@given(st.floats(3.31, 9), st.floats(0, 0.05))
def test_friction_factor_is_the_root_that_scipy_brackets(log_reynolds, relative):
    reynolds = 10**log_reynolds
    root = brentq(
        lambda x: x + 2 * math.log10(relative / 3.7 + 2.51 * x / reynolds), 1, 30, xtol=1e-14
    )
    assert friction_factor(reynolds, relative) == pytest.approx(root**-2, rel=1e-12)


def test_laminar_flow_follows_poiseuille_and_still_water_loses_nothing():
    poiseuille = 128 * 1.31e-6 * 1e-5 / (math.pi * 9.81 * 0.1**4)
    assert colebrook([1e-5, 0], 0.1, 1e-4) == pytest.approx([poiseuille, 0])


def test_hazen_williams_agrees_with_its_velocity_form():
    # Williams and Hazen: V = 0.849·C·R^0.63·S^0.54, with R = D/4.
    flow = 0.849 * 130 * (0.3 / 4) ** 0.63 * 0.005**0.54 * math.pi / 4 * 0.3**2
    assert hazen_williams(flow, 0.3, 130) == pytest.approx(0.005, rel=3e-3)


def test_a_bore_of_zero_is_refused():
    with pytest.raises(InputError, match="bore must be above zero"):
        colebrook(0.1, [0.2, 0], 1e-4)
