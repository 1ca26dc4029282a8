"""Formulas and types that every netopt package shares. SI units throughout."""

from hydraulics.errors import Fault, InputError
from hydraulics.friction import LMN, colebrook, friction_factor, hazen_williams, lechapt_calmon, lmn

__all__ = [
    "LMN",
    "Fault",
    "InputError",
    "colebrook",
    "friction_factor",
    "hazen_williams",
    "lechapt_calmon",
    "lmn",
]
