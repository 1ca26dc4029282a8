"""The tables of `netopt bearing`."""

import math
from collections.abc import Iterator
from dataclasses import astuple

from bearing.profile import Profile
from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text
from netopt.report.bearing.study import Study

DEPTH = Text("Depth", "Derinlik")
ULTIMATE = Text("Ultimate pressure", "Nihai taşıma gücü")
ALLOWABLE = Text("Allowable pressure", "Emniyetli taşıma gücü")
PRESSUREMETER = Text("Pressuremeter", "Presiyometre")
UNIT_WEIGHT = Text("Unit weight", "Birim hacim ağırlık")
POISSON = Text("Poisson's ratio", "Poisson oranı")

SAMPLES = {
    "depth_m": Column(DEPTH, "m", 2),
    "vp_ms": Column("Vp", "m/s", 0),
    "vs_ms": Column("Vs", "m/s", 0),
    "unit_weight_kn_m3": Column(UNIT_WEIGHT, "kN/m³", 2),
    "ultimate_kpa": Column(ULTIMATE, "kPa", 0),
    "safety_factor": Column(Text("Safety factor", "Güvenlik sayısı"), "", 2),
    "allowable_kpa": Column(ALLOWABLE, "kPa", 0),
    "poisson_ratio": Column(POISSON, "", 3),
    "young_modulus_gpa": Column(Text("Dynamic E", "Dinamik E"), "GPa", 2),
    "shear_modulus_gpa": Column(Text("Dynamic G", "Dinamik G"), "GPa", 3),
    "bulk_modulus_gpa": Column(Text("Dynamic K", "Dinamik K"), "GPa", 2),
    "constrained_modulus_gpa": Column(Text("Dynamic M", "Dinamik M"), "GPa", 2),
    "lame_constant_gpa": Column(Text("Lamé constant", "Lamé sabiti"), "GPa", 2),
    "sonic_porosity": Column(Text("Sonic porosity", "Sonik gözeneklilik"), "", 3),
    "density_porosity": Column(Text("Density porosity", "Yoğunluk gözenekliliği"), "", 3),
}
"""Each sample's values, by JSON key."""

COMPARISON = {
    "depth_m": SAMPLES["depth_m"],
    "pressuremeter_kpa": Column(PRESSUREMETER, "kPa", 0),
    "sample_depth_m": Column(Text("Nearest sample", "En yakın örnek"), "m", 2),
    "ultimate_kpa": SAMPLES["ultimate_kpa"],
    "ultimate_difference_percent": Column(Text("Ultimate differs", "Nihai fark"), "%", 1),
    "allowable_kpa": SAMPLES["allowable_kpa"],
    "allowable_difference_percent": Column(Text("Allowable differs", "Emniyetli fark"), "%", 1),
}

_NOT_ON_SCREEN = (
    "shear_modulus_gpa",
    "bulk_modulus_gpa",
    "constrained_modulus_gpa",
    "lame_constant_gpa",
)


def sample_columns(profile: Profile) -> dict[str, list[float]]:
    return {
        key: (getattr(profile, key.replace("_gpa", "_pa")) / (1e9 if "_gpa" in key else 1)).tolist()
        for key in SAMPLES
    }


def sheets(study: Study) -> list[Sheet]:
    columns = sample_columns(study.profile)
    title = Text("Along the hole", "Kuyu boyunca")
    whole = Sheet(
        title,
        list(SAMPLES.values()),
        lambda: zip(*columns.values(), strict=True),
        on_screen=False,
    )
    comparison = [_comparison(study)] if study.comparisons else []
    return [whole, _curves(study), _on_screen(study, columns), *comparison]


def _on_screen(study: Study, columns: dict[str, list[float]]) -> Sheet:
    """The columns that hold anything, for the samples that matter most."""
    filled = [key for key, values in columns.items() if not all(map(math.isnan, values))]
    keys = [key for key in filled if key not in _NOT_ON_SCREEN]
    top, bottom, title = -math.inf, math.inf, Text("Samples with a result", "Sonuç veren örnekler")
    if (footing := study.footing) is not None:
        top = min(footing.depth_m, footing.governing_depth_m)
        bottom = max(footing.zone_bottom_m, footing.governing_depth_m)
        title = Text("Under the footing", "Temel altında")

    def rows() -> Iterator[list[Value]]:
        for index, depth in enumerate(columns["depth_m"]):
            if top <= depth <= bottom and not math.isnan(columns["ultimate_kpa"][index]):
                yield [columns[key][index] for key in keys]

    return Sheet(title, [SAMPLES[key] for key in keys], rows, in_files=False)


def _curves(study: Study) -> Sheet:
    names = {"vs": "Vs", "vp": "Vp", "density": Text("Density", "Yoğunluk")}
    columns = (
        Column(Text("Quantity", "Büyüklük")),
        Column(Text("Curve", "Eğri")),
        Column(Text("Unit", "Birim")),
        Column(Text("Declared nulls", "Bildirilmiş boş"), "", 0),
        Column(Text("Undeclared nulls", "Bildirilmemiş boş"), "", 0),
        Column(Text("Impossible values", "Olanaksız değer"), "", 0),
    )
    rows = [(names[key], *astuple(usage)) for key, usage in study.source.curves.items()]
    return Sheet(Text("Curves used", "Kullanılan eğriler"), columns, lambda: rows)


def _comparison(study: Study) -> Sheet:
    return Sheet(
        Text("Against the pressuremeter", "Presiyometreyle karşılaştırma"),
        list(COMPARISON.values()),
        lambda: ([getattr(test, key) for key in COMPARISON] for test in study.comparisons),
        note=Text(
            "Compare like with like: a test's result may be ultimate or allowable. A test with no "
            "sample within 0.5 m is left empty.",
            "Deney sonucu nihai veya emniyetli olabilir; aynı türden değerleri karşılaştırın. "
            "0,5 m yakınında örnek olmayan deney boş bırakılır.",
        ),
    )
