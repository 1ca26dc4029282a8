"""Head lost in valves, bends and other fittings."""

from hydraulics.constants import GRAVITY

LOSS_COEFFICIENTS = {
    "butterfly-valve": 0.3,
    "butterfly-valve-closed-10": 0.6,
    "butterfly-valve-closed-30": 3.6,
    "butterfly-valve-closed-50": 31.0,
    "butterfly-valve-closed-60": 96.0,
    "gate-valve": 0.19,
    "gate-valve-half-closed": 5.6,
    "gate-valve-three-quarters-closed": 24.0,
    "contraction-4-to-1": 0.42,
    "contraction-2-to-1": 0.33,
    "contraction-4-to-3": 0.19,
    "expansion-1-to-4": 0.92,
    "expansion-1-to-2": 0.56,
    "expansion-3-to-4": 0.19,
    "bend-90": 0.30,
    "bend-90-long": 0.30,
    "bend-90-screwed": 0.9,
    "bend-90-screwed-long": 0.6,
    "bend-45": 0.30,
    "bend-45-long": 0.20,
    "bend-45-screwed": 0.42,
    "bend-180": 0.38,
    "bend-180-long": 0.25,
    "bend-180-screwed": 2.2,
    "entrance-bell-mouth": 0.04,
    "entrance-rounded": 0.23,
    "entrance-square": 0.50,
    "exit-bell-mouth": 0.1,
    "exit": 1.0,
    "tee": 1.80,
    "tee-reducing-2-to-1": 0.90,
    "tee-reducing-4-to-1": 0.75,
}
"""K by fitting, the upper end where a range is given. Source: Yiğit (2010), section 2.

Ratios are of diameters, and K then applies to the smaller pipe's velocity. Check valves, orifice
plates and Venturi meters are left out: the source gives no usable figure or reference velocity.
"""


def velocity_head(velocity: float) -> float:
    """V²/2g in m, for a velocity in m/s."""
    return velocity * velocity / (2 * GRAVITY)


def minor_loss(coefficient: float, velocity: float) -> float:
    """K·V²/2g in m, for turbulent flow."""
    return coefficient * velocity_head(velocity)
