"""A borehole log, or pressuremeter tests, as a table."""

import re
from collections.abc import Iterable
from pathlib import Path

from hydraulics.errors import Fault, raise_faults
from netopt.formats.bearing.log_curves import (
    DEPTH,
    PRESSUREMETER,
    QUANTITIES,
    Curve,
    Curves,
    Quantity,
)
from netopt.formats.files import file_error
from netopt.formats.tables.body import data_rows
from netopt.formats.tables.fields import Field, Heading
from netopt.formats.tables.grid import open_grids
from netopt.formats.tables.header import find_headers, named_header
from netopt.formats.text import ReadOptions, fold

_BRACKETED = re.compile(r"\s*[(\[][^()\[\]]*[)\]]\s*[:*]?$")


def table_curves(path: Path, options: ReadOptions, wanted: Iterable[str] = ()) -> Curves:
    """Every column with a heading. `wanted` are the names of the columns that the user chose."""
    fields = [
        *(Field(name, _every_unit(QUANTITIES.values())) for name in wanted if fold(name)),
        Field("depth", DEPTH.units, DEPTH.names, required=True),
        *(Field(key, _every_unit([q]), q.names) for key, q in QUANTITIES.items()),
        Field("pressuremeter", PRESSUREMETER.units, PRESSUREMETER.names),
    ]
    grids = open_grids(path, options)
    if options.columns:
        header = named_header(grids, fields, options.columns)
    else:
        header, *others = find_headers(grids, fields)
        if header.grid.sheet is not None and (
            rivals := [h for h in others if h.keys >= header.keys]
        ):
            sheets = ", ".join(f"'{h.grid.sheet}'" for h in (header, *rivals))
            raise file_error(path, f"sheets {sheets} each hold a log; choose one with --sheet")
    warnings: list[str] = []
    faults: list[Fault] = []
    headings, rows = data_rows(header, warnings, faults)
    raise_faults(faults)
    if not rows:
        raise file_error(path, "the table has no rows; add them", header.line or None)
    depths, curves = [], []
    for index, heading in enumerate(headings):
        curve = Curve(_name(heading), _unit(heading), [row.cells[index] for row in rows])
        if heading.field and heading.field.required:
            depths.append(curve)
        elif heading.text:
            curves.append(curve)
    if len(depths) > 1:
        both = " and ".join(map(str, depths))
        raise file_error(path, f"{both} both give depth; remove or rename one", header.line or None)
    return Curves(
        file=str(path),
        depth=depths[0],
        others=curves,
        lines=[row.line for row in rows],
        comma_separated=header.grid.separator == ",",
        warnings=warnings,
    )


def _every_unit(quantities: Iterable[Quantity]) -> dict[str, float]:
    """Only the names matter: they tell a heading's unit from the rest of it."""
    names = [unit for quantity in quantities for unit in (*quantity.units, *quantity.inverse_units)]
    return dict.fromkeys([*names, "ms", *(name.replace("us/", "μs/") for name in names)], 1.0)


def _unit(heading: Heading) -> str:
    """vs_ms is a velocity, as our own JSON names it; "S wave (ms)" is a time of arrival."""
    return "m/s" if heading.text.lower().endswith("_ms") else heading.unit


def _name(heading: Heading) -> str:
    if heading.unit and heading.text.endswith(heading.unit):
        return heading.text.removesuffix(heading.unit).rstrip(" _,/-") or heading.text
    return _BRACKETED.sub("", heading.text[:200])
