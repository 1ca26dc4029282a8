"""Reading a pipeline's profile: chainages and levels, and what changes along the way."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from airvalve import Equipment, Material, Point, Profile, allowed_vacuum, hydraulic_grade
from airvalve.collapse import MAX_VACUUM, SAFETY_FACTOR
from airvalve.grade import ROUGHNESS
from airvalve.profile import MAX_CHAINAGE, MAX_LEVEL, ProfileError, chainage_faults
from hydraulics.constants import LITRE, MILLIMETRE
from hydraulics.errors import Fault, InputError, by_line, raise_faults, suggestion
from netopt.formats.files import file_error
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field
from netopt.formats.tables.grid import Cell, Grid, Row, open_grids
from netopt.formats.tables.reader import Table, parse_table
from netopt.formats.text import ReadOptions, fold
from netopt.language import phrase

MAX_POINTS = 200_000

_level = partial(Field, units=units.METRES, low=-MAX_LEVEL, high=MAX_LEVEL)
_GROUND = ("ground level", "ground elevation", "zemin kotu", "arazi kotu")

FIELDS = (
    Field(
        "chainage",
        units.METRES,
        ("station", "distance", "km", "kilometre", "kilometraj", "metraj", "mesafe"),
        required=True,
        low=-MAX_CHAINAGE,
        high=MAX_CHAINAGE,
    ),
    _level(
        "elevation",
        names=("elev", "z", "level", "pipe level", "pipe elevation", "kot", "boru kotu", "rakım"),
        required=True,
    ),
    _level("ground", names=_GROUND),
    Field("diameter", units.MILLIMETRES, ("bore", "inner", "çap", "iç çap"), low=10, high=20_000),
    Field("flow", units.LITRES_PER_SECOND, ("discharge", "debi"), low=0, high=1e6),
    _level("grade", names=("hydraulic grade", "hgl", "head", "piyezometre", "piyezometre kotu")),
    Field("wall", units.MILLIMETRES, ("wall thickness", "et kalınlığı"), low=0.1, high=1000),
    Field("equipment", None, ("ekipman", "donanım", "teçhizat")),
)
_SURVEY_FIELDS = (
    *(field for field in FIELDS if field.key not in ("elevation", "ground")),
    _level("elevation", names=("ground", *_GROUND), required=True),
)

_EQUIPMENT_NAMES = {
    Equipment.PUMP: ("pump station", "pump discharge", "pompa", "pompa istasyonu"),
    Equipment.LINE_VALVE: ("valve", "gate valve", "isolation valve", "vana", "hat vanası"),
    Equipment.METER: ("venturi", "venturi meter", "flow meter", "venturimetre", "debimetre"),
    Equipment.SIPHON: ("syphon", "sifon"),
    Equipment.HYDRANT: ("hidrant",),
    Equipment.DEAD_END: ("closed end", "kör tapa", "kör uç"),
}
_EQUIPMENT = {
    fold(name).replace(" ", ""): equipment
    for equipment, names in _EQUIPMENT_NAMES.items()
    for name in (equipment, *names)
}
_STATION = re.compile(r"(?i)(?:km?:? ?)?(-?[0-9]{1,4}) ?\+ ?([0-9]{3}(?:[.,][0-9]+)?)")
_PUMP_LENGTH = 0.01


@dataclass(frozen=True, kw_only=True)
class Pipeline:
    """What a profile's columns may leave out, in SI units.

    `head` is the hydraulic grade at the start. With a `cover`, the elevations are the ground's
    and the pipe lies that far below.
    """

    bore: float | None = None
    flow: float | None = None
    head: float | None = None
    static_level: float | None = None
    roughness: float = ROUGHNESS
    cover: float = 0.0
    wall: float | None = None
    material: Material | None = None
    safety_factor: float = SAFETY_FACTOR

    def vacuum(self, bore: float, wall: float | None) -> float:
        """Pa that the pipe may bear. One whose wall is not given is taken to be buried."""
        if wall is None and self.material is None:
            return MAX_VACUUM
        if wall is None:
            raise InputError("the collapse check needs the wall's thickness too; give --wall")
        if self.material is None:
            raise InputError("the collapse check needs the wall's --material, or its --modulus")
        return allowed_vacuum(bore, wall, self.material, safety_factor=self.safety_factor)


def read_profile(
    path: Path, pipeline: Pipeline, options: ReadOptions | None = None
) -> tuple[Profile, list[str]]:
    """The profile and any warnings. A diameter, flow or wall holds from its row to the next one."""
    options = options or ReadOptions()
    faults: list[Fault] = []
    grids = [replace(grid, rows=partial(_plain_rows, grid)) for grid in open_grids(path, options)]
    table = _parse(grids, pipeline, options, faults)
    if len(table.lines) > MAX_POINTS:
        raise file_error(path, f"over the limit of {MAX_POINTS:,} points; thin it, or split it")
    equipment = _equipment(table, faults)
    faults += [*_order_faults(table), *_missing(table, pipeline)]
    raise_faults(by_line(faults))
    points, lines = _points(table, pipeline, equipment)
    try:
        profile = Profile(points)
    except ProfileError as error:
        by_row = [Fault(message, table.file, lines[index]) for index, message in error.by_point]
        raise InputError(*_head_hint(points[0], pipeline), *by_row) from None
    return profile, [*table.warnings, *_doubts(table, pipeline, equipment)]


def _parse(
    grids: Sequence[Grid], pipeline: Pipeline, options: ReadOptions, faults: list[Fault]
) -> Table:
    """A survey that gives only the ground will do, if the pipe's cover is known."""
    try:
        return parse_table(grids, FIELDS, options, faults)
    except InputError as refusal:
        try:
            survey = parse_table(grids, _SURVEY_FIELDS, options, faults)
        except InputError:
            raise refusal from None
    if not pipeline.cover:
        message = "only the ground is given; add --cover M, or a column of the pipe's elevation"
        faults.append(Fault(message, survey.file))
    return survey


