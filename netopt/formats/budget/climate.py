"""Climate files: monthly normals or dated series, of one station or many."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from budget.climate import Climate
from hydraulics.arrays import Floats
from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.budget.climate_table import QUANTITIES, YEARS, read_climate_table
from netopt.formats.budget.latitude import parse_latitude
from netopt.formats.budget.months import MONTHS, read_dates
from netopt.formats.files import file_error
from netopt.formats.tables.reader import Table
from netopt.formats.text import ReadOptions, fold
from netopt.language import phrase, some_of

MAX_MONTHS = 500_000

_Date = tuple[int | None, int]


@dataclass(frozen=True)
class Station:
    """`name` is None if the file has no column of stations."""

    name: str | None
    file: str
    climate: Climate

    @property
    def place(self) -> str:
        """How a message names it."""
        return _place(self.file, self.name)


@dataclass(frozen=True, kw_only=True)
class Site:
    """What the user says of the station beside its file. `station` picks one among many."""

    station: str | None = None
    latitude: str | None = None
    altitude_m: float | None = None
    wind_height_m: float = 2.0
    latitude_hint: str = "--latitude 39.95"


@dataclass
class _Records:
    """One station's cells, as they are gathered."""

    place: str
    site: dict[str, float] = field(default_factory=dict)
    values: dict[str, dict[_Date, float]] = field(default_factory=dict)
    lines: dict[_Date, int] = field(default_factory=dict)


def read_stations(path: Path, site: Site, options: ReadOptions) -> tuple[list[Station], list[str]]:
    """The file's stations in its order, and warnings."""
    given = {"altitude": site.altitude_m}
    given["latitude"] = None if site.latitude is None else parse_latitude(site.latitude)
    faults: list[Fault] = []
    table = read_climate_table(path, options, faults)
    raise_faults([*_missing_columns(table)] or (faults if not table.lines else ()))
    gathered = _chosen(_gather(table, faults), site.station, path)
    months = accumulate(len(_span(records)) for records in gathered.values())
    if any(count > MAX_MONTHS for count in months):
        raise file_error(path, f"over the limit of {MAX_MONTHS:,} months; split it")
    warnings = list(table.warnings)
    complete = not faults
    for records in gathered.values():
        warnings += _settle_site(records, given, alone=len(gathered) == 1)
        if "precipitation" in table.columns:
            records.values.setdefault("precipitation", {})
        if "latitude" not in records.site and "et0" not in records.values:
            message = f"no latitude; give it as {site.latitude_hint}, or in a column"
            faults.append(Fault(message, records.place))
        faults += _station_faults(records, complete)
    faults.sort(key=lambda fault: fault.line or 0)
    raise_faults(dict.fromkeys(faults))
    return [
        Station(name, table.file, _climate(records, site.wind_height_m))
        for name, records in gathered.items()
    ], warnings


