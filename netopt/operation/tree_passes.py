"""Compiled passes over a tree for many draws at once.

Arrays have a row for each pipe, parents first, and a column for each draw. A pass that returns
nothing fills the array that it is given first. `caps` is the most head that a pipe can start with:
its source's, a reducer's setting, or infinity.
"""

import numpy as np
from numpy.typing import NDArray

from hydraulics.arrays import Bools, Floats, Ints
from netopt.sizing.compiled import kernel


@kernel
def open_below(is_open: Bools, luck: NDArray[np.uint32], thresholds: Ints) -> None:
    for pipe, threshold in enumerate(thresholds):
        own, drawn = is_open[pipe], luck[pipe]
        for draw in range(len(own)):
            own[draw] = drawn[draw] < threshold


@kernel
def flows_up(flows: Floats, parents: Ints, outlet_flows: Floats, is_open: Bools) -> None:
    flows.fill(0.0)
    for pipe in range(len(parents) - 1, -1, -1):
        own, opened, drawn = flows[pipe], is_open[pipe], outlet_flows[pipe]
        for draw in range(len(own)):
            own[draw] += drawn * opened[draw]
        if parents[pipe] >= 0:
            above = flows[parents[pipe]]
            for draw in range(len(own)):
                above[draw] += own[draw]


@kernel
def look_up(found: Floats, table: Floats, starts: Ints, step: float, flows: Floats) -> None:
    """Each pipe's entries in the table begin at its start, and are `step` of flow apart."""
    per_step = 1 / step
    for pipe in range(flows.shape[0]):
        own, flow, entries = found[pipe], flows[pipe], table[starts[pipe] :]
        for draw in range(len(own)):
            own[draw] = entries[np.uint32(flow[draw] * per_step + 0.5)]


@kernel
def heads_down(heads: Floats, parents: Ints, caps: Floats, losses: Floats) -> None:
    """The head at each pipe's end."""
    unlimited = np.full(losses.shape[1], np.inf)
    for pipe in range(len(parents)):
        above = heads[parents[pipe]] if parents[pipe] >= 0 else unlimited
        own, lost, cap = heads[pipe], losses[pipe], caps[pipe]
        for draw in range(len(own)):
            own[draw] = min(above[draw], cap) - lost[draw]


@kernel
def needs_up(
    parents: Ints, caps: Floats, losses: Floats, required: Floats, is_open: Bools
) -> Floats:
    """The head at each pipe's start that satisfies every open outlet below it.

    It is infinite above a reducer that is set too low, and minus infinity if nothing is open.
    """
    needs = np.full(losses.shape, -np.inf)
    for pipe in range(len(parents) - 1, -1, -1):
        above = parents[pipe]
        for draw in range(losses.shape[1]):
            own = required[pipe] if is_open[pipe, draw] else -np.inf
            need = needs[pipe, draw] = max(needs[pipe, draw], own) + losses[pipe, draw]
            if above >= 0:
                needs[above, draw] = max(needs[above, draw], need if need <= caps[pipe] else np.inf)
    return needs


@kernel
def add_relief(
    relief: Floats,
    parents: Ints,
    caps: Floats,
    losses: Floats,
    heads: Floats,
    shortfalls: tuple[Ints, Ints, Floats],
) -> int:
    """Add to each pipe the missing head that halving its loss would restore; count the steps.

    `shortfalls` are each one's row, draw and missing head. A reducer passes on a gain only until
    its inlet reaches its setting.
    """
    rows, draws, missing = shortfalls
    steps = 0
    for number, draw in enumerate(draws):
        pipe, useful = rows[number], missing[number]
        while useful > 0:
            relief[pipe] += min(losses[pipe, draw] / 2, useful)
            steps += 1
            if parents[pipe] < 0:
                break
            useful = min(useful, caps[pipe] - heads[parents[pipe], draw])
            pipe = parents[pipe]
    return steps


@kernel
def keep_lowest(heaps: Floats, starts: Ints, values: Floats, is_open: Bools) -> None:
    """Keep each row's lowest open values in its own heap, which has the highest of them first."""
    for row in range(values.shape[0]):
        heap = heaps[starts[row] : starts[row + 1]]
        for draw in range(values.shape[1]):
            value = values[row, draw]
            if value >= heap[0] or not is_open[row, draw]:
                continue
            at, child = 0, 1
            while child < len(heap):
                if child + 1 < len(heap) and heap[child + 1] > heap[child]:
                    child += 1
                if heap[child] <= value:
                    break
                heap[at], at, child = heap[child], child, 2 * child + 1
            heap[at] = value
