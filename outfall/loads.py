"""The forces on each metre of pipe, in N/m. Source: Yiğit (2010), section 3."""

import math
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.constants import GRAVITY
from outfall import morison
from outfall.case import Case
from outfall.stations import Stations, bed_of, by_section, stations_at
from outfall.waves import Wave, shoaled_height


@dataclass(frozen=True, kw_only=True)
class SeaLoad:
    """The flow across the pipe at each station. The coefficients are zero where it is buried."""

    wave: Wave
    orbital: Floats
    current: float
    density: float
    diameter: Floats
    inertia_coefficient: Floats
    drag_coefficient: Floats
    lift_coefficient: Floats

    def velocity(self, phase: Floats | float) -> Floats:
        """At the phase ωt, which is zero under the crest."""
        return np.asarray(self.current + self.orbital * np.cos(phase))

    def inertia(self, phase: Floats | float) -> Floats:
        acceleration = -self.wave.frequency * self.orbital * np.sin(phase)
        return morison.inertia_force(
            self.inertia_coefficient, self.density, self.diameter, acceleration
        )

    def drag(self, velocity: Floats) -> Floats:
        return morison.drag_force(self.drag_coefficient, self.density, self.diameter, velocity)

    def lift(self, velocity: Floats) -> Floats:
        return morison.lift_force(self.lift_coefficient, self.density, self.diameter, velocity)

    @property
    def added_mass(self) -> Floats:
        inertia = np.maximum(self.inertia_coefficient, 1)
        return morison.added_mass(inertia, self.density, self.diameter)


def design_wave(case: Case) -> Wave:
    """The wave over the diffuser's head, where the case gives it."""
    depth = float(stations_at(case, np.array([case.head_at_m])).depth[0])
    return Wave(case.waves.height_m, case.waves.period_s, depth)


def sea_load(case: Case, at: Stations) -> SeaLoad:
    given = by_section(case, "wave_height_m", None)[at.section]
    height = np.where(np.isnan(given), shoaled_height(design_wave(case), at.depth), given)
    wave = Wave(height, case.waves.period_s, at.depth)
    across = math.sin(math.radians(case.waves.angle_deg))
    return SeaLoad(
        wave=wave,
        orbital=wave.horizontal_velocity(at.axis_height) * across,
        current=case.sea.current_ms,
        density=case.sea.density_kgm3,
        diameter=at.diameter,
        inertia_coefficient=_coefficient(case, at, "inertia"),
        drag_coefficient=_coefficient(case, at, "drag"),
        lift_coefficient=_coefficient(case, at, "lift"),
    )


def buoyancy(diameter: Floats, bore: Floats, sea_weight: float, contents_weight: float) -> Floats:
    """π/4·(γa·D² − γ0·Di²): net of the contents, for unit weights in N/m³ (eq. 3.1)."""
    return np.pi / 4 * (sea_weight * diameter**2 - contents_weight * bore**2)


def net_buoyancy(case: Case, at: Stations, *, air_filled: bool = False) -> Floats:
    contents = 0.0 if air_filled else case.flow.density_kgm3 * GRAVITY
    return buoyancy(at.diameter, at.bore, case.sea.unit_weight, contents)


def cover_load(case: Case, at: Stations) -> Floats:
    """Cb·γ'·D·Hz, with the submerged weight of the soil above the crown."""
    return case.backfill.load_factor * bed_of(case).weight * at.diameter * at.cover


def dead_weight(case: Case, at: Stations) -> Floats:
    """Wall, coatings and cover, without ballast."""
    return at.pipe_mass * GRAVITY + cover_load(case, at)


def _coefficient(case: Case, at: Stations, name: str) -> Floats:
    on_bed, raised = (getattr(c, name) for c in morison.COEFFICIENT_SETS[case.waves.coefficients])
    if (own := getattr(case.waves, name)) is not None:
        on_bed = raised = own
    clear = at.gap > morison.RAISED_GAP_RATIO * at.diameter
    return np.asarray(np.where(clear, raised, on_bed) * at.exposed, dtype=float)
