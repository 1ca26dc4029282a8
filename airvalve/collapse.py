"""How much vacuum a pipe wall can bear."""

from dataclasses import dataclass

from airvalve.checks import outside
from hydraulics.air import BAR
from hydraulics.errors import InputError, raise_faults

MAX_VACUUM = 0.34 * BAR
"""Pa. AWWA M51's limit of 5 psi, however stiff the pipe."""

SAFETY_FACTOR = 4.0


@dataclass(frozen=True)
class Material:
    """Young's modulus in Pa, under a load of short duration, and Poisson's ratio."""

    modulus: float
    poisson: float

    def __post_init__(self) -> None:
        raise_faults(
            [
                *outside("the modulus", self.modulus / 1e9, 0.01, 500, "GPa"),
                *outside("Poisson's ratio", self.poisson, 0, 0.5),
            ]
        )


MATERIALS = {
    "steel": Material(207e9, 0.30),
    "ductile-iron": Material(165e9, 0.28),
    "pvc": Material(2.76e9, 0.38),
    "pe": Material(0.8e9, 0.45),
}
"""Steel is AWWA M51's. The others are typical values at 20 °C; the maker's govern."""


def collapse_pressure(bore: float, wall: float, material: Material) -> float:
    """Outside pressure in Pa that buckles a long round pipe with no support from the soil.

    Pc = 2E/(1 − ν²)·(t/Dm)³, for a thin wall t and mean diameter Dm = bore + t, in m. For steel
    it is Çelik's (2011) 4.55e6·(t/Dm)³ bar.
    """
    if not 0 < wall < bore / 2:
        raise InputError(
            f"the wall is {wall * 1e3:g} mm; it must be above zero, and less than half of the "
            f"{bore * 1e3:g} mm bore"
        )
    return 2 * material.modulus / (1 - material.poisson**2) * (wall / (bore + wall)) ** 3


def allowed_vacuum(
    bore: float, wall: float, material: Material, *, safety_factor: float = SAFETY_FACTOR
) -> float:
    """The collapse pressure over a safety factor of 3 or 4, and at most 0.34 bar; in Pa."""
    raise_faults(outside("the safety factor", safety_factor, 1, 20))
    return min(collapse_pressure(bore, wall, material) / safety_factor, MAX_VACUUM)
