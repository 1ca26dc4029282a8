"""Bearing pressure, dynamic moduli and porosity from a borehole's seismic log.

An empirical estimate for shallow foundations, not a code check. Pressures are in kPa and unit
weights in kN/m³, as the method states them.
"""

from bearing.footing import Footing, footing_at, footing_for_load
from bearing.log import Log
from bearing.pressure import allowable_pressure_kpa, safety_factor, ultimate_pressure_kpa
from bearing.profile import Profile, bearing_profile
from bearing.rock import Matrix

__all__ = [
    "Footing",
    "Log",
    "Matrix",
    "Profile",
    "allowable_pressure_kpa",
    "bearing_profile",
    "footing_at",
    "footing_for_load",
    "safety_factor",
    "ultimate_pressure_kpa",
]
