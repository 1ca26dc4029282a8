"""Log ASCII Standard files.

lasio reads the header. The samples are cut here, because lasio reshapes a file with a short row
without a word, and cannot say on which line a bad value stands.
"""

import io
import logging
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import lasio
import numpy as np

from hydraulics.errors import Fault, raise_faults
from netopt.formats.bearing.log_curves import DEPTH, Curve, Curves
from netopt.formats.files import file_error
from netopt.formats.tables.grid import Cell
from netopt.language import phrase

MAX_HEADER_LINES = 2000
_MAX_HEADER_LINE_LENGTH = 1000

_DATA_TITLE = re.compile(r"\s*~(a|log_data)", re.IGNORECASE)
_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
_TOKEN = re.compile(r'"[^"]*"|\S+')
_RUN_ON = re.compile(r"(?<![^\s])(-?[0-9]*\.[0-9]+)((?:-[0-9]*\.[0-9]+)+)(?![^\s])")

# Its remarks would reach the terminal unasked; what matters among them is checked here.
logging.getLogger("lasio").addHandler(logging.NullHandler())


def las_curves(lines: list[str], path: Path) -> Curves:
    end = next((n for n, line in enumerate(lines) if _DATA_TITLE.match(line)), None)
    if end is None:
        raise file_error(path, "this LAS file has no ~A section of data; export it again")
    las = _header(lines[:end], path)
    if not las.curves:
        raise file_error(path, "this LAS file names no curves in a ~C section; export it again")
    numbers, samples = _samples(lines, end, las, path)
    depth, *others = (
        Curve(curve.mnemonic, curve.unit, cells, curve.descr)
        for curve, cells in zip(las.curves, zip(*samples, strict=True), strict=True)
    )
    depth = _with_depth_unit(depth, las, path)
    null = _number(_value(las.well, "NULL"))
    return Curves(
        file=str(path),
        depth=depth,
        others=others,
        lines=numbers,
        null=null if isinstance(null, float) else None,
        well=_value(las.well, "WELL"),
        datum_height_m=_datum_height(las, null),
        warnings=list(_truncation(depth, las, path)),
    )


def _header(lines: list[str], path: Path) -> Any:
    if len(lines) > MAX_HEADER_LINES:
        raise file_error(path, f"the header is over the limit of {MAX_HEADER_LINES:,} lines")
    text = "\n".join(_for_lasio(line) for line in lines)
    try:
        # Never a string: lasio would open one that looks like a path or an address.
        return lasio.read(io.StringIO(text + "\n"), ignore_data=True, ignore_header_errors=True)
    except Exception as error:  # lasio lets its parser's many error types through
        raise file_error(path, "the LAS header cannot be read; export it as LAS 2.0") from error


def _for_lasio(line: str) -> str:
    """lasio knows a section by a capital letter only."""
    line = line.strip()[:_MAX_HEADER_LINE_LENGTH]
    return line[:2].upper() + line[2:] if line.startswith("~") else line


def _value(section: Any, mnemonic: str) -> str:
    return str(section[mnemonic].value).strip() if mnemonic in section else ""


def _samples(
    lines: list[str], title: int, las: Any, path: Path
) -> tuple[list[int], list[list[Cell]]]:
    """The line on which each sample starts, and its values."""
    width, wrapped = len(las.curves), _value(las.version, "WRAP").upper() == "YES"
    delimiter = _DELIMITERS.get(_value(las.version, "DLM").upper())
    numbers: list[int] = []
    samples: list[list[Cell]] = []
    for number, line in enumerate(lines[title + 1 :], title + 2):
        if line.lstrip().startswith("~"):
            if _DATA_TITLE.match(line) or line.lstrip()[1:2] in "vV":
                raise file_error(path, "a second log starts here; give one log a file", number)
            break
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        cells = [_number(word) for word in _words(line, delimiter)]
        if wrapped and samples and len(samples[-1]) < width:
            samples[-1] += cells
        else:
            numbers.append(number)
            samples.append(cells)
    if not samples:
        raise file_error(path, "the ~A section has no samples", title + 1)
    faults = [
        Fault(
            f"{len(cells)} values for {width} curves; give each a value or the null", str(path), n
        )
        for n, cells in zip(numbers, samples, strict=True)
        if len(cells) != width
    ]
    # In a wrapped file, every sample after the first fault is out of step.
    raise_faults(faults[:1] if wrapped else faults)
    return numbers, samples


def _words(line: str, delimiter: str | None) -> list[str]:
    if delimiter:
        return [word.strip() for word in line.split(delimiter)]
    # A full fixed-width column leaves no space before a minus sign.
    return _TOKEN.findall(_RUN_ON.sub(lambda run: run[1] + run[2].replace("-", " -"), line))


def _number(word: str) -> Cell:
    """LAS has no thousands separator, so a comma is a decimal mark."""
    try:
        value = float(word.replace(",", "."))
    except ValueError:
        return word
    return value if math.isfinite(value) else word


def _with_depth_unit(depth: Curve, las: Any, path: Path) -> Curve:
    """The index curve, whose unit may stand on STRT instead."""
    stated = (
        las.well["STRT"].unit if "STRT" in las.well and _value(las.well, "STRT") != "nan" else ""
    )
    own, other = DEPTH.converter(depth.unit), DEPTH.converter(stated)
    if own and other and own(np.ones(1)) != other(np.ones(1)):
        raise file_error(path, f"depth is in {depth.unit}, but STRT in {stated}; correct one")
    return replace(depth, unit=depth.unit or stated)


def _datum_height(las: Any, null: Cell) -> float:
    for section in (las.well, las.params):
        height = _number(_value(section, "APD"))
        if isinstance(height, float) and height != null:
            to_metres = DEPTH.converter(section["APD"].unit)
            return float(to_metres(np.array(height))) if to_metres else 0.0
    return 0.0


def _truncation(depth: Curve, las: Any, path: Path) -> Iterator[str]:
    stop, last = _number(_value(las.well, "STOP")), depth.cells[-1]
    if isinstance(stop, float) and isinstance(last, float) and abs(stop - last) > 0.5:
        yield phrase(
            "{file}: the samples end at {last:g}, but STOP is {stop:g}; is the file cut short?",
            "{file}: örnekler {last:g} derinliğinde bitiyor, STOP ise {stop:g}; dosya eksik mi?",
            file=str(path),
            last=last,
            stop=stop,
        )
