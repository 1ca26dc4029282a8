"""The atmosphere, and the flow of air through an orifice.

Pressures are in Pa and orifices in m. Flows are in m³/s of standard air (1.01325 bar, 15.6 °C),
which makes them a measure of mass.
"""

import math

from hydraulics.constants import MILLIMETRE
from hydraulics.errors import InputError

BAR = 1e5
SEA_LEVEL_PRESSURE = 101_325.0
LOWEST_ALTITUDE = -500.0
HIGHEST_ALTITUDE = 6000.0

_DISCHARGE_COEFFICIENT = 0.7
_TEMPERATURE = 288.89
_SONIC_DROP = 0.47
_SONIC_EXPANSION = 0.71


def atmospheric_pressure(altitude: float) -> float:
    """Pressure of the standard atmosphere (ISO 2533), for -500 to 6,000 m above sea level."""
    if not LOWEST_ALTITUDE <= altitude <= HIGHEST_ALTITUDE:
        raise InputError(
            f"the altitude is {altitude:g} m; it must be between {LOWEST_ALTITUDE:g} and "
            f"{HIGHEST_ALTITUDE:g} m above sea level"
        )
    return SEA_LEVEL_PRESSURE * math.pow(1 - 2.25577e-5 * altitude, 5.25588)


def air_outflow(orifice: float, pressure: float, *, altitude: float = 0.0) -> float:
    """Air that an orifice lets out of a pipe that is `pressure` above the atmosphere.

    >>> round(air_outflow(0.00476, 6.905e5), 4)
    0.0193
    """
    atmosphere = atmospheric_pressure(altitude)
    return _orifice_flow(orifice, atmosphere + pressure, pressure)


def air_inflow(orifice: float, vacuum: float, *, altitude: float = 0.0) -> float:
    """Air that an orifice lets into a pipe that is `vacuum` below the atmosphere."""
    return _orifice_flow(orifice, atmospheric_pressure(altitude), vacuum)


def _orifice_flow(orifice: float, upstream: float, drop: float) -> float:
    """Q = 5.362e-3·Cd·Y·d²·p₁·√(x/T), with d in mm, p₁ absolute in bar and Cd = 0.7.

    x is the relative drop, at most 0.47 where the flow turns sonic, and Y falls linearly with it
    from 1 to 0.71. This is AWWA M51's formula, and it reproduces tables 2-4 of Çelik (2011),
    whose own equations 5.1 and 5.2 give about a quarter of them.
    """
    if not 0 < orifice < math.inf:
        raise InputError(f"the orifice must be above zero, not {orifice:g} m")
    if not 0 <= drop < math.inf:
        raise InputError(f"the pressure across an orifice must be zero or more, not {drop:g} Pa")
    relative = min(drop / upstream, _SONIC_DROP)
    expansion = 1 - (1 - _SONIC_EXPANSION) * relative / _SONIC_DROP
    opening = 5.362e-3 * _DISCHARGE_COEFFICIENT * (orifice / MILLIMETRE) ** 2
    return opening * expansion * upstream / BAR * math.sqrt(relative / _TEMPERATURE)
