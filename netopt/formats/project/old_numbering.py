"""The old program's numbering, in which a branch starts at a fresh node.

The branch line Y1 hangs from the row whose structure name names it, such as `A(Y1)`.
"""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from hydraulics.errors import Fault
from netopt.formats.text import caseless
from netopt.language import some_of
from netopt.network.pipe import Pipe, fault_at


def hang_branches(pipes: list[Pipe], sources: Collection[str], faults: list[Fault]) -> list[Pipe]:
    """The pipes, with each such branch starting at its structure's node."""
    fed = {pipe.to_node for pipe in pipes}.union(sources)
    loose = [at for at, pipe in enumerate(pipes) if pipe.line and pipe.from_node not in fed]
    if not loose:
        return pipes
    junctions: dict[str, list[Pipe]] = defaultdict(list)
    for pipe in pipes:
        for line in _lines_named(pipe.name or "") - {_key(pipe.line or "")}:
            junctions[line].append(pipe)
    hung = pipes.copy()
    for at in loose:
        branch = pipes[at]
        found = junctions.get(_key(branch.line or ""), [])
        if len(found) == 1:
            hung[at] = replace(branch, from_node=found[0].to_node)
        elif found:
            nodes = some_of([pipe.to_node for pipe in found])
            message = f"line {branch.line} is named by the structures at nodes {nodes}; keep one"
            faults.append(fault_at(branch, message))
    return hung


def _lines_named(structure: str) -> set[str]:
    named = set()
    for inside in re.findall(r"\(([^()]*)\)", structure):
        named |= {_key(inside), *map(_key, re.split(r"[,;+&/]", inside))}
    return named - {""}


def _key(line: str) -> str:
    return caseless("".join(line.split()))
