"""Ground levels from an elevation model, at points and along lines."""

import html
import re
import shutil
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from pyproj import CRS
from rasterio.errors import RasterioError
from rasterio.windows import Window

from hydraulics.arrays import Floats
from hydraulics.errors import InputError
from netopt.formats.files import (
    admit,
    any_case,
    file_error,
    is_confined,
    read_bytes,
    temporary_folder,
)
from netopt.formats.gis.crs import (
    Frame,
    crs_missing,
    for_maps,
    height_unit_m,
    heights_taken_for_metres,
    parse_crs,
    refuse_named_files,
)
from netopt.formats.tables import units
from netopt.language import phrase
from netopt.network.limits import HIGHEST_LEVEL_M, LOWEST_LEVEL_M

MAX_MODEL_BYTES = 2 * 2**30
MAX_SAMPLES = 10_000_000

_DRIVERS = {".tif": "GTiff", ".tiff": "GTiff", ".asc": "AAIGrid"}
_NOT_WKT = re.compile(
    r"""(<SRS\b[^>]*>|\b(SRS|Projection)\s*=\s*["'])(?!\s*(\w+\[|</|["']))""", re.I
)
_EMBEDDED_CRS = re.compile(rb"ESRI PE String = ([^\0]*)")
_TILE = 512
_MAX_BLOCK_CELLS = 2**28
_ON_THE_EDGE_CELLS = 1e-3
# Fill values that could also be levels; they are not, if all other ground is far from them.
_LIKELY_FILLS = (0.0, -1.0, -99.0, -100.0)
_FAR_FROM_FILL_M = 30.0


@contextmanager
def open_dem(path: Path, frame: Frame, fallback_crs: str | None = None) -> Iterator["Dem"]:
    """A GeoTIFF or an ESRI ASCII grid. GDAL sees only a copy, with that one driver."""
    suffix = path.suffix.lower()
    if suffix not in _DRIVERS:
        raise file_error(path, "save the elevation model as GeoTIFF (.tif) or ESRI ASCII (.asc)")
    with temporary_folder() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        if is_confined():
            for definition in _EMBEDDED_CRS.findall(read_bytes(path, MAX_MODEL_BYTES)):
                refuse_named_files(definition.decode("latin-1"), path)
        try:
            shutil.copyfile(admit(path, MAX_MODEL_BYTES), Path(folder, f"model{suffix}"))
            for ending in (".prj", ".tfw", f"{suffix}.aux.xml"):
                if (companion := any_case(path.with_name(path.stem + ending))).exists():
                    _check_companion(companion)
                    shutil.copyfile(admit(companion), Path(folder, f"model{ending}"))
            raster = rasterio.open(Path(folder, f"model{suffix}"), driver=_DRIVERS[suffix])
        except (RasterioError, OSError):
            raise file_error(
                path, "this is not a readable elevation model; save it again"
            ) from None
        with raster:
            yield Dem(raster, str(path), frame, fallback_crs)


def _check_companion(path: Path) -> None:
    """GDAL takes a CRS in an .aux.xml that is not WKT for the name of a file."""
    text = html.unescape(read_bytes(path).decode("latin-1"))
    refuse_named_files(text, path)
    if is_confined() and _NOT_WKT.search(text):
        raise file_error(path, "its CRS is not WKT; leave this file out and give --crs")


