"""A DataFrame or a networkx graph as a grid, so that it is read exactly as a file is."""

from collections.abc import Iterable, Iterator, Sequence
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import networkx as nx

from hydraulics.errors import InputError
from netopt.formats.project.data import pipe_record
from netopt.formats.tables.grid import Cell, Grid, Quoted, Row
from netopt.language import some_of
from netopt.network.criteria import Source
from netopt.network.pipe import Pipe

if TYPE_CHECKING:
    import pandas as pd


def frame_grid(frame: "pd.DataFrame") -> Grid:
    """Lines count as in the frame's CSV: the header is line 1."""
    if not hasattr(frame, "itertuples"):
        kind = type(frame).__name__
        raise InputError(f"a {kind} is no network; give a path, a pandas DataFrame or a graph")
    cells = frame.astype(object).where(frame.notna(), None)
    return _grid("DataFrame", list(frame.columns), cells.itertuples(index=False))


def graph_grid(graph: "nx.Graph[Any]", sources: Sequence[Source]) -> Grid:
    """A row for each edge, with its own attributes and those of its downstream node."""
    if alone := [str(node) for node in nx.isolates(graph)]:
        raise InputError(f"graph: nodes {some_of(alone)} have no pipe; join or remove them")
    if not graph:
        raise InputError("the graph is empty; add an edge for each pipe")
    records = [
        {**graph.nodes[lower], **_unpacked(data), "from": upper, "to": lower}
        for upper, lower, data in _downstream(graph, {source.node for source in sources})
    ]
    header = list(dict.fromkeys(key for record in records for key in record))
    return _grid("graph", header, ([record.get(key) for key in header] for record in records))


def _unpacked(edge: dict[str, Any]) -> dict[str, Any]:
    """An edge's attributes; those of a project's own graph are held in its `pipe`."""
    own = {key: value for key, value in edge.items() if not isinstance(value, Pipe)}
    return own if len(own) == len(edge) else pipe_record(edge["pipe"]) | own


def _downstream(graph: "nx.Graph[Any]", sources: set[str]) -> Iterator[tuple[Any, Any, Any]]:
    """The edges; undirected ones point away from the sources."""
    roots = [] if graph.is_directed() else [node for node in graph if str(node) in sources]
    layers = nx.bfs_layers(graph, roots)
    depth = {node: number for number, layer in enumerate(layers) for node in layer}
    for one, other, data in graph.edges(data=True):
        yield (other, one, data) if depth.get(one, 0) > depth.get(other, 0) else (one, other, data)


def _grid(name: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> Grid:
    made = [Row(line, [_cell(v) for v in row]) for line, row in enumerate([header, *rows], 1)]
    return Grid(name, lambda: iter(made), sheet=name)


def _cell(value: object) -> Cell:
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return float(value)
    return "" if value is None else Quoted(str(value).strip())
