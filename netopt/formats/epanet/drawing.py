"""Where an export's nodes and bends lie on EPANET's map."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

from netopt.network.pipe import Point
from netopt.network.project import Derived


class Route:
    """A drawn line, measured in the chainage of a pipe that is `length_m` long."""

    def __init__(self, points: Sequence[Point], length_m: float) -> None:
        self._points = points
        drawn = [0.0, *accumulate(math.dist(*pair) for pair in pairwise(points))]
        self._chainages = [length_m * along / (drawn[-1] or 1) for along in drawn]

    def at(self, chainage_m: float) -> Point:
        far = min(max(bisect_left(self._chainages, chainage_m), 1), len(self._points) - 1)
        start, end = self._chainages[far - 1 : far + 1]
        share = (chainage_m - start) / (end - start) if end > start else 0.0
        (x0, y0), (x1, y1) = self._points[far - 1 : far + 1]
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    def bends(self, start_m: float, end_m: float) -> tuple[Point, ...]:
        """The bends past one chainage, up to and including another."""
        first, last = (bisect_right(self._chainages, at) for at in (start_m, end_m))
        return tuple(self._points[first : min(last, len(self._points) - 1)])


def true_places(derived: Derived) -> dict[str, Point]:
    """The nodes whose coordinates are known, from themselves or from the ends of a path."""
    places: dict[str, Point] = {}
    pipes = derived.project.pipes
    for pipe in pipes:
        if pipe.path:
            places[pipe.from_node], places[pipe.to_node] = pipe.path[0], pipe.path[-1]
    stated = [(name, source.x, source.y) for name, source in derived.sources.items()]
    stated += [(pipe.to_node, pipe.x, pipe.y) for pipe in pipes]
    return places | {name: (x, y) for name, x, y in stated if x is not None and y is not None}


def schematic_places(derived: Derived) -> dict[str, Point]:
    """A diagram in which x is the distance from the source, and each branch has its own row."""
    project = derived.project
    rows_below = dict.fromkeys(project.graph, 0)
    for pipe in reversed(project.pipes):
        rows_below[pipe.to_node] = rows_below[pipe.to_node] or 1
        rows_below[pipe.from_node] += rows_below[pipe.to_node]
    firsts = accumulate((rows_below[name] for name in derived.sources), initial=0)
    free_row = dict(zip(derived.sources, firsts, strict=False))
    spacing = sum(pipe.length_m for pipe in project.pipes) / len(project.pipes) / 2
    places = {name: (0.0, -spacing * row) for name, row in free_row.items()}
    for pipe in project.pipes:
        row = free_row[pipe.to_node] = free_row[pipe.from_node]
        free_row[pipe.from_node] += rows_below[pipe.to_node]
        places[pipe.to_node] = places[pipe.from_node][0] + pipe.length_m, -spacing * row
    return places
