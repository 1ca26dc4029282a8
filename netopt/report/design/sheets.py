"""A design's tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text, phrase
from netopt.network.flows import sum_below
from netopt.network.project import Derived
from netopt.report.design import headings as h
from netopt.sizing.design import Design, Segment
from netopt.sizing.pieces import EXISTING, NEW, PARALLEL

Row = Sequence[Value]

PIPES = Text("Pipes", "Borular")
_ROLES = {
    NEW: Text("new", "yeni"),
    PARALLEL: Text("parallel", "paralel"),
    EXISTING: Text("existing", "mevcut"),
}
_GRADIENT = Column(Text("Gradient", "Hidrolik Eğim"), "m/m", 7)
_ROLE = Column(Text("Role", "Durum"))


def segment_label(segment: Segment) -> str:
    if segment.role == NEW:
        return segment.size.label
    return phrase(
        "{role} {size}", "{role} {size}", role=_ROLES[segment.role], size=segment.size.label
    )


def pipes_on_screen(design: Design) -> Sheet:
    def rows() -> Iterator[Row]:
        for sized in design.pipes:
            for number, segment in enumerate(sized.segments, 1):
                ends = (sized.pipe.from_node, sized.pipe.to_node, sized.flow_lps)
                at_end = (sized.pressure_m, sized.static_pressure_m)
                yield (
                    *(ends if number == 1 else (None,) * 3),
                    *(
                        segment_label(segment),
                        segment.size.inner_mm,
                        segment.length_m,
                        segment.velocity_ms,
                    ),
                    *(at_end if number == len(sized.segments) else (None,) * 2),
                    segment.cost,
                )

    columns = (
        h.FROM,
        h.TO,
        h.FLOW,
        h.SIZE,
        h.BORE,
        h.LENGTH,
        h.VELOCITY,
        h.PRESSURE,
        h.STATIC,
        h.COST,
    )
    return Sheet(PIPES, columns, rows, in_files=False)


def table_10(design: Design) -> Sheet:
    """The old program's layout, then what it lacked. A pipe's third size starts another row."""
    laid = (h.MATERIAL, h.NOMINAL, h.LENGTH, h.VELOCITY, _GRADIENT)
    columns = [
        *(h.FROM, h.TO, h.LINE, h.NAME),
        Column(Text("Pipe length", "Boru Uzunluğu"), "m", 2),
        Column(Text("Start elevation", "Başlangıç Kotu"), "m", 2),
        Column(Text("End elevation", "Bitiş Kotu"), "m", 2),
        *(h.STATIC, h.PRESSURE),
        Column(Text("Required head", "İstenen Düşü"), "m", 2),
        Column(Text("Total area", "Toplam Alan"), "ha", 2),
        h.FLOW,
        *_numbered(laid),
        h.HYDRANT_AREA,
        *_numbered((h.COST,)),
        *_numbered((h.BORE, h.CLASS, _ROLE)),
        Column(Text("Source head", "Kaynak Su Kotu"), "m", 2),
    ]
    if not design.project.criteria.catalogue.illustrative:
        return Sheet(PIPES, columns, lambda: _table_10_rows(design), on_screen=False)
    mark = Text("illustrative", "örnek")
    return Sheet(
        PIPES,
        [*columns, Column(Text("Prices", "Fiyatlar"))],
        lambda: ((*row, mark) for row in _table_10_rows(design)),
        on_screen=False,
    )


def nodes(design: Design) -> Sheet:
    def rows() -> Iterator[Row]:
        for source in design.project.criteria.sources:
            head = design.source_heads_m[source.node]
            above = head - source.elevation_m
            yield (
                source.node,
                Text("source", "kaynak"),
                source.x,
                source.y,
                source.elevation_m,
                head,
                above,
                above,
                None,
                None,
                None,
            )
        for sized in design.pipes:
            pipe = sized.pipe
            yield (
                *(pipe.to_node, pipe.name, pipe.x, pipe.y, pipe.elevation_m, sized.head_m),
                *(sized.pressure_m, sized.static_pressure_m, sized.required_pressure_m),
                *(pipe.area_ha or None, pipe.valve_m),
            )

    columns = (
        *(h.NODE, h.NAME, Column("X"), Column("Y"), h.ELEVATION, h.HEAD, h.PRESSURE, h.STATIC),
        *(h.REQUIRED, h.HYDRANT_AREA),
        Column(Text("Reducer outlet", "Basınç Kırıcı Çıkışı"), "m", 2),
    )
    return Sheet(Text("Nodes", "Düğümler"), columns, rows, on_screen=False)


def bill_of_quantities(design: Design, fittings: Sequence[tuple[str, int]]) -> Sheet:
    """Pipe by size and class, then the count of each fitting, which has no price."""

    def rows() -> Iterator[Row]:
        bill = design.bill_of_quantities()
        for row in bill:
            yield row.size.label, row.size.inner_mm, row.length_m, "m", row.size.price, row.cost
        yield (
            Text("Total", "Toplam"),
            None,
            sum(row.length_m for row in bill),
            "m",
            None,
            design.pipe_cost,
        )
        reducers = sum(sized.pipe.valve_m is not None for sized in design.pipes)
        for label, count in [(Text("Pressure reducer", "Basınç kırıcı"), reducers), *fittings]:
            if count:
                yield label, None, count, Text("no.", "adet"), None, None

    columns = (
        Column(Text("Item", "Kalem")),
        h.BORE,
        Column(Text("Quantity", "Miktar"), digits=2),
        *(h.UNIT, h.PRICE, h.COST),
    )
    extra = Text(
        "Costs include the routes' extra prices.", "Bedellere güzergâh ek fiyatları dahildir."
    )
    note = extra if any(sized.pipe.extra_price for sized in design.pipes) else ""
    return Sheet(Text("Bill of quantities", "Metraj"), columns, rows, note=note)


def critical_points(design: Design) -> Sheet:
    def rows() -> Iterator[Row]:
        by_node = {sized.pipe.to_node: sized for sized in design.pipes}
        for point in design.critical:
            pipe = by_node[point.node].pipe
            if point.chainage_m is None:
                kind = Text("hydrant", "hidrant") if pipe.is_hydrant else Text("junction", "ayrım")
                yield point.node, pipe.name, kind, by_node[point.node].pressure_m, point.price_per_m
            else:
                ridge = design.project.criteria.pressure.ridge_m
                yield point.node, None, ridge_label(point.chainage_m), ridge, point.price_per_m

    return Sheet(
        Text("Critical hydrants and nodes", "Kritik hidrant ve düğümler"),
        (
            *(h.NODE, h.NAME, Column(Text("Kind", "Tür")), h.PRESSURE),
            Column(Text("Price of 1 m of pressure", "1 m basıncın bedeli"), digits=2),
        ),
        rows,
    )


def ridge_label(chainage_m: float) -> str:
    return phrase(
        "ridge at {at:.0f} m of its pipe", "borusunun {at:.0f}. metresinde tepe", at=chainage_m
    )


def _numbered(columns: Sequence[Column]) -> Iterator[Column]:
    for number in ("1", "2"):
        for column in columns:
            yield replace(column, heading=phrase("{c} {n}", "{c} {n}", c=column.heading, n=number))


def _table_10_rows(design: Design) -> Iterator[Row]:
    derived = Derived(design.project)
    areas = sum_below(derived.parents, np.array([pipe.area_ha for pipe in design.project.pipes]))
    for sized, start, area in zip(
        design.pipes, derived.start_elevations_m, areas.tolist(), strict=True
    ):
        pipe = sized.pipe
        whole: Row = (
            *(pipe.line, pipe.name, pipe.length_m, start, pipe.elevation_m),
            *(sized.static_pressure_m, sized.pressure_m),
            *(pipe.elevation_m + sized.required_pressure_m, area, sized.flow_lps),
        )
        own_area: float | None = pipe.area_ha
        for pair in zip_longest(sized.segments[::2], sized.segments[1::2]):
            first, second = map(_segment_cells, pair)
            yield (
                *(pipe.from_node, pipe.to_node, *whole, *first[:5], *second[:5], own_area),
                *(first[5], second[5], *first[6:], *second[6:]),
                design.source_heads_m.get(pipe.from_node),
            )
            whole, own_area = (None,) * len(whole), None


def _segment_cells(segment: Segment | None) -> Row:
    if segment is None:
        return (None,) * 9
    size = segment.size
    return (
        *(size.material, size.nominal_mm or size.inner_mm, segment.length_m, segment.velocity_ms),
        *(segment.gradient_m_per_km / 1000, segment.cost),
        *(size.inner_mm, size.pn_bar, _ROLES[segment.role]),
    )
