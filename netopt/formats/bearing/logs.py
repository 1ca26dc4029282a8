"""Borehole logs from LAS files or tables. Units come from the header and are never guessed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from bearing.log import RANGES, Log
from hydraulics.arrays import Floats
from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.bearing.log_curves import (
    DEPTH,
    PRESSUREMETER,
    QUANTITIES,
    Curve,
    Curves,
    Quantity,
    choose,
    listed,
)
from netopt.formats.bearing.log_table import table_curves
from netopt.formats.files import file_error, read_bytes
from netopt.formats.tables import units
from netopt.formats.tables.cells import NumberReader
from netopt.formats.tables.fields import Field
from netopt.formats.tables.grid import Cell
from netopt.formats.text import ReadOptions, decode, split_lines
from netopt.language import Text, phrase

MAX_BYTES = 50 * 2**20

_LOG_FIELDS = {"vs": "vs_ms", "vp": "vp_ms", "density": "density_kg_m3"}
_NULL_WORDS = frozenset(("na", "n/a", "#n/a", "#yok", "nan", "null", "none", "yok"))
_POSITIVE_NULLS = (999.25, 9999.0, 9999.25, 9999.99, 99999.0, 999999.0, 1e30)


@dataclass(frozen=True)
class Usage:
    """A curve that was used, and how many of its samples are missing, by cause.

    `declared` nulls are the header's value and empty cells; `undeclared` ones are 0, negative,
    or a row of nines; `impossible` values are outside what ground can be.
    """

    name: str
    unit: str
    declared: int
    undeclared: int
    impossible: int


@dataclass(frozen=True, kw_only=True)
class LogFile:
    """`curves` are keyed vs, vp and density. `tests` are pressuremeter depths and kPa."""

    file: str
    well: str
    log: Log
    curves: Mapping[str, Usage]
    tests: list[tuple[float, float]]
    datum_height_m: float
    warnings: list[str]


def read_log(
    path: Path,
    options: ReadOptions,
    *,
    wanted: Mapping[str, str | None],
    unit_weight_kn_m3: float | None = None,
) -> LogFile:
    """`wanted` may name the vs, vp and density curves. A unit weight replaces the density curve."""
    source = _open(path, options, [name for name in wanted.values() if name])
    faults: list[Fault] = []
    chosen = _choose_curves(source, wanted, unit_weight_kn_m3 is None, faults)
    if len(tests := _pressuremeter_curves(source)) == 1:
        chosen["pressuremeter"] = tests[0]
    raw, warnings = _read_numbers(source, chosen, options, faults)
    depth = _depths(source, raw["depth"], faults)
    values, usages = {}, {}
    for key in (key for key in _LOG_FIELDS if key in chosen):
        values[key], usages[key] = _measurements(key, chosen[key], raw[key], source.null)
        faults += _unusable(key, usages[key], values[key], source)
    raise_faults(faults)
    if unit_weight_kn_m3 is not None:
        warnings += _replaced_density(source)
    return LogFile(
        file=source.file,
        well=source.well,
        log=Log(
            depth_m=depth,
            vs_ms=values["vs"],
            vp_ms=values.get("vp"),
            density_kg_m3=values.get("density"),
            unit_weight_kn_m3=unit_weight_kn_m3,
        ),
        curves=usages,
        tests=_tests(depth, tests[0], raw["pressuremeter"]) if "pressuremeter" in chosen else [],
        datum_height_m=source.datum_height_m,
        warnings=[*source.warnings, *warnings, *_doubts(source, depth, chosen, usages)],
    )


def read_tests(path: Path, options: ReadOptions) -> tuple[list[tuple[float, float]], list[str]]:
    """Pressuremeter depths in m with pressures in kPa, and warnings."""
    source = table_curves(path, replace(options, columns=None, sheet=None))
    found = _pressuremeter_curves(source)
    if len(found) != 1:
        raise file_error(
            path,
            "give one column of results with its unit, such as 'pressuremeter (kPa)'; there are "
            + listed(source.others),
        )
    faults: list[Fault] = []
    raw, warnings = _read_numbers(source, {"pressuremeter": found[0]}, options, faults)
    depth = _depths(source, raw["depth"], faults)
    faults += [
        Fault(f"{found[0].name} is {value:g}; it must be above 0, or - for none", source.file, line)
        for line, value in zip(source.lines, raw["pressuremeter"], strict=True)
        if value <= 0
    ]
    raise_faults(faults)
    return _tests(depth, found[0], raw["pressuremeter"]), [*source.warnings, *warnings]


def _open(path: Path, options: ReadOptions, wanted: list[str]) -> Curves:
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(b"LASF"):
        raise file_error(path, "this LAS file is a LiDAR point cloud; give a borehole log")
    if not content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        lines = split_lines(decode(content, path, options.encoding), path)
        if any(line.lstrip()[:2].upper() in ("~V", "~W", "~C") for line in lines[:200]):
            from netopt.formats.bearing.las import las_curves

            return las_curves(lines, path)
    return table_curves(path, options, wanted)


def _choose_curves(
    source: Curves, wanted: Mapping[str, str | None], needs_density: bool, faults: list[Fault]
) -> dict[str, Curve]:
    chosen: dict[str, Curve] = {}
    for key, quantity in QUANTITIES.items():
        if key == "density" and not needs_density:
            continue
        try:
            curve = choose(source.others, quantity, f"--{key}", wanted.get(key))
            if curve is None:
                raise_faults(_absent(key, source))
            elif curve in chosen.values():
                raise InputError(
                    f"{curve.name} cannot be both Vs and Vp; choose with --vs and --vp"
                )
            else:
                _converter(quantity, curve)
                chosen[key] = curve
        except InputError as error:
            faults.append(Fault(str(error), source.file))
    return chosen


def _absent(key: str, source: Curves) -> Iterator[str]:
    if key == "vs":
        yield (
            "there is no shear curve (such as Vs or DTS), and bearing pressure cannot be had from "
            f"Vp alone. If one of these is shear, name it with --vs: {listed(source.others)}"
        )
    if key == "density":
        yield "there is no density curve; name it with --density, or give --unit-weight in kN/m³"


def _converter(quantity: Quantity, curve: Curve) -> Callable[[Floats], Floats]:
    if converter := quantity.converter(curve.unit):
        return converter
    known = [*list(quantity.units)[:1], *list(quantity.inverse_units)[:1]]
    problem = (
        f"is in '{curve.unit}', which is no {quantity.label} unit" if curve.unit else "has no unit"
    )
    raise InputError(
        f"{curve.name} {problem}, and units are never guessed; state it in the header, such as "
        + " or ".join(f"'{curve.name} ({unit})'" for unit in known)
    )


def _pressuremeter_curves(source: Curves) -> list[Curve]:
    named = filter(PRESSUREMETER.is_named_by, source.others)
    return [curve for curve in named if PRESSUREMETER.converter(curve.unit)]


def _read_numbers(
    source: Curves, chosen: Mapping[str, Curve], options: ReadOptions, faults: list[Fault]
) -> tuple[dict[str, Floats], list[str]]:
    """The depths and the chosen curves in the file's own units, NaN for an empty cell."""
    reader = NumberReader(source.file, faults)
    columns = {
        key: reader.add(
            Field(curve.name, {units.spelling(curve.unit): 1.0}),
            curve.cells if key == "depth" else [_blanked(cell) for cell in curve.cells],
            source.lines,
        )
        for key, curve in {"depth": source.depth, **chosen}.items()
    }
    warnings = reader.finish(options.decimal, source.comma_separated)
    return {key: np.array(values, dtype=float) for key, values in columns.items()}, warnings


