"""The exact dynamic programme on piecewise-linear cost curves (Labye's method).

The least cost of everything below a node is a convex, falling function of the head there. A
pass up the tree builds these curves, a pass down reads off the design, and complementary
slackness then gives the prices of pressure.
"""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.sizing.compiled import kernel
from netopt.sizing.labye_curves import (
    CORNER,
    Corners,
    add_curves,
    cut_left,
    cut_right,
    flatten,
    insert_piece,
)
from netopt.sizing.problem import Problem, Solution

_TIGHT_M = 1e-10
_ROUNDING_M = 1e-11


@dataclass(frozen=True)
class SourceCurve:
    """Lowering all sources by d adds Σ kink·max(d − drop, 0) to `cost`, while d ≤ `spare`."""

    cost: float
    spare: float
    drops: Floats
    kinks: Floats


def solve_labye(problem: Problem) -> Solution:
    return Solution(*_run(problem, 0.0)[:3])


def source_curve(problem: Problem, span: float) -> SourceCurve:
    """How the cost grows as the sources fall by up to `span`, with the same options."""
    lengths, _, _, drops, kinks, spare = _run(problem, span)
    return SourceCurve(float(lengths @ problem.price), min(max(spare, 0.0), span), drops, kinks)


def _run(problem: Problem, span: float) -> tuple[Floats, Floats, Floats, Floats, Floats, float]:
    tree = problem.parent, problem.length, problem.min_head, problem.cap
    corners = np.zeros(len(problem.loss) + 1, CORNER)
    return _programme(*tree, problem.offsets, problem.loss, problem.price, span, corners)


@kernel
def _programme(
    parent: Ints,
    length: Floats,
    min_head: Floats,
    cap: Floats,
    offsets: Ints,
    loss: Floats,
    price: Floats,
    span: float,
    corners: Corners,
) -> tuple[Floats, Floats, Floats, Floats, Floats, float]:
    starts, hull, slopes, drops = _hulls(length, offsets, loss, price)
    roots, lefts, entries = _pass_up(parent, min_head, cap, starts, slopes, drops, span, corners)
    lengths = np.zeros(len(loss))
    heads, low, high = np.empty(len(parent)), np.zeros(len(parent)), np.empty(len(parent))
    for link in range(len(parent)):
        head = cap[link] if parent[link] < 0 else min(cap[link], heads[parent[link]])
        piece, last, share = starts[link], starts[link + 1] - 1, 0.0
        while piece < last:
            width, spare = drops[piece + 1] - drops[piece], head - entries[piece]
            # At a trickle the width is so small that a head's last digit would lay a sliver.
            if spare < width - _ROUNDING_M:
                share = spare / width if spare > _ROUNDING_M else 0.0
                break
            piece += 1
        lengths[hull[piece]] = (1 - share) * length[link]
        lost = drops[piece]
        if share > 0:
            lengths[hull[piece + 1]] = share * length[link]
            lost += share * (drops[piece + 1] - drops[piece])
        heads[link] = head - lost
        low[link], high[link] = _price_range(starts[link], last, slopes, drops, lost)
    head_prices, cap_prices = _duals(parent, min_head, cap, heads, low, high)
    falls, kinks, spare = _source_corners(parent, cap, roots, lefts, corners)
    return lengths, head_prices, cap_prices, falls, kinks, spare


@kernel
def _hulls(
    length: Floats, offsets: Ints, loss: Floats, price: Floats
) -> tuple[Ints, Ints, Floats, Floats]:
    """Each link's lower convex hull: its options, the price of head after each, and its loss."""
    starts, hull = np.zeros(len(offsets), np.int64), np.empty(len(loss), np.int64)
    slopes, drops = np.zeros(len(loss)), np.empty(len(loss))
    end = 0
    for link in range(len(length)):
        for option in range(offsets[link], offsets[link + 1]):
            drop = loss[option] * length[link]
            if end > starts[link] and price[option] >= price[hull[end - 1]]:
                continue
            while end > starts[link]:
                saving = (price[hull[end - 1]] - price[option]) * length[link]
                slopes[end - 1] = saving / (drop - drops[end - 1])
                convex = end - 1 == starts[link] or slopes[end - 1] < slopes[end - 2]
                if drop > drops[end - 1] and convex:
                    break
                end -= 1
            hull[end], drops[end], slopes[end] = option, drop, 0.0
            end += 1
        starts[link + 1] = end
    return starts, hull, slopes, drops


