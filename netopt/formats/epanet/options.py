"""The `[OPTIONS]` that give a file's numbers their meaning.

Source: Rossman and others, EPANET 2.2 User Manual, appendices A and C; CMS, BAR and FEET came
with version 2.3.
"""

from collections.abc import Collection
from dataclasses import dataclass

from hydraulics.constants import FOOT, INCH, LITRE, METRES_PER_BAR, MILLIMETRE
from netopt.formats.epanet.elements import FORMULAS, HAZEN_WILLIAMS
from netopt.formats.epanet.rows import Row, Rows

_DAY_S = 86_400
_CUBIC_FOOT_L = FOOT**3 / LITRE
_US_GALLON_L = 3.785411784
_IMPERIAL_GALLON_L = 4.54609
_PSI_PER_FOOT = 0.4333

_US_FLOWS_LPS = {
    "CFS": _CUBIC_FOOT_L,
    "GPM": _US_GALLON_L / 60,
    "MGD": 1e6 * _US_GALLON_L / _DAY_S,
    "IMGD": 1e6 * _IMPERIAL_GALLON_L / _DAY_S,
    "AFD": 43_560 * _CUBIC_FOOT_L / _DAY_S,
}
_FLOWS_LPS = _US_FLOWS_LPS | {
    "LPS": 1.0,
    "LPM": 1 / 60,
    "MLD": 1e6 / _DAY_S,
    "CMH": 1000 / 3600,
    "CMD": 1000 / _DAY_S,
    "CMS": 1000.0,
    "SI": 1.0,
}
_PRESSURES_M = {
    "PSI": FOOT / _PSI_PER_FOOT,
    "KPA": METRES_PER_BAR / 100,
    "BAR": METRES_PER_BAR,
    "METERS": 1.0,
    "FEET": FOOT,
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each number is what one of the file's units amounts to; `demand_lps` has the multiplier."""

    demand_lps: float
    length_m: float
    bore_mm: float
    pressure_m: float
    formula: str
    default_pattern: str
    states_units: bool


def read_options(rows: Rows) -> Options:
    flow = pressure = formula = None
    multiplier, pattern = 1.0, "1"
    for row in rows.of("OPTIONS"):
        key, second = row.keyword(0)[:4], row.keyword(1)
        if key == "UNIT":
            flow = _choice(rows, row, _FLOWS_LPS)
        elif key == "PRES" and not second.startswith("EXP"):
            pressure = _choice(rows, row, _PRESSURES_M)
        elif row.keyword(0).startswith("HEADL"):
            formula = _choice(rows, row, FORMULAS)
        elif key == "DEMA" and second != "MODEL":
            multiplier = _multiplier(rows, row, 2)
        elif key == "PATT" and second:
            pattern = row.words[1]
    for row in filter(is_old_multiplier, rows.of("DEMANDS")):
        multiplier = _multiplier(rows, row, 1)
    customary = (flow or "GPM") in _US_FLOWS_LPS
    return Options(
        demand_lps=_FLOWS_LPS[flow or "GPM"] * multiplier,
        length_m=FOOT if customary else 1.0,
        bore_mm=INCH / MILLIMETRE if customary else 1.0,
        pressure_m=_PRESSURES_M[pressure or ("PSI" if customary else "METERS")],
        formula=formula or HAZEN_WILLIAMS,
        default_pattern=pattern,
        states_units=flow is not None,
    )


def is_old_multiplier(row: Row) -> bool:
    """EPANET 1 kept the multiplier among the demands."""
    return row.keyword(0) == "MULTIPLY"


def _choice(rows: Rows, row: Row, choices: Collection[str]) -> str | None:
    if row.keyword(1) in choices:
        return row.keyword(1)
    rows.fail(row, f"{row.words[0]} cannot be '{row.keyword(1)}'; use one of {', '.join(choices)}")
    return None


def _multiplier(rows: Rows, row: Row, at: int) -> float:
    value = rows.number(row, at, "multiplier")
    if value <= 0:
        rows.fail(row, f"the demand multiplier is {value:g}; it must be above zero")
    return value if value > 0 else 1.0
