"""The columns of a climate table, and its two layouts: months down the side or across the top."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from budget.climate import ALTITUDES_M, RANGES
from hydraulics.errors import Fault, InputError
from netopt.formats.budget.months import month_number, names_whole_year, twelve_months_at
from netopt.formats.files import file_error
from netopt.formats.tables.cells import EMPTY
from netopt.formats.tables.fields import Field, Vocabulary, combined
from netopt.formats.tables.grid import SPACES, Cell, Grid, Row, open_grids, without_comment
from netopt.formats.tables.header import has_number
from netopt.formats.tables.reader import Table, parse_table
from netopt.formats.tables.units import METRES, PLAIN, Units
from netopt.formats.text import ReadOptions

YEARS = (1700, 2300)

_ROWS_SEARCHED = 100
_NO_VALUE = frozenset(("NA", "N/A", "n/a", "#N/A", "#YOK", "NaN", "nan", "NULL", "null"))

_DEPTH: Units = {"mm": 1, "cm": 10, "in": 25.4, "inch": 25.4}
_DEPTH = {**_DEPTH, **dict.fromkeys(("mm/ay", "mm/month", "kg/m2", "mm=kg/m2", "l/m2"), 1)}
_CELSIUS: Units = dict.fromkeys(("°C", "c", "oc", "degc", "celsius", "derece", "°", "°c"), 1)
_PERCENT: Units = {"%": 1, "percent": 1, "pct": 1}
_SPEED: Units = {"m/s": 1, "ms": 1, "km/h": 1 / 3.6, "km/d": 1 / 86.4, "knot": 1852 / 3600}
_HOURS: Units = dict.fromkeys(("h", "h/d", "hours", "hours/d", "hour"), 1)
_RADIATION: Units = {"mj/m2/d": 1, "mj/m2": 1, "mj/m2d": 1, "w/m2": 0.0864}
_RADIATION = {**_RADIATION, **dict.fromkeys(("cal/cm2/d", "cal/cm2"), 0.041868)}
_RADIATION = {**_RADIATION, **dict.fromkeys(("kwh/m2/d", "kwh/m2"), 3.6)}

_MEAN = ("", "mean", "average", "avg", "monthly", "ortalama", "ort", "aylık", "aylık ortalama")
_TOTAL = (*_MEAN, "total", "monthly total", "toplam", "aylık toplam", "ortalama toplam")
_RAIN = ("precipitation", "precip", "prec", "prcp", "ppt", "p", "rain", "rainfall", "yağış")
_RAIN_IN_FULL = ("yağış miktarı", "yağış ortalaması", "yağış miktarı ortalaması")
_HEAT = ("temperature", "temp", "t", "air temperature", "sıcaklık", "hava sıcaklığı")
_HUMIDITY = ("humidity", "relative humidity", "rh", "nem", "bağıl nem", "nispi nem", "nisbi nem")
_WIND = ("wind", "wind speed", "rüzgar", "rüzgar hızı")
_SUNSHINE = ("sunshine", "sunshine hours", "sun", "tsun", "güneşlenme", "güneşlenme süresi")
_RAYS = ("radiation", "solar radiation", "rs", "rad", "radyasyon", "güneş radyasyonu")
_MAX, _MIN = ("max", "maximum", "mak", "maks", "maksimum"), ("min", "minimum")

QUANTITIES = {
    "precipitation": "precipitation_mm",
    "temperature": "temperature_c",
    "tmax": "tmax_c",
    "tmin": "tmin_c",
    "humidity": "humidity_percent",
    "rhmax": "humidity_max_percent",
    "rhmin": "humidity_min_percent",
    "wind": "wind_ms",
    "sunshine": "sunshine_hours",
    "radiation": "radiation_mj_m2",
    "et0": "et0_mm",
}
"""The field of `Climate` that each monthly column fills."""


def _quantity(key: str, units: Units, *names: str) -> Field:
    low, high = RANGES[QUANTITIES[key]]
    return Field(key, units, names, low=low, high=high)


def _either_order(words: Sequence[str], extremes: Sequence[str]) -> tuple[str, ...]:
    return combined(_MEAN, (*combined(words, extremes), *combined(extremes, words)))


_LABELS = (
    Field("station", None, ("station name", "name", "site", "istasyon", "istasyon adı")),
    Field("latitude", None, ("lat", "lat deg", "latitude deg", "enlem")),
    Field(
        "altitude", METRES, ("elevation", "rakım", "kot"), low=ALTITUDES_M[0], high=ALTITUDES_M[1]
    ),
    Field("year", PLAIN, ("yr", "yıl", "yıllar", "sene"), low=YEARS[0], high=YEARS[1]),
    Field("water_year", PLAIN, ("su yılı",), low=YEARS[0], high=YEARS[1]),
)
FIELDS = (
    Field("month", None, ("months", "mon", "mo", "ay", "aylar", "date", "tarih"), required=True),
    *_LABELS,
    _quantity("precipitation", _DEPTH, *combined(_TOTAL, _RAIN + _RAIN_IN_FULL), "pr", "rr"),
    _quantity("temperature", _CELSIUS, *combined(_MEAN, _HEAT), *combined(_HEAT, _MEAN), "tm"),
    # The state weather service's plain "en yüksek sıcaklık" is the record, not the daily mean.
    _quantity("tmax", _CELSIUS, *_either_order(_HEAT, _MAX), "ortalama en yüksek sıcaklık", "tx"),
    _quantity("tmin", _CELSIUS, *_either_order(_HEAT, _MIN), "ortalama en düşük sıcaklık", "tn"),
    _quantity("humidity", _PERCENT, *combined(_MEAN, _HUMIDITY), "rhmean"),
    _quantity("rhmax", _PERCENT, *_either_order(_HUMIDITY, _MAX)),
    _quantity("rhmin", _PERCENT, *_either_order(_HUMIDITY, _MIN)),
    _quantity("wind", _SPEED, *combined(_MEAN, _WIND), "u2"),
    _quantity("sunshine", _HOURS, *combined(_MEAN, _SUNSHINE)),
    _quantity("radiation", _RADIATION, *combined(_MEAN, _RAYS)),
    _quantity("et0", _DEPTH, "eto", "reference evapotranspiration", "referans bitki su tüketimi"),
)


def read_climate_table(path: Path, options: ReadOptions, faults: list[Fault]) -> Table:
    """The file with months down the side. One month's values may be spread over several rows."""
    grids = open_grids(path, options)
    if options.columns:
        grids = [grid for grid in grids if _has_width(grid, len(options.columns))] or grids
        return parse_table([_months_down(grid) for grid in grids], FIELDS, options, faults)
    upright = []
    for grid in grids:
        transposed = _transposed(grid)
        if transposed and grid.sheet is None:
            return parse_table([transposed], FIELDS, options, faults)
        upright.append(transposed or _months_down(grid))
    try:
        return parse_table(upright, FIELDS, options, faults)
    except InputError:
        _refuse_partial_year(grids)
        raise


