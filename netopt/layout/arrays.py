"""A site as the plain arrays that the compiled search reads."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.layout.prices import Prices, tabulate
from netopt.layout.site import Site, stub_pipes
from netopt.network.criteria import Source
from netopt.network.flows import hydrants
from netopt.network.pump import pump_duty
from netopt.sizing.admissible import Admissibility

Records = Any

NODE = np.dtype([("flow", "f8"), ("mean", "f8"), ("variance", "f8"), ("arcs", "i4", 2)], align=True)
"""What a node draws, in l/s, and the range of the arcs that leave it."""

ARC = np.dtype(
    [("start", "i4"), ("end", "i4"), ("back", "i4"), ("stretches", "i4", 2), ("crosses", "i4", 2)],
    align=True,
)

STRETCH = np.dtype([("length", "f8"), ("extra_price", "f8"), ("min_head", "f8")])
"""Part of an arc, in one class, that ends at the node or at a ridge. The last comes first."""

SOURCE = np.dtype([("level", "f8"), ("ceiling", "f8"), ("lift", "f8"), ("lift_per_lps", "f8")])
"""A pump raises its `level` up to the `ceiling`, at `lift` + `lift_per_lps` × flow a metre."""

BAND_STARTS = 4096


class Ground(NamedTuple):
    """`levels` is the class level of each stretch under each source. `first_band` is where to
    start looking for a flow's band, by the root of its share of the highest flow."""

    nodes: Records
    arcs: Records
    stretches: Records
    levels: Any
    crossed: Ints
    sources: Records
    bands: Records
    first_band: Ints
    rows: Ints
    choices: Records
    level_count: int
    most_choices: int
    quantile: float
    round_to: float
    all_open: int
    all_open_lps: float


