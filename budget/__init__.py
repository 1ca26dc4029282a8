"""A monthly water budget, and from it the irrigation module.

Depths of water are in mm and temperatures in °C, as the methods state them.
"""

from budget.balance import Budget, water_budget
from budget.climate import Climate
from budget.duty import Crop, Duty, irrigation_duty
from budget.fao56 import hargreaves, penman_monteith
from budget.legacy import legacy_budget
from budget.methods import Method, evapotranspiration

__all__ = [
    "Budget",
    "Climate",
    "Crop",
    "Duty",
    "Method",
    "evapotranspiration",
    "hargreaves",
    "irrigation_duty",
    "legacy_budget",
    "penman_monteith",
    "water_budget",
]
