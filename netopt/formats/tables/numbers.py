"""Numbers as people write them: either decimal mark, thousands separators, a unit after."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from hydraulics.errors import InputError
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field

_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_SIMPLE = re.compile(r"[+-]?(?:[0-9]+(?:([.,])[0-9]*)?|([.,])[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([ '.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_WITH_UNIT = re.compile(r"([$€£₺%]?) ?([+-]?[0-9.,][0-9 '.,]*(?:[eE][+-]?[0-9]+)?)([^0-9].*)?")
_LABELLED = re.compile(r"(?:(PN)|DN|[ØΦ∅⌀]) ?(.+)", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans("−–’\u00a0\u202f\u2009", "--'   ")
_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True, slots=True)
class Reading:
    """What a piece of text may mean.

    `mark` is the decimal mark that gives `value`, if one is needed. `alternative` is the value
    under the other mark, where the text allows both.
    """

    value: float
    mark: str | None = None
    alternative: float | None = None


def read_number(text: str, field: Field, scale: float = 1.0) -> Reading | None:
    """Read the text in the field's unit; None if it is no finite number.

    `scale` is the factor of the column's unit, which a unit in the text itself replaces.
    """
    reading = _bare(text)
    labelled = _LABELLED.fullmatch(text) if reading is None else None
    if labelled and field.units is (units.BAR if labelled[1] else units.MILLIMETRES):
        reading, scale = _bare(labelled[2]), 1.0
    if reading is None and len(text) < 60:
        parts = _WITH_UNIT.fullmatch(text.translate(_TYPOGRAPHY))
        unit = parts[1] + (parts[3] or "") if parts else ""
        factor = units.factor(unit, field.units or units.PLAIN) if unit else scale
        if parts is None or factor is None or (unit and units.spelling(unit) in ("", "-")):
            return None
        reading, scale = _bare(parts[2].strip()), factor
    if reading is None or not math.isfinite(reading.value * scale):
        return None
    if reading.alternative is None:
        return reading if scale == 1 else Reading(scaled(reading.value, scale), reading.mark)
    value, alternative = scaled(reading.value, scale), scaled(reading.alternative, scale)
    if not field.low <= alternative <= field.high:
        return Reading(value, reading.mark)
    return Reading(value, reading.mark, alternative)


def decimal_mark(name: str | None) -> str | None:
    """'.' or ',' from what a user typed for it."""
    if name is not None and name.lower() not in _MARK_NAMES:
        raise InputError(f"'{name}' is no decimal mark; use --decimal point or --decimal comma")
    return None if name is None else _MARK_NAMES[name.lower()]


def settled_mark(readings: Iterable[Reading]) -> str | None:
    """The decimal mark, if all the numbers that show one show the same."""
    marks = {reading.mark for reading in readings if reading.alternative is None} - {None}
    return marks.pop() if len(marks) == 1 else None


def resolve(reading: Reading, mark: str | None) -> float | None:
    """The value under that decimal mark; None if it needs a mark and there is none."""
    if reading.alternative is None or mark == reading.mark:
        return reading.value
    return None if mark is None else reading.alternative


def unambiguous(value: float) -> str:
    """A number's shortest exact form that no reader can take for thousands."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if _AMBIGUOUS.fullmatch(text) else text


def _bare(text: str) -> Reading | None:
    if simple := _SIMPLE.fullmatch(text):
        mark = simple[1] or simple[2]
        value = float(text.replace(",", ".") if mark == "," else text)
        if mark and _AMBIGUOUS.fullmatch(text):
            return Reading(value, mark, float(text.replace(mark, "")))
        return Reading(value, mark)
    if grouped := _GROUPED.fullmatch(text):
        value = float(text.replace(grouped[1], "").replace(",", "."))
        return Reading(value, grouped[2] or _OTHER_MARK.get(grouped[1]))
    return None


def scaled(value: float, scale: float) -> float:
    # Rounding makes 0.3269 km the same float as 326.9 m.
    return value if scale == 1 else float(f"{value * scale:.15g}")
