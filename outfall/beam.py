"""An Euler-Bernoulli beam on springs, by cubic Hermite elements. SI units."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicHermiteSpline
from scipy.sparse import csc_array
from scipy.sparse.linalg import eigsh, splu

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
        return self._curve(splu(self._stiffness).solve(forces))

    def modes(self, count: int) -> Modes:
        """The lowest modes, from (K − ω²M)·φ = 0. The beam must not have buckled."""
        squares, vectors = _lowest(self._stiffness, self._integral(self.mass, 0), count)
        return Modes(np.sqrt(squares), self._curve(vectors))

    def buckling_load(self) -> float:
        """The compression at which the lowest frequency falls to zero."""
        return float(_lowest(self._elastic, self._integral(1.0, 1), 1)[0][0])

    @cached_property
    def _elastic(self) -> csc_array:
        return csc_array(self._integral(self.rigidity, 2) + self._integral(self.springs, 0))

    @cached_property
    def _stiffness(self) -> csc_array:
        return csc_array(self._elastic - self._integral(self.compression, 1))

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

    def _integral(self, factor: Floats | float, derivative: int) -> csc_array:
        points, lengths = quadrature(self.nodes)
        basis = self._basis(points, derivative)
        return csc_array(csc_array(basis.T * (factor * lengths)) @ csc_array(basis))


def _lowest(stiffness: csc_array, mass: csc_array, count: int) -> tuple[Floats, Floats]:
    """The least eigenvalues in order, with vectors of unit mass."""
    # A fixed start makes runs repeatable; an uneven one reaches the antisymmetric modes.
    start = np.random.default_rng(0).random(mass.shape[0])
    values, vectors = eigsh(stiffness, count, mass, sigma=0, v0=start)
    order = np.argsort(values)
    return np.asarray(values[order], dtype=float), np.asarray(vectors[:, order], dtype=float)
