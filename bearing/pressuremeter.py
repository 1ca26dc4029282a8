"""The log's pressures beside pressuremeter tests in the same hole."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bearing.footing import SAMPLE_REACH_M
from bearing.profile import Profile


@dataclass(frozen=True)
class Comparison:
    """A test and the nearest sample with a result; NaN if there is none within 0.5 m."""

    depth_m: float
    pressuremeter_kpa: float
    sample_depth_m: float = math.nan
    ultimate_kpa: float = math.nan
    allowable_kpa: float = math.nan

    @property
    def ultimate_difference_percent(self) -> float:
        return 100 * (self.ultimate_kpa / self.pressuremeter_kpa - 1)

    @property
    def allowable_difference_percent(self) -> float:
        return 100 * (self.allowable_kpa / self.pressuremeter_kpa - 1)


def compare(profile: Profile, tests: Iterable[tuple[float, float]]) -> list[Comparison]:
    """`tests` are depths in m with pressures in kPa."""
    known = np.flatnonzero(~np.isnan(profile.ultimate_kpa))
    depths = profile.depth_m[known]
    comparisons = []
    for depth, pressure in sorted(tests):
        after = int(np.searchsorted(depths, depth))
        near = [i for i in (after - 1, after) if 0 <= i < depths.size]
        distance, nearest = min(((abs(depths[i] - depth), i) for i in near), default=(math.inf, 0))
        curves = (profile.depth_m, profile.ultimate_kpa, profile.allowable_kpa)
        found = [float(c[known[nearest]]) for c in curves] if distance <= SAMPLE_REACH_M else []
        comparisons.append(Comparison(depth, pressure, *found))
    return comparisons
