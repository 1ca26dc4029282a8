"""Ground levels of nodes and along edges: from attributes, else Z, else the elevation model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from hydraulics.arrays import Floats
from netopt.formats.gis.drawing import Drawing, Feature
from netopt.formats.gis.findings import Findings
from netopt.formats.gis.noding import Edge, distances_along
from netopt.formats.gis.stations import Station
from netopt.language import Text
from netopt.network.limits import HIGHEST_LEVEL_M, LOWEST_LEVEL_M

if TYPE_CHECKING:
    from netopt.formats.gis.dem import Dem

PROFILE_TOLERANCE_M = 0.1

_FAR_FROM_ZERO_M = 30.0
_LEVELS_AGREE_M = 3.0
_CLIFF_M, _CLIFF_SLOPE = 30.0, 1.5
_LONGEST_TAIL_M = 10.0
_ZERO = Text(
    "took an elevation of 0 for none, as all other ground is far from it",
    "diğer kotlardan çok uzak olduğu için 0 kotu boş sayıldı",
)
_BAD_Z = Text(
    "ignored Z that is 0 or no level", "0 olan veya kot olamayacak Z değerleri yok sayıldı"
)
_HOLES = Text(
    "the elevation model has no data along these lines, so a ridge there would be missed",
    "yükseklik modelinde bu çizgiler boyunca veri yok; oradaki bir tepe gözden kaçar",
)
_CLIFF = Text(
    "the elevation model jumps this much along these lines; if that is a fill value, declare it "
    "as no data",
    "yükseklik modeli bu çizgiler boyunca şu kadar sıçrıyor; bu bir dolgu değeriyse boş veri "
    "olarak tanımlayın",
)
_Z_DISAGREES = Text(
    "lines whose Z is used, though the elevation model differs by this much; to use the model, "
    "set their Z to 0",
    "yükseklik modelinden şu kadar farklı olduğu halde Z değeri kullanılan çizgiler; modeli "
    "kullanmak için Z değerlerini 0 yapın",
)
_TAIL = Text(
    "took short dead ends that have no level to be flat", "kotu olmayan kısa kör uçlar düz sayıldı"
)
_DISAGREE = Text(
    "levels that are used, though Z or the elevation model differs by this much",
    "Z veya yükseklik modelinden şu kadar farklı olduğu halde kullanılan kotlar",
)


@dataclass(frozen=True)
class Ground:
    """The level of each node that has one.

    `above` holds rows of (distance, level) along the edge that feeds a node, if any are known.
    """

    levels: dict[int, float]
    above: dict[int, Floats]


def drop_false_levels(drawing: Drawing, findings: Findings) -> None:
    """Make NaN of each Z, and nothing of each elevation, that stands for "unknown"."""
    features = [*drawing.lines, *drawing.points]
    heights = np.concatenate([feature.vertices[:, 2] for feature in features])
    stated = [point.values.get("elevation", math.nan) for point in drawing.points]
    known = np.append(heights, stated)
    known = known[(known != 0) & (known >= LOWEST_LEVEL_M) & (known <= HIGHEST_LEVEL_M)]
    zero_is_false = len(known) > 0 and np.abs(known).min() > _FAR_FROM_ZERO_M
    for index, point in enumerate(drawing.points):
        if zero_is_false and point.values.get("elevation") == 0:
            values = {key: value for key, value in point.values.items() if key != "elevation"}
            drawing.points[index] = replace(point, values=values)
            findings.note(_ZERO, point)
    for feature in features if not np.isnan(heights).all() else ():
        z = feature.vertices[:, 2]
        false = (z < LOWEST_LEVEL_M) | (z > HIGHEST_LEVEL_M) | ((z == 0) & zero_is_false)
        if not z.any():
            z[:] = np.nan
        elif false.any():
            z[false] = np.nan
            findings.note(_BAD_Z, feature)


def find_ground(
    edges: Sequence[Edge],
    stations: Mapping[int, Station],
    source_levels: Mapping[str, float],
    dem: "Dem | None",
    lines: Sequence[Feature],
    findings: Findings,
) -> Ground:
    """Levels for the edges of a forest, each of which points downstream."""
    drawn = {
        edge.end: np.column_stack([distances_along(edge.vertices), edge.vertices[:, 2]])
        for edge in edges
        if not np.isnan(edge.vertices[:, 2]).all()
    }
    modelled = dict(_from_model(edges, drawn, dem, lines, findings)) if dem else {}
    levels = _at_ends(edges, modelled) | _at_ends(edges, drawn)
    for node, station in stations.items():
        level = source_levels.get(station.source or "", own_level(station.point))
        if level is not None:
            if (gap := abs(level - levels.get(node, level))) > _LEVELS_AGREE_M:
                findings.note(_DISAGREE, station.point, gap)
            levels[node] = level
    for edge, length in _tails(edges, stations):
        if edge.end not in levels and edge.start in levels:
            levels[edge.end] = levels[edge.start]
            findings.note(_TAIL, replace(lines[edge.line], vertices=edge.vertices), length)
    above = modelled | drawn
    return Ground(levels, {node: rows[~np.isnan(rows[:, 1])] for node, rows in above.items()})


def own_level(point: Feature) -> float | None:
    level: float = point.values.get("elevation", point.vertices[0, 2])
    return None if math.isnan(level) else float(level)


def thin(profile: Floats, tolerance_m: float = PROFILE_TOLERANCE_M) -> Floats:
    """The rows of (chainage, level) needed to stay within the tolerance of them all, vertically.

    This is Douglas and Peucker's (1973) method. The highest and the lowest row always stay.
    """
    chainages, levels = profile.T
    kept = sorted({0, int(levels.argmax()), int(levels.argmin()), len(profile) - 1})
    waiting = list(pairwise(kept))
    while waiting:
        first, last = waiting.pop()
        if last - first < 2:
            continue
        ends = [first, last]
        chord = np.interp(chainages[first:last], chainages[ends], levels[ends])
        errors = np.abs(levels[first:last] - chord)
        if errors.max() > tolerance_m:
            worst = first + int(errors.argmax())
            kept.append(worst)
            waiting += [(first, worst), (worst, last)]
    return profile[sorted(kept)]


def _from_model(
    edges: Sequence[Edge],
    drawn: Mapping[int, Floats],
    dem: "Dem",
    lines: Sequence[Feature],
    findings: Findings,
) -> Iterator[tuple[int, Floats]]:
    """The model's profile of each edge, with a note of whatever makes its levels doubtful."""
    for edge, rows in zip(edges, dem.profiles([edge.vertices for edge in edges]), strict=True):
        doubts = _against_z(rows, drawn[edge.end]) if edge.end in drawn else _in_model(rows)
        for kind, size_m in doubts:
            findings.note(kind, replace(lines[edge.line], vertices=edge.vertices), size_m)
        yield edge.end, rows


