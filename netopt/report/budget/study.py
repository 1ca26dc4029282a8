"""Everything that `netopt budget` works out for one station."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

import numpy as np

from budget import Budget, Climate, Crop, Duty, Method, irrigation_duty, legacy_budget, water_budget
from budget.balance import DEFAULT_CAPACITY_MM, check_capacity
from budget.duty import (
    DEFAULT_APPLICATION_EFFICIENCY,
    DEFAULT_CONVEYANCE_EFFICIENCY,
    efficiency_faults,
)
from budget.legacy import legacy_latitude
from budget.methods import best_method
from hydraulics.arrays import Bools
from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.budget.climate import Station, blaming, mean_precipitation
from netopt.formats.budget.climate_doubts import gap_months, station_doubts
from netopt.language import Text, phrase

FLOWS = ("precipitation_mm", "etp_mm", "eta_mm", "deficit_mm", "surplus_mm", "recharge_mm")


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Method | None = None
    capacity_mm: float = DEFAULT_CAPACITY_MM
    initial_reserve_mm: float | None = None
    legacy: bool = False
    crops: Sequence[Crop] = ()
    application_efficiency: float = DEFAULT_APPLICATION_EFFICIENCY
    conveyance_efficiency: float = DEFAULT_CONVEYANCE_EFFICIENCY

    def __post_init__(self) -> None:
        check_capacity(self.capacity_mm)
        raise_faults(efficiency_faults(self.application_efficiency, self.conveyance_efficiency))

    def method_for(self, climate: Climate) -> Method:
        """The one chosen; else Thornthwaite's for a plain budget, and otherwise the best."""
        plain = climate.precipitation_mm is not None and climate.mean_temperature_c is not None
        default = Method.THORNTHWAITE if plain and not self.crops else best_method(climate)
        return self.method or default

    def doubts(self) -> Iterator[Text]:
        if not 40 <= self.capacity_mm <= 400:
            yield phrase(
                "a capacity of {capacity:g} mm is unusual; soils mostly hold 40 to 200 mm",
                "{capacity:g} mm kapasite olağan dışı; topraklar çoğunlukla 40-200 mm su tutar",
                capacity=self.capacity_mm,
            )


@dataclass(frozen=True, kw_only=True)
class Study:
    """`conserving` is there for comparison when `budget` is the 2011 program's."""

    station: Station
    method: Method
    capacity_mm: float
    budget: Budget
    conserving: Budget | None
    duty: Duty | None
    warnings: Sequence[str]

    @cached_property
    def monthly(self) -> dict[str, list[float]]:
        """The budget's columns, in the order that they are shown."""
        keys = (*FLOWS[:3], "reserve_mm", *FLOWS[3:])
        return {key: getattr(self.budget, key).tolist() for key in keys}

    @property
    def has_balance(self) -> bool:
        """Without precipitation there is only potential evapotranspiration."""
        return self.station.climate.precipitation_mm is not None

    @cached_property
    def gaps(self) -> Bools:
        return gap_months(self.station.climate, self.budget.etp_mm)

    @property
    def in_water_years(self) -> bool:
        """A series that starts in October is totalled from October to September."""
        return bool(self.station.climate.months[0] == 10)

    @cached_property
    def years(self) -> dict[int | None, dict[str, float]]:
        """The totals of each year that has no gap; of the steady year, under None."""
        climate = self.station.climate
        firsts = np.flatnonzero(climate.months == (10 if self.in_water_years else 1))
        return {
            climate.date(first + 11)[0]: totals(self.budget, first)
            for first in firsts.tolist()
            if np.count_nonzero(~self.gaps[first : first + 12]) == 12
        }

    @cached_property
    def annual(self) -> dict[str, float] | None:
        """The mean of `years`."""
        years = self.years.values()
        return {key: fmean(year[key] for year in years) for key in FLOWS} if years else None


def totals(budget: Budget, first: int = 0) -> dict[str, float]:
    return {key: float(getattr(budget, key)[first : first + 12].sum()) for key in FLOWS}


def study_stations(stations: Sequence[Station], settings: Settings) -> list[Study]:
    """A study of each, or `InputError` with the faults of all."""
    studies = []
    faults: list[Fault] = []
    for station in stations:
        try:
            studies.append(_study(station, settings))
        except InputError as error:
            faults += error.faults
    raise_faults(faults)
    return studies


def _study(station: Station, settings: Settings) -> Study:
    climate, capacity = station.climate, settings.capacity_mm
    method = settings.method_for(climate)
    with blaming(station.place):
        conserving = water_budget(
            climate,
            method=method,
            capacity_mm=capacity,
            initial_reserve_mm=settings.initial_reserve_mm,
        )
        warnings = station_doubts(station, method, conserving.etp_mm, crops=bool(settings.crops))
        return Study(
            station=station,
            method=method,
            capacity_mm=capacity,
            budget=legacy_budget(climate, capacity_mm=capacity) if settings.legacy else conserving,
            conserving=conserving if settings.legacy else None,
            duty=_duty(station, conserving, settings) if settings.crops else None,
            warnings=[*warnings, *(_legacy_doubts(station) if settings.legacy else ())],
        )


def _duty(station: Station, budget: Budget, settings: Settings) -> Duty:
    return irrigation_duty(
        mean_precipitation(station.climate),
        station.climate.normals(budget.etp_mm),
        settings.crops,
        application_efficiency=settings.application_efficiency,
        conveyance_efficiency=settings.conveyance_efficiency,
    )


def _legacy_doubts(station: Station) -> Iterator[Text]:
    latitude = station.climate.latitude_deg or 0.0
    if abs(legacy_latitude(latitude) - latitude) > 1e-3:
        yield phrase(
            "{place}: the 2011 program takes whole minutes; latitude is rounded to {used:.4f}",
            "{place}: 2011 programı tam dakika alır; enlem {used:.4f} değerine yuvarlandı",
            place=station.place,
            used=legacy_latitude(latitude),
        )
    if legacy_latitude(latitude) > 50:
        yield phrase(
            "{place}: above 50° the 2011 program gives September no evapotranspiration",
            "{place}: 2011 programı 50° üzerinde Eylül buharlaşma-terlemesini sıfır verir",
            place=station.place,
        )
