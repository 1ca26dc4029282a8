"""A rotation schedule: named sets of hydrants that are open together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from hydraulics.errors import raise_faults
from netopt.language import Text, phrase, some_of
from netopt.network.project import Derived, Project
from netopt.operation.outlets import outlets_of
from netopt.operation.reliability import Reliability, summarise
from netopt.operation.simulator import SHORT_BY_M, Simulator, States, chunk_sizes
from netopt.operation.tally import Tally
from netopt.sizing.design import Design


@dataclass(frozen=True)
class OpenHydrant:
    node: str
    flow_lps: float
    pressure_m: float
    required_pressure_m: float

    @property
    def spare_m(self) -> float:
        return self.pressure_m - self.required_pressure_m

    @property
    def satisfied(self) -> bool:
        return self.spare_m >= -SHORT_BY_M


@dataclass(frozen=True)
class Turn:
    name: str
    hydrants: tuple[OpenHydrant, ...]

    @property
    def flow_lps(self) -> float:
        return sum(hydrant.flow_lps for hydrant in self.hydrants)


@dataclass(frozen=True)
class Rotation:
    """In `reliability` each turn is a run: a hydrant's figure is the share of its own turns."""

    turns: tuple[Turn, ...]
    reliability: Reliability


def check_rotation(design: Design, turns: Mapping[str, Sequence[str]]) -> Rotation:
    """The pressures in each turn, with just the nodes that it names open."""
    wrong = cannot_open(design.project, {node for nodes in turns.values() for node in nodes})
    raise_faults(
        f"turn {name}: {wrong[node]}" for name in turns for node in turns[name] if node in wrong
    )
    simulator = Simulator(design)
    index = simulator.derived.index
    tally, waiting = Tally(simulator), iter(turns.items())
    done: list[Turn] = []
    for count in chunk_sizes(len(turns), len(index)):
        chunk = list(islice(waiting, count))
        is_open = np.zeros((len(index), count), bool)
        for column, (_, nodes) in enumerate(chunk):
            is_open[[index[node] for node in nodes], column] = True
        states = simulator.states(is_open)
        tally.add(states)
        done += [_turn(name, simulator, states, column) for column, (name, _) in enumerate(chunk)]
    found = summarise(tally, sampled=False)
    return Rotation(tuple(done), replace(found, warnings=(*found.warnings, *_warnings(tally))))


def cannot_open(project: Project, nodes: Iterable[str]) -> dict[str, str]:
    """Those of the nodes that are no hydrants, each with its message."""
    derived = Derived(project)
    present = outlets_of(derived).present
    hydrants = dict.fromkeys(node for node, index in derived.index.items() if present[index])

    def message(node: str) -> str:
        if node in project.graph:
            return f"node '{node}' is no hydrant; leave it out, or give it an area or a flow"
        return f"there is no node '{node}'; name a hydrant's node: {some_of(list(hydrants), 5)}"

    return {node: message(node) for node in nodes if node not in hydrants}


def _turn(name: str, simulator: Simulator, states: States, column: int) -> Turn:
    hydrants = (
        OpenHydrant(
            simulator.design.pipes[index].pipe.to_node,
            float(simulator.outlets.flow_lps[index]),
            float(states.heads_m[index, column] - simulator.elevations[index]),
            simulator.derived.required_pressures_m[index],
        )
        for index in np.flatnonzero(states.is_open[:, column]).tolist()
    )
    return Turn(name, tuple(hydrants))


def _warnings(tally: Tally) -> Iterator[Text]:
    outlets, pipes = tally.simulator.outlets, tally.simulator.design.project.pipes
    shut = np.flatnonzero((outlets.probability >= 1) & (tally.openings < tally.draws))
    if outlets.is_random and len(shut):
        yield phrase(
            "these nodes are always open in the design, but shut in a turn that does not name "
            "them: {nodes}",
            "şu düğümler tasarımda sürekli açık, ancak adlarının geçmediği nöbette kapalı "
            "sayıldı: {nodes}",
            nodes=some_of([pipes[index].to_node for index in shut.tolist()]),
        )
