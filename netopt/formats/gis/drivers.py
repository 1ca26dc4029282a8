"""Shapefiles, GeoPackages, GML and KML, through geopandas.

GDAL picks its driver by a file's content, and some drivers open other files or the network. So
it sees only a copy, under our name in an empty folder, whose content is what its extension says.
That also keeps it from writing beside the input.
"""

import codecs
import re
import sqlite3
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Any

import geopandas
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj.exceptions import ProjError
from shapely.errors import ShapelyError

from netopt.formats.archive import open_archive
from netopt.formats.files import any_case, file_error, read_bytes, temporary_folder
from netopt.formats.gis.crs import refuse_named_files
from netopt.formats.gis.features import MAX_FEATURES, Layer
from netopt.formats.gis.markup import plain_xml
from netopt.formats.text import decode, detect_encoding

_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_SHAPEFILE_MARK = b"\0\0\x27\x0a"
_DAMAGED = "the file is damaged or cut short; save it again"
_PLAIN = re.compile(r'CREATE (TABLE|VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\()', re.I)
_KML_DISPLAY = ("timestamp", "begin", "end", "tessellate", "extrude", "visibility", "drawOrder")


def read_shapefile(path: Path, encoding: str | None) -> list[Layer]:
    parts = {".shp": read_bytes(path)}
    for suffix in _SHAPEFILE_PARTS[1:]:
        if (part := any_case(path.with_suffix(suffix))).exists():
            parts[suffix] = read_bytes(part)
    return [_shapefile(path, path.stem, parts, encoding)]


def read_zip(path: Path, encoding: str | None) -> list[Layer]:
    """Each shapefile in a zip is a layer; a KMZ holds one KML file."""
    with open_archive(read_bytes(path), path) as archive:
        names = {n.lower(): n for n in archive.namelist() if "__MACOSX" not in n}

        def member(name: str) -> bytes:
            try:
                return archive.read(names[name])
            except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError):
                raise file_error(path, "damaged or has a password; zip it again") from None

        layers = []
        for name in names:
            if name.endswith(".kml") and path.suffix.lower() == ".kmz":
                return _kml(path, member(name), encoding)
            if name.endswith(".shp"):
                parts = {
                    s: member(name[:-4] + s) for s in _SHAPEFILE_PARTS if name[:-4] + s in names
                }
                layers.append(_shapefile(path, PurePosixPath(names[name]).stem, parts, encoding))
    if not layers:
        raise file_error(path, "there is no shapefile in it; zip the .shp, .shx, .dbf and .prj")
    return layers


def read_geopackage(path: Path, _encoding: str | None) -> list[Layer]:
    files = {".gpkg": read_bytes(path)}
    if not files[".gpkg"].startswith(b"SQLite format 3\0"):
        raise file_error(path, "this is not a GeoPackage; save it as one")
    # While QGIS has the file open, the latest edits are in its log.
    if (log := path.with_name(path.name + "-wal")).exists():
        files[".gpkg-wal"] = read_bytes(log)
    with _copied(path, files) as copy:
        return [_layer(path, copy, name, name) for name in _feature_tables(path, copy)]


def read_gml(path: Path, encoding: str | None) -> list[Layer]:
    files = {".gml": plain_xml(read_bytes(path), path, encoding, "gml"), ".xml": b"<gml_registry/>"}
    # Without its schema, GDAL would guess that the name 01 is the number 1.
    before = pyogrio.get_gdal_config_option("GML_FIELDTYPES")
    pyogrio.set_gdal_config_options({"GML_FIELDTYPES": "ALWAYS_STRING"})
    try:
        with _copied(path, files) as copy:
            offline = {"DOWNLOAD_SCHEMA": "NO", "REGISTRY": str(copy.with_suffix(".xml"))}
            return list(_every_layer(path, copy, offline))
    finally:
        pyogrio.set_gdal_config_options({"GML_FIELDTYPES": before})


def read_kml(path: Path, encoding: str | None) -> list[Layer]:
    return _kml(path, read_bytes(path), encoding)


def _kml(path: Path, content: bytes, encoding: str | None) -> list[Layer]:
    with _copied(path, {".kml": plain_xml(content, path, encoding, "kml")}) as copy:
        layers = list(_every_layer(path, copy, {}))
    return [_without_display(layer) for layer in layers]


def _without_display(layer: Layer) -> Layer:
    """A KML layer less what only styles it. A height above the ground is no level."""
    columns = {name: cells for name, cells in layer.columns.items() if name not in _KML_DISPLAY}
    modes = columns.pop("altitudeMode", [None] * len(layer.ids))
    flat = geopandas.GeoSeries(layer.geometries).force_2d()
    geometries = [
        without_z if str(mode).startswith("relative") else geometry
        for geometry, without_z, mode in zip(layer.geometries, flat, modes, strict=True)
    ]
    return replace(layer, geometries=geometries, columns=columns)


