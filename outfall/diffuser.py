"""The flow from each port of a diffuser, marched from the closed end (Yiğit 2010, eq. 2.23)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import brentq

from hydraulics import water_orifices as orifices
from hydraulics.arrays import Floats
from hydraulics.constants import GRAVITY, LITRE, MILLIMETRE
from hydraulics.errors import InputError
from hydraulics.manning import darcy_factor, manning
from outfall.case import Case, Riser
from outfall.stations import NUDGE, joints, stations_at

Discharge = Callable[[float, float, float, float], float]
"""A port's flow from its diameter, the pipe's bore, the flow that passes it by and the energy."""


@dataclass(frozen=True, kw_only=True)
class Diffuser:
    """Arrays run from port 1 at the tip, in SI. `bore` carries a port's flow and all beyond it."""

    x: Floats
    bore: Floats
    port: Floats
    depth: Floats
    manning_n: float
    density: float
    sea_density: float
    discharge: Discharge
    contraction: float = 1.0

    @property
    def density_ratio(self) -> float:
        """Δρ/ρ0."""
        return self.sea_density / self.density - 1


@dataclass(frozen=True)
class PortFlows:
    """A diffuser at one flow: each port's `flow` in m³/s and `energy` above the sea in m."""

    diffuser: Diffuser
    flow: Floats
    energy: Floats

    @property
    def total(self) -> float:
        return float(self.flow.sum())

    @property
    def pipe_velocity(self) -> Floats:
        """Just shoreward of each port."""
        return np.cumsum(self.flow) / (np.pi / 4 * self.diffuser.bore**2)

    @property
    def port_velocity(self) -> Floats:
        return self.flow / (np.pi / 4 * self.diffuser.port**2)

    @property
    def froude(self) -> Floats:
        """Densimetric, (q/a)/√(g·d·Δρ/ρ0). Below 1, seawater enters the port."""
        reduced_gravity = GRAVITY * self.diffuser.density_ratio
        return self.port_velocity / np.sqrt(reduced_gravity * self.diffuser.port)

    @property
    def spread(self) -> float:
        """The largest port flow over the smallest."""
        least = float(self.flow.min())
        return float(self.flow.max()) / least if least > 0 else math.inf

    @property
    def jet_reaction(self) -> Floats:
        """ρ0·q²/(Cc·a) in N. The sea's pressure on the port is already in the buoyancy."""
        return self.diffuser.density * self.flow * self.port_velocity / self.diffuser.contraction

    @property
    def thrust(self) -> Floats:
        """p·A + ρ0·Q·V in N, on all the pipe beyond each port, with p relative to the sea."""
        area = np.pi / 4 * self.diffuser.bore**2
        return self.diffuser.density * area * (GRAVITY * self.energy + self.pipe_velocity**2 / 2)


def diffuser_of(case: Case) -> Diffuser:
    spacing = case.ports.spacing_m
    ports = stations_at(case, case.length_m - spacing * (np.arange(case.ports.count) + 0.5))
    # On a taper, a reach is represented by its middle, half a spacing shoreward of its port.
    reaches = np.maximum(ports.x - spacing / 2, joints(case)[ports.section]) + NUDGE
    discharge, contraction = _port_law(case)
    return Diffuser(
        x=ports.x,
        bore=stations_at(case, reaches).bore,
        port=np.array(case.ports.each_mm) * MILLIMETRE,
        depth=ports.depth,
        manning_n=case.pipe.manning_n,
        density=case.flow.density_kgm3,
        sea_density=case.sea.density_kgm3,
        discharge=discharge,
        contraction=contraction,
    )


def solve_ports(diffuser: Diffuser, flow: float) -> PortFlows:
    """The port flows that add up to `flow`, m³/s. A port without head gives none."""

    def excess(tip_energy: float) -> float:
        total = 0.0
        for port_flow, _ in _march(diffuser, tip_energy):
            if (total := total + port_flow) > 2 * flow:
                break
        return total - flow

    dry = -diffuser.density_ratio * float(np.ptp(diffuser.depth))
    ample = 1.0
    while excess(ample) < 0:
        ample *= 4
    tip_energy = brentq(excess, dry, ample, xtol=1e-15, maxiter=200, disp=False)
    if abs(excess(tip_energy)) > 1e-6 * flow:
        raise InputError(
            f"the diffuser is far too narrow to bring {flow / LITRE:g} l/s to its last ports; "
            "raise section.outer_mm, or lower ports.count or ports.diameter_mm"
        )
    flows, energies = np.array(list(_march(diffuser, tip_energy))).T
    return PortFlows(diffuser, flows, energies)


def energy_gain(diffuser: Diffuser, index: int, friction_gradient: float) -> float:
    """From the port before `index` to it: friction, and the buoyancy of the rise between them."""
    length = diffuser.x[index - 1] - diffuser.x[index]
    rise = diffuser.depth[index - 1] - diffuser.depth[index]
    return float(friction_gradient * length + diffuser.density_ratio * rise)


def wall_port(
    coefficient: Callable[[float, float], float],
    port: float,
    bore: float,
    passing: float,
    energy: float,
) -> float:
    """The flow of a port whose coefficient depends on the velocity that includes that flow."""
    ideal = orifices.orifice_flow(1.0, port, energy)
    area = math.pi / 4 * bore**2
    share = brentq(lambda c: c - coefficient((passing + c * ideal) / area, energy), 0, 1)
    return float(share) * ideal


def _riser_port(
    riser: Riser, friction: float, port: float, bore: float, passing: float, energy: float
) -> float:
    resistance = orifices.riser_resistance(
        port=port,
        riser=riser.diameter_mm * MILLIMETRE,
        length=riser.length_m,
        friction=friction,
        losses=riser.bend_loss + riser.nozzle_loss,
        contraction=riser.contraction,
    )
    coefficient = orifices.riser_coefficient(
        passing / (math.pi / 4 * bore**2), energy, resistance=resistance, port_to_bore=port / bore
    )
    return orifices.orifice_flow(coefficient, port, energy)


def _port_law(case: Case) -> tuple[Discharge, float]:
    """How the case's ports discharge, and how far their jets contract."""
    if riser := case.riser:
        friction = riser.friction
        if friction is None:
            friction = darcy_factor(riser.diameter_mm * MILLIMETRE, case.pipe.manning_n)
        return partial(_riser_port, riser, friction), riser.contraction
    if case.ports.shape == "sharp":
        return partial(wall_port, orifices.sharp_edge_coefficient), orifices.SHARP_EDGE_CONTRACTION
    return partial(wall_port, orifices.bell_mouth_coefficient), 1.0


def _march(diffuser: Diffuser, energy: float) -> Iterator[tuple[float, float]]:
    """Each port's flow and energy, for that energy at the tip."""
    passing = gradient = 0.0
    sizes = zip(diffuser.port.tolist(), diffuser.bore.tolist(), strict=True)
    for index, (port, bore) in enumerate(sizes):
        if index:
            energy += energy_gain(diffuser, index, gradient)
        flow = diffuser.discharge(port, bore, passing, energy) if energy > 0 else 0.0
        yield flow, energy
        passing += flow
        gradient = manning(passing, bore, diffuser.manning_n)
