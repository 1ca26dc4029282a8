"""A beam reduced to one degree of freedom by an assumed shape, v = ψ(x)·Z(t). SI units.

Source: Yiğit (2010), section 5, with the springs and the axial force in Rayleigh's quotient.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from outfall.beam import Beam, quadrature

Shape = Callable[[Floats, int], Floats]
"""ψ, or that derivative of it, at some places."""


@dataclass(frozen=True, kw_only=True)
class Attachment:
    """Something fixed to the beam at `x`."""

    x: float
    mass: float = 0.0
    rotary_inertia: float = 0.0
    spring: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Oscillator:
    """m*·Z̈ + 2ξ·ωn·m*·Ż + (k* − kG)·Z = F* − `ground_mass`·ag."""

    mass: float
    stiffness: float
    geometric_stiffness: float
    ground_mass: float

    @property
    def frequency(self) -> float:
        """ωn in rad/s, which is never below the beam's own lowest."""
        return math.sqrt((self.stiffness - self.geometric_stiffness) / self.mass)


def generalise(beam: Beam, shape: Shape, attachments: Sequence[Attachment] = ()) -> Oscillator:
    """m* = ∫m·ψ², k* = ∫EI·ψ''² + ∫k·ψ² and kG = ∫N·ψ'², each with its attachments."""
    points, lengths = quadrature(beam.nodes)
    value, slope, curvature = (shape(points, order) for order in range(3))
    mass = lengths @ (beam.mass * value**2)
    stiffness = lengths @ (beam.rigidity * curvature**2 + beam.springs * value**2)
    ground_mass = generalised_load(beam, shape, beam.mass)
    for item in attachments:
        moved, turned = (float(shape(np.array([item.x]), order)[0]) for order in range(2))
        mass += item.mass * moved**2 + item.rotary_inertia * turned**2
        stiffness += item.spring * moved**2
        ground_mass += item.mass * moved
    return Oscillator(
        mass=float(mass),
        stiffness=float(stiffness),
        geometric_stiffness=float(beam.compression * lengths @ slope**2),
        ground_mass=ground_mass,
    )


def generalised_load(beam: Beam, shape: Shape, load: Floats) -> float:
    """F* = ∫f·ψ, for a load per metre at the beam's quadrature points."""
    points, lengths = quadrature(beam.nodes)
    return float(lengths @ (load * shape(points, 0)))
