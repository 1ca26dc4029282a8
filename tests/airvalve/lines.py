"""Profiles for tests."""

from airvalve import Criteria, Equipment, Point, Profile, plan_line


def line(*vertices, bore=0.5, flow=0.2, grade=400.0, static=None, **more):
    """Each vertex is a chainage, an elevation and any equipment."""
    pipe = {"grade": grade, "bore": bore, "flow": flow, "static": static}
    points = [
        Point(x, z, **pipe, equipment=frozenset(map(Equipment, items))) for x, z, *items in vertices
    ]
    return Profile(points, **more)


def schedule(plan):
    return [(round(v.chainage, 1), v.selection.kind, "; ".join(v.reasons)) for v in plan.valves]


def placed(*vertices, **criteria):
    return schedule(plan_line(line(*vertices), criteria=Criteria(**criteria)))
