"""A network with its criteria, checked and ready to size."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.errors import Fault, InputError, raise_faults
from netopt.network.catalogue import Size
from netopt.network.criteria import Criteria, Source
from netopt.network.flows import Hydrants, demand_faults, hydrants, tree_flows
from netopt.network.losses import Losses, bores_and_walls, gradient
from netopt.network.pipe import Pipe, Point, existing_size, fault_at, pipe_faults
from netopt.network.plausibility import doubts
from netopt.network.tree import Tree, build_tree, is_singly_fed, line_by_line, tree_faults


@dataclass(frozen=True)
class Project:
    """Raises `InputError` unless the pipes form one tree for each source.

    `pipes` are put in order, line by line from the sources, so that each follows its feed.
    `graph` is the frozen networkx tree, with a `pipe` on each edge. `crs` is that of the
    coordinates, if known, and `warnings` are what reading the network brought up.
    """

    pipes: Sequence[Pipe] = field(repr=False)
    criteria: Criteria
    _: KW_ONLY
    crs: str | None = None
    warnings: tuple[str, ...] = field(default=(), compare=False)
    graph: Tree = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        pipes, sources = tuple(self.pipes), self.criteria.sources
        if not pipes:
            raise InputError("the network has no pipes; add them")
        faults = [fault for pipe in pipes for fault in pipe_faults(pipe)]
        faults = faults or list(criteria_faults(pipes, self.criteria))
        graph = build_tree(pipes)
        ordered = line_by_line(graph, sources) if is_singly_fed(pipes, sources) else []
        raise_faults(faults + (tree_faults(pipes, sources) if len(ordered) < len(pipes) else []))
        object.__setattr__(self, "pipes", tuple(ordered))
        object.__setattr__(self, "graph", graph)


def criteria_faults(pipes: Sequence[Pipe], criteria: Criteria) -> Iterator[Fault]:
    """Where sound pipes and sound criteria do not go together."""
    yield from demand_faults(pipes, criteria.demand)
    yield from map(Fault, wall_faults(criteria.losses, criteria.catalogue.sizes))
    for pipe in pipes:
        if pipe.existing_mm is not None and (size := existing_size(pipe)):
            for message in wall_faults(criteria.losses, [size]):
                yield fault_at(pipe, f"existing pipe {pipe.label}: {message}")


def wall_faults(losses: Losses, sizes: Sequence[Size]) -> list[str]:
    """Why the formula cannot be applied to these sizes, if it cannot."""
    try:
        gradient(losses, np.ones(1), *bores_and_walls(losses, sizes))
    except InputError as error:
        return [str(error)]
    return []


class Derived:
    """What follows from a project, each item for the pipe of the same index."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.sources = {source.node: source for source in project.criteria.sources}
        self.index = {pipe.to_node: index for index, pipe in enumerate(project.pipes)}
        self.parents = [self.index.get(pipe.from_node, -1) for pipe in project.pipes]

    @cached_property
    def source_of(self) -> list[Source]:
        feeding: list[Source] = []
        for pipe, parent in zip(self.project.pipes, self.parents, strict=True):
            feeding.append(self.sources[pipe.from_node] if parent < 0 else feeding[parent])
        return feeding

    @cached_property
    def start_elevations_m(self) -> list[float]:
        pipes = self.project.pipes
        return [
            (self.sources[pipe.from_node] if parent < 0 else pipes[parent]).elevation_m
            for pipe, parent in zip(pipes, self.parents, strict=True)
        ]

    @cached_property
    def required_pressures_m(self) -> list[float]:
        pressure = self.project.criteria.pressure
        return [
            (pressure.hydrant_m if pipe.is_hydrant else pressure.node_m)
            if pipe.pressure_m is None
            else pipe.pressure_m
            for pipe in self.project.pipes
        ]

    @cached_property
    def hydrants(self) -> Hydrants:
        return hydrants(self.project.pipes, self.project.criteria.demand)

    @cached_property
    def flows_lps(self) -> Floats:
        flows = tree_flows(self.parents, self.hydrants, self.project.criteria.demand)
        for index, pipe in enumerate(self.project.pipes):
            if pipe.design_flow_lps is not None:
                flows[index] = pipe.design_flow_lps
        return flows

    def source_flow_lps(self, node: str) -> float:
        """What a source gives. Its pipes' Clément flows combine; flows set by hand add up."""
        first = [self.index[below] for below in self.project.graph.succ[node]]
        if len(first) == 1 or any(self.project.pipes[i].design_flow_lps is not None for i in first):
            return float(self.flows_lps[first].sum())
        fed = np.array([source.node == node for source in self.source_of])
        own = Hydrants(self.hydrants.flow_lps[fed], self.hydrants.probability[fed])
        as_one_pipe = [-1] + [0] * (len(own.flow_lps) - 1)
        return float(tree_flows(as_one_pipe, own, self.project.criteria.demand)[0])

    def ground(self, index: int) -> list[Point]:
        """A pipe's (chainage, ground level), from end to end."""
        pipe = self.project.pipes[index]
        start = (0.0, self.start_elevations_m[index])
        return [start, *pipe.profile, (pipe.length_m, pipe.elevation_m)]

    def route(self, index: int) -> tuple[Point, ...] | None:
        """A pipe's (x, y) from end to end; None if an end has no coordinates."""
        pipe, parent = self.project.pipes[index], self.parents[index]
        start = self.sources[pipe.from_node] if parent < 0 else self.project.pipes[parent]
        if pipe.path or start.x is None or start.y is None or pipe.x is None or pipe.y is None:
            return pipe.path or None
        return (start.x, start.y), (pipe.x, pipe.y)

    def warnings(self) -> list[str]:
        project = self.project
        found = doubts(project.pipes, project.criteria)
        return list(dict.fromkeys((*project.warnings, *project.criteria.warnings, *found)))

    def tree_of(self, source: Source) -> "Derived":
        """The part that one source feeds, which is a sizing problem of its own."""
        if len(self.sources) == 1:
            return self
        pipes = zip(self.project.pipes, self.source_of, strict=True)
        own = [pipe for pipe, feeding in pipes if feeding.node == source.node]
        return Derived(Project(own, replace(self.project.criteria, sources=[source])))
