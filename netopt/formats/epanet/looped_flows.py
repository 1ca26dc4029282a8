"""Flows in a looped model: good enough to rank its pipes, and used for nothing else."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from hydraulics.arrays import Floats
from hydraulics.constants import LITRE, MILLIMETRE
from hydraulics.friction import hazen_williams
from netopt.formats.epanet.elements import HAZEN_WILLIAMS, Link, Model
from netopt.network.limits import HAZEN_WILLIAMS_C

_EXPONENT = 1.852
_USUAL_C = 140.0
_USUAL_BORE_MM = 300.0
_BORES_MM = 5.0, 20_000.0  # files meant for optimisers hold placeholders such as 0.0001
_SHORTEST_M = 0.1
_FLATTEST = 1e-6
_ROUNDS = 40
_SETTLED = 1e-7


def looped_flows(
    model: Model, links: Sequence[Link], heads_m: Mapping[str, float]
) -> dict[str, float]:
    """Flows in l/s from start to end, by Todini and Pilati's (1988) gradient method.

    All `links` must lead to a node of `heads_m`. They lose by Hazen-Williams, whatever the
    model's formula, and pumps and valves count as short pipes.
    """
    ends = [name for link in links for name in (link.start, link.end)]
    free = [name for name in dict.fromkeys(ends) if name not in heads_m]
    if not free:
        return {}
    columns = {name: at for at, name in enumerate([*free, *heads_m])}
    places = np.repeat(np.arange(len(links)), 2), np.array([columns[name] for name in ends])
    signs = np.tile([1.0, -1.0], len(links))
    incidence = sparse.csc_array((signs, places), shape=(len(links), len(columns)))
    unknown = incidence[:, : len(free)]
    fixed_drop = incidence[:, len(free) :] @ np.array(list(heads_m.values()), dtype=float)
    demand = np.array([model.nodes[name].demand_lps for name in free]) * LITRE
    resistance = _resistances(links, model.formula)
    flow = np.full(len(links), LITRE)
    for _ in range(_ROUNDS):
        secant = np.maximum(resistance * np.abs(flow) ** (_EXPONENT - 1), _FLATTEST)
        conductance = 1 / (_EXPONENT * secant)
        carried = flow + conductance * (fixed_drop - secant * flow)
        matrix = unknown.T @ sparse.diags_array(conductance) @ unknown
        heads = spsolve(matrix.tocsc(), -demand - unknown.T @ carried)
        previous, flow = flow, carried + conductance * (unknown @ heads)
        if np.abs(flow - previous).sum() <= _SETTLED * np.abs(flow).sum():
            break
    return dict(zip((link.name for link in links), (flow / LITRE).tolist(), strict=True))


def _resistances(links: Sequence[Link], formula: str) -> Floats:
    """The loss in m at 1 m³/s."""
    bores = np.clip([link.bore_mm or _USUAL_BORE_MM for link in links], *_BORES_MM) * MILLIMETRE
    walls = [(formula == HAZEN_WILLIAMS and link.roughness) or _USUAL_C for link in links]
    lengths = np.array([max(link.length_m, _SHORTEST_M) for link in links], dtype=float)
    slopes = hazen_williams(1.0, bores, np.clip(walls, *HAZEN_WILLIAMS_C["range"]))
    return np.asarray(lengths * slopes)
