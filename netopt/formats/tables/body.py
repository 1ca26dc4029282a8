"""The rows under a header: which are data, and which cell belongs to which column."""

import math
import re
from itertools import accumulate, pairwise, takewhile

from hydraulics.errors import Fault
from netopt.formats.tables import units
from netopt.formats.tables.cells import EMPTY
from netopt.formats.tables.fields import Field, Heading
from netopt.formats.tables.grid import SPACES, Cell, Row, is_numbered, spans, without_comment
from netopt.formats.tables.header import Header, has_number
from netopt.formats.tables.numbers import read_number
from netopt.formats.text import fold
from netopt.language import phrase

_TOTAL = re.compile(r"((genel|ara|grand|sub) ?)?(toplam|totals?|sum|yekun)\b")
_RULE = re.compile(r"[-=_+|:;,\s]*")


def data_rows(
    header: Header, warnings: list[str], faults: list[Fault]
) -> tuple[list[Heading], list[Row]]:
    """The data rows, each as wide as the header, and the headings with any row of units."""
    headings, width = _headings_with_units_above(header), len(header.headings)
    spaced = header.grid.separator == SPACES
    required = [i for i, h in enumerate(headings) if h.field and h.field.required]
    numeric = next((i for i in required if (field := headings[i].field) and field.units), 0)
    rows: list[Row] = []
    for row in header.grid.rows():
        if row.line <= header.line:
            continue
        cells = without_comment(row.cells, width) if "#" in row.text and not spaced else row.cells
        if is_numbered(row):
            warnings.append(_skipped_row(header.grid.file, row))
        elif len(cells) == width and _is_plain_data(cells, required, numeric):
            rows.append(row if cells is row.cells else row._replace(cells=cells))
        elif not rows and (with_units := _units_row(header, row._replace(cells=cells))):
            headings = with_units
        elif not rows and _holds_only_units(header, cells):
            message = "it is not plain which column each unit is for; put - under those with none"
            faults.append(Fault(message, header.grid.file, row.line))
        elif _is_decoration(header, row._replace(cells=cells), started=bool(rows)):
            if _may_be_data(header, cells):
                warnings.append(_skipped_row(header.grid.file, row))
        elif _is_remark(header, cells):
            warnings.append(_skipped_row(header.grid.file, row))
        elif (fitted := _fit(header, row._replace(cells=cells))) is None:
            faults.append(Fault(_misfit(len(cells), width, spaced), header.grid.file, row.line))
        else:
            rows.append(row._replace(cells=fitted))
    if rows and _is_bare_total(rows, headings):
        warnings.append(_skipped_row(header.grid.file, rows.pop()))
    return headings, rows


def _headings_with_units_above(header: Header) -> list[Heading]:
    for row in takewhile(lambda row: row.line < header.line, header.grid.rows()):
        if row.line == header.line - 1 and _holds_only_units(header, row.cells):
            return _units_row(header, row) or header.headings
    return header.headings


def _is_plain_data(cells: list[Cell], required: list[int], numeric: int) -> bool:
    number = cells[numeric]
    return (isinstance(number, float) or number[-1:].isdigit()) and not any(
        cells[index] in EMPTY for index in required
    )


def _is_unit(header: Header, cell: Cell) -> bool:
    known = units.KNOWN.union(*(h.field.units or () for h in header.headings if h.field)) - {""}
    return units.spelling(str(cell).strip("()[]")) in known


def _holds_only_units(header: Header, cells: list[Cell]) -> bool:
    filled = [cell for cell in cells if cell not in EMPTY]
    return bool(filled) and all(_is_unit(header, cell) for cell in filled)


def _units_row(header: Header, row: Row) -> list[Heading] | None:
    """The headings with their units, if this row beside the header holds units."""
    if has_number(row.cells) or not any(
        _is_unit(header, cell) or str(cell).startswith(("(", "[")) for cell in row.cells
    ):
        return None
    has_gaps = header.grid.separator == SPACES and len(row.cells) != len(header.headings)
    cells = _by_alignment(header, row) if has_gaps else row.cells
    if cells is None or (has_gaps and not _holds_only_units(header, cells)):
        return None
    padded = [str(cell).strip("()[]") for cell in cells] + [""] * len(header.headings)
    return [
        Heading(heading.text, heading.field, heading.unit if name in EMPTY else name)
        for heading, name in zip(header.headings, padded, strict=False)
    ]


