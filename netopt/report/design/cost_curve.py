"""The curve of cost against source head, as a table and a plot."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Language, Text, phrase, say, show_number
from netopt.network.project import Derived
from netopt.network.pump import pump_duty
from netopt.report.design.summary import Addition
from netopt.report.document import Chart
from netopt.sizing.curve import CostCurve
from netopt.sizing.design import Design

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STEPS = 20
_JUMPS_LISTED = 12
_HEAD = Column(Text("Source head", "Kaynak su kotu"), "m", 2)
_PIPES = Text("Pipe cost", "Boru maliyeti")
_TOTAL = Text("With pumping", "Pompaj dahil")
_DESIGN = Text("this design", "bu tasarım")
_FREELY_SPLIT = Text("this head, freely split", "bu kot, serbest bölmeyle")
_NONE = Text("no design", "tasarım yok")
_SAMPLED = Text(
    "The network has too many class jumps to visit: the curve is interpolated between samples.",
    "Şebekede çok fazla sınıf sıçraması var: eğri, örnek noktalar arasında doğrusal alındı.",
)


class _View:
    """A curve, with the design's own head and what pumping adds."""

    def __init__(self, design: Design, curve: CostCurve) -> None:
        derived = Derived(design.project)
        self.curve, self.source = curve, derived.sources[curve.source]
        self.head = design.source_heads_m[curve.source]
        self.covers_design = curve.corners[0][0] <= self.head <= curve.corners[-1][0]
        self.mark = _DESIGN if design.extra_cost is None else _FREELY_SPLIT
        self.low, self.high = _worth_showing(curve)
        self.illustrative = design.project.criteria.catalogue.illustrative
        self._flow = derived.source_flow_lps(curve.source)

    def total(self, head: float, pipes: float | None) -> float | None:
        pump, lift = self.source.pump, max(head - self.source.head_m, 0.0)
        if pump is None or pipes is None:
            return pipes
        return pipes + pump_duty(pump, self.source.node, self._flow, lift).cost


def _worth_showing(curve: CostCurve) -> tuple[float, float]:
    """The heads that have a design, and a little on either side."""
    first, last = curve.corners[0][0], curve.corners[-1][0]
    workable = [head for head, cost in curve.corners if cost is not None] or [first, last]
    return max(first, math.floor(workable[0] - 0.5)), min(last, math.ceil(workable[-1] + 0.5))


def curve_addition(design: Design, curves: list[CostCurve]) -> Addition:
    views = [_View(design, curve) for curve in curves]
    return Addition(
        data={"cost_curves": [_record(view) for view in views]},
        sheets=[_sheet(view) for view in views],
        charts=[
            Chart(f"curve-{number}", _title(view), partial(_draw, view))
            for number, view in enumerate(views, 1)
        ],
    )


def _title(view: _View) -> str:
    return phrase(
        "Cost against head, source {node}", "Kot-maliyet eğrisi: {node}", node=view.curve.source
    )


def _record(view: _View) -> dict[str, Any]:
    return {
        "source": view.curve.source,
        "exact": view.curve.exact,
        "points": [
            {"head_m": head, "pipe_cost": cost, "total_cost": view.total(head, cost)}
            for head, cost in view.curve.corners
        ],
    }


def _sheet(view: _View) -> Sheet:
    columns = (
        _HEAD,
        Column(_PIPES, digits=2),
        *([Column(_TOTAL, digits=2)] if view.source.pump else []),
        Column(Text("Against this head", "Bu kota göre"), digits=2),
        Column(Text("Remark", "Açıklama")),
    )
    return Sheet(
        _title(view), columns, lambda: _rows(view), note="" if view.curve.exact else _SAMPLED
    )


def _rows(view: _View) -> Iterator[tuple[Value, ...]]:
    curve = view.curve
    low, high = view.low, view.high
    remarks: dict[float, str] = {
        min(low + (high - low) * step / _STEPS, high): "" for step in range(_STEPS + 1)
    }
    if workable := [head for head, cost in curve.corners if cost is not None]:
        remarks[workable[0]] = (
            Text("lowest head with a design", "tasarım veren en düşük kot")
            if workable[0] > low
            else ""
        )
    jumps = sorted(curve.jumps, key=lambda jump: jump[1] - (jump[2] or math.inf))
    for head, before, after in jumps[:_JUMPS_LISTED]:
        remarks[head] = (
            Text("a class runs out: no design above", "sınıf yetmiyor: üstünde tasarım yok")
            if after is None
            else phrase(
                "a class runs out: {jump:+,.2f} above",
                "sınıf değişiyor: üstünde {jump:+,.2f}",
                jump=after - before,
            )
        )
    own = None
    if view.covers_design:
        remarks = {head: text for head, text in remarks.items() if abs(head - view.head) > 1e-6}
        remarks[view.head], own = view.mark, view.total(view.head, curve.cost_at(view.head))
    for head in sorted(remarks):
        pipes = curve.cost_at(head)
        total = view.total(head, pipes)
        change = None if total is None or own is None else total - own
        remark = _NONE if pipes is None else remarks[head] or None
        yield head, pipes, *([total] if view.source.pump else []), change, remark


def _draw(view: _View, figure: "Figure", language: Language) -> None:
    axes, curve = figure.subplots(), view.curve
    heads = [head for head, _ in curve.corners]
    series = {_PIPES: [cost for _, cost in curve.corners]}
    if view.source.pump:
        series[_TOTAL] = [view.total(*corner) for corner in curve.corners]
    for label, costs in series.items():
        axes.plot(
            heads,
            [math.nan if cost is None else cost for cost in costs],
            label=say(label, language),
        )
    empty = [
        (low, high - low)
        for (low, cost), (high, next_cost) in zip(curve.corners, curve.corners[1:], strict=False)
        if cost is None and next_cost is None
    ]
    if empty:
        everywhere = axes.get_xaxis_transform()
        axes.broken_barh(
            empty, (0, 1), transform=everywhere, color="0.88", zorder=0, label=say(_NONE, language)
        )
    if view.covers_design and (cost := view.total(view.head, curve.cost_at(view.head))) is not None:
        axes.plot(view.head, cost, "o", color="black", label=say(view.mark, language))
    money = (
        Text("Cost (illustrative prices)", "Maliyet (örnek fiyatlar)")
        if view.illustrative
        else Text("Cost", "Maliyet")
    )
    axes.set(xlabel=_HEAD.label(language), ylabel=say(money, language), xlim=(view.low, view.high))
    axes.yaxis.set_major_formatter(lambda value, _: show_number(value, 0, language))
    axes.legend()
