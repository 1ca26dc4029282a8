"""Changing a case so that it meets the criteria: a new diffuser, or ballast."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby, product

import numpy as np

from hydraulics.constants import LITRE, MILLIMETRE
from hydraulics.errors import InputError, raise_faults
from hydraulics.minor_losses import velocity_head
from outfall.ballast import ballast_blocks
from outfall.case import MAX_PORTS, Case, Section
from outfall.criteria import (
    PORT_FLOW_SPREAD,
    PORT_TO_BORE,
    hydraulic_checks,
    least_spacing,
    solve_flows,
)
from outfall.diffuser import PortFlows, diffuser_of
from outfall.head import main_line, total_head
from outfall.stations import NUDGE, joints, stations_at
from outfall.validation import case_faults

_OUTER_MM = (
    *(90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710),
    *range(800, 2000, 100),
    *range(2000, 4001, 200),
)
_PORT_MM = (50, 60, 75, 90, 100, 125, 150, 175, 200, 250, 300)
_PORT_STEP_MM = 5
# In order of preference. Faster jets cost head, but even out the flows and keep the sea out.
_JET_VELOCITIES = (3.5, 2.75, 4.5, 6.0, 8.0)
_PIPE_VELOCITIES = (1.5, 1.1, 1.8)
# A small outfall cannot keep its ports within the range of their coefficients, and gets a warning.
_PORTS_TO_BORE = (PORT_TO_BORE, 0.7)
_STEPS = 4


def with_ballast(case: Case) -> Case:
    """The case with the blocks that its pipe needs, in place of its own ballast."""
    raise_faults(map(str, case_faults(case)))
    return replace(case, ballast=ballast_blocks(case, solve_flows(case)[0]))


def with_new_diffuser(case: Case) -> Case | None:
    """The case with a stepped diffuser that meets the hydraulic criteria; None if none is found.

    The main line, the kind of port and the laying of the diffuser's head are kept, and the port
    size stays as near the case's as it can. Ballast is dropped. The span keeps its distance from
    the tip.
    """
    raise_faults(map(str, case_faults(case)))
    for candidate in _candidates(case):
        with suppress(InputError):
            if _has_a_chance(candidate):
                flows = solve_flows(candidate)
                if _meets_criteria(candidate, flows):
                    return candidate
                evened = _evened(candidate, flows)
                if evened and _meets_criteria(evened, solve_flows(evened)):
                    return evened
    return None


def _candidates(case: Case) -> Iterator[Case]:
    present = float(np.median(case.ports.diameter_mm))
    sizes = sorted(_PORT_MM, key=lambda size: abs(math.log(size / present)))
    for ratio, size, jet, speed in product(
        _PORTS_TO_BORE, sizes, _JET_VELOCITIES, _PIPE_VELOCITIES
    ):
        port_flow = jet * math.pi / 4 * (size * MILLIMETRE) ** 2
        count = max(round(case.flow.design_lps * LITRE / port_flow), 1)
        if count <= MAX_PORTS and (candidate := _stepped(case, count, size, speed, ratio)):
            yield candidate


def _stepped(case: Case, count: int, port_mm: float, speed: float, ratio: float) -> Case | None:
    """Equal groups of ports, each in the smallest pipe that keeps below that velocity and ratio."""
    head, tip = (stations_at(case, np.array([x])) for x in (case.head_at_m + NUDGE, case.length_m))
    model = case.section[head.section[0]]
    slope = round(float(tip.depth[0] - head.depth[0]) / case.ports.length_m, 6)
    spacing = _spacing(case, count, float(head.depth[0]), slope)
    wall = float(head.wall[0]) / MILLIMETRE
    outers = []
    for port in range(count, 0, -1):
        share = math.ceil(math.ceil(port * _STEPS / count) * count / _STEPS) / count
        carrying = math.sqrt(share * case.flow.design_lps * LITRE / speed * 4 / math.pi)
        bore = max(carrying / MILLIMETRE, (port_mm + _PORT_STEP_MM) / ratio)
        outers.append(next((size for size in _OUTER_MM if size - 2 * wall >= bore), 0))
    if not all(outers):
        return None
    steps = [
        replace(
            model,
            length_m=len(list(run)) * spacing,
            outer_mm=float(outer),
            end_outer_mm=None,
            slope=None if slope == case.sea.slope else slope,
        )
        for outer, run in groupby(outers)
    ]
    ports = replace(case.ports, count=count, spacing_m=spacing, diameter_mm=(float(port_mm),))
    return _moved_span(case, replace(case, section=(*_main(case), *steps), ports=ports, ballast=()))


def _spacing(case: Case, count: int, head_depth: float, slope: float) -> float:
    """The case's, or the next half metre at which the deepest plumes stay apart."""
    spacing = case.ports.spacing_m
    while spacing < min(least_spacing(case, head_depth + max(slope, 0) * count * spacing), 200):
        spacing = math.floor(2 * spacing + 1) / 2
    return spacing


def _main(case: Case) -> Iterator[Section]:
    """The sections shoreward of the diffuser, the last cut where it begins."""
    for section, start in zip(case.section, joints(case).tolist(), strict=False):
        kept = round(min(section.length_m, case.head_at_m - start), 6)
        if kept >= 0.1:
            end = section.end_outer_mm
            if end is not None:
                end = section.outer_mm + (end - section.outer_mm) * kept / section.length_m
            yield replace(section, length_m=kept, end_outer_mm=end)


def _moved_span(old: Case, new: Case) -> Case:
    if old.span is None or old.span.to_m <= old.head_at_m:
        return new
    shift = new.length_m - old.length_m
    start, end = (max(round(x + shift, 6), 0.0) for x in (old.span.from_m, old.span.to_m))
    end = min(max(end, start + old.span.to_m - old.span.from_m), new.length_m)
    return replace(new, span=replace(old.span, from_m=start, to_m=end))


def _has_a_chance(case: Case) -> bool:
    """Rules out, without solving the ports, what is invalid or must want too much head."""
    diffuser = diffuser_of(case)
    area_ratio = np.sum(diffuser.port**2) / diffuser.bore[-1] ** 2
    jet = case.flow.design_lps * LITRE / (math.pi / 4 * float(np.sum(diffuser.port**2)))
    least_head = velocity_head(jet) + diffuser.depth.min() * diffuser.density_ratio
    available = (case.shore.available_head_m or math.inf) - case.sea.tide_m
    fits = area_ratio <= case.criteria.port_area_ratio and least_head <= available
    return bool(fits) and not case_faults(case)


def _evened(case: Case, flows: Sequence[PortFlows]) -> Case | None:
    """The ports trimmed towards equal flows, midway between the design flow and the lowest."""
    design, lowest = flows[0], flows[-1]
    if not PORT_FLOW_SPREAD < max(design.spread, lowest.spread) < math.inf:
        return None
    shares = np.sqrt(design.flow / design.flow.mean() * lowest.flow / lowest.flow.mean())
    sizes = np.round(case.ports.each_mm / np.sqrt(shares) / _PORT_STEP_MM) * _PORT_STEP_MM
    evened = replace(case, ports=replace(case.ports, diameter_mm=tuple(sizes.tolist())))
    return None if case_faults(evened) else evened


def _meets_criteria(case: Case, flows: Sequence[PortFlows]) -> bool:
    """The main line's own velocity is not the diffuser's to mend, so it is left out."""
    main = main_line(case, flows[0])
    if total_head(case, flows[0], main).total > (case.shore.available_head_m or math.inf):
        return False
    inlet = stations_at(case, main.x[main.x > case.head_at_m])
    return all(check.passed for check in hydraulic_checks(case, flows, inlet))
