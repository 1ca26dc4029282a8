"""Valves along long runs: step 2 of AWWA M51's placement."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from airvalve.criteria import Criteria
from airvalve.selection import Kind
from airvalve.shape import ROUNDING, Run, Shape, Trend, runs_of
from airvalve.sites import Reason, Site

_LONG_RUNS = {
    Trend.RISING: (Kind.VACUUM, Reason.LONG_RISE),
    Trend.LEVEL: (Kind.RELEASE, Reason.LONG_LEVEL),
    Trend.FALLING: (Kind.RELEASE, Reason.LONG_FALL),
}


def spaced_sites(
    shape: Shape, served: Sequence[float], lead: float, criteria: Criteria
) -> list[Site]:
    """Valves that leave no stretch longer than the spacing, except across a low point.

    `served` are the chainages that have a valve or a hydrant already. `lead` is the length
    without one that a branch inherits from the pipe above it.
    """
    runs = runs_of(shape.reaches)
    ends = [runs[0].start, runs[-1].end]
    lead = 0.0 if ends[0] in served else lead
    places = list(_divide([*served, *ends, *(run.start for run in runs)], lead, criteria.spacing))
    # Each run is now short enough, but a short level run and its neighbour may not be together.
    bottoms = [edge for valley in _valleys(runs) for edge in valley]
    places += _divide([*served, *ends, *bottoms, *places], 0.0, criteria.spacing)
    first = min([*served, ends[1], *bottoms, *places])
    if lead and first - ends[0] + lead > criteria.spacing + ROUNDING:
        places.append(ends[0] + max(criteria.spacing - lead, 0.0))
    return [_site(shape, place, criteria) for place in sorted(places)]


def unserved_length(shape: Shape, served: Sequence[float], lead: float, chainage: float) -> float:
    """How far back from a chainage the last valve, hydrant or low point lies."""
    climbs = [end for _, end in _valleys(runs_of(shape.reaches)) if end < chainage]
    behind = [place for place in served if place <= chainage]
    return chainage - max([shape.reaches[0].start - lead, *climbs, *behind])


def _valleys(runs: Sequence[Run]) -> Iterator[tuple[float, float]]:
    """Where the pipe stops falling and where it starts to rise, at each low point."""
    for before, after in pairwise(run for run in runs if run.trend != Trend.LEVEL):
        if (before.trend, after.trend) == (Trend.FALLING, Trend.RISING):
            yield before.end, after.start


def _divide(cuts: Sequence[float], lead: float, spacing: float) -> Iterator[float]:
    """Even divisions of each piece between the cuts; the first piece is longer by `lead`."""
    for index, (start, end) in enumerate(pairwise(sorted(set(cuts)))):
        places = _evenly(start if index else start - lead, end, spacing)
        if places and places[0] < start:
            # The pipe above a branch has its valves already, so begin as far down as allowed.
            first = start + max(spacing - lead, 0.0)
            places = [first, *_evenly(first, end, spacing)]
        yield from places


def _evenly(start: float, end: float, spacing: float) -> list[float]:
    parts = math.ceil((end - start) / spacing - ROUNDING)
    return [start + (end - start) * part / parts for part in range(1, parts)]


def _site(shape: Shape, chainage: float, criteria: Criteria) -> Site:
    kind, reason = _LONG_RUNS[shape.reach(chainage).trend]
    return Site(chainage, Kind.COMBINATION if criteria.prefer_combination else kind, (reason,))
