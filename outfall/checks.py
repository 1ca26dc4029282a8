"""A value set against its limit."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from hydraulics.arrays import Floats

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Check:
    """`at_m` is the worst place. A check is not `valid` when its method is out of range."""

    name: str
    value: float
    limit: float
    _: KW_ONLY
    is_minimum: bool
    unit: str = ""
    at_m: float | None = None
    valid: bool = True

    @property
    def passed(self) -> bool:
        margin = self.value - self.limit if self.is_minimum else self.limit - self.value
        return self.valid and margin >= -_ROUNDING


def at_least(
    name: str, values: Floats | float, limit: float, unit: str = "", x: Floats | None = None
) -> Check:
    """The least of the values, which lie at `x`, must reach the limit."""
    worst = int(np.argmin(values))
    value = float(np.ravel(values)[worst])
    return Check(name, value, limit, is_minimum=True, unit=unit, at_m=_place(x, worst))


def at_most(
    name: str, values: Floats | float, limit: float, unit: str = "", x: Floats | None = None
) -> Check:
    """The greatest of the values, which lie at `x`, must not pass the limit."""
    worst = int(np.argmax(values))
    value = float(np.ravel(values)[worst])
    return Check(name, value, limit, is_minimum=False, unit=unit, at_m=_place(x, worst))


def safety_factor(resistance: Floats, load: Floats) -> Floats:
    """Resistance over load; infinite where there is no load."""
    loaded = load > 0
    return np.where(loaded, resistance / np.where(loaded, load, 1.0), np.inf)


def _place(x: Floats | None, index: int) -> float | None:
    return None if x is None else round(float(x[index]), 3)
