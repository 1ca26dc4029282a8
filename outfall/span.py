"""A case's span as two beams, one for each plane."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from hydraulics.arrays import Floats
from hydraulics.errors import InputError
from outfall.beam import Beam, Modes, quadrature
from outfall.case import Case, Span
from outfall.generalised import Oscillator, generalise
from outfall.loads import sea_load
from outfall.stations import Stations, bed_of, breaks, stations_at

PLANES = ("horizontal", "vertical")
_ELEMENTS = 90
_MOST_ELEMENTS = 400


@dataclass(frozen=True, kw_only=True)
class Plane:
    """The span in one plane, by finite elements and as a single degree of freedom.

    `shape`, with a peak of 1, is the beam's deflection under a load like its own mass.
    """

    beam: Beam
    modes: Modes
    dry_frequency: float
    shape: CubicHermiteSpline
    oscillator: Oscillator

    @property
    def single_mode(self) -> Modes:
        """The oscillator in the form that the beam's modes have."""
        nodes, scale = self.beam.nodes, self.oscillator.mass**-0.5
        values, slopes = (scale * self.shape(nodes, order)[:, np.newaxis] for order in range(2))
        frequency = np.array([self.oscillator.frequency])
        return Modes(frequency, CubicHermiteSpline(nodes, values, slopes))


def mesh(case: Case, span: Span) -> Floats:
    """Nodes at the joints, and close enough to follow a beam that bends on its springs."""
    length = span.to_m - span.from_m
    at = stations_at(case, quadrature(np.linspace(span.from_m, span.to_m, _ELEMENTS + 1))[0])
    wave_number = float((_springs(case, at, "vertical") / (4 * _rigidity(case, at))).max()) ** 0.25
    count = max(_ELEMENTS, math.ceil(3 * wave_number * length))
    if count > _MOST_ELEMENTS:
        raise InputError(
            f"span.to_m makes a span of {length:g} m, too long to model on this bed; "
            f"analyse at most {math.floor(_MOST_ELEMENTS / (3 * wave_number))} m"
        )
    size = length / count
    edges = [span.from_m]
    for place in breaks(case, span.from_m, span.to_m)[1:-1]:
        if min(place - edges[-1], span.to_m - place) > size / 4:
            edges.append(place)
    pieces = [
        np.linspace(start, end, max(round((end - start) / size), 1), endpoint=False)
        for start, end in pairwise([*edges, span.to_m])
    ]
    return np.concatenate([*pieces, [span.to_m]])


def beam_of(case: Case, span: Span, nodes: Floats, plane: str, *, wet: bool = True) -> Beam:
    """Full of effluent, with its ballast; if `wet`, also with the added mass of the sea."""
    at = stations_at(case, quadrature(nodes)[0])
    mass = own_mass(case, at)
    return Beam(
        nodes=nodes,
        rigidity=_rigidity(case, at),
        mass=mass + sea_load(case, at).added_mass if wet else mass,
        springs=_springs(case, at, plane),
        compression=span.compression_kn * 1e3,
        clamped=span.ends == "clamped",
    )


def plane_of(case: Case, span: Span, nodes: Floats, plane: str) -> Plane:
    beam = beam_of(case, span, nodes, plane)
    sag = beam.deflection(beam.mass)
    peak = np.abs(sag(nodes)).max()
    shape = CubicHermiteSpline(nodes, sag(nodes) / peak, sag(nodes, 1) / peak)
    return Plane(
        beam=beam,
        modes=beam.modes(len(nodes) // 2),
        dry_frequency=float(beam_of(case, span, nodes, plane, wet=False).modes(1).frequencies[0]),
        shape=shape,
        oscillator=generalise(beam, shape),
    )


def own_mass(case: Case, at: Stations) -> Floats:
    return at.pipe_mass + case.flow.density_kgm3 * at.area + at.ballast_mass


def _rigidity(case: Case, at: Stations) -> Floats:
    return case.pipe.elastic_modulus_mpa * 1e6 * np.pi / 64 * (at.outer**4 - at.bore**4)


def _springs(case: Case, at: Stations, plane: str) -> Floats:
    """k = ks·D: under a pipe that touches the bed, and beside one that is buried."""
    modulus = np.full_like(at.x, (case.soil.subgrade_knm3 or 0) * 1e3)
    if case.soil.plate_width_m:
        modulus *= bed_of(case).plate_scale(case.soil.plate_width_m, at.diameter)
    return modulus * at.diameter * (at.gap == 0 if plane == "vertical" else ~at.exposed)
