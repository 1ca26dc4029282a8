"""A wide table that was printed in parts, one below another, each with its own header."""

import re
from collections.abc import Sequence
from dataclasses import replace

from hydraulics.errors import InputError
from netopt.formats.tables.fields import Field
from netopt.formats.tables.grid import Grid, Row
from netopt.formats.tables.header import find_headers

_PART_LETTER = re.compile(r"\(?[a-z]\)")


def has_header(grids: Sequence[Grid], fields: Sequence[Field]) -> bool:
    """Whether some reading of the file has every required column."""
    try:
        return bool(find_headers(grids, fields))
    except InputError:
        return False


def stacked_parts(grids: Sequence[Grid], fields: Sequence[Field], needed: str) -> list[Grid]:
    """A grid for each part; none unless there are several, and one has the `needed` column.

    Every part must start with the same column. One whose header comes again on a later page
    goes on there.
    """
    if not has_header(grids, fields):
        return []
    header = find_headers(grids, fields)[0]
    if needed in header.keys and header.line == 1:
        return []
    rows = list(header.grid.rows())
    corner = next(row.cells[0] for row in rows if row.line == header.line)
    parts: dict[frozenset[str], list[Row]] = {}
    part: list[Row] = []
    for row in rows:
        if row.cells[0] == corner and has_header(alone := [_of(header.grid, [row])], fields):
            part = parts.setdefault(frozenset(find_headers(alone, fields)[0].keys), [])
        if not _PART_LETTER.fullmatch("".join(map(str, row.cells))):
            part.append(row)
    if len(parts) < 2 or not any(needed in keys for keys in parts):
        return []
    return [_of(header.grid, part) for part in parts.values()]


def _of(grid: Grid, rows: Sequence[Row]) -> Grid:
    return replace(grid, rows=lambda: iter(rows))
