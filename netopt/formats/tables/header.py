"""Finding a table in a file: which separator or sheet, and which row is the header."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from hydraulics.errors import InputError, suggestion
from netopt.formats.files import file_error
from netopt.formats.tables.fields import Field, Heading, Vocabulary
from netopt.formats.tables.grid import SPACES, Cell, Grid, Row, without_comment
from netopt.formats.tables.numbers import read_number

MAX_COLUMNS = 500
_ROWS_SEARCHED = 100


@dataclass(frozen=True)
class Header:
    """The columns of a grid. Data starts below `line`, which is 0 if the user named them."""

    grid: Grid
    headings: list[Heading]
    line: int
    text: str = ""

    @property
    def keys(self) -> set[str]:
        return {heading.field.key for heading in self.headings if heading.field}

    def fits(self, cells: Sequence[Cell]) -> bool:
        """Whether the cells look like a row of this table's data."""
        width = len(self.headings)
        if any(cell != "" for cell in without_comment(list(cells), width)[width:]):
            return False
        padded = [*cells, *[""] * width]
        return all(
            cell != "" and (heading.field.units is None or _is_number(cell, heading.field))
            for heading, cell in zip(self.headings, padded, strict=False)
            if heading.field and heading.field.required
        )


def find_headers(grids: Sequence[Grid], fields: Sequence[Field]) -> list[Header]:
    """The readings of the file that have every required column, best first."""
    vocabulary = Vocabulary(fields)
    required = {field.key for field in fields if field.required}
    scored = []
    for grid in grids:
        rows = list(islice(grid.rows(), _ROWS_SEARCHED))
        if rows:
            headers = [_as_header(grid, row, vocabulary) for row in _wordy(rows)]
            best = max(headers, key=lambda header: (required <= header.keys, len(header.keys)))
            fitting = sum(best.fits(row.cells) for row in rows if row.line > best.line)
            # Sheets are taken in their order; separators by how well they fit.
            rank = (len(best.keys), fitting) if grid.sheet is None else (0, 0)
            scored.append((rank, best))
    if not scored:
        raise file_error(grids[0].file if grids else "", "there is no table here: it is empty")
    ranked = [header for _, header in sorted(scored, key=lambda pair: pair[0], reverse=True)]
    complete = [header for header in ranked if header.keys and required <= header.keys]
    if not complete:
        raise _incomplete(max(ranked, key=lambda header: len(header.keys)), fields)
    return complete


def named_header(grids: Sequence[Grid], fields: Sequence[Field], names: Sequence[str]) -> Header:
    """The header that the user gave for a table without one; `-` skips a column."""
    vocabulary = Vocabulary(fields)
    headings = [vocabulary.heading("" if name == "-" else name) for name in names]
    for heading in headings:
        if heading.text and heading.field is None:
            hint = suggestion(heading.text, [field.key for field in fields])
            raise InputError(f"--columns: unknown column '{heading.text}' (- skips one); {hint}")
    headers = [Header(grid, headings, 0) for grid in grids]
    if missing := [f.key for f in fields if f.required and f.key not in headers[0].keys]:
        raise InputError(f"--columns must also name {', '.join(missing)}")
    return max(headers, key=_fit_of_rows)


def _fit_of_rows(header: Header) -> tuple[int, int]:
    """The rows that fit; where none does, those with a number show the separator."""
    rows = [row.cells for row in islice(header.grid.rows(), _ROWS_SEARCHED)]
    return sum(map(header.fits, rows)), sum(map(has_number, rows))


def has_number(cells: Sequence[Cell]) -> bool:
    return any(_is_number(cell, Field("")) for cell in cells)


def _is_number(cell: Cell, field: Field) -> bool:
    return isinstance(cell, float) or read_number(cell, field) is not None


def _wordy(rows: list[Row]) -> list[Row]:
    """The rows worth trying as a header: the first few, and those with more letters than digits."""
    texts = ("".join(map(str, row.cells))[:1000] for row in rows)
    return [
        row
        for index, (row, text) in enumerate(zip(rows, texts, strict=True))
        if index < 3 or sum(map(str.isalpha, text)) > sum(map(str.isdigit, text))
    ]


def _as_header(grid: Grid, row: Row, vocabulary: Vocabulary) -> Header:
    cells = without_comment(row.cells, len(row.cells))[:MAX_COLUMNS]
    words = [f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in cells]
    while words and not words[-1]:
        words.pop()
    if grid.separator == SPACES:
        return Header(grid, vocabulary.spaced_headings(words), row.line, row.text)
    return Header(grid, [vocabulary.heading(word) for word in words], row.line, row.text)


def _incomplete(header: Header, fields: Sequence[Field]) -> InputError:
    missing = ", ".join(f.key for f in fields if f.required and f.key not in header.keys)
    if not header.keys:
        return file_error(
            header.grid.file,
            f"found no header row with the columns {missing or fields[0].key}; add one or, for "
            "a file without a header, name its columns in order with --columns",
        )
    unknown = ", ".join(f"'{h.text}'" for h in header.headings[:20] if h.text and not h.field)
    remedy = f"rename one of {unknown}, or add it" if unknown else "add it"
    return file_error(header.grid.file, f"no column for {missing}; {remedy}", header.line)
