"""Indexed characteristic curves: the source head that each source flow asks for.

Source: Lamaddalena and Sagardoy (2000), FAO Irrigation and Drainage Paper 59.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.operation.simulator import SHORT_BY_M, Simulator, chunk_sizes
from netopt.operation.tree_passes import needs_up
from netopt.sizing.design import Design

PERCENTS = (10, 30, 50, 70, 90, 95, 99)

_FEWEST_DRAWS, _MOST_DRAWS = 100, 1000
_DRAWS_TIMES_PIPES = 2_000_000
_SHARES_OF_DESIGN_FLOW = np.linspace(0.2, 1.5, 14)


@dataclass(frozen=True)
class CurvePoint:
    """`heads_m` satisfy every open hydrant in each of `PERCENTS` of the draws at this flow.

    A head is infinite where a reducer is set too low for any to do. `satisfied` is the share of
    the draws that the source's own head satisfies.
    """

    flow_lps: float
    heads_m: tuple[float, ...]
    satisfied: float


@dataclass(frozen=True)
class Characteristic:
    source: str
    head_m: float
    design_flow_lps: float
    points: tuple[CurvePoint, ...]


def characteristics(design: Design, *, runs: int, seed: int) -> list[Characteristic]:
    """The curves of each source that has hydrants which open at random.

    Each draw opens hydrants one by one until a flow is reached, the likelier ones first more
    often. A point's flow is the mean of what its draws reached.
    """
    simulator, rng = Simulator(design), np.random.default_rng([seed, 1])
    outlets, derived = simulator.outlets, simulator.derived
    feeding = np.array([source.node for source in derived.source_of])
    draws = min(runs, _MOST_DRAWS, max(_DRAWS_TIMES_PIPES // len(feeding), _FEWEST_DRAWS))
    curves = []
    for node, head in design.source_heads_m.items():
        own = (feeding == node) & outlets.present
        if np.any(outlets.probability[own] < 1):
            design_flow = derived.source_flow_lps(node)
            targets = _target_flows(outlets.flow_lps[own], outlets.probability[own], design_flow)
            chunks = _needs(simulator, own, feeding == node, targets, draws, rng)
            flows, needs = np.concatenate(list(chunks), axis=2)
            points = {_point(*row, head) for row in zip(flows, needs, strict=True)}
            ordered = tuple(sorted(points, key=lambda point: point.flow_lps))
            curves.append(Characteristic(node, head, design_flow, ordered))
    return curves


def _target_flows(flows: Floats, probability: Floats, design_flow: float) -> Floats:
    wanted = (design_flow or float(flows @ probability)) * _SHARES_OF_DESIGN_FLOW
    return np.unique(np.clip(wanted, flows[probability >= 1].sum(), flows.sum()))


def _needs(
    simulator: Simulator,
    own: Bools,
    fed: Bools,
    targets: Floats,
    runs: int,
    rng: np.random.Generator,
) -> Iterator[Floats]:
    """For each chunk of draws, the source's flows and the heads that they need, by target."""
    flows, chance = simulator.outlets.flow_lps[own], simulator.outlets.probability[own]
    firsts = fed & (simulator.parents < 0)
    tree = simulator.parents, simulator.caps + SHORT_BY_M
    for count in chunk_sizes(runs, len(own)):
        # Pareto sampling (Rosén, 1997): ranking by these odds is all but the same as opening the
        # hydrants independently and keeping the draws that have the flow wanted.
        luck = rng.random((len(flows), count))
        order = np.argsort(luck / (1 - luck) * ((1 - chance) / chance)[:, None], axis=0)
        flow_before = np.empty(order.shape)
        np.put_along_axis(flow_before, order, np.cumsum(flows[order], axis=0) - flows[order], 0)
        found = np.empty((2, len(targets), count))
        is_open = np.zeros((len(own), count), bool)
        for row, target in enumerate(targets):
            is_open[own] = flow_before < target * (1 - 1e-9)
            states = simulator.states(is_open)
            needs = needs_up(*tree, states.losses_m, simulator.required_heads, is_open)
            found[:, row] = states.flows_lps[firsts].sum(axis=0), needs[firsts].max(axis=0)
        yield found


def _point(flows: Floats, needs: Floats, head: float) -> CurvePoint:
    heads = np.percentile(needs, PERCENTS, method="inverted_cdf")
    satisfied = np.mean(needs <= head + SHORT_BY_M)
    return CurvePoint(float(flows.mean()), tuple(heads.tolist()), float(satisfied))
