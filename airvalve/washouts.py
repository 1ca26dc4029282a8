"""Washouts at low points: what each drains, its size, and how long that takes.

AWWA M51 gives only the velocity of draining. The rest is the usual orifice law for a falling
head, with the friction of the pipe that is still full.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from airvalve.criteria import Criteria
from airvalve.duties import area
from airvalve.placement import Placement
from airvalve.profile import Profile
from airvalve.shape import ROUNDING
from airvalve.vertices import between
from hydraulics.arrays import Floats
from hydraulics.constants import GRAVITY

_SIZES = (0.05, 0.08, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
_DISCHARGE_COEFFICIENT = 0.6
_FRICTION_FACTOR = 0.02
_STEPS = np.linspace(0, 1, 65) ** 2
"""Shares of a leg, short near the washout where the head and the flow die away."""


@dataclass(frozen=True)
class Washout:
    """A washout of `diameter` m that drains `volume` m³ in `time` s.

    The water stands `head` m above it at first. It passes at most `flow` m³/s, and is
    `throttled` if it must be held part open for that. It drains its own line between the
    chainages of `drains`, and the branches that rise from there.
    """

    chainage: float
    elevation: float
    diameter: float
    head: float
    volume: float
    flow: float
    throttled: bool
    time: float
    drains: tuple[float, float]


class _Leg(NamedTuple):
    """Short lengths of pipe: each one's volume, level and resistance to the outlet, s²/m⁵.

    `top` is the leg's highest level.
    """

    volumes: Floats
    levels: Floats
    resistances: Floats
    top: float


class _Outlet(Enum):
    WASHOUT = auto()
    HYDRANT = auto()
    MAIN = auto()


@dataclass
class _Basin:
    """Pipe that drains to one point, as indices of its points, and the legs of its branches."""

    first: int
    low: int
    last: int
    outlet: _Outlet
    legs: list[_Leg] = field(default_factory=list)


def washouts_of(lines: Sequence[Placement], criteria: Criteria) -> list[list[Washout]]:
    """Each line's washouts. Branches come first, since one that rises drains into its main."""
    basins = [list(_basins(line, criteria)) for line in lines]
    washouts: list[list[Washout]] = [[] for _ in lines]
    for index in reversed(range(len(lines))):
        profile = lines[index].shape.profile
        for basin in basins[index]:
            if basin.outlet == _Outlet.MAIN and profile.leaves:
                parent = profile.leaves.line
                basin.legs.append(_leg(profile, 0, basin.last))
                _pour(basin, lines[parent].shape.profile, basins[parent], profile.leaves.chainage)
            elif basin.outlet == _Outlet.WASHOUT:
                ends = {basin.first, basin.last} - {basin.low}
                basin.legs += [_leg(profile, basin.low, end) for end in sorted(ends)]
                washouts[index].append(_washout(profile, basin, criteria))
    return washouts


def _basins(line: Placement, criteria: Criteria) -> Iterator[_Basin]:
    """One between each two crests, and another wherever the pipe narrows on the way down."""
    shape, profile = line.shape, line.shape.profile
    divides = [0, *(turn.point for turn in shape.turns[1:-1] if turn.high), len(profile.points) - 1]
    lows = [turn.point for turn in shape.turns if not turn.high]
    for index, low in enumerate(lows or [int(profile.elevations.argmin())]):
        first, last = divides[index : index + 2]
        bottom = shape.around(low, criteria.min_bump)
        if profile.leaves and bottom[0] == profile.points[0].chainage:
            yield _Basin(first, low, last, _Outlet.MAIN)
            continue
        small = criteria.hydrant_bore + ROUNDING
        beyond = profile.points[min(low, last - 1) : last]
        by_hydrant = between(line.hydrants, *bottom) and all(p.bore <= small for p in beyond)
        for narrowing in _narrowings(profile, first, low, small if by_hydrant else 0.0):
            yield _Basin(first, narrowing, narrowing, _Outlet.WASHOUT)
            first = narrowing
        by_hydrant = by_hydrant and all(p.bore <= small for p in profile.points[first:low])
        yield _Basin(first, low, last, _Outlet.HYDRANT if by_hydrant else _Outlet.WASHOUT)


def _narrowings(profile: Profile, first: int, low: int, small: float) -> Iterator[int]:
    """Where the bore halves, or becomes `small`: wide pipe would take days to drain through it."""
    widest = profile.points[first].bore
    for index in range(first + 1, low):
        bore = profile.points[index].bore
        if bore < widest / 2 or bore <= small < widest:
            yield index
            widest = bore
        widest = max(widest, bore)


def _leg(profile: Profile, low: int, end: int) -> _Leg:
    x = profile.chainages
    first, last = sorted((low, end))
    edges = np.union1d(x[first : last + 1], x[low] + (x[end] - x[low]) * _STEPS)
    edges = edges if end > low else edges[::-1]
    middles, lengths = (edges[:-1] + edges[1:]) / 2, np.abs(np.diff(edges))
    pipes = np.searchsorted(x[first + 1 : last], middles)
    bores = np.array([point.bore for point in profile.points[first:last]])[pipes]
    sections = np.pi / 4 * bores**2
    friction = _FRICTION_FACTOR * lengths / (2 * GRAVITY * bores * sections**2)
    z = profile.elevations[first : last + 1]
    levels = np.interp(middles, x[first : last + 1], z)
    return _Leg(sections * lengths, levels, np.cumsum(friction) - friction / 2, float(z.max()))


def _pour(branch: _Basin, parent: Profile, basins: Sequence[_Basin], chainage: float) -> None:
    """Hand a branch's water to the basin that holds its junction."""
    point = min(int(parent.chainages.searchsorted(chainage)), len(parent.points) - 1)
    basin = next(basin for basin in basins if point <= basin.last)
    on_the_way = _leg(parent, basin.low, point).resistances[-1] if point != basin.low else 0.0
    basin.legs += [leg._replace(resistances=leg.resistances + on_the_way) for leg in branch.legs]


def _washout(profile: Profile, basin: _Basin, criteria: Criteria) -> Washout:
    """The smallest size that gives the draining velocity under half of the head.

    It is at most half the bore. The legs are timed one after another, which is exact while the
    washout limits the flow and errs on the long side where friction does.
    """
    low = profile.points[basin.low]
    bore = max(profile.pipe(low.chainage, upstream=side).bore for side in (True, False))
    *lengths, tops = zip(*basin.legs, strict=True)
    volumes, levels, resistances = map(np.concatenate, lengths)
    heads = np.maximum(levels - low.elevation, 0) + bore / 2
    head = max(tops) - low.elevation + bore / 2
    limit = criteria.drain_velocity * area(bore)
    sizes = [size for size in _SIZES if size <= bore / 2] or [min(_SIZES[0], bore)]
    size = next((s for s in sizes if math.sqrt(head / 2 / _resistance(s)) >= limit), sizes[-1])
    flows = np.sqrt(heads / (_resistance(size) + resistances))
    return Washout(
        chainage=low.chainage,
        elevation=low.elevation,
        diameter=size,
        head=head,
        volume=float(volumes.sum()),
        flow=min(float(flows.max()), limit),
        throttled=bool(flows.max() > limit),
        time=float((volumes / np.minimum(flows, limit)).sum()),
        drains=(profile.points[basin.first].chainage, profile.points[basin.last].chainage),
    )


def _resistance(size: float) -> float:
    """Head over the square of the flow, from Q = Cd·A·√(2gh)."""
    return 1 / (2 * GRAVITY * (_DISCHARGE_COEFFICIENT * area(size)) ** 2)
