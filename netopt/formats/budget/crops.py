"""Crop patterns: each crop's share of the area and its coefficient in each month."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, zip_longest
from pathlib import Path

from budget.duty import MAX_CROP_COEFFICIENT, Crop
from hydraulics.errors import Fault, raise_faults
from netopt.formats.budget.months import MONTHS, month_number, names_whole_year, twelve_months_at
from netopt.formats.files import file_error
from netopt.formats.tables.cells import EMPTY
from netopt.formats.tables.fields import Field
from netopt.formats.tables.grid import SPACES, Cell, Grid, Row, open_grids
from netopt.formats.tables.reader import Table, parse_table
from netopt.formats.tables.units import FRACTION, PLAIN
from netopt.formats.text import ReadOptions, fold
from netopt.language import Text, phrase

MAX_CROPS = 200

_ROUNDING = 0.011
_SHARE_NAMES = ("area share", "ratio", "fraction", "percent", "pay", "oran", "ekiliş oranı")
_FIELDS = (
    Field(
        "crop", None, ("crops", "name", "bitki", "bitki adı", "bitki cinsi", "ürün"), required=True
    ),
    Field("share", FRACTION, (*_SHARE_NAMES, "ekim oranı"), required=True, low=0, high=100),
    *(Field(month, PLAIN, low=0, high=MAX_CROP_COEFFICIENT) for month in map(str, MONTHS)),
)


def read_crops(path: Path, options: ReadOptions) -> tuple[list[Crop], list[str]]:
    """The crops, one a row or one a column, and warnings."""
    faults: list[Fault] = []
    table = _read_table(path, options, faults)
    if absent := [month for month in MONTHS if month not in table.columns]:
        message = f"no column for {', '.join(absent)}; give all twelve, empty out of season"
        faults.append(Fault(message, table.file))
    warnings = list(table.warnings)
    raise_faults(faults)
    crops = [
        Crop(cells["crop"], share, tuple(cells.get(month, 0.0) for month in MONTHS))
        for (_, cells), share in zip(table.records(), _shares(table, warnings), strict=True)
    ]
    if not any(crop.share and any(crop.coefficients) for crop in crops):
        raise file_error(path, "no crop has both a share and a coefficient; fill them in")
    return crops, [*warnings, *_doubts(crops, table.file)]


def _read_table(path: Path, options: ReadOptions, faults: list[Fault]) -> Table:
    grids = open_grids(path, options)
    for grid in grids:
        if transposed := _transposed(grid):
            table = parse_table([transposed], _FIELDS, options, faults)
            faults[:] = [Fault(f"column {f.line}: {f.message}", f.file) for f in faults]
            return table
    table = parse_table([_months_named(grid) for grid in grids], _FIELDS, options, faults)
    if len(table.lines) > MAX_CROPS:
        raise file_error(path, f"over the limit of {MAX_CROPS} crops; group them")
    return table


def _months_named(grid: Grid) -> Grid:
    """The grid with its header's months, however written, under their fields' keys."""

    def rows() -> Iterator[Row]:
        for row in grid.rows():
            if not row.cells or not names_whole_year(row.cells[0]):
                yield row._replace(cells=_named(row.cells))

    return replace(grid, rows=rows)


def _named(cells: list[Cell]) -> list[Cell]:
    bare = [c if isinstance(c, float) else fold(c).removeprefix("kc").strip() for c in cells]
    months = [month_number(cell) for cell in bare]
    if len(set(months) - {None}) < 6:
        return cells
    return [MONTHS[m - 1] if m else cell for cell, m in zip(cells, months, strict=True)]


def _transposed(grid: Grid) -> Grid | None:
    """For a grid with months down its first column, one with a row for each column."""
    rows = list(islice(grid.rows(), 100))
    first = twelve_months_at([row.cells[0] for row in rows])
    if first is None or len(rows[first].cells) < 2:
        return None
    rows = [
        row for row in rows if sum(c not in EMPTY for c in row.cells) > 1 or row in rows[first:]
    ]
    width = len(rows[0].cells)
    for row in rows:
        is_short = grid.separator == SPACES and len(row.cells) < width
        if is_short or not EMPTY.issuperset(row.cells[width:]):
            message = f"{len(row.cells)} cells under {width} columns; put - in each empty cell"
            raise file_error(grid.file, message, row.line)
    columns = [list(cells) for cells in zip_longest(*(row.cells for row in rows), fillvalue="")]
    columns[0] = ["crop", *_named(columns[0][1:])]
    turned = [Row(number, cells) for number, cells in enumerate(columns[: MAX_CROPS + 1], 1)]
    if len(columns) > len(turned):
        raise file_error(grid.file, f"over the limit of {MAX_CROPS} crops; group them")
    separator = "\t" if grid.separator == SPACES else grid.separator
    return replace(grid, rows=lambda: iter(turned), separator=separator)


def _shares(table: Table, warnings: list[str]) -> list[float]:
    """Fractions. Bare numbers are percentages only if none of them could be a fraction."""
    shares: list[float] = table.columns["share"]
    if max(shares) <= 1:
        return shares
    if any(0 < share < 1 for share in shares) or sum(shares) < 50:
        raise file_error(
            table.file,
            f"a share is {max(shares):g}; write fractions such as 0.4, or head the column "
            "'share (%)'",
        )
    warnings.append(
        phrase(
            "{file}: the shares are read as percentages; head the column 'share (%)' to say so",
            "{file}: oranlar yüzde olarak okundu; sütun başlığını 'oran (%)' yapın",
            file=table.file,
        )
    )
    return [share / 100 for share in shares]


def _doubts(crops: list[Crop], file: str) -> Iterator[Text]:
    if (total := sum(crop.share for crop in crops)) < 1 - _ROUNDING:
        yield phrase(
            "{file}: the shares add up to {total:.1f} %; the rest of the area gets no water",
            "{file}: oranların toplamı %{total:.1f}; kalan alana su verilmiyor",
            file=file,
            total=100.0 * total,
        )
    planted = [sum(crop.share for crop in crops if crop.coefficients[m]) for m in range(12)]
    if (most := max(planted)) > 1 + _ROUNDING:
        yield phrase(
            "{file}: crops stand on {most:.1f} % of the area in {month}; check the shares",
            "{file}: {month} ayında ekili alan %{most:.1f}; oranları denetleyin",
            file=file,
            most=100.0 * most,
            month=MONTHS[planted.index(most)],
        )
    for crop in crops:
        kc = crop.coefficients
        if not any(kc) or sum(kc[month] > 0 and kc[month - 1] == 0 for month in range(12)) > 1:
            yield phrase(
                "{file}: {crop} has no season, or a break in it; is a coefficient missing?",
                "{file}: {crop} için yetişme dönemi yok veya kesintili; eksik katsayı var mı?",
                file=file,
                crop=crop.name,
            )
