"""The long section of a line: ground, pipe, grades, sizes, valves and washouts."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, NamedTuple

from airvalve import Equipment, Kind, Plan, Profile, Valve
from netopt.language import Language, Text, phrase, say, show_number
from netopt.report.airvalve.records import millimetres
from netopt.report.airvalve.words import KINDS, WASHOUT, orifices, station
from netopt.report.document import Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_A4_LANDSCAPE = (11.69, 8.27)
_LABELS_ACROSS = 85
_CHARACTERS_ACROSS = 165
_WATER, _EARTH, _FAILED = "#0072B2", "#8C6D46", "#D00000"
_VALVE_MARKS = {
    Kind.COMBINATION: ("^", "#D55E00"),
    Kind.VACUUM: ("s", "#009E73"),
    Kind.RELEASE: ("o", "#E69F00"),
    Kind.VENT: ("P", "#CC79A7"),
}
_EQUIPMENT_MARKS = {
    Equipment.PUMP: (">", Text("pump", "pompa")),
    Equipment.LINE_VALVE: ("X", Text("line valve", "hat vanası")),
    Equipment.METER: ("D", Text("meter", "debimetre")),
    Equipment.HYDRANT: ("o", Text("hydrant", "hidrant")),
}


class Span(NamedTuple):
    """A stretch of one size, as the band under the drawing names it."""

    start: float
    end: float
    label: str


class _Callout(NamedTuple):
    chainage: float
    level: float
    text: str
    colour: str


def long_section(
    key: str, profile: Profile, plan: Plan | None = None, sizes: Sequence[Span] = ()
) -> Chart:
    """The drawing of a line. Without `sizes`, the band under it shows the bores."""
    title = Text("Long section", "Boy kesit")
    if profile.name:
        title = phrase("Long section of line {name}", "{name} hattı boy kesiti", name=profile.name)
    return Chart(key, title, partial(_draw, profile, plan, sizes), _A4_LANDSCAPE)


def _draw(
    profile: Profile,
    plan: Plan | None,
    sizes: Sequence[Span],
    figure: "Figure",
    language: Language,
) -> None:
    axes, band = figure.subplots(2, sharex=True, height_ratios=(9, 1))
    _draw_lines(axes, profile, language)
    _draw_equipment(axes, profile, language)
    if plan:
        _draw_valves(axes, plan, language)
        _draw_washouts(axes, plan, language)
    _draw_sizes(band, sizes or list(_bores(profile)), language)
    figure.legend(loc="outside lower center", ncols=6, frameon=False)


def _draw_lines(axes: "Axes", profile: Profile, language: Language) -> None:
    x, pipe, ground = profile.chainages, profile.elevations, profile.grounds
    lowest = min(pipe.min(), ground.min(), profile.grades.min(), profile.statics.min())
    highest = max(pipe.max(), ground.max(), profile.grades.max(), profile.statics.max())
    height, length = max(highest - lowest, 5.0), x[-1] - x[0]
    floor = lowest - 0.36 * height
    axes.set(
        xlim=(x[0] - 0.015 * length, x[-1] + 0.015 * length),
        ylim=(floor, lowest + 1.48 * height),
        ylabel=say(Text("Level (m)", "Kot (m)"), language),
    )
    axes.yaxis.set_major_formatter(lambda level, _: show_number(level, None, language))
    axes.fill_between(x, floor, ground, color=_EARTH, alpha=0.13, linewidth=0)
    for label, levels, colour, width, style in (
        (Text("ground", "arazi"), ground, _EARTH, 1.0, "-"),
        (Text("pipe", "boru"), pipe, "0.1", 1.6, "-"),
        (Text("hydraulic grade", "piyezometre hattı"), profile.grades, _WATER, 1.5, "-"),
        (Text("static level", "statik su kotu"), profile.statics, _WATER, 1.0, "--"),
    ):
        axes.plot(x, levels, style, color=colour, linewidth=width, label=say(label, language))


def _draw_equipment(axes: "Axes", profile: Profile, language: Language) -> None:
    for equipment, (marker, name) in _EQUIPMENT_MARKS.items():
        if places := profile.places_of(equipment):
            levels = [profile.at(profile.elevations, place) for place in places]
            label = say(name, language)
            axes.scatter(places, levels, 30, "w", marker=marker, ec="0.1", zorder=3, label=label)


def _draw_valves(axes: "Axes", plan: Plan, language: Language) -> None:
    from matplotlib.transforms import offset_copy

    raised = offset_copy(axes.transData, axes.get_figure(root=True), y=8, units="points")
    for kind, (marker, colour) in _VALVE_MARKS.items():
        if valves := [valve for valve in plan.valves if valve.selection.kind == kind]:
            axes.plot(
                [valve.chainage for valve in valves],
                [valve.elevation for valve in valves],
                marker,
                color=colour,
                transform=raised,
                label=say(KINDS[kind], language),
            )
    _call_out(axes, [_valve_callout(valve, language) for valve in plan.valves], above=True)


def _valve_callout(valve: Valve, language: Language) -> _Callout:
    selection = valve.selection
    text = say(orifices(selection), language)
    if (selection.count or 1) > 1:
        text = f"{selection.count} × {text}"
    colour = "0.15" if selection.adequate else _FAILED
    return _Callout(valve.chainage, valve.elevation, f"{station(valve.chainage)}  {text}", colour)


def _draw_washouts(axes: "Axes", plan: Plan, language: Language) -> None:
    from matplotlib.transforms import offset_copy

    if not plan.washouts:
        return
    axes.plot(
        [washout.chainage for washout in plan.washouts],
        [washout.elevation for washout in plan.washouts],
        "v",
        color=_WATER,
        transform=offset_copy(axes.transData, axes.get_figure(root=True), y=-8, units="points"),
        label=say(WASHOUT, language),
    )
    callouts = [
        _Callout(
            w.chainage, w.elevation, f"{station(w.chainage)}  DN{millimetres(w.diameter):g}", _WATER
        )
        for w in plan.washouts
    ]
    _call_out(axes, callouts, above=False)


def _call_out(axes: "Axes", callouts: Sequence[_Callout], *, above: bool) -> None:
    """Upright labels along the top or the bottom, each on a leader; none if they cannot fit."""
    if len(callouts) > _LABELS_ACROSS:
        return
    (left, right), (floor, ceiling) = axes.get_xlim(), axes.get_ylim()
    level = floor + (0.76 if above else 0.14) * (ceiling - floor)
    places = _spread([callout.chainage for callout in callouts], left, right)
    for callout, x in zip(callouts, places, strict=True):
        axes.plot([callout.chainage, x], [callout.level, level], c="0.65", lw=0.5, zorder=1)
        axes.text(
            x,
            level,
            f" {callout.text} ",
            color=callout.colour,
            fontsize=7,
            rotation=90,
            ha="center",
            va="bottom" if above else "top",
        )


def _spread(places: Sequence[float], left: float, right: float) -> list[float]:
    """The places, moved apart by a label's width and kept within the frame."""
    gap = (right - left) / (_LABELS_ACROSS + 1)
    spread = list(places)
    for index in range(1, len(spread)):
        spread[index] = max(spread[index], spread[index - 1] + gap)
    for index in reversed(range(len(spread))):
        right -= gap
        right = spread[index] = min(spread[index], right)
    return spread


