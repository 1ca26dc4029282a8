"""Dynamic elastic constants and porosity of isotropic ground. SI units; NaN stays NaN."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from hydraulics.arrays import Floats
from hydraulics.constants import FOOT, WATER_DENSITY
from hydraulics.errors import InputError, raise_faults, suggestion

LEAST_VELOCITY_RATIO = math.sqrt(4 / 3)
"""At this Vp/Vs the bulk modulus is zero."""

_WATER_SLOWNESS_US_FT = 189.0


@dataclass(frozen=True, kw_only=True)
class Matrix:
    """The rock without its pores. Each value gives one of the two porosities."""

    slowness_us_ft: float | None = None
    density_kg_m3: float | None = None

    def __post_init__(self) -> None:
        raise_faults(self._faults())

    @staticmethod
    def named(name: str) -> "Matrix":
        """The customary values for sandstone, limestone or dolomite."""
        known = {"sandstone": (55.5, 2650), "limestone": (47.6, 2710), "dolomite": (43.5, 2870)}
        if name.lower() not in known:
            raise InputError(f"there is no matrix '{name}'; {suggestion(name, known)}")
        slowness, density = known[name.lower()]
        return Matrix(slowness_us_ft=slowness, density_kg_m3=density)

    def _faults(self) -> Iterator[str]:
        for name, value, low, high, unit in (
            ("slowness", self.slowness_us_ft, 30, 120, "µs/ft"),
            ("density", self.density_kg_m3, 1500, 6000, "kg/m³"),
        ):
            if value is not None and not low <= value <= high:
                yield f"the matrix {name} is {value:g}; it must be from {low} to {high} {unit}"


def poisson_ratio(vp: Floats, vs: Floats) -> Floats:
    """Below 0.5, and negative where Vp/Vs is under √2."""
    return (vp**2 - 2 * vs**2) / (2 * (vp**2 - vs**2))


def sonic_porosity(vp: Floats, matrix_slowness_us_ft: float) -> Floats:
    """Wyllie's time average, for consolidated rock full of water. Not clipped to 0..1."""
    slowness_us_ft = 1e6 * FOOT / vp
    contrast = _WATER_SLOWNESS_US_FT - matrix_slowness_us_ft
    return (slowness_us_ft - matrix_slowness_us_ft) / contrast


def density_porosity(density: Floats, matrix_density: float) -> Floats:
    """The mass balance of matrix and pore water. Not clipped to 0..1."""
    return (matrix_density - density) / (matrix_density - WATER_DENSITY)
