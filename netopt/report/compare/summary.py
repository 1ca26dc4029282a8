"""The report of a batch of projects against the old program's results."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from functools import partial

from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text, phrase
from netopt.network.plausibility import ILLUSTRATIVE_PRICES
from netopt.report.compare.charts import Bar, bar_chart
from netopt.report.compare.records import ERROR, excess, project_record, verdict_of
from netopt.report.compare.study import Outcome, about, gathered_warnings
from netopt.report.design import headings as h
from netopt.report.design.sheets import segment_label
from netopt.report.document import Chart, Fact, Report
from netopt.sizing import comparison as c
from netopt.sizing.comparison import Difference, Laid, Tolerances

Row = Sequence[Value]

AREA = Column(Text("Area", "Toplam Alan"), "ha", 1)
FLOW = Column(Text("Flow", "Toplam Debi"), "l/s", 1)
SECONDS = Column(Text("Time", "Süre"), "s", 2)
VERDICT = Column(Text("Verdict", "Sonuç"))
REMARK = Column(Text("Remark", "Açıklama"))
ERROR_WORD = Text(ERROR, "hata")

_TITLE = Text("Comparison with the legacy results", "Eski sonuçlarla karşılaştırma")
_PROJECT = Column(Text("Project", "Proje Adı"))
_VERDICTS = {
    c.SAME: Text(c.SAME, "aynı"),
    c.EQUAL_COST: Text(c.EQUAL_COST, "eşit maliyet"),
    c.CHEAPER: Text(c.CHEAPER, "daha ucuz"),
    c.DEARER: Text(c.DEARER, "daha pahalı"),
    ERROR: ERROR_WORD,
}
_TABLE_5 = (
    *(_PROJECT, AREA, FLOW, Column(Text("Nodes", "Düğüm Sayısı"))),
    Column(Text("Legacy cost", "Eski Maliyet"), digits=2),
    Column(Text("Our cost", "Yeni Maliyet"), digits=2),
    Column(Text("Difference", "Fark"), digits=2),
    Column(Text("Diff.", "Fark"), "%", 3),
    *(SECONDS, VERDICT),
)
_KINDS = {
    c.FLOW: Text("flow (l/s)", "debi (l/s)"),
    c.SIZE: Text("size", "çap"),
    c.SPLIT: Text("split point (m)", "çap değişim yeri (m)"),
    c.PRESSURE: Text("pressure (m)", "basınç (m)"),
}
_DIFFER = Text("Pipes that differ", "Farklı çıkan borular")
_PIPE = Column(Text("Pipe", "Boru"))
_DIFFERENCE = (
    *(_PIPE, h.LINE, Column(Text("Differs in", "Farklı Olan"))),
    Column(Text("Legacy", "Eski"), digits=2),
    Column(Text("Ours", "Yeni"), digits=2),
)
_BREAKS = Text("Limits the legacy design breaks", "Eski tasarımın aştığı sınırlar")
_BREACH = (_PIPE, h.LINE, Column(Text("Under our hydraulics", "Yeniden hesaba göre")))


def comparison_report(
    outcomes: Sequence[Outcome], tolerances: Tolerances, warnings: Sequence[str] = ()
) -> Report:
    counts = Counter(map(verdict_of, outcomes))
    return Report(
        title=_TITLE,
        verdict=_summary(counts),
        holds=not counts[c.DEARER],
        broken=bool(counts[ERROR]),
        data=lambda: {
            "projects": [project_record(outcome) for outcome in outcomes],
            "tolerances": asdict(tolerances),
        },
        facts=_tolerance_facts(tolerances),
        notes=[about([o.name], note) for o in outcomes for note in _explanation(o)],
        sheets=list(_sheets(outcomes)),
        charts=list(_charts(outcomes)),
        warnings=[*warnings, *gathered_warnings(outcomes)],
        subject=outcomes,
    )


def joined(texts: Sequence[str], separator: str) -> str:
    """The texts in a row, in both languages."""
    template = separator.join(f"{{t{index}}}" for index in range(len(texts)))
    return phrase(template, template, **{f"t{index}": text for index, text in enumerate(texts)})


def remark(outcome: Outcome, notes: Sequence[str]) -> str | None:
    """What a table saved by itself must say beside its figures."""
    invented = outcome.figures and outcome.figures.illustrative_prices
    return joined([*notes, *([ILLUSTRATIVE_PRICES] if invented else [])], " | ") or None


def _summary(counts: Counter[str]) -> str:
    total = counts.total()
    found = [
        phrase("{n} {word}", "{n} {word}", n=counts[verdict], word=word)
        for verdict, word in _VERDICTS.items()
        if counts[verdict]
    ]
    return phrase(
        "Our design against the old, in {total} {projects}: {found}.",
        "{total} projede yeni tasarım eskisine göre: {found}.",
        total=total,
        projects="project" if total == 1 else "projects",
        found=joined(found, ", "),
    )


def _tolerance_facts(tolerances: Tolerances) -> list[Fact]:
    return [
        Fact(Text("Flow tolerance", "Debi toleransı"), tolerances.flow_lps, "l/s"),
        Fact(Text("Split tolerance", "Çap değişim yeri toleransı"), tolerances.split_m, "m"),
        Fact(Text("Pressure tolerance", "Basınç toleransı"), tolerances.pressure_m, "m"),
        Fact(Text("Cost tolerance", "Maliyet toleransı"), tolerances.cost_percent, "%"),
    ]


def _explanation(outcome: Outcome) -> Iterator[str]:
    yield from outcome.reasons
    if (found := outcome.comparison) is None:
        return
    if outcome.entry.total is None and found.stated_cost not in (None, found.old_cost):
        yield phrase(
            "the legacy result states {stated:,.2f}; at the project's prices it costs {cost:,.2f}",
            "eski sonuçta {stated:,.2f} yazıyor; projedeki fiyatlarla maliyeti {cost:,.2f}",
            stated=found.stated_cost,
            cost=found.old_cost,
        )
    if found.breaches:
        yield phrase(
            "the legacy design fails our check at {first}{more}",
            "eski tasarım denetimden geçmiyor; {first}{more}",
            more=phrase("; and {n} more", "; ve {n} tane daha", n=len(found.breaches) - 1)
            if len(found.breaches) > 1
            else "",
            first=found.breaches[0].message,
        )
    elif found.verdict == c.DEARER and found.breaches is None:
        yield Text(
            "with only its cost, the legacy design cannot be checked; add its result file",
            "yalnızca maliyeti bilinen eski tasarım denetlenemez; sonuç dosyasını ekleyin",
        )
    elif found.verdict == c.DEARER:
        yield Text(
            "the legacy design keeps every limit; look at --totals, --no-split and --min-segment",
            "eski tasarım tüm sınırları sağlıyor; --totals, --no-split ve --min-segment'e bakın",
        )


def _sheets(outcomes: Sequence[Outcome]) -> Iterator[Sheet]:
    """Files hold one table of each kind; the screen has each project's apart."""
    title = Text("Projects", "Projeler")
    yield Sheet(title, _TABLE_5, lambda: map(_table_5_row, outcomes), in_files=False)
    yield Sheet(
        title,
        (*_TABLE_5, REMARK),
        lambda: ((*_table_5_row(o), remark(o, list(_explanation(o)))) for o in outcomes),
        on_screen=False,
    )
    details = ((_DIFFER, _DIFFERENCE, _difference_rows), (_BREAKS, _BREACH, _breach_rows))
    for heading, columns, rows in details:
        together = partial(_together, rows, outcomes)
        yield Sheet(heading, (_PROJECT, *columns), together, on_screen=False)
    for outcome in outcomes:
        for heading, columns, rows in details:
            if any(rows(outcome)):
                own = about([outcome.name], heading)
                yield Sheet(own, columns, partial(rows, outcome), in_files=False)


