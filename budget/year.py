"""The 365-day year on which every monthly figure stands."""

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats, Ints
from hydraulics.errors import InputError

DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
DAYS_BEFORE_MONTH: Ints = np.cumsum(DAYS_IN_MONTH) - DAYS_IN_MONTH
DAYS = np.arange(1, 366)


def monthly_sums(daily: Floats) -> Floats:
    """Twelve sums from one value for each of `DAYS`."""
    return np.add.reduceat(daily, DAYS_BEFORE_MONTH)


def twelve_amounts(values: ArrayLike, name: str) -> Floats:
    """A copy of twelve finite values, none negative, or `InputError`."""
    amounts = np.array(values, dtype=float)
    if amounts.shape != (12,):
        raise InputError(f"{name} has {amounts.size} values; give 12, January first")
    for month, amount in enumerate(amounts, 1):
        if not 0 <= amount < np.inf:
            raise InputError(f"{name} is {amount:g} in month {month}; it must be 0 or more")
    return amounts
