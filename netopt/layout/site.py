"""What a layout is chosen from: the nodes, and the corridors that pipes may follow."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

from hydraulics.errors import Fault
from netopt.layout.lines import line_names
from netopt.network.criteria import Criteria, Source
from netopt.network.pipe import Pipe, Point
from netopt.network.project import Project

DEFAULT_REACH_M = 10.0
DEFAULT_TIME_LIMIT_S = 30.0

Feeds = tuple[int, ...]
"""A tree, as the arc that feeds each node, or -1. Arc 2c runs along corridor c, and 2c + 1 back."""


@dataclass(frozen=True, slots=True)
class Node:
    """A source, a hydrant, or a junction that a route is free to leave out.

    A `guessed` elevation was interpolated from those nearby.
    """

    name: str
    _: KW_ONLY
    elevation_m: float
    x: float | None = None
    y: float | None = None
    area_ha: float = 0.0
    flow_lps: float = 0.0
    pressure_m: float | None = None
    is_source: bool = False
    guessed: bool = False
    origin: tuple[str, int | None] | None = field(default=None, compare=False, repr=False)

    @property
    def is_hydrant(self) -> bool:
        return self.area_ha > 0 or self.flow_lps > 0

    @property
    def place(self) -> Point | None:
        return None if self.x is None or self.y is None else (self.x, self.y)

    def at(self, place: Sequence[float]) -> "Node":
        return replace(self, x=place[0], y=place[1])

    def fault(self, message: str) -> Fault:
        return Fault(message, *(self.origin or ()))

    def fed_by(self, corridor: "Corridor") -> Pipe:
        return Pipe(
            corridor.start,
            self.name,
            length_m=corridor.length_m,
            elevation_m=self.elevation_m,
            area_ha=self.area_ha,
            flow_lps=self.flow_lps,
            pressure_m=self.pressure_m,
            x=self.x,
            y=self.y,
            extra_price=corridor.extra_price,
            profile=corridor.profile,
            path=corridor.path,
            origin=self.origin,
        )


@dataclass(frozen=True, slots=True)
class Corridor:
    """Where a pipe may run, in either direction. `path` and `profile` are as a `Pipe`'s.

    The two simple trees keep off a `shortcut` unless it is the only way. A `stated` length holds
    whatever the path measures.
    """

    start: str
    end: str
    _: KW_ONLY
    length_m: float
    extra_price: float = 0.0
    path: tuple[Point, ...] = ()
    profile: tuple[Point, ...] = ()
    shortcut: bool = False
    stated: bool = False

    @property
    def label(self) -> str:
        return f"{self.start}-{self.end}"

    def backwards(self) -> "Corridor":
        profile = tuple((self.length_m - along, level) for along, level in self.profile[::-1])
        return replace(self, start=self.end, end=self.start, path=self.path[::-1], profile=profile)


@dataclass(frozen=True)
class Site:
    """`nodes` begin with the sources, in the criteria's order.

    `own` are the corridors of the engineer's own route, and `crossings` those that cannot be laid
    together with each corridor. `avoided` holds the outlines of the avoided areas.
    """

    nodes: Sequence[Node] = field(repr=False)
    corridors: Sequence[Corridor] = field(repr=False)
    criteria: Criteria
    _: KW_ONLY
    crossings: Sequence[Sequence[int]] = field(default=(), repr=False)
    own: Sequence[int] = field(default=(), repr=False)
    avoided: Sequence[Sequence[Point]] = field(default=(), repr=False)
    crs: str | None = None
    warnings: tuple[str, ...] = ()

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {node.name: number for number, node in enumerate(self.nodes)}

    @cached_property
    def arcs(self) -> list[Corridor]:
        return [arc for corridor in self.corridors for arc in (corridor, corridor.backwards())]

    @cached_property
    def ends(self) -> list[tuple[int, int]]:
        """The numbers of each arc's first and last node."""
        return [(self.numbers[arc.start], self.numbers[arc.end]) for arc in self.arcs]

    @cached_property
    def leaving(self) -> list[list[int]]:
        """The arcs from each node, but for those into a source."""
        arcs: list[list[int]] = [[] for _ in self.nodes]
        for arc, (start, end) in enumerate(self.ends):
            if end >= len(self.criteria.sources) and start != end:
                arcs[start].append(arc)
        return arcs

    def laid(self, feeds: Feeds) -> list[int]:
        """The arcs of a tree that lead to a hydrant."""
        used: set[int] = set()
        for number, node in enumerate(self.nodes):
            arc = feeds[number] if node.is_hydrant else -1
            while arc >= 0 and arc not in used:
                used.add(arc)
                arc = feeds[self.ends[arc][0]]
        return sorted(used)

    def project(self, feeds: Feeds) -> Project:
        """A tree's pipes, under criteria that keep only the sources which it uses."""
        arcs = [self.arcs[arc] for arc in self.laid(feeds)]
        lines = line_names([(arc.start, arc.end) for arc in arcs], self.criteria.sources)
        pipes = []
        for arc in arcs:
            # A .data file does not hold a source's place, so the paths of its first pipes do.
            plain = len(arc.path) == 2 and not self.nodes[self.numbers[arc.start]].is_source
            pipe = self.nodes[self.numbers[arc.end]].fed_by(arc)
            pipes.append(replace(pipe, line=lines[arc.end], path=() if plain else arc.path))
        starts = {pipe.from_node for pipe in pipes}
        sources = [source for source in self.criteria.sources if source.node in starts]
        criteria = replace(self.criteria, sources=sources)
        return Project(pipes, criteria, crs=self.crs, warnings=self.warnings)


def source_nodes(sources: Sequence[Source]) -> Iterator[Node]:
    for s in sources:
        yield Node(s.node, elevation_m=s.elevation_m, x=s.x, y=s.y, is_source=True, origin=s.origin)


def stub_pipes(nodes: Sequence[Node]) -> list[Pipe]:
    """A pipe of no consequence to each node, for the checks and formulas that take pipes."""
    return [node.fed_by(Corridor("", node.name, length_m=1.0)) for node in nodes]
