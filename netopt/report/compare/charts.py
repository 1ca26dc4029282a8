"""The chart of a batch: one bar for each project or route."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from netopt.language import Language, phrase, say, show_number
from netopt.report.document import Chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_BARS = 40
_LONGEST_NAME = 40
_BLUE, _ORANGE = "#0072B2", "#D55E00"


class Bar(NamedTuple):
    name: str
    value: float
    marked: bool


def bar_chart(title: str, axis: str, bars: Sequence[Bar], *, digits: int) -> Chart:
    """The first bars, from the top down, each with its value."""
    shown = bars[:_MOST_BARS]
    if len(shown) < len(bars):
        title = phrase(
            "{title} ({shown} of {count})",
            "{title} ({shown} / {count})",
            title=title,
            shown=len(shown),
            count=len(bars),
        )

    def draw(figure: "Figure", language: Language) -> None:
        axes = figure.subplots()
        values = [round(bar.value, digits) for bar in shown]
        colours = [_ORANGE if bar.marked else _BLUE for bar in shown]
        drawn = axes.barh(range(len(shown)), values, height=0.6, color=colours)
        axes.bar_label(drawn, [show_number(value, digits, language) for value in values], padding=3)
        axes.set_yticks(range(len(shown)), [bar.name[-_LONGEST_NAME:] for bar in shown])
        axes.set_ylim(len(shown) - 0.4, -0.6)
        room = 0.15 * (max(map(abs, values)) or 1.0)
        axes.set_xlim(min(values) - room if min(values) <= 0 else 0, max(0, *values) + room)
        axes.xaxis.set_major_formatter(
            lambda value, _: show_number(round(value, 9), None, language)
        )
        axes.axvline(0, color="0.3", linewidth=0.8)
        axes.yaxis.grid(False)
        axes.set_xlabel(say(axis, language))

    return Chart("costs", title, draw, (9.0, 1.6 + 0.3 * len(shown)))
