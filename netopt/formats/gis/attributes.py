"""A layer's attributes, under our names and in our units."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from hydraulics.errors import Fault, InputError, raise_faults, suggestion
from netopt.formats.gis.features import Layer
from netopt.formats.tables import units
from netopt.formats.tables.cells import NumberReader, read_text
from netopt.formats.tables.fields import Field, Heading, Vocabulary
from netopt.formats.tables.grid import Cell
from netopt.formats.text import fold

_SHAPEFILE_LETTERS = 10
_NOTHING = ("-", "null", "<null>", "none", "nan")


def check_field_names(
    chosen: Mapping[str, str], fields: Sequence[Field], layers: Iterable[Layer]
) -> None:
    """Refuse a `--field` whose one side is not among our fields, or other in none of the layers."""
    vocabulary = Vocabulary(fields)
    columns = list(dict.fromkeys(column for layer in layers for column in layer.columns))
    faults = []
    for ours, theirs in chosen.items():
        if vocabulary.heading(ours).field is None:
            hint = suggestion(ours, dict.fromkeys(field.key for field in fields))
            faults.append(f"--field: netopt has no field '{ours}'; {hint}")
        elif theirs != "-" and _column_named(theirs, columns) is None:
            hint = suggestion(theirs, columns) if columns else "the layers have none"
            faults.append(f"--field: there is no attribute '{theirs}'; {hint}")
    raise_faults(faults)


def match_columns(
    layer: Layer, fields: Sequence[Field], chosen: Mapping[str, str]
) -> dict[str, Heading]:
    """The attribute for each field that the layer has, by key. `chosen` is OURS to THEIRS.

    A column that is empty throughout counts only if it was chosen.
    """
    vocabulary = Vocabulary(fields)
    matched: dict[str, Heading] = {}
    settled = set()
    for ours, theirs in chosen.items():
        heading, column = vocabulary.heading(ours), _column_named(theirs, layer.columns)
        if heading.field and (column or theirs == "-"):
            settled.add(heading.field.key)
        if heading.field and column:
            unit = heading.unit or _unit_in_name(column, heading.field)
            matched[heading.field.key] = Heading(column, heading.field, unit)
    taken = {heading.text for heading in matched.values()}
    rivals = defaultdict(list)
    for column, cells in layer.columns.items():
        heading = _heading(column, vocabulary, fields)
        if heading.field and column not in taken and any(_cell(cell) != "" for cell in cells):
            rivals[heading.field.key].append(heading)
    return matched | {key: _one_of(key, rivals[key], layer) for key in rivals if key not in settled}


def read_attributes(
    layer: Layer, headings: Mapping[str, Heading], decimal: str | None, faults: list[Fault]
) -> tuple[list[dict[str, Any]], list[str]]:
    """Each feature's filled values, and warnings. A faulty number is NaN, and goes to `faults`."""
    found: list[Fault] = []
    numbers, rows = NumberReader(layer.place, found), range(len(layer.ids))
    columns: dict[str, list[Any]] = {}
    for key, heading in headings.items():
        cells, field = [_cell(cell) for cell in layer.columns[heading.text]], heading.field
        if field is None or field.units is None:
            columns[key] = [read_text(cell) for cell in cells]
            continue
        scale = _factor(heading.unit, field)
        if scale is None:
            message = f"{key} cannot be in '{heading.unit}'; use {units.choices(field.units)}"
            raise InputError(Fault(message, layer.place))
        # A shapefile often holds 0 for an empty cell.
        filled = ["" if field.low > 0 and cell in (0, "0") else cell for cell in cells]
        columns[key] = numbers.add(field, filled, rows, scale)
    warnings = [
        re.sub(r", line (\d+):", lambda row: f", feature {layer.ids[int(row[1])]}:", warning)
        for warning in numbers.finish(decimal, comma_separated=True)
    ]
    faults += [Fault(f"feature {layer.ids[f.line or 0]}: {f.message}", f.file) for f in found]
    records = [{k: c[row] for k, c in columns.items() if c[row] is not None} for row in rows]
    return records, warnings


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return float(value)
    text = "" if value is None else str(value).strip()
    return "" if text.lower() in _NOTHING else text


def _column_named(name: str, columns: Iterable[str]) -> str | None:
    """The column of that name; failing that, in another case, or cut as in a shapefile."""
    by_fold = {fold(column): column for column in columns if fold(column)}
    if name in columns:
        return name
    return by_fold.get(fold(name)) or by_fold.get(fold(name[:_SHAPEFILE_LETTERS]))


def _factor(unit: str, field: Field) -> float | None:
    own = field.units or {}
    return units.factor(unit, own) or units.factor(unit.replace("_", "/"), own)


def _unit_in_name(column: str, field: Field) -> str:
    """The unit that ends a name such as PARSEL_DA or Q (m3/h), if the field can be in it."""
    endings = (column[gap.end() :].strip(")]") for gap in re.finditer(r"[\s_(\[]+", column))
    return next((ending for ending in endings if ending and _factor(ending, field)), "")


def _heading(column: str, vocabulary: Vocabulary, fields: Sequence[Field]) -> Heading:
    heading = vocabulary.heading(column)
    if not len(column) <= _SHAPEFILE_LETTERS <= len(column.encode()) + (not column.isascii()):
        return heading
    if heading.field:
        lost_a_letter = heading.field.units is units.MILLIMETRES and heading.unit.lower() == "m"
        return replace(heading, unit="mm") if lost_a_letter else heading
    start = fold(column).replace(" ", "")
    fitting = [
        field
        for field in fields
        if any(fold(name).replace(" ", "").startswith(start) for name in (field.key, *field.names))
    ]
    return Heading(column, fitting[0]) if start and len(fitting) == 1 else heading


def _one_of(key: str, rivals: Sequence[Heading], layer: Layer) -> Heading:
    """Rivals may name a feature; for a number, they must agree."""
    first, field = rivals[0], rivals[0].field
    if field and field.units is None:
        return next((heading for heading in rivals if fold(heading.text) == key), first)
    for other in rivals[1:]:
        if layer.columns[other.text] != layer.columns[first.text] or other.unit != first.unit:
            message = (
                f"attributes '{first.text}' and '{other.text}' both give {key}; choose with "
                f"--field {key}={first.text}"
            )
            raise InputError(Fault(message, layer.place))
    return first
