"""Valves at pumps, line valves, meters and siphons: step 3 of AWWA M51's placement."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from airvalve.criteria import Criteria
from airvalve.profile import LEVEL_ROUNDING, Equipment, Point, Profile
from airvalve.selection import Kind
from airvalve.shape import Shape, Trend
from airvalve.sites import COINCIDENT, Reason, Site, add_site, in_order

_UPSTREAM = {Reason.BEFORE_LINE_VALVE, Reason.BEFORE_METER}
_DOWNSTREAM = {Reason.AFTER_LINE_VALVE, Reason.PUMP}


def with_equipment(sites: Sequence[Site], shape: Shape, criteria: Criteria) -> list[Site]:
    """The sites, and those that the equipment needs; where two coincide, one does for both."""
    merged = list(sites)
    for point in shape.profile.points:
        for site in _sites_at(point, shape, criteria) if point.equipment else ():
            host = next((i for i, other in enumerate(merged) if _can_share(other, site)), None)
            if host is None:
                merged.append(site)
            else:
                merged[host] = merged[host].joined(site)
    return in_order(_with_siphons(merged, shape.profile))


def sides_of(site: Site) -> tuple[bool, ...]:
    """Which pipes a site serves, each as whether it is the upstream one."""
    if Reason.BEFORE_LINE_VALVE in site.reasons:
        return (True,)
    return (False,) if Reason.AFTER_LINE_VALVE in site.reasons else (True, False)


def _sites_at(point: Point, shape: Shape, criteria: Criteria) -> Iterator[Site]:
    here = point.chainage
    if Equipment.PUMP in point.equipment:
        yield Site(here, Kind.VACUUM, (Reason.PUMP,))
    if Equipment.LINE_VALVE in point.equipment:
        kind = Kind.COMBINATION if criteria.prefer_combination else Kind.VACUUM
        drains_back = shape.reach(here, upstream=True).trend != Trend.FALLING
        drains_on = shape.reach(here).trend != Trend.RISING
        if here < shape.reaches[-1].end and (drains_on or criteria.both_sides):
            yield Site(here, kind, (Reason.AFTER_LINE_VALVE,))
        if here > shape.reaches[0].start and (drains_back or criteria.both_sides):
            yield Site(here, kind, (Reason.BEFORE_LINE_VALVE,))
    if Equipment.METER in point.equipment:
        yield Site(here, Kind.RELEASE, (Reason.BEFORE_METER,))


def _can_share(host: Site, site: Site) -> bool:
    """Whether the host is near the equipment and on the side of it that needs the valve."""
    upstream = site.reasons[0] in _UPSTREAM
    distance = site.chainage - host.chainage if upstream else host.chainage - site.chainage
    opposed = distance == 0 and (_DOWNSTREAM if upstream else _UPSTREAM) & set(host.reasons)
    return 0 <= distance <= COINCIDENT and not opposed


def _with_siphons(sites: list[Site], profile: Profile) -> list[Site]:
    """Above the hydraulic grade every valve is a release valve that lets no air in."""
    points = profile.points
    for stretch in profile.above_grade():
        first, last = points[stretch[0]].chainage, points[stretch[-1]].chainage
        if not any(site.hilltop and first <= site.chainage <= last for site in sites):
            crest = max((points[i] for i in stretch), key=lambda p: p.elevation - p.grade)
            add_site(sites, Site(crest.chainage, Kind.RELEASE, (Reason.SIPHON,)))
    suction = profile.elevations - profile.grades
    return [
        _checked(site)
        if Reason.SIPHON in site.reasons or profile.at(suction, site.chainage) > LEVEL_ROUNDING
        else site
        for site in sites
    ]


def _checked(site: Site) -> Site:
    others = (reason for reason in site.reasons if reason != Reason.SIPHON)
    return replace(site, kind=Kind.RELEASE, reasons=(*others, Reason.SIPHON))
