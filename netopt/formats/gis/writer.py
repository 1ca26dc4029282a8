"""Writing layers as GeoPackage, shapefile, GeoJSON or DXF."""

import json
import re
import shutil
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import geopandas
import pandas as pd
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from hydraulics.errors import InputError
from netopt.formats.files import temporary_folder
from netopt.formats.gis.features import as_columns
from netopt.formats.sheets import Value
from netopt.language import Language, say

_DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON"}
_SHAPEFILE_TEXT_BYTES = 254
_PLAIN_STEM = "map"


@dataclass(frozen=True)
class MapLayer:
    """Features of one `shape`, such as "Point". Attribute names have at most ten letters.

    A drawing writes each feature's label beside it, and sorts features into `groups`.
    """

    name: str
    shape: str
    geometries: Sequence[shapely.Geometry]
    rows: Sequence[Mapping[str, Value]]
    labels: Sequence[str] = field(default=(), kw_only=True)
    groups: Sequence[str] = field(default=(), kw_only=True)


def write_layers(
    path: Path,
    layers: Sequence[MapLayer],
    crs: str | None,
    language: Language = Language.EN,
    note: str = "",
) -> None:
    """Write the first layer, and the others that have features; `note` goes on a drawing.

    Where a file holds one layer, each of the others goes beside it, as NAME_LAYER.
    """
    layers = [layers[0], *(layer for layer in layers[1:] if layer.rows)]
    if path.suffix.lower() == ".dxf":
        from netopt.formats.gis.cad_writer import write_dxf

        write_dxf(path, layers, language, note)
        return
    # pyogrio reads a path as a URL, and would write "new!plan.gpkg" over "plan.gpkg".
    with temporary_folder() as folder:
        _write_with_gdal(folder / f"{_PLAIN_STEM}{path.suffix}", layers, crs, language)
        for made in folder.iterdir():
            shutil.copyfile(made, path.with_name(path.stem + made.name.removeprefix(_PLAIN_STEM)))


def _write_with_gdal(
    path: Path, layers: Sequence[MapLayer], crs: str | None, language: Language
) -> None:
    suffix = path.suffix.lower()
    for layer in layers:
        name = re.sub(r"\W+", "_", layer.name)
        beside = suffix != ".gpkg" and layer is not layers[0]
        target = path.with_stem(f"{path.stem}_{name}") if beside else path
        columns = {k: _column(v, suffix, language) for k, v in as_columns(layer.rows).items()}
        frame = geopandas.GeoDataFrame(columns, geometry=list(layer.geometries), crs=crs)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            try:
                frame.to_file(
                    target,
                    driver=_DRIVERS[suffix],
                    layer=name if suffix != ".shp" else None,
                    engine="pyogrio",
                    geometry_type=layer.shape,
                    **_options(suffix, crs),
                )
            except (DataSourceError, DataLayerError) as error:
                raise OSError(str(error)) from None


def _column(cells: list[Value], suffix: str, language: Language) -> "pd.Series[Any]":
    if not any(isinstance(cell, str) for cell in cells):
        return pd.Series(cells, dtype=int if all(type(c) is int for c in cells) else float)
    texts = [
        None if c is None else say(c, language) if isinstance(c, str) else str(c) for c in cells
    ]
    for text in texts if suffix == ".shp" else ():
        if text and len(text.encode()) > _SHAPEFILE_TEXT_BYTES:
            raise InputError(f"'{text[:30]}…' is too long for a shapefile; write .gpkg instead")
    return pd.Series(texts, dtype=object)


def _options(suffix: str, crs: str | None) -> dict[str, Any]:
    if suffix == ".gpkg":
        # Older QGIS releases warn of any later version.
        return {"dataset_options": {"VERSION": "1.2"}}
    if suffix == ".geojson" and crs and "[" in crs:
        # GDAL leaves out a CRS that has no code, and the file would then pass for degrees.
        member = {"crs": {"type": "name", "properties": {"name": crs}}}
        return {"layer_options": {"FOREIGN_MEMBERS_COLLECTION": json.dumps(member)}}
    return {}
