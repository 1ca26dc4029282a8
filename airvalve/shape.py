"""A profile without its noise: crests, low points, straight grades and runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from airvalve.criteria import Criteria
from airvalve.duties import Arm
from airvalve.profile import Profile, interval
from hydraulics.arrays import Floats

ROUNDING = 1e-9


class Trend(IntEnum):
    FALLING = -1
    LEVEL = 0
    RISING = 1


class Turn(NamedTuple):
    """The index of the point where the line stops rising, or stops falling."""

    point: int
    high: bool


class Reach(NamedTuple):
    """A straight grade between two chainages."""

    start: float
    end: float
    slope: float
    trend: Trend


class Run(NamedTuple):
    """Neighbouring reaches of one trend."""

    start: float
    end: float
    trend: Trend


@dataclass(frozen=True)
class Shape:
    """`turns` alternate; the first and the last stand for the line's ends. A flat line has none.

    `vertices` are the chainages that bound the reaches.
    """

    profile: Profile
    turns: Sequence[Turn]
    vertices: Floats
    reaches: Sequence[Reach]

    def reach(self, chainage: float, *, upstream: bool = False) -> Reach:
        return self.reaches[interval(self.vertices, chainage, upstream)]

    def arm(self, chainage: float, *, upstream: bool = False) -> Arm:
        pipe = self.profile.pipe(chainage, upstream=upstream)
        return Arm(pipe.bore, pipe.flow, self.reach(chainage, upstream=upstream).slope, pipe.vacuum)

    def around(self, point: int, height: float) -> tuple[float, float]:
        """The chainages between which the pipe stays within `height` of a point's level."""
        levels = self.profile.elevations
        first = last = point
        while first > 0 and abs(levels[first - 1] - levels[point]) <= height:
            first -= 1
        while last + 1 < len(levels) and abs(levels[last + 1] - levels[point]) <= height:
            last += 1
        return self.profile.points[first].chainage, self.profile.points[last].chainage


def shape_of(profile: Profile, criteria: Criteria) -> Shape:
    turns = _turns(profile.elevations.tolist(), max(criteria.min_bump - ROUNDING, ROUNDING))
    fixed = [0, *(turn.point for turn in turns[1:-1]), len(profile.points) - 1]
    kept = _straighten(profile, fixed, max(criteria.min_bump, ROUNDING))
    reaches = []
    for first, last in pairwise(profile.points[index] for index in kept):
        rise = last.elevation - first.elevation
        slope = rise / (last.chainage - first.chainage)
        flat = abs(slope) <= criteria.level_slope + ROUNDING
        noise = abs(rise) < criteria.min_bump - ROUNDING
        trend = Trend.LEVEL if flat or noise else Trend.RISING if rise > 0 else Trend.FALLING
        reaches.append(Reach(first.chainage, last.chainage, slope, trend))
    return Shape(profile, turns, profile.chainages[kept], _without_ledges(reaches, criteria))


def runs_of(reaches: Sequence[Reach]) -> list[Run]:
    groups = [list(group) for _, group in groupby(reaches, lambda reach: reach.trend)]
    return [Run(group[0].start, group[-1].end, group[0].trend) for group in groups]


def _without_ledges(reaches: Sequence[Reach], criteria: Criteria) -> list[Reach]:
    """A piece of a curve is no level run, though it be too short to gain `min_bump`."""
    mended = list(reaches)
    for index, reach in enumerate(reaches[1:-1], 1):
        own = Trend.RISING if reach.slope > 0 else Trend.FALLING
        beside = {reaches[index - 1].trend, reaches[index + 1].trend}
        short = reach.end - reach.start < criteria.min_spacing
        sloping = abs(reach.slope) > criteria.level_slope + ROUNDING
        if short and sloping and own in beside and Trend.LEVEL not in beside:
            mended[index] = reach._replace(trend=own)
    return mended


def _turns(levels: Sequence[float], height: float) -> list[Turn]:
    """The extremes that the line leaves by at least `height`, and the one that it ends near."""
    turns: list[Turn] = []
    top = bottom = 0
    for index, level in enumerate(levels):
        top = index if level > levels[top] else top
        bottom = index if level < levels[bottom] else bottom
        if (not turns or not turns[-1].high) and levels[top] - level >= height:
            turns.append(Turn(top, high=True))
            bottom = index
        elif (not turns or turns[-1].high) and level - levels[bottom] >= height:
            turns.append(Turn(bottom, high=False))
            top = index
    if turns:
        turns.append(Turn(bottom, high=False) if turns[-1].high else Turn(top, high=True))
    return turns


def _straighten(profile: Profile, fixed: Sequence[int], height: float) -> list[int]:
    """The fixed points, and those that keep every other within `height` (Douglas and Peucker)."""
    x, z = profile.chainages, profile.elevations
    kept = set(fixed)
    spans = list(pairwise(fixed))
    while spans:
        first, last = spans.pop()
        if last - first < 2:
            continue
        inner, ends = slice(first + 1, last), [first, last]
        offsets = np.abs(z[inner] - np.interp(x[inner], x[ends], z[ends]))
        if offsets.max() >= height:
            farthest = first + 1 + int(offsets.argmax())
            kept.add(farthest)
            spans += [(first, farthest), (farthest, last)]
    return sorted(kept)
