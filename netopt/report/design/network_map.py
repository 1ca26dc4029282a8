"""A map of a network, coloured by a value on its pipes or nodes.

matplotlib is imported only to draw, so `plan_of` also serves maps made by other means.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from netopt.language import Language, Text, say, show_number
from netopt.network.flows import sum_below
from netopt.network.pipe import Point
from netopt.network.project import Derived, Project
from netopt.report.document import Chart
from netopt.sizing.design import Design

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import Figure

Route = tuple[Point, ...]

MAP_INCHES = (10.0, 8.0)

_MOST_NODES_NAMED = 40
_MOST_STEPS_NAMED = 30
_NO_VALUE = "0.62"
_DISTANCE = Text(
    "Schematic, not a map: distance from the source (m)", "Şematik çizim: kaynaktan uzaklık (m)"
)


@dataclass(frozen=True)
class Plan:
    """Where to draw each pipe, in the project's order, and each node, sources included."""

    routes: Sequence[Route]
    nodes: Mapping[str, Point]
    schematic: bool


@dataclass(frozen=True)
class Colouring:
    """A value for each pipe, or for each pipe's end node; None where there is none.

    With `steps`, each distinct value has a colour of its own.
    """

    label: str
    values: Sequence[float | None]
    _: KW_ONLY
    colours: str = "viridis"
    limits: tuple[float, float] | None = None
    steps: bool = False


def plan_of(project: Project) -> Plan:
    """The network at its coordinates, or as a schematic if any are missing."""
    derived = Derived(project)
    routes = [route for index in range(len(project.pipes)) if (route := derived.route(index))]
    if len(routes) < len(project.pipes):
        return schematic_plan(project)
    laid = list(zip(project.pipes, routes, strict=True))
    starts = {pipe.from_node: route[0] for pipe, route in laid}
    return Plan(routes, starts | {pipe.to_node: route[-1] for pipe, route in laid}, False)


def schematic_plan(project: Project) -> Plan:
    """x is metres from the source. A line keeps its row and each branch drops to its own, with y
    counting rows downward from 0, so no pipes cross."""
    parents = Derived(project).parents
    ends = np.array([float(not project.graph.succ[pipe.to_node]) for pipe in project.pipes])
    rows_needed = sum_below(parents, ends).tolist()
    nodes: dict[str, Point] = {}
    free_row: dict[str, float] = {}
    routes: list[Route] = []
    rows_used = 0.0
    for pipe, parent, needed in zip(project.pipes, parents, rows_needed, strict=True):
        if parent < 0:
            nodes.setdefault(pipe.from_node, (0.0, -rows_used))
            rows_used += needed
        x, y = nodes[pipe.from_node]
        row = free_row.get(pipe.from_node, y)
        free_row[pipe.from_node] = row - needed
        end = nodes[pipe.to_node] = (x + pipe.length_m, row)
        routes.append(((x, y), end) if row == y else ((x, y), (x, row), end))
    return Plan(routes, nodes, True)


def draw_network(
    axes: "Axes",
    project: Project,
    language: Language,
    *,
    pipes: Colouring | None = None,
    nodes: Colouring | None = None,
    widths: Sequence[float] | None = None,
    named: Sequence[str] = (),
) -> None:
    """Draw the pipes, as thick as their `widths` (in any unit), and the sources.

    A small network has all its nodes named; a larger one its sources and those in `named`.
    """
    plan = plan_of(project)
    _draw_routes(axes, plan.routes, pipes, widths, language)
    _draw_nodes(axes, project, plan, nodes, named, language)


def design_map(design: Design) -> Chart:
    """The design by diameter, each segment along its own part of the pipe."""

    def draw(figure: "Figure", language: Language) -> None:
        axes, plan = figure.subplots(), plan_of(design.project)
        routes: list[Route] = []
        diameters: list[float] = []
        for sized, route in zip(design.pipes, plan.routes, strict=True):
            lengths = [segment.length_m for segment in sized.segments]
            routes += divided(route, lengths, plan.schematic)
            diameters += [s.size.nominal_mm or s.size.inner_mm for s in sized.segments]
        label = Text("Diameter (mm)", "Çap (mm)")
        colouring = Colouring(label, diameters, colours="turbo", steps=True)
        _draw_routes(axes, routes, colouring, diameters, language)
        _draw_nodes(axes, design.project, plan, None, (), language)

    return Chart("map", Text("Pipe sizes", "Boru çapları"), draw, MAP_INCHES)


def divided(route: Route, lengths: Sequence[float], schematic: bool) -> list[Route]:
    """The route cut in proportion to the lengths. A schematic's drop to its row has no length."""
    if len(lengths) == 1:
        return [route]
    drop, points = (route[:-2], route[-2:]) if schematic else ((), route)
    x, y = np.array(points).T
    along = np.concatenate(([0], np.cumsum(np.hypot(np.diff(x), np.diff(y)))))
    cuts = np.cumsum([0, *lengths]) / sum(lengths) * along[-1]
    parts = []
    for start, end in pairwise(cuts):
        at = [start, *along[(along > start) & (along < end)], end]
        parts.append(tuple(zip(np.interp(at, along, x), np.interp(at, along, y), strict=True)))
    return [(*drop, *parts[0]), *parts[1:]]


