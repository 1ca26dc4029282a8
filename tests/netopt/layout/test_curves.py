"""The search's running cost against `solve`, which shares none of its curve code."""

import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.routes import small_site
from netopt import ImpossibleDesign, Losses, Pump, solve
from netopt.layout.annealer import Annealer
from netopt.layout.arrays import Arrays, min_heads
from netopt.layout.trees import crossing_pairs, grow

PUMP = Pump(station_cost=300, volume_m3=2e5, efficiency=0.7, tariff=0.02, rate=0.08, years=20)


def with_criteria(site, **changes):
    return replace(site, criteria=replace(site.criteria, **changes))


def with_demand(site, **changes):
    return with_criteria(site, demand=replace(site.criteria.demand, **changes))


def rough(site):
    """With ridges, dips below a class's limit, and extra prices."""
    rng = random.Random(1)
    corridors = [
        replace(
            corridor,
            extra_price=rng.choice((0, 4)),
            profile=tuple((corridor.length_m * at / 4, rng.uniform(925, 985)) for at in (1, 2, 3)),
        )
        for corridor in site.corridors
    ]
    return replace(site, corridors=corridors)


def pumped(site):
    sources = [replace(s, head_m=960, pump=PUMP) for s in site.criteria.sources]
    sizes = [size for size in site.criteria.catalogue.sizes if size.pn_bar == 25]
    catalogue = replace(site.criteria.catalogue, sizes=sizes)
    return with_criteria(site, sources=sources, catalogue=catalogue)


VARIANTS = {
    "clement": lambda site: site,
    "sum": lambda site: with_demand(site, method="sum"),
    "rounded": lambda site: with_demand(site, round_up=True, all_open=0),
    "all open": lambda site: with_demand(site, all_open=1000),
    "colebrook": lambda site: with_criteria(site, losses=Losses(formula="colebrook", minor=0.1)),
    "gradient": lambda site: with_criteria(site, losses=Losses(max_gradient_m_per_km=6)),
    "rough": rough,
    "pumped": pumped,
}


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("seed", [0, 2])
def test_cost_after_many_swaps_is_that_of_solve(variant, seed):
    site = VARIANTS[variant](small_site(25, seed))
    heads = np.array([source.head_m for source in site.criteria.sources], dtype=float)
    annealer, rng = Annealer(Arrays(site, min_heads(site)), heads), np.random.default_rng(seed)
    annealer.begin(grow(site, 0.0))
    first = annealer.best_score
    for _ in range(10):
        annealer.advance(rng.integers(len(site.arcs), size=300), rng.random((300, 3)), 500.0)
    assert annealer.best_score < first
    exact = solve(site.project(annealer.best)).total_cost
    assert annealer.best_score == (0, pytest.approx(exact, rel=2e-5))
    assert not crossing_pairs(site, annealer.best)


def test_a_deficit_goes_with_having_no_design():
    outcomes = set()
    for head in range(990, 1004):
        site = small_site(12, 1)
        site = with_criteria(site, sources=[replace(site.criteria.sources[0], head_m=head)])
        annealer = Annealer(Arrays(site, min_heads(site)), np.array([float(head)]))
        annealer.begin(tree := grow(site, 0.0))
        try:
            sized = bool(solve(site.project(tree)))
        except ImpossibleDesign:
            sized = False
        assert sized == (annealer.best_score[0] == 0)
        outcomes.add(sized)
    assert outcomes == {True, False}
