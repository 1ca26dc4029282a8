"""Counts of what is untidy in some lines, as they were drawn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hydraulics.arrays import Floats
from netopt.formats.gis.noding import SAME_PLACE_M, as_linestrings, group_ends, parts_of


@dataclass(frozen=True)
class Survey:
    """Each count stands alone: a line of no length that is drawn twice is also a duplicate.

    `tees` are ends that lie on another line, away from its ends. `parts` and `loops` join only
    ends that meet; `snapped_parts` also those within the snapping distance.
    """

    lines: int
    no_length: int
    duplicates: int
    tees: int
    parts: int
    snapped_parts: int
    loops: int


def survey(lines: Sequence[Floats], snap_m: float) -> Survey:
    shapes = as_linestrings(lines)
    has_length = shapely.length(shapes) > SAME_PLACE_M
    ends = np.array([line[[0, -1], :2] for line in lines])
    end, line = shapely.STRtree(shapes).query(
        shapely.points(ends.reshape(-1, 2)), predicate="dwithin", distance=SAME_PLACE_M
    )
    offsets = np.linalg.norm(ends[line] - ends.reshape(-1, 1, 2)[end], axis=2)
    first = np.unique(shapely.to_wkb(shapely.normalize(shapes)), return_index=True)[1]
    real = ends[first[has_length[first]]].reshape(-1, 2)
    exact = group_ends(real, SAME_PLACE_M)
    parts = len(set(parts_of(exact)))
    return Survey(
        lines=len(lines),
        no_length=int((~has_length).sum()),
        duplicates=len(lines) - len(first),
        tees=len(set(end[offsets.min(axis=1) > SAME_PLACE_M])),
        parts=parts,
        snapped_parts=len(set(parts_of(group_ends(real, max(snap_m, SAME_PLACE_M))))),
        loops=len(real) // 2 - len(set(exact)) + parts,
    )
