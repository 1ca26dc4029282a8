"""The choices that placement and sizing rest on."""

from collections.abc import Sequence
from dataclasses import dataclass

from airvalve.checks import outside
from airvalve.orifices import STANDARD_LARGE, STANDARD_SMALL, Orifice
from hydraulics.air import HIGHEST_ALTITUDE, LOWEST_ALTITUDE
from hydraulics.errors import raise_faults


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """SI units. The spacing and the velocities are AWWA M51's; it leaves the rest open."""

    spacing: float = 800.0
    """The longest stretch without a valve or a low point."""
    min_spacing: float = 100.0
    """A change of slope nearer than this to another valve gets none of its own."""
    min_bump: float = 0.5
    """Bumps and dips lower than this are noise."""
    level_slope: float = 0.001
    slope_change: float = 0.01
    """The least change of slope that counts as abrupt."""
    prefer_combination: bool = False
    """Use combination valves wherever the rules offer the choice."""
    both_sides: bool = False
    """Serve both sides of every line valve, and not only a side that drains."""
    hydrant_bore: float = 0.2
    """A hydrant vents and drains a pipe of at most this bore."""
    min_pressure: float = 2.0
    """The head that a valve needs to seal. Under less, a vent pipe takes its place."""
    fill_velocity: float = 0.3
    fill_flow: float | None = None
    """The filling flow, such as one pump's, in place of `fill_velocity`."""
    drain_velocity: float = 0.45
    altitude: float | None = None
    """Height above sea level. By default, each valve's elevation."""
    small_orifices: Sequence[Orifice] = STANDARD_SMALL
    large_orifices: Sequence[Orifice] = STANDARD_LARGE

    def __post_init__(self) -> None:
        fill_lps = None if self.fill_flow is None else self.fill_flow * 1e3
        faults = [
            *outside("the spacing", self.spacing, 20, 100_000, "m"),
            *outside("the least spacing", self.min_spacing, 0, 1000, "m"),
            *outside("the least bump", self.min_bump, 0, 50, "m"),
            *outside("the level slope", self.level_slope, 0, 0.05, "m/m"),
            *outside("the abrupt change of slope", self.slope_change, 1e-4, 1, "m/m"),
            *outside("the bore that a hydrant vents", self.hydrant_bore * 1e3, 0, 1000, "mm"),
            *outside("the least pressure", self.min_pressure, 0.1, 50, "m"),
            *outside("the filling velocity", self.fill_velocity, 0.01, 5, "m/s"),
            *outside("the filling flow", fill_lps, 0.01, 1e6, "l/s"),
            *outside("the draining velocity", self.drain_velocity, 0.01, 5, "m/s"),
            *outside("the altitude", self.altitude, LOWEST_ALTITUDE, HIGHEST_ALTITUDE, "m"),
        ]
        if not (self.small_orifices and self.large_orifices):
            faults.append("there must be a small and a large orifice to choose from")
        raise_faults(faults)