def _refuse_partial_year(grids: Sequence[Grid]) -> None:
    """Name the cause where months stand across the top, but not as a year."""
    for grid in grids:
        for row in islice(grid.rows(), _ROWS_SEARCHED):
            months = set(map(month_number, row.cells[:100])) - {None}
            if len(months) >= 9 and twelve_months_at(row.cells) is None:
                message = "months across the top must be all twelve, in order; correct this row"
                raise file_error(grid.file, message, row.line)


def _has_width(grid: Grid, width: int) -> bool:
    return any(len(row.cells) >= width for row in islice(grid.rows(), _ROWS_SEARCHED))


def _months_down(grid: Grid) -> Grid:
    """The grid less its rows of annual totals and means."""

    def rows() -> Iterator[Row]:
        for row in grid.rows():
            if not (any(map(names_whole_year, row.cells)) and has_number(row.cells)):
                yield row._replace(cells=_blanked(row.cells))

    return replace(grid, rows=rows)


def _blanked(cells: Sequence[Cell]) -> list[Cell]:
    return ["-" if cell in _NO_VALUE else cell for cell in cells]


def _transposed(grid: Grid) -> Grid | None:
    """For a grid with months across the top, one with a row for each of its cells."""
    for row in islice(grid.rows(), _ROWS_SEARCHED):
        if (first := twelve_months_at(row.cells)) is not None:
            separator = "\t" if grid.separator == SPACES else grid.separator
            return replace(grid, rows=partial(_cell_rows, grid, row, first), separator=separator)
    return None


def _cell_rows(grid: Grid, top: Row, first: int) -> Iterator[Row]:
    """A cell keeps its line number that way, and stations and years need no blocks."""
    vocabulary = Vocabulary(_LABELS)
    labels = [i for i in range(first) if vocabulary.heading(str(top.cells[i])).field]
    # A lone column beside the months names the quantities, whatever stands above it.
    labels = labels if len(labels) < first else labels[:-1]
    months = [str(month_number(cell)) for cell in top.cells[first : first + 12]]
    rows = list(_quantity_rows(grid, top, first, labels))
    names = list(dict.fromkeys(name for _, name, _ in rows))
    if len(names) > len(FIELDS) * 5:
        raise file_error(grid.file, "too many kinds of row; name each row's quantity", top.line)
    yield Row(top.line, ["month", *(top.cells[i] for i in labels), *names])
    for row, name, values in rows:
        for month, value in zip(months, values, strict=True):
            cells = [value if other == name else "" for other in names]
            yield Row(row.line, [month, *(row.cells[i] for i in labels), *cells])


def _quantity_rows(
    grid: Grid, top: Row, first: int, labels: list[int]
) -> Iterator[tuple[Row, str, list[Cell]]]:
    """Each row with numbers under the months, its quantity's name and its twelve values."""
    width = len(top.cells)
    for row in grid.rows():
        if row.line <= top.line or row.cells[first:] == top.cells[first:]:
            continue
        cells = _blanked(without_comment(row.cells, width))
        spaced = grid.separator == SPACES
        start = _first_value(cells, len(labels)) if spaced else first
        values = cells[start:]
        if sum(has_number([value]) for value in values[:12]) < (3 if spaced else 1):
            continue
        if not _lines_up(values, width - first, grid.separator):
            raise file_error(
                grid.file,
                f"{len(values)} values under {width - first} columns; give one for each, with - "
                "for none, and put quotes around a decimal comma",
                row.line,
            )
        words = [str(c) for i, c in enumerate(cells[:start]) if i not in labels and c != ""]
        yield row, " ".join(words) or "?", [*values, *[""] * 12][:12]


def _lines_up(values: list[Cell], columns: int, separator: str | None) -> bool:
    if separator == SPACES:
        return len(values) == columns
    return EMPTY.issuperset(values[columns:])


def _first_value(cells: list[Cell], labels: int) -> int:
    """Where the values start in a row split at spaces, whose name may be several words."""
    after = range(labels + 1, len(cells))
    return next((i for i in after if cells[i] in EMPTY or has_number([cells[i]])), len(cells))
