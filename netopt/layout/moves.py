"""Simulated annealing by edge swaps.

A swap lays one more arc, which closes a loop or joins two sources' trees, and takes a pipe of that
loop out. The present prices of head bound what the new tree can cost, which rules most swaps out
at a glance; the rest are sized.
"""

import math
from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.layout.arrays import Ground, Records
from netopt.layout.curves import Tree, dual_term, redraw, sums_of
from netopt.layout.duals import list_below
from netopt.layout.lean import lean_kernel

PROGRESS = np.dtype(
    [
        *((name, "f8") for name in ("temperature", "penalty", "unscreened")),
        *((name, "f8") for name in ("best_cost", "best_deficit")),
        ("free", "i8"),
    ]
)
"""`penalty` is the price of a metre of deficit. A share of swaps is sized `unscreened`, since the
bound knows neither which hydrants are largest nor the classes under another source."""


class Work(NamedTuple):
    """`old` is the way from a swap's node to its source, and `new` the way from its new parent."""

    progress: Records
    best: Ints
    old: Ints
    new: Ints
    changed: Ints
    saved: Records


class Swap(NamedTuple):
    """`arc` comes to feed `old[0]`, and the pipe to `old[cut]` goes. The two ways have `old_count`
    and `new_count` nodes, of which the last `shared` are the same."""

    arc: int
    cut: int
    old_count: int
    new_count: int
    shared: int


@lean_kernel
def anneal(ground: Ground, tree: Tree, work: Work, arcs: Ints, draws: Floats) -> int:
    """Try each arc, with three random numbers. Returns how many: fewer if the pool fills."""
    progress = work.progress[0]
    for step, arc in enumerate(arcs):
        start, end = ground.arcs[arc].start, ground.arcs[arc].end
        if tree.feed[end] < 0 or tree.feed[end] == arc or tree.feed[start] == ground.arcs[arc].back:
            continue
        swap = _swap(tree.above, work.old, work.new, arc, start, end, draws[step, 0])
        if swap.cut < 0:
            continue
        allowance = -progress.temperature * math.log(1 - draws[step, 1])
        if tree.branches[work.old[swap.cut]].hydrants == 0:
            if _detour(ground, tree, work, swap) <= allowance:
                _turn(ground, tree, arc, swap.cut)
        elif not _crosses(ground, tree, arc, tree.feed[work.old[swap.cut]]):
            likely = draws[step, 2] < progress.unscreened
            likely = likely or _bound(ground, tree, work, swap) <= allowance
            if likely and not _try(ground, tree, work, swap, allowance):
                return step
    return len(draws)


@lean_kernel
def _swap(above: Ints, old: Ints, new: Ints, arc: int, start: int, end: int, draw: float) -> Swap:
    """Pick the pipe to go, most often one near the new arc; `cut` is -1 if none can."""
    old_count, new_count, shared = 0, 0, 0
    while end >= 0:
        old[old_count], end, old_count = end, above[end], old_count + 1
    while start >= 0:
        new[new_count], start, new_count = start, above[start], new_count + 1
    while shared < min(old_count, new_count):
        if old[old_count - 1 - shared] != new[new_count - 1 - shared]:
            break
        shared += 1
    choices = old_count - max(shared, 1)
    cut = min(int((choices + 1.0) ** (draw * draw)), choices) - 1
    return Swap(arc, cut, old_count, new_count, shared)


@lean_kernel
def _crosses(ground: Ground, tree: Tree, arc: int, going: int) -> bool:
    """Whether an arc crosses a pipe, other than the one that is `going`."""
    for index in range(ground.arcs[arc].crosses[0], ground.arcs[arc].crosses[1]):
        other = ground.arcs[ground.crossed[index]]
        for node, feed in ((other.end, ground.crossed[index]), (other.start, np.int64(other.back))):
            if tree.feed[node] == feed and feed != going and tree.branches[node].hydrants > 0:
                return True
    return False


@lean_kernel
def _detour(ground: Ground, tree: Tree, work: Work, swap: Swap) -> float:
    """What a swap among unused junctions would add to a pipe from the network to its node.

    It costs nothing yet, but keeping such ways short lets a later swap take a whole road at once.
    """
    one_hydrant = 1.0, ground.bands[0].top, ground.bands[0].top, 0.0, 0.0
    source, detour = work.new[swap.new_count - 1], 0.0
    for sign, arc in ((1.0, swap.arc), (-1.0, tree.feed[work.old[0]])):
        while arc >= 0:
            detour += sign * dual_term(ground, arc, source, one_hydrant)
            start = ground.arcs[arc].start
            arc = tree.feed[start] if tree.branches[start].hydrants == 0 else -1
    return detour


