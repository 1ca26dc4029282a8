"""What the search for routes gives."""

from dataclasses import dataclass, field
from typing import Any

from netopt.layout.site import Site
from netopt.network.project import Project
from netopt.sizing.design import Design
from netopt.sizing.diagnosis import Diagnosis, ImpossibleDesign

SPANNING_TREE, SHORTEST_PATH_TREE, OWN = "minimum_spanning_tree", "shortest_path_tree", "own"


@dataclass(frozen=True)
class Baseline:
    """A route to compare with: `minimum_spanning_tree`, `shortest_path_tree` or the engineer's
    `own`. Its `cost` is None if no sizes give it a design."""

    name: str
    project: Project = field(repr=False)
    cost: float | None

    @property
    def length_m(self) -> float:
        return sum(pipe.length_m for pipe in self.project.pipes)


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The best route found, whose `design` has the cheapest sizes for that route.

    The same `seed` and `steps` give it again. The search `stopped` at its `steps` or `time_limit`,
    was `interrupted`, or had `settled`: many rounds in a row found nothing better.
    """

    design: Design
    baselines: tuple[Baseline, ...]
    site: Site = field(repr=False)
    seed: int
    steps: int
    stopped: str
    search_time_s: float
    unused_sources: tuple[str, ...]

    def saving(self, baseline: Baseline) -> float | None:
        """As a share of the baseline's cost."""
        return 1 - self.design.total_cost / baseline.cost if baseline.cost else None

    def to_dict(self) -> dict[str, Any]:
        """What `netopt layout --json` prints under `layout`."""
        return {
            "route_status": "best_found",
            "seed": self.seed,
            "steps": self.steps,
            "stopped": self.stopped,
            "search_time_s": self.search_time_s,
            "unused_sources": list(self.unused_sources),
            "baselines": {
                each.name: {
                    "total_cost": each.cost,
                    "length_m": each.length_m,
                    "saving": None if each.cost is None else each.cost - self.design.total_cost,
                    "saving_share": self.saving(each),
                }
                for each in self.baselines
            },
        }


class NoRoute(ImpossibleDesign):
    """No route was found that gives these `hydrants` their pressure; if `proved`, none exists.

    The `diagnosis` is that of the route which came nearest.
    """

    def __init__(self, diagnosis: Diagnosis, hydrants: tuple[str, ...], proved: bool) -> None:
        super().__init__(diagnosis)
        self.args = (diagnosis, hydrants, proved)
        self.hydrants, self.proved = hydrants, proved