@kernel
def _pass_up(
    parent: Ints,
    min_head: Floats,
    cap: Floats,
    starts: Ints,
    slopes: Floats,
    drops: Floats,
    span: float,
    corners: Corners,
) -> tuple[Ints, Floats, Floats]:
    """Each curve's root and left end, and the start head at which each piece comes into use."""
    count = len(parent)
    # Only the heads that a link's start can have matter, so curves are trimmed to them.
    highest, lowest, lefts = np.empty(count), np.empty(count), np.empty(count)
    for link in range(count):
        above = parent[link]
        highest[link], lowest[link] = cap[link], cap[link] - span
        if above >= 0:
            highest[link] = min(cap[link], highest[above] - drops[starts[above]])
            lowest[link] = min(cap[link], lefts[above])
        lefts[link] = max(min_head[link], lowest[link] - drops[starts[link + 1] - 1])
    roots, entries = np.zeros(count, np.int64), np.empty(len(slopes))
    order = np.empty(len(slopes), np.int64)
    for link in range(count - 1, -1, -1):
        root, left = roots[link], lefts[link] + drops[starts[link]]
        for piece in range(starts[link], starts[link + 1] - 1):
            width = drops[piece + 1] - drops[piece]
            entries[piece] = left + insert_piece(corners, root, piece + 1, slopes[piece], width)
            root = piece + 1
        root = cut_right(corners, root, highest[link] - left)
        above = parent[link]
        if above < 0:
            roots[link], lefts[link] = root, left
            continue
        if left < lefts[above]:
            root = cut_left(corners, root, lefts[above] - left)
        else:
            roots[above] = cut_left(corners, roots[above], left - lefts[above])
            lefts[above] = left
        roots[above] = add_curves(corners, roots[above], root, order)
    return roots, lefts, entries


@kernel
def _price_range(
    first: int, last: int, slopes: Floats, drops: Floats, lost: float
) -> tuple[float, float]:
    """The prices of head at which a link's loss is its best choice."""
    low, high = 0.0, np.inf
    for piece in range(first, last):
        if lost > drops[piece] + _TIGHT_M:
            high = slopes[piece]
        if lost < drops[piece + 1] - _TIGHT_M:
            low = slopes[piece]
            break
    return low, high


@kernel
def _duals(
    parent: Ints, min_head: Floats, cap: Floats, heads: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Prices that flow like water: into the nodes with no head to spare, from sources and caps."""
    count = len(parent)
    asked, room = np.zeros(count), np.zeros(count)
    least, most = np.zeros(count), np.zeros(count)
    for link in range(count - 1, -1, -1):
        if heads[link] <= min_head[link] + _TIGHT_M:
            room[link] = np.inf
        low[link] = max(low[link], asked[link])
        high[link] = max(min(high[link], room[link]), low[link])
        above = parent[link]
        if above >= 0:
            least[link] = 0.0 if cap[link] <= heads[above] + _TIGHT_M else low[link]
            most[link] = 0.0 if cap[link] < heads[above] - _TIGHT_M else high[link]
            asked[above] += least[link]
            room[above] += most[link]
    head_prices, cap_prices, left_over = np.zeros(count), np.zeros(count), np.zeros(count)
    for link in range(count):
        passed, above = least[link], parent[link]
        if above >= 0:
            more = min(left_over[above], most[link] - least[link])
            passed, left_over[above] = passed + more, left_over[above] - more
        along = max(passed, low[link])
        cap_prices[link] = along - passed
        if heads[link] <= min_head[link] + _TIGHT_M:
            head_prices[link] = along - asked[link]
        else:
            left_over[link] = along - asked[link]
    return head_prices, cap_prices


@kernel
def _source_corners(
    parent: Ints, cap: Floats, roots: Ints, lefts: Floats, corners: Corners
) -> tuple[Floats, Floats, float]:
    order, falls, kinks = (
        np.empty(len(corners), np.int64),
        np.empty(len(corners)),
        np.empty(len(corners)),
    )
    found, spare = 0, np.inf
    for link in range(len(parent)):
        if parent[link] < 0:
            fall = cap[link] - lefts[link]
            spare = min(spare, fall)
            for index in range(flatten(corners, roots[link], order)):
                fall -= corners[order[index]].gap
                falls[found], kinks[found] = max(fall, 0.0), corners[order[index]].kink
                found += 1
    return falls[:found], kinks[:found], spare
