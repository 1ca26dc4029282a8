"""The report of a design in service: on demand, or in rotation."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from netopt.language import Text, phrase, some_of
from netopt.operation.as_built import GIVEN
from netopt.operation.characteristic import PERCENTS, Characteristic
from netopt.operation.reliability import Reliability
from netopt.operation.rotation import Rotation, Turn
from netopt.report.check import charts as check_charts
from netopt.report.check import sheets as check_sheets
from netopt.report.design.criteria import criteria_sheets
from netopt.report.document import Fact, Report
from netopt.sizing.design import criteria_record

TITLE = Text("Check in service", "İşletme denetimi")

_ONE_STATE = Text(
    "Every outlet is always open (method = sum, or flows without areas), so there is one state "
    "and no sampling error. Test a rotation with --open, or random use with method = clement.",
    "Tüm çıkışlar sürekli açık (method = sum veya alansız debiler); tek bir durum var ve "
    "örnekleme hatası yok. Nöbet için --open, rastgele kullanım için method = clement verin.",
)
_TESTED = Text("Sizes tested", "Denenen çaplar")
_AS_GIVEN, _SIZED_ANEW = (
    Text("as given", "verilenler"),
    Text("a new design's", "yeni tasarımınkiler"),
)
_LOWEST = Text("Lowest reliability", "En düşük güvenilirlik")


def on_demand_report(
    found: Reliability, curves: Sequence[Characteristic], seed: int, target: float | None
) -> Report:
    """Its subject is the `Reliability`, which holds the design."""
    return Report(
        title=TITLE,
        verdict=_verdict(found, target, _on_demand_verdict(found)),
        holds=not _missing(found, target),
        data=lambda: (
            _record(found, target)
            | {"seed": seed, "characteristic_curves": [_curve_record(c) for c in curves]}
        ),
        facts=[*_facts(found), *([Fact(Text("Seed", "Tohum"), str(seed))] * found.sampled)],
        notes=[] if found.sampled else [_ONE_STATE],
        sheets=[
            *check_sheets.hydrants(found),
            check_sheets.bottlenecks(found),
            *([check_sheets.characteristic_curves(curves)] if curves else []),
            *criteria_sheets(found.design.project.criteria),
        ],
        charts=check_charts.charts(found, curves, target),
        warnings=[*found.design.warnings, *found.warnings, *_doubts(found, target)],
        subject=found,
    )


def rotation_report(rotation: Rotation, target: float | None, warnings: Sequence[str]) -> Report:
    found = rotation.reliability
    return Report(
        title=TITLE,
        verdict=_verdict(found, target, _rotation_verdict(rotation)),
        holds=not _missing(found, target),
        data=lambda: _record(found, target) | {"turns": [_turn_record(t) for t in rotation.turns]},
        facts=list(_facts(found, Text("Turns", "Nöbet sayısı"))),
        sheets=[
            check_sheets.open_hydrants(rotation),
            check_sheets.turns(rotation),
            check_sheets.bottlenecks(found),
            *criteria_sheets(found.design.project.criteria),
        ],
        charts=check_charts.charts(found, (), target),
        warnings=[*found.design.warnings, *warnings, *found.warnings],
        subject=found,
    )


def _missing(found: Reliability, target: float | None) -> list[str]:
    """The hydrants below the target. One that random draws never opened has not shown it."""
    if target is None:
        return []
    return [
        hydrant.node
        for hydrant in found.worst_first
        if (found.sampled if hydrant.reliability is None else hydrant.reliability < target)
    ]


def _verdict(found: Reliability, target: float | None, finding: Text) -> Text:
    if target is None:
        return finding
    missing = _missing(found, target)
    english, turkish = (
        (
            "The target of {target:.10g} % is missed at {count} of {all} hydrants. {finding}",
            "% {target:.10g} hedefi {all} hidranttan {count} tanesinde sağlanmıyor. {finding}",
        )
        if missing
        else (
            "The target of {target:.10g} % is met. {finding}",
            "% {target:.10g} hedefi sağlanıyor. {finding}",
        )
    )
    tested = sum(found.sampled or hydrant.openings > 0 for hydrant in found.hydrants)
    counts = {"count": len(missing), "all": tested}
    return phrase(english, turkish, target=100 * target, finding=finding, **counts)


def _on_demand_verdict(found: Reliability) -> Text:
    worst = found.worst_first[0]
    if worst.reliability is None:
        return Text("No hydrant opened in these runs.", "Bu denemelerde hiçbir hidrant açılmadı.")
    if not worst.shortfalls:
        return Text(
            "Every hydrant had its pressure whenever it was open.",
            "Her hidrant, açık olduğu her durumda istenen basıncı aldı.",
        )
    if not found.sampled:
        return phrase(
            "With every outlet open, the pressure is short at {nodes}.",
            "Tüm çıkışlar açıkken şu düğümlerde basınç yetersiz: {nodes}.",
            nodes=some_of([h.node for h in found.worst_first if h.shortfalls], 5),
        )
    return phrase(
        "The worst hydrant, {node}, has its pressure in {share:.2f} % of its openings.",
        "En kötü hidrant ({node}) açılışlarının % {share:.2f} kadarında istenen basıncı alıyor.",
        node=worst.node,
        share=rounded_down(worst.reliability),
    )


def rounded_down(share: float) -> float:
    """In per cent, so that a figure just under a target is never shown as reaching it."""
    return math.floor(share * 10_000 + 1e-7) / 100


def _rotation_verdict(rotation: Rotation) -> Text:
    short = [t.name for t in rotation.turns if not all(h.satisfied for h in t.hydrants)]
    if not short:
        return Text(
            "Every open hydrant has its pressure in every turn.",
            "Her nöbette açık hidrantların tümü istenen basıncı alıyor.",
        )
    return phrase(
        "Hydrants are short of pressure in turn {turns}.",
        "Şu nöbetlerde basıncı yetmeyen hidrant var: {turns}.",
        turns=some_of(short, 5),
    )


def _facts(found: Reliability, runs: str = Text("Runs", "Deneme sayısı")) -> Iterator[Fact]:
    worst = found.worst_first[0]
    yield Fact(_TESTED, _AS_GIVEN if found.design.status == GIVEN else _SIZED_ANEW)
    yield Fact(Text("Hydrants", "Hidrant sayısı"), len(found.hydrants))
    if not found.sampled and (idle := sum(not hydrant.openings for hydrant in found.hydrants)):
        yield Fact(Text("In no turn, so not tested", "Hiçbir nöbette yok, denenmedi"), idle)
    yield Fact(
        Text("Hydrants ever short", "En az bir kez yetersiz hidrant"),
        sum(hydrant.shortfalls > 0 for hydrant in found.hydrants),
    )
    if worst.reliability is not None:
        yield Fact(_LOWEST, rounded_down(worst.reliability), "%", 2)
    if worst.standard_error is not None and found.sampled:
        yield Fact(
            Text("Its standard error", "Standart hatası"), 100 * worst.standard_error, "%", 2
        )
    yield Fact(
        Text("Open hydrants short, on average", "Yetersiz açık hidrant oranı, ortalama"),
        100 * found.share_short,
        "%",
        2,
    )
    if found.sampled:
        yield Fact(
            Text("Runs with any hydrant short", "Yetersiz hidrantı olan denemeler"),
            100 * found.share_of_runs_short,
            "%",
            2,
        )
    yield Fact(runs, found.runs)
    for node, head in found.design.source_heads_m.items():
        yield Fact(phrase("Head at source {n}", "{n} kaynağında su kotu", n=node), head, "m", 2)


def _doubts(found: Reliability, target: float | None) -> Iterator[Text]:
    """Whether other draws could give the other answer."""
    if target is None or any(hydrant.reliability_high < target for hydrant in found.hydrants):
        return
    close = [hydrant.node for hydrant in found.worst_first if hydrant.reliability_low < target]
    if found.sampled and close:
        yield phrase(
            "the target lies within the sampling error at hydrant {nodes}, so other draws could "
            "give the other answer; raise --runs",
            "şu hidrantlarda hedef, örnekleme hatasının içinde kalıyor: {nodes}; başka denemeler "
            "tersini verebilir, --runs değerini artırın",
            nodes=some_of(close),
        )


def _record(found: Reliability, target: float | None) -> dict[str, Any]:
    design = found.design
    return found.to_dict() | {
        "target": target,
        "target_met": None if target is None else not _missing(found, target),
        "sources": [{"node": n, "head_m": head} for n, head in design.source_heads_m.items()],
        "criteria": criteria_record(design.project.criteria),
    }


def _curve_record(curve: Characteristic) -> dict[str, Any]:
    return asdict(curve) | {"percents": PERCENTS}


def _turn_record(turn: Turn) -> dict[str, Any]:
    return {
        "name": turn.name,
        "flow_lps": turn.flow_lps,
        "hydrants": [asdict(h) | {"satisfied": h.satisfied} for h in turn.hydrants],
    }
