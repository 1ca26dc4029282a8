"""Generated schemes, drawn as untidily as people draw them. Nothing in them is surveyed.

`python -m benchmarks.drawings FOLDER` writes the `drawn` example.
"""

import json
import math
import random
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import geopandas
import numpy as np
import shapely
from pyproj import CRS

from benchmarks.schemes import field_scheme, write_project
from netopt import Project
from netopt.network.project import Derived

SCHEME_CRS = "EPSG:23036"

_MISS_M = 0.2
_CELL_M = 50

Place = tuple[float, float]


def draw_untidily(
    project: Project, seed: int = 0, *, whole_lines: bool = True
) -> tuple[geopandas.GeoDataFrame, geopandas.GeoDataFrame]:
    """A project's lines and points. Without `whole_lines`, each pipe is a line of its own.

    Lines run either way, through tees and hydrants, and in any order. Their ends miss, some have
    two parts, some are drawn twice and some have no length. Points lie beside their lines.
    """
    rng = random.Random(seed)

    def beside(place: Place) -> Place:
        angle, miss = rng.uniform(0, math.tau), rng.choice((0, _MISS_M))
        return place[0] + miss * math.cos(angle), place[1] + miss * math.sin(angle)

    lines = []
    for name, route in _routes(project, whole_lines):
        places = [beside(route[0]), *route[1:-1], beside(route[-1])][:: rng.choice((1, -1))]
        shape = shapely.LineString(places)
        if len(places) > 3 and rng.random() < 0.3:
            shape = shapely.MultiLineString([places[:3], [beside(places[2]), *places[3:]]])
        lines.append((name, shape))
        if rng.random() < 0.1:
            lines.append((name, shape.reverse()))
        if rng.random() < 0.1:
            lines.append((name, shapely.LineString([places[0]] * 2)))
    rng.shuffle(lines)
    points = [
        (s.node, None, s.elevation_m, shapely.Point(s.x, s.y)) for s in project.criteria.sources
    ]
    points += [
        (
            pipe.to_node,
            pipe.area_ha or None,
            pipe.elevation_m,
            shapely.Point(beside((pipe.x, pipe.y))),
        )
        for pipe in project.pipes
    ]
    return (
        geopandas.GeoDataFrame(lines, columns=["line", "geometry"], crs=SCHEME_CRS),
        geopandas.GeoDataFrame(
            points, columns=["name", "area", "elevation", "geometry"], crs=SCHEME_CRS
        ),
    )


def _routes(project: Project, whole_lines: bool) -> Iterator[tuple[str, list[Place]]]:
    derived, routes = Derived(project), defaultdict(list)
    for index, pipe in enumerate(project.pipes):
        route = routes[pipe.line, whole_lines or index]
        route += derived.route(index)[bool(route) :]
    return ((name, route) for (name, _), route in routes.items())


def _ground(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """A plain that falls to the south-east from a bluff, with a spur across the main line."""
    bluff = 30 * np.exp(-((x - 451_100) ** 2 + (y - 4_205_700) ** 2) / 500**2)
    spur = 24 * np.exp(-(((x - 452_250) / 140) ** 2) - ((y - 4_205_400) / 300) ** 2)
    swell = 2 * np.sin(x / 300) * np.cos(y / 400)
    return 1012 + 0.012 * (y - 4_205_000) - 0.004 * (x - 452_000) + bluff + spur + swell


def write_example(folder: Path) -> None:
    """Lines and hydrants in degrees, without levels, and an elevation model in UTM."""
    project = field_scheme(36, seed=3)
    [source] = project.criteria.sources
    level = round(float(_ground(source.x, source.y)))
    source = replace(source, head_m=level + 3, elevation_m=level, x=None, y=None)
    criteria = replace(project.criteria, sources=[source])
    write_project(Project(project.pipes, criteria), folder)[0].unlink()
    lines, points = draw_untidily(project, seed=1)
    west, south, east, north = (lines.total_bounds // 100 * 100 + (-100, -100, 200, 200)).astype(
        int
    )
    hydrants = points[points["area"].notna() | (points["name"] == source.node)]
    hydrants = hydrants.assign(name=hydrants["name"].str.replace(r"^(?=\d)", "H", regex=True))
    _write_geojson(folder / "pipes.geojson", lines)
    _write_geojson(folder / "hydrants.geojson", hydrants.drop(columns="elevation"))
    x, y = np.meshgrid(np.arange(west, east, _CELL_M), np.arange(north, south, -_CELL_M))
    header = (
        f"ncols {x.shape[1]}\nnrows {x.shape[0]}\nxllcorner {west}\nyllcorner {south}\n"
        f"cellsize {_CELL_M}"
    )
    levels = _ground(x + _CELL_M / 2, y - _CELL_M / 2)
    np.savetxt(folder / "ground.asc", levels, "%.1f", header=header, comments="")
    (folder / "ground.prj").write_text(CRS(SCHEME_CRS).to_wkt("WKT1_GDAL") + "\n")


def _write_geojson(path: Path, frame: geopandas.GeoDataFrame) -> None:
    degrees = frame.to_crs(4326)
    degrees.geometry = shapely.transform(degrees.geometry, lambda xy: xy.round(8))
    features = ",\n".join(json.dumps(each) for each in degrees.iterfeatures(drop_id=True))
    head = '{"type": "FeatureCollection", "description": "Generated, not surveyed", "features": ['
    path.write_text(f"{head}\n{features}\n]}}\n")


if __name__ == "__main__":
    write_example(Path(sys.argv[1]))
