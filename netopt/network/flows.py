"""Design flows: the plain sum, or Clément's flow for hydrants that open on demand."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.errors import Fault
from netopt.network.criteria import Demand
from netopt.network.pipe import Pipe, fault_at

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Hydrants:
    """For each pipe's end node: what it draws when open, and how likely it is to be open."""

    flow_lps: Floats
    probability: Floats


def duty_lps(pipe: Pipe, demand: Demand) -> float:
    """The mean flow that a hydrant's area needs during the hours of irrigation."""
    return (demand.module_lps_ha or 0) * demand.net_ratio * pipe.area_ha * 24 / demand.hours


def hydrants(pipes: Sequence[Pipe], demand: Demand) -> Hydrants:
    """Under `sum`, and wherever there is a flow but no area, a hydrant is always open."""
    duty = np.array([duty_lps(pipe, demand) for pipe in pipes], dtype=float)
    given = np.array([pipe.flow_lps for pipe in pipes], dtype=float)
    if demand.method == "sum":
        flow = np.where(given > 0, given, duty)
        return Hydrants(flow, (flow > 0).astype(float))
    flow = np.where(given > 0, given, np.where(duty > 0, demand.hydrant_flow_lps, 0.0))
    return Hydrants(flow, np.minimum(np.divide(duty, flow, out=np.sign(flow), where=duty > 0), 1))


def demand_faults(pipes: Sequence[Pipe], demand: Demand) -> Iterator[Fault]:
    for pipe in pipes:
        if not pipe.area_ha > 0 or (demand.method == "sum" and pipe.flow_lps > 0):
            continue
        if demand.module_lps_ha is None:
            message = f"node {pipe.to_node} has an area, so [demand] needs a module in l/s/ha"
            yield fault_at(pipe, f"{message}; add one")
            return
        duty, flow = duty_lps(pipe, demand), pipe.flow_lps or demand.hydrant_flow_lps
        if demand.method == "clement" and duty > flow * (1 + _ROUNDING):
            yield fault_at(
                pipe,
                f"hydrant {pipe.to_node} is too small for its area: {pipe.area_ha:g} ha need "
                f"{duty:.4g} l/s and it gives {flow:g}; raise its flow or hydrant_flow, or "
                "divide the area",
            )


def sum_below(parents: Sequence[int], values: Floats) -> Floats:
    """Each item's value plus those of all below it. Parents come first; a root's is -1."""
    totals = [*values.tolist(), 0.0]
    for index in range(len(parents) - 1, -1, -1):
        totals[parents[index]] += totals[index]
    return np.array(totals[:-1])


def tree_flows(parents: Sequence[int], outlets: Hydrants, demand: Demand) -> Floats:
    """The flow in l/s above each item of a tree.

    Clément (1966), for unequal hydrants of flow d that are open with probability p:
    Q = Σp·d + U·√(Σp(1−p)·d²), kept between the `all_open` largest d and Σd. These flows do not
    add up at junctions.
    """
    flow, chance = outlets.flow_lps, outlets.probability
    total = sum_below(parents, flow)
    if demand.method == "sum":
        return total
    spread = np.sqrt(sum_below(parents, chance * (1 - chance) * flow**2))
    likely = sum_below(parents, chance * flow) + demand.quantile * spread
    if demand.round_up:
        likely = np.ceil(likely / demand.hydrant_flow_lps - _ROUNDING) * demand.hydrant_flow_lps
    return np.minimum(total, np.maximum(likely, _largest_below(parents, flow, demand.all_open)))


def _largest_below(parents: Sequence[int], flow: Floats, count: int) -> Floats:
    largest = [[value] if value > 0 else [] for value in flow.tolist()]
    sums = np.zeros(len(parents))
    for index in range(len(parents) - 1, -1, -1):
        kept = sorted(largest.pop(), reverse=True)[:count]
        sums[index] = math.fsum(kept)
        if parents[index] >= 0:
            largest[parents[index]] += kept
    return sums
