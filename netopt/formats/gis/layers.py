"""Reading layers from any map file, and putting them on a plane in metres."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from pyproj import CRS

from hydraulics.arrays import Floats
from hydraulics.errors import Fault, InputError, raise_faults, suggestion
from netopt.formats.files import file_error
from netopt.formats.gis import drivers
from netopt.formats.gis.crs import (
    MAX_REACH_M,
    Frame,
    crs_missing,
    for_maps,
    height_unit_m,
    parse_crs,
)
from netopt.formats.gis.features import MAX_FEATURES, Kind, Layer
from netopt.formats.gis.geojson import read_geojson
from netopt.formats.gis.options import READ_FORMATS
from netopt.formats.text import fold
from netopt.language import some_of

__all__ = [
    "Frame",
    "Kind",
    "Layer",
    "check_layer_names",
    "choose_layers",
    "crs_of",
    "frame_around",
    "named_layers",
    "open_layers",
    "read_layers",
    "vertices_in",
]


def _read_dxf(path: Path, encoding: str | None) -> list[Layer]:
    from netopt.formats.gis.cad import read_dxf

    return read_dxf(path, encoding)


_READERS: dict[str, Callable[[Path, str | None], list[Layer]]] = {
    ".shp": drivers.read_shapefile,
    ".zip": drivers.read_zip,
    ".gpkg": drivers.read_geopackage,
    ".geojson": read_geojson,
    ".json": read_geojson,
    ".gml": drivers.read_gml,
    ".kml": drivers.read_kml,
    ".kmz": drivers.read_zip,
    ".dxf": _read_dxf,
}
# In these, layers and folders sort one drawing; elsewhere each layer is a data set of its own.
_DRAWINGS = (".dxf", ".kml", ".kmz")


def open_layers(path: Path, encoding: str | None = None) -> list[Layer]:
    """Every layer of a file."""
    reader = _READERS.get(path.suffix.lower())
    if reader is None:
        raise file_error(
            path, f"this is not a map that netopt reads; use {', '.join(READ_FORMATS)}"
        )
    layers = reader(path, encoding)
    if sum(len(layer.ids) for layer in layers) > MAX_FEATURES:
        raise file_error(path, f"over the limit of {MAX_FEATURES:,} features; save only the scheme")
    return [replace(layer, several=len(layers) > 1) for layer in layers]


def read_layers(
    path: Path, kind: Kind, *, names: Sequence[str] = (), encoding: str | None = None
) -> list[Layer]:
    """The file's layers of that kind, chosen by any of `names` that it has; at least one."""
    chosen = choose_layers(open_layers(path, encoding), kind, names)
    if not chosen:
        raise file_error(path, f"there are no {kind.name.lower()} in it; check the file")
    return chosen


def choose_layers(layers: Sequence[Layer], kind: Kind, names: Sequence[str]) -> list[Layer]:
    """The named layers of that kind; if none is named, the only one, or all of a drawing's."""
    fitting = [layer for layer in layers if layer.has(kind)]
    named = named_layers(fitting, kind, names)
    if named or len(fitting) < 2 or fitting[0].file.lower().endswith(_DRAWINGS):
        return named or fitting
    raise file_error(
        fitting[0].file,
        f"several layers hold {kind.name.lower()}: {some_of([each.name for each in fitting], 30)}; "
        "choose with --layer, once for each",
    )


def named_layers(layers: Sequence[Layer], kind: Kind, names: Sequence[str]) -> list[Layer]:
    wanted = {_key(name) for name in names}
    return [part for layer in layers if (part := _named_part(layer, wanted)).has(kind)]


def check_layer_names(layers: Iterable[Layer], names: Sequence[str]) -> None:
    """Refuse a name that none of the layers, of all the files read, answers to."""
    known = {_key(name): name for layer in layers for name in (layer.name, *_cad_layers(layer))}
    known.pop("", None)
    raise_faults(
        f"--layer: there is no layer '{name}' with features; {suggestion(name, known.values())}"
        for name in names
        if _key(name) not in known
    )


def crs_of(layer: Layer, fallback: str | None) -> CRS:
    """The layer's own CRS, else the one that the user gave."""
    if layer.crs is not None and not (fallback and layer.crs.is_engineering):
        return for_maps(layer.crs, layer.file)
    if fallback is None:
        raise InputError(crs_missing(layer.file))
    return parse_crs(fallback)


def frame_around(layer: Layer, fallback: str | None) -> Frame:
    """A plane in metres around a layer, which keeps the layer's CRS for the way back."""
    xy = shapely.get_coordinates(layer.geometries)
    xy = xy[np.isfinite(xy).all(axis=1)]
    if not len(xy):
        raise file_error(layer.place, "its coordinates are not numbers; save it again")
    return Frame(crs_of(layer, fallback), xy, layer.file)


def vertices_in(
    frame: Frame, layer: Layer, kind: Kind, fallback: str | None
) -> tuple[list[Floats], list[int]]:
    """Each single part as rows of (x, y, z) in metres, and the feature that it is from.

    Z is NaN where there is none. For geometries, use `Frame.project` on `Layer.parts`.
    """
    parts, owners = layer.parts(kind)
    if not parts:
        return [], []
    crs = crs_of(layer, fallback)
    xyz, index = shapely.get_coordinates(parts, include_z=True, return_index=True)
    xyz[:, :2] = frame.to_metres(xyz[:, :2], crs)
    xyz[:, 2] *= height_unit_m(crs) or 1.0
    reach = 100 * MAX_REACH_M if crs.is_engineering else MAX_REACH_M
    lost = ~(np.abs(xyz[:, :2]) < reach).all(axis=1)
    if lost.any():
        ids = list(dict.fromkeys(layer.ids[owners[part]] for part in index[lost]))
        message = (
            f"in {crs.name}, these features lie over {MAX_REACH_M / 1000:,.0f} km from the rest, "
            f"or nowhere: {some_of(ids)}; correct them, or the CRS"
        )
        raise InputError(Fault(message, layer.place))
    return np.split(xyz, np.flatnonzero(np.diff(index)) + 1), owners


def _key(name: str) -> str:
    return fold(name) or name


def _cad_layers(layer: Layer) -> list[str]:
    """A drawing converted to another format keeps each feature's layer as an attribute."""
    return [str(cell or "") for cell in layer.columns.get("Layer", ())]


def _named_part(layer: Layer, wanted: set[str]) -> Layer:
    if _key(layer.name) in wanted:
        return layer
    names = _cad_layers(layer) if wanted else []
    return layer.only([row for row, name in enumerate(names) if _key(name) in wanted])
