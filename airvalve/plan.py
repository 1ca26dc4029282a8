"""The valves and washouts of a line, or of a network of lines."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from airvalve.criteria import Criteria
from airvalve.duties import FILLING_PRESSURE, PASCALS_PER_METRE, Arm, release_demand
from airvalve.equipment import sides_of
from airvalve.placement import place
from airvalve.profile import Profile
from airvalve.selection import Kind, Selection, select, size_for_arms
from airvalve.shape import Shape, shape_of
from airvalve.sites import Reason, Site
from airvalve.transport import SlowFall, slow_falls
from airvalve.washouts import Washout, washouts_of
from hydraulics.air import HIGHEST_ALTITUDE, LOWEST_ALTITUDE, atmospheric_pressure
from hydraulics.errors import raise_faults

MAX_SPACINGS = 100_000
VENT_FREEBOARD = 0.6

_VAPOUR_PRESSURE = 2340.0
"""Pa, of water at 20 °C."""


@dataclass(frozen=True)
class Valve:
    """Levels, pressures and the pipe's `bore` are in m.

    `vent_height` is that of a vent pipe above the ground. A valve with a `vacuum_check` lets no
    air into its siphon.
    """

    chainage: float
    elevation: float
    bore: float
    pressure: float
    static_pressure: float
    reasons: tuple[Reason, ...]
    selection: Selection
    vent_height: float | None

    @property
    def vacuum_check(self) -> bool:
        return Reason.SIPHON in self.reasons


@dataclass(frozen=True)
class Siphon:
    """The worst point of a stretch above the hydraulic grade, in m of water.

    The water column parts at a vacuum of `limit`; the pipe is allowed a vacuum of `allowed`.
    """

    chainage: float
    vacuum: float
    limit: float
    allowed: float


@dataclass(frozen=True)
class Plan:
    """One line's result. `left_to_hydrants` are chainages that would otherwise have a valve."""

    profile: Profile
    valves: tuple[Valve, ...]
    washouts: tuple[Washout, ...]
    slow_falls: tuple[SlowFall, ...]
    siphons: tuple[Siphon, ...]
    left_to_hydrants: tuple[float, ...]

    @property
    def holds(self) -> bool:
        """Whether every duty is met and every siphon can run."""
        return all(valve.selection.adequate for valve in self.valves) and all(
            siphon.vacuum < siphon.limit for siphon in self.siphons
        )


def plan_line(profile: Profile, *, criteria: Criteria | None = None) -> Plan:
    """Place and size the air valves and washouts of one pipeline."""
    return plan_network([profile], criteria=criteria)[0]


def plan_network(profiles: Sequence[Profile], *, criteria: Criteria | None = None) -> list[Plan]:
    """The same for a branched network, where each branch says which earlier line it `leaves`."""
    criteria = criteria or Criteria()
    raise_faults(_faults(profiles, criteria))
    lines = place([shape_of(profile, criteria) for profile in profiles], criteria)
    return [
        Plan(
            profile=line.shape.profile,
            valves=tuple(_valve(site, line.shape, washouts, criteria) for site in line.sites),
            washouts=tuple(washouts),
            slow_falls=tuple(slow_falls(line.shape)),
            siphons=tuple(_siphons(line.shape.profile, criteria)),
            left_to_hydrants=tuple(site.chainage for site in line.credited),
        )
        for line, washouts in zip(lines, washouts_of(lines, criteria), strict=True)
    ]


def _faults(profiles: Sequence[Profile], criteria: Criteria) -> Iterator[str]:
    for index, profile in enumerate(profiles):
        name = profile.name or f"profile {index + 1}"
        lowest, highest = profile.elevations.min(), profile.elevations.max()
        if criteria.altitude is None and (lowest < LOWEST_ALTITUDE or highest > HIGHEST_ALTITUDE):
            yield (
                f"{name}: elevations of {lowest:g} to {highest:g} m cannot be heights above sea "
                "level; check their unit, or give the altitude"
            )
        if junction := profile.leaves:
            above = profiles[junction.line].chainages if 0 <= junction.line < index else None
            if above is None or not above[0] < junction.chainage <= above[-1]:
                yield f"{name}: a branch must leave an earlier line, past that line's start"
    length = sum(p.points[-1].chainage - p.points[0].chainage for p in profiles)
    if length > MAX_SPACINGS * criteria.spacing:
        yield (
            f"{length / 1000:,.0f} km at a spacing of {criteria.spacing:g} m is over the limit of "
            f"{MAX_SPACINGS:,} valves; check the units, or split the line"
        )


def _valve(site: Site, shape: Shape, washouts: Sequence[Washout], criteria: Criteria) -> Valve:
    profile, here = shape.profile, site.chainage
    elevation, grade = profile.at(profile.elevations, here), profile.at(profile.grades, here)
    altitude = elevation if criteria.altitude is None else criteria.altitude
    arms = [*(shape.arm(here, upstream=side) for side in sides_of(site)), *site.branches]
    if Reason.SIPHON in site.reasons:
        selection = _for_siphon(arms, altitude, criteria)
    else:
        drained = _washout_flow(site, washouts)
        beyond = [shape.arm(x, upstream=side) for x in site.stands_in_for for side in (True, False)]
        served = [*arms, *beyond]
        selection = size_for_arms(site.kind, served, grade - elevation, altitude, drained, criteria)
    static = profile.at(profile.statics, here)
    above_ground = max(grade, static) - profile.at(profile.grounds, here)
    vent_height = max(grade - elevation, above_ground) + VENT_FREEBOARD
    return Valve(
        chainage=here,
        elevation=elevation,
        bore=max(arm.bore for arm in arms),
        pressure=grade - elevation,
        static_pressure=static - elevation,
        reasons=site.reasons,
        selection=selection,
        vent_height=vent_height if selection.kind == Kind.VENT else None,
    )


def _washout_flow(site: Site, washouts: Sequence[Washout]) -> float:
    """A crest admits air for the washout on either side of it."""
    if site.hilltop is None:
        return 0.0
    first, last = site.hilltop
    start = bisect_left(washouts, first, key=lambda washout: washout.drains[1])
    end = bisect_right(washouts, last, key=lambda washout: washout.drains[0])
    return max((washout.flow for washout in washouts[start:end]), default=0.0)


def _for_siphon(arms: Sequence[Arm], altitude: float, criteria: Criteria) -> Selection:
    """A release valve or, for more capacity, an air/vacuum valve.

    Under vacuum nothing can leave, so it is sized at the pressure of filling, when air does.
    """
    demands = [release_demand(max(arm.flow for arm in arms), FILLING_PRESSURE)]
    bore = max(arm.bore for arm in arms)
    release = select(Kind.RELEASE, demands, [], bore, altitude, criteria)
    if release.count == 1:
        return release
    vacuum = select(Kind.VACUUM, [], demands, bore, altitude, criteria)
    return vacuum if vacuum.adequate else release


def _siphons(profile: Profile, criteria: Criteria) -> Iterator[Siphon]:
    for stretch in profile.above_grade():
        points = [profile.points[index] for index in stretch]
        crest = max(points, key=lambda point: point.elevation - point.grade)
        altitude = crest.elevation if criteria.altitude is None else criteria.altitude
        yield Siphon(
            chainage=crest.chainage,
            vacuum=crest.elevation - crest.grade,
            limit=(atmospheric_pressure(altitude) - _VAPOUR_PRESSURE) / PASCALS_PER_METRE,
            allowed=min(point.vacuum for point in points) / PASCALS_PER_METRE,
        )
