"""The report of a design."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from netopt.formats.layers import PointLayer
from netopt.formats.sheets import Sheet
from netopt.language import Text, phrase
from netopt.network.plausibility import ILLUSTRATIVE_PRICES
from netopt.network.project import Derived
from netopt.network.pump import PumpDuty
from netopt.report.design import sheets as design_sheets
from netopt.report.design.criteria import criteria_sheets
from netopt.report.design.files import design_writers
from netopt.report.document import Chart, Fact, Report
from netopt.sizing.design import Design

TITLE = Text("Network design", "Şebeke tasarımı")


@dataclass(frozen=True, kw_only=True)
class Addition:
    """A further study of a design, such as its air valves, as part of the design's report.

    `data` adds keys to the JSON, and `fittings` (name, count) rows to the bill of quantities.
    A `failure` makes the answer no, and leads the verdict.
    """

    data: Mapping[str, Any] = field(default_factory=dict)
    failure: str | None = None
    facts: Sequence[Fact] = ()
    notes: Sequence[str] = ()
    sheets: Sequence[Sheet] = ()
    charts: Sequence[Chart] = ()
    warnings: Sequence[str] = ()
    fittings: Sequence[tuple[str, int]] = ()
    layers: Sequence[PointLayer] = ()


def design_report(design: Design, additions: Sequence[Addition] = ()) -> Report:
    criteria, verdict = design.project.criteria, _verdict(design)
    failures = [more.failure for more in additions if more.failure]
    return Report(
        title=TITLE,
        verdict=failures[0] if failures else verdict,
        holds=not failures,
        data=lambda: design.to_dict() | {k: v for more in additions for k, v in more.data.items()},
        facts=[*_facts(design), *(fact for more in additions for fact in more.facts)],
        notes=[
            *([*failures[1:], verdict] if failures else []),
            *([ILLUSTRATIVE_PRICES] if criteria.catalogue.illustrative else []),
            *(note for more in additions for note in more.notes),
        ],
        sheets=[
            design_sheets.table_10(design),
            design_sheets.pipes_on_screen(design),
            design_sheets.nodes(design),
            design_sheets.bill_of_quantities(
                design, [f for more in additions for f in more.fittings]
            ),
            design_sheets.critical_points(design),
            *(sheet for more in additions for sheet in more.sheets),
            *criteria_sheets(criteria),
        ],
        charts=[chart for more in additions for chart in more.charts],
        warnings=[*design.warnings, *(warning for more in additions for warning in more.warnings)],
        writers=design_writers(design, [layer for more in additions for layer in more.layers]),
        subject=design,
    )


def _verdict(design: Design) -> str:
    cost = design.total_cost
    if design.status == "optimal":
        return phrase(
            "Optimal design: total cost {cost:,.2f}. Every required pressure holds.",
            "En uygun tasarım: toplam maliyet {cost:,.2f}. İstenen basınçların tümü sağlanıyor.",
            cost=cost,
        )
    return phrase(
        "Best design found: total cost {cost:,.2f}, at most {gap:.3g} % above the least possible. "
        "Every required pressure holds.",
        "Bulunan en iyi tasarım: toplam maliyet {cost:,.2f}; en düşük değerin en çok % {gap:.3g} "
        "üzerinde. İstenen basınçların tümü sağlanıyor.",
        cost=cost,
        gap=100 * (cost / design.lower_bound - 1) if design.lower_bound > 0 else 100.0,
    )


def _facts(design: Design) -> Iterator[Fact]:
    pipes, derived = design.project.pipes, Derived(design.project)
    yield Fact(Text("Total cost", "Toplam maliyet"), design.total_cost, digits=2)
    yield Fact(Text("Lower bound", "Alt sınır"), design.lower_bound, digits=2)
    if design.extra_cost is not None:
        label = Text("Extra cost over free splitting", "Serbest bölmeye göre ek maliyet")
        yield Fact(label, design.extra_cost, digits=2)
    if design.pumps:
        yield Fact(Text("Pipe cost", "Boru maliyeti"), design.pipe_cost, digits=2)
    for duty in design.pumps:
        yield from _pump_facts(duty)
    yield Fact(Text("Pipes", "Boru sayısı"), len(pipes))
    yield Fact(Text("Length", "Uzunluk"), sum(pipe.length_m for pipe in pipes), "m", 0)
    yield Fact(Text("Hydrants", "Hidrant sayısı"), sum(pipe.is_hydrant for pipe in pipes))
    if area := sum(pipe.area_ha for pipe in pipes):
        yield Fact(Text("Area", "Alan"), area, "ha", 1)
    flow = sum(derived.source_flow_lps(node) for node in derived.sources)
    yield Fact(Text("Source flow", "Kaynak debisi"), flow, "l/s", 1)
    yield Fact(Text("Engine", "Çözücü"), design.engine)


def _pump_facts(duty: PumpDuty) -> Iterator[Fact]:
    figures = (
        (Text("head", "basma yüksekliği"), duty.head_m, "m"),
        (Text("power", "güç"), duty.power_kw, "kW"),
        (Text("energy a year", "yıllık enerji"), duty.energy_kwh_per_year, "kWh"),
        (Text("station cost", "istasyon maliyeti"), duty.station_cost, ""),
        (Text("energy, present value", "enerji, bugünkü değer"), duty.energy_cost, ""),
    )
    for what, value, unit in figures:
        label = phrase("Pump {node}: {what}", "Pompa {node}: {what}", node=duty.source, what=what)
        yield Fact(label, value, unit, 2)
