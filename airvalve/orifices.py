"""The orifices to choose from: standard ones, or those of a maker's table."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

import numpy as np

from airvalve.checks import outside
from hydraulics.air import air_inflow, air_outflow
from hydraulics.constants import MILLIMETRE
from hydraulics.errors import InputError, raise_faults

Curve = Sequence[tuple[float, float]]
"""Pairs of a pressure difference in Pa and m³/s of standard air, at sea level."""


@dataclass(frozen=True)
class Orifice:
    """An orifice, `diameter` m across. A maker's curve takes the place of the formula.

    A curve is read linearly between its points and is level beyond the last. Below the first,
    and for altitude, it is scaled as the formula is.
    """

    diameter: float
    _: KW_ONLY
    model: str = ""
    outflow_curve: Curve = ()
    inflow_curve: Curve = ()

    def __post_init__(self) -> None:
        raise_faults(outside("the orifice", self.diameter / MILLIMETRE, 0.1, 5000, "mm"))
        for curve in (self.outflow_curve, self.inflow_curve):
            steps = pairwise([(0.0, 0.0), *curve, (math.inf, math.inf)])
            if not all(a[0] < b[0] and a[1] <= b[1] and b[1] > 0 for a, b in steps):
                raise InputError("a curve's pressures and capacities must be above zero, and rise")

    @property
    def highest_pressure(self) -> float:
        """Pa. Above the pressures that its maker lists, a float may not open a small orifice."""
        return self.outflow_curve[-1][0] if self.outflow_curve else math.inf

    def outflow(self, pressure: float, *, altitude: float = 0.0) -> float:
        """m³/s of standard air let out at `pressure` Pa above the atmosphere."""
        return self._capacity(air_outflow, self.outflow_curve, pressure, altitude)

    def inflow(self, vacuum: float, *, altitude: float = 0.0) -> float:
        """m³/s of standard air let in at `vacuum` Pa below the atmosphere."""
        return self._capacity(air_inflow, self.inflow_curve, vacuum, altitude)

    def _capacity(
        self, formula: Callable[..., float], curve: Curve, difference: float, altitude: float
    ) -> float:
        ideal = formula(self.diameter, difference, altitude=altitude)
        if not curve:
            return ideal
        pressures, capacities = zip(*curve, strict=True)
        listed = float(np.interp(difference, pressures, capacities))
        return listed * ideal / formula(self.diameter, max(difference, pressures[0]))


def _standard(*millimetres: float) -> tuple[Orifice, ...]:
    return tuple(Orifice(size * MILLIMETRE) for size in millimetres)


STANDARD_SMALL = _standard(1.59, 2.38, 3.18, 4.76, 6.35, 7.94, 9.53, 11.11, 12.7, 25.4)
"""The columns of table 2 of Çelik (2011)."""

STANDARD_LARGE = _standard(
    25.4, 50.8, 76.2, 101.6, 152.4, 203.2, 254.0, 304.8, 355.6, 406.4, 457.2, 508.0
)
"""The columns of its tables 3 and 4."""
