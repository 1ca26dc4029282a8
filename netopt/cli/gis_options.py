"""The options of every command that reads a map."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from hydraulics.errors import InputError
from netopt.formats.gis.options import DEFAULT_SNAP_M, GisOptions

MAPS = "Maps"


@dataclass(frozen=True)
class Maps:
    dem: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="An elevation model (GeoTIFF or ESRI ASCII), for levels that the map lacks.",
            rich_help_panel=MAPS,
        ),
    ] = None
    crs: Annotated[
        str | None,
        Option(
            help="The CRS of files that state none, such as EPSG:5255; or local, for plain metres.",
            rich_help_panel=MAPS,
        ),
    ] = None
    layer: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A layer to read; repeatable.", rich_help_panel=MAPS),
    ] = None
    field: Annotated[
        list[str] | None,
        Option(
            metavar="OURS=THEIRS",
            help="The attribute that holds a value, such as area=ALAN_HA; repeatable.",
            rich_help_panel=MAPS,
        ),
    ] = None
    snap: Annotated[
        float,
        Option(metavar="M", help="Join ends and points this near a line.", rich_help_panel=MAPS),
    ] = DEFAULT_SNAP_M

    def options(self, points: Path | None = None) -> GisOptions:
        fields = {}
        for pair in self.field or ():
            ours, _, theirs = (part.strip() for part in pair.partition("="))
            if not ours or not theirs:
                raise InputError(f"--field '{pair}' must be OURS=THEIRS, such as area=ALAN_HA")
            if ours in fields:
                raise InputError(f"--field gives {ours} twice; keep one")
            fields[ours] = theirs
        return GisOptions(
            points=points,
            dem=self.dem,
            crs=self.crs,
            layers=tuple(self.layer or ()),
            fields=fields,
            snap_m=self.snap,
        )
