"""The sections, keys and columns of a `.gen` file."""

from collections.abc import Mapping

from netopt.formats.project.bound_fields import bind
from netopt.formats.project.data import ELEVATION_NAMES
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field
from netopt.network.criteria import Demand, Pressure, Source
from netopt.network.losses import Losses
from netopt.network.pump import Pump

SECTIONS = (
    Field("sources", names=("kaynaklar", "kaynak", "source")),
    Field("demand", names=("talep",)),
    Field("pressure", names=("basınç",)),
    Field("losses", names=("kayıplar",)),
    Field("pipes", names=("borular",)),
    Field("pump", names=("pompa",)),
)

SOURCE_COLUMNS = bind(
    Source,
    ("node", "head", "elevation"),
    node=("node", None, ("düğüm", "nokta", "nokta no", "düğüm no", "kaynak", "source", "name")),
    head_m=("head", units.METRES, ("su kotu", "su seviyesi", "piyezometre kotu", "water level")),
    elevation_m=("elevation", units.METRES, ELEVATION_NAMES),
    x=("x", units.COORDINATE, ()),
    y=("y", units.COORDINATE, ()),
)
DEMAND_KEYS = bind(
    Demand,
    (),
    method=("method", None, ("yöntem",)),
    module_lps_ha=(
        "module",
        {"l/s/ha": 1, "l/sha": 1, "mm/d": 1 / 8.64},
        ("sulama modülü", "modül"),
    ),
    net_ratio=("net_ratio", units.FRACTION, ("net alan oranı",)),
    hours=("hours", {"h": 1, "hours": 1, "h/d": 1}, ("sulama süresi", "saat")),
    quality=("quality", units.FRACTION, ("işletme kalitesi", "kalite")),
    u=("u", units.PLAIN, ("U",)),
    hydrant_flow_lps=("hydrant_flow", units.LITRES_PER_SECOND, ("hidrant debisi",)),
    all_open=("all_open", units.PLAIN, ("tümü açık",)),
    round_up=("round_up", None, ("yukarı yuvarla",)),
)
PRESSURE_KEYS = bind(
    Pressure,
    (),
    hydrant_m=("hydrant", units.HEAD, ("hidrant",)),
    node_m=("node", units.HEAD, ("düğüm",)),
    surge_m=("surge", units.HEAD, ("darbe",)),
    ridge_m=("ridge", units.HEAD, ("tepe",)),
    cover_m=("cover", units.METRES, ("örtü",)),
    maximum_m=("maximum", units.HEAD, ("üst sınır",)),
)
LOSS_KEYS = bind(
    Losses,
    (),
    formula=("formula", None, ("formül",)),
    roughness_mm=("roughness", units.MILLIMETRES, ("pürüzlülük",)),
    c=("c", units.PLAIN, ("C",)),
    l=("l", units.PLAIN, ("L",)),
    m=("m", units.PLAIN, ("M",)),
    n=("n", units.PLAIN, ("N",)),
    viscosity_m2s=("viscosity", {"m2/s": 1, "mm2/s": 1e-6, "cst": 1e-6}, ("viskozite",)),
    minor=("minor", units.FRACTION, ("yerel kayıplar",)),
    max_gradient_m_per_km=("max_gradient", units.METRES_PER_KILOMETRE, ("en büyük eğim",)),
)
PUMP_KEYS = bind(
    Pump,
    ("station_cost", "volume", "efficiency", "tariff", "rate", "years"),
    station_cost=("station_cost", {"¤/kw": 1, "/kw": 1}, ("istasyon bedeli",)),
    volume_m3=("volume", {"m3": 1, "m3/year": 1, "m3/yil": 1, "hm3": 1e6}, ("yıllık hacim",)),
    efficiency=("efficiency", units.FRACTION, ("verim",)),
    tariff=("tariff", {"¤/kwh": 1, "/kwh": 1}, ("tarife",)),
    rate=("rate", units.FRACTION, ("iskonto oranı",)),
    years=("years", {"years": 1, "yil": 1}, ("ömür",)),
    max_head_m=("max_head", units.HEAD, ("en büyük basma",)),
)
CATALOGUE_KEY = Field("catalogue", names=("katalog", "catalog"))

FORMULA_KEYS = {
    "lechapt-calmon": ("roughness",),
    "colebrook": ("roughness", "viscosity"),
    "hazen-williams": ("c",),
    "lmn": ("l", "m", "n"),
}
"""The keys of `[losses]` that only some formulas use."""

WORDS: dict[str, Mapping[str, object]] = {
    "method": {"clement": "clement", "sum": "sum", "toplam": "sum"},
    "formula": {name.replace("-", " "): name for name in FORMULA_KEYS}
    | {"colebrook white": "colebrook"},
    "round_up": dict.fromkeys(("yes", "true", "on", "1", "evet"), True)
    | dict.fromkeys(("no", "false", "off", "0", "hayir"), False),
}
"""What each key that takes a word accepts, folded."""
