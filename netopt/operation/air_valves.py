"""A design as lines in long section, ready for its air valves and washouts."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from airvalve import Equipment, Junction, Point, Profile
from hydraulics.constants import LITRE, MILLIMETRE
from netopt.network.project import Derived
from netopt.sizing.design import Design, Segment, SizedPipe
from netopt.sizing.pieces import PARALLEL

_SAME_PLACE = 1e-4
_REDUCER_LENGTH = 5e-4


@dataclass(frozen=True)
class Line:
    """Pipes laid end to end: their indices in the design, and the chainage where each starts."""

    pipes: tuple[int, ...]
    starts: tuple[float, ...]
    profile: Profile

    def locate(self, chainage: float) -> tuple[int, float]:
        """The pipe at a chainage, and how far along it. A node goes with the pipe that feeds it."""
        place = max(bisect_left(self.starts, chainage) - 1, 0)
        return self.pipes[place], chainage - self.starts[place]


def design_lines(design: Design) -> list[Line]:
    """Every pipe in one line, each line running to a dead end and following the one it leaves.

    At a junction a line goes on along the pipe of its own name, or else the one of most flow.
    """
    derived = Derived(design.project)
    routes = _routes(design, derived)
    ends: dict[int, Junction] = {}
    lines = []
    for number, (route, name) in enumerate(zip(routes, _names(design, routes), strict=True)):
        starts = list(accumulate((design.pipes[i].pipe.length_m for i in route), initial=0.0))
        for index, end in zip(route, starts[1:], strict=True):
            reduced = design.pipes[index].pipe.valve_m is not None
            ends[index] = Junction(number, end + _REDUCER_LENGTH if reduced else end)
        points = [
            point
            for index, start in zip(route, starts, strict=False)
            for point in _points(design, derived, index, start, last=index == route[-1])
        ]
        profile = Profile(points, name=name, leaves=ends.get(derived.parents[route[0]]))
        lines.append(Line(tuple(route), tuple(starts[:-1]), profile))
    return lines


def _routes(design: Design, derived: Derived) -> list[list[int]]:
    below = defaultdict(list)
    for index, parent in enumerate(derived.parents):
        below[parent].append(index)
    firsts = list(below[-1])
    routes = []
    for first in firsts:
        route = [first]
        while choices := below[route[-1]]:
            route.append(_onward(design, route[-1], choices))
            firsts += [index for index in choices if index != route[-1]]
        routes.append(route)
    return routes


def _onward(design: Design, index: int, choices: Sequence[int]) -> int:
    name = design.pipes[index].pipe.line
    return max(choices, key=lambda i: (design.pipes[i].pipe.line == name, design.pipes[i].flow_lps))


def _names(design: Design, routes: Sequence[Sequence[int]]) -> list[str]:
    """The user's names for each route's pipes, and its end nodes where those do not tell it."""
    names, ends = [], []
    for route in routes:
        pipes = [design.pipes[index].pipe for index in route]
        own = list(dict.fromkeys(pipe.line for pipe in pipes if pipe.line))
        names.append("+".join(own) if len(own) <= 3 else f"{own[0]}…{own[-1]}")
        ends.append(f"{pipes[0].from_node}-{pipes[-1].to_node}")
    uses = Counter(names)
    return [
        end if not name else name if uses[name] == 1 else f"{name} ({end})"
        for name, end in zip(names, ends, strict=True)
    ]


def _points(
    design: Design, derived: Derived, index: int, start: float, *, last: bool
) -> Iterator[Point]:
    """A pipe's points: its first node, its profile, its changes of size and a line's last node."""
    sized, parent = design.pipes[index], derived.parents[index]
    feed = design.pipes[parent] if parent >= 0 else None
    ground = derived.ground(index)
    changes = list(accumulate(segment.length_m for segment in sized.segments[:-1]))
    reduced = feed is not None and feed.pipe.valve_m is not None and start > 0
    places = _distinct([*(at for at, _ in ground), *changes, *([_REDUCER_LENGTH] * reduced)])
    levels = np.interp(places, [at for at, _ in ground], [z for _, z in ground]).tolist()
    cover = design.project.criteria.pressure.cover_m
    points = [
        Point(
            start + at,
            level - cover,
            grade=sized.head_at(at),
            static=sized.static_head_m,
            bore=_bore(sized, sized.segments[bisect_right(changes, at + _SAME_PLACE)]),
            flow=sized.flow_lps * LITRE,
            ground=level,
        )
        for at, level in zip(places, levels, strict=True)
    ]
    if feed is None and derived.source_of[index].pump:
        points[0] = _with(points[0], Equipment.PUMP)
    if feed and feed.pipe.is_hydrant:
        points[0] = _with(points[0], Equipment.HYDRANT)
    if feed and reduced:
        # The node is the reducer's inlet. It can shut, so its outlet is served as a line valve.
        points[0] = replace(points[0], grade=feed.head_m, static=feed.static_head_m)
        points[1] = _with(points[1], Equipment.LINE_VALVE)
    points[-1] = _with(points[-1], Equipment.DEAD_END, *[Equipment.HYDRANT] * sized.pipe.is_hydrant)
    return map(_with_siphon, points if last else points[:-1])


def _distinct(places: Sequence[float]) -> list[float]:
    """In order, without those that rounding alone parts from a neighbour or from the end."""
    *inner, end = sorted(places)
    kept = [inner[0]]
    for place in inner:
        if kept[-1] + _SAME_PLACE < place < end - _SAME_PLACE:
            kept.append(place)
    return [*kept, end]


def _bore(sized: SizedPipe, segment: Segment) -> float:
    """Of two pipes side by side, the wider."""
    beside = sized.pipe.existing_mm if segment.role == PARALLEL else None
    return max(segment.size.inner_mm, beside or 0.0) * MILLIMETRE


def _with(point: Point, *equipment: Equipment) -> Point:
    return replace(point, equipment=point.equipment.union(equipment))


def _with_siphon(point: Point) -> Point:
    """Criteria that allow a pressure below zero have declared a siphon, if it is no rounding."""
    if point.elevation > point.grade + _SAME_PLACE:
        return _with(point, Equipment.SIPHON)
    return point if point.grade >= point.elevation else replace(point, grade=point.elevation)
