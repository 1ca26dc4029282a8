"""Larger sizes upstream, also where successive pipes carry one flow and so tie in cost."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.sizing.model import Model, Offer

SLIVER_M = 1e-7


def without_slivers(offer: Offer, lengths: Floats) -> Floats:
    """The lengths less a solver's rounding, adding up to each link exactly."""
    problem = offer.problem
    links = problem.link_of_option
    kept = np.where(lengths > np.minimum(SLIVER_M, problem.length[links] / 1000), lengths, 0.0)
    shares: Floats = kept / np.add.reduceat(kept, problem.offsets[:-1])[links]
    return shares * problem.length[links]


def continues_run(model: Model, *, across_pipes: bool) -> Bools:
    """Whether each link may exchange sizes with its parent.

    Moving a larger size up past an equal flow costs nothing and lowers no pressure, unless a
    reducer between them throws the gain away.
    """
    links = model.links
    above = links.parent
    alike = links.pipe == links.pipe[above]
    if across_pipes:
        same_flow = np.isclose(links.flow, links.flow[above], rtol=1e-12, atol=0)
        alike |= same_flow & np.isinf(links.valve) & ~model.existing & ~model.existing[above]
    return np.asarray(alike & (above >= 0))


def larger_upstream(
    offer: Offer, lengths: Floats, continues: Bools, *, whole: bool = False
) -> Floats:
    """Exchange sizes along each run of links, where both links admit both sizes.

    With `whole`, only links of one length exchange, so that none is split.
    """
    problem = offer.problem
    used, starts = lengths > 0, problem.offsets[:-1]
    gentlest = np.minimum.reduceat(np.where(used, problem.loss, np.inf), starts)
    steepest = np.maximum.reduceat(np.where(used, problem.loss, -np.inf), starts)
    disordered = continues & (steepest[problem.parent] > gentlest * (1 + 1e-9))
    if not disordered.any():
        return lengths
    parents, in_run = problem.parent.tolist(), continues.tolist()
    for link in np.flatnonzero(continues).tolist():
        disordered[link] |= disordered[parents[link]]
    disordered[problem.parent[continues]] = False
    result = lengths.copy()
    for end in np.flatnonzero(disordered).tolist():
        run = [end]
        while in_run[run[-1]]:
            run.append(parents[run[-1]])
        alike: dict[float, list[int]] = defaultdict(list)
        for link in reversed(run):
            alike[problem.length[link] if whole else 0.0].append(link)
        for links in alike.values():
            _order_run(offer, result, links)
    return without_slivers(offer, result)


def _order_run(offer: Offer, lengths: Floats, run: list[int]) -> None:
    offsets = offer.problem.offsets
    options = [{int(offer.codes[o]): o for o in range(offsets[i], offsets[i + 1])} for i in run]
    losses = {
        code: offer.problem.loss[o] for link in options for code, o in link.items() if lengths[o]
    }
    pairs = [
        [(link[larger], link[smaller]) for link in options if larger in link and smaller in link]
        for larger, smaller in combinations(sorted(losses, key=losses.__getitem__), 2)
    ]
    while sum(_exchange(lengths, places) for places in pairs):
        pass


def _exchange(lengths: Floats, places: list[tuple[int, int]]) -> bool:
    """Move the larger of two sizes to the upstream places; say whether any moved."""
    upper, lower, moved = 0, len(places) - 1, False
    while upper < lower:
        (gains, gives_up), (gives, takes) = places[upper], places[lower]
        if lengths[gives_up] <= SLIVER_M:
            upper += 1
        elif lengths[gives] <= SLIVER_M:
            lower -= 1
        else:
            amount, moved = min(lengths[gives_up], lengths[gives]), True
            lengths[[gains, takes]] += amount
            lengths[[gives_up, gives]] -= amount
    return moved