def _bores(profile: Profile) -> Iterator[Span]:
    for bore, group in groupby(pairwise(profile.points), lambda pair: pair[0].bore):
        pipes = list(group)
        label = phrase("Ø{bore:g}", "Ø{bore:g}", bore=millimetres(bore))
        yield Span(pipes[0][0].chainage, pipes[-1][1].chainage, label)


def _draw_sizes(band: "Axes", sizes: Sequence[Span], language: Language) -> None:
    length = sizes[-1].end - sizes[0].start
    for index, (start, end, label) in enumerate(sizes):
        band.axvspan(start, end, facecolor=("#DDE8F0", "#F3F3F3")[index % 2], edgecolor="0.4")
        room = _CHARACTERS_ACROSS * (end - start) / length
        text = say(label, language)
        if room >= len(text):
            band.text((start + end) / 2, 0.5, text, ha="center", va="center", fontsize=7.5)
        elif room >= 1.3:
            band.text((start + end) / 2, 0.5, text, ha="center", va="center", size=6, rotation=90)
    band.grid(visible=False)
    band.set(yticks=[], xlabel=say(Text("Chainage", "Km"), language))
    band.set_ylabel(say(Text("Size", "Çap"), language))
    band.locator_params(axis="x", integer=True)
    band.xaxis.set_major_formatter(lambda chainage, _: station(chainage))
