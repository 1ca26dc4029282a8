"""Flotation, sliding, bearing, thrust and the buried ring along the whole pipe."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Floats
from outfall.case import Case
from outfall.checks import Check, at_least, at_most, safety_factor
from outfall.diffuser import PortFlows
from outfall.loads import SeaLoad, cover_load, dead_weight, net_buoyancy, sea_load
from outfall.morison import DIFFRACTION_RATIO
from outfall.ring import Ring
from outfall.soil import axial_resistance, sliding_resistance
from outfall.stations import Stations, along, bed_of

_PHASES = np.radians(np.arange(0, 360, 0.5))[:, np.newaxis]
_DEPTH_LIMITED_BREAKING = 0.78
_PLASTICS = ("grp", "pe", "pvc")


@dataclass(frozen=True, kw_only=True)
class Balance:
    """The pipe at each station under one view of the wave: safety factors, and `ballast_needed`.

    That is the whole submerged weight, N/m, that brings both factors to the case's. On clay it
    serves flotation alone, since weight adds no grip there.
    """

    flotation: Floats
    sliding: Floats
    ballast_needed: Floats


@dataclass(frozen=True, kw_only=True)
class Stability:
    """Arrays over `stations`; forces in N/m. `full` and `air_filled` follow the case's criteria."""

    stations: Stations
    sea: SeaLoad
    weight: Floats
    buoyancy: Floats
    swept: Balance
    peaks_added: Balance
    full: Balance
    air_filled: Balance | None


def stability_of(case: Case, more_stations: Iterable[float] = ()) -> Stability:
    at = along(case, more_stations)
    sea = sea_load(case, at)
    buoyancy, empty = net_buoyancy(case, at), net_buoyancy(case, at, air_filled=True)
    swept, added = _swept(sea), _peaks_added(sea)
    chosen = swept if case.criteria.wave_phase == "swept" else added
    return Stability(
        stations=at,
        sea=sea,
        weight=dead_weight(case, at),
        buoyancy=buoyancy,
        swept=_balance(case, at, buoyancy, *swept),
        peaks_added=_balance(case, at, buoyancy, *added),
        full=_balance(case, at, buoyancy, *chosen),
        air_filled=_balance(case, at, empty, *chosen) if case.criteria.air_filled else None,
    )


def wave_checks(stability: Stability) -> list[Check]:
    """Whether linear waves and Morison's equation describe this sea."""
    at, wave = stability.stations, stability.sea.wave
    steepness = wave.height / wave.length / wave.breaking_steepness
    checks = [at_most("wave_breaking", steepness, 1.0, x=at.x)]
    if at.exposed.any():
        ratio = at.diameter / wave.length * at.exposed
        checks.append(at_most("morison_range", ratio, DIFFRACTION_RATIO, x=at.x))
    return checks


def wave_advice(stability: Stability) -> Check:
    """McCowan's (1894) limit to H/h, which in shallow water comes before Miche's 0.89."""
    at, wave = stability.stations, stability.sea.wave
    return at_most("surf_zone", wave.height / at.depth, _DEPTH_LIMITED_BREAKING, x=at.x)


def stability_checks(
    case: Case, stability: Stability, ports: PortFlows, *, waves_valid: bool
) -> list[Check]:
    """A check with no load anywhere, such as the sliding of a buried pipe, is left out."""
    at, required = stability.stations, case.criteria.safety_factor
    factors = {"flotation": stability.full.flotation, "sliding": stability.full.sliding}
    if empty := stability.air_filled:
        factors |= {"flotation_air_filled": empty.flotation, "sliding_air_filled": empty.sliding}
    factors["thrust"] = thrust_factor(case, stability, ports)
    valid = waves_valid or not at.exposed.any()
    checks = [
        *(replace(at_least(n, f, required, x=at.x), valid=valid) for n, f in factors.items()),
        at_least("bearing", bearing_factor(case, stability, ports), required, x=at.x),
    ]
    return [check for check in checks if check.value != math.inf] + _ring_checks(case, at)


def bearing_factor(case: Case, stability: Stability, ports: PortFlows) -> Floats:
    """At its heaviest: full, with no lift, and with upward jets pressing the pipe down."""
    at = stability.stations
    load = stability.weight + at.ballast - stability.buoyancy
    if case.ports.direction == "up":
        load[at.x > case.head_at_m] += ports.jet_reaction.max() / case.ports.spacing_m
    return safety_factor(bed_of(case).bearing(at.contact_width, at.embedment), load)


