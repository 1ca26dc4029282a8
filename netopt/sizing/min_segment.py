"""No piece shorter than a minimum.

`mixes` gives a good design at once. To better it or prove it, the rule then enters the programme
as binary variables, only for pipes that have broken it, until none does. Each such round is a
relaxation, and so gives a bound.
"""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.sizing.diagnosis import feasible_offer
from netopt.sizing.engines import Engine
from netopt.sizing.mixes import best_mix
from netopt.sizing.model import Model, Offer
from netopt.sizing.ordering import continues_run, larger_upstream, without_slivers
from netopt.sizing.pieces import Piece, lay
from netopt.sizing.problem import lower_bound
from netopt.sizing.search import Stop

_SHORT_BY_M = 1e-6
_MIX_GAP = 2e-4
# Beyond this, HiGHS neither improves the design nor proves it in minutes.
_MOST_LINKS_SEARCHED = 300


def with_min_segment(
    model: Model, heads: Floats, engine: Engine, minimum: float, stop: Stop
) -> tuple[list[list[Piece]], float]:
    """The best pieces found, and a bound on the cost of the best there are."""
    levels, firsts = model.levels(heads), model.links.firsts
    changes_class = np.maximum.reduceat(levels, firsts) > np.minimum.reduceat(levels, firsts)
    one_class, bound = np.zeros(len(firsts), bool), 0.0
    while True:
        offer = feasible_offer(model, heads, one_class)
        relaxed = engine(offer.problem)
        bound = bound if one_class.any() else lower_bound(offer.problem, relaxed)
        lengths, short = _ordered(model, offer, relaxed.lengths, minimum)
        # A short piece of a stronger class cannot be merged away, so that class runs all along.
        if not np.any(short & changes_class & ~one_class):
            break
        one_class |= short & changes_class
    if not short.any():
        return lay(model, offer, lengths), bound
    brief = Stop(max(stop.gap, _MIX_GAP), max(stop.seconds_left, 0.0))
    relaxed, kept = replace(relaxed, lengths=lengths), changes_class & ~one_class
    mixed = best_mix(offer.problem, model.links, relaxed, kept, minimum, engine, brief)
    best, _ = _ordered(model, offer, mixed, minimum)
    ruled, price = np.zeros_like(short), offer.problem.price
    while np.any(short & ~ruled) and not stop.reached(float(best @ price), bound):
        ruled |= short
        if (found := _search(model, offer, ruled, minimum, stop)) is None:
            break
        bound = bound if one_class.any() else max(bound, found[1])
        lengths, short = _ordered(model, offer, found[0], minimum)
        if not short.any() and lengths @ price < best @ price:
            best = lengths
    return lay(model, offer, best), min(bound, float(best @ price))


def _ordered(model: Model, offer: Offer, lengths: Floats, minimum: float) -> tuple[Floats, Bools]:
    """Larger sizes upstream, and which pipes then break the rule.

    Sizes move from pipe to pipe only if that leaves none breaking it.
    """
    for across_pipes in (True, False):
        runs = continues_run(model, across_pipes=across_pipes)
        moved = larger_upstream(offer, without_slivers(offer, lengths), runs)
        short = np.array([has_short_piece(own, minimum) for own in lay(model, offer, moved)])
        if not short.any():
            break
    return moved, short


def has_short_piece(pieces: list[Piece], minimum: float) -> bool:
    return len(pieces) > 1 and any(piece.length_m < minimum - _SHORT_BY_M for piece in pieces)


def _search(
    model: Model, offer: Offer, ruled: Bools, minimum: float, stop: Stop
) -> tuple[Floats, float] | None:
    """Lengths and a bound with the rule on the `ruled` pipes; None if out of time."""
    problem, pipes = offer.problem, model.derived.project.pipes
    if len(problem.parent) > _MOST_LINKS_SEARCHED or stop.seconds_left <= 0:
        return None
    import highspy
    import pulp

    from netopt.sizing.simplex import Programme

    programme = Programme(problem)
    links = problem.link_of_option
    laid: dict[tuple[int, int], list[tuple[Any, float]]] = defaultdict(list)
    for option in np.flatnonzero(ruled[model.links.pipe[links]]).tolist():
        index = int(model.links.pipe[links[option]])
        part = float(problem.length[links[option]]) / pipes[index].length_m
        laid[index, int(offer.codes[option])].append((programme.shares[option], part))
    for (index, code), terms in laid.items():
        used = programme.model.add_variable(f"y{index}_{code}", 0, 1, pulp.LpInteger)
        least = min(minimum / pipes[index].length_m, 1.0)
        programme.require([*terms, (used, -least)], pulp.LpConstraintGE, 0)
        programme.require([*terms, (used, -1)], pulp.LpConstraintLE, 0)
    info = programme.run(
        timeLimit=max(stop.seconds_left, 0.0), gapRel=stop.gap, mip_feasibility_tolerance=1e-9
    ).getInfo()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return None
    return programme.lengths(), float(info.mip_dual_bound) * programme.money
