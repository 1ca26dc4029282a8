"""Passes over a whole tree: drawing every curve afresh, and reading off the prices of head."""

import numpy as np

from hydraulics.arrays import Floats, Ints
from netopt.layout.arrays import Ground, Records
from netopt.layout.curves import Tree, band_of, dual_term, redraw, sums_of
from netopt.layout.lean import lean_kernel

_TIGHT_M = 1e-7


@lean_kernel
def list_below(ground: Ground, tree: Tree, node: int, order: Ints) -> int:
    """List a node and all below it in `order`, parents first; returns how many."""
    order[0], done, count = node, 0, 1
    while done < count:
        arcs = ground.nodes[order[done]].arcs
        for arc in range(arcs[0], arcs[1]):
            if tree.feed[ground.arcs[arc].end] == arc:
                order[count] = ground.arcs[arc].end
                count += 1
        done += 1
    return count


@lean_kernel
def redraw_all(ground: Ground, tree: Tree, order: Ints, free: int) -> int:
    """Returns where the pool is free, or -1 if it is too small."""
    for source in range(len(ground.sources)):
        for index in range(list_below(ground, tree, source, order) - 1, -1, -1):
            free = redraw(ground, tree, order[index], source, free)
            if free < 0:
                return -1
    return free


@lean_kernel
def reprice(ground: Ground, tree: Tree, penalty: float, order: Ints, heads: Floats) -> None:
    """Pass the price of head down from the sources, to the nodes that have none to spare."""
    for source in range(len(ground.sources)):
        root = tree.branches[source]
        heads[source], root.price = root.left, penalty if root.deficit > 0 else root.term
        for index in range(list_below(ground, tree, source, order)):
            node = order[index]
            tree.own_price[node] = 0.0
            if tree.branches[node].hydrants > 0:
                _share_price(ground, tree, node, source, heads)


@lean_kernel
def _share_price(ground: Ground, tree: Tree, node: int, source: int, heads: Floats) -> None:
    """Each child takes the slope of its curve, and one that is at a corner takes more."""
    spare, arcs = tree.branches[node].price, ground.nodes[node].arcs
    for arc in range(arcs[0], arcs[1]):
        end = ground.arcs[arc].end
        if tree.feed[end] == arc and tree.branches[end].hydrants > 0:
            child = tree.branches[end]
            child.price, room, past = _slope(child, tree.pool, heads[node])
            heads[end] = heads[node] - _loss(ground, arc, source, child, past)
            spare -= child.price
            tree.own_price[end] = room
    for arc in range(arcs[0], arcs[1]):
        end = ground.arcs[arc].end
        if tree.feed[end] == arc and tree.branches[end].hydrants > 0:
            child, more = tree.branches[end], min(max(spare, 0.0), tree.own_price[end])
            child.price += more
            child.term = dual_term(ground, arc, source, sums_of(child))
            spare -= more
    tree.own_price[node] = max(spare, 0.0)


@lean_kernel
def _slope(branch: Records, pool: Records, head: float) -> tuple[float, float, float]:
    """The slope just above a head, its rise just below, and the distance to the next corner up."""
    slope, rise, past = 0.0, 0.0, 0.0
    for index in range(branch.at, branch.at + branch.count):
        corner = pool[index]
        if corner.head > head + _TIGHT_M:
            slope, past = slope + corner.kink, corner.head - head
        elif corner.head > head - _TIGHT_M:
            rise += corner.kink
        else:
            break
    return slope, np.inf if head < branch.left + _TIGHT_M else rise, past


@lean_kernel
def _loss(ground: Ground, arc: int, source: int, branch: Records, past: float) -> float:
    """The head lost along an arc, whose sizes follow the price; `past` divides one that ties."""
    base, scale = band_of(ground, branch.flow)
    loss, price = 0.0, branch.price * scale
    for index in range(ground.arcs[arc].stretches[0], ground.arcs[arc].stretches[1]):
        row, length = base + ground.levels[index, source], ground.stretches[index].length * scale
        choice = ground.rows[row]
        if choice == ground.rows[row + 1]:
            continue
        while ground.choices[choice].worth < price * (1 - 1e-9):
            choice += 1
        loss += ground.choices[choice].loss * length
        if ground.choices[choice].worth < price * (1 + 1e-9):
            width = (ground.choices[choice].loss - ground.choices[choice + 1].loss) * length
            loss, past = loss - min(past, width), max(past - width, 0.0)
    return loss
