"""The whole design of a case: hydraulics, stability and dynamics, with every check."""

from dataclasses import dataclass

from hydraulics.errors import raise_faults
from outfall.ballast import ballast_blocks
from outfall.case import Ballast, Case
from outfall.checks import Check
from outfall.criteria import hydraulic_advice, hydraulic_checks, solve_flows
from outfall.diffuser import PortFlows
from outfall.dynamics import Dynamics, analyse_span
from outfall.head import Head, Transient, head_checks, main_line, sudden_stop, total_head
from outfall.motion import Record
from outfall.stability import Stability, stability_checks, stability_of, wave_advice, wave_checks
from outfall.validation import case_faults

_HELD_BY_BALLAST = ("flotation", "sliding", "thrust")


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """`flows` and `heads` run from the design flow down to the lowest.

    `advice` holds the recommendations that the case misses, which do not fail it.
    `proposed_ballast` would replace the case's own; it is empty unless more is needed.
    """

    case: Case
    record: Record | None
    checks: tuple[Check, ...]
    advice: tuple[Check, ...]
    flows: tuple[PortFlows, ...]
    heads: tuple[Head, ...]
    transient: Transient
    stability: Stability
    proposed_ballast: tuple[Ballast, ...]
    dynamics: Dynamics | None

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)


def analyse(case: Case, *, record: Record | None = None) -> Analysis:
    """Run every check that applies to the case. `record` shakes its span."""
    faults = [str(fault) for fault in case_faults(case)]
    if record and case.span is None:
        faults.append("span is missing; an earthquake needs a [span] with from_m and to_m")
    raise_faults(faults)
    flows = solve_flows(case)
    main = main_line(case, flows[0])
    heads = tuple(total_head(case, ports, main) for ports in flows)
    transient = sudden_stop(case, flows[0], main, heads[0])
    stability = stability_of(case)
    waves = wave_checks(stability)
    waves_valid = all(check.passed for check in waves)
    standing = stability_checks(case, stability, flows[0], waves_valid=waves_valid)
    dynamics, moving = (
        analyse_span(case, case.span, flows[0], record, waves_valid=waves_valid)
        if case.span
        else (None, [])
    )
    too_light = any(
        check.valid and not check.passed and check.name.startswith(_HELD_BY_BALLAST)
        for check in standing
    )
    flowing = hydraulic_checks(case, flows, main) + head_checks(case, heads[0], transient)
    advice = hydraulic_advice(case, flows, main) + ([wave_advice(stability)] if waves_valid else [])
    return Analysis(
        case=case,
        record=record,
        checks=(*flowing, *waves, *standing, *moving),
        advice=tuple(check for check in advice if not check.passed),
        flows=flows,
        heads=heads,
        transient=transient,
        stability=stability,
        proposed_ballast=ballast_blocks(case, flows[0]) if too_light else (),
        dynamics=dynamics,
    )
