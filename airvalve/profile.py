"""A pipeline in long section."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from airvalve.checks import outside
from airvalve.collapse import MAX_VACUUM
from hydraulics.air import BAR
from hydraulics.arrays import Floats
from hydraulics.errors import InputError

MAX_CHAINAGE = 1e7
MAX_LEVEL = 20_000.0
LEVEL_ROUNDING = 1e-6


class Equipment(StrEnum):
    PUMP = "pump"
    LINE_VALVE = "line valve"
    METER = "meter"
    SIPHON = "siphon"
    HYDRANT = "hydrant"
    DEAD_END = "dead end"


@dataclass(frozen=True)
class Point:
    """A point of the pipe's axis, with the hydraulic `grade` and the `ground` there, all in m.

    `bore` in m, `flow` in m³/s and the `vacuum` that it can bear, in Pa, describe the pipe from
    here to the next point. `static` is the water level when nothing flows; by default, the
    line's highest grade.
    """

    chainage: float
    elevation: float
    _: KW_ONLY
    grade: float
    bore: float
    flow: float
    vacuum: float = MAX_VACUUM
    static: float | None = None
    ground: float | None = None
    equipment: frozenset[Equipment] = frozenset()


class Junction(NamedTuple):
    """Where a branch leaves: the index of an earlier line, and the chainage on it."""

    line: int
    chainage: float


class ProfileError(InputError):
    """A bad profile. `by_point` pairs each fault with its point's index, for a file's reader."""

    def __init__(self, by_point: Iterable[tuple[int, str]], name: str = "") -> None:
        self.by_point = tuple(by_point)
        prefix = f"{name}, " if name else ""
        super().__init__(*(f"{prefix}point {i + 1}: {message}" for i, message in self.by_point))


@dataclass(frozen=True)
class Profile:
    """Points in the direction of flow. A branch of a network says where it `leaves` its main."""

    points: Sequence[Point]
    _: KW_ONLY
    name: str = ""
    leaves: Junction | None = None

    def __post_init__(self) -> None:
        faults = [(i, fault) for i, point in enumerate(self.points) for fault in _faults(point)]
        faults += chainage_faults([point.chainage for point in self.points])
        if faults := faults or list(self._undeclared_siphons()):
            raise ProfileError(sorted(faults), self.name)

    @cached_property
    def chainages(self) -> Floats:
        return np.array([point.chainage for point in self.points], dtype=float)

    @cached_property
    def elevations(self) -> Floats:
        return np.array([point.elevation for point in self.points], dtype=float)

    @cached_property
    def grades(self) -> Floats:
        return np.array([point.grade for point in self.points], dtype=float)

    @cached_property
    def grounds(self) -> Floats:
        """The ground, taken at the pipe's level where it is not known."""
        levels = [p.elevation if p.ground is None else p.ground for p in self.points]
        return np.array(levels, dtype=float)

    @cached_property
    def statics(self) -> Floats:
        highest = self.grades.max()
        return np.array([highest if p.static is None else p.static for p in self.points], float)

    def at(self, levels: Floats, chainage: float) -> float:
        """One of this profile's series of levels, read at a chainage."""
        return float(np.interp(chainage, self.chainages, levels))

    def pipe(self, chainage: float, *, upstream: bool = False) -> Point:
        """The point that describes the pipe just downstream of a chainage, or just upstream."""
        return self.points[interval(self.chainages, chainage, upstream)]

    def places_of(self, equipment: Equipment) -> list[float]:
        return [point.chainage for point in self.points if equipment in point.equipment]

    def above_grade(self) -> Iterator[list[int]]:
        """The indices of each unbroken stretch of points that lie above the hydraulic grade."""
        above = (self.elevations > self.grades + LEVEL_ROUNDING).tolist()
        for is_above, indices in groupby(range(len(above)), above.__getitem__):
            if is_above:
                yield list(indices)

    def _undeclared_siphons(self) -> Iterator[tuple[int, str]]:
        for stretch in self.above_grade():
            if any(Equipment.SIPHON in self.points[index].equipment for index in stretch):
                continue
            for index in stretch:
                point = self.points[index]
                message = (
                    f"at chainage {point.chainage:.10g} the pipe ({point.elevation:.2f} m) is "
                    f"above its hydraulic grade ({point.grade:.2f} m); raise the head, widen or "
                    "lower the pipe, or write siphon as the equipment at the crest"
                )
                yield index, message


def interval(edges: Floats, chainage: float, upstream: bool) -> int:
    """Which interval between the edges holds a chainage; at an edge, the one on that side."""
    after = int(edges.searchsorted(chainage, "left" if upstream else "right"))
    return min(max(after - 1, 0), len(edges) - 2)


def chainage_faults(chainages: Sequence[float]) -> Iterator[tuple[int, str]]:
    if len(chainages) < 2:
        yield 0, "a profile needs at least two points; add the rest"
    for index, (before, chainage) in enumerate(pairwise(chainages), 1):
        if abs(chainage - before) < LEVEL_ROUNDING:
            yield index, f"chainage {chainage:.10g} repeats; remove or correct one of the two"
        elif chainage < before:
            message = f"chainage {chainage:.10g} goes back from {before:.10g}"
            yield index, f"{message}; it must increase in the direction of flow"


def pipe_faults(bore: float, flow: float, vacuum: float) -> Iterator[str]:
    yield from outside("the bore", bore * 1e3, 10, 20_000, "mm")
    yield from outside("the flow", flow * 1e3, 0, 1e6, "l/s")
    yield from outside("the allowed vacuum", vacuum / BAR, 1e-9, MAX_VACUUM / BAR, "bar")


def _faults(point: Point) -> Iterator[str]:
    yield from outside("the chainage", point.chainage, -MAX_CHAINAGE, MAX_CHAINAGE, "m")
    yield from _level_faults("elevation", point.elevation)
    yield from _level_faults("ground", point.ground)
    yield from _level_faults("static level", point.static)
    yield from _level_faults("hydraulic grade", point.grade)
    yield from pipe_faults(point.bore, point.flow, point.vacuum)


def _level_faults(name: str, level: float | None) -> Iterator[str]:
    return outside(f"the {name}", level, -MAX_LEVEL, MAX_LEVEL, "m")
