"""The edges of a forest as pipes, with names, true lengths, profiles and paths."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from netopt.formats.gis.crs import Frame
from netopt.formats.gis.drawing import Feature
from netopt.formats.gis.levels import Ground, own_level, thin
from netopt.formats.gis.noding import Edge, distances_along
from netopt.formats.gis.stations import Station, point_name
from netopt.formats.project.data import PIPE_COLUMNS, RENEW_WORDS
from netopt.formats.text import fold
from netopt.network.pipe import Pipe, Point

STUB_M = 0.1

Run = list[Edge]
"""The edges of one pipe, from upstream."""

_ATTRIBUTES = {column.key: attribute for attribute, column in PIPE_COLUMNS.items()}


def find_runs(
    edges: Sequence[Edge], stations: Mapping[int, Station], lines: Sequence[Feature], ground: Ground
) -> list[Run]:
    """A pipe runs on through a plain bend, however many lines it was drawn with.

    It ends where its attributes change; for a change of name alone, only if the level is known.
    """
    branches = Counter(edge.start for edge in edges)
    ending_at: dict[int, Run] = {}
    runs = []
    for edge in edges:
        run = ending_at.get(edge.start)
        if run and branches[edge.start] == 1 and edge.start not in stations:
            before, after = lines[run[-1].line].values, lines[edge.line].values
            unnamed = {} if edge.start in ground.levels else {"line": None}
            if before | unnamed == after | unnamed:
                run.append(edge)
                ending_at[edge.end] = run
                continue
        runs.append(ending_at.setdefault(edge.end, [edge]))
    return runs


class Names:
    """Gives out node names, each once. The names in `reserved` go only to their own points."""

    def __init__(self, stations: Mapping[int, Station]) -> None:
        points = [point for s in stations.values() for point in (s.point, *s.extra)]
        self._given = {s.source for s in stations.values() if s.source}
        self._reserved = self._given | {point_name(point) for point in points}
        self._numbers: dict[str, Iterator[int]] = {}
        self.renamed: list[tuple[Feature, str]] = []

    def give(self, point: Feature | None) -> str:
        name = wish = point_name(point) if point else None
        if name is None or name in self._given:
            stem = f"{wish}_" if wish else "H" if point and point.is_hydrant else "N"
            numbers = self._numbers.setdefault(stem, count(2 if wish else 1))
            name = next(n for number in numbers if (n := f"{stem}{number}") not in self._reserved)
            if point and wish:
                self.renamed.append((point, name))
        self._given.add(name)
        return name


def make_pipes(
    runs: Sequence[Run],
    stations: Mapping[int, Station],
    lines: Sequence[Feature],
    ground: Ground,
    frame: Frame,
    names: Names,
) -> list[Pipe]:
    """A pipe for each run, and a stub for each hydrant that shares a node."""
    routes = [np.concatenate([run[0].vertices[:1], *(e.vertices[1:] for e in run)]) for run in runs]
    named = {node: station.source for node, station in stations.items() if station.source}
    sources, places, pipes = set(named), {}, []
    lengths = frame.lengths_m(routes).round(3).tolist()
    for run, length, path in zip(runs, lengths, _on_map(routes, frame), strict=True):
        start, end, line = run[0].start, run[-1].end, lines[run[0].line]
        point = stations[end].point if end in stations else None
        named[end] = names.give(point)
        places[start], places[end] = path[0], path[-1]
        values = _values(line, point)
        values["elevation_m"] = round(ground.levels[end], 3)
        pipes.append(
            Pipe(
                named[start],
                named[end],
                **values,
                length_m=length,
                x=path[-1][0],
                y=path[-1][1],
                profile=_profile(run, ground, length),
                # A .data file does not hold the source's place, so its first pipes do.
                path=path if len(path) > 2 or start in sources else (),
                origin=(f"{line.file}, feature {line.label}", None),
            )
        )
    for node, station in stations.items():
        for point in station.extra:
            level = own_level(point)
            values = _values(None, point)
            values["elevation_m"] = round(ground.levels[node] if level is None else level, 3)
            stub = Pipe(named[node], names.give(point), **values, length_m=STUB_M)
            x, y = places[node]
            pipes.append(replace(stub, x=x, y=y, path=((x, y), (x, y)), origin=(point.file, None)))
    return pipes


def _values(line: Feature | None, point: Feature | None) -> dict[str, Any]:
    given = (line.values if line else {}) | (point.values if point else {})
    values = {_ATTRIBUTES[key]: value for key, value in given.items() if key != "node"}
    if "renew" in values:
        values["renew"] = RENEW_WORDS.get(word := fold(values["renew"]), word)
    return values


def _on_map(routes: Sequence[Floats], frame: Frame) -> Iterator[tuple[Point, ...]]:
    xy = frame.from_metres(np.concatenate(routes)[:, :2])
    places = [(x, y) for x, y in (xy.round(9 if frame.crs.is_geographic else 4) + 0.0).tolist()]
    start = 0
    for route in routes:
        yield tuple(places[start : (start := start + len(route))])


def _profile(run: Run, ground: Ground, length_m: float) -> tuple[Point, ...]:
    if not any(edge.end in ground.above for edge in run):
        return ()
    starts = np.cumsum([0.0, *(distances_along(edge.vertices)[-1] for edge in run)])
    rows = np.concatenate(
        [
            ground.above[edge.end] + (start, 0.0)
            for edge, start in zip(run, starts, strict=False)
            if edge.end in ground.above
        ]
    )
    rows = (rows * (length_m / starts[-1], 1.0)).round(3)
    # Of two levels at one chainage the higher stays; those at the ends are the nodes' own.
    rows = rows[np.lexsort((-rows[:, 1], rows[:, 0]))]
    rows = rows[np.unique(rows[:, 0], return_index=True)[1]]
    rows = rows[(rows[:, 0] > STUB_M) & (rows[:, 0] < length_m - STUB_M)]
    if not len(rows):
        return ()
    first = (0.0, round(ground.levels.get(run[0].start, rows[0, 1]), 3))
    last = (length_m, round(ground.levels[run[-1].end], 3))
    return tuple(
        (chainage, z) for chainage, z in thin(np.vstack([first, rows, last]))[1:-1].tolist()
    )
