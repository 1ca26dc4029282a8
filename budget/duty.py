"""From evapotranspiration and a crop pattern to the flow that a hectare needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from budget.year import DAYS_IN_MONTH, twelve_amounts
from hydraulics.arrays import Floats
from hydraulics.errors import InputError, raise_faults

MM_A_DAY_PER_LPS_HA = 8.64
MAX_CROP_COEFFICIENT = 2.0
MIN_EFFICIENCY = 0.1

# Typical of sprinklers, and of a piped network.
DEFAULT_APPLICATION_EFFICIENCY = 0.75
DEFAULT_CONVEYANCE_EFFICIENCY = 0.95


@dataclass(frozen=True)
class Crop:
    """A crop's share of the irrigated area, and its Kc from January on: 0 out of season."""

    name: str
    share: float
    coefficients: tuple[float, ...]

    def __post_init__(self) -> None:
        if not 0 <= self.share <= 1:
            raise InputError(f"the share of {self.name} is {self.share:g}; it must be from 0 to 1")
        highest = twelve_amounts(self.coefficients, f"Kc of {self.name}").max()
        if highest > MAX_CROP_COEFFICIENT:
            raise InputError(
                f"Kc of {self.name} is {highest:g}; it must be at most {MAX_CROP_COEFFICIENT:g}"
            )


@dataclass(frozen=True, kw_only=True, eq=False)
class Duty:
    """A crop pattern's need, from January on.

    `crop_net_mm` has a row for each crop, over that crop's own area. The other depths are over
    the whole irrigated area, and `gross_mm` includes the losses.
    """

    crops: tuple[Crop, ...]
    application_efficiency: float
    conveyance_efficiency: float
    et0_mm: Floats
    effective_rain_mm: Floats
    crop_net_mm: Floats

    @property
    def efficiency(self) -> float:
        return self.application_efficiency * self.conveyance_efficiency

    @property
    def net_mm(self) -> Floats:
        return np.asarray(np.array([crop.share for crop in self.crops]) @ self.crop_net_mm)

    @property
    def gross_mm(self) -> Floats:
        return self.net_mm / self.efficiency

    @property
    def duty_lps_ha(self) -> Floats:
        """Each month's flow, running 24 hours a day."""
        return np.asarray(self.crop_duty_lps_ha.sum(axis=0))

    @property
    def crop_duty_lps_ha(self) -> Floats:
        """Each crop's part of `duty_lps_ha`."""
        shares = np.array([[crop.share] for crop in self.crops])
        gross_mm = shares * self.crop_net_mm / self.efficiency
        return np.asarray(gross_mm / (MM_A_DAY_PER_LPS_HA * DAYS_IN_MONTH))

    @property
    def module_lps_ha(self) -> float:
        return float(self.duty_lps_ha.max())

    @property
    def peak_month(self) -> int:
        return int(self.duty_lps_ha.argmax()) + 1


def irrigation_duty(
    precipitation_mm: ArrayLike,
    et0_mm: ArrayLike,
    crops: Sequence[Crop],
    *,
    application_efficiency: float = DEFAULT_APPLICATION_EFFICIENCY,
    conveyance_efficiency: float = DEFAULT_CONVEYANCE_EFFICIENCY,
) -> Duty:
    """Each crop needs max(0, Kc·ET0 − Pe), from twelve monthly totals (FAO-56).

    Rain counts once, as Pe in its own month: the soil's reserve, which holds that same rain, is
    not credited, and what one crop cannot use does not go to another.
    """
    raise_faults(efficiency_faults(application_efficiency, conveyance_efficiency))
    if not crops:
        raise InputError("the crop pattern is empty; give at least one crop")
    et0 = twelve_amounts(et0_mm, "et0")
    effective = effective_rain_mm(twelve_amounts(precipitation_mm, "precipitation"))
    coefficients = np.array([crop.coefficients for crop in crops])
    return Duty(
        crops=tuple(crops),
        application_efficiency=application_efficiency,
        conveyance_efficiency=conveyance_efficiency,
        et0_mm=et0,
        effective_rain_mm=effective,
        crop_net_mm=np.maximum(coefficients * et0 - effective, 0),
    )


def effective_rain_mm(monthly_mm: Floats) -> Floats:
    """The USDA Soil Conservation Service's formula for a month's rain, as in FAO's CROPWAT."""
    light = monthly_mm * (125 - 0.2 * monthly_mm) / 125
    return np.where(monthly_mm <= 250, light, 125 + 0.1 * monthly_mm)


def efficiency_faults(application: float, conveyance: float) -> Iterator[str]:
    for name, value in (("application", application), ("conveyance", conveyance)):
        if not MIN_EFFICIENCY <= value <= 1:
            yield (
                f"{name} efficiency is {value:g}; give a fraction from {MIN_EFFICIENCY:g} to 1, "
                "such as 0.75 for 75 %"
            )
