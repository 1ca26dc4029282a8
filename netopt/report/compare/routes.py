"""The report of several routes, ranked by their cost under the same criteria."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from netopt.formats.sheets import Column, Sheet
from netopt.language import Text, phrase, some_of
from netopt.network.criteria import Criteria
from netopt.network.plausibility import ILLUSTRATIVE_PRICES
from netopt.report.compare.charts import Bar, bar_chart
from netopt.report.compare.records import ERROR, excess, figures_record
from netopt.report.compare.study import Figures, Outcome, about, gathered_warnings
from netopt.report.compare.summary import AREA, ERROR_WORD, FLOW, REMARK, VERDICT, Row, remark
from netopt.report.design.criteria import criteria_sheets
from netopt.report.document import Chart, Report
from netopt.sizing.comparison import DEARER, Tolerances, costs_agree
from netopt.sizing.design import criteria_record

_CHEAPEST, _IMPOSSIBLE = "cheapest", "impossible"
_TITLE = Text("Routes by cost", "Maliyete göre güzergâhlar")
_VERDICTS = {
    _CHEAPEST: Text(_CHEAPEST, "en ucuz"),
    DEARER: Text(DEARER, "daha pahalı"),
    _IMPOSSIBLE: Text(_IMPOSSIBLE, "çözümsüz"),
    ERROR: ERROR_WORD,
}
_COST = Text("Cost", "Maliyet")
_COLUMNS = (
    Column(Text("Rank", "Sıra")),
    Column(Text("Route", "Güzergâh")),
    Column(Text("Length", "Uzunluk"), "m", 0),
    *(Column(Text("Hydrants", "Hidrant Sayısı")), AREA, FLOW, Column(_COST, digits=2)),
    Column(Text("Above cheapest", "En Ucuzdan Fark"), digits=2),
    Column(Text("Above", "Fark"), "%", 2),
    VERDICT,
)
_SAME_DEMAND = 1e-4


@dataclass(frozen=True)
class _Placed:
    outcome: Outcome
    verdict: str
    rank: int | None = None
    above: tuple[float | None, float | None] = (None, None)


def routes_report(
    outcomes: Sequence[Outcome],
    criteria: Criteria,
    tolerances: Tolerances,
    warnings: Sequence[str] = (),
) -> Report:
    ranking = _ranked(outcomes, tolerances)
    unlike = list(_unlike(ranking))
    return Report(
        title=_TITLE,
        verdict=_summary(ranking),
        holds=ranking[0].verdict == _CHEAPEST,
        broken=any(placed.verdict == ERROR for placed in ranking),
        data=lambda: {"routes": list(map(_record, ranking)), "criteria": criteria_record(criteria)},
        notes=[
            *(about([o.name], reason) for o in outcomes for reason in o.reasons),
            *([ILLUSTRATIVE_PRICES] if criteria.catalogue.illustrative else []),
        ],
        sheets=[
            Sheet(_TITLE, _COLUMNS, lambda: map(_row, ranking), in_files=False),
            Sheet(
                _TITLE,
                (*_COLUMNS, REMARK),
                lambda: ((*_row(p), remark(p.outcome, p.outcome.reasons)) for p in ranking),
                on_screen=False,
            ),
            *criteria_sheets(criteria),
        ],
        charts=list(_charts(ranking, criteria)),
        warnings=[*unlike, *warnings, *gathered_warnings(outcomes)],
        subject=outcomes,
    )


def _ranked(outcomes: Sequence[Outcome], tolerances: Tolerances) -> list[_Placed]:
    """Cheapest first, and those without a design last. Equal costs share a rank."""
    priced = sorted(((o.cost, o) for o in outcomes if o.cost is not None), key=lambda pair: pair[0])
    ranking, rank = [], 1
    for place, (cost, outcome) in enumerate(priced, 1):
        rank = rank if costs_agree(cost, priced[rank - 1][0], tolerances) else place
        verdict = _CHEAPEST if rank == 1 else DEARER
        ranking.append(_Placed(outcome, verdict, rank, excess(cost, priced[0][0])))
    unpriced = (outcome for outcome in outcomes if outcome.cost is None)
    return ranking + [_Placed(o, ERROR if o.faults else _IMPOSSIBLE) for o in unpriced]


def _summary(ranking: Sequence[_Placed]) -> str:
    best = [placed.outcome.name for placed in ranking if placed.verdict == _CHEAPEST]
    if not best:
        return Text("No route has a design.", "Hiçbir güzergâh için tasarım bulunamadı.")
    return phrase(
        "Cheapest route: {names}, at {cost:,.2f}; {sized} of {count} could be sized.",
        "En ucuz güzergâh: {names}, maliyeti {cost:,.2f}; {count} güzergâhtan {sized} tanesi "
        "boyutlandırıldı.",
        names=some_of(best, 3),
        cost=ranking[0].outcome.cost,
        sized=sum(placed.rank is not None for placed in ranking),
        count=len(ranking),
    )


def _unlike(ranking: Sequence[_Placed]) -> Iterator[str]:
    """A route that leaves a hydrant out wins unfairly."""
    sized = [(p.outcome.name, p.outcome.figures) for p in ranking if p.rank and p.outcome.figures]
    for name, figures in sized[1:]:
        best_name, best = sized[0]
        if not _serve_alike(figures, best):
            yield phrase(
                "{name} serves {own}, but {best} serves {other}: their costs do not compare",
                "{name} ({own}) ile {best} ({other}) aynı talebi karşılamıyor: maliyetleri "
                "karşılaştırılamaz",
                name=name,
                own=_served(figures),
                best=best_name,
                other=_served(best),
            )
        if figures.source_heads_m != best.source_heads_m:
            yield phrase(
                "{name} and {best} have different water levels at their sources",
                "{name} ile {best} için kaynak su kotları farklı",
                name=name,
                best=best_name,
            )


def _serve_alike(one: Figures, other: Figures) -> bool:
    return one.hydrants == other.hydrants and math.isclose(
        one.demand_lps, other.demand_lps, rel_tol=_SAME_DEMAND
    )


def _served(figures: Figures) -> str:
    return phrase(
        "{count} hydrants that draw {flow:,.2f} l/s on average",
        "{count} hidrant, ortalama {flow:,.2f} l/s",
        count=figures.hydrants,
        flow=figures.demand_lps,
    )


def _row(placed: _Placed) -> Row:
    outcome, f = placed.outcome, placed.outcome.figures
    return (
        *(placed.rank, outcome.name),
        *((f.length_m, f.hydrants, f.area_ha, f.flow_lps) if f else (None,) * 4),
        *(outcome.cost, *placed.above, _VERDICTS[placed.verdict]),
    )


def _record(placed: _Placed) -> dict[str, Any]:
    return {
        "name": placed.outcome.name,
        "verdict": placed.verdict,
        "rank": placed.rank,
        "cost": placed.outcome.cost,
        "difference": placed.above[0],
        "difference_percent": placed.above[1],
        **figures_record(placed.outcome),
    }


def _charts(ranking: Sequence[_Placed], criteria: Criteria) -> Iterator[Chart]:
    bars = [
        Bar(placed.outcome.name, placed.outcome.cost, placed.verdict == _CHEAPEST)
        for placed in ranking
        if placed.outcome.cost is not None
    ]
    invented = Text("Cost, at illustrative prices", "Maliyet (örnek fiyatlarla)")
    if bars:
        axis = invented if criteria.catalogue.illustrative else _COST
        yield bar_chart(_TITLE, axis, bars, digits=0)