def _draw_routes(
    axes: "Axes",
    routes: Sequence[Route],
    colouring: Colouring | None,
    widths: Sequence[float] | None,
    language: Language,
) -> None:
    from matplotlib.collections import LineCollection

    weights = np.ones(len(routes)) / 4 if widths is None else np.divide(widths, max(widths) or 1)
    lines = LineCollection(
        routes,
        colors=_colours(axes, colouring, language) if colouring else _NO_VALUE,
        linewidths=(0.8 + 4 * weights) * _symbol_scale(len(routes)),
        capstyle="round",
        joinstyle="round",
    )
    axes.add_collection(lines)


def _draw_nodes(
    axes: "Axes",
    project: Project,
    plan: Plan,
    colouring: Colouring | None,
    named: Sequence[str],
    language: Language,
) -> None:
    def mark(names: Sequence[str], label: Text, **style: Any) -> None:
        if names:
            x, y = np.array([plan.nodes[name] for name in names]).T
            axes.scatter(x, y, label=say(label, language), zorder=3, **style)

    pipes, area = project.pipes, 36 * _symbol_scale(len(project.pipes)) ** 2
    hydrant = Text("hydrant", "hidrant")
    if colouring is None:
        mark([pipe.to_node for pipe in pipes if pipe.is_hydrant], hydrant, s=area / 4, c="0.15")
    else:
        shown = [index for index, value in enumerate(colouring.values) if value is not None]
        colours = _colours(axes, colouring, language)[shown]
        names = [pipes[index].to_node for index in shown]
        mark(names, hydrant, s=area, c=colours, edgecolors="0.25", linewidths=0.4)
    reducers = [pipe.to_node for pipe in pipes if pipe.valve_m is not None]
    outline = {"facecolors": "none", "edgecolors": "black"}
    mark(reducers, Text("pressure reducer", "basınç kırıcı"), s=90, marker="D", **outline)
    sources = [source.node for source in project.criteria.sources]
    mark(sources, Text("source", "kaynak"), s=70, marker="s", c="black")
    for name in plan.nodes if len(pipes) <= _MOST_NODES_NAMED else (*sources, *named):
        axes.annotate(name, plan.nodes[name], xytext=(5, 5), textcoords="offset points", zorder=4)
    _frame(axes, plan, language)


def _frame(axes: "Axes", plan: Plan, language: Language) -> None:
    axes.margins(0.06)
    axes.autoscale_view()
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, frameon=False)
    if plan.schematic:
        axes.set(xlabel=say(_DISTANCE, language), yticks=[])
    else:
        axes.set(xlabel="X", ylabel="Y")
        axes.set_aspect(_aspect(plan), adjustable="datalim")


def _aspect(plan: Plan) -> float:
    """A plan that spans under five units, within the range of latitudes, is in degrees."""
    places = np.array(list(plan.nodes.values()))
    in_degrees = np.ptp(places, axis=0).max() < 5 and np.abs(places[:, 1]).max() < 85
    return 1 / math.cos(math.radians(places[0, 1])) if in_degrees else 1.0


def _colours(axes: "Axes", colouring: Colouring, language: Language) -> Any:
    """Each value's colour as RGBA, with the key drawn beside the axes."""
    values = np.array([math.nan if value is None else value for value in colouring.values])
    distinct = np.unique(values[~np.isnan(values)])
    stepped = colouring.steps and 0 < len(distinct) <= _MOST_STEPS_NAMED
    if stepped:
        values = np.where(np.isnan(values), math.nan, np.searchsorted(distinct, values))
        scale = _scale(colouring.colours, (-0.5, len(distinct) - 0.5), len(distinct))
    else:
        span = (distinct[0], distinct[-1]) if len(distinct) else (0, 1)
        scale = _scale(colouring.colours, colouring.limits or span, 256)
    key = axes.figure.colorbar(
        scale, ax=axes, label=say(colouring.label, language), fraction=0.04, pad=0.02
    )
    if stepped:
        labels = [show_number(value, None, language) for value in distinct]
        key.set_ticks(range(len(distinct)), labels=labels)
    else:
        key.ax.yaxis.set_major_formatter(lambda value, _: show_number(value, None, language))
    return scale.to_rgba(np.ma.masked_invalid(values))


def _scale(name: str, limits: tuple[float, float], steps: int) -> "ScalarMappable":
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize

    colours = ListedColormap(colormaps[name]((np.arange(steps) + 0.5) / steps))
    return ScalarMappable(Normalize(*limits), colours.with_extremes(bad=_NO_VALUE))


def _symbol_scale(count: int) -> float:
    return float(np.clip((300 / count) ** 0.3, 0.2, 1.25))
