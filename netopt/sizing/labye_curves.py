"""Falling, convex, piecewise-linear cost curves, each kept as a splay tree of its corners.

A corner has the `gap` in head from the corner before it, and the `kink` by which the price of
head drops there. So the price at any head is the sum of the kinks to its right, and a curve is
its left end with its root. Every change takes amortised logarithmic time, which keeps a long
chain of pipes from costing the square of its length. Corner 0 is the empty tree.
"""

from typing import Any

import numpy as np

from netopt.sizing.compiled import kernel

CORNER = np.dtype(
    [
        ("gap", "f8"),
        ("kink", "f8"),
        ("gaps", "f8"),
        ("kinks", "f8"),
        ("left", "i4"),
        ("right", "i4"),
        ("up", "i4"),
        ("count", "i4"),
    ],
    align=True,
)
Corners = Any


@kernel
def join(corners: Corners, left: int, at: int, right: int) -> None:
    """Give a corner its subtrees, and sum them."""
    corner, before, after = corners[at], corners[left], corners[right]
    corner.left, corner.right = left, right
    before.up = after.up = at
    corner.gaps = before.gaps + corner.gap + after.gaps
    corner.kinks = before.kinks + corner.kink + after.kinks
    corner.count = before.count + 1 + after.count


@kernel
def _rotate(corners: Corners, at: int) -> None:
    above = corners[at].up
    top = corners[above].up
    if corners[above].left == at:
        join(corners, corners[at].right, above, corners[above].right)
        join(corners, corners[at].left, at, above)
    else:
        join(corners, corners[above].left, above, corners[at].left)
        join(corners, above, at, corners[at].right)
    corners[at].up = top
    if top and corners[top].left == above:
        corners[top].left = at
    elif top:
        corners[top].right = at


@kernel
def _splay(corners: Corners, at: int) -> None:
    while corners[at].up:
        above = corners[at].up
        top = corners[above].up
        if top:
            in_line = (corners[top].left == above) == (corners[above].left == at)
            _rotate(corners, above if in_line else at)
        _rotate(corners, at)


@kernel
def _raise_first_beyond(corners: Corners, root: int, distance: float) -> int:
    """Make the first corner more than `distance` from the left end the root, else the last."""
    corners[root].up = 0
    found, last, at = 0, 0, root
    while at:
        corner, last = corners[at], at
        reach = corners[corner.left].gaps + corner.gap
        if reach > distance:
            found, at = at, corner.left
        else:
            distance, at = distance - reach, corner.right
    _splay(corners, last)
    found = found or last
    _splay(corners, found)
    return found


@kernel
def insert_piece(corners: Corners, root: int, new: int, price: float, width: float) -> float:
    """Merge in a piece by its price, with `new` as the root; return its distance from the left.

    It goes after pieces of equal price, which leaves the larger size upstream.
    """
    corners[new].gap = width
    if corners[root].kinks < price:
        corners[new].kink = price - corners[root].kinks
        join(corners, 0, new, root)
        return 0.0
    corners[root].up = 0
    at, beyond = root, 0.0
    while True:
        corner = corners[at]
        after = beyond + corners[corner.right].kinks
        if corner.right and after >= price:
            at = corner.right
        elif corner.left and after + corner.kink < price:
            at, beyond = corner.left, after + corner.kink
        else:
            break
    _splay(corners, at)
    right = corner.right
    corners[new].kink = max(price - after, 0.0)
    corner.kink = max(corner.kink - corners[new].kink, 0.0)
    join(corners, corner.left, at, 0)
    join(corners, at, new, right)
    return float(corner.gaps)


@kernel
def cut_left(corners: Corners, root: int, distance: float) -> int:
    """Drop the first `distance` of a curve; return its root."""
    if distance >= corners[root].gaps:
        return 0
    at = _raise_first_beyond(corners, root, distance)
    corner = corners[at]
    corner.gap = max(corners[corner.left].gaps + corner.gap - distance, 0.0)
    join(corners, 0, at, corner.right)
    return at


@kernel
def cut_right(corners: Corners, root: int, distance: float) -> int:
    """Level a curve off beyond `distance`; return its root."""
    if distance >= corners[root].gaps:
        return root
    if distance <= 0:
        return 0
    at = _raise_first_beyond(corners, root, distance)
    corner = corners[at]
    corner.gap = max(distance - corners[corner.left].gaps, 0.0)
    corner.kink += corners[corner.right].kinks
    join(corners, corner.left, at, 0)
    return at


@kernel
def flatten(corners: Corners, root: int, order: Any) -> int:
    """List a curve's corners in `order`, left to right, undoing its tree; return how many."""
    count, at = 0, root
    while at:
        left = corners[at].left
        if left:
            corners[at].left, corners[left].right = corners[left].right, at
            at = left
        else:
            order[count] = at
            count, at = count + 1, corners[at].right
    return count


@kernel
def add_curves(corners: Corners, first: int, second: int, order: Any) -> int:
    """Sum two curves with the same left end, moving the smaller's corners; return the root."""
    root, small = (
        (first, second) if corners[first].count >= corners[second].count else (second, first)
    )
    distance = 0.0
    for index in range(flatten(corners, small, order)):
        new = order[index]
        distance += corners[new].gap
        if distance >= corners[root].gaps:
            corners[new].gap = distance - corners[root].gaps
            join(corners, root, new, 0)
        else:
            at = _raise_first_beyond(corners, root, distance)
            corner = corners[at]
            left = corner.left
            corners[new].gap = max(distance - corners[left].gaps, 0.0)
            corner.gap = max(corner.gap - corners[new].gap, 0.0)
            join(corners, 0, at, corner.right)
            join(corners, left, new, at)
        root = new
    return root
