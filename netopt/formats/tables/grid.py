"""A file as rows of cells, in each of the ways that it might be divided."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from netopt.formats.files import file_error, read_bytes
from netopt.formats.text import ReadOptions, decode, split_lines

SPACES = " "
SEPARATORS = ("\t", ";", ",", "|", SPACES)
MAX_LINE_LENGTH = 1_000_000

Cell = str | float

_QUOTED = r'"((?:[^"]|"")*+)"'
_SPACED_CELL = re.compile(rf"{_QUOTED}(?!\S)|“([^”]*)”|(\S+)")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|YOK|#+|[A-ZĞİŞÖÜ/0]+[!?])")
_STARTS_WITH_ERROR = re.compile(r" *#(N/A|YOK|[A-ZĞİŞÖÜ/0]+[!?])[\s;,|]")
_NUMBER_SIGN = re.compile(r"#(?:[0-9]+([;,\t])|([;,])(?=[^\W\d]))")
_MAX_CELL_LINES = 20


class Quoted(str):
    """A cell that stood in quotes, so that a `#` in it is no comment."""


class Row(NamedTuple):
    line: int
    cells: list[Cell]
    text: str = ""


@dataclass(frozen=True)
class Grid:
    """One way to see a file: text cut at one separator, or one sheet of a workbook."""

    file: str
    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    sheet: str | None = None


def open_grids(path: Path, options: ReadOptions) -> list[Grid]:
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        from netopt.formats.tables.workbook import sheet_grids

        return sheet_grids(content, path, options.sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise file_error(path, "an .xls or password-protected workbook; save it as plain .xlsx")
    lines = split_lines(decode(content, path, options.encoding), path)
    return text_grids(list(enumerate(lines, 1)), str(path))


def text_grids(lines: Sequence[tuple[int, str]], file: str) -> list[Grid]:
    """Numbered lines, cut at each separator in turn."""
    for number, line in lines:
        if len(line) > MAX_LINE_LENGTH:
            raise file_error(file, f"over the limit of {MAX_LINE_LENGTH:,} characters", number)
    return [Grid(file, partial(_rows, lines, mark), mark) for mark in SEPARATORS]


def without_comment(cells: list[Cell], width: int) -> list[Cell]:
    """A separated row less its closing comment.

    A `#` before the last column is part of a name such as "Pump #2": cutting there would drop
    the cells after it.
    """
    for index in range(max(min(width, len(cells)) - 1, 0), len(cells)):
        cell = cells[index]
        if type(cell) is str and not _SPREADSHEET_ERROR.fullmatch(cell):
            kept, *comment = re.split(r"(?:^|\s)#", cell, maxsplit=1)
            if comment:
                return [*cells[:index], kept.strip()]
    return cells


def spans(text: str) -> list[tuple[int, int]]:
    """Where each space-separated cell starts and ends."""
    return [cell.span() for cell in _SPACED_CELL.finditer(text.expandtabs())]


def _rows(lines: Sequence[tuple[int, str]], separator: str) -> Iterator[Row]:
    index = 0
    while index < len(lines):
        number, text = lines[index]
        index += 1
        if text.lstrip(" ").startswith("#") and _is_comment(text, separator):
            continue
        if separator == SPACES:
            cells = _spaced(text)
        elif '"' in text:
            more = _continuation(lines, index, text, separator)
            text = "\n".join([text, *more])
            index += len(more)
            cells = _quoted(text, separator)
        else:
            cells = [cell.strip() for cell in text.split(separator)]
        if any(cells):
            yield Row(number, cells, text)


def is_numbered(row: Row) -> bool:
    """Whether a row starts with a cell such as `#3` or `#`, and so may be a comment or not."""
    return _NUMBER_SIGN.match(row.text) is not None


def _is_comment(text: str, separator: str) -> bool:
    numbered = _NUMBER_SIGN.match(text)
    return not (_STARTS_WITH_ERROR.match(text) or (numbered and separator in numbered.groups()))


def _continuation(
    lines: Sequence[tuple[int, str]], index: int, text: str, separator: str
) -> list[str]:
    """The lines that complete a quoted cell with line breaks in it."""
    if not re.search(rf'(?:^|[{separator}])"(?:[^"]|"")*+$', text) or text.count('"') % 2 == 0:
        return []
    more = []
    is_ditto = '"' in text.split(separator)
    for _, line in lines[index : index + _MAX_CELL_LINES]:
        if is_ditto and line.count(separator) == text.count(separator) > 0:
            break
        more.append(line)
        if line.count('"') % 2:
            return more
    return []


def _spaced(text: str) -> list[Cell]:
    if '"' not in text and "#" not in text and "“" not in text and "\u00a0" not in text:
        return [*text.split()]
    cells: list[Cell] = []
    for cell in _SPACED_CELL.finditer(re.sub("(?<=[0-9])\u00a0(?=[0-9]{3})", "'", text)):
        if cell[3] is None:
            cells.append(Quoted((cell[1] or cell[2] or "").replace('""', '"').strip()))
        elif cell[3].startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cell[3]):
            break
        else:
            cells.append(cell[3])
    return cells


def _quoted(text: str, separator: str) -> list[Cell]:
    pattern = rf"(?: *+{_QUOTED} *(?:#[^\n]*)?|([^{separator}]*))[{separator}]"
    return [
        cell[2].strip() if cell[1] is None else Quoted(cell[1].replace('""', '"').strip())
        for cell in re.finditer(pattern, text + separator)
    ]
