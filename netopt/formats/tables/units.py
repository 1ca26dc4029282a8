"""The units that a header or a value may name, each as a factor to the field's own unit."""

import re
import unicodedata
from collections.abc import Mapping

from hydraulics.constants import FOOT, INCH, METRES_PER_BAR

Units = Mapping[str, float]

_LENGTH = {"m": 1.0, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "ft": FOOT, "in": INCH}
_LENGTH |= dict.fromkeys(("metre", "metres", "meter", "meters", "mt", "masl"), 1.0)
_LENGTH |= {"feet": FOOT, "inch": INCH}
_PRESSURE = {"bar": 1.0, "kpa": 0.01, "mpa": 10.0, "psi": 0.0689476, "atm": 1.01325}
_WATER_COLUMN = {"m": 1.0, "mss": 1.0, "mwc": 1.0, "mh2o": 1.0, "ft": FOOT}

PLAIN: Units = {"": 1.0}
FRACTION: Units = {"": 1.0, "%": 0.01}
METRES: Units = _LENGTH
COORDINATE: Units = {"": 1.0, **_LENGTH}
MILLIMETRES: Units = {"mm": 1.0} | {unit: factor * 1e3 for unit, factor in _LENGTH.items()}
HEAD: Units = _WATER_COLUMN | {unit: bar * METRES_PER_BAR for unit, bar in _PRESSURE.items()}
BAR: Units = _PRESSURE | {unit: m / METRES_PER_BAR for unit, m in _WATER_COLUMN.items()}
HECTARES: Units = {"ha": 1.0, "hektar": 1.0, "m2": 1e-4, "km2": 100.0, "acre": 0.40468564224}
HECTARES = {**HECTARES, **dict.fromkeys(("da", "daa", "dekar", "decare", "donum"), 0.1)}
LITRES_PER_SECOND: Units = {
    "l/s": 1.0,
    "lps": 1.0,
    "ls": 1.0,
    "l/min": 1 / 60,
    "l/h": 1 / 3600,
    "m3/s": 1e3,
    "m3s": 1e3,
    "m3/h": 1 / 3.6,
    "m3h": 1 / 3.6,
    "m3/d": 1 / 86.4,
    "gpm": 0.0630901964,
    "cfs": 1e3 * FOOT**3,
}
METRES_PER_SECOND: Units = {"m/s": 1.0, "ms": 1.0, "ft/s": FOOT}
METRES_PER_KILOMETRE: Units = {"m/km": 1.0, "m/m": 1e3, "%": 10.0}
MONEY: Units = {"¤": 1.0}
PRICE_PER_METRE: Units = {"¤/m": 1.0, "¤": 1.0, "/m": 1.0, "¤/km": 1e-3, "¤/ft": 1 / FOOT}

KNOWN = frozenset(("%", "°c")).union(
    METRES, HEAD, HECTARES, LITRES_PER_SECOND, METRES_PER_SECOND, PRICE_PER_METRE
)

_SPELLINGS = {"lt": "l", "litre": "l", "sn": "s", "sec": "s", "hr": "h", "saat": "h", "sa": "h"}
_SPELLINGS |= {"dk": "min", "day": "d", "gun": "d", "per": "/"}
_SPELLINGS |= dict.fromkeys(("tl", "try", "usd", "eur", "gbp", "inr", "rs"), "¤")


def spelling(unit: str) -> str:
    """One spelling of a unit: 'Lt/sn' is 'l/s', 'm³' is 'm3' and any currency is '¤'."""
    plain = unicodedata.normalize("NFKD", unit.replace("ı", "i")).lower()
    plain = re.sub("[$€£₺₹]", "¤", re.sub("[\u0300-\u036f^.]", "", plain))
    plain = re.sub("[a-z]+", lambda word: _SPELLINGS.get(word[0], word[0]), plain)
    return re.sub(r"[\s_]", "", plain)


def factor(unit: str, units: Units) -> float | None:
    """What turns a value in `unit` into the field's own unit; None if nothing does."""
    name = spelling(unit)
    return 1.0 if name in ("", "-") else units.get(name)


def choices(units: Units) -> str:
    """A few of the units, for a message."""
    names = [name.replace("¤", "TL") for name in units if name]
    return ", ".join(names[:6]) or "no unit"
