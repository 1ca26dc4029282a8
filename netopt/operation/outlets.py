"""Where water leaves a network in service."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np

from hydraulics.arrays import Bools, Floats
from hydraulics.errors import InputError
from netopt.language import Text, phrase, some_of
from netopt.network.flows import sum_below
from netopt.network.project import Derived


@dataclass(frozen=True)
class Outlets:
    """For each pipe's end node: its flow when open, and the chance that it is; zero for none."""

    flow_lps: Floats
    probability: Floats
    warnings: tuple[str, ...]

    @property
    def present(self) -> Bools:
        return self.flow_lps > 0

    @property
    def is_random(self) -> bool:
        return bool(np.any(self.present & (self.probability < 1)))


def outlets_of(derived: Derived) -> Outlets:
    """The hydrants, and a steady outlet wherever a `design_flow` has no hydrant to account for it.

    Such an outlet draws what its pipe's `design_flow` leaves after the pipes below.
    """
    pipes, hydrants = derived.project.pipes, derived.hydrants
    served = sum_below(derived.parents, hydrants.flow_lps) > 0
    steady, passed_on = np.zeros(len(pipes)), np.zeros(len(pipes) + 1)
    for index in np.flatnonzero(~served)[::-1].tolist():
        left = (pipes[index].design_flow_lps or 0.0) - passed_on[index]
        steady[index] = left if left > 1e-9 else 0.0
        passed_on[derived.parents[index]] += passed_on[index] + steady[index]
    flows = hydrants.flow_lps + steady
    if not flows.any():
        raise InputError("no node draws water, so there is nothing to check; give an area or flow")
    probability = np.where(steady > 0, 1.0, hydrants.probability)
    return Outlets(flows, probability, tuple(_warnings(derived, served, steady)))


def _warnings(derived: Derived, served: Bools, steady: Floats) -> Iterator[Text]:
    pipes = derived.project.pipes
    feeding = compress(pipes, served)
    if fixed := [pipe.label for pipe in feeding if pipe.design_flow_lps is not None]:
        yield phrase(
            "design_flow only sizes a pipe; in service these carry what their hydrants draw: {p}",
            "design_flow yalnızca çapı belirler; işletmede şu borular hidrantlarının çektiği "
            "debiyi taşır: {p}",
            p=some_of(fixed),
        )
    if steady.any():
        yield phrase(
            "no hydrant accounts for the design_flow that reaches these nodes, so they are taken "
            "as outlets that are always open: {nodes}",
            "şu düğümlere gelen design_flow debisini çeken hidrant yok; bunlar sürekli açık "
            "çıkış sayıldı: {nodes}",
            nodes=some_of([pipe.to_node for pipe in compress(pipes, steady)]),
        )
