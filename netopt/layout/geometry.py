"""Where corridors cross each other, or enter an avoided area."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from netopt.layout.site import Corridor

Geometry = Any

_MEET_AT_ENDS = "FF*F*****"
_GRAZE_M = 0.001


def lines_of(corridors: Sequence[Corridor]) -> Geometry:
    """An array of each corridor's line, or None where it is not drawn."""
    lines = np.full(len(corridors), None)
    owners = [index for index, corridor in enumerate(corridors) for _ in corridor.path]
    if owners:
        points = [point for corridor in corridors for point in corridor.path]
        shapely.linestrings(points, indices=owners, out=lines)
    return lines


def find_crossings(corridors: Sequence[Corridor]) -> list[list[int]]:
    """For each corridor, those that meet it anywhere but at a node of both."""
    lines = lines_of(corridors)
    lines[~(shapely.length(lines) > _GRAZE_M)] = None
    pairs = shapely.STRtree(lines).query(lines, predicate="intersects")
    one, two = pairs[:, pairs[0] < pairs[1]]
    names = [(corridor.start, corridor.end) for corridor in corridors]
    ends = np.unique(names, return_inverse=True)[1].reshape(-1, 2)
    for stub in [index for index, c in enumerate(corridors) if c.path and lines[index] is None]:
        ends[ends == ends[stub, 1]] = ends[stub, 0]  # its two nodes stand at one place
    joined = (ends[one][:, :, None] == ends[two][:, None, :]).any(axis=(1, 2))
    joined[joined] = shapely.relate_pattern(lines[one[joined]], lines[two[joined]], _MEET_AT_ENDS)
    crossings: list[list[int]] = [[] for _ in corridors]
    for first, second in sorted(zip(one[~joined].tolist(), two[~joined].tolist(), strict=True)):
        crossings[first].append(second)
        crossings[second].append(first)
    return crossings


def entering(geometries: Geometry, area: Geometry) -> list[bool]:
    """Which lines or points are in the area. Its boundary is outside it."""
    if area.is_empty:
        return [False] * len(geometries)
    inside = shapely.buffer(area, -_GRAZE_M)
    shapely.prepare(inside)
    return list(shapely.intersects(inside, geometries).tolist())
