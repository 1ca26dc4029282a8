"""The head that drives the outfall, and what happens to it when the flow stops."""

from dataclasses import dataclass

import numpy as np

from hydraulics import surge
from hydraulics.constants import MILLIMETRE
from hydraulics.friction import velocity
from hydraulics.manning import manning
from hydraulics.minor_losses import LOSS_COEFFICIENTS, minor_loss
from outfall.case import Case
from outfall.checks import Check, at_least, at_most
from outfall.diffuser import PortFlows
from outfall.stations import Stations, along, stations_at


@dataclass(frozen=True, kw_only=True)
class Head:
    """Metres of effluent above mean sea level, at the shore (Yiğit 2010, eq. 2.2)."""

    friction: float
    fittings: float
    diffuser: float
    density: float
    tide: float

    @property
    def losses(self) -> float:
        """The part that vanishes with the flow."""
        return self.friction + self.fittings + self.diffuser

    @property
    def total(self) -> float:
        return self.losses + self.density + self.tide


@dataclass(frozen=True, kw_only=True)
class Transient:
    """A sudden stop of the design flow, in m and s. The last two need a surge tower.

    `tower_low_level` is above mean sea level, at low tide. It allows for the thesis's larger
    estimate of the drawdown, wherever that estimate is valid.
    """

    wave_speed: float
    reflection_time: float
    hammer: float
    tower_drawdown: float | None = None
    tower_low_level: float | None = None


def main_line(case: Case, ports: PortFlows) -> Stations:
    """The pipe that carries the whole flow."""
    last_port = float(ports.diffuser.x[-1])
    x = along(case, [last_port]).x
    return stations_at(case, x[x < last_port])


def total_head(case: Case, ports: PortFlows, main: Stations) -> Head:
    gradient = manning(np.full_like(main.x, ports.total), main.bore, case.pipe.manning_n)
    fittings = 0.0
    for fitting in case.fitting:
        bore = fitting.bore_mm * MILLIMETRE if fitting.bore_mm else main.bore[0]
        k = LOSS_COEFFICIENTS[fitting.kind] if fitting.kind else fitting.k or 0.0
        fittings += fitting.count * minor_loss(k, float(velocity(ports.total, bore)))
    return Head(
        friction=float(np.trapezoid(gradient, main.x) + gradient[0] * case.shore.length_m),
        fittings=fittings,
        diffuser=float(ports.energy[-1]),
        density=float(ports.diffuser.depth[-1]) * ports.diffuser.density_ratio,
        tide=case.sea.tide_m,
    )


def sudden_stop(case: Case, ports: PortFlows, main: Stations, head: Head) -> Transient:
    """Joukowsky's rise where it is greatest in the main line, and the tower's fall."""
    modulus, density = case.pipe.elastic_modulus_mpa * 1e6, case.flow.density_kgm3
    poisson = case.pipe.poisson if case.surge and case.surge.restrained else 0.0
    speeds = [
        surge.wave_speed(bore, wall, modulus, poisson=poisson, density=density)
        for bore, wall in zip(main.bore.tolist(), main.wall.tolist(), strict=True)
    ]
    velocities = (ports.total / main.area).tolist()
    hammer, speed = max(zip(map(surge.joukowsky_rise, speeds, velocities), speeds, strict=True))
    drawdown, low_level = _tower(case, ports, main, head)
    return Transient(
        wave_speed=speed,
        reflection_time=surge.reflection_time(case.shore.length_m + float(main.x[-1]), speed),
        hammer=hammer,
        tower_drawdown=drawdown,
        tower_low_level=low_level,
    )


def head_checks(case: Case, head: Head, transient: Transient) -> list[Check]:
    checks = []
    if case.shore.available_head_m is not None:
        checks.append(at_most("total_head", head.total, case.shore.available_head_m, "m"))
    if case.surge is None:
        return checks
    allowable, floor = case.surge.allowable_head_m, case.surge.tower_floor_m
    if transient.tower_low_level is not None and floor is not None:
        return [
            *checks,
            at_most("highest_head", head.total, allowable, "m"),
            at_least("tower_level", transient.tower_low_level, floor, "m"),
        ]
    return [
        *checks,
        at_most("highest_head", head.total + transient.hammer, allowable, "m"),
        at_least("lowest_head", head.total - 2 * head.tide - transient.hammer, 0.0, "m"),
    ]


def _tower(
    case: Case, ports: PortFlows, main: Stations, head: Head
) -> tuple[float | None, float | None]:
    if case.surge is None or case.surge.tower_area_m2 is None:
        return None, None
    area = float(main.area[0])
    speed = ports.total / area
    # The length of the first bore whose water holds the kinetic energy of the whole line's.
    in_diffuser = np.cumsum(ports.flow)[:-1] @ ports.pipe_velocity[:-1] * case.ports.spacing_m
    length = np.trapezoid(area / main.area, main.x) + in_diffuser / (ports.total * speed)
    column = {
        "length": float(length) + case.shore.length_m,
        "pipe_area": area,
        "velocity": speed,
        "tower_area": case.surge.tower_area_m2,
        "operating_level": head.losses,
    }
    drawdown = surge.tower_drawdown(**column)
    allowance = surge.estimated_tower_drawdown(**column) or drawdown
    return drawdown, head.density - head.tide - allowance
