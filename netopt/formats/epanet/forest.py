"""Choosing, among a model's links, one tree for each source."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from netopt.formats.epanet.elements import PIPE, PUMP, Link, Model


class Step(NamedTuple):
    """A link with its ends in the order in which water reaches them."""

    link: Link
    upper: str
    lower: str


@dataclass(frozen=True)
class Forest:
    """Each step follows its feed. `closing` links would feed a node that is already reached."""

    steps: list[Step]
    closing: list[Link]
    reached: set[str]


def busiest_forest(model: Model, heads_m: Mapping[str, float]) -> Forest:
    """The trees from those sources that keep the pipes which carry the most water."""
    forest = _grow(model.links, heads_m, {})
    if not forest.closing:
        return forest
    from netopt.formats.epanet.looped_flows import looped_flows

    fed = [step.link for step in forest.steps] + forest.closing
    return _grow(model.links, heads_m, looped_flows(model, fed, heads_m))


def _grow(links: Sequence[Link], roots: Collection[str], flows: Mapping[str, float]) -> Forest:
    """Prim's method, which here passes one-way links forwards only, and takes devices first."""
    leaving: dict[str, list[tuple[float, int, str, str]]] = defaultdict(list)
    for index, link in enumerate(links):
        rank = -abs(flows.get(link.name, 0.0)) if link.kind == PIPE else -math.inf
        leaving[link.start].append((rank, index, link.start, link.end))
        if not link.is_one_way:
            leaving[link.end].append((rank, index, link.end, link.start))
    reached, steps = set(roots), []
    waiting = sorted(entry for root in roots for entry in leaving[root])
    while waiting:
        _, index, upper, lower = heapq.heappop(waiting)
        if lower not in reached:
            reached.add(lower)
            steps.append(Step(links[index], upper, lower))
            for entry in leaving[lower]:
                heapq.heappush(waiting, entry)
    used = {step.link.name for step in steps}
    # Pumps side by side are one station.
    stations = {(upper, lower) for link, upper, lower in steps if link.kind == PUMP}
    used |= {p.name for p in links if p.kind == PUMP and (p.start, p.end) in stations}
    spare = (link for link in links if link.name not in used)
    return Forest(steps, [link for link in spare if {link.start, link.end} <= reached], reached)
