"""The BASIC program of Doğdu (2011), errors included, for reproducing old reports."""

import numpy as np

from budget.balance import DEFAULT_CAPACITY_MM, Budget, check_capacity, delayed
from budget.climate import Climate
from budget.thornthwaite import heat_index
from hydraulics.arrays import Floats
from hydraulics.errors import InputError


def legacy_budget(climate: Climate, *, capacity_mm: float = DEFAULT_CAPACITY_MM) -> Budget:
    """A fresh run of the program, which does not conserve water. Not for design.

    It takes twelve normals, and a northern latitude up to 51°, in whole minutes.
    """
    check_capacity(capacity_mm)
    rain, temperature = climate.precipitation_mm, climate.mean_temperature_c
    latitude = climate.latitude_deg
    if climate.start is not None or rain is None or temperature is None or latitude is None:
        raise InputError(
            "the 2011 program takes a latitude, and twelve months of precipitation and temperature"
        )
    if not 0 <= latitude <= 51:
        raise InputError(
            f"latitude is {latitude:g}, and the 2011 program takes only 0° to 50°60' north; "
            "use the conserving budget"
        )
    etp = _standard_months(temperature) * day_length_fits(legacy_latitude(latitude))
    eta, reserve, surplus = _balance(rain, etp, capacity_mm)
    return Budget(
        precipitation_mm=rain.copy(),
        etp_mm=etp,
        eta_mm=eta,
        reserve_mm=reserve,
        surplus_mm=surplus,
        recharge_mm=_recharge(surplus),
        assumed=np.zeros(12, dtype=bool),
    )


def legacy_latitude(latitude_deg: float) -> float:
    """The nearest whole minute, since 41.03 stands for the 41°02' that the program was given."""
    return round(latitude_deg * 60) / 60


def water_created_mm(year: Budget) -> float:
    """What leaves a year's budget beyond what fell as precipitation."""
    return float(np.sum(year.eta_mm + year.surplus_mm - year.precipitation_mm))


def day_length_fits(x: float) -> Floats:
    """The program's fits to Thornthwaite's table of day length, at x degrees north."""
    return np.array(
        [
            -7e-5 * x**2 - 0.0023 * x + 1.0312,
            -4e-5 * x**2 - 0.0010 * x + 0.9349,
            1.04 if x == 0 else 1.03 if x < 43 else 1.02,
            3e-5 * x**2 + 0.0013 * x + 1.0119,
            6e-5 * x**2 + 0.0025 * x + 1.0475,
            7e-5 * x**2 + 0.0033 * x + 1.0137,
            6e-5 * x**2 + 0.0033 * x + 1.0444,
            4e-5 * x**2 + 0.0020 * x + 1.0427,
            _september_fit(x),
            -2e-5 * x**2 - 0.0013 * x + 1.0363,
            -6e-5 * x**2 - 0.0022 * x + 1.004,
            -8e-5 * x**2 - 0.0024 * x + 1.0307,
        ]
    )


def _september_fit(x: float) -> float:
    for limit, factor in ((10, 1.01), (29, 1.02), (38, 1.03), (48, 1.04)):
        if x < limit:
            return factor
    # Above 50° the program never sets it.
    return 1.05 if x <= 49 else 1.06 if x <= 50 else 0.0


def _standard_months(temperature_c: Floats) -> Floats:
    """The power law at every temperature, with the program's shortened 1.792e-2."""
    index = heat_index(temperature_c)
    if index == 0:
        raise InputError(
            "no month is above 0 °C, where the 2011 program divides by zero; use the conserving "
            "budget"
        )
    exponent = 6.75e-7 * index**3 - 7.71e-5 * index**2 + 1.79e-2 * index + 0.49239
    return np.asarray(16 * (10 * np.maximum(temperature_c, 0) / index) ** exponent)


def _balance(rain: Floats, etp: Floats, capacity: float) -> tuple[Floats, Floats, Floats]:
    gains = rain - etp
    # January draws on no reserve, and ends full whatever its weather.
    months = [(min(etp[0], rain[0]), capacity, max(0.0, gains[0]))]
    for supply, demand, gain in zip(rain[1:], etp[1:], gains[1:], strict=True):
        before = months[-1][1]
        # A wet month counts the old reserve twice.
        reserve = min(capacity, 2 * before + gain) if gain > 0 else max(0.0, before + gain)
        months.append((min(demand, supply + before), reserve, max(0.0, gain - (capacity - before))))
    eta, reserves, surplus = np.array(months, dtype=float).T
    return eta, reserves, surplus


def _recharge(surplus: Floats) -> Floats:
    """One pass, from what would be the first wet month if there were one dry season."""
    recharge = np.zeros(12)
    dry = np.flatnonzero(surplus == 0)
    if dry.size:
        first_wet = dry[0] + dry.size
        order = [*range(first_wet, 12), *range(first_wet)] if first_wet >= 6 else range(first_wet)
        recharge[order] = delayed(surplus[order], 0.0)
    return recharge
