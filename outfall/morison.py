"""Morison's forces on a metre of pipe, in N/m from kg/m³, m and s.

Valid while the diameter is under a fifth of the wavelength. Source: Yiğit (2010), eqs. 4.42-4.48,
with the inertia of the displaced circle and the lift of the horizontal velocity.
"""

from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats

DIFFRACTION_RATIO = 0.2
"""D/L above which the pipe scatters the wave."""

RAISED_GAP_RATIO = 0.25
"""Gap over diameter above which the pipe counts as clear of the bed."""


class Coefficients(NamedTuple):
    inertia: float
    drag: float
    lift: float | None


COEFFICIENT_SETS = {
    "general": (Coefficients(3.30, 1.00, 1.00), Coefficients(2.20, 1.00, 0.0)),
    "grace": (Coefficients(3.30, 1.00, 1.00), Coefficients(2.15, 1.00, 0.50)),
    "janson": (Coefficients(3.30, 1.00, 2.00), Coefficients(2.00, 0.70, 0.0)),
    "hrs": (Coefficients(3.77, 1.04, None), Coefficients(2.40, 0.95, None)),
    "sweco": (Coefficients(3.00, 2.00, 4.00), Coefficients(2.40, 1.10, 0.0)),
    "dnv": (Coefficients(3.30, 0.70, 0.95), Coefficients(2.40, 0.70, 0.0)),
}
"""On the bed, and raised. Source: Yiğit (2010), table 6.7, after Öztürk (1996)."""


def drag_force(coefficient: Floats, density: float, diameter: Floats, velocity: Floats) -> Floats:
    """½·CD·ρ·D·|u|·u, for the water's velocity relative to the pipe."""
    return 0.5 * coefficient * density * diameter * np.abs(velocity) * velocity


def lift_force(coefficient: Floats, density: float, diameter: Floats, velocity: Floats) -> Floats:
    """½·CL·ρ·D·u², upward, for the horizontal velocity relative to the pipe."""
    return 0.5 * coefficient * density * diameter * velocity**2


def inertia_force(
    coefficient: Floats, density: float, diameter: Floats, acceleration: Floats
) -> Floats:
    """CM·ρ·(πD²/4)·du/dt."""
    return coefficient * density * np.pi / 4 * diameter**2 * acceleration


def added_mass(inertia: Floats, density: float, diameter: Floats) -> Floats:
    """(CM − 1)·ρ·πD²/4, in kg/m."""
    return (inertia - 1) * density * np.pi / 4 * diameter**2


def force_regime(keulegan_carpenter: float) -> str:
    """What dominates at KC = u·T/D: 'inertia' to 10, 'drag' above 90, else 'both'."""
    return "inertia" if keulegan_carpenter <= 10 else "drag" if keulegan_carpenter > 90 else "both"
