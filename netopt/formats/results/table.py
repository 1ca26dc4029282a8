"""Results in the layout of table 10 of Marım, Darama and Bozkuş, with the columns we add."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from hydraulics.errors import Fault, raise_faults
from netopt.formats.project.data import FROM_NAMES, PIPE_COLUMNS, TO_NAMES
from netopt.formats.results.rows import Part, ResultRow
from netopt.formats.results.stacked import has_header, stacked_parts
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field
from netopt.formats.tables.grid import Cell, Grid, Row, open_grids
from netopt.formats.tables.reader import Table, parse_table
from netopt.formats.text import ReadOptions, fold

_DIAMETER = ("çap", "nominal", "anma çapı", "boru çapı", "dn")
_OF_A_PART = (
    Field("material", None, ("boru tipi", "malzeme", "type")),
    Field("diameter", units.MILLIMETRES, _DIAMETER, low=0, high=20_000),
    Field("length", units.METRES, ("uzunluk",), low=0, high=500_000),
    Field("cost", units.MONEY, ("boru bedeli", "bedel", "maliyet", "tutar"), low=0, high=1e15),
    Field("bore", units.MILLIMETRES, ("iç çap", "inner"), low=0, high=20_000),
    Field("pn", units.BAR, ("class", "basınç sınıfı"), low=0, high=400),
    Field("role", None, ("durum",)),
    Field("velocity", units.METRES_PER_SECOND, ("hız",)),
    Field("gradient", None, ("hidrolik eğim", "eğim")),
)
_OF_A_PIPE = (
    Field("from", None, FROM_NAMES, required=True),
    Field("to", None, TO_NAMES, required=True),
    replace(PIPE_COLUMNS["elevation_m"], required=False),
    Field("flow", units.LITRES_PER_SECOND, ("debi", "design flow", "boru debisi"), low=0),
    Field("pressure", units.HEAD, ("dinamik seviye", "dinamik basınç", "basınç"), high=5000),
    Field("source_head", units.METRES, ("kaynak su kotu",), low=-500, high=9000),
)
# These repeat the project, or follow from it.
_NOT_NEEDED = (
    PIPE_COLUMNS["line"],
    PIPE_COLUMNS["name"],
    Field("pipe_length", None, ("boru uzunluğu", "boru boyu")),
    Field("start_elevation", None, ("başlangıç kotu",)),
    Field("static_pressure", None, ("statik seviye", "statik basınç")),
    Field("required_head", None, ("istenen düşü", "istenen düşü üstü")),
    Field("total_area", None, ("toplam alan",)),
    Field("hydrant_area", None, ("hidrant alanı",)),
    Field("prices", None, ("fiyatlar",)),
)
_GRADIENT = re.compile(r"e[gğ][iİı]m|gradient", re.IGNORECASE)


def _numbered(field: Field, number: int) -> Field:
    """The first part's columns may also go without their number."""
    names = (field.key, *field.names)
    return replace(
        field,
        key=f"{field.key}_{number}",
        names=(*(f"{name} {number}" for name in names), *(names if number == 1 else ())),
        required=(field.key, number) == ("diameter", 1),
    )


_FIELDS = (*_OF_A_PIPE, *_NOT_NEEDED, *(_numbered(f, n) for n in (1, 2) for f in _OF_A_PART))
_IN_ANY_PART = tuple(replace(field, required=field.key in ("from", "to")) for field in _FIELDS)


def read_result_table(path: Path, options: ReadOptions) -> tuple[list[ResultRow], list[str]]:
    """The rows, and any warnings."""
    grids = open_grids(path, replace(options, sheet=None))
    grids = [replace(grid, rows=partial(_gradients_apart, grid)) for grid in grids]
    wanted = [g for g in grids if g.sheet and fold(g.sheet) == fold(options.sheet or "")]
    grids = wanted if has_header(wanted, _IN_ANY_PART) else grids
    parts = [] if options.columns else stacked_parts(grids, _IN_ANY_PART, "diameter_1")
    tables = [parse_table([part], _IN_ANY_PART, options) for part in parts]
    tables = tables or [parse_table(grids, _FIELDS, options)]
    faults: list[Fault] = []
    rows = [_row(record, str(path), line, faults) for line, record in _side_by_side(tables)]
    raise_faults(faults)
    return rows, [warning for table in tables for warning in table.warnings]


def _side_by_side(tables: Sequence[Table]) -> Iterable[tuple[int, dict[str, Any]]]:
    """The rows of the table with the diameters, each with what the others say of its pipe."""
    main = next(table for table in tables if "diameter_1" in table.columns)
    others: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    for table in tables:
        for _, record in table.records() if table is not main else ():
            others[record["from"], record["to"]] |= record
    return ((line, others.pop((r["from"], r["to"]), {}) | r) for line, r in main.records())


def _row(record: Mapping[str, Any], file: str, line: int, faults: list[Fault]) -> ResultRow:
    parts = []
    for number in (1, 2):
        cell = {field.key: record.get(f"{field.key}_{number}") for field in _OF_A_PART}
        if cell["diameter"] and cell["length"] != 0:
            parts.append(_part(cell))
        elif cell["length"] and not cell["diameter"]:
            faults.append(Fault(f"length {number} has no diameter; fill it in", file, line))
    return ResultRow(
        from_node=record["from"],
        to_node=record["to"],
        parts=tuple(parts),
        file=file,
        line=line,
        elevation_m=record.get("elevation"),
        flow_lps=record.get("flow"),
        pressure_m=record.get("pressure"),
        source_head_m=record.get("source_head"),
    )


def _part(cell: Mapping[str, Any]) -> Part:
    return Part(
        diameter_mm=cell["diameter"],
        length_m=cell["length"],
        material=cell["material"],
        inner_mm=cell["bore"] or None,
        pn_bar=cell["pn"] or None,
        role=cell["role"],
        cost=cell["cost"],
    )


def _gradients_apart(grid: Grid) -> Iterator[Row]:
    """The paper heads both gradients alike, which the table reader would refuse as a repeat."""
    for row in grid.rows():
        found = [at for at, cell in enumerate(row.cells) if _GRADIENT.search(str(cell))]
        yield row._replace(cells=_as_second(row.cells, found[1])) if len(found) == 2 else row


def _as_second(cells: list[Cell], at: int) -> list[Cell]:
    is_header = not any(isinstance(cell, float) for cell in cells) and at > 1
    if not is_header or "2" in str(cells[at]) or cells[at + 1 : at + 2] == ["2"]:
        return cells
    return [*cells[:at], _GRADIENT.sub(r"\g<0> 2", str(cells[at])), *cells[at + 1 :]]
