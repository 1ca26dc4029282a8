"""The charts of `netopt budget`."""

from typing import TYPE_CHECKING

import numpy as np

from budget.balance import unbroken_runs
from budget.duty import Duty
from netopt.formats.budget.months import SHORT_MONTHS
from netopt.language import Language, Text, phrase, say, show_number
from netopt.report.budget.study import Study
from netopt.report.budget.tables import LABELS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CROPS_NAMED = 10


def draw_budget(study: Study, figure: "Figure", language: Language) -> None:
    """Supply against demand above; the soil and what drains from it below."""
    budget, start = study.budget, study.station.climate.start
    label = {key: say(text, language) for key, text in LABELS.items()}
    heights = (2, 1) if study.has_balance else (1,)
    panels = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    above, below = panels[0], panels[-1]
    step = 1.0 if start is None else 1 / 12
    first = 0.0 if start is None else start[0] + (start[1] - 0.5) / 12
    x = first + step * np.arange(budget.etp_mm.size)
    width, dot = (0.7, "o") if start is None else (step, "")
    above.plot(x, budget.etp_mm, color="#b4501e", marker=dot, linewidth=1, label=label["etp_mm"])
    if study.has_balance:
        rain, eta = budget.precipitation_mm, budget.eta_mm
        above.plot(x, rain, color="#1f5fa8", marker=dot, label=label["precipitation_mm"])
        above.bar(x, eta, width, color="#8cbf88", label=label["eta_mm"])
        above.bar(x, budget.deficit_mm, width, eta, color="#f3bd80", label=label["deficit_mm"])
        below.bar(x, budget.surplus_mm, width, color="#9cc3e6", label=label["surplus_mm"])
        below.plot(x, budget.reserve_mm, color="#7a5c3a", marker=dot, label=label["reserve_mm"])
        below.plot(x, budget.recharge_mm, "--", color="#1f5fa8", label=label["recharge_mm"])
    for axes in panels:
        for count, gap in enumerate(unbroken_runs(study.gaps)):
            name = None if count else say(Text("Gap", "Eksik veri"), language)
            axes.axvspan(x[gap][0] - step / 2, x[gap][-1] + step / 2, color="0.8", label=name)
        axes.set(ylabel="mm", ylim=(0, 1.05 * axes.dataLim.y1 or 1))
        axes.yaxis.set_major_formatter(lambda value, _: show_number(value, None, language))
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    if start is None:
        _name_months(below, language)
    else:
        below.locator_params(axis="x", integer=True, min_n_ticks=1)


def draw_duty(duty: Duty, figure: "Figure", language: Language) -> None:
    """Each crop's part of the monthly duty, stacked up to the module."""
    axes = figure.subplots()
    stacked, bars = np.zeros(12), []
    for part in duty.crop_duty_lps_ha:
        bars.append(axes.bar(range(12), part, 0.7, stacked))
        stacked = stacked + part
    line = axes.axhline(duty.module_lps_ha, color="black", linestyle="--", linewidth=1)
    module = phrase("Module {q:.3f} l/s/ha", "Modül {q:.3f} l/s/ha", q=duty.module_lps_ha)
    # Past that many, the colours repeat.
    names = [crop.name[:30] for crop in duty.crops] if len(bars) <= _CROPS_NAMED else []
    axes.legend(
        [line, *bars[: len(names)]],
        [say(module, language), *names],
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
    )
    axes.set_ylabel(say(Text("l/s/ha, over 24 hours", "l/s/ha, 24 saat üzerinden"), language))
    axes.set_ylim(0, 1.08 * duty.module_lps_ha or 1)
    axes.yaxis.set_major_formatter(lambda value, _: show_number(value, 2, language))
    _name_months(axes, language)


def _name_months(axes: "Axes", language: Language) -> None:
    axes.set_xticks(range(12), [say(month, language) for month in SHORT_MONTHS])
