"""Warnings for input that could be real, but is more likely a slip."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from netopt.language import Text, phrase, some_of
from netopt.network.catalogue import Size
from netopt.network.criteria import Criteria
from netopt.network.pipe import Pipe

ILLUSTRATIVE_PRICES = Text(
    "The prices are illustrative: replace them with your own price list before using any cost.",
    "Fiyatlar örnektir: maliyetleri kullanmadan önce kendi fiyat listenizi girin.",
)
_LOW_FITS_MM = {0.25: "4-9 %", 2.0: "≤ 6 %"}


def doubts(pipes: Sequence[Pipe], criteria: Criteria) -> Iterator[str]:
    if criteria.catalogue.illustrative:
        yield ILLUSTRATIVE_PRICES
    yield from _unit_slips(pipes, criteria)
    yield from _wall_doubts(pipes, criteria)
    yield from _size_doubts(criteria.catalogue.sizes)
    yield from _running_totals(pipes)
    yield from _filled_blanks(pipes)
    yield from _impossible_lengths(pipes, criteria)
    for source in criteria.sources:
        if source.head_m < source.elevation_m - criteria.pressure.cover_m and not source.pump:
            yield phrase(
                "source {node} has a head of {head:g} m, below its ground at {ground:g} m: "
                "head is the water level, not a pressure",
                "{node} kaynağının su kotu ({head:g} m) zemin kotundan ({ground:g} m) düşük: "
                "head basınç değil, su kotudur",
                node=source.node,
                head=float(source.head_m),
                ground=float(source.elevation_m),
            )
    if not any(pipe.is_hydrant or pipe.design_flow_lps for pipe in pipes):
        yield Text(
            "no node has an area or a flow, so no pipe carries water",
            "hiçbir düğümde alan veya debi yok; borular su taşımıyor",
        )


def _impossible_lengths(pipes: Sequence[Pipe], criteria: Criteria) -> Iterator[str]:
    """Pipes much shorter than their ends are apart, where most show x and y to be true metres."""
    places = {s.node: (s.x, s.y) for s in criteria.sources if s.x is not None and s.y is not None}
    places |= {p.to_node: (p.x, p.y) for p in pipes if p.x is not None and p.y is not None}
    spans = [
        (pipe, math.dist(places[pipe.from_node], places[pipe.to_node]))
        for pipe in pipes
        if pipe.from_node in places and pipe.to_node in places
    ]
    short = [pipe.label for pipe, span in spans if pipe.length_m < 0.9 * span - 20]
    straight = sum(math.isclose(pipe.length_m, span, rel_tol=0.02) for pipe, span in spans)
    if short and straight > len(spans) / 2:
        yield phrase(
            "these pipes are shorter than x and y put their ends apart: {pipes}; check the lengths",
            "şu borular x ve y'ye göre uçları arasındaki uzaklıktan kısa: {pipes}; boyları "
            "denetleyin",
            pipes=some_of(short),
        )


def _unit_slips(pipes: Sequence[Pipe], criteria: Criteria) -> Iterator[str]:
    demand, sizes = criteria.demand, criteria.catalogue.sizes
    bores = [size.inner_mm for size in sizes] + [p.existing_mm for p in pipes if p.existing_mm]
    flows = [pipe.flow_lps for pipe in pipes if pipe.flow_lps]
    fixed = [pipe.design_flow_lps for pipe in pipes if pipe.design_flow_lps]
    areas = [pipe.area_ha for pipe in pipes]
    # The value, its plausible range, its unit, and the unit that it is likely in.
    checks = (
        ("inner", min(bores), 10, 1e9, "mm", "m"),
        ("flow", max(flows, default=None), 0.25, 1e9, "l/s", "m³/s"),
        ("design_flow", max(fixed, default=None), 0.25, 1e9, "l/s", "m³/s"),
        ("hydrant_flow", demand.hydrant_flow_lps, 0.25, 1e9, "l/s", "m³/s"),
        ("length", max(pipe.length_m for pipe in pipes), 5, 1e9, "m", "km"),
        ("length", max(pipe.length_m for pipe in pipes), 0, 50_000, "m", "cm"),
        ("area", max(areas), 0, 5000, "ha", "m²"),
        ("module", demand.module_lps_ha, 0.02, 1e9, "l/s/ha", "m³/s/ha"),
        ("module", demand.module_lps_ha, 0, 5, "l/s/ha", "mm/day"),
        ("roughness", criteria.losses.roughness_mm or None, 0.0011, 1e9, "mm", "m"),
        ("pn", max(size.pn_bar or 0 for size in sizes), 0, 50, "bar", "m"),
        ("max_gradient", criteria.losses.max_gradient_m_per_km, 0.2, 1e9, "m/km", "m/m"),
    )
    for key, value, low, high, unit, likely in checks:
        if value is not None and not low <= value <= high:
            yield phrase(
                "{key} {value:g} was taken as {unit}, which is unusual: is it in {likely}?",
                "{key} {value:g}, {unit} olarak alındı; alışılmadık bir değer: {likely} mi?",
                key=key,
                value=float(value),
                unit=unit,
                likely=likely,
            )


def _size_doubts(sizes: Sequence[Size]) -> Iterator[str]:
    ranges: dict[object, list[Size]] = defaultdict(list)
    for size in sorted(sizes, key=lambda size: size.inner_mm):
        ranges[size.material, size.pn_bar].append(size)
    if cheap := [
        larger.label
        for own in ranges.values()
        for smaller, larger in pairwise(own)
        if larger.price < smaller.price / 2 and larger.inner_mm > smaller.inner_mm
    ]:
        yield phrase(
            "{sizes} costs less than half as much as the size below it: is its price right?",
            "{sizes}, bir küçük çapın yarısından ucuz: fiyatı doğru mu?",
            sizes=some_of(cheap),
        )
    if all(size.nominal_mm and size.inner_mm > 1.05 * size.nominal_mm for size in sizes):
        yield Text(
            "every bore is above its nominal diameter: are inner and nominal swapped?",
            "bütün iç çaplar anma çapından büyük: inner ve nominal sütunları yer mi değiştirmiş?",
        )


def _running_totals(pipes: Sequence[Pipe]) -> Iterator[str]:
    """A column that never grows downstream, and starts far above its ends, holds pipes' totals."""
    for key, attribute in (("flow", "flow_lps"), ("area", "area_ha")):
        if not all(getattr(pipe, attribute) for pipe in pipes):
            continue
        values = {pipe.to_node: getattr(pipe, attribute) for pipe in pipes}
        inner = {pipe.from_node for pipe in pipes}
        ends = [value for node, value in values.items() if node not in inner]
        falls = all(values[p.to_node] <= values.get(p.from_node, values[p.to_node]) for p in pipes)
        if falls and len(pipes) > 3 and max(values.values()) >= 2 * max(ends):
            yield phrase(
                "{key} was taken as each node's own, but looks like the total below each pipe; "
                "give each hydrant's alone, and a pipe's flow as design_flow",
                "{key} her düğümün kendi değeri olarak alındı, ancak borunun mansabındaki toplama "
                "benziyor; yalnız hidrantınkini, boru debisini ise design_flow olarak verin",
                key=key,
            )