def mean_precipitation(climate: Climate) -> Floats:
    """The twelve means that an irrigation module needs."""
    if climate.precipitation_mm is None:
        raise InputError(
            "the irrigation module needs a column of precipitation; add it, with zeros to take "
            "no credit for rain"
        )
    return climate.normals(climate.precipitation_mm)


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Give this place to the faults raised inside the block that name no file."""
    try:
        yield
    except InputError as error:
        raise InputError(*(replace(f, file=f.file or place) for f in error.faults)) from None


def _place(file: str, name: str | None) -> str:
    return file if name is None else f"{file}, {name}"


def _missing_columns(table: Table) -> Iterator[Fault]:
    found = table.columns.keys()
    if not ("temperature" in found or "et0" in found or {"tmax", "tmin"} <= found):
        message = f"found {', '.join(found)}, but no temperature; add it, or give it that name"
        yield Fault(message, table.file)


def _gather(table: Table, faults: list[Fault]) -> dict[str | None, _Records]:
    stations: dict[str | None, _Records] = {}
    dates = read_dates([text or "" for text in table.column("month")])
    labels: dict[str, Any] = {}
    for (line, cells), date in zip(table.records(), dates, strict=True):
        # A merged cell gives its station or year once, for the rows below it too.
        labels |= {key: cells[key] for key in ("station", "year", "water_year") if key in cells}
        name = labels.get("station")
        records = stations.setdefault(name, _Records(_place(table.file, name)))
        try:
            _add_site(records, cells)
            if "month" in cells:
                _add_values(records, _full_date(date, cells["month"], labels), cells, line)
        except InputError as error:
            faults.append(Fault(str(error), table.file, line))
    return stations


def _full_date(date: _Date | None, text: str, labels: dict[str, Any]) -> _Date:
    if date is None:
        raise InputError(f"'{text[:40]}' is no month; write 1 to 12, its name, or 2003-10")
    year, month = date
    stated = labels["water_year"] - (month >= 10) if "water_year" in labels else labels.get("year")
    if stated is None:
        if year is not None and not YEARS[0] <= year <= YEARS[1]:
            raise InputError(f"'{text}' is not between {YEARS[0]} and {YEARS[1]}; correct the year")
        return date
    if not float(stated).is_integer():
        raise InputError("the year must be a whole number, such as 2003")
    if year not in (None, stated):
        raise InputError(f"'{text}' is not in the year {stated:g}; correct one of them")
    return int(stated), month


def _add_site(records: _Records, cells: dict[str, Any]) -> None:
    for key in ("latitude", "altitude"):
        if key in cells:
            value = parse_latitude(cells[key]) if key == "latitude" else cells[key]
            first = records.site.setdefault(key, value)
            if abs(first - value) > 1e-9:
                raise InputError(f"{key} is {value:g} here and {first:g} above; give one a station")


def _add_values(records: _Records, date: _Date, cells: dict[str, Any], line: int) -> None:
    records.lines.setdefault(date, line)
    for key in QUANTITIES:
        if key not in cells:
            continue
        values = records.values.setdefault(key, {})
        if date in values:
            raise InputError(
                f"{key} for {_date_name(date)} is given twice; remove one, or tell them apart "
                "with a column of years or stations"
            )
        values[date] = cells[key]


def _date_name(date: _Date) -> str:
    return f"{MONTHS[date[1] - 1]} {date[0] or ''}".strip()


def _chosen(
    stations: dict[str | None, _Records], wanted: str | None, path: Path
) -> dict[str | None, _Records]:
    if wanted is None:
        return stations
    names = [name for name in stations if name is not None]
    matches = [wanted] if wanted in names else [n for n in names if fold(n) == fold(wanted)]
    if len(matches) != 1:
        remedy = f"choose one of {some_of(names, 20)}" if names else "it names no stations"
        raise file_error(path, f"no station '{wanted}'; {remedy}")
    return {matches[0]: stations[matches[0]]}


def _settle_site(records: _Records, given: dict[str, float | None], alone: bool) -> Iterator[str]:
    """A value given beside the file overrides it for one station, and only fills in for many."""
    for key, value in given.items():
        if value is None:
            continue
        own = records.site.get(key)
        if alone or own is None:
            records.site[key] = value
        if (own is None and not alone) or (own is not None and abs(own - value) > 0.01):
            yield phrase(
                "{place}: {key} is taken as {used:g}; the file gives {own}",
                "{place}: {key} {used:g} alındı; dosyadaki değer: {own}",
                place=records.place,
                key=key,
                used=records.site[key],
                own=phrase("none", "yok") if own is None else own,
            )


def _station_faults(records: _Records, complete: bool) -> Iterator[Fault]:
    """`complete` is false after faults that may have kept rows out."""
    highs, lows = records.values.get("tmax", {}), records.values.get("tmin", {})
    for date, high in highs.items():
        if high < lows.get(date, -math.inf):
            message = f"tmax {high:g} is below tmin {lows[date]:g}; are they swapped?"
            yield Fault(message, records.place, records.lines[date])
    undated = [date for date in records.lines if date[0] is None]
    if len(undated) < len(records.lines):
        for date in undated:
            yield Fault("this month has no year; add it", records.place, records.lines[date])
        yield from _water_year_faults(records)
    elif complete or len(undated) == 12:
        yield from _incomplete_year_faults(records)


def _water_year_faults(records: _Records) -> Iterator[Fault]:
    """January after December of the same year: sorting by date would silently reorder them."""
    dates = list(records.lines)
    for (year, month), following in pairwise(dates):
        if year and month == 12 and following == (year, 1) and len(dates) > 12:
            yield Fault(
                f"January {year} follows December {year}; if these are water years, from October "
                "to September, name the column water_year",
                records.place,
                records.lines[following],
            )
            return


def _incomplete_year_faults(records: _Records) -> Iterator[Fault]:
    if absent := [_date_name(date) for date in _span(records) if date not in records.lines]:
        yield Fault(f"no row for {', '.join(absent)}; a year needs all twelve", records.place)
    for key, values in records.values.items():
        if empty := [date for date in records.lines if date not in values]:
            names = ", ".join(map(_date_name, empty))
            yield Fault(f"{key} is missing for {names}; fill it in", records.place)


def _span(records: _Records) -> list[_Date]:
    """Every month from the first to the last, or the twelve of an undated year."""
    counts = [12 * year + month - 1 for year, month in records.lines if year is not None]
    if not counts:
        return [(None, month) for month in range(1, 13)]
    return [(count // 12, count % 12 + 1) for count in range(min(counts), max(counts) + 1)]


def _climate(records: _Records, wind_height_m: float) -> Climate:
    dates = _span(records)
    year, month = dates[0]
    monthly: dict[str, Any] = {
        QUANTITIES[key]: np.array([values.get(date, math.nan) for date in dates])
        for key, values in records.values.items()
    }
    return Climate(
        latitude_deg=records.site.get("latitude"),
        altitude_m=records.site.get("altitude"),
        wind_height_m=wind_height_m,
        start=None if year is None else (year, month),
        **monthly,
    )
