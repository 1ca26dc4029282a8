"""The criteria used, defaults included, as tables."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from netopt.formats.project import gen_keys as keys
from netopt.formats.project.bound_fields import Binding
from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text
from netopt.network.criteria import Criteria
from netopt.report.design import headings

_CLEMENT_ONLY = ("quality", "u", "hydrant_flow", "all_open", "round_up")
_UNITS = {"¤/kw": "/kW", "¤/kwh": "/kWh", "m2/s": "m²/s", "m3": "m³", "years": ""}
_SECTIONS = {section.key: Text(section.key, section.names[0]) for section in keys.SECTIONS}


def criteria_sheets(criteria: Criteria) -> list[Sheet]:
    columns = (
        Column(Text("Section", "Bölüm")),
        Column(Text("Key", "Ölçüt")),
        Column(Text("Value", "Değer")),
        headings.UNIT,
    )
    sizes = (
        headings.MATERIAL,
        headings.NOMINAL,
        headings.BORE,
        headings.CLASS,
        headings.PRICE,
        Column("vmin", "m/s"),
        Column("vmax", "m/s"),
        Column(Text("Roughness", "Pürüzlülük"), "mm"),
        Column("C"),
    )
    return [
        Sheet(
            Text("Criteria", "Ölçütler"),
            columns,
            lambda: _rows(criteria),
            note=criteria.demand.module_basis or "",
        ),
        Sheet(
            Text("Catalogue", "Katalog"),
            sizes,
            lambda: (
                (
                    s.material,
                    s.nominal_mm,
                    s.inner_mm,
                    s.pn_bar,
                    s.price,
                    s.vmin_ms,
                    s.vmax_ms,
                    s.roughness_mm,
                    s.c,
                )
                for s in criteria.catalogue.sizes
            ),
            on_screen=False,
        ),
    ]


def _rows(criteria: Criteria) -> Iterator[tuple[Value, ...]]:
    demand, losses, catalogue = criteria.demand, criteria.losses, criteria.catalogue
    for source in criteria.sources:
        node = source.node
        yield _SECTIONS["sources"], Text(f"{node}: head", f"{node}: su kotu"), source.head_m, "m"
        yield (
            _SECTIONS["sources"],
            Text(f"{node}: elevation", f"{node}: kot"),
            source.elevation_m,
            "m",
        )
        if source.pump:
            yield from _section(
                Text(f"pump {node}", f"pompa {node}"), keys.PUMP_KEYS, asdict(source.pump)
            )
    values = asdict(demand) | {
        "u": round(demand.quantile, 6),
        "quality": round(demand.probability, 6),
    }
    unused = _CLEMENT_ONLY if demand.method == "sum" else ()
    yield from _section(_SECTIONS["demand"], keys.DEMAND_KEYS, values, unused)
    yield from _section(_SECTIONS["pressure"], keys.PRESSURE_KEYS, asdict(criteria.pressure))
    own = keys.FORMULA_KEYS[losses.formula]
    others = tuple(key for used in keys.FORMULA_KEYS.values() for key in used if key not in own)
    yield from _section(_SECTIONS["losses"], keys.LOSS_KEYS, asdict(losses), others)
    name = catalogue.name or Text("own table", "kendi tablosu")
    yield _SECTIONS["pipes"], Text("catalogue", "katalog"), name, None
    yield _SECTIONS["pipes"], Text("sizes", "çap sayısı"), len(catalogue.sizes), None


def _section(
    title: str, binding: Binding, values: dict[str, Any], unused: tuple[str, ...] = ()
) -> Iterator[tuple[Value, ...]]:
    for attribute, field in binding.items():
        value = values[attribute]
        if value is None or field.key in unused:
            continue
        if isinstance(value, bool):
            value = Text("yes", "evet") if value else Text("no", "hayır")
        unit = next(iter(field.units or ()), "")
        yield title, Text(field.key, field.names[0]), value, _UNITS.get(unit, unit) or None
