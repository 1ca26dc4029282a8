"""The sized cost of a tree, kept up to date as the tree changes.

As in Labye's method, the least cost of a pipe and all below it is a convex function of the head
h at its start: `cost` + Σ kink·max(head − h, 0) over its corners, for h from `left` up. Here
every node keeps its curve, so a change of route redraws only those between it and the source.
Corners lie in one pool, highest head first, and are never overwritten: to undo a change it is
enough to put back the nodes' records.
"""

import math
from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.layout.arrays import BAND_STARTS, Ground, Records
from netopt.layout.lean import lean_kernel

CORNER = np.dtype([("head", "f8"), ("kink", "f8")])

BRANCH = np.dtype(
    [
        *((name, "f8") for name in ("hydrants", "total", "mean", "variance", "price", "term")),
        *((name, "f8") for name in ("flow", "cost", "left", "deficit")),
        *((name, "i4") for name in ("at", "count", "largest_at", "largest_count")),
    ],
    align=True,
)
"""A node's pipe and all below it: sums over its hydrants, the price of head along the pipe and the
pipe's term of the dual bound; then its curve, and the head that it lacks even in the largest sizes.
A source has no corners: its `cost` is its whole tree's, at the head `left`, and its
`term` is what a metre of pumping costs."""

NO_SIZE_M = 10.0
"""The deficit that stands for a pipe with no admissible size."""

_TOLERANCE = 1e-9


class Tree(NamedTuple):
    """`feed` is the arc into each node, from `above`; both are -1 at a source or a node out of
    reach. `own_price` is what a metre more of pressure at the node would cost."""

    feed: Ints
    above: Ints
    branches: Records
    own_price: Floats
    pool: Records


@lean_kernel
def design_flow(ground: Ground, total: float, mean: float, variance: float, least: float) -> float:
    """Clément's flow, as in `network.flows.tree_flows`."""
    likely = mean + ground.quantile * math.sqrt(max(variance, 0.0))
    if ground.round_to > 0:
        likely = np.ceil(likely / ground.round_to - _TOLERANCE) * ground.round_to
    return min(total, max(likely, least))


@lean_kernel
def band_of(ground: Ground, flow: float) -> tuple[int, float]:
    """A flow's first row of the price table, and its losses as a multiple of the table's."""
    bands, last = ground.bands, len(ground.bands) - 1
    band = ground.first_band[
        min(int(BAND_STARTS * math.sqrt(flow / bands[last].top)), BAND_STARTS - 1)
    ]
    while band < last and bands[band].top < flow:
        band += 1
    excess, power = flow / bands[band].flow - 1, bands[band].exponent
    return band * ground.level_count, 1 + power * excess * (1 + (power - 1) * excess / 2)


@lean_kernel
def dual_term(
    ground: Ground,
    arc: int,
    source: int,
    sums: tuple[float, float, float, float, float],
) -> float:
    """The least that an arc can cost when the head that it loses is paid for too.

    `sums` are a branch's hydrants, total, mean, variance and price. The hydrants that are all
    open are taken to be of average size.
    """
    hydrants, total, mean, variance, price = sums
    if hydrants < 0.5:
        return 0.0
    flow = design_flow(ground, total, mean, variance, total * ground.all_open / hydrants)
    base, scale = band_of(ground, flow)
    term, price = 0.0, max(price, 0.0) * scale
    for index in range(ground.arcs[arc].stretches[0], ground.arcs[arc].stretches[1]):
        row, stretch = base + ground.levels[index, source], ground.stretches[index]
        choice, end = ground.rows[row], ground.rows[row + 1]
        if choice < end:
            while ground.choices[choice].worth < price:
                choice += 1
            best = ground.choices[choice]
            term += stretch.length * (stretch.extra_price + best.price + price * best.loss)
    return term


@lean_kernel
def sums_of(branch: Records) -> tuple[float, float, float, float, float]:
    return branch.hydrants, branch.total, branch.mean, branch.variance, branch.price


@lean_kernel
def redraw(ground: Ground, tree: Tree, node: int, source: int, free: int) -> int:
    """Work a node's branch out from its children's. Returns where the pool is free after that, or
    -1 if it has no room."""
    branch, pool, arc = tree.branches[node], tree.pool, tree.feed[node]
    free = _gather(ground, tree, node, free)
    if free < 0 or branch.hydrants == 0:
        return free
    least = 0.0
    for index in range(branch.largest_at, branch.largest_at + branch.largest_count):
        least += pool[index].head
    branch.flow = design_flow(ground, branch.total, branch.mean, branch.variance, least)
    if branch.mean >= ground.all_open_lps:
        branch.largest_count = 0  # they can no longer govern, here or above
    if arc < 0:
        _choose_head(ground.sources[source], branch, pool)
        return free
    branch.term = dual_term(ground, arc, source, sums_of(branch))
    base, scale = band_of(ground, branch.flow)
    for index in range(ground.arcs[arc].stretches[0], ground.arcs[arc].stretches[1]):
        row, stretch = base + ground.levels[index, source], ground.stretches[index]
        first, end = ground.rows[row], ground.rows[row + 1]
        branch.left = max(branch.left, stretch.min_head)
        if free + branch.count + ground.most_choices > len(pool):
            return -1
        if first == end:
            branch.deficit += NO_SIZE_M * (1 + branch.flow / ground.bands[-1].top)
            continue
        branch.cost += stretch.length * (stretch.extra_price + ground.choices[first].price)
        _lay(ground.choices, first, stretch.length, scale, branch, pool, free)
        free += branch.count
        _level_off(branch, pool, ground.sources[source].ceiling)
    return free


