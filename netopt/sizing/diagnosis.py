"""Why no design exists, and what would make one."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from hydraulics.arrays import Bools, Floats
from netopt.language import phrase, some_of
from netopt.network.project import Derived, Project
from netopt.sizing.design import criteria_record, record_with_ends
from netopt.sizing.model import PAST_THRESHOLD_M, Model, Offer
from netopt.sizing.problem import HEAD_TOLERANCE_M, best_heads, heads, if_feasible, least_losses

_ANY_HEAD_M = 1e6


@dataclass(frozen=True)
class Shortfall:
    """A node that lacks pressure with the least-loss size everywhere.

    With `chainage_m` it is a ridge on the pipe that feeds the node. The `cause` is
    `source_level`, `reducer`, `velocity_floor`, `pressure_class`, `velocity_floor_and_class`,
    `existing_pipe` or `catalogue_end`.
    """

    node: str
    deficit_m: float
    cause: str
    chainage_m: float | None = None


@dataclass(frozen=True)
class UnsizedPipe:
    """A pipe with no admissible size, by `pressure_class` or `catalogue_end`.

    `class_pressure_m` is its static pressure with surge. `reducer_at` is the node at which a
    reducer would relieve it, if one upstream could.
    """

    from_node: str
    to_node: str
    cause: str
    flow_lps: float
    class_pressure_m: float
    reducer_at: str | None = None


@dataclass(frozen=True)
class SourceAdvice:
    """`workable_head_m` is the nearest head at which the source's tree has a design, if any."""

    node: str
    head_m: float
    workable_head_m: float | None


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    project: Project = field(repr=False)
    shortfalls: tuple[Shortfall, ...]
    unsized_pipes: tuple[UnsizedPipe, ...]
    sources: tuple[SourceAdvice, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `netopt solve --json` prints."""
        return {
            "status": "infeasible",
            "warnings": list(self.warnings),
            "shortfalls": [asdict(shortfall) for shortfall in self.shortfalls],
            "unsized_pipes": [record_with_ends(pipe) for pipe in self.unsized_pipes],
            "sources": [asdict(source) for source in self.sources],
            "criteria": criteria_record(self.project.criteria),
        }


class ImpossibleDesign(Exception):
    """The input is sound, but no sizes meet it. `diagnosis` says why."""

    def __init__(self, diagnosis: Diagnosis) -> None:
        super().__init__(diagnosis)
        self.diagnosis = diagnosis

    def __str__(self) -> str:
        found = self.diagnosis
        reasons = [
            f"node {s.node} is {s.deficit_m:.2f} m short ({s.cause})" for s in found.shortfalls[:3]
        ]
        reasons += [
            f"no size suits pipe {p.from_node}-{p.to_node} ({p.cause})"
            for p in found.unsized_pipes[:3]
        ]
        return f"no design exists: {'; '.join(reasons)}"


def feasible_offer(model: Model, source_heads: Floats, one_class: Bools) -> Offer:
    """The model's offer, or `ImpossibleDesign` with the reasons."""
    offer = model.offer(source_heads, one_class=one_class)
    if (problem := if_feasible(offer.problem)) is None:
        raise ImpossibleDesign(diagnose(model, source_heads, one_class))
    return replace(offer, problem=problem)


def diagnose(model: Model, source_heads: Floats, one_class: Bools | None = None) -> Diagnosis:
    """Explain the model at heads at which it has no design."""
    derived, links = model.derived, model.links
    problem = model.offer(source_heads, one_class=one_class).problem
    deficits = problem.min_head - best_heads(problem)
    unsized, short = np.diff(problem.offsets) == 0, deficits > HEAD_TOLERANCE_M
    causes = _causes(model, source_heads, one_class)
    worst: dict[tuple[int, bool], Shortfall] = {}
    for link in sorted(np.flatnonzero(short).tolist(), key=lambda link: -deficits[link]):
        pipe, chainage = derived.project.pipes[links.pipe[link]], float(links.chainage[link])
        ridge = chainage < pipe.length_m
        found = Shortfall(
            pipe.to_node, float(deficits[link]), causes[link], chainage if ridge else None
        )
        worst.setdefault((int(links.pipe[link]), ridge), found)
    failing = set(links.source[short | unsized].tolist())
    return Diagnosis(
        project=derived.project,
        shortfalls=tuple(worst.values()),
        unsized_pipes=tuple(_unsized_pipes(model, source_heads, unsized)),
        sources=tuple(
            SourceAdvice(
                source.node,
                float(source_heads[number]),
                _workable_head(
                    Model(derived.tree_of(source)), source_heads[number], one_class is not None
                ),
            )
            for number, source in enumerate(model.criteria.sources)
            if number in failing
        ),
        warnings=(*derived.warnings(), *_one_class_remarks(model, source_heads, one_class)),
    )


def _one_class_remarks(model: Model, at: Floats, one_class: Bools | None) -> Iterator[str]:
    raised = model.links.pipe[model.levels(at, one_class) > model.levels(at)]
    if len(raised):
        pipes = model.derived.project.pipes
        yield phrase(
            "under the rule on segments, the strongest class needed runs all along {pipes}; a "
            "node where the class may change could give a design",
            "parça kuralı gereği şu borularda gereken en yüksek sınıf boydan boya uygulandı: "
            "{pipes}; sınıfın değişebileceği yere bir düğüm eklemek çözüm verebilir",
            pipes=some_of([pipes[index].label for index in np.unique(raised).tolist()]),
        )


def _without(model: Model, *limits: str) -> Model:
    """The model with some of the catalogue's limits lifted."""
    project, catalogue = model.derived.project, model.criteria.catalogue
    lifted: dict[str, Any] = dict.fromkeys(limits)
    sizes = [replace(size, **lifted) for size in catalogue.sizes]
    criteria = replace(model.criteria, catalogue=replace(catalogue, sizes=sizes))
    return Model(Derived(replace(project, criteria=criteria)))


def _causes(model: Model, source_heads: Floats, one_class: Bools | None) -> list[str]:
    """For each link, the first change that would give it its head."""
    links = model.links
    needed = links.min_head - HEAD_TOLERANCE_M
    relaxed = [
        _without(model, *limits).offer(source_heads, one_class=one_class).problem
        for limits in (["vmin_ms"], ["pn_bar"], ["vmin_ms", "pn_bar"])
    ]
    freest = relaxed[-1]
    new_losses = np.where(model.existing, 0, least_losses(freest))
    unreduced = np.where(links.parent < 0, freest.cap, np.inf)
    tests = {
        "source_level": source_heads[links.source] < needed,
        "velocity_floor": best_heads(relaxed[0]) >= needed,
        "pressure_class": best_heads(relaxed[1]) >= needed,
        "velocity_floor_and_class": best_heads(freest) >= needed,
        "reducer": (links.static_cap < needed)
        | (heads(links.parent, unreduced, least_losses(freest)) >= needed),
        "existing_pipe": heads(links.parent, freest.cap, new_losses) >= needed,
    }
    causes: list[str] = np.select(list(tests.values()), list(tests), "catalogue_end").tolist()
    return causes


def _unsized_pipes(model: Model, source_heads: Floats, unsized: Bools) -> Iterator[UnsizedPipe]:
    if not unsized.any():
        return
    derived, links = model.derived, model.links
    too_small = np.diff(_without(model, "pn_bar").offer(source_heads).problem.offsets) == 0
    pressures = np.maximum.reduceat(model.class_pressures(source_heads), links.firsts)
    reducers: dict[int, str | None] = {}
    for index in np.unique(links.pipe[unsized]).tolist():
        pipe, parent = derived.project.pipes[index], derived.parents[index]
        flow, pressure = float(derived.flows_lps[index]), float(pressures[index])
        if too_small[np.searchsorted(links.pipe, index)]:
            yield UnsizedPipe(pipe.from_node, pipe.to_node, "catalogue_end", flow, pressure)
            continue
        reducers[index] = reducers.get(parent) or (pipe.from_node if parent >= 0 else None)
        yield UnsizedPipe(
            pipe.from_node, pipe.to_node, "pressure_class", flow, pressure, reducers[index]
        )


def _workable_head(tree: Model, head: float, one_class: bool) -> float | None:
    """The lowest head above this one that has a design, else the highest below, to the cm."""
    marks = np.full(len(tree.derived.parents), True) if one_class else None
    found = lowest_workable_head(tree, head, marks)
    if found is None and (lowest := lowest_workable_head(tree, -_ANY_HEAD_M, marks)) is not None:
        found = _highest_below(tree, lowest, head, marks)
    if found is None:
        return None
    rounded = (math.ceil if found > head else math.floor)(round(found * 100, 6)) / 100
    return next((trial for trial in (rounded, found) if _works(tree, trial, marks)), None)


def _works(tree: Model, head: float, one_class: Bools | None) -> bool:
    return if_feasible(tree.offer(np.array([head]), one_class=one_class).problem) is not None


def lowest_workable_head(tree: Model, floor: float, one_class: Bools | None = None) -> float | None:
    """The lowest head from `floor` up at which one source's tree has a design.

    The sizes of all higher heads together bound the head needed from below. Raising the head to
    that bound may lose classes, so the step repeats until it holds or nothing is left.
    """
    head, top = floor, np.array([_ANY_HEAD_M])
    while True:
        offer = tree.offer(top, classes_from=np.array([head]), one_class=one_class)
        problem = if_feasible(offer.problem)
        if problem is None:
            return None
        from_zero = heads(
            problem.parent, np.where(problem.parent < 0, 0, np.inf), least_losses(problem)
        )
        needed = float(np.max(problem.min_head - from_zero))
        if needed > head + HEAD_TOLERANCE_M:
            head = needed
        elif _works(tree, head, one_class):
            return head
        elif len(above := tree.thresholds(head, _ANY_HEAD_M)):
            head = float(above[0]) + PAST_THRESHOLD_M
        else:
            return None


def _highest_below(tree: Model, workable: float, head: float, one_class: Bools | None) -> float:
    """Bisect for the highest threshold under `head` that still has a design."""
    edges = tree.thresholds(workable, head).tolist()
    while edges:
        middle = len(edges) // 2
        if _works(tree, edges[middle], one_class):
            workable, edges = edges[middle], edges[middle + 1 :]
        else:
            edges = edges[:middle]
    return workable
