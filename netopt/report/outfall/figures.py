"""An outfall's plots."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hydraulics.constants import LITRE, MILLIMETRE
from netopt.language import Language, Text, phrase, say, show_number
from netopt.report.document import Chart
from netopt.report.outfall import words
from netopt.report.outfall.data import MODES_SHOWN, Row
from outfall import Analysis
from outfall.dynamics import Dynamics

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DISTANCE = Text("Distance (m)", "Mesafe (m)")
_FACTORS = {
    "sliding_swept": words.SWEPT,
    "sliding_peaks_added": words.PEAKS_ADDED,
    **{
        name: words.CHECKS[name]
        for name in ("flotation", "bearing", "thrust", "flotation_air_filled", "sliding_air_filled")
    },
}


def outfall_charts(analysis: Analysis, data: Row) -> Iterator[Chart]:
    ports = Text("Port flows and energy", "Delik debileri ve enerji")
    yield Chart("ports", ports, partial(_ports, analysis))
    safety = Text("Safety factors along the pipe", "Boru boyunca güvenlik sayıları")
    yield Chart("stability", safety, partial(_stability, analysis, data), (10.0, 7.0))
    if dynamics := analysis.dynamics:
        yield Chart(
            "modes", Text("Modes of the span", "Açıklığın modları"), partial(_modes, dynamics)
        )
        for cause in dynamics.responses:
            title = phrase(
                "{cause}: displacement in time",
                "{cause}: zamana bağlı deplasman",
                cause=words.TERMS[cause],
            )
            yield Chart(cause, title, partial(_history, dynamics, cause))


def _panels(figure: "Figure", across: Text, language: Language) -> tuple["Axes", "Axes"]:
    upper = figure.add_subplot(2, 1, 1)
    lower = figure.add_subplot(2, 1, 2, sharex=upper)
    lower.set_xlabel(say(across, language))
    for axis in (upper.yaxis, lower.yaxis, lower.xaxis):
        axis.set_major_formatter(partial(_tick, language))
    return upper, lower


def _tick(language: Language, value: float, _place: int) -> str:
    return show_number(round(value, 9), None, language)


def _legend(axes: "Axes") -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)


def _ports(analysis: Analysis, figure: "Figure", language: Language) -> None:
    flow, energy = _panels(figure, Text("Port, from the tip", "Delik, uçtan"), language)
    for ports in analysis.flows:
        numbers = np.arange(len(ports.flow)) + 1
        label = f"{show_number(ports.total / LITRE, 1, language)} l/s"
        flow.plot(numbers, ports.flow / LITRE, ".-", label=label)
        energy.plot(numbers, ports.energy, ".-")
    flow.set_ylabel(say(Text("Port flow (l/s)", "Delik debisi (l/s)"), language))
    flow.set_ylim(0, 1.1 * flow.get_ylim()[1])
    energy.set_ylabel(say(Text("Energy above the sea (m)", "Denize göre enerji (m)"), language))
    energy.locator_params(axis="x", integer=True)
    _legend(flow)


def _stability(analysis: Analysis, data: Row, figure: "Figure", language: Language) -> None:
    stations = data["stability"]["stations"]
    columns = {key: np.array([station[key] for station in stations]) for key in stations[0]}
    x = columns["at_m"]
    factors, ballast = _panels(figure, _DISTANCE, language)
    for key, name in _FACTORS.items():
        if key in columns and np.isfinite(columns[key]).any():
            shown = np.where(np.isfinite(columns[key]), np.maximum(columns[key], 0.1), np.nan)
            factors.plot(x, shown, label=say(name, language))
    required = say(Text("Required", "Gereken"), language)
    factors.axhline(analysis.case.criteria.safety_factor, color="k", ls="--", label=required)
    factors.set_yscale("log", subs=[2, 5])
    for set_formatter in (factors.yaxis.set_major_formatter, factors.yaxis.set_minor_formatter):
        set_formatter(partial(_tick, language))
    factors.set_ylabel(say(Text("Safety factor", "Güvenlik sayısı"), language))
    ballast.plot(x, columns["ballast_needed_kn_per_m"], "k--", label=required)
    ballast.plot(x, columns["ballast_kn_per_m"], label=say(Text("In place", "Mevcut"), language))
    if zones := data["proposed_ballast"]:
        ballast.bar(
            [zone["from_m"] for zone in zones],
            [zone["submerged_kn_per_m"] for zone in zones],
            [zone["to_m"] - zone["from_m"] for zone in zones],
            align="edge",
            color="0.85",
            label=say(Text("Proposed", "Önerilen"), language),
        )
    ballast.set_ylabel(say(Text("Submerged ballast (kN/m)", "Batık tespit yükü (kN/m)"), language))
    ballast.set_ylim(0, max(ballast.get_ylim()[1], 0.1))
    _legend(factors)
    _legend(ballast)


def _modes(dynamics: Dynamics, figure: "Figure", language: Language) -> None:
    panels = _panels(figure, _DISTANCE, language)
    for axes, (name, plane) in zip(panels, dynamics.planes.items(), strict=True):
        x = plane.beam.nodes
        shapes = plane.modes.shapes(x).T[:MODES_SHOWN]
        for shape, frequency in zip(shapes, plane.modes.frequencies, strict=False):
            label = f"{show_number(frequency, 3, language)} rad/s"
            axes.plot(x, shape / shape[np.abs(shape).argmax()], label=label)
        axes.plot(x, plane.shape(x), "k:", label=say(words.SINGLE_DEGREE, language))
        axes.set_ylabel(say(words.TERMS[name], language))
        _legend(axes)


def _history(dynamics: Dynamics, cause: str, figure: "Figure", language: Language) -> None:
    panels = _panels(figure, Text("Time (s)", "Zaman (s)"), language)
    for axes, (name, moved) in zip(panels, dynamics.responses[cause].items(), strict=True):
        beam = f"{say(words.BEAM, language)}, {show_number(moved.at_m, 1, language)} m"
        single = say(words.SINGLE_DEGREE, language)
        axes.plot(moved.time, moved.displacement / MILLIMETRE, lw=1.2, label=beam)
        axes.plot(moved.time, moved.single_degree / MILLIMETRE, "--", lw=0.8, label=single)
        axes.set_ylabel(f"{say(words.TERMS[name], language)} (mm)")
        _legend(axes)