@lean_kernel
def _gather(ground: Ground, tree: Tree, node: int, free: int) -> int:
    """Add up the node's own demand and its children's branches."""
    branch, own, pool = tree.branches[node], ground.nodes[node], tree.pool
    branch.hydrants, branch.total = 1.0 if own.flow > 0 else 0.0, own.flow
    branch.mean, branch.variance, branch.price = own.mean, own.variance, tree.own_price[node]
    branch.cost, branch.deficit, branch.term, branch.left = 0.0, 0.0, 0.0, -np.inf
    branch.count, branch.largest_at, branch.largest_count = 0, free, 0
    if free >= len(pool):
        return -1
    if own.flow > 0 and ground.all_open > 0:
        pool[free].head, branch.largest_count = own.flow, 1
        free += 1
    for arc in range(own.arcs[0], own.arcs[1]):
        end = ground.arcs[arc].end
        if tree.feed[end] != arc or tree.branches[end].hydrants == 0:
            continue
        child = tree.branches[end]
        if free + branch.count + child.count + 2 * ground.all_open > len(pool):
            return -1
        branch.hydrants += child.hydrants
        branch.total += child.total
        branch.mean += child.mean
        branch.variance += child.variance
        branch.price += child.price
        branch.cost += child.cost
        branch.deficit += child.deficit
        branch.left = max(branch.left, child.left)
        if branch.mean < ground.all_open_lps:
            ours = branch.largest_at, branch.largest_count
            count = _merge(pool, ours, (child.largest_at, child.largest_count), 0.0, free)
            branch.largest_at, branch.largest_count = free, min(count, ground.all_open)
            free += branch.largest_count
        if branch.count == 0:
            branch.at, branch.count = child.at, child.count
        elif child.count > 0:
            ours = branch.at, branch.count
            branch.count = _merge(pool, ours, (child.at, child.count), branch.left, free)
            branch.at = free
            free += branch.count
    return free


@lean_kernel
def _merge(pool: Records, one: tuple[int, int], two: tuple[int, int], left: float, to: int) -> int:
    """Merge two runs (at, count) of corners, down to `left`; returns the count."""
    first, second, at = one[0], two[0], to
    first_end, second_end = first + one[1], second + two[1]
    while first < first_end or second < second_end:
        if second == second_end or (first < first_end and pool[first].head >= pool[second].head):
            taken, first = pool[first], first + 1
        else:
            taken, second = pool[second], second + 1
        if taken.head <= left:
            break
        pool[at].head, pool[at].kink = taken.head, taken.kink
        at += 1
    return at - to


@lean_kernel
def _lay(
    choices: Records,
    choice: int,
    length: float,
    scale: float,
    branch: Records,
    pool: Records,
    to: int,
) -> None:
    """Put a stretch of pipe above the curve: each size comes in where head is worth its price."""
    at, slope, drawn = to, 0.0, 0.0
    loss, worth = choices[choice].loss * length * scale, choices[choice].worth / scale
    for index in range(branch.at, branch.at + branch.count + 1):
        last = index == branch.at + branch.count or pool[index].head <= branch.left
        head = branch.left if last else pool[index].head
        slope = np.inf if last else slope + pool[index].kink
        while worth < slope:
            if worth > drawn:
                pool[at].head, pool[at].kink = head + loss, worth - drawn
                at, drawn = at + 1, worth
            choice += 1
            loss, worth = choices[choice].loss * length * scale, choices[choice].worth / scale
        if last:
            break
        pool[at].head, pool[at].kink = head + loss, slope - drawn
        at, drawn = at + 1, slope
    branch.at, branch.count = to, at - to
    branch.left += loss


@lean_kernel
def _level_off(branch: Records, pool: Records, ceiling: float) -> None:
    """No head is above the source's: gather the corners beyond it into one."""
    top, kinks, passed = max(ceiling, branch.left), 0.0, 0
    while passed < branch.count and pool[branch.at + passed].head > top:
        corner = pool[branch.at + passed]
        branch.cost += corner.kink * (corner.head - top)
        kinks += corner.kink
        passed += 1
    if passed > 0:
        branch.at += passed - 1
        branch.count -= passed - 1
        pool[branch.at].head, pool[branch.at].kink = top, kinks
    if branch.left > ceiling + _TOLERANCE:
        branch.deficit += branch.left - ceiling
        branch.left, branch.count = ceiling, 0


@lean_kernel
def _choose_head(source: Records, branch: Records, pool: Records) -> None:
    """Lower a pump's head for as long as that saves more than the pipes then cost."""
    lift, slope = source.lift + source.lift_per_lps * branch.flow, 0.0
    head = max(source.level, branch.left)
    for index in range(branch.at, branch.at + branch.count):
        slope += pool[index].kink
        if slope >= lift:
            head = max(head, pool[index].head)
            break
    for index in range(branch.at, branch.at + branch.count):
        branch.cost += pool[index].kink * max(pool[index].head - head, 0.0)
    branch.cost += lift * (head - source.level)
    branch.left, branch.count, branch.term = head, 0, lift
