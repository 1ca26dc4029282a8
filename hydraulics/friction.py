"""Friction in full circular pipes.

Every gradient is in m/m for a flow in m³/s and a bore in m. Arguments broadcast, and the sign
of a flow is ignored.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.constants import GRAVITY, MILLIMETRE, WATER_VISCOSITY
from hydraulics.errors import InputError

LAMINAR_REYNOLDS = 2000.0


class LMN(NamedTuple):
    """Coefficients of the power law J = L·Q^M·D^−N / 1000."""

    factor: float
    flow_exponent: float
    bore_exponent: float


LECHAPT_CALMON = {
    2.0: LMN(1.863, 2.0, 5.33),
    1.0: LMN(1.601, 1.975, 5.25),
    0.5: LMN(1.40, 1.96, 5.19),
    0.25: LMN(1.16, 1.93, 5.11),
    0.1: LMN(1.10, 1.89, 5.01),
    0.05: LMN(1.049, 1.86, 4.93),
    0.025: LMN(1.01, 1.84, 4.88),
    0.0: LMN(0.916, 1.78, 4.78),
}
"""Lechapt and Calmon's (1965) coefficients by roughness in mm."""

# Smooth pipe has two fits, for 50-200 mm and 250-1000 mm; we change over midway.
_LARGE_SMOOTH = LMN(0.971, 1.81, 4.81)
_LARGE_SMOOTH_FROM = 0.225


def velocity(flow: ArrayLike, bore: ArrayLike) -> Floats:
    """Mean velocity in m/s."""
    return np.asarray(np.abs(flow) / (np.pi / 4 * _positive(bore, "bore") ** 2))


def lmn(flow: ArrayLike, bore: ArrayLike, coefficients: LMN) -> Floats:
    """Gradient by the power law J = L·Q^M·D^−N / 1000, valid wherever its coefficients are.

    Source: Marım, Darama and Bozkuş, eq. 10, which misprints the divisor as 100.
    """
    factor, flow_exponent, bore_exponent = coefficients
    resistance = factor / 1000 / _positive(bore, "bore") ** bore_exponent
    return np.asarray(resistance * np.abs(flow) ** flow_exponent)


def tabulated_lmn(roughness: float) -> LMN:
    """Lechapt and Calmon's coefficients for a roughness in m, which must be in their table."""
    millimetres = round(roughness / MILLIMETRE, 9)
    if millimetres not in LECHAPT_CALMON:
        known = ", ".join(f"{k:g}" for k in sorted(LECHAPT_CALMON))
        raise InputError(
            f"Lechapt-Calmon has no coefficients for a roughness of {millimetres:g} mm; "
            f"use one of {known} mm, or the Colebrook formula"
        )
    return LECHAPT_CALMON[millimetres]


def lechapt_calmon(flow: ArrayLike, bore: ArrayLike, roughness: float) -> Floats:
    """Gradient by Lechapt and Calmon's (1965) fits to Colebrook-White; roughness in m.

    Within about 3 % of it for 0.4-2 m/s, bores up to 1 m and water at 10 °C, except that the
    fit for 0.25 mm is 4-9 % low and that for 2 mm up to 6 % low.

    >>> round(float(lechapt_calmon(0.070, 0.260, 0.5e-3)), 7)
    0.0082948
    """
    gradient = lmn(flow, bore, tabulated_lmn(roughness))
    if roughness == 0:
        small = np.asarray(bore) < _LARGE_SMOOTH_FROM
        return np.where(small, gradient, lmn(flow, bore, _LARGE_SMOOTH))
    return gradient


def friction_factor(reynolds: ArrayLike, relative_roughness: ArrayLike) -> Floats:
    """Darcy's factor: 64/Re below Re 2,000, else the root of Colebrook's (1939) equation.

    1/√f = −2·log10(k/(3.7·D) + 2.51/(Re·√f)), solved to machine precision. Measured for k/D up
    to 0.05.
    """
    number = _positive(reynolds, "Reynolds number")
    relative = np.asarray(relative_roughness, dtype=float)
    if not np.all((relative >= 0) & (relative < 1)):
        raise InputError("the roughness must be zero or more, and less than the bore")
    rough = relative / 3.7
    viscous = 2.51 / np.maximum(number, LAMINAR_REYNOLDS)
    slope = 2 / np.log(10)
    root = -slope * np.log(rough + 7 * viscous)
    # Newton's method doubles the digits of this start, which has at least one.
    for _ in range(4):
        inner = rough + viscous * root
        root = root - (root + slope * np.log(inner)) / (1 + slope * viscous / inner)
    return np.where(number < LAMINAR_REYNOLDS, 64 / number, root**-2)


def colebrook(
    flow: ArrayLike, bore: ArrayLike, roughness: ArrayLike, viscosity: float = WATER_VISCOSITY
) -> Floats:
    """Gradient by Darcy-Weisbach with `friction_factor`; roughness in m, viscosity in m²/s."""
    diameter = _positive(bore, "bore")
    speed = velocity(flow, diameter)
    reynolds = np.where(speed > 0, speed * diameter / _positive(viscosity, "viscosity"), 1.0)
    factor = friction_factor(reynolds, np.divide(roughness, diameter))
    return np.asarray(factor * speed**2 / (2 * GRAVITY * diameter))


def hazen_williams(flow: ArrayLike, bore: ArrayLike, c: ArrayLike) -> Floats:
    """Gradient J = 10.667·Q^1.852 / (C^1.852·D^4.871), with EPANET's constants in SI.

    Empirical (Williams and Hazen, 1905): for cold water below 3 m/s in bores above 50 mm.
    """
    per_c = np.abs(flow) / _positive(c, "Hazen-Williams C")
    return np.asarray(10.667 * per_c**1.852 / _positive(bore, "bore") ** 4.871)


def _positive(value: ArrayLike, name: str) -> Floats:
    array = np.asarray(value, dtype=float)
    if not np.all(array > 0):
        raise InputError(f"the {name} must be above zero, not {np.min(array):g}")
    return array
