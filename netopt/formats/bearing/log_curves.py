"""The curves of a borehole log: what they are called, their units, and choosing among them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bearing.log import KN_M3_PER_KG_M3
from hydraulics.arrays import Floats
from hydraulics.constants import FOOT
from hydraulics.errors import InputError
from netopt.formats.tables.grid import Cell
from netopt.formats.tables.units import Units, spelling
from netopt.formats.text import fold
from netopt.language import some_of

KPA_PER_KGF_CM2 = 98.0665


@dataclass(frozen=True, eq=False)
class Curve:
    """A column as the file has it."""

    name: str
    unit: str
    cells: Sequence[Cell]
    description: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


@dataclass(frozen=True, kw_only=True)
class Curves:
    """A file's columns, and the line on which each sample starts.

    `decimal` is the file's decimal mark, where its format settles that. `datum_height_m` is how
    far above the ground, or another fixed datum, the depths start.
    """

    file: str
    depth: Curve
    others: Sequence[Curve]
    lines: Sequence[int]
    null: float | None = None
    comma_separated: bool = False
    well: str = ""
    datum_height_m: float = 0.0
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Quantity:
    """Something that a curve may hold.

    `units` multiply a value into the quantity's own unit, and `inverse_units`, the slownesses,
    are divided by it. `words` mark it in a curve's description.
    """

    label: str
    names: tuple[str, ...]
    units: Units
    inverse_units: Units = field(default_factory=dict)
    words: str | None = None

    def converter(self, unit: str) -> Callable[[Floats], Floats] | None:
        """What turns values in that unit into our own; None if it is no unit of this quantity."""
        name = (
            spelling(unit.strip("()[]").replace("_", "/")).replace("μ", "u").replace("usec", "us")
        )
        if name in self.units:
            return lambda values: values * self.units[name]
        if name in self.inverse_units:
            return lambda values: np.divide(self.inverse_units[name], values)
        return None

    def is_named_by(self, curve: Curve) -> bool:
        """DTS, DTS2, DTS:1 and Vs_upper all name a shear curve."""
        words = fold(curve.name.translate(_GREEK)).split()
        stems = {"".join(words), *words[:1]}
        stems |= {stem.rstrip("0123456789") for stem in stems}
        return not stems.isdisjoint(fold(name).replace(" ", "") for name in self.names)

    def is_described_by(self, curve: Curve) -> bool:
        """Whether the curve's description or its whole name says so: DT_SHEAR is no DT."""
        text = f"{fold(curve.description)} | {fold(curve.name)}"
        return bool(self.words and re.search(self.words, text))


_GREEK = str.maketrans({"γ": "gamma", "ρ": "rho", "Δ": "d"})


def _same(factor: float, *names: str) -> dict[str, float]:
    return dict.fromkeys(names, factor)


_VELOCITY = _same(1, "m/s", "mps") | {"km/s": 1e3} | _same(FOOT, "ft/s", "f/s", "fps")
_SLOWNESS = _same(1e6 * FOOT, "us/ft", "us/f", "uspf", "us/foot") | _same(1e6, "us/m", "uspm")
_MASS = _same(1e3, "g/cm3", "g/cc", "g/c3", "gr/cm3", "gr/cc", "gm/cc", "gcc", "t/m3", "ton/m3")
_MASS |= _same(1, "kg/m3", "k/m3") | {"kn/m3": 1 / KN_M3_PER_KG_M3}
_MASS |= _same(16.018463, "lb/ft3", "pcf")

DEPTH = Quantity(
    "depth",
    ("depth", "dept", "md", "derinlik"),
    _same(1, "m", "metre", "metres", "meter", "meters")
    | _same(FOOT, "ft", "f", "feet", "foot")
    | {"cm": 0.01},
)
VS = Quantity(
    "shear",
    (
        *("vs", "dts", "dtsm", "dtsh", "dt4s", "dtsd", "dtshear", "acs", "vels", "svel", "shear"),
        *("shear velocity", "shear wave velocity", "s wave velocity", "s velocity", "s wave"),
        *("s hızı", "s dalga hızı", "s dalgası hızı", "kayma dalgası hızı", "kesme dalgası hızı"),
    ),
    _VELOCITY,
    _SLOWNESS,
    r"\b(shear|s wave|s sonic|dt s\b|kayma|kesme|s dalga)",
)
VP = Quantity(
    "compressional",
    (
        *("vp", "dt", "dtp", "dtc", "dtco", "dt4p", "dtcomp", "ac", "velp", "pvel"),
        *("compressional", "compressional velocity", "p wave velocity", "p velocity", "p wave"),
        *("p hızı", "p dalga hızı", "p dalgası hızı", "boyuna dalga hızı"),
    ),
    _VELOCITY,
    _SLOWNESS,
    r"\b(compressional|p wave|p sonic|boyuna|p dalga)",
)
DENSITY = Quantity(
    "density",
    (
        *("density", "bulk density", "rho", "rhob", "rhoz", "den", "dens", "zden", "yoğunluk"),
        *("unit weight", "gamma", "birim hacim ağırlık", "birim hacim ağırlığı", "birim ağırlık"),
    ),
    _MASS,
    words=r"\b(bulk density|formation density|yogunluk)\b(?! (correction|duzelt))",
)
PRESSUREMETER = Quantity(
    "pressuremeter",
    ("pressuremeter", "presiyometre", "pmt", "pressure", "basınç"),
    _same(1, "kpa", "kn/m2")
    | {"mpa": 1e3, "bar": 100}
    | _same(KPA_PER_KGF_CM2, "kgf/cm2", "kg/cm2")
    | {"t/m2": KPA_PER_KGF_CM2 / 10},
)

QUANTITIES: Mapping[str, Quantity] = {"vs": VS, "vp": VP, "density": DENSITY}


def choose(
    curves: Sequence[Curve], quantity: Quantity, flag: str, wanted: str | None
) -> Curve | None:
    """The curve that the user named with the flag, or else the only one that fits, if any."""
    if wanted is not None:
        found = [curve for curve in curves if wanted in (curve.name, str(curve))]
        found = found or [curve for curve in curves if fold(curve.name) == fold(wanted)]
        if not found:
            raise InputError(f"{flag}: there is no curve '{wanted}'; there are {listed(curves)}")
    else:
        found = _candidates(curves, quantity)
    if len(found) > 1:
        raise InputError(
            f"the {quantity.label} curve could be any of {listed(found)}; choose one with {flag}"
        )
    return found[0] if found else None


def listed(curves: Sequence[Curve]) -> str:
    return some_of([str(curve) for curve in curves], 40) or "none"


def _candidates(curves: Sequence[Curve], quantity: Quantity) -> list[Curve]:
    """Those with a fitting unit; failing that, those whose unit will be refused by name."""
    rivals = [other for other in QUANTITIES.values() if other is not quantity]
    free = [c for c in curves if not any(rival.is_described_by(c) for rival in rivals)]
    named = [curve for curve in free if quantity.is_named_by(curve)]
    fitting = [
        curve
        for curve in free
        if (curve in named or quantity.is_described_by(curve)) and quantity.converter(curve.unit)
    ]
    # "Gamma" is a unit weight to an engineer, and natural radiation to a logger.
    return fitting or [c for c in named if not re.search("api|cps", fold(c.unit))]
