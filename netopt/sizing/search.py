"""When a search for a design under extra rules may stop."""

import math
import time
from dataclasses import dataclass, field

from hydraulics.errors import raise_faults

PROVED = 1e-9
"""The relative gap within which a design is optimal."""


@dataclass(frozen=True)
class Stop:
    gap: float
    seconds: float
    _started: float = field(default_factory=time.monotonic, init=False)

    def __post_init__(self) -> None:
        faults = []
        if not 0 <= self.gap < 1:
            faults.append(f"the gap is {self.gap:g}; give a fraction from 0 to 1, such as 0.001")
        if not 0 <= self.seconds < math.inf:
            faults.append(f"the time limit is {self.seconds:g}; give seconds, zero or more")
        raise_faults(faults)

    @property
    def seconds_left(self) -> float:
        return self.seconds - (time.monotonic() - self._started)

    def reached(self, cost: float, bound: float) -> bool:
        return cost - bound <= max(self.gap, PROVED) * abs(cost) or self.seconds_left <= 0
