"""A report's sheets as the page's tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from netopt.formats.sheets import Sheet, Value, is_missing
from netopt.language import Text
from netopt.report.html.wording import Wording

MOST_ROWS = 5000

_BILL = "Bill of quantities"
_TOTALS = ("Total", "Annual")
_MOST_ROWS_OPEN = 100
_WIDEST_PROSE = 24
# How a table of up to so many characters across is set on A4; print.css has the same names.
_PAPER = ((120, "upright"), (180, "sideways"), (250, "sideways small"))

Row = Sequence[Value]
Shown = list[str]


@dataclass(frozen=True)
class Heading:
    name: str
    unit: str
    numeric: bool


@dataclass(frozen=True, kw_only=True)
class Table:
    """Sorting moves each of the `groups` of rows as one, and leaves the `foot` where it is.

    `count` includes any rows past `MOST_ROWS`, which are `left_out`.
    """

    title: str
    note: str
    headings: Sequence[Heading]
    groups: Sequence[Sequence[Shown]]
    foot: Sequence[Shown]
    count: int
    left_out: int
    is_open: bool
    paper: str


def tables_of(sheets: Sequence[Sheet], words: Wording) -> list[Table]:
    """Any bill of quantities leads, then those that the terminal shows.

    Of the others, a long one and the full form of one already shown start closed.
    """
    brief = {sheet.title for sheet in sheets if sheet.on_screen}
    tables = []
    for sheet in sorted(sheets, key=lambda sheet: (not sheet.on_screen, sheet.title != _BILL)):
        table = _table(sheet, words)
        if table and not sheet.on_screen and sheet.title in brief:
            title = words.phrase("{title}, in full", "{title} (ayrıntılı)", title=table.title)
            table = replace(table, title=title, is_open=False)
        if table:
            tables.append(table)
    return sorted(tables, key=lambda table: not table.is_open)


def _table(sheet: Sheet, words: Wording) -> Table | None:
    remaining = iter(sheet.rows())
    rows = list(islice(remaining, MOST_ROWS))
    left_out = sum(1 for _ in remaining)
    used = [
        (index, column)
        for index, column in enumerate(sheet.columns)
        if not all(is_missing(row[index]) for row in rows)
    ]
    if not used:
        return None
    headings = [
        Heading(
            words.show(column.heading),
            words.show(column.unit),
            any(isinstance(row[index], int | float) for row in rows),
        )
        for index, column in used
    ]
    shown = [[words.show(row[index], column.digits) for index, column in used] for row in rows]
    body = _rows_before_total(rows)
    groups: list[list[Shown]] = []
    for row, cells in zip(rows[:body], shown, strict=False):
        if groups and _continues(sheet, row):
            groups[-1].append(cells)
        else:
            groups.append([cells])
    return Table(
        title=words.show(sheet.title),
        note=words.show(sheet.note),
        headings=headings,
        groups=groups,
        foot=shown[body:],
        count=len(rows) + left_out,
        left_out=left_out,
        is_open=sheet.on_screen or len(rows) <= _MOST_ROWS_OPEN,
        paper=_paper(headings, shown),
    )


def _continues(sheet: Sheet, row: Row) -> bool:
    """A table made for reading does not repeat a pipe's name on the row of its second size."""
    return not sheet.in_files and row[0] is None


def _rows_before_total(rows: Sequence[Row]) -> int:
    totals = [n for n, row in enumerate(rows) if isinstance(row[0], Text) and row[0] in _TOTALS]
    return totals[0] if len(totals) == 1 else len(rows)


def _paper(headings: Sequence[Heading], rows: Sequence[Shown]) -> str:
    across = 0
    for heading, cells in zip(headings, zip(*rows, strict=True), strict=True):
        widest = min(max(map(len, cells)), _WIDEST_PROSE)
        across += max([widest, *map(len, heading.name.split())]) + 2
    return next((name for most, name in _PAPER if across <= most), "sideways smallest")
