"""What the bed offers a metre of pipe, in N, m and Pa. Source: Yiğit (2010), section 3.

`weight` is always the soil's submerged unit weight, N/m³: only effective stress resists.
"""

from dataclasses import dataclass
from math import radians, tan

import numpy as np

from hydraulics.arrays import Floats


@dataclass(frozen=True, kw_only=True)
class Sand:
    weight: float
    friction_deg: float
    nq: float
    ngamma: float

    @property
    def friction(self) -> float:
        """Between pipe and bed, tan(φ/2)."""
        return tan(radians(self.friction_deg / 2))

    def bearing(self, width: Floats, embedment: Floats) -> Floats:
        """(Nq·γ'·z + ½·Nγ·γ'·B)·B."""
        return (self.nq * embedment + self.ngamma * width / 2) * self.weight * width

    def adhesion(self, width: Floats) -> Floats:
        return np.zeros_like(width)

    def passive(self, embedment: Floats) -> Floats:
        """½·γ'·z²·tan²(45° + φ/2)."""
        return self.weight / 2 * (embedment * tan(radians(45 + self.friction_deg / 2))) ** 2

    def plate_scale(self, plate: float, width: Floats) -> Floats:
        """A plate test's subgrade modulus scales by ((Bp + B)/(2B))²."""
        return ((plate + width) / (2 * width)) ** 2


@dataclass(frozen=True, kw_only=True)
class Clay:
    """Undrained, so that weight adds nothing to its grip."""

    weight: float
    cohesion: float
    nc: float

    @property
    def friction(self) -> float:
        return 0.0

    def bearing(self, width: Floats, embedment: Floats) -> Floats:
        """(Nc·c + γ'·z)·B."""
        return (self.nc * self.cohesion + self.weight * embedment) * width

    def adhesion(self, width: Floats) -> Floats:
        """c·B."""
        return self.cohesion * width

    def passive(self, embedment: Floats) -> Floats:
        """(½·γ'·z + 2c)·z."""
        return (self.weight * embedment / 2 + 2 * self.cohesion) * embedment

    def plate_scale(self, plate: float, width: Floats) -> Floats:
        """A plate test's subgrade modulus scales by Bp/B."""
        return plate / width


Bed = Sand | Clay


def axial_resistance(bed: Bed, pressing: Floats, width: Floats) -> Floats:
    """Friction and adhesion under a net downward force; none where the pipe has lifted off."""
    return np.where(pressing > 0, pressing * bed.friction + bed.adhesion(width), 0.0)


def sliding_resistance(bed: Bed, pressing: Floats, width: Floats, embedment: Floats) -> Floats:
    """Across the pipe, where the soil beside it helps."""
    return axial_resistance(bed, pressing, width) + bed.passive(embedment)