def _is_decoration(header: Header, row: Row, started: bool) -> bool:
    """Rules, totals, a header repeated on a new page, and titles over a headerless table."""
    words = [str(cell) for cell in row.cells if cell not in EMPTY]
    if _RULE.fullmatch("".join(words)) or _TOTAL.match(fold(words[0])):
        return not header.fits(row.cells) or any(
            cell in EMPTY
            for cell, heading in zip(row.cells, header.headings, strict=False)
            if heading.field and heading.field.required
        )
    if header.line == 0:
        return not started and not has_number(row.cells)
    return fold(" ".join(words)) == fold(" ".join(heading.text for heading in header.headings))


def _may_be_data(header: Header, cells: list[Cell]) -> bool:
    """Whether a row that reads as a total has numbers and several names, as a faulty row has."""
    if len(cells) != len(header.headings) or not has_number(cells):
        return False
    names = [
        cell
        for cell, heading in zip(cells, header.headings, strict=True)
        if heading.field and heading.field.required and not heading.field.units
    ]
    return len(names) > 1 and EMPTY.isdisjoint(names)


def _is_remark(header: Header, cells: list[Cell]) -> bool:
    """A sentence alone in its row, such as a subtitle or a signature."""
    words = " ".join(str(cell) for cell in cells if cell not in EMPTY).split()
    alone = header.grid.separator == SPACES or sum(cell not in EMPTY for cell in cells) == 1
    is_prose = len(words) > 1 and sum(word.strip(":.,").isalpha() for word in words) > 1
    short = header.grid.separator != SPACES or len(cells) != len(header.headings)
    return alone and is_prose and short and sum(has_number([word]) for word in words) < 2


def _is_bare_total(rows: list[Row], headings: list[Heading]) -> bool:
    """A last row without a label or any name that a row needs, but with a column's sum."""
    fields = [(index, heading.field) for index, heading in enumerate(headings) if heading.field]
    names = [index for index, field in fields if field.required and not field.units]
    if not names or len(rows) < 3 or any(rows[-1].cells[index] not in EMPTY for index in names):
        return False
    for index, field in fields:
        *values, last = (_rough_value(row.cells[index], field) for row in rows)
        if field.units and last and math.isclose(sum(values), last, rel_tol=1e-3):
            return True
    return False


def _rough_value(cell: Cell, field: Field) -> float:
    if isinstance(cell, float):
        return cell
    reading = read_number(cell, field)
    return reading.value if reading else 0.0


def _fit(header: Header, row: Row) -> list[Cell] | None:
    """The row's cells under their columns; None if it cannot be told where they belong."""
    width, cells = len(header.headings), row.cells
    if len(cells) >= width:
        return cells[:width] if EMPTY.issuperset(cells[width:]) else None
    padded = cells + [""] * (width - len(cells))
    is_required = [bool(h.field and h.field.required) for h in header.headings]
    if header.grid.separator != SPACES or all(is_required[: len(cells) + 1]):
        return padded
    if all(is_required[: len(cells)]) and not any(is_required[len(cells) :]):
        return padded
    return _by_alignment(header, row)


def _by_alignment(header: Header, row: Row) -> list[Cell] | None:
    """Place the cells of a short row that stand flush with their headings."""
    words = spans(header.text)
    firsts = [0, *accumulate(len(heading.text.split()) for heading in header.headings)]
    if len(words) != firsts[-1] or len(set(firsts)) != len(firsts) or "  " not in header.text:
        return None
    columns = [(words[first][0], words[after - 1][1]) for first, after in pairwise(firsts)]
    placed: list[Cell] = [""] * len(columns)
    for cell, (start, end) in zip(row.cells, spans(row.text), strict=False):
        under = [i for i, column in enumerate(columns) if start == column[0] or end == column[1]]
        if len(under) != 1 or placed[under[0]] != "":
            return None
        placed[under[0]] = cell
    return placed


def _misfit(count: int, width: int, spaced: bool) -> str:
    if count < width:
        remedy = "put - in each empty cell"
    elif spaced:
        remedy = "put quotes around a name with spaces, and no spaces in a number"
    else:
        remedy = "put quotes around a cell with the separator in it, such as a decimal comma"
    return f"{count} cells under {width} columns; {remedy}"


def _skipped_row(file: str, row: Row) -> str:
    return phrase(
        "{file}, line {line}: skipped as a remark or a total: {text}",
        "{file}, satır {line}: açıklama veya toplam sayılıp atlandı: {text}",
        file=file,
        line=str(row.line),
        text=" ".join(str(cell) for cell in row.cells if cell != "")[:60],
    )
