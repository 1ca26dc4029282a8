"""What is known of a network, whichever command's result it came in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol, runtime_checkable

from netopt.network.project import Derived, Project
from netopt.sizing.design import Design
from netopt.sizing.diagnosis import Diagnosis, UnsizedPipe


@runtime_checkable
class InService(Protocol):
    """A design with each hydrant's reliability; None for one that never opened."""

    @property
    def design(self) -> Design: ...

    @property
    def by_node(self) -> Mapping[str, float | None]: ...


@dataclass(frozen=True)
class Study:
    """Without a `design`, the network is impossible. The mappings are by a pipe's end node."""

    project: Project
    design: Design | None = None
    reliability: Mapping[str, float | None] = field(default_factory=dict)
    node_deficits_m: Mapping[str, float] = field(default_factory=dict)
    ridge_deficits_m: Mapping[str, float] = field(default_factory=dict)
    unsized: Mapping[str, UnsizedPipe] = field(default_factory=dict)

    @cached_property
    def derived(self) -> Derived:
        return Derived(self.project)

    @cached_property
    def spare_pressures_m(self) -> list[float]:
        pipes = self.design.pipes if self.design else ()
        return [sized.pressure_m - sized.required_pressure_m for sized in pipes]

    def most_telling(self) -> int:
        """The pipe whose long section is shown first: to the node that is worst off."""
        pipes, distances = self.project.pipes, [0.0] * len(self.project.pipes)
        for index, parent in enumerate(self.derived.parents):
            distances[index] = pipes[index].length_m + (distances[parent] if parent >= 0 else 0)

        critical = self.design.critical if self.design else ()
        prices = {point.node: point.price_per_m for point in critical}

        def need(index: int) -> tuple[float, ...]:
            node = pipes[index].to_node
            reliability = self.reliability.get(node)
            return (
                max(self.node_deficits_m.get(node, 0), self.ridge_deficits_m.get(node, 0)),
                node in self.unsized,
                0 if reliability is None else 1 - reliability,
                pipes[index].is_hydrant,
                -round(self.spare_pressures_m[index], 2) if self.design else 0,
                prices.get(node, 0),
                distances[index],
            )

        return max(range(len(pipes)), key=need)


def study_of(subject: object) -> Study | None:
    if isinstance(subject, Design):
        return Study(subject.project, subject)
    if isinstance(subject, InService):
        return Study(subject.design.project, subject.design, subject.by_node)
    if isinstance(subject, Diagnosis):
        least_first = sorted(subject.shortfalls, key=lambda short: short.deficit_m)
        return Study(
            subject.project,
            node_deficits_m={s.node: s.deficit_m for s in least_first if s.chainage_m is None},
            ridge_deficits_m={s.node: s.deficit_m for s in least_first if s.chainage_m is not None},
            unsized={pipe.to_node: pipe for pipe in subject.unsized_pipes},
        )
    return None
