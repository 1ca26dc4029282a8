"""Pipes as a networkx tree: their order, and what keeps them from being one."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import TypeAlias

import networkx as nx

from hydraulics.errors import Fault, by_line, suggestion
from netopt.language import some_of
from netopt.network.criteria import Source
from netopt.network.pipe import Pipe, fault_at

Tree: TypeAlias = "nx.DiGraph[str]"
_Drawing: TypeAlias = "nx.Graph[str]"

_LOOPS_LISTED = 50


def build_tree(pipes: Sequence[Pipe]) -> Tree:
    """A frozen graph whose edges point downstream and hold their `pipe`."""
    tree: Tree = nx.DiGraph()
    tree.add_edges_from((pipe.from_node, pipe.to_node, {"pipe": pipe}) for pipe in pipes)
    nx.freeze(tree)
    return tree


def line_by_line(tree: Tree, sources: Sequence[Source]) -> list[Pipe]:
    """The pipes as engineers list them: each line to its end, then its branches.

    Every pipe follows the one that feeds it, and the order of the rows plays no part.
    """
    ordered: list[Pipe] = []
    for source in sources:
        waiting = deque(_leaving(tree, source.node, None))
        while waiting:
            pipe = waiting.popleft()
            ordered.append(pipe)
            if below := _leaving(tree, pipe.to_node, pipe.line):
                waiting.appendleft(below[0])
                waiting.extend(below[1:])
    return ordered


def is_singly_fed(pipes: Sequence[Pipe], sources: Sequence[Source]) -> bool:
    """Whether every source starts a pipe, and no node has two feeds."""
    roots = {source.node for source in sources}
    fed = {pipe.to_node for pipe in pipes}
    starts = {pipe.from_node for pipe in pipes}
    return len(fed) == len(pipes) and roots.isdisjoint(fed) and roots <= starts


def tree_faults(pipes: Sequence[Pipe], sources: Sequence[Source]) -> list[Fault]:
    """Every reason why the pipes are not one tree for each source."""
    drawing: _Drawing = nx.Graph()
    faults = list(_draw(pipes, drawing))
    fed = {pipe.to_node for pipe in pipes}
    unfed = list(dict.fromkeys(pipe.from_node for pipe in pipes if pipe.from_node not in fed))
    roots = [source.node for source in sources if source.node in drawing]
    for source in sources:
        if source.node not in drawing:
            hint = suggestion(source.node, unfed[:20]) if unfed else "correct or remove it"
            message = f"source '{source.node}' starts no pipe; {hint}"
            faults.append(Fault(message, *(source.origin or ())))
    if not sources:
        faults.append(Fault(f"there is no source; list one in [sources], such as {some_of(unfed)}"))
    if not roots:
        return faults
    feeds = Counter(pipe.to_node for pipe in pipes)
    for part in nx.connected_components(drawing):
        own = [root for root in roots if root in part]
        faults += _part_faults(drawing.subgraph(part).copy(), own, feeds)
    return by_line(faults)


def natural_key(name: str) -> tuple[list[str], str]:
    """Sorts H2 before H10."""
    return [part.rjust(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)], name


def _leaving(tree: Tree, node: str, line: str | None) -> list[Pipe]:
    pipes: list[Pipe] = [edge["pipe"] for edge in tree.succ[node].values()]
    if len(pipes) > 1:
        pipes.sort(key=lambda pipe: (pipe.line != line, natural_key(pipe.to_node)))
    return pipes


def _draw(pipes: Sequence[Pipe], drawing: _Drawing) -> Iterator[Fault]:
    for pipe in pipes:
        ends = pipe.from_node, pipe.to_node
        if ends[0] == ends[1]:
            yield fault_at(pipe, f"pipe {pipe.label} is a loop onto its own start; correct an end")
        elif drawing.has_edge(*ends):
            twin = _named(drawing.edges[ends]["pipe"])
            yield fault_at(
                pipe, f"node {pipe.to_node} is fed twice: {pipe.label} repeats {twin}; remove one"
            )
        else:
            drawing.add_edge(*ends, pipe=pipe)


def _part_faults(part: _Drawing, roots: list[str], feeds: Counter[str]) -> Iterator[Fault]:
    has_loops = part.number_of_edges() >= len(part)
    if has_loops:
        yield from _loops(part, roots[0] if roots else min(part), feeds)
    if not roots:
        pipes: list[Pipe] = [edge["pipe"] for _, _, edge in part.edges(data=True)]
        first = min(pipes, key=lambda pipe: (feeds[pipe.from_node], pipe.origin or ("", 0)))
        yield fault_at(
            first,
            f"nodes {some_of(sorted(part, key=natural_key))} are unreachable from any source; "
            f"add the pipe that feeds {first.from_node}, correct its name, or list it in [sources]",
        )
    for other in roots[1:]:
        route = nx.shortest_path(part, roots[0], other)
        meeting = max([other, *route], key=lambda node: feeds[node])
        yield fault_at(
            next(iter(part[meeting].values()))["pipe"],
            f"node {meeting} is fed twice, from sources {roots[0]} and {other}, along "
            f"{some_of(route, 40)}; remove a pipe so that each source has its own tree",
        )
    if len(roots) == 1 and not has_loops:
        for upper, lower in nx.bfs_edges(part, roots[0]):
            pipe = part.edges[upper, lower]["pipe"]
            if pipe.from_node != upper:
                yield fault_at(
                    pipe,
                    f"pipe {pipe.label} is typed backwards: water runs from {upper} to {lower}; "
                    f"swap from and to, and give the row the elevation and demand of {lower}",
                )


def _loops(part: _Drawing, root: str, feeds: Counter[str]) -> Iterator[Fault]:
    spanning: _Drawing = nx.Graph(list(nx.bfs_edges(part, root)))
    closing = (ends for ends in part.edges if not spanning.has_edge(*ends))
    for ends in islice(closing, _LOOPS_LISTED):
        nodes = nx.shortest_path(spanning, *ends)
        pipes: list[Pipe] = [part.edges[pair]["pipe"] for pair in pairwise([*nodes, nodes[0]])]
        last = max(pipes, key=lambda pipe: (feeds[pipe.to_node], pipe.origin or ("", 0)))
        twice = f"node {last.to_node} is fed twice: " if feeds[last.to_node] > 1 else ""
        yield fault_at(
            last,
            f"{twice}the nodes {some_of(nodes, 40)} form a loop; remove one of its pipes, such "
            f"as {last.label}",
        )


def _named(pipe: Pipe) -> str:
    line = pipe.origin[1] if pipe.origin else None
    return f"{pipe.label} (line {line})" if line else pipe.label
