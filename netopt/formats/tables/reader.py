"""The one table reader: text in any common form, or xlsx, to typed columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from hydraulics.errors import Fault, raise_faults
from netopt.formats.tables import units
from netopt.formats.tables.body import data_rows
from netopt.formats.tables.cells import EMPTY, NumberReader, read_text
from netopt.formats.tables.fields import Field, Heading
from netopt.formats.tables.grid import Grid, open_grids
from netopt.formats.tables.header import Header, find_headers, named_header
from netopt.formats.text import ReadOptions, fold
from netopt.language import phrase


@dataclass(frozen=True)
class Table:
    """Columns by field key, only those that the file has. An empty cell is None."""

    file: str
    lines: list[int]
    columns: dict[str, list[Any]]
    warnings: list[str]

    def column(self, key: str) -> list[Any]:
        """A column, all None if the file lacks it."""
        return self.columns[key] if key in self.columns else [None] * len(self.lines)

    def records(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each row's line number and its filled cells."""
        for line, *cells in zip(self.lines, *self.columns.values(), strict=True):
            yield line, {k: v for k, v in zip(self.columns, cells, strict=True) if v is not None}


def read_table(
    path: Path,
    fields: Sequence[Field],
    options: ReadOptions | None = None,
    faults: list[Fault] | None = None,
) -> Table:
    """Read a table, or raise `InputError` with every fault in it.

    Given a list of `faults`, those of single cells go there instead, with NaN for the cell, so
    that the caller can add its own before raising.
    """
    options = options or ReadOptions()
    return parse_table(open_grids(path, options), fields, options, faults)


def parse_table(
    grids: Sequence[Grid],
    fields: Sequence[Field],
    options: ReadOptions,
    faults: list[Fault] | None = None,
) -> Table:
    """As `read_table`, from grids that are already open."""
    found: list[Fault] = []
    numbers = NumberReader(grids[0].file if grids else "", found)
    table, header = start_table(grids, fields, options, numbers, found)
    table.warnings.extend(numbers.finish(options.decimal, header.grid.separator == ","))
    found.sort(key=lambda fault: fault.line or 0)
    if faults is None:
        raise_faults(found)
    else:
        faults.extend(found)
    return table


def start_table(
    grids: Sequence[Grid],
    fields: Sequence[Field],
    options: ReadOptions,
    numbers: NumberReader,
    faults: list[Fault],
) -> tuple[Table, Header]:
    """A table whose ambiguous numbers wait for `numbers.finish`, for files with several."""
    header, warnings = _choose_header(grids, fields, options)
    file = header.grid.file
    headings, rows = data_rows(header, warnings, faults)
    lines = [row.line for row in rows]
    if not rows and not faults:
        faults.append(Fault("the table has no rows; add them", file, header.line or None))
    raise_faults(_header_faults(headings, file, header.line or None))
    columns: dict[str, list[Any]] = {}
    absent = [field.key for field in fields if field.key not in header.keys]
    for index, heading in enumerate(headings):
        cells = [row.cells[index] for row in rows]
        field = heading.field
        if field is None:
            if heading.text or (header.line and not EMPTY.issuperset(cells)):
                warnings.append(_ignored_column(file, heading.text or f"no. {index + 1}", absent))
            continue
        if field.units is None:
            columns[field.key] = [read_text(cell) for cell in cells]
        else:
            columns[field.key] = numbers.add(field, cells, lines, _scale(heading) or 1.0)
        if field.required:
            faults.extend(
                Fault(f"{field.key} is missing; fill it in", file, line)
                for line, cell in zip(lines, cells, strict=True)
                if cell in EMPTY
            )
    return Table(file, lines, columns, warnings), header


def _choose_header(
    grids: Sequence[Grid], fields: Sequence[Field], options: ReadOptions
) -> tuple[Header, list[str]]:
    if options.columns and grids:
        return named_header(grids, fields, options.columns), []
    header, *others = find_headers(grids, fields)
    if header.grid.sheet is None or not others:
        return header, []
    warning = phrase(
        "{file}: read sheet '{sheet}', though '{other}' also fits; choose with --sheet",
        "{file}: '{sheet}' sayfası okundu, '{other}' de uygun; --sheet ile seçin",
        file=header.grid.file,
        sheet=header.grid.sheet,
        other=others[0].grid.sheet,
    )
    return header, [warning]


def _scale(heading: Heading) -> float | None:
    own = heading.field.units if heading.field else None
    if own is None:
        return 1.0
    return units.factor(heading.unit, own) or units.factor(heading.unit.replace("_", "/"), own)


def _header_faults(headings: list[Heading], file: str, line: int | None) -> Iterator[Fault]:
    seen: dict[str, str] = {}
    for heading in headings:
        if (field := heading.field) is None:
            continue
        if field.key in seen:
            both = f"'{seen[field.key]}' and '{heading.text}'"
            yield Fault(f"columns {both} both give {field.key}; remove or rename one", file, line)
        seen[field.key] = heading.text
        if _scale(heading) is None:
            known = units.choices(field.units or {})
            yield Fault(f"{field.key} cannot be in '{heading.unit}'; use {known}", file, line)


def _ignored_column(file: str, name: str, absent: list[str]) -> str:
    near = get_close_matches(fold(name), absent, n=1, cutoff=0.7)
    return phrase(
        "{file}: unknown column '{name}' is ignored{hint}",
        "{file}: tanınmayan '{name}' sütunu yok sayıldı{hint}",
        file=file,
        name=name,
        hint=phrase("; did you mean '{key}'?", "; '{key}' mi olacaktı?", key=near[0])
        if near
        else "",
    )