def _against_z(model: Floats, drawn: Floats) -> Iterator[tuple[Text, float]]:
    """A line with Z at its ends alone would hide a ridge, and so would a polyline's elevation."""
    z = np.interp(model[:, 0], *drawn[~np.isnan(drawn[:, 1])].T)
    if (gap := np.nan_to_num(np.abs(model[:, 1] - z)).max()) > _LEVELS_AGREE_M:
        yield _Z_DISAGREES, gap


def _in_model(model: Floats) -> Iterator[tuple[Text, float]]:
    steps, rises = np.abs(np.diff(model, axis=0)).T
    if np.isnan(rises).any():
        yield _HOLES, steps[np.isnan(rises)].sum()
    if (jump := rises[rises > _CLIFF_SLOPE * steps].max(initial=0)) > _CLIFF_M:
        yield _CLIFF, jump


def _tails(edges: Sequence[Edge], stations: Mapping[int, Station]) -> Iterator[tuple[Edge, float]]:
    """The edges that overshoot the last point or tee of their line, with their lengths."""
    feeding = {edge.start for edge in edges}
    for edge in edges:
        is_dead_end = edge.end not in feeding and edge.end not in stations
        if is_dead_end and (length := distances_along(edge.vertices)[-1]) <= _LONGEST_TAIL_M:
            yield edge, length


def _at_ends(edges: Sequence[Edge], above: Mapping[int, Floats]) -> dict[int, float]:
    """Where lines disagree on a node's level, the highest is the safe one for its pressure."""
    levels: dict[int, float] = {}
    for edge in edges:
        if (rows := above.get(edge.end)) is not None:
            for node, level in ((edge.start, rows[0, 1]), (edge.end, rows[-1, 1])):
                if not math.isnan(level):
                    levels[node] = max(float(level), levels.get(node, -math.inf))
    return levels
