"""A good design with no short piece, found quickly.

Each pipe is offered a few ready-made layouts that keep the rule: one size, or two sizes that meet
at one of several places. The one-size programme picks a layout for each pipe, and an engine then
slides the meeting points to their best places.
"""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.sizing.engines import Engine
from netopt.sizing.links import Links
from netopt.sizing.one_size import best_choices, largest_used
from netopt.sizing.problem import Problem, Solution, if_feasible
from netopt.sizing.search import Stop

_MEETING_POINTS = 7


class _Menu(NamedTuple):
    """A pipe's layouts, a row of option lengths each, and the rows that each slides between."""

    lengths: Floats
    slides: list[list[int]]


def best_mix(
    problem: Problem,
    links: Links,
    relaxed: Solution,
    kept: Bools,
    minimum: float,
    engine: Engine,
    stop: Stop,
) -> Floats:
    """Lengths that keep the rule. `kept` pipes stay as in `relaxed`; the links of each other
    pipe must have the same options."""
    spans = list(zip(links.firsts.tolist(), links.lasts.tolist(), strict=True))
    menus = [
        _Menu(relaxed.lengths[None, problem.offsets[first] : problem.offsets[last + 1]], [[0]])
        if keep
        else _menu(problem, links, relaxed.lengths, slice(first, last + 1), minimum)
        for (first, last), keep in zip(spans, kept, strict=True)
    ]
    start = np.where(kept, 0, largest_used(problem, links, relaxed))
    offered = _as_problem(problem, spans, [menu.lengths for menu in menus])
    choices, _ = best_choices(offered, links, relaxed, start, stop)
    ends = [menu.lengths[menu.slides[choice]] for menu, choice in zip(menus, choices, strict=True)]
    sliding = if_feasible(_as_problem(problem, spans, ends))
    if sliding is None:
        return np.concatenate([m.lengths[c] for m, c in zip(menus, choices, strict=True)])
    shares = engine(sliding).lengths / sliding.length[sliding.link_of_option]
    return np.concatenate(
        [
            shares[sliding.offsets[first] : sliding.offsets[first + 1]] @ rows
            for (first, _), rows in zip(spans, ends, strict=True)
        ]
    )


def _menu(problem: Problem, links: Links, relaxed: Floats, own: slice, minimum: float) -> _Menu:
    """The single sizes first, largest to smallest; then neighbours, and the pair in `relaxed`."""
    ends, stretches = links.chainage[own, None], links.length[own, None]
    table = relaxed[problem.offsets[own.start] : problem.offsets[own.stop]].reshape(len(ends), -1)
    count, length = table.shape[1], float(ends[-1, 0])
    totals, slides = [np.eye(count) * length], [[size] for size in range(count)]
    pairs = {*pairwise(range(count)), *pairwise(np.flatnonzero(table.sum(axis=0)).tolist())}
    for larger, smaller in sorted(pairs) if length >= 2 * minimum else ():
        mixed = np.zeros((_MEETING_POINTS, count))
        mixed[:, larger] = np.linspace(length - minimum, minimum, _MEETING_POINTS)
        mixed[:, smaller] = length - mixed[:, larger]
        rows = range(len(slides), len(slides) + _MEETING_POINTS)
        # A pipe of several links cannot slide as one, so it stays where it is put.
        slides += [[rows[0], rows[-1]] if len(ends) == 1 else [row] for row in rows]
        totals.append(mixed)
    reaches = np.cumsum(np.vstack(totals), axis=1)[:, None, :]
    laid = np.diff(np.clip(reaches - (ends - stretches), 0, stretches), prepend=0)
    return _Menu(laid.reshape(len(slides), -1), slides)


def _as_problem(problem: Problem, spans: list[tuple[int, int]], layouts: list[Floats]) -> Problem:
    """The problem whose options are each pipe's layouts."""
    losses: list[Floats] = []
    prices: list[Floats] = []
    counts = [0]
    for (first, last), rows in zip(spans, layouts, strict=True):
        starts = problem.offsets[first : last + 2]
        for values, means in ((problem.loss, losses), (problem.price, prices)):
            sums = np.add.reduceat(
                rows * values[starts[0] : starts[-1]], starts[:-1] - starts[0], 1
            )
            means.append((sums / problem.length[first : last + 1]).T.ravel())
        counts += [len(rows)] * (last + 1 - first)
    return replace(
        problem,
        offsets=np.cumsum(counts),
        loss=np.concatenate(losses),
        price=np.concatenate(prices),
    )
