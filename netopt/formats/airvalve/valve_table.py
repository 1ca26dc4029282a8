"""Reading a maker's table of air valve capacities: one row for each point of each curve."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from airvalve import Orifice
from hydraulics.air import BAR, air_inflow, air_outflow
from hydraulics.constants import FOOT, MILLIMETRE
from hydraulics.errors import Fault, by_line, raise_faults, suggestion
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field
from netopt.formats.tables.reader import Table, read_table
from netopt.formats.text import ReadOptions, fold
from netopt.language import phrase

MAX_ROWS = 5000

_AIR_FLOW = {"m3/s": 1.0, "m3/min": 1 / 60, "m3/h": 1 / 3600, "l/s": 1e-3, "l/min": 1e-3 / 60}
_AIR_FLOW |= {"m3s": 1.0, "m3h": 1 / 3600, "lps": 1e-3, "scfm": FOOT**3 / 60, "scfs": FOOT**3}

FIELDS = (
    Field("model", None, ("name", "valve", "tip")),
    Field(
        "orifice", units.MILLIMETRES, ("orifis", "orifis çapı"), required=True, low=0.1, high=5e3
    ),
    Field("duty", None, ("görev",), required=True),
    Field("pressure", units.BAR, ("dp", "basınç", "basınç farkı"), required=True, low=-1, high=500),
    Field("capacity", _AIR_FLOW, ("air flow", "flow", "kapasite", "debi"), required=True, low=0),
)

_DUTY_NAMES = {
    "release": ("air release", "basınçlı tahliye"),
    "outflow": ("filling", "exhaust", "çıkış", "hava çıkışı", "doldurma"),
    "inflow": ("intake", "vacuum", "giriş", "hava girişi", "emiş", "vakum"),
}
_DUTIES = {fold(name): duty for duty, names in _DUTY_NAMES.items() for name in (duty, *names)}

# Against the standard orifice, whose discharge coefficient is 0.7.
_IMPOSSIBLE, _DOUBTFULLY_HIGH, _DOUBTFULLY_LOW = 3.0, 1.5, 0.05


@dataclass(frozen=True)
class ValveTable:
    small: tuple[Orifice, ...]
    large: tuple[Orifice, ...]
    warnings: tuple[str, ...]


class _Row(NamedTuple):
    pressure: float
    capacity: float
    line: int


class _Key(NamedTuple):
    model: str
    orifice: float
    duty: str


def read_valve_table(path: Path, options: ReadOptions | None = None) -> ValveTable:
    """A `release` curve makes a small orifice; `outflow` and `inflow` together make a large one."""
    table = read_table(path, FIELDS, options)
    if len(table.lines) > MAX_ROWS:
        raise_faults([Fault(f"over the limit of {MAX_ROWS:,} rows; keep one range", table.file)])
    faults: list[Fault] = []
    curves = _curves(table, faults)
    for key, rows in curves.items():
        faults += [Fault(text, table.file, line) for line, text in _faults(key, rows, curves)]
    raise_faults(by_line(faults))
    pairs = {key: tuple(row[:2] for row in rows) for key, rows in curves.items()}
    small: list[Orifice] = []
    large: list[Orifice] = []
    for key, curve in pairs.items():
        if key.duty != "inflow":
            inflow = () if key.duty == "release" else pairs[key._replace(duty="inflow")]
            orifice = Orifice(
                key.orifice, model=key.model, outflow_curve=curve, inflow_curve=inflow
            )
            (large if inflow else small).append(orifice)
    warnings = (*table.warnings, *_doubts(table.file, curves))
    return ValveTable(tuple(small), tuple(large), warnings)


def _curves(table: Table, faults: list[Fault]) -> dict[_Key, list[_Row]]:
    curves = defaultdict(list)
    for line, row in table.records():
        duty = _DUTIES.get(fold(row["duty"]))
        if duty is None:
            hint = suggestion(row["duty"], _DUTY_NAMES)
            faults.append(Fault(f"unknown duty '{row['duty'][:40]}'; {hint}", table.file, line))
        elif row["pressure"] or row["capacity"]:
            # Makers print a vacuum with either sign.
            pressure = abs(row["pressure"]) if duty == "inflow" else row["pressure"]
            key = _Key(row.get("model", ""), row["orifice"] * MILLIMETRE, duty)
            curves[key].append(_Row(pressure * BAR, row["capacity"], line))
    if not curves and not faults:
        faults.append(Fault("every capacity is zero; fill them in", table.file))
    return {key: sorted(rows) for key, rows in curves.items()}


def _faults(
    key: _Key, rows: list[_Row], curves: dict[_Key, list[_Row]]
) -> Iterator[tuple[int, str]]:
    other = {"outflow": "inflow", "inflow": "outflow"}.get(key.duty)
    if other and key._replace(duty=other) not in curves:
        size = f"{key.orifice / MILLIMETRE:g} mm"
        yield rows[0].line, f"the {size} orifice has no {other} rows; a large one needs both ways"
    for row in rows:
        if row.pressure <= 0 or row.capacity <= 0:
            yield row.line, "the pressure and the capacity must be above zero; correct them"
        elif key.duty == "inflow" and row.pressure > BAR:
            yield row.line, f"a vacuum of {row.pressure / BAR:g} bar is impossible; name the unit"
        elif (ratio := _to_standard(key, row)) > _IMPOSSIBLE:
            message = f"{row.capacity:g} m3/s is {ratio:.0f} times what such an orifice passes"
            yield row.line, f"{message}; name the unit in the heading, as in capacity (m3/h)"
    for before, row in pairwise(rows):
        if row.pressure == before.pressure:
            yield row.line, f"line {before.line} gives this orifice the same pressure; remove one"
        elif row.capacity < before.capacity:
            yield (
                row.line,
                f"the capacity is below line {before.line}'s at less pressure; correct it",
            )


def _to_standard(key: _Key, row: _Row) -> float:
    formula = air_inflow if key.duty == "inflow" else air_outflow
    return row.capacity / formula(key.orifice, row.pressure)


def _doubts(file: str, curves: dict[_Key, list[_Row]]) -> Iterator[str]:
    for key, rows in curves.items():
        odd = [r for r in rows if not _DOUBTFULLY_LOW <= _to_standard(key, r) <= _DOUBTFULLY_HIGH]
        if odd:
            yield phrase(
                "{file}, line {line}: the capacity is {ratio:.2g} times a standard orifice's; "
                "check the units",
                "{file}, satır {line}: kapasite standart orifisin {ratio:.2g} katı; birimleri "
                "kontrol edin",
                file=file,
                line=str(odd[0].line),
                ratio=_to_standard(key, odd[0]),
            )
    duties = {key.duty for key in curves}
    for duty in sorted({"release", "outflow"} - duties):
        yield phrase(
            "{file} has no {duty} rows, so standard orifices serve that duty",
            "{file} dosyasında {duty} satırı yok; bu görev için standart orifisler kullanıldı",
            file=file,
            duty=duty,
        )
