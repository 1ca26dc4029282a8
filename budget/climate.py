"""One station's monthly climate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.errors import InputError, raise_faults

RANGES = {
    "precipitation_mm": (0.0, 10_000.0),
    "temperature_c": (-80.0, 45.0),
    "tmax_c": (-80.0, 55.0),
    "tmin_c": (-80.0, 45.0),
    "humidity_percent": (0.0, 100.0),
    "humidity_max_percent": (0.0, 100.0),
    "humidity_min_percent": (0.0, 100.0),
    "wind_ms": (0.0, 25.0),
    "sunshine_hours": (0.0, 24.0),
    "radiation_mj_m2": (0.0, 45.0),
    "et0_mm": (0.0, 600.0),
}
"""What each monthly quantity can be anywhere on Earth."""

ALTITUDES_M = (-450.0, 6000.0)
WIND_HEIGHTS_M = (0.5, 100.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Climate:
    """Twelve monthly normals, January first, or a series of months from `start` (year, month).

    A series has NaN where a value is missing. Precipitation and `et0_mm` are the month's totals;
    the rest are its daily means. Southern latitudes are negative. Give what was measured: each
    method names whatever else it needs.
    """

    latitude_deg: float | None = None
    precipitation_mm: Floats | None = None
    temperature_c: Floats | None = None
    tmax_c: Floats | None = None
    tmin_c: Floats | None = None
    humidity_percent: Floats | None = None
    humidity_max_percent: Floats | None = None
    humidity_min_percent: Floats | None = None
    wind_ms: Floats | None = None
    sunshine_hours: Floats | None = None
    radiation_mj_m2: Floats | None = None
    et0_mm: Floats | None = None
    altitude_m: float | None = None
    wind_height_m: float = 2.0
    start: tuple[int, int] | None = None

    def __post_init__(self) -> None:
        for name in RANGES:
            if getattr(self, name) is not None:
                object.__setattr__(self, name, np.array(getattr(self, name), float, ndmin=1))
        raise_faults([*self._site_faults(), *self._monthly_faults()])

    @property
    def size(self) -> int:
        """How many months there are."""
        given = (values for name in RANGES if (values := getattr(self, name)) is not None)
        return len(next(given, ())) if self.start else 12

    @property
    def months(self) -> Ints:
        """Each value's month of the year, 1 to 12."""
        first = self.start[1] if self.start else 1
        return (first - 1 + np.arange(self.size, dtype=np.int64)) % 12 + 1

    @property
    def mean_temperature_c(self) -> Floats | None:
        """The measured mean, or else the middle of the maximum and the minimum."""
        if self.temperature_c is None and self.tmax_c is not None and self.tmin_c is not None:
            return (self.tmax_c + self.tmin_c) / 2
        return self.temperature_c

    def date(self, index: int) -> tuple[int | None, int]:
        """The year, if this is a series, and the month of a value."""
        if self.start is None:
            return None, index + 1
        years, month = divmod(self.start[1] - 1 + index, 12)
        return self.start[0] + years, month + 1

    def label(self, index: int) -> str:
        year, month = self.date(index)
        return f"month {month}" if year is None else f"{year}-{month:02d}"

    def normals(self, values: Floats) -> Floats:
        """The mean of each month of the year, over the years that have it."""
        known = ~np.isnan(values)
        months = self.months[known] - 1
        counts = np.bincount(months, minlength=12)
        if not counts.all():
            lacking = ", ".join(str(month + 1) for month in np.flatnonzero(counts == 0))
            raise InputError(
                f"no year of the series has the values for month {lacking}; the long-term "
                "means need every month at least once"
            )
        return np.asarray(np.bincount(months, values[known], minlength=12) / counts)

    def _site_faults(self) -> Iterator[str]:
        for name, value, (low, high) in (
            ("latitude", self.latitude_deg, (-90, 90)),
            ("altitude", self.altitude_m, ALTITUDES_M),
            ("wind height", self.wind_height_m, WIND_HEIGHTS_M),
            ("the first month", self.start[1] if self.start else None, (1, 12)),
        ):
            if value is not None and not low <= value <= high:
                yield f"{name} is {value:g}; it must be from {low:g} to {high:g}"

    def _monthly_faults(self) -> Iterator[str]:
        count = self.size
        for name, (low, high) in RANGES.items():
            if (values := getattr(self, name)) is None:
                continue
            if values.shape != (count,):
                yield f"{name} has {values.size} values; give {count}, one for each month"
                continue
            allowed = (values >= low) & (values <= high) | (np.isnan(values) & bool(self.start))
            for index in np.flatnonzero(~allowed):
                yield (
                    f"{name} is {values[index]:g} in {self.label(int(index))}; "
                    f"it must be from {low:g} to {high:g}"
                )
