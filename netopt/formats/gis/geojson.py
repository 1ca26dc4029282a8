"""GeoJSON, read without GDAL, which would follow a link to a CRS and hide that none is stated."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from shapely.errors import ShapelyError
from shapely.geometry import shape

from hydraulics.errors import InputError
from netopt.formats.files import file_error, read_bytes
from netopt.formats.gis.crs import parse_crs
from netopt.formats.gis.features import Layer, as_columns
from netopt.formats.text import decode

_WIDEST_SCHEME_DEGREES = 5.0
_MISSHAPEN = (AttributeError, LookupError, TypeError, ValueError, OverflowError, ShapelyError)


def read_geojson(path: Path, encoding: str | None) -> list[Layer]:
    try:
        document = json.loads(decode(read_bytes(path), path, encoding))
    except json.JSONDecodeError as error:
        raise file_error(path, f"this is not GeoJSON: {error.msg}", error.lineno) from None
    except RecursionError:
        document = None
    kind = document.get("type") if isinstance(document, dict) else None
    features = [document] if kind == "Feature" else kind and document.get("features")
    if not isinstance(features, list):
        raise file_error(path, "this is not GeoJSON: it has no features; save the layer as GeoJSON")
    geometries, records = [], []
    for number, feature in enumerate(features):
        try:
            geometries.append(_geometry(feature["geometry"]))
            records.append(dict(feature.get("properties") or {}))
        except _MISSHAPEN:
            raise file_error(path, f"feature {number} is not valid GeoJSON; redraw it") from None
    crs = _stated_crs(document, path) or _implied_crs(geometries)
    ids = [str(number) for number in range(len(features))]
    name = str(document.get("name") or path.stem)
    return [Layer(str(path), name, crs, ids, geometries, as_columns(records))]


def _geometry(member: Any) -> shapely.Geometry | None:
    if not member:
        return None
    if member["type"] == "LineString" and len(member["coordinates"]) == 1:
        return shapely.LineString(member["coordinates"] * 2)
    with np.errstate(invalid="ignore"):
        return shape(member)


def _stated_crs(document: dict[str, Any], path: Path) -> CRS | None:
    try:
        properties = document["crs"]["properties"]
        name = str(properties.get("name") or properties["code"])
    except _MISSHAPEN:
        return None
    try:
        return parse_crs(name)
    except InputError:
        raise file_error(path, f"unknown CRS '{name[:60]}'; remove it and give --crs") from None


def _implied_crs(geometries: list[shapely.Geometry | None]) -> CRS | None:
    """WGS 84, as RFC 7946 says, unless the coordinates cannot be a scheme's degrees."""
    xy = shapely.get_coordinates(geometries)
    xy = xy[np.isfinite(xy).all(axis=1)]
    if not len(xy) or not (np.abs(xy) <= (180, 90)).all():
        return None
    spread = np.median(np.abs(xy - np.median(xy, axis=0)), axis=0)
    return CRS(4326) if 2 * spread.max() < _WIDEST_SCHEME_DEGREES else None
