"""An Euler-Bernoulli beam on springs, by cubic Hermite elements. SI units."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicHermiteSpline
from scipy.linalg import eigh, solve

from hydraulics.arrays import Floats

_GAUSS_POINTS = 4


def quadrature(nodes: Floats) -> tuple[Floats, Floats]:
    """Gauss points in each element, and the length that each stands for."""
    unit, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    half = np.diff(nodes)[:, np.newaxis] / 2
    return (nodes[:-1, np.newaxis] + half * (1 + unit)).ravel(), (half * weights).ravel()


@dataclass(frozen=True)
class Modes:
    """Natural `frequencies` in rad/s, and `shapes` of unit modal mass.

    `shapes(x)` has a column for each mode, and `shapes(x, 2)` gives their curvatures.
    """

    frequencies: Floats
    shapes: CubicHermiteSpline


@dataclass(frozen=True, kw_only=True)
class Beam:
    """Held at both ends. `rigidity` EI, `mass` and `springs` are given at the `quadrature` points.

    `compression` is the effective axial force. Shear deformation is ignored, so the span should
    be at least ten diameters.
    """

    nodes: Floats
    rigidity: Floats
    mass: Floats
    springs: Floats
    compression: float = 0.0
    clamped: bool = False

    def deflection(
        self, load: Floats, point_loads: Sequence[tuple[float, float]] = ()
    ) -> CubicHermiteSpline:
        """Under a load per metre at the quadrature points, and forces given as (x, force)."""
        points, lengths = quadrature(self.nodes)
        forces = (load * lengths) @ self._basis(points)
        for x, force in point_loads:
            forces += force * self._basis(x)
        return self._curve(solve(self._stiffness, forces, assume_a="pos"))

    def modes(self, count: int) -> Modes:
        """The lowest modes, from (K − ω²M)·φ = 0. The beam must not have buckled."""
        mass = self._integral(self.mass, 0)
        # Solved for 1/ω², which keeps the lowest modes accurate on a fine or uneven mesh.
        flexibility, vectors = eigh(
            mass, self._stiffness, subset_by_index=(len(mass) - count, len(mass) - 1)
        )
        frequencies = flexibility[::-1] ** -0.5
        return Modes(frequencies, self._curve(vectors[:, ::-1] * frequencies))

    def buckling_load(self) -> float:
        """The compression at which the lowest frequency falls to zero."""
        return float(1 / eigh(self._integral(1.0, 1), self._elastic, eigvals_only=True)[-1])

    @cached_property
    def _elastic(self) -> Floats:
        return self._integral(self.rigidity, 2) + self._integral(self.springs, 0)

    @cached_property
    def _stiffness(self) -> Floats:
        return self._elastic - self._integral(self.compression, 1)

    @cached_property
    def _free(self) -> list[int]:
        """The unknowns, among each node's displacement and slope."""
        last = 2 * len(self.nodes) - 1
        held = {0, 1, last - 1, last} if self.clamped else {0, last - 1}
        return [index for index in range(last + 1) if index not in held]

    @cached_property
    def _basis(self) -> CubicHermiteSpline:
        return self._curve(np.eye(len(self._free)))

    def _curve(self, unknowns: Floats) -> CubicHermiteSpline:
        values = np.zeros((2 * len(self.nodes), *unknowns.shape[1:]))
        values[self._free] = unknowns
        return CubicHermiteSpline(self.nodes, values[::2], values[1::2])

    def _integral(self, factor: Floats | float, derivative: int) -> Floats:
        points, lengths = quadrature(self.nodes)
        basis = self._basis(points, derivative)
        return np.asarray((basis.T * (factor * lengths)) @ basis)
