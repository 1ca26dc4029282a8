import json
from dataclasses import replace

import geopandas
import numpy as np
import pytest
import rasterio
import shapely

import netopt
from netopt.formats.gis.options import GisOptions

# On the central meridian of TUREF / TM33, whose scale is 1: grid metres are true metres.
CRS = "EPSG:5255"
ORIGIN = (500_000.0, 4_200_000.0)

GEN = """
[sources]
node head elevation
S    1000 995
[demand]
method = sum
[pressure]
hydrant = 25
[losses]
formula = lmn
l = 1
m = 2
n = 5
[pipes]
inner price pn
100   10    10
200   30    10
100   14    16
200   42    16
"""


class Site:
    """Writes small maps in metres from `ORIGIN`, and reads them back."""

    def __init__(self, folder):
        self.folder = folder
        self.gen = folder / "project.gen"
        self.gen.write_text(GEN)

    def frame(self, features):
        """Each feature is its coordinates, or (coordinates, attributes)."""
        pairs = [f if isinstance(f[-1], dict) else (f, {}) for f in features]
        shapes = [shapely.LineString(c) if np.ndim(c) == 2 else shapely.Point(c) for c, _ in pairs]
        frame = geopandas.GeoDataFrame([row for _, row in pairs], geometry=shapes, crs=CRS)
        return frame.set_geometry(frame.translate(*ORIGIN))

    def save(self, name, features, crs=CRS, **options):
        options |= {"driver": "KML"} if name.endswith(".kml") else {}
        self.frame(features).to_crs(crs).to_file(self.folder / name, **options)
        return self.folder / name

    def geojson(self, name, features):
        path = self.folder / name
        path.write_text(json.dumps(self.frame(features).to_geo_dict(drop_id=True) | _CRS_MEMBER))
        return path

    def read(self, lines, points, sources=None, **options):
        """The project of these lines and points, with the source S at the origin."""
        criteria = netopt.read_criteria(self.gen)
        points = points if sources else [((0, 0), {"name": "S"}), *points]
        gis = GisOptions(points=self.geojson("points.geojson", points), **options)
        criteria = replace(criteria, sources=sources or criteria.sources)
        return netopt.read_project(self.geojson("lines.geojson", lines), criteria, gis=gis)

    def refusal(self, *arguments, **options):
        with pytest.raises(netopt.InputError) as error:
            self.read(*arguments, **options)
        return str(error.value)

    def dem(self, levels, cell=10.0, corner=(-5.0, 15.0), name="ground.tif", **profile):
        """By default the centres of the middle one of three rows lie at x = 0, 10, ... on y = 0."""
        levels = np.array(levels, dtype=profile.pop("dtype", "float32"))
        west, north = np.add(ORIGIN, corner)
        profile = {
            "crs": CRS,
            "transform": rasterio.Affine(cell, 0, west, 0, -cell, north),
        } | profile
        height, width = levels.shape
        with rasterio.open(
            self.folder / name, "w", "GTiff", width, height, 1, dtype=levels.dtype, **profile
        ) as raster:
            raster.write(levels, 1)
        return self.folder / name

    @staticmethod
    def hydrant(name, *place, **more):
        return place, {"name": name, "flow": 10, "elevation": 950} | more

    @staticmethod
    def lengths(project):
        return {pipe.label: round(pipe.length_m, 1) for pipe in project.pipes}


_CRS_MEMBER = {"crs": {"type": "name", "properties": {"name": CRS}}}


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)