@contextmanager
def _copied(path: Path, files: Mapping[str, bytes]) -> Iterator[Path]:
    """The first of the files in a folder of their own, with GDAL's complaints made ours."""
    with temporary_folder() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for suffix, content in files.items():
            Path(folder, f"map{suffix}").write_bytes(content)
        try:
            yield Path(folder, f"map{next(iter(files))}")
        except (DataSourceError, DataLayerError, ShapelyError, UnicodeError, sqlite3.Error):
            raise file_error(path, _DAMAGED) from None
        except ProjError:
            raise file_error(path, "its CRS cannot be read; remove it and give --crs") from None


def _every_layer(path: Path, copy: Path, options: Mapping[str, str]) -> Iterator[Layer]:
    for index in count():
        try:
            name = pyogrio.read_info(copy, layer=index, **options)["layer_name"]
        except (DataLayerError, IndexError):
            return
        yield _layer(path, copy, index, name, **options)


def _layer(path: Path, copy: Path, key: str | int, name: str, **options: str) -> Layer:
    frame = geopandas.read_file(
        copy,
        layer=key,
        engine="pyogrio",
        fid_as_index=True,
        on_invalid="fix",
        max_features=MAX_FEATURES + 1,
        **options,
    )
    spatial = isinstance(frame, geopandas.GeoDataFrame)
    table = frame.drop(columns=frame.geometry.name) if spatial else frame
    cells = table.astype(object).where(table.notna(), None)
    crs = frame.crs if spatial else None
    return Layer(
        str(path),
        name,
        None if crs is None or crs.name.lower().startswith("undefined") else crs,
        [str(fid) for fid in frame.index],
        list(frame.geometry.to_numpy()) if spatial else [None] * len(frame),
        {str(column): cells[column].tolist() for column in cells},
    )


def _feature_tables(path: Path, copy: Path) -> list[str]:
    """The layers' names. A view runs its author's SQL, and a virtual table may read any file."""
    with closing(sqlite3.connect(copy)) as database:
        schema = database.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
        views = {str(name).lower() for kind, name, _ in schema if kind == "view"}
        unsafe = [name for name in views if name.startswith(("gpkg", "rtree"))]
        unsafe += [n for kind, n, sql in schema if kind == "table" and not _PLAIN.match(str(sql))]
        listed = "SELECT table_name FROM gpkg_contents WHERE data_type = 'features'"
        names = [] if unsafe else [str(name) for (name,) in database.execute(listed)]
        for row in [] if unsafe else database.execute("SELECT * FROM gpkg_spatial_ref_sys"):
            refuse_named_files(" ".join(map(str, row)), path)
    if unsafe := unsafe or [name for name in names if name.lower() in views]:
        raise file_error(path, f"'{unsafe[0]}' is a view or a link; save the layers as plain ones")
    return names


def _shapefile(path: Path, name: str, parts: dict[str, bytes], encoding: str | None) -> Layer:
    shapes = parts[".shp"]
    if not shapes.startswith(_SHAPEFILE_MARK):
        raise file_error(path, f"{name}.shp is not a shapefile; save it as one")
    if missing := [name + suffix for suffix in (".shx", ".dbf") if suffix not in parts]:
        raise file_error(path, f"a shapefile needs {' and '.join(missing)} beside it; add it")
    if len(shapes) < 2 * int.from_bytes(shapes[24:28], "big"):
        raise file_error(path, _DAMAGED)
    refuse_named_files(parts.get(".prj", b"").decode("latin-1"), path)
    declared = _code_page(parts.pop(".cpg", b""))
    # Latin-1 hands over the bytes as they are, to be decoded once they have all been seen.
    with _copied(path, parts) as copy:
        layer = _layer(path, copy, 0, name, encoding="ISO-8859-1")
    texts = {*layer.columns}
    texts |= {cell for cells in layer.columns.values() for cell in cells if isinstance(cell, str)}
    read = _decoder([text.encode("latin-1") for text in texts], path, encoding, declared)
    columns = {
        read(column): [read(cell) if isinstance(cell, str) else cell for cell in cells]
        for column, cells in layer.columns.items()
    }
    return replace(layer, columns=columns)


def _code_page(content: bytes) -> str | None:
    text = content.decode("ascii", "ignore").strip().upper().removeprefix("ANSI").strip()
    name = re.sub(r"^8859-?", "iso8859-", text)
    try:
        return codecs.lookup(f"cp{name}" if name.isdigit() else name).name
    except (LookupError, ValueError):
        return None


def _decoder(
    texts: list[bytes], path: Path, chosen: str | None, declared: str | None
) -> Callable[[str], Any]:
    """UTF-8 is evident, even where a field's width has cut its last letter in two."""
    try:
        whole = [codecs.getincrementaldecoder("utf-8")().decode(text) for text in texts]
        is_utf8 = not all(map(str.isascii, whole)) or declared == "utf-8"
    except UnicodeError:
        is_utf8 = False
    if is_utf8 and (chosen is None or _code_page(chosen.encode()) == "utf-8"):
        return lambda text: decode(text.encode("latin-1").decode("utf-8", "ignore").encode(), path)
    name = chosen or (declared if declared != "utf-8" else None)
    name = name or detect_encoding(b" ".join([b"", *texts]))
    return lambda text: decode(text.encode("latin-1"), path, name)
