"""Choosing the orifices, and how many valves share a tee."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from airvalve.checks import outside
from airvalve.collapse import MAX_VACUUM
from airvalve.criteria import Criteria
from airvalve.duties import (
    PASCALS_PER_METRE,
    Arm,
    Demand,
    Duty,
    large_orifice_demands,
    release_demand,
)
from airvalve.orifices import STANDARD_LARGE, Orifice
from airvalve.profile import LEVEL_ROUNDING, pipe_faults
from hydraulics.errors import raise_faults

MAX_ON_A_TEE = 4

_LARGEST_SINGLE_BODY = 0.204
_ROUNDING = 1e-6


class Kind(StrEnum):
    RELEASE = "release"
    VACUUM = "vacuum"
    COMBINATION = "combination"
    VENT = "vent"


@dataclass(frozen=True)
class Check:
    """A demand, and the m³/s of standard air that the valves pass together under it."""

    demand: Demand
    capacity: float

    @property
    def utilisation(self) -> float:
        return self.demand.air / self.capacity if self.capacity else float("inf")


@dataclass(frozen=True)
class Selection:
    """`count` equal valves on one tee; a vent pipe's bore is its `large` orifice.

    Where four valves cannot meet a duty there is no count and no orifice, and the checks are
    those of the best four.
    """

    kind: Kind
    small: Orifice | None
    large: Orifice | None
    count: int | None
    checks: tuple[Check, ...]

    @property
    def adequate(self) -> bool:
        return self.count is not None

    @property
    def governing(self) -> Check:
        """The duty that is missed by most, or else the one that sets the larger orifice."""
        return max(
            self.checks,
            key=lambda check: (
                self.adequate and check.demand.duty != Duty.RELEASE,
                check.utilisation,
            ),
        )

    @property
    def dual_body(self) -> bool:
        """Whether a combination is two valves: above 200 mm, or of two of a maker's models."""
        if self.small is None or self.large is None:
            return False
        return self.large.diameter > _LARGEST_SINGLE_BODY or self.small.model != self.large.model


def size_valve(
    *,
    bore: float,
    flow: float,
    pressure: float,
    slope: float = 0.0,
    kind: Kind = Kind.COMBINATION,
    vacuum: float = MAX_VACUUM,
    criteria: Criteria | None = None,
) -> Selection:
    """Size one valve on a pipe of `bore` m that carries `flow` m³/s under `pressure` m of water.

    `slope` is that of the steeper side, in m/m, and `vacuum` what the pipe can bear, in Pa. The
    valve is at sea level unless the criteria give an altitude.

    >>> round(size_valve(bore=1.676, flow=0.66, pressure=70.41).small.diameter, 5)
    0.00476
    """
    raise_faults(
        [
            *pipe_faults(bore, flow, vacuum),
            *outside("the pressure at the valve", pressure, 0, 5000, "m"),
            *outside("the slope", slope, -1, 1, "m/m"),
        ]
    )
    criteria = criteria or Criteria()
    arms = [Arm(bore, flow, slope, vacuum)]
    return size_for_arms(Kind(kind), arms, pressure, criteria.altitude or 0.0, 0.0, criteria)


def size_for_arms(
    kind: Kind,
    arms: Sequence[Arm],
    pressure: float,
    altitude: float,
    washout_flow: float,
    criteria: Criteria,
) -> Selection:
    """The valve for the pipes that meet at it, or a vent pipe if it would not seal."""
    if pressure < criteria.min_pressure - LEVEL_ROUNDING:
        kind = Kind.VENT
    small, large = [], []
    if kind in (Kind.RELEASE, Kind.COMBINATION):
        small = [release_demand(max(arm.flow for arm in arms), pressure * PASCALS_PER_METRE)]
    if kind != Kind.RELEASE:
        large = large_orifice_demands(arms, altitude, washout_flow, criteria)
    return select(kind, small, large, max(arm.bore for arm in arms), altitude, criteria)


def select(
    kind: Kind,
    small_demands: Sequence[Demand],
    large_demands: Sequence[Demand],
    bore: float,
    altitude: float,
    criteria: Criteria,
) -> Selection:
    """The fewest equal valves, and then the smallest orifices, that meet every demand."""
    offered = STANDARD_LARGE if kind == Kind.VENT else criteria.large_orifices
    smalls = _Range(_fitting(criteria.small_orifices, bore), small_demands, altitude, small=True)
    larges = _Range(_fitting(offered, bore), large_demands, altitude, small=False)
    for count in range(1, MAX_ON_A_TEE + 1):
        small, large = _pair(smalls.adequate(count), larges.adequate(count), smalls.orifices)
        if (small or not small_demands) and (large or not large_demands):
            checks = (*smalls.checks(small, count), *larges.checks(large, count))
            return Selection(kind, small, large, count, checks)
    return Selection(kind, None, None, None, (*smalls.best_checks(), *larges.best_checks()))


def _pair(
    smalls: Sequence[Orifice], larges: Sequence[Orifice], all_small: Sequence[Orifice]
) -> tuple[Orifice | None, Orifice | None]:
    """The smallest of each, except that a maker's combination valve is kept whole if one can be."""
    combinations = {orifice.model for orifice in all_small}
    for large in larges if smalls else ():
        if large.model not in combinations:
            return smalls[0], large
        if own := [small for small in smalls if small.model == large.model]:
            return own[0], large
    return next(iter(smalls), None), next(iter(larges), None)


def _fitting(orifices: Sequence[Orifice], bore: float) -> list[Orifice]:
    """By size, those that a tee on this pipe can feed; failing that, the smallest."""
    ordered = sorted(orifices, key=lambda orifice: orifice.diameter)
    widest = max(bore, ordered[0].diameter) + _ROUNDING
    return [orifice for orifice in ordered if orifice.diameter <= widest]


@dataclass(frozen=True)
class _Range:
    """Orifices in order of size, and the demands on them."""

    orifices: Sequence[Orifice]
    demands: Sequence[Demand]
    altitude: float
    small: bool

    def adequate(self, count: int) -> list[Orifice]:
        """Those that meet every demand; none if there is no demand."""
        return [o for o in self.orifices if self.demands and self._utilisation(o, count) <= 1]

    def checks(self, orifice: Orifice | None, count: int) -> list[Check]:
        if orifice is None:
            return []
        return [Check(demand, count * self._capacity(orifice, demand)) for demand in self.demands]

    def best_checks(self) -> list[Check]:
        best = min(self.orifices, key=lambda orifice: self._utilisation(orifice, MAX_ON_A_TEE))
        return self.checks(best, MAX_ON_A_TEE)

    def _utilisation(self, orifice: Orifice, count: int) -> float:
        return max((check.utilisation for check in self.checks(orifice, count)), default=0.0)

    def _capacity(self, orifice: Orifice, demand: Demand) -> float:
        if demand.duty in (Duty.DRAINING, Duty.BURST):
            return orifice.inflow(demand.difference, altitude=self.altitude)
        if self.small and demand.difference > orifice.highest_pressure * (1 + _ROUNDING):
            return 0.0
        return orifice.outflow(demand.difference, altitude=self.altitude)
