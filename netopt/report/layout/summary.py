"""The report of a layout: an ordinary design, with what the choice of route saved."""

from collections.abc import Iterator
from dataclasses import replace

from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text, phrase, some_of
from netopt.layout.budget import INTERRUPTED, SETTLED, STEPS, TIME_LIMIT
from netopt.layout.result import Layout, NoRoute
from netopt.report.design import headings as h
from netopt.report.design.impossible import impossible_report
from netopt.report.design.network_map import design_map
from netopt.report.design.summary import Addition, design_report
from netopt.report.document import Fact, Report
from netopt.report.layout.routes_map import BEST, ROUTES, routes_map

TITLE = Text("Network layout", "Şebeke güzergâhı")

_SAVINGS = {
    "minimum_spanning_tree": Text(
        "Saving on the minimum spanning tree", "En kısa örten ağaca göre tasarruf"
    ),
    "shortest_path_tree": Text(
        "Saving on the shortest-path tree", "En kısa yol ağacına göre tasarruf"
    ),
    "own": Text("Saving on your own route", "Sizin güzergâhınıza göre tasarruf"),
}
_STOPS = {
    STEPS: Text("took the steps asked for", "istenen adım sayısına ulaştı"),
    TIME_LIMIT: Text("reached its time limit", "süre sınırına ulaştı"),
    INTERRUPTED: Text("was interrupted", "yarıda kesildi"),
    SETTLED: Text("found no more to gain, and ended", "yeni kazanç bulamayınca bitti"),
}
_NO_DESIGN = Text("no sizes give it a design", "hiçbir çapla tasarım mümkün değil")


def layout_report(layout: Layout) -> Report:
    addition = Addition(
        data={"layout": layout.to_dict()},
        facts=list(_facts(layout)),
        notes=[_how_it_ended(layout)],
        sheets=[_comparison(layout)],
        charts=[routes_map(layout), design_map(layout.design)],
    )
    verdict = phrase(
        "Best route found: total cost {cost:,.2f}. The sizes are optimal for this route; the route "
        "is the best found, and a cheaper one may exist. Every required pressure holds.",
        "Bulunan en iyi güzergâh: toplam maliyet {cost:,.2f}. Çaplar bu güzergâh için en uygundur; "
        "güzergâh ise bulunanların en iyisidir, daha ucuzu olabilir. İstenen basınçların tümü "
        "sağlanıyor.",
        cost=layout.design.total_cost,
    )
    report = design_report(layout.design, [addition])
    bound = Text("Lower bound for this route", "Bu güzergâh için alt sınır")
    facts = [replace(f, label=bound) if f.label == "Lower bound" else f for f in report.facts]
    return replace(report, title=TITLE, verdict=verdict, facts=facts)


def no_route_report(failure: NoRoute) -> Report:
    report, names = impossible_report(failure.diagnosis), some_of(failure.hydrants, 50)
    if failure.proved:
        verdict = phrase(
            "No route can give these hydrants their pressure, even without friction: {names}.",
            "Kayıp olmasa bile hiçbir güzergâh şu hidrantlara basıncını veremez: {names}.",
            names=names,
        )
    else:
        verdict = phrase(
            "No route was found that gives these hydrants their pressure: {names}.",
            "Şu hidrantlara basıncını veren bir güzergâh bulunamadı: {names}.",
            names=names,
        )
    nearest = Text(
        "What follows is for the route that came nearest.",
        "Aşağıdakiler, koşulları sağlamaya en çok yaklaşan güzergâh içindir.",
    )
    record = {"unserved_hydrants": list(failure.hydrants), "proved": failure.proved}
    return replace(
        report,
        title=TITLE,
        verdict=verdict,
        notes=[nearest, *report.notes],
        data=lambda: report.data() | {"layout": record},
    )


def _facts(layout: Layout) -> Iterator[Fact]:
    for baseline in layout.baselines:
        if (saving := layout.saving(baseline)) is not None:
            yield Fact(_SAVINGS[baseline.name], 100 * saving, "%", 1)


def _how_it_ended(layout: Layout) -> str:
    return phrase(
        "The search {why} after {seconds:.1f} s. To repeat it: --seed {seed} --steps {steps}",
        "Arama {seconds:.1f} s sonra {why}. Yinelemek için: --seed {seed} --steps {steps}",
        why=_STOPS[layout.stopped],
        seconds=layout.search_time_s,
        seed=str(layout.seed),
        steps=str(layout.steps),
    )


def _comparison(layout: Layout) -> Sheet:
    design = layout.design
    length = sum(pipe.length_m for pipe in design.project.pipes)
    rows: list[tuple[Value, ...]] = [(BEST, length, design.total_cost, None, None)]
    for each in layout.baselines:
        figures: tuple[Value, ...] = (_NO_DESIGN, None, None)
        if each.cost is not None:
            figures = (each.cost, each.cost - design.total_cost, 100 * (layout.saving(each) or 0))
        rows.append((ROUTES[each.name], each.length_m, *figures))
    saving = Text("Saving", "Tasarruf")
    columns = (
        Column(Text("Route", "Güzergâh")),
        replace(h.LENGTH, digits=0),
        Column(Text("Total cost", "Toplam maliyet"), digits=2),
        Column(saving, digits=2),
        Column(saving, "%", 1),
    )
    return Sheet(Text("Routes compared", "Güzergâh karşılaştırması"), columns, lambda: rows)