class Arrays:
    """The search numbers the arcs by their start: `site_arcs` gives the site's number of each.

    `needed_m` is the head that each node must have.
    """

    def __init__(self, site: Site, needed_m: Sequence[float]) -> None:
        self._site, self._needed_m = site, needed_m
        self.site_arcs = np.argsort([start for start, _ in site.ends], kind="stable")
        self.search_arcs = np.argsort(self.site_arcs)
        self._nodes = _nodes(site)
        flows = self._nodes["flow"][self._nodes["flow"] > 0]
        least = self._nodes["mean"][self._nodes["flow"] > 0].min()
        self._prices = tabulate(site.criteria, float(least), float(flows.sum()))

    def ground(self, static_heads_m: Floats) -> Ground:
        """With the pressure classes that go with those heads at the sources."""
        site, prices, demand = self._site, self._prices, self._site.criteria.demand
        arcs = np.zeros(len(self.site_arcs), ARC)
        arcs["start"], arcs["end"] = np.array(site.ends)[self.site_arcs].T
        arcs["back"] = self.search_arcs[self.site_arcs ^ 1]
        crossed = [site.crossings[arc // 2] for arc in self.site_arcs.tolist()]
        arcs["crosses"] = _ranges([len(corridors) for corridors in crossed])
        counts, stretches, levels = _stretches(
            site, self.site_arcs.tolist(), static_heads_m, self._needed_m
        )
        arcs["stretches"] = _ranges(counts)
        all_open = min(demand.all_open, len(site.nodes)) if demand.method == "clement" else 0
        return Ground(
            nodes=self._nodes,
            arcs=arcs,
            stretches=stretches,
            levels=levels,
            crossed=self.search_arcs[[2 * c for corridors in crossed for c in corridors]],
            sources=np.array([_source(source) for source in site.criteria.sources], SOURCE),
            bands=prices.bands,
            first_band=_first_bands(prices),
            rows=prices.rows,
            choices=prices.choices,
            level_count=prices.levels,
            most_choices=int(np.diff(prices.rows).max()),
            quantile=float(demand.quantile),
            round_to=float(demand.hydrant_flow_lps if demand.round_up else 0),
            all_open=all_open,
            all_open_lps=float(np.sort(self._nodes["flow"])[::-1][:all_open].sum()),
        )


def min_heads(site: Site) -> list[float]:
    """The head that each node needs, if a pipe reaches it."""
    pressure = site.criteria.pressure
    usual = (pressure.node_m, pressure.hydrant_m)
    return [
        node.elevation_m + (usual[node.is_hydrant] if node.pressure_m is None else node.pressure_m)
        for node in site.nodes
    ]


def ceiling(source: Source) -> float:
    return source.head_m + (source.pump.max_head_m if source.pump else 0)


def _nodes(site: Site) -> Records:
    outlets = hydrants(stub_pipes(site.nodes), site.criteria.demand)
    flow, chance = outlets.flow_lps, outlets.probability
    nodes = np.zeros(len(flow), NODE)
    nodes["flow"], nodes["mean"] = flow, chance * flow
    nodes["variance"] = chance * (1 - chance) * flow**2
    nodes["arcs"] = _ranges(np.bincount([start for start, _ in site.ends], minlength=len(flow)))
    return nodes


def _ranges(counts: Sequence[int] | Ints) -> Ints:
    ends = np.cumsum(counts)
    return np.column_stack((ends - counts, ends))


def _source(source: Source) -> tuple[float, float, float, float]:
    dry, wet = (
        pump_duty(source.pump, source.node, flow, 1.0).cost if source.pump else 0.0
        for flow in (0.0, 1.0)
    )
    return source.head_m, ceiling(source), dry, wet - dry


def _first_bands(prices: Prices) -> Ints:
    tops = prices.bands["top"]
    flows: Floats = tops[-1] * (np.arange(BAND_STARTS) / BAND_STARTS) ** 2
    return np.searchsorted(tops, flows)


def _stretches(
    site: Site, arcs: list[int], heads: Floats, needed: Sequence[float]
) -> tuple[list[int], Records, Ints]:
    """Each arc's number of stretches, the stretches, and their class levels."""
    criteria = site.criteria
    pieces = [list(pieces_of(site, arc, needed))[::-1] for arc in arcs]
    lowest = np.array([ground for own in pieces for _, _, ground in own])
    levels = Admissibility(criteria.catalogue.sizes, criteria.losses).levels(
        heads - lowest[:, None] + criteria.pressure.surge_m
    )
    piece_levels = iter(levels.tolist())
    counts: list[int] = []
    stretches: list[list[float]] = []
    kept_levels: list[list[int]] = []
    for arc, own in zip(arcs, pieces, strict=True):
        first, highest = len(stretches), -np.inf
        for length, min_head, _ in own:
            level = next(piece_levels)
            # The grade only falls, so a point that needs less than one below it cannot bind.
            if len(stretches) > first and min_head <= highest and level == kept_levels[-1]:
                stretches[-1][0] += length
            else:
                stretches.append([length, site.arcs[arc].extra_price, min_head])
                kept_levels.append(level)
                highest = max(highest, min_head)
        counts.append(len(stretches) - first)
    return counts, np.array(list(map(tuple, stretches)), STRETCH), np.array(kept_levels)


def pieces_of(
    site: Site, arc: int, needed: Sequence[float]
) -> Iterator[tuple[float, float, float]]:
    """Between the points of an arc's profile: length, head needed at the end, lowest ground."""
    corridor, (start, end), pressure = site.arcs[arc], site.ends[arc], site.criteria.pressure
    first, last = site.nodes[start].elevation_m, site.nodes[end].elevation_m
    points = [(0.0, first), *corridor.profile, (corridor.length_m, last)]
    for (before, upper), (after, lower) in pairwise(points):
        ridge = lower + pressure.ridge_m - pressure.cover_m
        yield (
            after - before,
            needed[end] if after == corridor.length_m else ridge,
            min(upper, lower),
        )
