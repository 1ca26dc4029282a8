"""Discharge of water through a port in the side of a pipe.

`energy` is the pipe's pressure head above the surroundings plus its velocity head, in m.
"""

import math

from hydraulics.constants import GRAVITY
from hydraulics.minor_losses import velocity_head

SHARP_EDGE_CONTRACTION = 0.63
_RISER_ENTRY_LOSS = 0.406


def orifice_flow(coefficient: float, diameter: float, energy: float) -> float:
    """q = C·a·√(2gE) in m³/s, for a diameter in m."""
    return coefficient * math.pi / 4 * diameter**2 * math.sqrt(2 * GRAVITY * energy)


def sharp_edge_coefficient(velocity: float, energy: float) -> float:
    """C = 0.63 − 0.58·V²/(2gE), for the pipe's velocity in m/s.

    For turbulent flow and a port under a quarter of the bore. Source: Yiğit (2010), eq. 2.10.
    """
    return max(SHARP_EDGE_CONTRACTION - 0.58 * velocity_head(velocity) / energy, 0.0)


def bell_mouth_coefficient(velocity: float, energy: float) -> float:
    """C = 0.975·(1 − V²/(2gE))^(3/8), in the same range. Source: Yiğit (2010), eq. 2.11."""
    return 0.975 * math.pow(max(1 - velocity_head(velocity) / energy, 0.0), 3 / 8)


def riser_resistance(
    *, port: float, riser: float, length: float, friction: float, losses: float, contraction: float
) -> float:
    """X = (0.406 + f·Lr/Dr + K)·(Dp/Dr)⁴ + 1/Cc²: the head spent, in port velocity heads.

    `port` and `riser` are diameters, `losses` the K of the bend and nozzle, and `contraction`
    the jet's area over the port's.
    """
    along = _RISER_ENTRY_LOSS + friction * length / riser + losses
    return along * (port / riser) ** 4 + 1 / contraction**2


def riser_coefficient(
    velocity: float, energy: float, *, resistance: float, port_to_bore: float
) -> float:
    """C of a port on a riser, for the velocity of the flow that passes it by.

    The root of 2gE = X·Vp² + (V + r²·Vp)², with r = `port_to_bore` and X = `riser_resistance`:
    C = (−r²·u + √(X·(1 − u²) + r⁴))/(X + r⁴), where u = V/√(2gE). This is Yiğit's (2010)
    eq. 2.25 derived anew, since the printed one has lost its root.
    """
    passing = min(velocity_head(velocity) / energy, 1.0)
    areas = port_to_bore**2
    root = math.sqrt(resistance * (1 - passing) + areas**2)
    return max(root - areas * math.sqrt(passing), 0.0) / (resistance + areas**2)
