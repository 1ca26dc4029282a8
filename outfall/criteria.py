"""The hydraulic criteria of a diffuser. Source: Yiğit (2010), section 2.1, after Öztürk (1996)."""

from collections.abc import Sequence

import numpy as np

from hydraulics.constants import LITRE, WATER_VISCOSITY
from hydraulics.friction import LAMINAR_REYNOLDS
from hydraulics.manning import MANNING_N
from outfall.case import Case
from outfall.checks import Check, at_least, at_most
from outfall.diffuser import PortFlows, diffuser_of, solve_ports
from outfall.stations import Stations

STEADY_VELOCITY = 0.6
SCOURING_VELOCITY = 0.75
BEST_VELOCITIES = (0.8, 1.8)
HIGHEST_VELOCITY = 2.5
END_VELOCITY = 0.06
PORT_FLOW_SPREAD = 1.2
PORT_TO_BORE = 0.25


def solve_flows(case: Case) -> tuple[PortFlows, ...]:
    """The diffuser at each of the case's flows, from the design flow down."""
    diffuser = diffuser_of(case)
    return tuple(solve_ports(diffuser, flow * LITRE) for flow in case.flow.all_lps)


def hydraulic_checks(case: Case, flows: Sequence[PortFlows], main: Stations) -> list[Check]:
    design, lowest = flows[0], flows[-1]
    daily = flows[case.flow.all_lps.index(case.flow.daily_peak_lps or case.flow.design_lps)]
    ports = design.diffuser
    steady = at_least("least_velocity", lowest.total / main.area, STEADY_VELOCITY, "m/s")
    scouring = at_least("scouring_velocity", daily.total / main.area, SCOURING_VELOCITY, "m/s")
    velocities = np.r_[design.total / main.area, design.pipe_velocity]
    area_ratio = float(np.sum(ports.port**2) / ports.bore[-1] ** 2)
    checks = [
        steady if steady.passed else scouring,
        at_most("highest_velocity", velocities, HIGHEST_VELOCITY, "m/s", np.r_[main.x, ports.x]),
        at_least("end_velocity", daily.pipe_velocity[:1], END_VELOCITY, "m/s", ports.x),
        at_most("port_area_ratio", area_ratio, case.criteria.port_area_ratio),
        at_most("uniformity", design.spread, PORT_FLOW_SPREAD),
        at_most("uniformity_low_flow", lowest.spread, PORT_FLOW_SPREAD),
        at_least("froude", lowest.froude, 1.0, x=ports.x),
    ]
    return checks + (_spacing(case, design) if case.criteria.plume_rise_m else [])


def hydraulic_advice(case: Case, flows: Sequence[PortFlows], main: Stations) -> list[Check]:
    """Recommendations and ranges of validity, which warn but do not fail a design."""
    design, lowest = flows[0], flows[-1]
    ports = design.diffuser
    # A port that does not flow at all has already failed the Froude check.
    speeds = np.where(lowest.flow > 0, lowest.port_velocity, np.inf)
    reynolds = speeds * ports.port / WATER_VISCOSITY
    smooth, rough = MANNING_N[case.pipe.material]
    advice = [
        at_least("slow_main", design.total / main.area, BEST_VELOCITIES[0], "m/s"),
        at_most("fast_main", design.total / main.area, BEST_VELOCITIES[1], "m/s"),
        at_least("laminar_port", reynolds, LAMINAR_REYNOLDS, x=ports.x),
        at_least("smooth_pipe", case.pipe.manning_n, smooth),
        at_most("rough_pipe", case.pipe.manning_n, rough),
    ]
    if case.riser is None:
        advice.append(at_most("large_port", ports.port / ports.bore, PORT_TO_BORE, x=ports.x))
    return advice + ([] if case.criteria.plume_rise_m else _spacing(case, design))


def least_spacing(case: Case, depth: float) -> float:
    """A third of the plumes' rise, at most to the surface; half that for staggered ports."""
    rise = min(case.criteria.plume_rise_m or depth, depth)
    return rise / (6 if case.ports.direction == "staggered" else 3)


def _spacing(case: Case, design: PortFlows) -> list[Check]:
    least = least_spacing(case, float(design.diffuser.depth.max()))
    several = case.ports.count > 1
    return [at_least("port_spacing", case.ports.spacing_m, least, "m")] if several else []
