"""Linear (Airy) waves, in m and s. Source: Yiğit (2010), section 4."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.constants import GRAVITY


@dataclass(frozen=True)
class Wave:
    """Valid below `breaking_steepness`. `height` and `depth` may be arrays along a pipe.

    At the phase θ = kx − ωt the surface stands at (H/2)·cos θ, the water moves with
    u·cos θ and w·sin θ, and it accelerates with ω·u·sin θ and −ω·w·cos θ.
    """

    height: Floats | float
    period: float
    depth: Floats | float

    @property
    def frequency(self) -> float:
        """ω in rad/s."""
        return 2 * math.pi / self.period

    @cached_property
    def number(self) -> Floats:
        """k, the root of ω² = g·k·tanh(kh)."""
        deep = self.frequency**2 * np.asarray(self.depth) / GRAVITY
        kh = deep / np.sqrt(np.tanh(deep))
        # Newton's method doubles the digits of this start, which is within 5 %.
        for _ in range(5):
            tanh = np.tanh(kh)
            kh = kh - (kh * tanh - deep) / (tanh + kh * (1 - tanh**2))
        return np.asarray(kh / self.depth)

    @property
    def length(self) -> Floats:
        return 2 * np.pi / self.number

    @property
    def celerity(self) -> Floats:
        return self.length / self.period

    @property
    def group_velocity(self) -> Floats:
        """cg = (c/2)·(1 + 2kh/sinh 2kh)."""
        kh = self.number * self.depth
        return np.asarray(self.celerity / 2 * (1 - 4 * kh * np.exp(-2 * kh) / np.expm1(-4 * kh)))

    @property
    def breaking_steepness(self) -> Floats:
        """Miche's limit to H/L, 0.142·tanh(kh)."""
        return np.asarray(0.142 * np.tanh(self.number * self.depth))

    def horizontal_velocity(self, above_bed: ArrayLike) -> Floats:
        """u = (πH/T)·cosh(kζ)/sinh(kh)."""
        return np.asarray(np.pi * self.height / self.period * self._decay(above_bed))

    def pressure_head(self, above_bed: ArrayLike) -> Floats:
        """The swing about the still-water pressure, (H/2)·cosh(kζ)/cosh(kh), in m of seawater."""
        ratio = self._decay(above_bed) * np.tanh(self.number * self.depth)
        return np.asarray(self.height / 2 * ratio)

    def _decay(self, above_bed: ArrayLike) -> Floats:
        """cosh(kζ) over sinh(kh), in a form that deep water cannot overflow."""
        kz, kh = self.number * np.asarray(above_bed, dtype=float), self.number * self.depth
        return np.asarray((np.exp(kz - kh) + np.exp(-kz - kh)) / -np.expm1(-2 * kh))


def shoaled_height(wave: Wave, depth: Floats) -> Floats:
    """The height at other depths, H·√(cg0/cg), but never less than H. Refraction is ignored."""
    moved = Wave(wave.height, wave.period, depth)
    growth = np.sqrt(wave.group_velocity / moved.group_velocity)
    return np.asarray(wave.height * np.maximum(growth, 1))


def depth_regime(depth: float, length: float) -> str:
    """'deep' above h/L = 1/2, 'shallow' below 1/20, else 'intermediate'."""
    return "deep" if depth > length / 2 else "shallow" if depth < length / 20 else "intermediate"
