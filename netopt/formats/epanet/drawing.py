"""Where an export's nodes and bends lie on EPANET's map."""

from itertools import accumulate

from netopt.network.pipe import Point
from netopt.network.project import Derived


def true_places(derived: Derived) -> dict[str, Point]:
    """The nodes whose coordinates are known, from themselves or from the ends of a path."""
    places: dict[str, Point] = {}
    pipes = derived.project.pipes
    for pipe in pipes:
        if pipe.path:
            places[pipe.from_node], places[pipe.to_node] = pipe.path[0], pipe.path[-1]
    stated = [(name, source.x, source.y) for name, source in derived.sources.items()]
    stated += [(pipe.to_node, pipe.x, pipe.y) for pipe in pipes]
    return places | {name: (x, y) for name, x, y in stated if x is not None and y is not None}


def schematic_places(derived: Derived) -> dict[str, Point]:
    """A diagram in which x is the distance from the source, and each branch has its own row."""
    project = derived.project
    rows_below = dict.fromkeys(project.graph, 0)
    for pipe in reversed(project.pipes):
        rows_below[pipe.to_node] = rows_below[pipe.to_node] or 1
        rows_below[pipe.from_node] += rows_below[pipe.to_node]
    firsts = accumulate((rows_below[name] for name in derived.sources), initial=0)
    free_row = dict(zip(derived.sources, firsts, strict=False))
    spacing = sum(pipe.length_m for pipe in project.pipes) / len(project.pipes) / 2
    places = {name: (0.0, -spacing * row) for name, row in free_row.items()}
    for pipe in project.pipes:
        row = free_row[pipe.to_node] = free_row[pipe.from_node]
        free_row[pipe.from_node] += rows_below[pipe.to_node]
        places[pipe.to_node] = places[pipe.from_node][0] + pipe.length_m, -spacing * row
    return places
