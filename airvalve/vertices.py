"""Valves where the line turns down or flattens: step 1 of AWWA M51's placement."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from airvalve.criteria import Criteria
from airvalve.profile import Equipment
from airvalve.selection import Kind
from airvalve.shape import ROUNDING, Reach, Shape, Trend, runs_of
from airvalve.sites import Reason, Site, in_order


@dataclass(frozen=True)
class Approach:
    """How the pipe arrives at the start of a branch.

    `reach` is the arriving run with its last slope, in the branch's chainage. `climbing` says
    that the last turn was a low point, however gentle the rise since.
    """

    reach: Reach
    climbing: bool
    bore: float


def approach_to(branch: Shape, parent: Shape, chainage: float, own: Approach | None) -> Approach:
    """The approach to a branch that leaves `parent` at a chainage; `own` is the parent's."""
    arriving = parent.reach(chainage, upstream=True)
    behind = [reach for reach in _reaches(parent, own) if reach.start <= arriving.start]
    start = branch.reaches[0].start
    length = chainage - runs_of(behind)[-1].start
    passed = [t for t in parent.turns[:-1] if parent.profile.points[t.point].chainage < chainage]
    return Approach(
        Reach(start - length, start, arriving.slope, arriving.trend),
        not passed[-1].high if passed else own is not None and own.climbing,
        parent.profile.pipe(chainage, upstream=True).bore,
    )


def vertex_sites(shape: Shape, approach: Approach | None, criteria: Criteria) -> list[Site]:
    """Every vertex that the rules name, and every crest that none of those serves."""
    reaches = _reaches(shape, approach)
    sites = {site.chainage: site for site in _bends(reaches, criteria)}
    sites |= {s.chainage: s for s in _level_ends(reaches, shape.reaches[0].start, criteria)}
    fixed = sorted(chainage for chainage, site in sites.items() if not site.bend)
    for point, reason in _crests(shape, approach):
        chainage = shape.profile.points[point].chainage
        top = shape.around(point, criteria.min_bump)
        if on_top := between(fixed, *top):
            nearest = min(on_top, key=lambda place: abs(place - chainage))
            sites[nearest] = replace(sites[nearest], hilltop=top)
        else:
            sites[chainage] = Site(chainage, Kind.COMBINATION, (reason,), hilltop=top)
    return in_order(sites.values())


def without_crowding(sites: Sequence[Site], shape: Shape, criteria: Criteria) -> list[Site]:
    """Hand each change of slope to the nearest valve on the same hill, if one is near enough.

    A curve surveyed at close points is otherwise a valve at every one of them.
    """
    lows = [shape.profile.points[turn.point].chainage for turn in shape.turns if not turn.high]
    kept = {site.chainage: site for site in sites if not site.bend}
    places = sorted(kept)
    bends = [site for site in sites if site.bend]
    for site in sorted(bends, key=lambda site: (site.kind != Kind.COMBINATION, -site.bend)):
        here, reach = site.chainage, criteria.min_spacing - ROUNDING
        near = between(places, here - reach, here + reach)
        if hosts := [place for place in near if not between(lows, *sorted((here, place)))]:
            host = kept[min(hosts, key=lambda place: abs(place - here))]
            kept[host.chainage] = replace(host, stands_in_for=(*host.stands_in_for, here))
        else:
            kept[here] = site
            places.insert(bisect_left(places, here), here)
    return in_order(kept.values())


def between(ordered: Sequence[float], low: float, high: float) -> Sequence[float]:
    return ordered[bisect_left(ordered, low) : bisect_right(ordered, high)]


def _reaches(shape: Shape, approach: Approach | None) -> Sequence[Reach]:
    return [approach.reach, *shape.reaches] if approach else shape.reaches


def _bends(reaches: Sequence[Reach], criteria: Criteria) -> Iterator[Site]:
    for before, after in pairwise(reaches):
        bend = before.slope - after.slope
        abrupt = bend >= criteria.slope_change - ROUNDING
        match before.trend, after.trend:
            case Trend.RISING, Trend.FALLING:
                yield Site(after.start, Kind.COMBINATION, (Reason.HIGH_POINT,))
            case Trend.RISING, Trend.RISING if abrupt:
                kind = Kind.COMBINATION if criteria.prefer_combination else Kind.VACUUM
                yield Site(after.start, kind, (Reason.RISE_FLATTENS,), bend)
            case Trend.FALLING, Trend.FALLING if abrupt:
                yield Site(after.start, Kind.COMBINATION, (Reason.FALL_STEEPENS,), bend)


def _level_ends(reaches: Sequence[Reach], start: float, criteria: Criteria) -> Iterator[Site]:
    """Both ends of a long level run; of a short one, an end from which the pipe goes down."""
    runs = runs_of(reaches)
    trends = [None, *(run.trend for run in runs), None]
    for before, run, after in zip(trends, runs, trends[2:], strict=False):
        if run.trend != Trend.LEVEL:
            continue
        long = run.end - run.start > criteria.spacing + ROUNDING
        if run.start >= start and (long or before == Trend.RISING):
            yield Site(run.start, Kind.COMBINATION, (Reason.LEVEL_START,))
        if long or after == Trend.FALLING:
            yield Site(run.end, Kind.COMBINATION, (Reason.LEVEL_END,))


def _crests(shape: Shape, approach: Approach | None) -> Iterator[tuple[int, Reason]]:
    """The points where air is trapped. At an end of the line it escapes, unless that is closed."""
    points, turns = shape.profile.points, shape.turns
    closed_start = approach.climbing if approach else Equipment.PUMP in points[0].equipment
    closed_end = Equipment.DEAD_END in points[-1].equipment
    if not turns:
        if closed_start and closed_end:
            yield int(shape.profile.elevations.argmax()), Reason.HIGH_END
        return
    if turns[0].high and closed_start:
        yield turns[0].point, Reason.HIGH_POINT
    yield from ((turn.point, Reason.HIGH_POINT) for turn in turns[1:-1] if turn.high)
    if turns[-1].high and closed_end:
        yield turns[-1].point, Reason.HIGH_END
