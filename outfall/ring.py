"""The cross-section of a buried pipe under its cover, in N, m and Pa.

Source: Yiğit (2010), eqs. 3.8-3.17, with the units and factors that agree with ring theory.
"""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats

MOMENT_FACTORS = {"uniform": 0.25, "line": 0.588, "opposed-lines": 0.32}
"""A uniform load on a uniform or a line support, M = k·p·r²; opposed line loads, M = k·W·r."""

_SOFT_RING = 8e3


@dataclass(frozen=True, kw_only=True)
class Ring:
    """`load` is the cover's weight W on a metre of pipe, and `soil_modulus` the backfill's E'."""

    outer: Floats
    wall: Floats
    modulus: float
    load: Floats
    soil_modulus: float

    @property
    def _mean(self) -> Floats:
        return self.outer - self.wall

    @property
    def _rigidity(self) -> Floats:
        return self.modulus * self.wall**3 / 12

    def deflection(self, lag: float, bedding: float) -> Floats:
        """Spangler's δ = De·K·W·r³/(E·I + 0.061·E'·r³), as a share of the mean diameter."""
        cube = (self._mean / 2) ** 3
        sag = lag * bedding * self.load * cube / (self._rigidity + 0.061 * self.soil_modulus * cube)
        return sag / self._mean

    def stress(self, support: str) -> Floats:
        """σ = 6M/s², with no help from the soil at the sides."""
        radius = self._mean / 2
        arm = radius if support == "opposed-lines" else radius**2 / self.outer
        return 6 * MOMENT_FACTORS[support] * self.load * arm / self.wall**2

    def stiffness(self, poisson: float) -> Floats:
        """SR = E·I/(Dm³·(1 − ν²))."""
        return self._rigidity / (self._mean**3 * (1 - poisson**2))

    def plastic_deflection(self, poisson: float) -> Floats:
        """δ/Dm = 0.083·p/(8·SR + 0.061·E'), before any creep."""
        resistance = 8 * self.stiffness(poisson) + 0.061 * self.soil_modulus
        return 0.083 * self.load / self.outer / resistance

    def plastic_stress(self, poisson: float, support: str) -> Floats:
        """σ = 2·ms·E·(δ/Dm)·(s/Dm).

        ms is 3 for SR up to 8 kPa; above that, 1.5 on a uniform bed and 2.14 on a hard one.
        """
        stiff = 1.5 if support == "uniform" else 2.14
        shape = np.where(self.stiffness(poisson) <= _SOFT_RING, 3.0, stiff)
        strain: Floats = 2 * shape * self.plastic_deflection(poisson) * self.wall / self._mean
        return self.modulus * strain
