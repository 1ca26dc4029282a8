"""Reading a network from any kind of file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hydraulics.errors import Fault, InputError
from netopt.formats.files import file_error
from netopt.formats.gis.options import READ_FORMATS, GisOptions
from netopt.formats.project.data import Network, parse_network
from netopt.formats.tables.grid import open_grids
from netopt.formats.text import ReadOptions
from netopt.network.criteria import Source

_MAP_OPTIONS = {
    "points": "--points",
    "dem": "--dem",
    "layers": "--layer",
    "fields": "--field",
    "snap_m": "--snap",
    "problems": "--problems",
}


def read_network(
    path: Path,
    sources: Sequence[Source],
    options: ReadOptions,
    faults: list[Fault],
    *,
    gis: GisOptions | None = None,
    open_loops: bool = False,
) -> Network:
    """The file's pipes. Faults of single rows go to `faults`; worse ones are raised."""
    suffix = path.suffix.lower()
    if suffix == ".inp":
        from netopt.formats.epanet.reader import read_inp

        return with_crs(read_inp(path, sources, options, open_loops=open_loops), gis)
    if open_loops:
        raise file_error(path, "--open-loops is for EPANET files; leave it out")
    if suffix in READ_FORMATS:
        from netopt.formats.gis.reader import read_map

        return read_map(path, sources, options, gis or GisOptions())
    if suffix in (".dwg", ".dgn", ".ncz"):
        raise file_error(path, "netopt cannot read this kind of drawing; save it as DXF")
    if suffix in (".dbf", ".shx", ".prj"):
        raise file_error(path, "this is part of a shapefile; name its .shp")
    return with_crs(parse_network(open_grids(path, options), sources, options, faults), gis)


def with_crs(network: Network, gis: GisOptions | None) -> Network:
    """A network that is not a map, in the CRS given: the only one of a map's options that fits."""
    if gis is None:
        return network
    plain = GisOptions()
    if unfit := [flag for k, flag in _MAP_OPTIONS.items() if getattr(gis, k) != getattr(plain, k)]:
        raise InputError(
            f"{', '.join(unfit)}: only for a network drawn on a map ({', '.join(READ_FORMATS)})"
        )
    if gis.crs is None:
        return network
    from netopt.formats.gis.crs import crs_text, parse_crs

    given = crs_text(parse_crs(gis.crs))
    if network.crs not in (None, given):
        raise InputError(f"the network states its CRS, {str(network.crs)[:60]}; leave out --crs")
    return replace(network, crs=given)
