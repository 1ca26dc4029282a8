"""The irrigation module of a project whose `[demand]` names a climate file and a crop file."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.files import file_error, named_in
from netopt.formats.tables.fields import Field
from netopt.formats.tables.units import FRACTION, METRES
from netopt.formats.text import ReadOptions, fold
from netopt.language import Text, phrase, some_of

if TYPE_CHECKING:
    from budget import Duty, Method
    from netopt.formats.budget.climate import Station

FIELDS: tuple[Field, ...] = (
    Field("climate", None, ("iklim", "iklim dosyası")),
    Field("crops", None, ("bitkiler", "bitki deseni")),
    Field("station", None, ("istasyon",)),
    Field("latitude", None, ("enlem",)),
    Field("altitude", METRES, ("rakım",), low=-450, high=6000),
    Field("wind_height", METRES, ("rüzgar yüksekliği",), low=0.5, high=100),
    Field("evapotranspiration", None, ("et method", "evapotranspirasyon", "et yöntemi")),
    Field("application_efficiency", FRACTION, ("uygulama randımanı",), low=0.1, high=1),
    Field("conveyance_efficiency", FRACTION, ("iletim randımanı",), low=0.1, high=1),
)


def module_from_files(
    values: Mapping[str, Any], gen: Path, options: ReadOptions
) -> tuple[float, str, list[str]]:
    """The module in l/s/ha over 24 hours, a line on how it was derived, and warnings.

    `values` holds those of `FIELDS` that the user gave.
    """
    from budget import evapotranspiration, irrigation_duty
    from budget.methods import best_method, method_named
    from netopt.formats.budget.climate import blaming, mean_precipitation
    from netopt.formats.budget.climate_doubts import station_doubts
    from netopt.formats.budget.crops import read_crops

    raise_faults(
        Fault(f"[demand] needs both climate and crops; add {key} = FILE", str(gen))
        for key in ("climate", "crops")
        if not values.get(key)
    )
    # These two describe the network's table, not ours.
    options = replace(options, columns=None, sheet=None)
    station, warnings = _read_station(values, gen, options)
    crops, crop_warnings = read_crops(named_in(gen, values["crops"]), options)
    climate, name = station.climate, values.get("evapotranspiration")
    with blaming(str(gen)):
        method = method_named(fold(name).replace(" ", "-")) if name else best_method(climate)
    with blaming(station.place):
        et0 = evapotranspiration(climate, method=method)
        duty = irrigation_duty(
            mean_precipitation(climate),
            climate.normals(et0),
            crops,
            **{key: value for key, value in values.items() if key.endswith("_efficiency")},
        )
        warnings += [*crop_warnings, *station_doubts(station, method, et0, crops=True)]
    if duty.module_lps_ha == 0:
        raise file_error(gen, "rain meets these crops' need in every month; give module instead")
    return duty.module_lps_ha, _derivation(values, station, method, duty), warnings


def _read_station(
    values: Mapping[str, Any], gen: Path, options: ReadOptions
) -> tuple["Station", list[str]]:
    from netopt.formats.budget.climate import Site, blaming, read_stations

    site = Site(
        station=values.get("station"),
        latitude=values.get("latitude"),
        altitude_m=values.get("altitude"),
        wind_height_m=values.get("wind_height", Site.wind_height_m),
        latitude_hint="latitude = 39.95 in [demand]",
    )
    with blaming(str(gen)):
        stations, warnings = read_stations(named_in(gen, values["climate"]), site, options)
        if len(stations) > 1:
            names = some_of([str(station.name) for station in stations])
            raise InputError(f"{values['climate']} holds {names}; choose with station = NAME")
    return stations[0], warnings


def _derivation(
    values: Mapping[str, Any], station: "Station", method: "Method", duty: "Duty"
) -> Text:
    from netopt.formats.budget.climate_doubts import method_in_full
    from netopt.formats.budget.months import MONTHS

    return phrase(
        "{climate} and {crops}: {method}; application efficiency {application:g}, "
        "conveyance efficiency {conveyance:g}; peak in {month}, over 24 hours",
        "{climate} ve {crops}: {method}; uygulama randımanı {application:g}, "
        "iletim randımanı {conveyance:g}; pik ay {month}, 24 saat üzerinden",
        climate=values["climate"] + (f" ({station.name})" if station.name else ""),
        crops=values["crops"],
        method=method_in_full(method, station.climate),
        application=duty.application_efficiency,
        conveyance=duty.conveyance_efficiency,
        month=MONTHS[duty.peak_month - 1],
    )
