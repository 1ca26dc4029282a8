"""Names for the lines of a tree."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from netopt.network.criteria import Source
from netopt.network.tree import natural_key


def line_names(pipes: Sequence[tuple[str, str]], sources: Sequence[Source]) -> dict[str, str]:
    """The line of each (from, to), by its `to`. At a fork a line takes the way with most nodes.

    The mains are A1, A2 and so on, and the branches of A1 are A1-1, A1-2, from upstream.
    """
    below = defaultdict(list)
    for start, end in sorted(pipes, key=lambda pipe: natural_key(pipe[1])):
        below[start].append(end)
    order = [source.node for source in sources]
    for node in order:
        order += below[node]
    sizes: dict[str, int] = {}
    for node in reversed(order):
        sizes[node] = 1 + sum(sizes[end] for end in below[node])
    lines: dict[str, str] = {}
    numbers: dict[str, count[int]] = defaultdict(lambda: count(1))
    for node in order:
        stem = f"{lines[node]}-" if node in lines else "A"
        for rank, end in enumerate(sorted(below[node], key=lambda end: -sizes[end])):
            goes_on = rank == 0 and node in lines
            lines[end] = lines[node] if goes_on else f"{stem}{next(numbers[stem])}"
    return lines
