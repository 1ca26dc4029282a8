"""Our design against an old one: where they differ, which is cheaper, and why."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import accumulate, groupby

from hydraulics.errors import raise_faults
from netopt.network.pipe import Pipe
from netopt.network.project import Derived
from netopt.sizing.audit import Breach, audit
from netopt.sizing.design import Design, Segment, SizedPipe
from netopt.sizing.pumping import duty_at
from netopt.sizing.saved import SavedDesign, is_rounding

SAME, EQUAL_COST, CHEAPER, DEARER = "same", "equal-cost", "cheaper", "dearer"
FLOW, SIZE, SPLIT, PRESSURE = KINDS = ("flow", "size", "split", "pressure")

_WHOLE_MONEY = 1.0
_ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True)
class Tolerances:
    """What still counts as equal.

    The default for costs divides table 5 of Marım, Darama and Bozkuş as its authors do: 6,002,618
    and 6,002,619 are the same, while 68,101,353 and 68,093,472 are not.
    """

    flow_lps: float = 0.1
    split_m: float = 0.1
    pressure_m: float = 0.05
    cost_percent: float = 0.001

    def __post_init__(self) -> None:
        raise_faults(
            f"the {field.name.partition('_')[0]} tolerance is {value:g}; give zero or more"
            for field in fields(self)
            if not 0 <= (value := getattr(self, field.name)) < math.inf
        )


@dataclass(frozen=True)
class Laid:
    """A pipe as one design has it."""

    pipe: Pipe
    segments: tuple[Segment, ...]
    flow_lps: float
    pressure_m: float


@dataclass(frozen=True)
class Difference:
    """One way in which a pipe differs. `old` has the flow and pressure that were saved."""

    kind: str
    old: Laid
    ours: Laid


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`old_cost` is at the project's prices, and `stated_cost` as it was saved.

    `breaches` are the old design's under our hydraulics; None if only its cost is known. There is
    no `verdict` where we have no design.
    """

    verdict: str | None
    old_cost: float
    stated_cost: float | None
    differences: tuple[Difference, ...] = ()
    breaches: tuple[Breach, ...] | None = None


def compare_costs(design: Design | None, old_cost: float, tolerances: Tolerances) -> Comparison:
    """With a total alone, equal costs do not show that the designs are the same."""
    verdict = _by_cost(design, old_cost, tolerances)
    return Comparison(verdict=verdict, old_cost=old_cost, stated_cost=old_cost)


def compare_designs(
    derived: Derived,
    design: Design | None,
    saved: SavedDesign,
    tolerances: Tolerances,
    *,
    total: float | None = None,
) -> Comparison:
    """Compare pipe by pipe, and check the old design. A `total` replaces its cost."""
    checked = audit(derived, saved.pieces, saved.source_heads_m)
    old_cost, stated = _old_costs(derived, saved, checked.pipes)
    old_cost = old_cost if total is None else total
    verdict = _by_cost(design, old_cost, tolerances)
    differences = _differences(saved, checked.pipes, design.pipes, tolerances) if design else ()
    breaches = tuple(breach for breach in checked.breaches if not is_rounding(breach))
    return Comparison(
        verdict=SAME if verdict == EQUAL_COST and not differences else verdict,
        old_cost=old_cost,
        stated_cost=stated,
        differences=differences,
        # A few millimetres of pressure may be all that makes the old design cheaper.
        breaches=breaches or (checked.breaches if verdict == DEARER else ()),
    )


def costs_agree(first: float, second: float, tolerances: Tolerances) -> bool:
    """Old totals were kept in whole money, so one unit is always allowed."""
    return abs(first - second) <= max(second * tolerances.cost_percent / 100, _WHOLE_MONEY)


def _by_cost(design: Design | None, old_cost: float, tolerances: Tolerances) -> str | None:
    if design is None:
        return None
    if costs_agree(design.total_cost, old_cost, tolerances):
        return EQUAL_COST
    return CHEAPER if design.total_cost < old_cost else DEARER


def _old_costs(
    derived: Derived, saved: SavedDesign, old: Sequence[SizedPipe]
) -> tuple[float, float | None]:
    """The cost to judge by, and the stated one; pumping is added to both.

    The stated cost came from unrounded lengths, so it is the better wherever the prices agree.
    """
    sources = derived.sources.values()
    duties = (duty_at(derived, source, saved.source_heads_m[source.node]) for source in sources)
    pumping = sum(duty.cost for duty in duties if duty)
    stated = None if saved.stated_cost is None else saved.stated_cost + pumping
    if stated is not None and saved.prices_agree:
        return stated, stated
    return math.fsum(sized.cost for sized in old) + pumping, stated


def _differences(
    saved: SavedDesign,
    checked: Sequence[SizedPipe],
    ours: Sequence[SizedPipe],
    tolerances: Tolerances,
) -> tuple[Difference, ...]:
    """Causes come before effects: flows, then sizes and splits, then pressures."""
    found = []
    for theirs, flow, pressure, own in zip(
        checked, saved.flows_lps, saved.pressures_m, ours, strict=True
    ):
        old = Laid(
            theirs.pipe,
            theirs.segments,
            theirs.flow_lps if flow is None else flow,
            theirs.pressure_m if pressure is None else pressure,
        )
        new = Laid(own.pipe, own.segments, own.flow_lps, own.pressure_m)
        found += [Difference(kind, old, new) for kind in _kinds(old, new, tolerances)]
    return tuple(sorted(found, key=lambda difference: KINDS.index(difference.kind)))


def _kinds(old: Laid, ours: Laid, tolerances: Tolerances) -> Iterator[str]:
    if abs(old.flow_lps - ours.flow_lps) > tolerances.flow_lps + _ROUNDING:
        yield FLOW
    old_sizes, our_sizes = _sizes(old), _sizes(ours)
    if set(old_sizes).isdisjoint(our_sizes):
        yield SIZE
    elif _longest_mismatch_m(old.segments, ours.segments) > tolerances.split_m + _ROUNDING:
        yield SPLIT if old_sizes == our_sizes else SIZE
    if abs(old.pressure_m - ours.pressure_m) > tolerances.pressure_m + _ROUNDING:
        yield PRESSURE


def _sizes(laid: Laid) -> list[object]:
    return [kind for kind, _ in groupby((s.size, s.role) for s in laid.segments)]


def _longest_mismatch_m(first: Sequence[Segment], second: Sequence[Segment]) -> float:
    """The longest stretch in which one design has one size, and the other another."""
    return max(
        (
            min(end, other_end) - max(end - one.length_m, other_end - other.length_m)
            for one, end in zip(first, accumulate(s.length_m for s in first), strict=True)
            for other, other_end in zip(second, accumulate(s.length_m for s in second), strict=True)
            if (one.size, one.role) != (other.size, other.role)
        ),
        default=0.0,
    )