def _blanked(cell: Cell) -> Cell:
    return "" if isinstance(cell, str) and cell.lower() in _NULL_WORDS else cell


def _depths(source: Curves, raw: Floats, faults: list[Fault]) -> Floats:
    try:
        depth = _converter(DEPTH, source.depth)(raw)
    except InputError as error:
        faults.append(Fault(str(error), source.file))
        return raw
    reported = {fault.line for fault in faults}
    for index in np.flatnonzero(
        ~((depth > -100) & (depth < 20_000)) | (raw == source.null)
    ).tolist():
        if (line := source.lines[index]) not in reported:
            message = f"depth is '{source.depth.cells[index]}'; give each sample's depth"
            faults.append(Fault(message, source.file, line))
    if (depth < 0).any() and not (depth > 0).any():
        faults.append(Fault("the depths are negative; measure them downwards", source.file))
    return depth


def _measurements(key: str, curve: Curve, raw: Floats, null: float | None) -> tuple[Floats, Usage]:
    declared = np.isnan(raw) | (raw == null)
    undeclared = ~declared & ((raw <= 0) | np.isin(raw, _POSITIVE_NULLS))
    with np.errstate(over="ignore"):
        values = _converter(QUANTITIES[key], curve)(np.where(declared | undeclared, np.nan, raw))
    low, high = RANGES[_LOG_FIELDS[key]]
    impossible = (values < low) | (values > high)
    counts = (int(flags.sum()) for flags in (declared, undeclared, impossible))
    return np.where(impossible, np.nan, values), Usage(curve.name, curve.unit, *counts)


