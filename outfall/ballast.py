"""Turning the ballast that each metre needs into concrete blocks."""

import math
from dataclasses import replace
from itertools import groupby

import numpy as np

from outfall.case import CONCRETE_DENSITY, Ballast, Case
from outfall.diffuser import PortFlows
from outfall.stability import ballast_needed, stability_of
from outfall.stations import submerged_share

_BLOCK_SIZES = 4
_MOST_STRETCHES = 400


def ballast_blocks(case: Case, ports: PortFlows) -> tuple[Ballast, ...]:
    """Blocks of at most four sizes that hold the bare pipe, no wider apart than the case asks."""
    blocks = math.ceil(case.length_m / case.criteria.block_spacing_m - 1e-9)
    marks = np.unique(np.linspace(0, blocks, min(blocks, _MOST_STRETCHES) + 1).round())
    edges = (marks * case.length_m / blocks).round(3)
    edges[-1] = case.length_m
    stability = stability_of(replace(case, ballast=()), edges)
    needed = ballast_needed(case, stability, ports)
    worst = np.zeros(len(edges) - 1)
    np.maximum.at(worst, np.searchsorted(edges, stability.stations.x) - 1, needed)
    in_air_kn = worst * np.diff(edges) / np.diff(marks) / submerged_share(case, CONCRETE_DENSITY)
    in_air_kn /= 1e3
    if not in_air_kn.any():
        return ()
    sizes = [_round_up(in_air_kn.max() * n / _BLOCK_SIZES) for n in range(1, _BLOCK_SIZES + 1)]
    chosen = [min(s for s in sizes if s >= weight) if weight else 0.0 for weight in in_air_kn]
    zones, start = [], 0
    for size, run in groupby(chosen):
        end = start + len(list(run))
        if size:
            count = int(marks[end] - marks[start])
            ends = {"from_m": float(edges[start]), "to_m": float(edges[end])}
            zones.append(Ballast(**ends, blocks=count, block_kn=size))
        start = end
    return tuple(zones)


def _round_up(weight_kn: float) -> float:
    """To two figures, and at least a tenth of a kilonewton."""
    step = max(10.0 ** (math.floor(math.log10(weight_kn)) - 1), 0.1)
    return round((math.floor(weight_kn / step) + 1) * step, 1)
