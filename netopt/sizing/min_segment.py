"""No piece shorter than a minimum.

The rule enters the programme only for pipes that break it, as binary variables, until none does.
Each round is a relaxation, which gives a bound, and is rounded to a safe design. Rounds are
solved loosely at first, so that a good design is in hand before the slow work of proof.
"""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.sizing.diagnosis import ImpossibleDesign, diagnose
from netopt.sizing.engines import Engine
from netopt.sizing.model import Model, Offer
from netopt.sizing.ordering import continues_run, larger_upstream, without_slivers
from netopt.sizing.pieces import EXISTING, Piece, lay
from netopt.sizing.problem import if_feasible, lower_bound
from netopt.sizing.search import PROVED, Stop

_SHORT_BY_M = 1e-6
_FIRST_GAP = 1e-3
# Beyond this, merely building the programme in PuLP would overrun a usual time limit.
_MOST_LINKS_SEARCHED = 20_000


def with_min_segment(
    model: Model, heads: Floats, engine: Engine, minimum: float, stop: Stop
) -> tuple[list[list[Piece]], float]:
    """The best pieces found, and a bound on the cost of the best there are."""
    levels, firsts = model.levels(heads), model.links.firsts
    changes_class = np.maximum.reduceat(levels, firsts) > np.minimum.reduceat(levels, firsts)
    one_class, ruled = np.zeros(len(firsts), bool), np.zeros(len(firsts), bool)
    best: list[list[Piece]] = []
    cost, bound, gap = math.inf, 0.0, max(_FIRST_GAP, stop.gap)
    while True:
        offer = feasible_offer(model, heads, one_class)
        if not best:
            solution = engine(offer.problem)
            found = solution.lengths, lower_bound(offer.problem, solution)
        elif searched := _search(model, offer, ruled, minimum, gap, stop.seconds_left):
            found = searched
        else:
            return best, min(bound, cost)
        if not one_class.any():
            bound = max(bound, found[1])
        pieces, short = _ordered(model, offer, found[0], minimum)
        # A short piece of a stronger class cannot be merged away, so that class runs all along.
        if np.any(spread := short & changes_class & ~one_class):
            one_class |= spread
            continue
        rounded = [_rounded(own, minimum) for own in pieces]
        if (rounded_cost := _cost(model, rounded)) < cost:
            best, cost = rounded, rounded_cost
        settled = not np.any(short & ~ruled)
        if stop.reached(cost, bound) or (settled and gap <= max(stop.gap, PROVED)):
            return best, min(bound, cost)
        gap = max(gap / 10, stop.gap) if settled else gap
        ruled |= short


def feasible_offer(model: Model, heads: Floats, one_class: Bools) -> Offer:
    offer = model.offer(heads, one_class=one_class)
    if (problem := if_feasible(offer.problem)) is None:
        raise ImpossibleDesign(diagnose(model, heads, one_class))
    return replace(offer, problem=problem)


def _ordered(
    model: Model, offer: Offer, lengths: Floats, minimum: float
) -> tuple[list[list[Piece]], Bools]:
    """The pieces, and which pipes break the rule. Sizes change pipe only if none then does."""
    for across_pipes in (True, False):
        runs = continues_run(model, across_pipes=across_pipes)
        pieces = lay(model, offer, larger_upstream(offer, without_slivers(offer, lengths), runs))
        short = np.array([_first_short(own, minimum) is not None for own in pieces])
        if not short.any():
            break
    return pieces, short


def _first_short(pieces: list[Piece], minimum: float) -> int | None:
    short = (at for at, piece in enumerate(pieces) if piece.length_m < minimum - _SHORT_BY_M)
    return next(short, None) if len(pieces) > 1 else None


def _rounded(pieces: list[Piece], minimum: float) -> list[Piece]:
    """Mend short pieces by letting a larger size run further, which lowers no pressure."""
    pieces = pieces.copy()
    while (at := _first_short(pieces, minimum)) is not None:
        at = max(at, 1)
        upper, lower = pieces[at - 1 : at + 1]
        total = upper.length_m + lower.length_m
        if upper.length_m < minimum and total >= 2 * minimum:
            pieces[at - 1 : at + 1] = (
                upper._replace(length_m=minimum),
                lower._replace(length_m=total - minimum),
            )
        else:
            pieces[at - 1 : at + 1] = [upper._replace(length_m=total)]
    return pieces


def _cost(model: Model, pieces: list[list[Piece]]) -> float:
    return sum(
        (piece.size.price + pipe.extra_price) * piece.length_m
        for pipe, own in zip(model.derived.project.pipes, pieces, strict=True)
        for piece in own
        if piece.role != EXISTING
    )


def _search(
    model: Model, offer: Offer, ruled: Bools, minimum: float, gap: float, seconds: float
) -> tuple[Floats, float] | None:
    """Lengths and a bound with the rule on the `ruled` pipes; None if none were found in time."""
    problem, pipes = offer.problem, model.derived.project.pipes
    if len(problem.parent) > _MOST_LINKS_SEARCHED or seconds <= 0:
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
    info = programme.run(timeLimit=seconds, gapRel=gap, mip_feasibility_tolerance=1e-9).getInfo()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return None
    return programme.lengths(), float(info.mip_dual_bound)
