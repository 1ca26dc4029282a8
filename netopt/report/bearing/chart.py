"""The log plot of `netopt bearing`: tracks side by side, against depth."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bearing.profile import Profile
from hydraulics.arrays import Floats
from netopt.language import Language, Text, say, show_number
from netopt.report.bearing.study import Study
from netopt.report.bearing.tables import DEPTH, POISSON, PRESSUREMETER, UNIT_WEIGHT

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = ("#1f5fa8", "#c8641e", "#4f9a4a")
_MARKED_UP_TO = 60


class _Track(NamedTuple):
    title: Text
    unit: str
    curves: dict[str, Floats]


def draw_log(study: Study, figure: "Figure", language: Language) -> None:
    depth = study.profile.depth_m
    tracks = [track for track in _tracks(study.profile) if track.curves]
    widths = [1.6] + [1.0] * (len(tracks) - 1)
    panels = figure.subplots(1, len(tracks), sharey=True, width_ratios=widths)
    for axes, track in zip(panels, tracks, strict=True):
        _draw_track(axes, track, depth, language)
        if (footing := study.footing) is not None:
            label = say(Text("Stressed zone", "Etki bölgesi"), language)
            axes.axhspan(
                footing.depth_m,
                footing.zone_bottom_m,
                color="#f3e3a0",
                alpha=0.5,
                zorder=0,
                label=label if axes is panels[0] else None,
            )
    _mark_results(panels[0], study, language)
    for axes in panels:
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)
    panels[0].set_xlim(left=0)
    panels[0].set_ylabel(f"{say(DEPTH, language)} (m)")
    panels[0].yaxis.set_major_formatter(lambda value, _: show_number(value, None, language))
    panels[0].invert_yaxis()


def _tracks(profile: Profile) -> list[_Track]:
    pressures: dict[str, Floats] = {
        Text("Allowable", "Emniyetli"): profile.allowable_kpa,
        Text("Ultimate", "Nihai"): profile.ultimate_kpa,
    }
    moduli = {
        "G": profile.shear_modulus_pa / 1e9,
        "E": profile.young_modulus_pa / 1e9,
        "K": profile.bulk_modulus_pa / 1e9,
    }
    porosities: dict[str, Floats] = {
        Text("Sonic", "Sonik"): 100 * profile.sonic_porosity,
        Text("Density", "Yoğunluk"): 100 * profile.density_porosity,
    }
    return [
        _Track(title, unit, {name: v for name, v in curves.items() if np.isfinite(v).any()})
        for title, unit, curves in (
            (Text("Bearing pressure", "Taşıma gücü"), "kPa", pressures),
            (Text("Velocity", "Hız"), "m/s", {"Vs": profile.vs_ms, "Vp": profile.vp_ms}),
            (UNIT_WEIGHT, "kN/m³", {"": profile.unit_weight_kn_m3}),
            (Text("Dynamic moduli", "Dinamik modüller"), "GPa", moduli),
            (POISSON, "-", {"": profile.poisson_ratio}),
            (Text("Porosity", "Gözeneklilik"), "%", porosities),
        )
    ]


def _draw_track(axes: "Axes", track: _Track, depth: Floats, language: Language) -> None:
    for (name, values), colour in zip(track.curves.items(), _COLOURS, strict=False):
        known = np.pad(np.isfinite(values), 1)
        # A line cannot show a sample that has a gap on both sides.
        marked = known[1:-1] & ((depth.size <= _MARKED_UP_TO) | ~(known[:-2] | known[2:]))
        axes.plot(values, depth, color=colour, linewidth=1, label=say(name, language) or None)
        axes.plot(values[marked], depth[marked], "o", color=colour, markersize=3)
    axes.set_title(f"{say(track.title, language)}\n({track.unit})", fontsize=9)
    axes.xaxis.tick_top()
    axes.locator_params(axis="x", nbins=4)
    axes.xaxis.set_major_formatter(lambda value, _: show_number(round(value, 9), None, language))


def _mark_results(axes: "Axes", study: Study, language: Language) -> None:
    if study.comparisons:
        pressures = [test.pressuremeter_kpa for test in study.comparisons]
        depths = [test.depth_m for test in study.comparisons]
        axes.plot(pressures, depths, "kD", markersize=4, label=say(PRESSUREMETER, language))
    if (footing := study.footing) is not None:
        label = say(Text("Governing", "Belirleyici"), language)
        axes.plot(
            footing.allowable_kpa, footing.governing_depth_m, "ro", fillstyle="none", label=label
        )
