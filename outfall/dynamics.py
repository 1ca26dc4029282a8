"""The dynamic analysis of a span, and its checks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from hydraulics.arrays import Floats
from outfall.beam import quadrature
from outfall.case import Case, Span
from outfall.checks import Check, at_least, at_most
from outfall.diffuser import PortFlows
from outfall.loads import dead_weight, net_buoyancy
from outfall.motion import Record
from outfall.response import Response, earthquake_response, probes, wave_response
from outfall.span import PLANES, Plane, beam_of, mesh, plane_of
from outfall.stations import stations_at

HARMONICS = (1, 2, 3)
_SPAN_TO_DISPLACEMENT = 100


@dataclass(frozen=True, kw_only=True)
class Dynamics:
    """`planes` are 'horizontal' and 'vertical'. `responses` are by cause, then by plane.

    The causes are 'wave' and 'earthquake'; they are not combined. `sag` is the upward deflection
    at rest, and `stresses` hold Pa at `x`, at rest ('static') and with each cause added.
    """

    planes: Mapping[str, Plane]
    responses: Mapping[str, Mapping[str, Response]]
    x: Floats
    sag: Floats
    stresses: Mapping[str, Floats]


def analyse_span(
    case: Case, span: Span, ports: PortFlows, record: Record | None, *, waves_valid: bool
) -> tuple[Dynamics | None, list[Check]]:
    """There is no motion to analyse in a span that has buckled."""
    nodes = mesh(case, span)
    checks = []
    if span.compression_kn > 0:
        critical = min(beam_of(case, span, nodes, plane).buckling_load() for plane in PLANES)
        factor = critical / (span.compression_kn * 1e3)
        checks.append(at_least("buckling", factor, case.criteria.safety_factor))
        if factor < 1.001:
            return None, checks
    planes = {name: plane_of(case, span, nodes, name) for name in PLANES}
    responses = _responses(case, span, planes, record)
    x = probes(nodes)
    sag = _sag(case, span, planes["vertical"], ports)
    at_rest = np.abs(sag(x, 2))
    curvatures = {"static": at_rest} | {
        cause: np.hypot(moved["horizontal"].curvature, at_rest + moved["vertical"].curvature)
        for cause, moved in responses.items()
    }
    dynamics = Dynamics(
        planes=planes,
        responses=responses,
        x=x,
        sag=np.asarray(sag(x)),
        stresses={name: _stress(case, span, x, bend) for name, bend in curvatures.items()},
    )
    return dynamics, [*checks, *_checks(case, span, dynamics, waves_valid)]


def separation(plane: Plane, frequency: float) -> float:
    """How far the nearest mode lies from a load's frequency, as a share of that frequency."""
    return float(np.abs(plane.modes.frequencies / frequency - 1).min())


def loading_harmonics(case: Case, plane: str) -> tuple[int, ...]:
    """Inertia and drag push at ω and 3ω, and lift at 2ω; a current gives both planes all three."""
    if case.sea.current_ms:
        return HARMONICS
    return (1, 3) if plane == "horizontal" else (1, 2)


def _responses(
    case: Case, span: Span, planes: Mapping[str, Plane], record: Record | None
) -> dict[str, dict[str, Response]]:
    across, up = planes["horizontal"], planes["vertical"]
    responses = {}
    exposed = stations_at(case, quadrature(across.beam.nodes)[0]).exposed.any()
    if exposed:
        responses["wave"] = dict(zip(PLANES, wave_response(case, span, across, up), strict=True))
    if record:
        responses["earthquake"] = {
            "horizontal": earthquake_response(case, span, across, record),
            "vertical": earthquake_response(case, span, up, record, span.vertical_shaking),
        }
    return responses


def _sag(case: Case, span: Span, plane: Plane, ports: PortFlows) -> CubicHermiteSpline:
    at = stations_at(case, quadrature(plane.beam.nodes)[0])
    jets = [
        (x, -force)
        for x, force in zip(ports.diffuser.x.tolist(), ports.jet_reaction.tolist(), strict=True)
        if case.ports.direction == "up" and span.from_m < x < span.to_m
    ]
    return plane.beam.deflection(net_buoyancy(case, at) - dead_weight(case, at) - at.ballast, jets)


def _stress(case: Case, span: Span, x: Floats, curvature: Floats) -> Floats:
    at = stations_at(case, x)
    axial = abs(span.compression_kn) * 1e3 / (np.pi * (at.outer - at.wall) * at.wall)
    return case.pipe.elastic_modulus_mpa * 1e6 * at.outer / 2 * curvature + axial


def _checks(case: Case, span: Span, dynamics: Dynamics, waves_valid: bool) -> Iterator[Check]:
    allowable, x = case.pipe.allowable_stress_mpa, dynamics.x
    room = case.criteria.displacement_mm or (span.to_m - span.from_m) * 1e3 / _SPAN_TO_DISPLACEMENT
    yield at_most("static_displacement", np.abs(dynamics.sag) * 1e3, room, "mm", x)
    yield at_most("static_stress", dynamics.stresses["static"] / 1e6, allowable, "MPa", x)
    if "wave" in dynamics.responses:
        yield from _resonance(case, dynamics)
    for cause, moved in dynamics.responses.items():
        peaks = np.array([response.peak for response in moved.values()]) * 1e3
        places = np.array([response.at_m for response in moved.values()])
        for check in (
            at_most(f"{cause}_displacement", peaks, room, "mm", places),
            at_most(f"{cause}_stress", dynamics.stresses[cause] / 1e6, allowable, "MPa", x),
        ):
            yield replace(check, valid=waves_valid or cause != "wave")


def _resonance(case: Case, dynamics: Dynamics) -> Iterator[Check]:
    frequency = 2 * np.pi / case.waves.period_s
    for name, plane in dynamics.planes.items():
        nearest = min(separation(plane, n * frequency) for n in loading_harmonics(case, name))
        yield at_least(
            f"resonance_{name}", 100 * nearest, 100 * case.criteria.resonance_margin, "%"
        )
