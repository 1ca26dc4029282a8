"""A rotation schedule: which hydrants are open in each turn."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hydraulics.errors import Fault, by_line, raise_faults
from netopt.formats.tables.fields import Field
from netopt.formats.tables.reader import read_table
from netopt.formats.text import ReadOptions
from netopt.network.project import Project
from netopt.operation.rotation import cannot_open

Turns = dict[str, list[str]]

_FIELDS = (
    Field("turn", None, ("group", "shift", "set", "nöbet", "grup", "vardiya"), required=True),
    Field("node", None, ("hydrant", "düğüm", "düğüm no", "nokta", "hidrant"), required=True),
)


def read_schedule(path: Path, project: Project, options: ReadOptions) -> tuple[Turns, list[str]]:
    """A table with a row for each `turn` and open `node`; and the warnings of reading it."""
    faults: list[Fault] = []
    table = read_table(path, _FIELDS, replace(options, columns=None, sheet=None), faults)
    wrong = cannot_open(project, filter(None, table.column("node")))
    turns: Turns = {}
    for line, row in table.records():
        if row.get("node") in wrong:
            faults.append(Fault(wrong[row["node"]], table.file, line))
        elif len(row) == len(_FIELDS):
            turns.setdefault(row["turn"], []).append(row["node"])
    raise_faults(by_line(faults))
    return turns, table.warnings


def parse_turns(texts: Sequence[str]) -> Turns:
    """Turns typed as `3,5,7` or `NAME=3,5,7`. One without a name is known by its place."""
    turns: Turns = {}
    faults = []
    for number, text in enumerate(texts, 1):
        name, _, listed = text.rpartition("=")
        name = name.strip() or str(number)
        if name in turns:
            faults.append(f"--open '{text}': there is already a turn {name}; give another name")
        turns[name] = [node.strip() for node in re.split("[,;]", listed) if node.strip()]
        if not turns[name]:
            faults.append(f"--open '{text}' names no hydrant; list their nodes, such as 3,5,7")
    raise_faults(faults)
    return turns
