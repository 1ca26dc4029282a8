"""Places along a pipe as it is drawn, by chainage."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

from netopt.network.pipe import Point

_ECCENTRICITY_SQUARED = 0.00669438
# A degree is tens of kilometres long, and no other unit of a map comes near.
_LEAST_DEGREE_M = 10_000.0


class Route:
    """A drawn line, measured in the chainage of a pipe that is `length_m` long.

    `true_shape` is the same points on a plane without distortion, if they are at hand.
    """

    def __init__(
        self, points: Sequence[Point], length_m: float, *, true_shape: Sequence[Point] = ()
    ) -> None:
        self.points = points
        drawn = _distances(true_shape or _undistorted(points, length_m))
        self.chainages = [length_m * along / (drawn[-1] or 1) for along in drawn]

    def at(self, chainage_m: float) -> Point:
        far = min(max(bisect_left(self.chainages, chainage_m), 1), len(self.points) - 1)
        start, end = self.chainages[far - 1 : far + 1]
        share = (chainage_m - start) / (end - start) if end > start else 0.0
        (x0, y0), (x1, y1) = self.points[far - 1 : far + 1]
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    def bends(self, start_m: float, end_m: float) -> tuple[Point, ...]:
        """The bends past one chainage, up to and including another."""
        first, last = (bisect_right(self.chainages, at) for at in (start_m, end_m))
        return tuple(self.points[first : min(last, len(self.points) - 1)])


def _distances(points: Sequence[Point]) -> list[float]:
    return [0.0, *accumulate(math.dist(*pair) for pair in pairwise(points))]


def _undistorted(points: Sequence[Point], length_m: float) -> Sequence[Point]:
    """Points in degrees with their longitudes shrunk to the scale of their latitudes.

    The ratio is N cos φ / M, from the ellipsoid's two radii of curvature.
    """
    if abs(points[0][1]) >= 90 or _distances(points)[-1] * _LEAST_DEGREE_M > length_m:
        return points
    latitude = math.radians(points[0][1])
    radii = (1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2) / (1 - _ECCENTRICITY_SQUARED)
    return [(x * radii * math.cos(latitude), y) for x, y in points]
