"""The map and plots of a check in service."""

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hydraulics.arrays import Floats
from netopt.language import Language, Text, phrase, say, show_number
from netopt.operation.characteristic import PERCENTS, Characteristic
from netopt.operation.reliability import Reliability
from netopt.report.check.sheets import (
    CURVES,
    HYDRANTS,
    RELIABILITY,
    RELIEF,
    SOURCE_FLOW,
    percent_label,
)
from netopt.report.design.network_map import MAP_INCHES, Colouring, draw_network
from netopt.report.document import Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_WORST_NAMED = 3
_MOST_TICKS = 40
_MAP = Text("Reliability of hydrants, and bottlenecks", "Hidrant güvenilirliği ve darboğazlar")
_SHORT = Text("Share of open hydrants short", "Yetersiz açık hidrant oranı")


def charts(
    found: Reliability, curves: Sequence[Characteristic], target: float | None
) -> list[Chart]:
    made = [
        Chart("map", _MAP, partial(_draw_map, found), MAP_INCHES),
        Chart("hydrants", HYDRANTS, partial(_draw_hydrants, found, target), (10.0, 7.0)),
    ]
    if found.sampled:
        made.append(Chart("short", _SHORT, partial(_draw_share_short, found), (8.0, 5.0)))
    for number, curve in enumerate(curves, 1):
        title = phrase("{c}, source {node}", "{c}: {node}", c=CURVES, node=curve.source)
        made.append(Chart(f"curves-{number}", title, partial(_draw_curves, curve)))
    return made


def _draw_map(found: Reliability, figure: "Figure", language: Language) -> None:
    design, by_node = found.design, found.by_node
    nodes = [pipe.to_node for pipe in design.project.pipes]
    shares = [None if (share := by_node.get(node)) is None else 100 * share for node in nodes]
    relief = {neck.to_node: 100 * neck.relief for neck in found.bottlenecks}
    lowest = min([95.0, *(share for share in shares if share is not None)])
    necks = Colouring(
        _label(Text("Pipes", "Borular"), RELIEF.label(language), language),
        [relief.get(node) for node in nodes],
        colours="cool",
        limits=(0, max(relief.values(), default=1)),
    )
    draw_network(
        figure.subplots(),
        design.project,
        language,
        pipes=necks if relief else None,
        nodes=Colouring(
            _label(HYDRANTS, RELIABILITY.label(language), language),
            shares,
            colours="RdYlBu",
            limits=(math.floor(lowest), 100),
        ),
        widths=[max(s.size.inner_mm for s in sized.segments) for sized in design.pipes],
        named=[h.node for h in found.worst_first[:_WORST_NAMED] if h.shortfalls],
    )


def _label(what: Text, measure: str, language: Language) -> str:
    return f"{say(what, language)}: {measure}"


def _draw_hydrants(
    found: Reliability, target: float | None, figure: "Figure", language: Language
) -> None:
    opened = [hydrant for hydrant in found.hydrants if hydrant.openings] or found.hydrants

    def series(name: str) -> Floats:
        return np.array([getattr(hydrant, name) for hydrant in opened], dtype=float)

    upper, lower = figure.subplots(2, sharex=True)
    places, size = np.arange(len(opened)), 5 if len(opened) < 100 else 2.5
    if found.sampled:
        interval = say(Text("95 % confidence interval", "% 95 güven aralığı"), language)
        limits = 100 * series("reliability_low"), 100 * series("reliability_high")
        upper.vlines(places, *limits, color="0.75", label=interval)
    label = say(RELIABILITY.heading, language).lower()
    upper.plot(places, 100 * series("reliability"), "o", markersize=size, label=label)
    if target is not None:
        upper.axhline(100 * target, color="tab:red", label=say(Text("target", "hedef"), language))
    bottom = min(upper.get_ylim()[0], 99)
    upper.set(ylabel=RELIABILITY.label(language), ylim=(bottom, 100 + (100 - bottom) / 25))
    for name, words in (
        ("mean_relative_deficit", Text("mean", "ortalama")),
        ("worst_relative_deficit", Text("worst", "en kötü")),
    ):
        lower.plot(places, series(name), "o", markersize=size, label=say(words, language))
    lower.axhline(0, color="black", linewidth=0.8)
    deficit = Text("(pressure − required) / required", "(basınç − istenen) / istenen")
    along = Text("Hydrant, line by line", "Hidrant, hat sırasıyla")
    lower.set(xlabel=say(along, language), ylabel=say(deficit, language))
    named = places[:: math.ceil(len(places) / _MOST_TICKS)]
    lower.set_xticks(named, [opened[at].node for at in named], rotation=90)
    for axes in (upper, lower):
        _finish(axes, language)


def _draw_share_short(found: Reliability, figure: "Figure", language: Language) -> None:
    axes = figure.subplots()
    exceeding = 100 * (found.runs - np.cumsum(found.runs_by_percent_short)) / found.runs
    shown = max(int(np.count_nonzero(exceeding)) + 1, 11)
    axes.plot(exceeding[:shown], "o-", markersize=3, clip_on=False)
    axes.set(
        xlabel=say(Text("Open hydrants short (%)", "Yetersiz açık hidrantlar (%)"), language),
        ylabel=say(Text("Runs with more than that (%)", "Bunu aşan denemeler (%)"), language),
        xlim=(0, shown - 1),
        ylim=(0, max(exceeding[0] * 1.1, 1)),
    )
    _finish(axes, language)


def _draw_curves(curve: Characteristic, figure: "Figure", language: Language) -> None:
    from matplotlib import colormaps

    axes, flows = figure.subplots(), [point.flow_lps for point in curve.points]
    heads = np.array([point.heads_m for point in curve.points]).T
    colours = colormaps["viridis"](np.linspace(0.9, 0, len(PERCENTS)))
    for percent, own, colour in reversed(list(zip(PERCENTS, heads, colours, strict=True))):
        axes.plot(flows, own, ".-", color=colour, label=say(percent_label(percent), language))
    design = say(Text("design flow and head", "tasarım debisi ve kotu"), language)
    axes.axhline(curve.head_m, color="tab:red", linewidth=0.8)
    axes.plot(curve.design_flow_lps, curve.head_m, "o", color="tab:red", label=design)
    needed = Text(
        "Source head that satisfies every open hydrant (m)",
        "Açık hidrantların tümüne yeten kaynak su kotu (m)",
    )
    axes.set(xlabel=SOURCE_FLOW.label(language), ylabel=say(needed, language))
    _finish(axes, language)


def _finish(axes: "Axes", language: Language) -> None:
    axes.yaxis.set_major_formatter(lambda value, _: show_number(round(value, 9), None, language))
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=8, frameon=False)
