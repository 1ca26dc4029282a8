import math

import pytest

from hydraulics.manning import darcy_factor, manning


def test_by_hand():
    # V = 1 m/s and R = 1/8 m, so J = 0.012² × 16.
    assert manning(math.pi / 16, 0.5, 0.012) == pytest.approx(0.002304)


def test_darcy_factor_gives_the_same_loss():
    assert darcy_factor(0.5, 0.012) / 0.5 / (2 * 9.81) == pytest.approx(0.002304)
