"""What is untidy in some lines: counts as they were drawn, and what repairs leave in doubt."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hydraulics.arrays import Floats
from netopt.formats.gis.noding import (
    SAME_PLACE_M,
    Edge,
    Mend,
    Repair,
    as_linestrings,
    group_ends,
    parts_of,
)

_ONE_TRENCH_M = 0.5
_LONG_ENOUGH_M = 5.0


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


def side_by_side(edges: Sequence[Edge]) -> Iterator[Repair]:
    """Edges that share part of their way: two pipes in one trench, or one that is drawn twice."""
    starts = np.concatenate([edge.vertices[:-1, :2] for edge in edges])
    ends = np.concatenate([edge.vertices[1:, :2] for edge in edges])
    owners = np.repeat(np.arange(len(edges)), [len(edge.vertices) - 1 for edge in edges])
    shapes, middles = as_linestrings([edge.vertices for edge in edges]), (starts + ends) / 2
    pairs = shapely.STRtree(shapes).query(
        shapely.points(middles), predicate="dwithin", distance=_ONE_TRENCH_M
    )
    pairs = pairs[:, owners[pairs[0]] != pairs[1]]
    for tips in (starts, ends):
        near = shapely.dwithin(shapely.points(tips[pairs[0]]), shapes[pairs[1]], _ONE_TRENCH_M)
        pairs = pairs[:, near]
    shared = defaultdict(list)
    for segment, other in pairs.T.tolist():
        shared[int(owners[segment]), other].append(segment)
    lengths = np.hypot(*(ends - starts).T)
    told: dict[int, int] = {}
    for (one, other), segments in sorted(shared.items(), key=lambda item: -lengths[item[1]].sum()):
        length = float(lengths[segments].sum())
        if length > _LONG_ENOUGH_M and one not in told and told.get(other) != one:
            told[one] = other
            x, y = middles[segments[0]].tolist()
            yield Repair(Mend.SIDE_BY_SIDE, edges[one].line, (x, y), length, edges[other].line)
