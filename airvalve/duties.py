"""The air that a valve must pass in each of its four duties, after AWWA M51 and Çelik (2011)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from airvalve.criteria import Criteria
from hydraulics.air import BAR, SEA_LEVEL_PRESSURE, atmospheric_pressure
from hydraulics.constants import FOOT, METRES_PER_BAR

FILLING_PRESSURE = 0.14 * BAR
PASCALS_PER_METRE = BAR / METRES_PER_BAR

_DISSOLVED_AIR = 0.02
_CHEZY = 130 * math.sqrt(FOOT)


class Duty(StrEnum):
    RELEASE = "release"
    FILLING = "filling"
    DRAINING = "draining"
    BURST = "burst"


@dataclass(frozen=True)
class Demand:
    """`air` m³/s of standard air, to be passed under a `difference` of so many Pa."""

    duty: Duty
    air: float
    difference: float


class Arm(NamedTuple):
    """A pipe that meets at a valve, with the vacuum in Pa that it can bear."""

    bore: float
    flow: float
    slope: float
    vacuum: float


def area(bore: float) -> float:
    return math.pi / 4 * bore**2


def release_demand(flow: float, pressure: float) -> Demand:
    """The air that comes out of solution, 2 % of the water's m³/s, under `pressure` Pa."""
    return Demand(Duty.RELEASE, _DISSOLVED_AIR * flow, pressure)


def filling_demand(flow: float, altitude: float) -> Demand:
    """The air that `flow` m³/s of water displaces, compressed by 0.14 bar.

    Çelik's eq. 5.3 omits the division by the standard pressure.
    """
    absolute = atmospheric_pressure(altitude) + FILLING_PRESSURE
    return Demand(Duty.FILLING, flow * absolute / SEA_LEVEL_PRESSURE, FILLING_PRESSURE)


def gravity_flow(bore: float, slope: float) -> float:
    """m³/s that runs out of a burst pipe: Chézy's (π/8)·C·√(S·D⁵), for D in m and S in m/m.

    C is steel's 130 ft^½/s. Çelik's eq. 5.6 gives a seventh of this for D in m.
    """
    return math.pi / 8 * _CHEZY * math.sqrt(abs(slope) * bore**5)


def large_orifice_demands(
    arms: Sequence[Arm], altitude: float, washout_flow: float, criteria: Criteria
) -> list[Demand]:
    """Filling, draining and a burst, each in the worst of the pipes that meet at the valve.

    A volume of water is replaced by as much standard air, which errs on the safe side.
    """
    section = area(max(arm.bore for arm in arms))
    vacuum = min(arm.vacuum for arm in arms)
    return [
        filling_demand(criteria.fill_flow or criteria.fill_velocity * section, altitude),
        Demand(Duty.DRAINING, max(criteria.drain_velocity * section, washout_flow), vacuum),
        Demand(Duty.BURST, max(gravity_flow(arm.bore, arm.slope) for arm in arms), vacuum),
    ]
