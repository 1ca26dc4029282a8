"""Whether the flow sweeps air down the falling pipes."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from airvalve.duties import area
from airvalve.shape import Shape, Trend
from hydraulics.constants import GRAVITY


@dataclass(frozen=True)
class SlowFall:
    """A falling stretch where air rises against the flow; the velocities at its worst, m/s."""

    start: float
    end: float
    velocity: float
    needed: float


def clearing_velocity(bore: float, slope: float) -> float:
    """m/s that carries air pockets down a pipe of `bore` m that falls at `slope` m/m.

    v = √(gD)·(0.825 + 0.25·√sin θ), eq. 4.1 of Çelik (2011), for a full pipe at any angle.

    >>> round(clearing_velocity(1.0, math.tan(math.radians(5))), 2)
    2.82
    """
    sine = abs(slope) / math.hypot(1, slope)
    return math.sqrt(GRAVITY * bore) * (0.825 + 0.25 * math.sqrt(sine))


def slow_falls(shape: Shape) -> list[SlowFall]:
    falls: list[SlowFall] = []
    for point, following in pairwise(shape.profile.points):
        reach = shape.reach(point.chainage)
        velocity, needed = point.flow / area(point.bore), clearing_velocity(point.bore, reach.slope)
        if reach.trend != Trend.FALLING or velocity >= needed:
            continue
        fall = SlowFall(point.chainage, following.chainage, velocity, needed)
        if falls and falls[-1].end == fall.start:
            before = falls.pop()
            worst = max(before, fall, key=lambda part: part.needed - part.velocity)
            fall = replace(worst, start=before.start, end=fall.end)
        falls.append(fall)
    return falls
