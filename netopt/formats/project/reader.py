"""A network and its criteria together, with the faults of both in one error."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import networkx as nx

from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.gis.options import GisOptions
from netopt.formats.project.data import Network, parse_network
from netopt.formats.project.gen import read_gen
from netopt.formats.project.in_memory import frame_grid, graph_grid
from netopt.formats.project.networks import read_network, with_crs
from netopt.formats.text import ReadOptions
from netopt.network.criteria import Criteria, Source
from netopt.network.flows import demand_faults
from netopt.network.project import Project
from netopt.network.tree import tree_faults

if TYPE_CHECKING:
    import pandas as pd


def read_criteria(path: str | PathLike[str], *, options: ReadOptions | None = None) -> Criteria:
    """Read a `.gen` file."""
    return read_gen(Path(path), options or ReadOptions())


def read_project(
    network: "str | PathLike[str] | pd.DataFrame | nx.Graph[Any]",
    criteria: str | PathLike[str] | Criteria,
    *,
    options: ReadOptions | None = None,
    gis: GisOptions | None = None,
    open_loops: bool = False,
) -> Project:
    """Read a network and its criteria; raise `InputError` with all that is wrong in either.

    A file is a table, an EPANET `.inp` whose loops `open_loops` removes, or a map read with `gis`.
    A DataFrame has the columns of a `.data` file. A graph has `length` on its edges, and
    `elevation`, `area`, `flow` and the rest on its nodes; it may be undirected.
    """
    options = options or ReadOptions()

    def read(sources: Sequence[Source], faults: list[Fault]) -> Network:
        if isinstance(network, str | PathLike):
            return read_network(
                Path(network), sources, options, faults, gis=gis, open_loops=open_loops
            )
        grid = (
            graph_grid(network, sources) if isinstance(network, nx.Graph) else frame_grid(network)
        )
        return with_crs(parse_network([grid], sources, options, faults), gis)

    return assemble(read, criteria, options)


def assemble(
    read: Callable[[Sequence[Source], list[Fault]], Network],
    criteria: str | PathLike[str] | Criteria,
    options: ReadOptions,
) -> Project:
    """The project of what `read` gives, which is told the sources and where to put faults."""
    faults: list[Fault] = []
    rules = criteria if isinstance(criteria, Criteria) else None
    if not isinstance(criteria, Criteria):
        try:
            rules = read_gen(Path(criteria), options)
        except InputError as error:
            faults += error.faults
    try:
        network = read(rules.sources if rules else (), faults)
    except InputError as error:
        raise InputError(*faults, *error.faults) from None
    if rules is None:
        raise InputError(*faults)
    rules = replace(rules, sources=network.sources or rules.sources)
    if faults and _every_row_was_read(faults, network):
        faults += [
            *demand_faults(network.pipes, rules.demand),
            *tree_faults(network.pipes, rules.sources),
        ]
    raise_faults(sorted(faults, key=lambda fault: (fault.file or "", fault.line or 0)))
    return Project(network.pipes, rules, crs=network.crs, warnings=tuple(network.warnings))


def _every_row_was_read(faults: list[Fault], network: Network) -> bool:
    """A row that was lost would make all below it look unreachable."""
    read = {pipe.origin for pipe in network.pipes}
    return all((fault.file, fault.line) in read for fault in faults)