class Dem:
    """Places are rows of (x, y) on the frame. A level is NaN where the model has none.

    Levels are bilinear between the centres of the cells that have one. `warnings` grows as fill
    values are met.
    """

    def __init__(self, raster: Any, file: str, frame: Frame, fallback_crs: str | None) -> None:
        self.file, self._raster, self._frame = file, raster, frame
        self.warnings: list[str] = []
        if raster.count > 2 or raster.dtypes[0].startswith("complex"):
            raise file_error(file, f"{raster.count} bands make a picture; give one band of levels")
        if raster.transform.is_identity or raster.transform.is_degenerate:
            raise file_error(file, "it does not say where it lies; georeference it")
        if np.prod(raster.block_shapes[0], dtype=float) > _MAX_BLOCK_CELLS:
            raise file_error(file, "it is stored in blocks too large to read; save it tiled")
        if not raster.crs and fallback_crs is None:
            raise InputError(crs_missing(file))
        self.crs = (
            for_maps(CRS(raster.crs.to_wkt()), file)
            if raster.crs
            else parse_crs(fallback_crs or "")
        )
        unit = (raster.units[0] or "").lower()
        stated = units.factor("ft" if "foot" in unit else unit, units.METRES) if unit else None
        self._unit_m = stated or height_unit_m(self.crs) or 1.0
        if not stated and height_unit_m(self.crs) is None:
            self.warnings.append(heights_taken_for_metres(file))
        self._size = np.array([raster.width, raster.height])

    def levels(self, places: Floats) -> Floats:
        return self._levels(self._cells(places))

    def covers(self, places: Floats) -> Any:
        """Which places lie on the model or its very edge, with a level or without."""
        return self._inside(self._cells(places))

    def profiles(self, lines: Sequence[Floats]) -> list[Floats]:
        """Rows of (distance along, level) for each line, from end to end.

        A line is sampled at its vertices and wherever it crosses a row or a column of cell
        centres. The surface bends only there, so no ridge slips between two samples.
        """
        if not lines:
            return []
        xy = np.concatenate([line[:, :2] for line in lines])
        owner = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        cells = self._cells(xy)
        vertex = np.arange(len(xy), dtype=float)
        segments = np.flatnonzero(owner[:-1] == owner[1:])
        at = np.unique(np.concatenate([vertex, *self._crossings(cells, segments)]))
        walked = np.append(0.0, np.cumsum(np.hypot(*np.diff(xy, axis=0).T)))
        levels = self._levels(np.column_stack([np.interp(at, vertex, axis) for axis in cells.T]))
        samples = np.column_stack([np.interp(at, vertex, walked), levels])
        parts = np.split(samples, np.flatnonzero(np.diff(owner[at.astype(int)])) + 1)
        return [part - (part[0, 0], 0.0) for part in parts]

    def _cells(self, places: Floats) -> Floats:
        """(column, row), whole at the centre of a cell."""
        x, y = np.nan_to_num(self._frame.from_metres(places[:, :2], self.crs)).clip(-1e12, 1e12).T
        a, b, c, d, e, f = (~self._raster.transform)[:6]
        return np.column_stack([a * x + b * y + c - 0.5, d * x + e * y + f - 0.5])

    def _inside(self, cells: Floats) -> Any:
        reach = self._size / 2 + _ON_THE_EDGE_CELLS
        return (np.abs(cells - (self._size - 1) / 2) <= reach).all(axis=1)

    def _crossings(self, cells: Floats, segments: Any) -> Iterator[Floats]:
        """Where segments cross whole columns, then whole rows, as fractional vertex numbers."""
        for axis, size in zip(cells.T, self._size, strict=True):
            start, end = axis[segments], axis[segments + 1]
            first = np.maximum(np.floor(np.minimum(start, end)) + 1, 0)
            last = np.minimum(np.ceil(np.maximum(start, end)) - 1, size - 1)
            counts = np.maximum(last - first + 1, 0).astype(int)
            if counts.sum() > MAX_SAMPLES / 2:
                raise file_error(
                    self.file, f"the lines cross over {MAX_SAMPLES:,} cells; use a coarser model"
                )
            each = np.repeat(np.arange(len(segments)), counts)
            crossed = first[each] + np.arange(len(each)) - (np.cumsum(counts) - counts)[each]
            yield segments[each] + (crossed - start[each]) / (end - start)[each]

    def _levels(self, cells: Floats) -> Floats:
        inside = self._inside(cells)
        within = np.clip(cells[inside], 0, self._size - 1)
        corner = np.floor(within).astype(int)
        values = self._without_fills(self._corners(corner))
        across, down = (within - corner).T
        weights = np.array([1 - down, down])[:, None] * np.array([1 - across, across])
        weights = weights.reshape(4, -1).T
        known = np.where(np.isnan(values), 0.0, weights)
        # A place has a level only if its own cell, which weighs most, has one.
        has_level = known.max(axis=1, initial=0) >= weights.max(axis=1, initial=0) - 1e-9
        total = np.where(has_level, known.sum(axis=1), np.nan)
        levels = np.full(len(cells), np.nan)
        levels[inside] = (np.nan_to_num(values) * known).sum(axis=1) / total
        return levels

    def _corners(self, corner: Any) -> Floats:
        """The four cells right of and below each corner, read a tile at a time."""
        values = np.empty((len(corner), 4))
        tiles = corner // _TILE
        keys = tiles[:, 1] * (self._size[0] // _TILE + 1) + tiles[:, 0]
        order = np.argsort(keys, kind="stable")
        for chosen in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
            if not len(chosen):
                continue
            origin = tiles[chosen[0]] * _TILE
            window = Window(*origin, *np.minimum(_TILE + 1, self._size - origin))
            try:
                cells = self._raster.read(1, window=window, masked=True)
            except RasterioError:
                raise file_error(self.file, "damaged or cut short; save it again") from None
            tile = np.pad(cells.astype(float).filled(np.nan), (0, 1), mode="edge")
            column, row = (corner[chosen] - origin).T
            four = [tile[row + i, column + j] for i in (0, 1) for j in (0, 1)]
            values[chosen] = np.column_stack(four)
        return values

    def _without_fills(self, raw: Floats) -> Floats:
        with np.errstate(over="ignore"):
            levels = (raw * self._raster.scales[0] + self._raster.offsets[0]) * self._unit_m
        fill = (levels < LOWEST_LEVEL_M) | (levels > HIGHEST_LEVEL_M)
        for value in _LIKELY_FILLS:
            suspect = raw == value
            if suspect.any():
                gaps = np.abs(levels[~suspect & ~fill] - levels[suspect][0])
                fill |= suspect & ~(gaps < _FAR_FROM_FILL_M).any()
        for value in np.unique(raw[fill])[:3]:
            warning = phrase(
                "{file}: cells of {value:g} were taken for no data, though it does not say so",
                "{file}: değeri {value:g} olan hücreler, dosyada belirtilmese de boş sayıldı",
                file=self.file,
                value=float(value),
            )
            if warning not in self.warnings:
                self.warnings.append(warning)
        return np.where(fill, np.nan, levels)
