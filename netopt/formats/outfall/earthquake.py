"""Earthquake records: PEER AT2, the ASCII of ESM and AFAD, or a table of time and acceleration."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.constants import FOOT, GRAVITY, INCH
from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.files import file_error, read_bytes
from netopt.formats.tables import units
from netopt.formats.tables.body import data_rows
from netopt.formats.tables.fields import Field, combined
from netopt.formats.tables.grid import Grid, open_grids, text_grids
from netopt.formats.tables.header import Header, find_headers, named_header
from netopt.formats.tables.reader import parse_table
from netopt.formats.text import ReadOptions, decode, fold, split_lines
from netopt.language import phrase
from outfall import Record

_MAX_BYTES = 20 * 2**20
_HEADER_LINES = 100
_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "ft": FOOT, "in": INCH}
_ACCELERATION: units.Units = {"m/s2": 1.0, "g": GRAVITY, "cm/s2": 1e-2, "gal": 1e-2} | {
    f"{length}{per}": factor for length, factor in _LENGTHS.items() for per in ("/s2", "/s/s", "s2")
}
_WORDS = ("acceleration", "accel", "acc", "ivme", "ivmesi")
_FIELDS = (
    Field("time", {"s": 1.0, "ms": 1e-3, "seconds": 1.0}, ("t", "zaman", "süre"), required=True),
    Field(
        "acceleration",
        _ACCELERATION,
        ("a", "ag", *_WORDS, *combined(("ground", "yer"), _WORDS)),
        required=True,
    ),
)
_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eEdD][-+]?\d+)?"
_PEER_SIZES = (
    re.compile(rf"NPTS\s*=\s*(\d{{1,9}})[\s,;]*DT\s*=\s*({_NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d{{1,9}})\s+({_NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
# Fortran's fixed columns leave no space before a minus sign.
_BETWEEN_SAMPLES = re.compile(r"[\s;]+|(?<=\d)(?=-)")

Reading = tuple[Floats, float, list[str]]
"""The samples in m/s², their step in s, and warnings."""


def read_record(path: Path, options: ReadOptions | None = None) -> tuple[Record, list[str]]:
    """The record and its warnings. The content tells the format, and the header the unit."""
    samples, step, warnings = _read(path, options or ReadOptions())
    try:
        record = Record(samples, step)
    except InputError as error:
        raise file_error(path, str(error)) from None
    return record, [*warnings, *_doubts(record, path)]


def _read(path: Path, options: ReadOptions) -> Reading:
    content = read_bytes(path, _MAX_BYTES)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _two_columns(path, [open_grids(path, options)], options)
    lines = split_lines(decode(content, path, options.encoding), path)
    head = [line[:1000] for line in lines[:_HEADER_LINES]]
    pairs = (line.partition(":") for line in head if ":" in line)
    keys = {fold(key): value.strip() for key, _, value in pairs}
    for index, line in enumerate(head):
        if sizes := next(filter(None, (form.search(line) for form in _PEER_SIZES)), None):
            return _peer(path, lines, index + 1, sizes)
    if "sampling interval s" in keys or "ndata" in keys:
        return _esm(path, lines, keys)
    if "strong ground motion records of t" in fold(" ".join(head[:5])):
        return _three_components(path, lines, keys)
    numbered = list(enumerate(lines, 1))
    # numpy and gnuplot write the header as a comment.
    bared = [(n, line.lstrip("#% ") if n <= _HEADER_LINES else line) for n, line in numbered]
    return _two_columns(path, [text_grids(form, str(path)) for form in (numbered, bared)], options)


def _peer(path: Path, lines: list[str], start: int, sizes: re.Match[str]) -> Reading:
    named = re.search(r"UNITS\s+OF\s+([^\s,;]+)", "\n".join(lines[:start]), re.IGNORECASE)
    scale = _scale(path, "UNITS OF", named[1] if named else "")
    samples = _samples(path, lines, start, "NPTS", int(sizes[1]))
    vertical = re.search(r"\b(UP|DWN|DOWN|VERT?|VERTICAL)\s*$", lines[max(start - 3, 0)].upper())
    return samples * scale, _float(sizes[2]), [_vertical(path)] if vertical else []


def _esm(path: Path, lines: list[str], keys: dict[str, str]) -> Reading:
    scale = _scale(path, "UNITS", keys.get("units", ""))
    step = _header_number(path, "SAMPLING_INTERVAL_S", keys.get("sampling interval s", ""))
    count = _header_number(path, "NDATA", keys.get("ndata", ""))
    start = 1 + max(n for n, line in enumerate(lines[:_HEADER_LINES]) if ":" in line)
    samples = _samples(path, lines, start, "NDATA", int(count))
    vertical = keys.get("stream", "").upper().endswith(("Z", "U"))
    return samples * scale, step, [_vertical(path)] if vertical else []


def _three_components(path: Path, lines: list[str], keys: dict[str, str]) -> Reading:
    """AFAD's older layout, always in gal. The stronger horizontal component is taken."""

    def value(name: str) -> float:
        text = next((text for key, text in keys.items() if fold(name) in key), "")
        return _header_number(path, name, text)

    names = ["N-S", "E-W", "U-D"]
    start = next((n for n, line in enumerate(lines, 1) if line.split() == names), None)
    if start is None:
        raise file_error(path, "the line 'N-S E-W U-D' is missing; download the record again")
    columns = _samples(path, lines, start, "3 × NUMBER OF DATA", 3 * int(value("NUMBER OF DATA")))
    horizontal = columns.reshape(-1, 3)[:, :2] * _ACCELERATION["gal"]
    chosen = int(np.abs(horizontal).max(axis=0, initial=0).argmax())
    note = phrase(
        "{file}: using {name}, the stronger horizontal component",
        "{file}: yatay bileşenlerden büyük olan {name} kullanıldı",
        file=str(path),
        name=names[chosen],
    )
    return horizontal[:, chosen], value("SAMPLING INTERVAL"), [note]


