"""Formulas and types that every netopt package shares. SI units throughout."""

from hydraulics.air import air_inflow, air_outflow, atmospheric_pressure
from hydraulics.errors import Fault, InputError
from hydraulics.friction import LMN, colebrook, friction_factor, hazen_williams, lechapt_calmon, lmn
from hydraulics.surge import joukowsky_rise, wave_speed

__all__ = [
    "LMN",
    "Fault",
    "InputError",
    "air_inflow",
    "air_outflow",
    "atmospheric_pressure",
    "colebrook",
    "friction_factor",
    "hazen_williams",
    "joukowsky_rise",
    "lechapt_calmon",
    "lmn",
    "wave_speed",
]
