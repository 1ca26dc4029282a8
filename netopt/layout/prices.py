"""The catalogue as a table: for any flow and class, how a metre of pipe trades head for cost."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.constants import LITRE
from netopt.network.criteria import Criteria
from netopt.network.losses import bores_and_walls, gradient
from netopt.sizing.admissible import Admissibility

BAND = np.dtype([("top", "f8"), ("flow", "f8"), ("exponent", "f8")])
"""Flows up to `top`, in l/s, that admit the same sizes. Losses are tabulated at `flow`, and grow
with its `exponent`."""

CHOICE = np.dtype([("price", "f8"), ("loss", "f8"), ("worth", "f8")])
"""A size on the lower convex hull, cheapest first. The next one takes over where a metre of head
is `worth` more than this."""

_BAND_WIDTH = 0.01


@dataclass(frozen=True)
class Prices:
    """Row `band * levels + level` of `choices` runs from `rows[row]` to `rows[row + 1]`."""

    bands: np.ndarray
    levels: int
    rows: Ints
    choices: np.ndarray


def tabulate(criteria: Criteria, least_lps: float, most_lps: float) -> Prices:
    admissibility = Admissibility(criteria.catalogue.sizes, criteria.losses)
    bands = _bands(criteria, least_lps * (1 - _BAND_WIDTH), most_lps * (1 + _BAND_WIDTH))
    levels = len(admissibility.ratings_m) + 1
    level = np.tile(np.arange(levels), len(bands))
    options = admissibility.new_pipes(np.repeat(bands["flow"], levels) * LITRE, level, level)
    prices = options.price.tolist()
    losses = (options.gradient * (1 + criteria.losses.minor)).tolist()
    hulls = [_hull(prices[a:b], losses[a:b]) for a, b in pairwise(options.offsets.tolist())]
    rows = np.cumsum([0, *map(len, hulls)])
    return Prices(bands, levels, rows, np.array([c for hull in hulls for c in hull], CHOICE))


def _bands(criteria: Criteria, low: float, high: float) -> np.ndarray:
    sizes, losses = criteria.catalogue.sizes, criteria.losses
    bores, walls = bores_and_walls(losses, sizes)

    def slopes(flows_lps: Floats) -> Floats:
        return gradient(losses, flows_lps[:, None] * LITRE, bores, walls)

    grid = np.geomspace(low, high, int(np.log(high / low) / _BAND_WIDTH) + 2)
    limits = [
        speed * np.pi * bore**2 / 4 / LITRE
        for size, bore in zip(sizes, bores, strict=True)
        for speed in (size.vmin_ms, size.vmax_ms)
        if speed
    ]
    if steepest := losses.max_gradient_m_per_km:
        limits += [
            np.exp(np.interp(np.log(steepest / 1000), np.log(column), np.log(grid)))
            for column in slopes(grid).T
        ]
    edges = np.unique(np.clip([*grid, *limits], low, high))
    bands = np.zeros(len(edges) - 1, BAND)
    bands["top"], bands["flow"] = edges[1:], (edges[:-1] + edges[1:]) / 2
    # The size that runs nearest 1 m/s stands for all: their exponents hardly differ.
    usual = np.abs(np.log(bands["flow"][:, None] * LITRE / (np.pi * bores**2 / 4))).argmin(axis=1)
    growth = slopes(bands["flow"] * (1 + _BAND_WIDTH)) / slopes(bands["flow"])
    bands["exponent"] = np.log(growth[np.arange(len(bands)), usual]) / np.log1p(_BAND_WIDTH)
    return bands


def _hull(prices: list[float], losses: list[float]) -> list[tuple[float, float, float]]:
    """Of options that run from least loss to least price."""
    hull: list[tuple[float, float, float]] = []
    for price, loss in zip(prices, losses, strict=True):
        worth = np.inf
        while hull:
            dearer, less, its_worth = hull[-1]
            worth = (dearer - price) / (loss - less) if loss > less else np.inf
            if worth < its_worth:
                break
            hull.pop()
        hull.append((price, loss, worth))
    return hull[::-1]