@lean_kernel
def _plus(one: Records, sign: float, other: Records) -> tuple[float, float, float, float, float]:
    return (
        one.hydrants + sign * other.hydrants,
        one.total + sign * other.total,
        one.mean + sign * other.mean,
        one.variance + sign * other.variance,
        one.price + sign * other.price,
    )


@lean_kernel
def _bound(ground: Ground, tree: Tree, work: Work, swap: Swap) -> float:
    """The change in the Lagrangian bound at the present prices: the least that a swap can add."""
    branches, old, new = tree.branches, work.old, work.new
    moved, was, source = branches[old[swap.cut]], old[swap.old_count - 1], new[swap.new_count - 1]
    change = dual_term(ground, swap.arc, source, sums_of(moved)) - moved.term
    if source != was:
        fed = branches[source].hydrants > 0
        head = branches[source].left if fed else ground.sources[source].ceiling
        change += moved.price * (branches[was].left - head)
    for index in range(swap.cut):
        branch, back = branches[old[index]], ground.arcs[tree.feed[old[index]]].back
        change += dual_term(ground, back, source, _plus(moved, -1.0, branch)) - branch.term
    for index in range(swap.cut + 1, swap.old_count - max(swap.shared, 1)):
        branch, arc = branches[old[index]], tree.feed[old[index]]
        change += dual_term(ground, arc, was, _plus(branch, -1.0, moved)) - branch.term
    for index in range(swap.new_count - max(swap.shared, 1)):
        branch, arc = branches[new[index]], tree.feed[new[index]]
        change += dual_term(ground, arc, source, _plus(branch, 1.0, moved)) - branch.term
    return float(change)


@lean_kernel
def _turn(ground: Ground, tree: Tree, arc: int, cut: int) -> int:
    """Feed an arc's end by it, turning `cut` pipes above round; returns the arc that is freed."""
    for _ in range(cut + 1):
        node = ground.arcs[arc].end
        freed = tree.feed[node]
        tree.feed[node], tree.above[node] = arc, ground.arcs[arc].start
        arc = ground.arcs[freed].back
    return int(freed)


@lean_kernel
def _list_changed(ground: Ground, tree: Tree, work: Work, swap: Swap) -> tuple[int, int]:
    """List the nodes whose curves a swap has changed, parents first.

    Returns how many there are under the new source, and in all.
    """
    changed, count = work.changed, 0
    for index in range(swap.new_count - 1, -1, -1):
        changed[count], count = work.new[index], count + 1
    if swap.shared == 0:
        count += list_below(ground, tree, work.old[0], changed[count:])
    else:
        for index in range(swap.cut + 1):
            changed[count], count = work.old[index], count + 1
    under_new = count
    for index in range(swap.old_count - swap.shared - 1, swap.cut, -1):
        changed[count], count = work.old[index], count + 1
    return under_new, count


@lean_kernel
def score(ground: Ground, tree: Tree) -> tuple[float, float]:
    """A tree's cost and deficit."""
    cost, deficit = 0.0, 0.0
    for source in range(len(ground.sources)):
        cost += tree.branches[source].cost
        deficit += tree.branches[source].deficit
    return cost, deficit


@lean_kernel
def _try(ground: Ground, tree: Tree, work: Work, swap: Swap, allowance: float) -> bool:
    """Make a swap, and undo it if it adds more than the allowance. False if the pool is full."""
    progress, changed = work.progress[0], work.changed
    cost_before, deficit_before = score(ground, tree)
    freed = _turn(ground, tree, swap.arc, swap.cut)
    under_new, count = _list_changed(ground, tree, work, swap)
    free = progress.free
    for index in range(count - 1, -1, -1):
        work.saved[index] = tree.branches[changed[index]]
        source = changed[0] if index < under_new else work.old[swap.old_count - 1]
        free = redraw(ground, tree, changed[index], source, free) if free >= 0 else -1
    cost, deficit = score(ground, tree)
    added = cost - cost_before + progress.penalty * (deficit - deficit_before)
    taken = free >= 0 and added <= allowance
    for index in range(1, count if taken else 0):
        node = changed[index]
        if tree.feed[node] >= 0 and tree.branches[node].hydrants > 0:
            taken = taken and not _crosses(ground, tree, tree.feed[node], freed)
    if not taken:
        _turn(ground, tree, freed, swap.cut)
        for index in range(count):
            tree.branches[changed[index]] = work.saved[index]
        return bool(free >= 0)
    progress.free = free
    if deficit < progress.best_deficit or (
        deficit == progress.best_deficit and cost < progress.best_cost
    ):
        progress.best_cost, progress.best_deficit = cost, deficit
        for node in range(len(work.best)):
            work.best[node] = tree.feed[node]
    return True
