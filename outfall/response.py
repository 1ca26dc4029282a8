"""How a span moves in time under the waves, or in an earthquake."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from hydraulics.arrays import Floats
from outfall.beam import Modes, quadrature
from outfall.case import Case, Span
from outfall.loads import SeaLoad, sea_load
from outfall.motion import MAX_SAMPLES, Record, integrate
from outfall.span import Plane
from outfall.stations import NUDGE, stations_at

_STEP_ANGLE = 0.2
"""Radians of the first mode in a time step: its sampled peaks are then within 0.5 %."""

_ROWS_AT_ONCE = 4096

Load = Callable[[int, Floats], Floats]
"""N/m at the quadrature points, from the index of the time and the pipe's velocity there."""


@dataclass(frozen=True, kw_only=True)
class Response:
    """Motion in one plane, from the position at rest. Lengths in m.

    `displacement` is the history at `at_m`, where the beam moves most, and `single_degree` that
    of the generalised model at its own peak. `curvature` is the greatest at each `probes` place.
    """

    time: Floats
    displacement: Floats
    single_degree: Floats
    at_m: float
    curvature: Floats

    @property
    def peak(self) -> float:
        return float(np.abs(self.displacement).max())

    @property
    def single_degree_peak(self) -> float:
        return float(np.abs(self.single_degree).max())


@dataclass(frozen=True)
class _History:
    """Modal coordinates in time; `at_points` turns a row into values at the quadrature points."""

    displacement: Floats
    velocity: Floats
    at_points: Floats


def probes(nodes: Floats) -> Floats:
    """Both ends of every element, where its curvature is greatest."""
    return np.column_stack([nodes[:-1] + NUDGE, nodes[1:] - NUDGE]).ravel()


def wave_response(case: Case, span: Span, across: Plane, up: Plane) -> tuple[Response, Response]:
    """From rest under a crest. Drag and lift follow the water's velocity relative to the pipe."""
    sea = _sea(case, across)
    period = case.waves.period_s
    fastest = max(across.modes.frequencies[0], up.modes.frequencies[0])
    step = min(max(_STEP_ANGLE / fastest, period / 400), period / 200)
    step = min(step, _drag_step(sea, across, float(sea.velocity(0.0).max())))
    count = min(round(span.wave_cycles * period / step) + 1, MAX_SAMPLES)
    time = np.linspace(0.0, step * (count - 1), count)
    phase = (sea.wave.frequency * time).tolist()
    inertia = sea.inertia(np.pi / 2)

    def sideways(index: int, velocity: Floats) -> Floats:
        return sea.drag(sea.velocity(phase[index]) - velocity) + inertia * math.sin(phase[index])

    def both(horizontal: Modes, vertical: Modes) -> tuple[_History, _History]:
        sway = _follow(across, horizontal, span, sideways, time)

        def upward(index: int, velocity: Floats) -> Floats:
            passing = sea.velocity(phase[index]) - sway.at_points @ sway.velocity[index]
            return sea.lift(passing) - sea.drag(velocity)

        return sway, _follow(up, vertical, span, upward, time)

    beam, single = both(across.modes, up.modes), both(across.single_mode, up.single_mode)
    return _response(across, time, beam[0], single[0]), _response(up, time, beam[1], single[1])


def earthquake_response(
    case: Case, span: Span, plane: Plane, record: Record, scale: float = 1.0
) -> Response:
    """Relative to the ground, which shakes both supports alike under still water."""
    sea = _sea(case, plane)
    frequency = float(plane.modes.frequencies[0])
    parts = math.ceil(record.step / min(_STEP_ANGLE / frequency, _drag_step(sea, plane, 2.0)))
    step = record.step / max(min(parts, 8, MAX_SAMPLES // len(record.acceleration)), 1)
    # The largest swing may come in the first free cycle after the shaking.
    free = min(2 * math.pi / frequency, step * MAX_SAMPLES / 10)
    time = np.arange(0, record.duration + free, step)
    sampled = record.step * np.arange(len(record.acceleration))
    ground = scale * np.interp(time, sampled, record.acceleration, right=0)
    ground_velocity = cumulative_trapezoid(ground, time, initial=0)
    # The ground ends at rest; whatever velocity is left is the instrument's drift.
    ground_velocity -= ground_velocity[-1] * np.minimum(time / record.duration, 1)

    def shaking(index: int, velocity: Floats) -> Floats:
        force: Floats = -plane.beam.mass * ground[index]
        return force - sea.drag(velocity + ground_velocity[index])

    beam, single = (
        _follow(plane, m, span, shaking, time) for m in (plane.modes, plane.single_mode)
    )
    return _response(plane, time, beam, single)


def _sea(case: Case, plane: Plane) -> SeaLoad:
    return sea_load(case, stations_at(case, quadrature(plane.beam.nodes)[0]))


def _drag_step(sea: SeaLoad, plane: Plane, speed: float) -> float:
    """A step short against the time in which drag brings the pipe to the water's speed."""
    rate = float((sea.drag_coefficient * sea.density * sea.diameter / plane.beam.mass).max())
    return _STEP_ANGLE / (rate * speed) if rate * speed > 0 else math.inf


def _follow(plane: Plane, modes: Modes, span: Span, load: Load, time: Floats) -> _History:
    points, lengths = quadrature(plane.beam.nodes)
    shapes = np.asarray(modes.shapes(points))
    to_modes = shapes.T * lengths
    displacement, velocity = integrate(
        modes.frequencies,
        span.damping,
        lambda index, rates: to_modes @ load(index, shapes @ rates),
        step=float(time[1]),
        count=len(time),
    )
    return _History(displacement, velocity, shapes)


def _response(plane: Plane, time: Floats, beam: _History, single: _History) -> Response:
    nodes = plane.beam.nodes
    at_nodes = np.asarray(plane.modes.shapes(nodes))
    worst = int(_envelope(beam, at_nodes).argmax())
    return Response(
        time=time,
        displacement=beam.displacement @ at_nodes[worst],
        single_degree=single.displacement[:, 0] / math.sqrt(plane.oscillator.mass),
        at_m=float(nodes[worst]),
        curvature=_envelope(beam, np.asarray(plane.modes.shapes(probes(nodes), 2))),
    )


def _envelope(history: _History, shapes: Floats) -> Floats:
    blocks = np.array_split(history.displacement, len(history.displacement) // _ROWS_AT_ONCE + 1)
    return np.asarray(np.max([np.abs(block @ shapes.T).max(axis=0) for block in blocks], axis=0))
