"""Manning's friction in full circular pipes."""

import math
from typing import TypeVar

from hydraulics.arrays import Floats
from hydraulics.constants import GRAVITY

Number = TypeVar("Number", float, Floats)

MANNING_N = {
    "steel": (0.010, 0.013),
    "cast-iron": (0.011, 0.013),
    "asbestos-cement": (0.010, 0.012),
    "concrete": (0.012, 0.018),
    "grp": (0.009, 0.012),
    "pe": (0.009, 0.012),
    "pvc": (0.009, 0.012),
}
"""The usual range of n by material. Source: Yiğit (2010), section 2."""


def manning(flow: Number, bore: Number, n: float) -> Number:
    """Gradient J = n²·V²/R^(4/3) in m/m, with R = D/4; flow in m³/s, bore in m.

    For rough turbulent flow. Source: Manning (1891).
    """
    speed = flow / (math.pi / 4 * bore**2)
    gradient: Number = (n * speed) ** 2 / (bore / 4) ** (4 / 3)
    return gradient


def darcy_factor(bore: float, n: float) -> float:
    """The Darcy factor that gives Manning's loss, f = 8·g·n²/R^(1/3)."""
    return 8 * GRAVITY * n**2 / math.cbrt(bore / 4)