def _filled_blanks(pipes: Sequence[Pipe]) -> Iterator[str]:
    """Cells that were likely meant to be empty."""
    if dry := [pipe.label for pipe in pipes if pipe.is_hydrant and pipe.design_flow_lps == 0]:
        yield phrase(
            "design_flow is 0 in {pipes}, so no water is carried to the hydrant there; leave the "
            "cell empty for the computed flow",
            "şu borularda design_flow 0, hidranta su taşınmıyor: {pipes}; hesaplanan debi için "
            "hücreyi boş bırakın",
            pipes=some_of(dry),
        )
    if slack := [pipe.to_node for pipe in pipes if pipe.is_hydrant and pipe.pressure_m == 0]:
        yield phrase(
            "pressure is 0 at hydrants {nodes}, so none is required there; leave the cell empty "
            "for the default",
            "şu hidrantlarda pressure 0, basınç aranmıyor: {nodes}; varsayılan basınç için "
            "hücreyi boş bırakın",
            nodes=some_of(slack),
        )
    inner = {pipe.from_node for pipe in pipes}
    if idle := [p.to_node for p in pipes if p.valve_m is not None and p.to_node not in inner]:
        yield phrase(
            "the reducers at {nodes} have no pipe below them, and change nothing: valve is an "
            "outlet pressure in m, and 0 is a break-pressure tank",
            "şu basınç kırıcıların mansabında boru yok, etkisizler: {nodes}; valve, m cinsinden "
            "çıkış basıncıdır, 0 ise maslaktır",
            nodes=some_of(idle),
        )


def _wall_doubts(pipes: Sequence[Pipe], criteria: Criteria) -> Iterator[str]:
    losses, sizes = criteria.losses, criteria.catalogue.sizes
    own = {size.roughness_mm for size in sizes}
    own |= {pipe.roughness_mm for pipe in pipes if pipe.existing_mm}
    if losses.formula == "lechapt-calmon":
        used = {losses.roughness_mm if value is None else value for value in own}
        for roughness in sorted(used & _LOW_FITS_MM.keys()):
            yield phrase(
                "Lechapt-Calmon's fit for a roughness of {k:g} mm gives losses {low} below "
                "Colebrook's; formula = colebrook is safer",
                "{k:g} mm pürüzlülükte Lechapt-Calmon kayıpları Colebrook'tan {low} düşüktür; "
                "formula = colebrook daha güvenlidir",
                k=float(roughness),
                low=_LOW_FITS_MM[roughness],
            )
    if losses.formula in ("hazen-williams", "lmn") and own != {None}:
        yield unused_setting("roughness", losses.formula)
    own_c = any(size.c for size in sizes) or any(pipe.c for pipe in pipes)
    if losses.formula != "hazen-williams" and own_c:
        yield unused_setting("c", losses.formula)
    stray = [
        pipe.label
        for pipe in pipes
        if pipe.existing_mm is None
        and (pipe.roughness_mm is not None or pipe.c or pipe.renew != "keep")
    ]
    if stray:
        yield phrase(
            "roughness, c and renew describe existing pipes, and are ignored for {pipes}",
            "roughness, c ve renew mevcut borular içindir; şu borularda yok sayıldı: {pipes}",
            pipes=some_of(stray),
        )


def unused_setting(key: str, formula: str) -> str:
    return phrase(
        "{key} is given, but the formula {formula} does not use it",
        "{key} verilmiş, ancak {formula} formülü bunu kullanmaz",
        key=key,
        formula=formula,
    )