def _two_columns(path: Path, forms: Sequence[list[Grid]], options: ReadOptions) -> Reading:
    header = _header(path, forms, options)
    headings, _ = data_rows(header, [], [])
    if not any(h.field is _FIELDS[1] and units.spelling(h.unit).strip("-") for h in headings):
        problem = "acceleration has no unit; head it 'acceleration (g)', or m/s2 or cm/s2"
        raise file_error(path, problem, header.line or None)
    table = parse_table([header.grid], _FIELDS, options)
    time = np.array(table.columns["time"])
    step = float(time[-1] - time[0]) / max(len(time) - 1, 1)
    astray = np.abs(time - time[0] - step * np.arange(len(time))) > abs(step) / 4
    if astray.any():
        gaps = np.diff(time)
        row = int(np.abs(gaps - np.median(gaps)).argmax()) + 1
        problem = (
            f"time goes from {time[row - 1]:g} to {time[row]:g} s; it must rise in equal steps"
        )
        raise file_error(path, problem, table.lines[row])
    return np.array(table.columns["acceleration"]), float(f"{step:.12g}"), table.warnings


def _header(path: Path, forms: Sequence[list[Grid]], options: ReadOptions) -> Header:
    if options.columns:
        return named_header(forms[0], _FIELDS, options.columns)
    for grids in forms:
        try:
            return find_headers(grids, _FIELDS)[0]
        except InputError:
            continue
    raise file_error(
        path,
        "--record cannot read this; give PEER AT2, ESM or AFAD ASCII, or two columns headed "
        "'time (s)' and 'acceleration (g)'. For two columns without a header, add "
        '--columns "time,acceleration (g)" with their unit: g, m/s2 or cm/s2',
    )


def _scale(path: Path, key: str, unit: str) -> float:
    scale = units.factor(unit, _ACCELERATION) if units.spelling(unit).strip("-") else None
    if scale is None:
        raise file_error(
            path,
            f"{key} is '{unit[:30]}' in the header, which is no unit of acceleration; "
            "give an acceleration record in g, m/s^2 or cm/s^2",
        )
    return scale


def _float(text: str) -> float:
    """NaN for anything but a finite number."""
    if not re.fullmatch(_NUMBER, text[:40]) or len(text) > 40:
        return math.nan
    value = float(text.translate(str.maketrans(",dD", ".ee")))
    return value if math.isfinite(value) else math.nan


def _header_number(path: Path, key: str, text: str) -> float:
    if math.isnan(value := _float(text)):
        raise file_error(path, f"{key} is '{text[:30]}' in the header; give it as a number")
    return value


def _samples(path: Path, lines: list[str], start: int, key: str, count: int) -> Floats:
    samples, faults = [], []
    for number, line in enumerate(lines[start:], start + 1):
        for word in filter(None, _BETWEEN_SAMPLES.split(line.replace("−", "-"))):
            samples.append(_float(word))
            if math.isnan(samples[-1]):
                faults.append(
                    Fault(f"'{word[:30]}' is not a number; correct it", str(path), number)
                )
    raise_faults(faults)
    if len(samples) != count:
        raise file_error(
            path,
            f"{key} promises {count:,} values, but there are {len(samples):,}; "
            "download the record again, or correct the header",
        )
    return np.array(samples)


def _vertical(path: Path) -> str:
    return phrase(
        "{file}: this is a vertical component, but it is applied as the horizontal shaking",
        "{file}: bu düşey bileşendir, ancak yatay sarsıntı olarak uygulandı",
        file=str(path),
    )


def _doubts(record: Record, path: Path) -> list[str]:
    doubts: list[str] = []
    if not 0.05 <= record.peak <= 20:
        doubts.append(
            phrase(
                "{file}: a peak of {peak:.3g} m/s² is unusual for a design earthquake; "
                "check the unit",
                "{file}: {peak:.3g} m/s² tepe ivmesi tasarım depremi için olağan dışı; "
                "birimi denetleyin",
                file=str(path),
                peak=record.peak,
            )
        )
    if abs(record.acceleration.mean()) > 0.02 * record.peak:
        doubts.append(
            phrase(
                "{file}: the record does not swing about zero; use one with its baseline corrected",
                "{file}: kayıt sıfır çevresinde salınmıyor; eksen düzeltmesi yapılmışını kullanın",
                file=str(path),
            )
        )
    return doubts
