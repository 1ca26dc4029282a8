"""`netopt budget`: the monthly water budget, and the irrigation module."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from hydraulics.errors import raise_faults
from netopt.cli.options import Reading
from netopt.report.document import Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS)

_STATION, _IRRIGATION = "Station", "Irrigation"


@dataclass(frozen=True)
class Place:
    latitude: Annotated[
        str | None,
        Option(
            metavar="DEGREES",
            help="Such as 39.95 or 39°57'N; the south is negative.",
            rich_help_panel=_STATION,
        ),
    ] = None
    altitude: Annotated[
        float | None,
        Option(
            metavar="M",
            help="Height above sea level, for Penman-Monteith.",
            rich_help_panel=_STATION,
        ),
    ] = None
    wind_height: Annotated[
        float,
        Option(
            metavar="M",
            help="Where the wind was measured, m above ground.",
            rich_help_panel=_STATION,
        ),
    ] = 2.0
    station: Annotated[
        str | None,
        Option(metavar="NAME", help="One station of a file with many.", rich_help_panel=_STATION),
    ] = None


@dataclass(frozen=True)
class Irrigation:
    crops: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="A table of crop, share and monthly coefficients; gives the module.",
            rich_help_panel=_IRRIGATION,
        ),
    ] = None
    application_efficiency: Annotated[
        float | None,
        Option(
            metavar="FRACTION",
            help="In the field, as a fraction; 0.75 if left out.",
            rich_help_panel=_IRRIGATION,
        ),
    ] = None
    conveyance_efficiency: Annotated[
        float | None,
        Option(
            metavar="FRACTION",
            help="Up to the field, as a fraction; 0.95 if left out.",
            rich_help_panel=_IRRIGATION,
        ),
    ] = None

    def efficiencies(self) -> dict[str, Any]:
        """Those that were given."""
        names = ("application_efficiency", "conveyance_efficiency")
        return {name: value for name in names if (value := getattr(self, name)) is not None}


def run(
    climate: Annotated[
        Path, Argument(help="A table of month, precipitation (mm) and temperature (°C).")
    ],
    place: Place,
    irrigation: Irrigation,
    reading: Reading,
    capacity: Annotated[
        float, Option(metavar="MM", help="The water that the soil can hold, mm.")
    ] = 100.0,
    method: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="thornthwaite, hargreaves, penman-monteith, or given for a column of et0. If left "
            "out: thornthwaite or, with --crops or no precipitation, the best that the file "
            "allows.",
        ),
    ] = None,
    initial_reserve: Annotated[
        float | None,
        Option(metavar="MM", help="The soil's reserve when a dated series starts, mm."),
    ] = None,
    legacy: Annotated[
        bool, Option("--legacy", help="Reproduce the 2011 BASIC program, errors included.")
    ] = False,
) -> Report:
    """Monthly water budget of a station and, with crops, the irrigation module."""
    from budget.methods import method_named
    from netopt.formats.budget.climate import Site, read_stations
    from netopt.formats.budget.crops import read_crops
    from netopt.report.budget.study import Settings, study_stations
    from netopt.report.budget.summary import budget_report

    raise_faults(_conflicts(irrigation, method, legacy))
    settings = Settings(
        method=None if method is None else method_named(method),
        capacity_mm=capacity,
        initial_reserve_mm=initial_reserve,
        legacy=legacy,
        **irrigation.efficiencies(),
    )
    site = Site(
        station=place.station,
        latitude=place.latitude,
        altitude_m=place.altitude,
        wind_height_m=place.wind_height,
    )
    options = reading.options()
    stations, warnings = read_stations(climate, site, options)
    if irrigation.crops is not None:
        crops, doubts = read_crops(irrigation.crops, replace(options, columns=None, sheet=None))
        settings, warnings = replace(settings, crops=crops), warnings + doubts
    return budget_report(study_stations(stations, settings), [*settings.doubts(), *warnings])


def _conflicts(irrigation: Irrigation, method: str | None, legacy: bool) -> Iterator[str]:
    if legacy and (irrigation.crops or (method or "thornthwaite").lower() != "thornthwaite"):
        yield "the 2011 program has no crops and no other method; leave out --legacy, or them"
    if irrigation.efficiencies() and irrigation.crops is None:
        yield "efficiencies are for the irrigation module; add --crops FILE"
