"""Turning one file's cells into values, under the one decimal mark that the file shows."""

import math
import re
from collections.abc import Sequence

from hydraulics.errors import Fault
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field
from netopt.formats.tables.grid import Cell
from netopt.formats.tables.numbers import (
    Reading,
    decimal_mark,
    read_number,
    resolve,
    scaled,
    settled_mark,
)

EMPTY = frozenset(("", "-", "–", "—"))

_GUARDED_FORMULA = re.compile(r"'+[=+\-@]")


class NumberReader:
    """Reads numbers in two steps, since a later cell may settle what an earlier one means.

    `add` every column, then `finish`, which fills the lists that `add` returned. An empty cell
    is None. A faulty cell is NaN, and has its entry in `faults`.
    """

    def __init__(self, file: str, faults: list[Fault]) -> None:
        self._file = file
        self._faults = faults
        self._shown: dict[str | None, Reading] = {}
        self._pending: list[tuple[list[float | None], int, Reading, str, int, Field]] = []

    def add(
        self, field: Field, cells: Sequence[Cell], lines: Sequence[int], scale: float = 1.0
    ) -> list[float | None]:
        values: list[float | None] = []
        for cell, line in zip(cells, lines, strict=True):
            if cell in EMPTY:
                values.append(None)
            elif isinstance(cell, float):
                values.append(self._in_range(scaled(cell, scale), field, line))
            elif (reading := read_number(cell, field, scale)) is None:
                values.append(self._fail(_not_a_number(cell, field), line))
            elif reading.alternative is None:
                self._shown[reading.mark] = reading
                values.append(self._in_range(reading.value, field, line))
            else:
                self._pending.append((values, len(values), reading, cell, line, field))
                values.append(math.nan)
        return values

    def finish(self, decimal: str | None, comma_separated: bool = False) -> list[str]:
        """Settle the ambiguous numbers, by the file or else by `decimal`; return warnings."""
        shown, chosen = settled_mark(self._shown.values()), decimal_mark(decimal)
        mark = shown or chosen
        if mark is None and comma_separated and "," not in self._shown:
            mark = "." if all(entry[2].mark == "." for entry in self._pending) else None
        for values, index, reading, text, line, field in self._pending:
            value = resolve(reading, mark)
            if value is None:
                self._fail(
                    f"{field.key} '{text}' could be {reading.value:g} or "
                    f"{reading.alternative:g}, and the file does not settle which; "
                    "give --decimal point or --decimal comma",
                    line,
                )
            else:
                values[index] = self._in_range(value, field, line)
        if not self._pending or mark is None:
            return []
        return self._doubts(mark, chosen)

    def _doubts(self, mark: str, chosen: str | None) -> list[str]:
        """Say so where a reading could surprise: against --decimal, or as thousands."""
        if chosen == mark:
            return []
        for values, index, reading, text, line, field in self._pending:
            if chosen or reading.mark != mark:
                message = (
                    f"read {field.key} '{text}' as {values[index]:g}, and its like the same "
                    f"way, since the file's other numbers use '{mark}' for decimals"
                )
                return [str(Fault(message, self._file, line))]
        return []

    def _in_range(self, value: float, field: Field, line: int) -> float:
        if field.low <= value <= field.high and math.isfinite(value):
            return value
        limit = f"at least {field.low:g}" if value < field.low else f"at most {field.high:g}"
        unit = next(iter(field.units or ()), "").replace("¤", "")
        return self._fail(f"{field.key} is {value:g}; it must be {limit} {unit}".rstrip(), line)

    def _fail(self, message: str, line: int) -> float:
        self._faults.append(Fault(message, self._file, line))
        return math.nan


def read_text(cell: Cell) -> str | None:
    """A text cell. A spreadsheet's 12.0 is "12", and the quote that guards a formula goes."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if cell in EMPTY:
        return None
    return cell[1:] if cell[0] == "'" and _GUARDED_FORMULA.match(cell) else str(cell)


def _not_a_number(cell: str, field: Field) -> str:
    message = f"{field.key} '{cell[:40]}' is not a number"
    if re.fullmatch(r"[0-9]{1,4}[-./ ][^\W_]{1,4}[-./ ][0-9]{2,4}", cell):
        return f"{message}; if a spreadsheet turned it into a date, type it again"
    if re.fullmatch(r"[0-9.,]+ ?[^\W\d].*", cell):
        return f"{message} in a unit that fits ({units.choices(field.units or {})}); correct it"
    return f"{message}; type one" + ("" if field.required else ", or - for none")
