"""The project's head-loss formula, applied to its sizes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from hydraulics import friction
from hydraulics.arrays import Floats
from hydraulics.constants import MILLIMETRE, WATER_VISCOSITY
from hydraulics.errors import InputError, raise_faults, suggestion
from netopt.network.catalogue import Size
from netopt.network.limits import HAZEN_WILLIAMS_C, ROUGHNESS, out_of_range, within

FORMULAS = ("lechapt-calmon", "colebrook", "hazen-williams", "lmn")


@dataclass(frozen=True, kw_only=True)
class Losses:
    """`minor` is a fraction added to friction; `max_gradient_m_per_km` limits friction alone."""

    formula: str = "lechapt-calmon"
    roughness_mm: float = field(default=0.5, metadata=ROUGHNESS)
    c: float | None = field(default=None, metadata=HAZEN_WILLIAMS_C)
    l: float | None = field(default=None, metadata=within(0.01, 100))  # noqa: E741
    m: float | None = field(default=None, metadata=within(1, 3))
    n: float | None = field(default=None, metadata=within(3, 7))
    viscosity_m2s: float = field(default=WATER_VISCOSITY, metadata=within(1e-7, 1e-4))
    minor: float = field(default=0.0, metadata=within(0, 1))
    max_gradient_m_per_km: float | None = field(default=None, metadata=within(0.001, 1e4))

    def __post_init__(self) -> None:
        raise_faults(out_of_range(self))
        if self.formula not in FORMULAS:
            hint = suggestion(self.formula, FORMULAS)
            raise InputError(f"unknown formula '{self.formula}'; {hint}")
        if self.formula == "lmn" and None in (self.l, self.m, self.n):
            raise InputError("the formula lmn needs l, m and n; give all three")
        if self.formula == "lechapt-calmon":
            friction.tabulated_lmn(self.roughness_mm * MILLIMETRE)


def wall(losses: Losses, size: Size) -> float:
    """What the formula knows of a size's wall: C for Hazen-Williams, else roughness in m."""
    if losses.formula != "hazen-williams":
        return MILLIMETRE * (
            losses.roughness_mm if size.roughness_mm is None else size.roughness_mm
        )
    if (c := size.c or losses.c) is None:
        raise InputError("Hazen-Williams needs c; give it in [losses], for example c = 140")
    return c


def gradient(losses: Losses, flow: Floats, bore: Floats, walls: Floats) -> Floats:
    """Friction in m/m for flows in m³/s, bores in m and their `wall` values, broadcast."""
    if losses.formula == "colebrook":
        return friction.colebrook(flow, bore, walls, losses.viscosity_m2s)
    if losses.formula == "hazen-williams":
        return friction.hazen_williams(flow, bore, walls)
    if losses.formula == "lmn" and losses.l and losses.m and losses.n:
        return friction.lmn(flow, bore, friction.LMN(losses.l, losses.m, losses.n))
    result = np.zeros(np.broadcast_shapes(flow.shape, bore.shape))
    for roughness in set(walls.ravel().tolist()):
        result = np.where(
            walls == roughness, friction.lechapt_calmon(flow, bore, roughness), result
        )
    return result


def bores_and_walls(losses: Losses, sizes: Sequence[Size]) -> tuple[Floats, Floats]:
    bores = np.array([size.inner_mm for size in sizes], dtype=float) * MILLIMETRE
    return bores, np.array([wall(losses, size) for size in sizes], dtype=float)


def parallel_share(
    losses: Losses, flow: Floats, new: tuple[Floats, Floats], old: tuple[Floats, Floats]
) -> Floats:
    """The flow in a new pipe beside an old one, each (bores, walls), when both lose alike."""
    low = np.zeros(np.broadcast_shapes(flow.shape, new[0].shape, old[0].shape))
    step = flow / 2
    for _ in range(50):
        trial = low + step
        takes_more = gradient(losses, trial, *new) < gradient(losses, flow - trial, *old)
        low = np.where(takes_more, trial, low)
        step = step / 2
    return low