def _together(
    rows: Callable[[Outcome], Iterator[Row]], outcomes: Sequence[Outcome]
) -> Iterator[Row]:
    return ((outcome.name, *row) for outcome in outcomes for row in rows(outcome))


def _table_5_row(outcome: Outcome) -> Row:
    figures, found = outcome.figures, outcome.comparison
    old_cost = found.old_cost if found else outcome.entry.total
    return (
        outcome.name,
        *((figures.area_ha, figures.flow_lps, figures.nodes) if figures else (None,) * 3),
        *(old_cost, outcome.cost, *excess(outcome.cost, old_cost)),
        *(outcome.seconds, _VERDICTS[verdict_of(outcome)]),
    )


def _difference_rows(outcome: Outcome) -> Iterator[Row]:
    for difference in outcome.comparison.differences if outcome.comparison else ():
        pipe = difference.ours.pipe
        yield pipe.label, pipe.line, _KINDS[difference.kind], *_both(difference)


def _both(difference: Difference) -> list[Value]:
    pair = (difference.old, difference.ours)
    if difference.kind == c.FLOW:
        return [laid.flow_lps for laid in pair]
    if difference.kind == c.PRESSURE:
        return [laid.pressure_m for laid in pair]
    if difference.kind == c.SPLIT and all(len(laid.segments) == 2 for laid in pair):
        return [laid.segments[0].length_m for laid in pair]
    return [_sizes(laid) for laid in pair]


def _sizes(laid: Laid) -> str:
    """Such as "PE 250 PN6 (326.90 m), PE 225 PN6": the last size runs to the end."""
    *upper, last = laid.segments
    form = "{size} ({length:.2f} m)"
    parts = [phrase(form, form, size=segment_label(s), length=s.length_m) for s in upper]
    return joined([*parts, segment_label(last)], ", ")


def _breach_rows(outcome: Outcome) -> Iterator[Row]:
    for breach in (outcome.comparison and outcome.comparison.breaches) or ():
        yield breach.pipe.label, breach.pipe.line, breach.message


def _charts(outcomes: Sequence[Outcome]) -> Iterator[Chart]:
    bars = [
        Bar(outcome.name, percent, verdict_of(outcome) == c.DEARER)
        for outcome in outcomes
        if outcome.comparison
        and (percent := excess(outcome.cost, outcome.comparison.old_cost)[1]) is not None
    ]
    if bars:
        axis = Text("Our cost above the legacy cost (%)", "Yeni maliyetin eskisinden farkı (%)")
        yield bar_chart(_TITLE, axis, sorted(bars, key=lambda bar: -abs(bar.value)), digits=3)
