"""`solve`: a project in, its checked least-cost design out."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.errors import InputError
from netopt.network.project import Derived, Project
from netopt.sizing.audit import audit
from netopt.sizing.design import CriticalPoint, Design
from netopt.sizing.diagnosis import (
    Diagnosis,
    ImpossibleDesign,
    diagnose,
    feasible_offer,
    lowest_workable_head,
)
from netopt.sizing.engines import Engine, choose_engine, load_engine
from netopt.sizing.errors import SolverError
from netopt.sizing.min_segment import has_short_piece, with_min_segment
from netopt.sizing.model import Model, Offer
from netopt.sizing.one_size import one_size_a_pipe
from netopt.sizing.ordering import continues_run, larger_upstream, without_slivers
from netopt.sizing.pieces import Piece, lay
from netopt.sizing.problem import Solution, if_feasible, lower_bound
from netopt.sizing.pumping import best_lift, duty_at, with_pumps, without_pumps
from netopt.sizing.remarks import remarks
from netopt.sizing.search import PROVED, Stop

DEFAULT_TIME_LIMIT_S = 30.0
_AGREEMENT = 1e-6


@dataclass(frozen=True)
class _Split:
    """The freely split optimum. Its cost and bound include pumping."""

    offer: Offer
    solution: Solution
    heads: Floats
    cost: float
    bound: float


def solve(
    project: Project,
    *,
    engine: str = "auto",
    split: bool = True,
    min_segment_m: float = 0.0,
    gap: float = 0.0,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
) -> Design:
    """Size a project's pipes at least cost; raise `ImpossibleDesign` if no sizes will do.

    `engine` is `simplex`, `labye` or `auto`. Without `split` each pipe takes one size, and with
    `min_segment_m` no piece is shorter than that. Those two are searches, which stop within the
    relative `gap` of their bound, or at `time_limit_s` with the best design found.
    """
    stop = Stop(gap, time_limit_s)
    if not 0 <= min_segment_m < math.inf:
        raise InputError(f"the shortest segment is {min_segment_m:g}; give metres, zero or more")
    model = Model(Derived(project))
    name = choose_engine(engine, len(model.links.parent))
    run = load_engine(name)
    optimum = _split_optimum(model, run)
    heads = dict(zip(model.derived.sources, optimum.heads.tolist(), strict=True))
    if split and not min_segment_m:
        lengths = without_slivers(optimum.offer, optimum.solution.lengths)
        lengths = larger_upstream(optimum.offer, lengths, continues_run(model, across_pipes=True))
        design = checked_design(
            model.derived, lay(model, optimum.offer, lengths), heads, name, optimum.bound
        )
        if not math.isclose(design.total_cost, optimum.cost, rel_tol=_AGREEMENT, abs_tol=1e-6):
            raise SolverError(
                f"the pieces cost {design.total_cost}, not the engine's {optimum.cost}"
            )
        proved = design.total_cost - optimum.bound <= _AGREEMENT * max(optimum.cost, 1)
        status = "optimal" if proved else "feasible"
        return replace(design, status=status, critical=_critical_points(model, optimum.solution))
    pieces, bound, heads = _search(model, heads, run, min_segment_m if split else None, stop)
    if any(has_short_piece(own, min_segment_m) for own in pieces):
        raise SolverError(f"the design has a piece shorter than {min_segment_m:g} m")
    # A search keeps the split design's pump heads, so its own bound holds for those heads only.
    pumped = any(source.pump for source in project.criteria.sources)
    design = checked_design(model.derived, pieces, heads, name, optimum.bound if pumped else bound)
    return replace(design, extra_cost=max(design.total_cost - optimum.cost, 0.0))


def checked_design(
    derived: Derived,
    pieces: Sequence[Sequence[Piece]],
    source_heads_m: Mapping[str, float],
    engine: str,
    bound: float,
) -> Design:
    """The design of those pieces; `SolverError` unless it passes the independent check."""
    checked = audit(derived, pieces, source_heads_m)
    if checked.breaches:
        raise SolverError(f"the design failed its check: {checked.breaches[0].message}")
    criteria = derived.project.criteria
    duties = (duty_at(derived, source, source_heads_m[source.node]) for source in criteria.sources)
    pumps = tuple(duty for duty in duties if duty)
    design = Design(
        project=derived.project,
        pipes=checked.pipes,
        status="feasible",
        engine=engine,
        lower_bound=bound,
        source_heads_m=source_heads_m,
        pumps=pumps,
        warnings=(*derived.warnings(), *remarks(checked, criteria, pumps)),
    )
    cost = design.total_cost
    if bound > cost + _AGREEMENT * max(cost, 1):
        raise SolverError(f"the design costs {cost}, less than its own bound of {bound}")
    return replace(design, status="optimal") if cost - bound <= PROVED * max(cost, 1) else design


def _split_optimum(model: Model, run: Engine) -> _Split:
    heads, lifts = model.water_levels.copy(), []
    for number, source in enumerate(model.criteria.sources):
        if lift := best_lift(model, number, run):
            heads[number] = lift.high
            lifts.append(lift)
        elif source.pump:
            heads[number] = _likeliest_head(model, number, source.pump.max_head_m)
    offer = model.offer(heads)
    problem = if_feasible(with_pumps(offer.problem, model.links.source, lifts))
    if problem is None:
        raise ImpossibleDesign(diagnose(model, heads))
    solution = run(problem)
    cost, bound = float(solution.lengths @ problem.price), lower_bound(problem, solution)
    return _Split(offer, *without_pumps(solution, lifts, heads), cost, bound)


def _likeliest_head(model: Model, number: int, max_head_m: float) -> float:
    """Where to explain a pump that has no design: at the head that its nodes ask for."""
    level, links = float(model.water_levels[number]), model.links
    tree = Model(model.derived.tree_of(model.criteria.sources[number]))
    if lowest_workable_head(tree, level) is not None:
        return level + max_head_m
    return float(np.clip(links.min_head[links.source == number].max(), level, level + max_head_m))


def _search(
    model: Model, heads: dict[str, float], run: Engine, minimum: float | None, stop: Stop
) -> tuple[list[list[Piece]], float, dict[str, float]]:
    """Pieces under a rule on segments, their bound, and the source heads that they need.

    One class all along a pipe may lose more head than the split design's pump gives.
    """
    levels = np.array(list(heads.values()))
    try:
        if minimum is None:
            return *_unsplit(model, levels, run, stop), heads
        return *with_min_segment(model, levels, run, minimum, stop), heads
    except ImpossibleDesign as impossible:
        moved = heads | dict(_within_pumps_reach(model, impossible.diagnosis))
        if moved == heads:
            raise
    return _search(model, moved, run, minimum, stop)


def _within_pumps_reach(model: Model, found: Diagnosis) -> Iterator[tuple[str, float]]:
    for advice in found.sources:
        source, head = model.derived.sources[advice.node], advice.workable_head_m
        if source.pump and head is not None and 0 <= head - source.head_m <= source.pump.max_head_m:
            yield advice.node, head


def _unsplit(
    model: Model, heads: Floats, run: Engine, stop: Stop
) -> tuple[list[list[Piece]], float]:
    offer = feasible_offer(model, heads, np.full(len(model.derived.parents), True))
    lengths, bound = one_size_a_pipe(offer.problem, model.links, run(offer.problem), stop)
    links = model.links
    plain = (links.firsts == links.lasts)[links.pipe]
    runs = continues_run(model, across_pipes=True) & plain & plain[links.parent]
    return lay(model, offer, larger_upstream(offer, lengths, runs, whole=True)), bound


def _critical_points(model: Model, solution: Solution) -> tuple[CriticalPoint, ...]:
    points = []
    for link in np.flatnonzero(solution.head_prices > 1e-6).tolist():
        pipe = model.derived.project.pipes[model.links.pipe[link]]
        chainage = float(model.links.chainage[link])
        price = float(solution.head_prices[link])
        points.append(
            CriticalPoint(pipe.to_node, price, chainage if chainage < pipe.length_m else None)
        )
    return tuple(sorted(points, key=lambda point: -point.price_per_m))
