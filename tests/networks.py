"""Small random projects, and a plain second implementation of the method to check them by."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq, linprog

from netopt import (
    Catalogue,
    Criteria,
    Demand,
    ImpossibleDesign,
    Losses,
    Pipe,
    Pressure,
    Project,
    Size,
    Source,
    solve,
)

BORES = (80, 102, 130, 148, 186, 232, 292, 371)


def random_sizes(rng, classes=False):
    """Prices that are not convex, and now and then a duplicate or a single size."""
    bores = sorted(rng.sample(BORES, rng.choice((1, 3, 4, 6, 8))))
    limits = rng.choice(({}, {"vmax_ms": 2.5}, {"vmin_ms": 0.4, "vmax_ms": 2.5}))
    sizes = [
        Size(
            inner_mm=bore * (1 - pn / 200),
            nominal_mm=bore,
            pn_bar=pn if classes else None,
            price=round(0.01 * bore**1.5 * rng.uniform(0.7, 1.3) * (1 + pn / 8), 2),
            **limits,
        )
        for bore in bores
        for pn in ((4, 6, 10) if classes else (6,))
    ]
    if rng.random() < 0.3:
        twin = rng.choice(sizes)
        sizes.append(replace(twin, material="twin", price=twin.price * rng.choice((0.9, 1, 1.1))))
    return sizes


def random_project(seed, most_pipes=12, classes=False, extras=False):
    """`extras` adds reducers, existing pipes, profiles, minor losses and a second source."""
    rng = random.Random(seed)
    sources = [Source("s", head_m=rng.uniform(135, 165), elevation_m=130.0)]
    if extras and rng.random() < 0.3:
        sources.append(Source("t", head_m=150.0, elevation_m=140.0))
    pipes = []
    for number in range(rng.randint(len(sources), most_pipes)):
        recent = rng.choice((number - 1, rng.randrange(number or 1)))
        feed = sources[number].node if number < len(sources) else str(recent)
        pipe = Pipe(
            feed,
            str(number),
            length_m=rng.uniform(50, 900),
            elevation_m=rng.uniform(90, 120),
            flow_lps=rng.choice((0, 0, 5, 10, rng.uniform(1, 15))),
        )
        pipes.append(_with_extras(pipe, rng) if extras else pipe)
    criteria = Criteria(
        sources=sources,
        catalogue=Catalogue(random_sizes(rng, classes)),
        demand=Demand(method="sum"),
        pressure=Pressure(hydrant_m=15),
        losses=Losses(minor=rng.choice((0, 0.1)) if extras else 0),
    )
    return Project(pipes, criteria)


def _with_extras(pipe, rng):
    if rng.random() < 0.2:
        pipe = replace(pipe, valve_m=rng.choice((0, 25, 35)))
    if rng.random() < 0.25:
        renew = rng.choice(("keep", "replace", "parallel", "any"))
        pipe = replace(pipe, existing_mm=rng.choice((100, 150)), roughness_mm=1, renew=renew)
    if rng.random() < 0.25:
        profile = tuple((pipe.length_m * at, rng.uniform(85, 133)) for at in (0.3, 0.6))
        pipe = replace(pipe, profile=profile, extra_price=rng.choice((0, 3)))
    return pipe


def with_source(project, **changes):
    first, *others = project.criteria.sources
    criteria = replace(project.criteria, sources=[replace(first, **changes), *others])
    return replace(project, criteria=criteria)


def cost_or_none(project, **options):
    try:
        return solve(project, **options).total_cost
    except ImpossibleDesign:
        return None


def about(cost):
    """Equal to a cost, or to None where there is no design."""
    return None if cost is None else pytest.approx(cost, rel=1e-7, abs=1e-6)


def _slope(flow, bore_mm, roughness=0.5):
    factor, m, n = {0.5: (1.40, 1.96, 5.19), 1: (1.601, 1.975, 5.25)}[roughness]
    return factor * flow**m / (bore_mm / 1000) ** n / 1000


def _speed(flow, size):
    return flow / (math.pi / 4 * (size.inner_mm / 1000) ** 2)


def _choices(pipe, flow, static_pressure, sizes):
    """Every (gradient, price) that the method admits in a stretch of pipe."""
    strong = [s for s in sizes if 10.197 * (s.pn_bar or math.inf) >= static_pressure - 1e-9]
    passing = [s for s in strong if _speed(flow, s) <= (s.vmax_ms or math.inf)]
    new = [s for s in passing if _speed(flow, s) >= (s.vmin_ms or 0)] or [
        s for s in passing if s.nominal_mm == min(p.nominal_mm for p in passing)
    ]
    replacing = [(_slope(flow, s.inner_mm), s.price + pipe.extra_price) for s in new]
    if pipe.existing_mm is None:
        return replacing
    choices = [(_slope(flow, pipe.existing_mm, 1), 0)]
    choices += replacing if pipe.renew in ("replace", "any") else []
    for size in strong if flow and pipe.renew in ("parallel", "any") else ():
        share = brentq(
            lambda q, bore=size.inner_mm: _slope(q, bore) - _slope(flow - q, pipe.existing_mm, 1),
            0,
            flow,
            xtol=1e-15,
        )
        if (size.vmin_ms or 0) <= _speed(share, size) <= (size.vmax_ms or math.inf):
            choices.append((_slope(share, size.inner_mm), size.price + pipe.extra_price))
    return choices


def _path_matrix(project, whole_pipes):
    """The paper's form: stretches, and limits on the loss along paths from a source or reducer."""
    criteria, stretches, limits = project.criteria, [], []
    ground = {s.node: s.elevation_m for s in criteria.sources}
    paths = {s.node: [(s.head_m, [])] for s in criteria.sources}

    def flow_into(pipe):
        return pipe.flow_lps + sum(
            flow_into(p) for p in project.pipes if p.from_node == pipe.to_node
        )

    for pipe in project.pipes:
        points = [(0, ground[pipe.from_node]), *pipe.profile, (pipe.length_m, pipe.elevation_m)]
        own = paths[pipe.from_node]
        for (start, upper), (end, lower) in itertools.pairwise(points):
            lowest = min(level for _, level in points) if whole_pipes else min(upper, lower)
            static = min(head for head, _ in own) - lowest
            choices = _choices(pipe, flow_into(pipe) / 1000, static, criteria.catalogue.sizes)
            own = [(head, [*path, len(stretches)]) for head, path in own]
            losses = [(slope * (1 + criteria.losses.minor), price) for slope, price in choices]
            stretches.append((pipe, end - start, losses))
            needed = -1 if end < pipe.length_m else 15 if pipe.flow_lps else 2
            limits += [(path, head - lower - needed) for head, path in own]
        reducer = [] if pipe.valve_m is None else [(pipe.elevation_m + pipe.valve_m, [])]
        ground[pipe.to_node], paths[pipe.to_node] = pipe.elevation_m, own + reducer
    return stretches, limits