def axial_thrust(case: Case, ports: PortFlows) -> float:
    """The net seaward force of the flow on the diffuser, N."""
    jets = ports.jet_reaction.sum() if case.ports.direction == "seaward" else 0.0
    return float(ports.thrust[-1] - jets)


def thrust_factor(case: Case, stability: Stability, ports: PortFlows) -> Floats:
    """The bed's grip at the greatest lift, over the thrust spread along the diffuser."""
    at, sea = stability.stations, stability.sea
    pressing = stability.weight + at.ballast - stability.buoyancy - sea.lift(sea.velocity(0.0))
    thrust = abs(axial_thrust(case, ports)) / case.ports.length_m * (at.x > case.head_at_m)
    grip = axial_resistance(bed_of(case), pressing, at.contact_width)
    return safety_factor(grip, np.asarray(thrust, dtype=float))


def ballast_needed(case: Case, stability: Stability, ports: PortFlows) -> Floats:
    """The submerged ballast, N/m, that meets every check which weight can mend."""
    full, empty = stability.full, stability.air_filled or stability.full
    standing = np.maximum(full.ballast_needed, empty.ballast_needed)
    return np.maximum(standing, _thrust_ballast(case, stability, ports))


def _thrust_ballast(case: Case, stability: Stability, ports: PortFlows) -> Floats:
    at, sea, friction = stability.stations, stability.sea, bed_of(case).friction
    if not friction:
        return np.zeros_like(at.x)
    thrust = abs(axial_thrust(case, ports)) / case.ports.length_m
    uplift = stability.buoyancy + sea.lift(sea.velocity(0.0)) - stability.weight
    needed = case.criteria.safety_factor * thrust / friction + uplift
    return np.asarray(np.maximum(needed, 0) * (at.x > case.head_at_m))


def _swept(sea: SeaLoad) -> tuple[Floats, Floats]:
    """The sideways force and the lift, with a row for each phase of the wave."""
    velocity = sea.velocity(_PHASES)
    return np.abs(sea.drag(velocity) + sea.inertia(_PHASES)), sea.lift(velocity)


def _peaks_added(sea: SeaLoad) -> tuple[Floats, Floats]:
    """As `_swept`, in one row, as if drag, inertia and lift all peaked together."""
    fastest = sea.velocity(0.0)[np.newaxis]
    return sea.drag(fastest) + np.abs(sea.inertia(np.pi / 2)), sea.lift(fastest)


def _balance(case: Case, at: Stations, buoyancy: Floats, push: Floats, lift: Floats) -> Balance:
    bed, weight, required = bed_of(case), dead_weight(case, at), case.criteria.safety_factor
    uplift = buoyancy + lift
    grip = sliding_resistance(bed, weight + at.ballast - uplift, at.contact_width, at.embedment)
    needed = required * uplift - weight
    if bed.friction:
        unresisted = np.maximum(required * push - bed.passive(at.embedment), 0)
        needed = np.maximum(needed, unresisted / bed.friction + uplift - weight)
    return Balance(
        flotation=safety_factor(weight + at.ballast, uplift.max(axis=0)),
        sliding=safety_factor(grip, push).min(axis=0),
        ballast_needed=np.maximum(needed.max(axis=0), 0),
    )


def _ring_checks(case: Case, at: Stations) -> list[Check]:
    if not at.cover.any():
        return []
    pipe, backfill = case.pipe, case.backfill
    ring = Ring(
        outer=at.outer,
        wall=at.wall,
        modulus=pipe.elastic_modulus_mpa * 1e6,
        load=cover_load(case, at),
        soil_modulus=backfill.modulus_kpa * 1e3,
    )
    deflection = ring.deflection(backfill.lag_factor, backfill.bedding_factor)
    if pipe.material in _PLASTICS:
        deflection = np.maximum(deflection, ring.plastic_deflection(pipe.poisson))
        stress, limit = ring.plastic_stress(pipe.poisson, backfill.support), 0.05
    else:
        stress, limit = ring.stress(backfill.support), 0.02
    limit = case.criteria.ring_deflection or limit
    return [
        at_most("ring_deflection", 100 * deflection, 100 * limit, "%", at.x),
        at_most("ring_stress", stress / 1e6, pipe.allowable_stress_mpa, "MPa", at.x),
    ]