def _plain_rows(grid: Grid) -> Iterator[Row]:
    """The rows with each 1+250 turned into metres, whatever unit the heading gives."""

    def plain(cell: Cell) -> Cell:
        station = _STATION.fullmatch(cell) if isinstance(cell, str) and "+" in cell else None
        return f"{station[1]}{station[2]} m" if station else cell

    return (row._replace(cells=[plain(cell) for cell in row.cells]) for row in grid.rows())


def _equipment(table: Table, faults: list[Fault]) -> list[frozenset[Equipment]]:
    found = []
    for line, cell in zip(table.lines, table.column("equipment"), strict=True):
        items = set()
        for name in filter(str.strip, re.split("[+,;/&]", cell or "")):
            if (item := _EQUIPMENT.get(fold(name).replace(" ", ""))) is None:
                hint = suggestion(name, map(str, Equipment))
                faults.append(Fault(f"unknown equipment '{name[:40]}'; {hint}", table.file, line))
            elif item == Equipment.DEAD_END and line != table.lines[-1]:
                faults.append(Fault("a dead end must be on the last row", table.file, line))
            else:
                items.add(item)
        found.append(frozenset(items))
    return found


def _order_faults(table: Table) -> Iterator[Fault]:
    chainages = [math.nan if value is None else value for value in table.column("chainage")]
    for index, message in chainage_faults(chainages) if chainages else ():
        yield Fault(message, table.file, table.lines[index])


def _missing(table: Table, pipeline: Pipeline) -> Iterator[Fault]:
    for key, option in (("diameter", pipeline.bore), ("flow", pipeline.flow)):
        if option is None and table.lines and table.column(key)[0] is None:
            message = f"no {key} for the first pipe; give --{key}, or a {key} column"
            yield Fault(message, table.file, table.lines[0])
    if pipeline.head is None and all(grade is None for grade in table.column("grade")):
        yield Fault("no hydraulic grade; give --head, or a grade column", table.file)
    if pipeline.cover and "ground" in table.columns:
        yield Fault("with a ground column the elevations are the pipe's; drop --cover", table.file)


def _onward(table: Table, key: str, unit: float, first: float | None) -> list[float]:
    """A column in SI units, each value holding until the next; NaN before there is one."""
    held = [math.nan if first is None else first]
    for value in table.column(key):
        held.append(held[-1] if value is None else value * unit)
    return held[1:]


