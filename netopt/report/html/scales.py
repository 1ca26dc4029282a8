"""The ways to colour a network's map.

Every palette stays readable with red-green colour blindness: viridis, and ColorBrewer's RdYlBu and
YlOrRd.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

from netopt.language import Text, phrase
from netopt.report.html.study import Study
from netopt.sizing.design import Design, Segment
from netopt.sizing.pieces import EXISTING

_MOST_BANDS = 7
_MOST_SIZES = 24
_SPARE_EDGES_M = (0, 1, 5, 10, 20)
_RELIABILITY_EDGES = (0.5, 0.8, 0.9, 0.95, 0.99)
_BAD_TO_GOOD = ("#a50026", "#f46d43", "#fdc374", "#abd9e9", "#74add1", "#313695")
_WORST_DARKEST = ("#5c0020", "#bd0026", "#f03b20", "#fd8d3c", "#fed976", "#c6dbef")
_GREY, _BLUE = "#8b98a3", "#313695"

Values = Sequence[float | None]


@dataclass(frozen=True)
class Band:
    label: str
    colour: str


@dataclass(frozen=True, kw_only=True)
class Scale:
    """`segments` and `nodes` hold indices of `bands`, or None for what is drawn plain.

    Segments are those of each pipe in turn; without a design, each pipe is one. Nodes are the
    pipes' ends.
    """

    key: str
    name: str
    caption: str
    bands: Sequence[Band]
    segments: Sequence[int | None] = ()
    nodes: Sequence[int | None] = ()


def scales_of(study: Study) -> list[Scale]:
    """The first is shown first."""
    if study.design is None:
        return [_faults(study)]
    in_service = [_reliability(study)] if study.reliability else []
    return [*in_service, *_of_design(study.design), _spare(study)]


def diameter_mm(segment: Segment) -> float:
    return segment.size.nominal_mm or segment.size.inner_mm


def _of_design(design: Design) -> Iterator[Scale]:
    segments = [segment for sized in design.pipes for segment in sized.segments]
    yield _sizes(segments)
    for key, name, caption, values in (
        (
            "pressure",
            Text("Pressure", "Basınç"),
            Text("Pressure at each pipe's end (m)", "Boru sonunda basınç (m)"),
            [round(sized.pressure_m, 2) for sized in design.pipes],
        ),
        (
            "static",
            Text("Static pressure", "Statik basınç"),
            Text("Static pressure at each pipe's end (m)", "Boru sonunda statik basınç (m)"),
            [round(sized.static_pressure_m, 2) for sized in design.pipes],
        ),
    ):
        bands, ends = _evenly(values)
        along = [end for sized, end in zip(design.pipes, ends, strict=True) for _ in sized.segments]
        yield Scale(key=key, name=name, caption=caption, bands=bands, segments=along, nodes=ends)
    bands, along = _evenly([round(segment.velocity_ms, 2) for segment in segments])
    name, caption = Text("Velocity", "Hız"), Text("Velocity (m/s)", "Hız (m/s)")
    yield Scale(key="velocity", name=name, caption=caption, bands=bands, segments=along)


def _sizes(segments: Sequence[Segment]) -> Scale:
    laid = [None if segment.role == EXISTING else diameter_mm(segment) for segment in segments]
    sizes = sorted({size for size in laid if size is not None})
    if len(sizes) > _MOST_SIZES:
        bands, indices = _evenly(laid)
    else:
        labels = [phrase("{size:g}", "{size:g}", size=float(size)) for size in sizes]
        bands = list(map(Band, labels, _palette("viridis", 0.95, 0, len(sizes))))
        indices = [None if size is None else sizes.index(size) for size in laid]
    if None in indices:
        indices = [len(bands) if index is None else index for index in indices]
        bands.append(Band(Text("existing", "mevcut"), _GREY))
    name, caption = Text("Size", "Çap"), Text("Diameter (mm)", "Çap (mm)")
    return Scale(key="size", name=name, caption=caption, bands=bands, segments=indices)


def _spare(study: Study) -> Scale:
    """Of the hydrants, and of any other node that falls short."""
    spares = (round(spare, 2) for spare in study.spare_pressures_m)
    values = [
        spare if pipe.is_hydrant or spare < 0 else None
        for pipe, spare in zip(study.project.pipes, spares, strict=True)
    ]
    return Scale(
        key="spare",
        name=Text("Spare pressure", "Basınç payı"),
        caption=Text("Pressure above the required (m)", "İstenenin üzerindeki basınç (m)"),
        bands=list(map(Band, _open_ended(_SPARE_EDGES_M), _BAD_TO_GOOD)),
        nodes=_indices(values, _SPARE_EDGES_M),
    )


def _reliability(study: Study) -> Scale:
    nodes = [pipe.to_node for pipe in study.project.pipes]
    bands = list(map(Band, _open_ended([100 * e for e in _RELIABILITY_EDGES]), _WORST_DARKEST))
    indices = _indices([study.reliability.get(node) for node in nodes], _RELIABILITY_EDGES)
    if unknown := {node for node, share in study.reliability.items() if share is None}:
        indices = [len(bands) if n in unknown else i for n, i in zip(nodes, indices, strict=True)]
        bands.append(Band(Text("never opened", "hiç açılmadı"), _GREY))
    return Scale(
        key="reliability",
        name=Text("Reliability", "Güvenilirlik"),
        caption=Text("Openings with enough pressure (%)", "Basıncı yeten açılışlar (%)"),
        bands=bands,
        nodes=indices,
    )


def _faults(study: Study) -> Scale:
    ends = [pipe.to_node for pipe in study.project.pipes]
    deficits = [study.node_deficits_m.get(node) for node in ends]
    bands, nodes = _evenly(deficits, ("YlOrRd", 0.35, 1))
    segments: list[int | None] = [None] * len(ends)
    for label, colour, pipes in (
        (Text("ridge too high", "tepe çok yüksek"), "#e08214", study.ridge_deficits_m),
        (Text("no admissible size", "uygun çap yok"), _BLUE, study.unsized),
    ):
        if pipes:
            segments = [
                len(bands) if n in pipes else i for n, i in zip(ends, segments, strict=True)
            ]
            bands.append(Band(label, colour))
    name = Text("What fails", "Sağlanmayanlar")
    short = Text("Pressure short by (m)", "Eksik basınç (m)")
    caption = short if study.node_deficits_m else name
    return Scale(
        key="faults", name=name, caption=caption, bands=bands, segments=segments, nodes=nodes
    )


def _evenly(
    values: Values, palette: tuple[str, float, float] = ("viridis", 0.95, 0)
) -> tuple[list[Band], list[int | None]]:
    """Bands of one round width, each from its lower figure to below its upper."""
    known = [value for value in values if value is not None]
    if not known:
        return [], [None] * len(values)
    low, high = min(known), max(known)
    least = max((high - low) / _MOST_BANDS, 0.01)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= least)
    first, last = (math.floor(round(value / step, 9)) for value in (low, high))
    edges = [round(step * count, 9) for count in range(first, last + 2)]
    labels = [_between(*pair) for pair in pairwise(edges)]
    return list(map(Band, labels, _palette(*palette, len(labels)))), _indices(values, edges[1:-1])


def _indices(values: Values, edges: Sequence[float]) -> list[int | None]:
    return [None if value is None else bisect_right(edges, value) for value in values]


def _open_ended(edges: Sequence[float]) -> list[str]:
    return [
        phrase("< {edge:g}", "< {edge:g}", edge=float(edges[0])),
        *(_between(*pair) for pair in pairwise(edges)),
        phrase("≥ {edge:g}", "≥ {edge:g}", edge=float(edges[-1])),
    ]


def _between(low: float, high: float) -> str:
    return phrase("{low:g} – {high:g}", "{low:g} – {high:g}", low=float(low), high=float(high))


def _palette(name: str, start: float, end: float, count: int) -> list[str]:
    places = np.linspace(start, end, count) if count != 1 else [(start + end) / 2]
    return [to_hex(colormaps[name](float(place))) for place in places]
