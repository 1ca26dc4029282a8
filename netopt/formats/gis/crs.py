"""Coordinate reference systems, and a plane in true metres to work in."""

import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
import shapely
from pyproj import CRS, Proj, Transformer
from pyproj.crs import GeographicCRS
from pyproj.exceptions import ProjError

from hydraulics.arrays import Floats
from hydraulics.errors import Fault, InputError
from netopt.formats.files import file_error, is_confined
from netopt.formats.text import fold
from netopt.language import phrase

LOCAL = CRS(
    'ENGCRS["local",EDATUM["site"],CS[Cartesian,2],AXIS["x",east],AXIS["y",north],'
    'LENGTHUNIT["metre",1]]'
)
MAX_REACH_M = 1_000_000.0

_CODE = re.compile(r"([a-z]+ ?: ?)?\w*\d+|urn:[\w:.,]+|http://www\.opengis\.net/[\w/.]+", re.I)
_NAMES_A_FILE = re.compile(
    r'init\s*=|grids\s*=(?!@null[\s"])|_grids|(file|model)\s*[=\[(]|\{', re.I
)
_MARGIN_DEGREES = 3.0


def parse_crs(text: str) -> CRS:
    """A CRS from its code, exact name, WKT or PROJ string; "local" is a plane in metres."""
    text = text.strip()
    if text.lower() == "local":
        return LOCAL
    try:
        crs = None if _NAMES_A_FILE.search(text) else CRS(int(text) if text.isdecimal() else text)
    except ProjError:
        crs = None
    # PROJ takes any word for the nearest name that it knows.
    exact = _CODE.fullmatch(text) or "[" in text or "+proj=" in text
    if crs is None or not (exact or fold(crs.name) == fold(text)):
        raise InputError(
            f"unknown CRS '{text[:60]}'; give a code such as EPSG:5255, or local for plain metres"
        )
    return for_maps(crs)


def refuse_named_files(definition: str, path: Path | str) -> None:
    """PROJ opens the grids that a CRS names, wherever they lie; an upload may name none."""
    if is_confined() and _NAMES_A_FILE.search(definition):
        raise file_error(path, "its CRS names another file; remove the CRS and give --crs")


def for_maps(crs: CRS, file: str | None = None) -> CRS:
    """The CRS, unless it is one of heights or of space."""
    if not (crs.is_projected or crs.is_geographic or crs.is_engineering):
        message = f"{crs.name} is not the CRS of a map; use a projected or geographic one"
        raise InputError(Fault(message, file))
    return crs


def crs_missing(file: str) -> Fault:
    return Fault(
        "it does not say what its coordinates are in; give --crs, such as --crs EPSG:5255, or "
        "--crs local for plain metres",
        file,
    )


def crs_text(crs: CRS) -> str | None:
    """The CRS as a `Project` keeps it: its code, else its WKT; None for plain metres."""
    if crs.is_engineering:
        return None
    code = crs.to_authority(min_confidence=90)
    return ":".join(code) if code else crs.to_wkt()


def height_unit_m(crs: CRS) -> float | None:
    """Metres in a unit of Z; None for a map in feet that does not say what its Z is in."""
    axes = crs.axis_info
    if len(axes) > 2:
        return float(axes[2].unit_conversion_factor)
    return 1.0 if crs.is_geographic or axes[0].unit_conversion_factor == 1 else None


def heights_taken_for_metres(file: str) -> str:
    return phrase(
        "{file}: its x and y are not in metres, but its Z was taken to be",
        "{file}: x ve y metre değil, ancak Z metre olarak alındı",
        file=file,
    )


def transform(xy: Floats, source: CRS, target: CRS) -> Floats:
    """Rows of (x, y) in another CRS; infinite where it has no such place."""
    if source == target or not len(xy):
        return xy
    if source.is_engineering and target.is_engineering:
        ours, theirs = (float(crs.axis_info[0].unit_conversion_factor) for crs in (source, target))
        return xy * (ours / theirs)
    try:
        transformer = Transformer.from_crs(source, target, always_xy=True)
    except ProjError:
        raise InputError(
            f"cannot relate {source.name} to {target.name}; give the real CRS with --crs"
        ) from None
    return np.column_stack(transformer.transform(xy[:, 0].tolist(), xy[:, 1].tolist()))


