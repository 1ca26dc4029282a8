"""The soil's monthly water balance (Thornthwaite; Doğdu 2011), with water conserved."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from budget.climate import Climate
from budget.methods import Method, evapotranspiration
from budget.year import twelve_amounts
from hydraulics.arrays import Bools, Floats
from hydraulics.errors import InputError

DEFAULT_CAPACITY_MM = 100.0
MAX_CAPACITY_MM = 5000.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Budget:
    """One value a month, in mm; NaN in the gaps of a series.

    `etp_mm` and `eta_mm` are potential and actual evapotranspiration. The reserve is the soil's
    at the month's end. Recharge is the surplus, delayed, and so includes runoff. `assumed` marks
    the months of a series whose balance would differ had the soil started wetter or drier.
    """

    precipitation_mm: Floats
    etp_mm: Floats
    eta_mm: Floats
    reserve_mm: Floats
    surplus_mm: Floats
    recharge_mm: Floats
    assumed: Bools

    @property
    def deficit_mm(self) -> Floats:
        return self.etp_mm - self.eta_mm


def water_budget(
    climate: Climate,
    *,
    method: str = Method.THORNTHWAITE,
    capacity_mm: float = DEFAULT_CAPACITY_MM,
    initial_reserve_mm: float | None = None,
) -> Budget:
    """The steady year of a station's normals, or each month of its series.

    A series starts, and starts again after each gap, as the steady year of its long-term means
    stands at that season. `initial_reserve_mm` replaces the first of those reserves.
    Without precipitation, everything but `etp_mm` is NaN.
    """
    rain, etp = climate.precipitation_mm, evapotranspiration(climate, method=method)
    if rain is None:
        return _without_precipitation(etp)
    steady = steady_budget(climate.normals(rain), climate.normals(etp), capacity_mm=capacity_mm)
    if initial_reserve_mm is not None:
        _check_initial_reserve(initial_reserve_mm, capacity_mm, climate)
    if climate.start is None:
        return steady
    eta, reserve, surplus, recharge = np.full((4, rain.size), np.nan)
    assumed, months = np.zeros(rain.size, dtype=bool), climate.months
    for count, run in enumerate(unbroken_runs(~np.isnan(rain + etp))):
        month_before = months[run.start] - 2
        start = steady.reserve_mm[month_before]
        if count == 0 and initial_reserve_mm is not None:
            start = initial_reserve_mm
        else:
            assumed[run] = _depends_on_start(rain[run], etp[run], capacity_mm)
        eta[run], reserve[run], surplus[run] = _balance(rain[run], etp[run], capacity_mm, start)
        recharge[run] = delayed(surplus[run], steady.recharge_mm[month_before])
    return Budget(
        precipitation_mm=rain.copy(),
        etp_mm=etp,
        eta_mm=eta,
        reserve_mm=reserve,
        surplus_mm=surplus,
        recharge_mm=recharge,
        assumed=assumed,
    )


def steady_budget(
    precipitation_mm: ArrayLike, etp_mm: ArrayLike, *, capacity_mm: float = DEFAULT_CAPACITY_MM
) -> Budget:
    """The year whose December hands January the state that January started from.

    A year adds Σ(P − ETp) to the reserve and clips it between two fixed bounds, so one year from
    a full soil (or an empty one, if that sum is negative) ends exactly on the steady reserve.
    """
    rain, etp = twelve_amounts(precipitation_mm, "precipitation"), twelve_amounts(etp_mm, "etp")
    check_capacity(capacity_mm)
    _, first_year, _ = _balance(rain, etp, capacity_mm, capacity_mm * (rain.sum() >= etp.sum()))
    eta, reserve, surplus = _balance(rain, etp, capacity_mm, first_year[-1])
    december_recharge = delayed(surplus, 0.0)[-1] / (1 - 2.0**-12)
    return Budget(
        precipitation_mm=rain,
        etp_mm=etp,
        eta_mm=eta,
        reserve_mm=reserve,
        surplus_mm=surplus,
        recharge_mm=delayed(surplus, december_recharge),
        assumed=np.zeros(12, dtype=bool),
    )


def delayed(surplus_mm: Floats, recharge_before_mm: float) -> Floats:
    """Recharge: each month, the mean of its surplus and the recharge of the month before."""
    recharge = [recharge_before_mm]
    for surplus in surplus_mm:
        recharge.append((recharge[-1] + surplus) / 2)
    return np.array(recharge[1:])


def unbroken_runs(flags: Bools) -> list[slice]:
    """Each stretch over which the flags are all true."""
    runs, start = [], 0
    for flag, group in groupby(flags):
        stop = start + len(list(group))
        if flag:
            runs.append(slice(start, stop))
        start = stop
    return runs


def check_capacity(capacity_mm: float) -> None:
    if not 0 <= capacity_mm <= MAX_CAPACITY_MM:
        raise InputError(
            f"capacity is {capacity_mm:g}; it must be from 0 to {MAX_CAPACITY_MM:g} mm, and is "
            "usually 40 to 200"
        )


def _without_precipitation(etp: Floats) -> Budget:
    unknown = ("precipitation_mm", "eta_mm", "reserve_mm", "surplus_mm", "recharge_mm")
    return Budget(
        etp_mm=etp,
        assumed=np.zeros(etp.size, dtype=bool),
        **{name: np.full(etp.size, np.nan) for name in unknown},
    )


def _check_initial_reserve(reserve_mm: float, capacity_mm: float, climate: Climate) -> None:
    if climate.start is None:
        raise InputError("an initial reserve is for a dated series; a steady year finds its own")
    if not 0 <= reserve_mm <= capacity_mm:
        raise InputError(
            f"the initial reserve is {reserve_mm:g}; it must be from 0 to the capacity, "
            f"{capacity_mm:g} mm"
        )


def _balance(
    rain: Floats, etp: Floats, capacity: float, reserve: float
) -> tuple[Floats, Floats, Floats]:
    """Each month's actual evapotranspiration, closing reserve and surplus."""
    months = []
    for supply, demand in zip(rain.tolist(), etp.tolist(), strict=True):
        actual = min(demand, supply + reserve)
        left = supply + reserve - actual
        reserve = min(capacity, left)
        months.append((actual, reserve, left - reserve))
    eta, reserves, surplus = np.array(months, dtype=float).T
    return eta, reserves, surplus


def _depends_on_start(rain: Floats, etp: Floats, capacity: float) -> Bools:
    """True until a soil that started empty and one that started full have met."""
    driest, wettest = (_balance(rain, etp, capacity, start)[1] for start in (0.0, capacity))
    return np.concatenate([[capacity > 0], wettest[:-1] > driest[:-1]])
