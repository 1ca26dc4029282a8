"""The sheets of an xlsx workbook as grids."""

import datetime
import io
import re
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import openpyxl

from hydraulics.errors import InputError, suggestion
from netopt.formats.archive import open_archive
from netopt.formats.files import file_error
from netopt.formats.tables.grid import Cell, Grid, Quoted, Row
from netopt.formats.text import MAX_ROWS, fold

_LAST_EXCEL_ROW = 2**20
_UNCOMPUTED_FORMULA = re.compile(
    rb'<c r="([A-Z]+[0-9]+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def sheet_grids(content: bytes, path: Path, wanted: str | None) -> list[Grid]:
    """The visible sheets, or the one that is wanted."""
    with _reading(path), open_archive(content, path) as archive:
        for name in archive.namelist():
            is_sheet = name.startswith("xl/worksheets/")
            if is_sheet and (formula := _UNCOMPUTED_FORMULA.search(archive.read(name))):
                raise file_error(
                    path,
                    f"the formula in cell {formula[1].decode()} was saved without its value; "
                    "open the workbook in Excel and save it again",
                )
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    if wanted is None:
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    else:
        sheets = [sheet for sheet in book.worksheets if fold(sheet.title) == fold(wanted)]
        if not sheets:
            raise file_error(path, f"no sheet '{wanted}'; {suggestion(wanted, book.sheetnames)}")
    return [Grid(str(path), partial(_rows, sheet, path), sheet=sheet.title) for sheet in sheets]


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets its parsers' many error types through
        raise file_error(path, "this is no readable xlsx workbook; save it again as one") from error


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    # Some programs declare a smaller range than they fill.
    sheet.reset_dimensions()
    rows = sheet.iter_rows()
    for number in range(1, _LAST_EXCEL_ROW + 2):
        with _reading(path):
            row = next(rows, None)
            if row is None:
                return
            cells = [_cell(cell) for cell in row]
        filled = [cell for cell in cells if cell != ""]
        if filled and number > MAX_ROWS:
            break
        if filled and not (len(filled) == 1 and str(filled[0]).startswith("#")):
            yield Row(number, cells)
    raise file_error(path, f"longer than the limit of {MAX_ROWS:,} rows; split it")


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Quoted(unicodedata.normalize("NFC", str(value)).strip())
    shown = cell.number_format or ""
    if shown.endswith("%"):
        return f"{value * 100:.12f}%"
    if re.fullmatch("00+", shown) and value == int(value):
        return f"{int(value):0{len(shown)}d}"
    return float(value)
