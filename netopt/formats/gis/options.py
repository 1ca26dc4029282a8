"""Which files are maps, and what a map cannot say about itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike

from hydraulics.errors import InputError

READ_FORMATS = (".shp", ".zip", ".gpkg", ".geojson", ".json", ".gml", ".kml", ".kmz", ".dxf")
WRITE_FORMATS = (".gpkg", ".shp", ".geojson", ".dxf")

DEFAULT_SNAP_M = 0.5
MAX_SNAP_M = 100.0


@dataclass(frozen=True, kw_only=True)
class GisOptions:
    """How to read a network that is drawn on a map.

    `points` is the file of hydrants and sources, if the network's own file lacks them, and `dem`
    an elevation model. `crs` stands for any that a file does not state; "local" means plain
    metres. `layers` chooses among a file's layers. `fields` maps our names for attributes to the
    file's. Things within `snap_m` of each other are joined. `problems` is a map file to write,
    which shows every repair and all that could not be repaired.
    """

    points: str | PathLike[str] | None = None
    dem: str | PathLike[str] | None = None
    crs: str | None = None
    layers: Sequence[str] = ()
    fields: Mapping[str, str] = field(default_factory=dict)
    snap_m: float = DEFAULT_SNAP_M
    problems: str | PathLike[str] | None = None

    def __post_init__(self) -> None:
        names = (self.layers,) if isinstance(self.layers, str) else tuple(self.layers)
        object.__setattr__(self, "layers", names)
        if not 0 <= self.snap_m <= MAX_SNAP_M:
            raise InputError(f"--snap is {self.snap_m:g}; it must be from 0 to {MAX_SNAP_M:g} m")