def reference_cost(project, bounds=None):
    """The least cost by scipy on the path matrix; None if there is no design."""
    stretches, limits = _path_matrix(project, whole_pipes=False)
    if not all(choices for _, _, choices in stretches):
        return None
    owner, loss, price = np.array(
        [(at, *choice) for at, (_, _, choices) in enumerate(stretches) for choice in choices]
    ).T
    return linprog(
        price,
        A_ub=[np.isin(owner, path) * loss for path, _ in limits],
        b_ub=[limit for _, limit in limits],
        A_eq=[owner == at for at in range(len(stretches))],
        b_eq=[length for _, length, _ in stretches],
        bounds=bounds or (0, None),
    ).fun


def brute_force_min_segment(project, minimum):
    """Try every set of sizes that may be used, each for at least `minimum`. No profiles."""
    stretches, _ = _path_matrix(project, whole_pipes=False)
    ways = [
        [
            [(min(minimum, length), None) if used else (0, 0) for used in flags]
            for flags in itertools.product((False, True), repeat=len(choices))
            if any(flags)
        ]
        for _, length, choices in stretches
    ]
    costs = (reference_cost(project, [*itertools.chain(*way)]) for way in itertools.product(*ways))
    return min((cost for cost in costs if cost is not None), default=None)


def brute_force_cost(project):
    """Try every choice of one size a pipe."""
    stretches, limits = _path_matrix(project, whole_pipes=True)
    counts = {pipe.to_node: len(choices) for pipe, _, choices in stretches}
    if not all(counts.values()):
        return None
    picks = dict(zip(counts, np.indices(counts.values()).reshape(len(counts), -1), strict=True))
    taken = [np.array(choices)[picks[pipe.to_node]] * length for pipe, length, choices in stretches]
    holds = np.all([sum(taken[at][:, 0] for at in path) <= limit for path, limit in limits], axis=0)
    return sum(taken)[holds, 1].min() if holds.any() else None
