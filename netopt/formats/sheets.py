"""Tables of results, and writing them as CSV or xlsx with users' text kept as text."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path

from hydraulics.errors import InputError
from netopt.formats.tables.numbers import unambiguous
from netopt.language import Language, say

Value = str | float | None

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_MAX_CELL_CHARACTERS = 32_767


@dataclass(frozen=True)
class Column:
    """`digits` are the decimals shown; files keep the whole number."""

    heading: str
    unit: str = ""
    digits: int | None = None

    def label(self, language: Language, gap: str = " ") -> str:
        heading = say(self.heading, language)
        return f"{heading}{gap}({say(self.unit, language)})" if self.unit else heading


@dataclass(frozen=True)
class Sheet:
    """A table whose rows are made only when something shows them.

    A table too wide for a terminal has `on_screen` off, and its narrow twin `in_files`.
    """

    title: str
    columns: Sequence[Column]
    rows: Callable[[], Iterable[Sequence[Value]]]
    _: KW_ONLY
    note: str = ""
    on_screen: bool = True
    in_files: bool = True


def is_missing(value: Value) -> bool:
    return value is None or (not isinstance(value, str) and not math.isfinite(value))


def guard_formula(text: str) -> str:
    """Text that a spreadsheet would run as a formula, behind a quote that our reader removes."""
    return f"'{text}" if _FORMULA.match(text) else text


def quote(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def write_csv(path: Path, sheet: Sheet, language: Language) -> None:
    """As that language's Excel opens it: in Turkish, with semicolons and decimal commas."""
    separator, mark = (";", ",") if language == Language.TR else (",", ".")

    def cell(value: Value) -> str:
        if isinstance(value, str):
            text = guard_formula(say(value, language))
            return quote(text) if re.search(r'[",;#\t\r\n]', text) else text
        return "" if value is None or is_missing(value) else unambiguous(value).replace(".", mark)

    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        stream.write(separator.join(cell(c.label(language)) for c in sheet.columns) + "\r\n")
        stream.writelines(separator.join(map(cell, row)) + "\r\n" for row in sheet.rows())


def write_xlsx(path: Path, sheets: Sequence[Sheet], language: Language) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import Cell, WriteOnlyCell
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)

    def cell(value: Value, digits: int | None = None) -> Cell | None:
        if is_missing(value):
            return None
        if isinstance(value, str):
            made = WriteOnlyCell(page, _xlsx_text(say(value, language)))
            made.data_type = "s"
        else:
            made = WriteOnlyCell(page, value)
            if digits is not None:
                made.number_format = "#,##0" + ("." + "0" * digits if digits else "")
        return made

    for sheet in sheets:
        page = book.create_sheet(re.sub(r"[][\\/?*:]", " ", say(sheet.title, language))[:31])
        rows = list(sheet.rows())
        page.freeze_panes = "A2"
        header = []
        for index, column in enumerate(sheet.columns):
            width = _width(column.label(language), [row[index] for row in rows[:200]])
            page.column_dimensions[get_column_letter(index + 1)].width = width
            heading = WriteOnlyCell(page, _xlsx_text(column.label(language)))
            heading.data_type = "s"
            heading.font = Font(bold=True)
            heading.fill = PatternFill("solid", fgColor="DDE8F0")
            heading.alignment = Alignment(wrap_text=True, vertical="center")
            header.append(heading)
        page.append(header)
        for row in rows:
            page.append([cell(v, c.digits) for v, c in zip(row, sheet.columns, strict=True)])
    book.save(path)


def _xlsx_text(text: str) -> str:
    if len(text) > _MAX_CELL_CHARACTERS:
        raise InputError(f"'{text[:30]}…' is too long for a spreadsheet cell; write CSV instead")
    return _CONTROL.sub("\ufffd", text)


def _width(label: str, values: Sequence[Value]) -> int:
    lengths = [len(v) if isinstance(v, str) else len(f"{v:,.3f}") for v in values if v is not None]
    return min(100, max([len(label) // 2 + 2, *map(len, label.split()), *lengths]) + 2)