class Frame:
    """A plane in metres around some places of a map, whose own CRS is `crs`.

    It is a transverse Mercator on the map's datum, centred on the places, and so true to
    0.001 % within 28 km of them. `file` is for messages.
    """

    def __init__(self, crs: CRS, places: Floats, file: str) -> None:
        self.crs, self._file = crs, file
        self._plane: Proj | None = None
        if crs.is_engineering:
            return
        centre = np.median(places[:, :2], axis=0)
        self._centre = transform(centre[None], crs, self._degrees)[0]
        longitude, latitude = self._centre
        if not (abs(longitude) <= 360 and abs(latitude) <= 90):
            raise file_error(
                file,
                f"coordinates such as {centre[0]:.10g}, {centre[1]:.10g} cannot be in {crs.name}; "
                "correct --crs, or the CRS that the file states",
            )
        if crs.is_projected and np.abs(places[:, :2]).max() <= 180 and np.ptp(places[:, 0]) < 5:
            raise file_error(
                file, f"the coordinates look like degrees, not {crs.name}; is it EPSG:4326?"
            )
        shape = crs.get_geod()
        assert shape is not None
        self._plane = Proj(proj="tmerc", lon_0=longitude, lat_0=latitude, a=shape.a, b=shape.b)

    @cached_property
    def _degrees(self) -> CRS:
        geodetic = self.crs.geodetic_crs
        assert geodetic is not None
        in_degrees = geodetic.axis_info[0].unit_name.lower() == "degree"
        return geodetic if in_degrees else GeographicCRS(datum=geodetic.datum)

    def to_metres(self, xy: Floats, crs: CRS | None = None) -> Floats:
        """Rows of (x, y) in `crs`, by default the map's, on the plane."""
        own = transform(xy, crs or self.crs, self.crs)
        if self._plane is None:
            return own * float(self.crs.axis_info[0].unit_conversion_factor)
        return np.column_stack(self._plane(*transform(own, self.crs, self._degrees).T.tolist()))

    def from_metres(self, xy: Floats, crs: CRS | None = None) -> Floats:
        """Rows of (x, y) on the plane, in `crs`; by default the map's."""
        if self._plane is None:
            own = xy / self.crs.axis_info[0].unit_conversion_factor
        else:
            degrees = np.column_stack(
                self._plane(xy[:, 0].tolist(), xy[:, 1].tolist(), inverse=True)
            )
            own = transform(degrees, self._degrees, self.crs)
        return transform(own, self.crs, crs or self.crs)

    def project(self, geometries: Sequence[shapely.Geometry], crs: CRS) -> list[shapely.Geometry]:
        """Geometries in `crs` on the plane, without Z."""
        return list(shapely.transform(geometries, lambda xy: self.to_metres(xy, crs)))

    def lengths_m(self, lines: Sequence[Floats]) -> Floats:
        """The horizontal length, on the ellipsoid, of each line of (x, y) on the plane."""
        xy = np.concatenate([line[:, :2] for line in lines])
        if self._plane is None or (shape := self.crs.get_geod()) is None:
            steps = np.hypot(*np.diff(xy, axis=0).T)
        else:
            degrees = self._plane(xy[:, 0].tolist(), xy[:, 1].tolist(), inverse=True)
            steps = np.array(shape.line_lengths(*degrees))
        ends = np.cumsum([len(line) for line in lines])
        steps = np.append(steps, 0.0)
        steps[ends - 1] = 0.0
        return np.add.reduceat(steps, np.append(0, ends[:-1]))

    def doubts(self) -> list[str]:
        """A warning if the places lie where the CRS is not used, as with x and y swapped."""
        area = self.crs.area_of_use
        if self._plane is None or area is None or area.west > area.east:
            return []
        longitude, latitude = map(float, self._centre)
        if shapely.box(*area.bounds).distance(shapely.Point(self._centre)) <= _MARGIN_DEGREES:
            return []
        warning = phrase(
            "{file}: in {crs} this lies at {lat:.1f}° N, {lon:.1f}° E, where that CRS is not "
            "used; if the CRS is wrong, so are the lengths",
            "{file}: {crs} sisteminde konum {lat:.1f}° K, {lon:.1f}° D çıkıyor; bu sistem orada "
            "kullanılmaz. Koordinat sistemi yanlışsa uzunluklar da yanlıştır",
            file=self._file,
            crs=self.crs.name,
            lat=latitude,
            lon=longitude,
        )
        return [warning]