def _points(
    table: Table, pipeline: Pipeline, equipment: Sequence[frozenset[Equipment]]
) -> tuple[list[Point], list[int]]:
    """The points, and the line of each. A pump that lifts the grade gets a point at its inlet."""
    bores = _onward(table, "diameter", MILLIMETRE, pipeline.bore)
    flows = _onward(table, "flow", LITRE, pipeline.flow)
    walls = _onward(table, "wall", MILLIMETRE, pipeline.wall)
    points: list[Point] = []
    lines: list[int] = []
    for index, (line, row) in enumerate(table.records()):
        wall = None if math.isnan(walls[index]) else walls[index]
        try:
            vacuum = pipeline.vacuum(bores[index], wall)
        except InputError as error:
            raise file_error(table.file, str(error), line) from None
        point = Point(
            row["chainage"],
            row["elevation"] - pipeline.cover,
            grade=row.get("grade", math.nan if points or pipeline.head is None else pipeline.head),
            bore=bores[index],
            flow=flows[index],
            vacuum=vacuum,
            static=pipeline.static_level,
            ground=row["elevation"] if pipeline.cover else row.get("ground"),
            equipment=equipment[index],
        )
        if points and _lifts(point) and point.chainage - points[-1].chainage > 2 * _PUMP_LENGTH:
            points.append(_inlet(points[-1], point))
            lines.append(line)
        points.append(point)
        lines.append(line)
    return _graded(points, pipeline.roughness), lines


def _lifts(point: Point) -> bool:
    return Equipment.PUMP in point.equipment and not math.isnan(point.grade)


def _inlet(before: Point, pump: Point) -> Point:
    share = _PUMP_LENGTH / (pump.chainage - before.chainage)
    return replace(
        before,
        chainage=pump.chainage - _PUMP_LENGTH,
        elevation=pump.elevation + share * (before.elevation - pump.elevation),
        grade=math.nan,
        ground=pump.ground,
        equipment=frozenset(),
    )


def _graded(points: Sequence[Point], roughness: float) -> list[Point]:
    """The points with every grade filled in, from one pump to the next."""
    first_known = next(index for index, point in enumerate(points) if not math.isnan(point.grade))
    pumps = [i for i, point in enumerate(points) if i > first_known and _lifts(point)]
    graded = []
    for start, end in pairwise([0, *pumps, len(points)]):
        part = points[start:end]
        grades = hydraulic_grade(
            [point.chainage for point in part],
            [None if math.isnan(point.grade) else point.grade for point in part],
            bore=[point.bore for point in part],
            flow=[point.flow for point in part],
            roughness=roughness,
        )
        graded += [replace(p, grade=grade) for p, grade in zip(part, grades.tolist(), strict=True)]
    return graded


def _head_hint(start: Point, pipeline: Pipeline) -> Iterator[str]:
    if pipeline.head == start.grade < start.elevation:
        yield (
            f"--head {start.grade:g} is below the pipe's start at {start.elevation:g} m; "
            "it is a level, not a pressure"
        )


def _doubts(
    table: Table, pipeline: Pipeline, equipment: Sequence[frozenset[Equipment]]
) -> Iterator[str]:
    """Cells that have no effect, and options that have none."""
    for key, option, value, unit in (
        ("diameter", "diameter", pipeline.bore, MILLIMETRE),
        ("flow", "flow", pipeline.flow, LITRE),
        ("grade", "head", pipeline.head, 1.0),
    ):
        first = table.column(key)[0]
        if first is not None and value is not None and not math.isclose(first * unit, value):
            yield phrase(
                "{file}: the first row's {key} of {first:g} is used in place of --{option}",
                "{file}: --{option} yerine ilk satırdaki {key} değeri ({first:g}) kullanıldı",
                file=table.file,
                key=key,
                first=first,
                option=option,
            )
    for key in ("diameter", "flow"):
        before, last = _onward(table, key, 1.0, None)[-2:]
        if last > 0 and last != before:
            yield phrase(
                "{file}: the last row's {key} is not used; a row describes the pipe that leaves it",
                "{file}: son satırdaki {key} kullanılmadı; her satır mansabındaki boruyu tanımlar",
                file=table.file,
                key=key,
            )
    rows = zip(table.lines, equipment, table.column("grade"), strict=True)
    for line, items, grade in list(rows)[1:]:
        if Equipment.PUMP in items and grade is None:
            yield phrase(
                "{file}, line {line}: this pump adds no head; give the grade after it on its row",
                "{file}, satır {line}: pompa basınç eklemiyor; çıkış piyezometre kotunu yazın",
                file=table.file,
                line=str(line),
            )
