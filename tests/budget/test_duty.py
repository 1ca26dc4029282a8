"""Expected values are hand calculations."""

import math

import numpy as np
import pytest

from budget import Crop, irrigation_duty
from budget.duty import effective_rain_mm
from hydraulics import InputError

LOSSLESS = {"application_efficiency": 1, "conveyance_efficiency": 1}


def test_one_litre_a_second_a_hectare_is_8_64_mm_a_day():
    et0 = [8.64 * days for days in (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)]
    duty = irrigation_duty([0] * 12, et0, [Crop("grass", 1, (1,) * 12)], **LOSSLESS)
    assert duty.duty_lps_ha == pytest.approx([1] * 12)


def test_a_july_at_ankara():
    # (1.15 × 182.4 − 13.686) / (8.64 × 31 × 0.75 × 0.95)
    maize = Crop("maize", 1, (0,) * 6 + (1.15,) + (0,) * 5)
    duty = irrigation_duty([14] * 12, [182.4] * 12, [maize])
    assert (duty.module_lps_ha, duty.peak_month) == (pytest.approx(1.027, abs=5e-4), 7)
    assert duty.gross_mm[6] == pytest.approx(275.19, abs=0.01)


def test_rain_that_one_crop_cannot_use_does_not_water_another():
    crops = [Crop("small", 0.5, (0.2,) * 12), Crop("large", 0.5, (1.0,) * 12)]
    duty = irrigation_duty([50] * 12, [100] * 12, crops, **LOSSLESS)
    assert duty.net_mm == pytest.approx([0.5 * (100 - 46)] * 12)


def test_effective_rain_on_both_branches():
    assert effective_rain_mm(np.array([0, 100, 250, 400])) == pytest.approx([0, 84, 150, 165])


@pytest.mark.parametrize("efficiency", [0, 75, math.nan])
def test_bad_efficiency(efficiency):
    crops = [Crop("grass", 1, (1,) * 12)]
    with pytest.raises(InputError, match="application efficiency"):
        irrigation_duty([0] * 12, [1] * 12, crops, application_efficiency=efficiency)


@pytest.mark.parametrize(("share", "kc"), [(40, (1,) * 12), (1, (1,) * 11), (1, (115,) * 12)])
def test_bad_crop(share, kc):
    with pytest.raises(InputError, match="maize"):
        Crop("maize", share, kc)