def _unusable(key: str, usage: Usage, values: Floats, source: Curves) -> Iterator[Fault]:
    usable = int(np.isfinite(values).sum())
    if usage.impossible > usable / 4:
        low, high = RANGES[_LOG_FIELDS[key]]
        yield Fault(
            f"{usage.impossible} values of {usage.name} fall outside {low:g} to {high:g} "
            f"{'kg/m³' if key == 'density' else 'm/s'}; is its unit really {usage.unit}?",
            source.file,
        )
    elif not usable and key != "vp":
        remedy = "give --unit-weight in kN/m³" if key == "density" else "choose another with --vs"
        yield Fault(
            f"{usage.name} holds no values, only {usage.declared} declared and "
            f"{usage.undeclared} undeclared nulls; {remedy}",
            source.file,
        )


def _tests(depth: Floats, curve: Curve, raw: Floats) -> list[tuple[float, float]]:
    pressures = _converter(PRESSUREMETER, curve)(raw)
    return [(float(z), float(p)) for z, p in zip(depth, pressures, strict=True) if p > 0]


def _replaced_density(source: Curves) -> Iterator[Text]:
    density = QUANTITIES["density"]
    for curve in source.others:
        if density.is_named_by(curve) and density.converter(curve.unit):
            yield phrase(
                "{file}: {name} is not used, since --unit-weight is given",
                "{file}: --unit-weight verildiği için {name} kullanılmadı",
                file=source.file,
                name=curve.name,
            )


def _doubts(
    source: Curves, depth: Floats, chosen: Mapping[str, Curve], usages: Mapping[str, Usage]
) -> Iterator[Text]:
    steps = np.diff(depth)
    if (steps > 0).any() and (steps < 0).any():
        yield phrase(
            "{file}: the depths go both down and up, and were sorted; is this more than one hole?",
            "{file}: derinlikler hem artıyor hem azalıyor, sıralandı; birden çok kuyu mu var?",
            file=source.file,
        )
    for usage in usages.values():
        if usage.undeclared or usage.impossible:
            yield phrase(
                "{file}: {name} has {nulls} undeclared nulls and {wild} impossible values; they "
                "are left missing",
                "{file}: {name} eğrisinde {nulls} bildirilmemiş boş değer ve {wild} olanaksız "
                "değer var; eksik sayıldılar",
                file=source.file,
                name=usage.name,
                nulls=usage.undeclared,
                wild=usage.impossible,
            )
    for curve in source.others:
        if PRESSUREMETER.is_named_by(curve) and curve is not chosen.get("pressuremeter"):
            yield phrase(
                "{file}: {name} is ignored; a comparison needs one such column, with its unit",
                "{file}: {name} yok sayıldı; karşılaştırma için birimi yazılı tek sütun gerekir",
                file=source.file,
                name=curve.name,
            )
