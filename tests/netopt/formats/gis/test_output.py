"""Designs as maps, read by geopandas and ezdxf, and back by netopt."""

from dataclasses import replace
from pathlib import Path

import ezdxf
import geopandas
import pytest
import shapely

import netopt
from benchmarks.drawings import draw_untidily
from netopt.formats.gis.options import GisOptions
from netopt.formats.layers import Fitting, PointLayer
from netopt.language import Language, Text
from netopt.report.design.summary import Addition, design_report
from netopt.report.outputs import write_report

BENT = [(0, 0, 995), (100, 0, 990), (100, 300, 999), (700, 300, 945)]


def write(design, path, layers=(), language=Language.EN):
    return write_report(design_report(design, [Addition(layers=layers)]), path, language)


@pytest.fixture
def design(site):
    return netopt.solve(site.read([BENT], [((700, 300), {"name": "Şu %%d", "flow": 10})]))


@pytest.fixture(scope="module")
def drawn(data):
    folder = data / "drawn"
    gis = GisOptions(points=folder / "hydrants.geojson", dem=folder / "ground.asc")
    return netopt.solve(
        netopt.read_project(folder / "pipes.geojson", folder / "project.gen", gis=gis)
    )


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_pipes_keep_their_bends_and_are_cut_at_the_reducer(site, design, suffix):
    valves = PointLayer("air valves", [Fitting(0, 400, {"kind": Text("vent", "baca"), "count": 2})])
    write(design, path := site.folder / f"d.{suffix}", [valves], Language.TR)

    def layer(name):
        if suffix == "gpkg":
            return geopandas.read_file(path, layer=name)
        return geopandas.read_file(path if name == "pipes" else path.with_stem(f"d_{name}"))

    pipes, nodes, fittings = layer("pipes"), layer("nodes"), layer("air_valves")
    assert pipes.crs.to_epsg() == nodes.crs.to_epsg() == 5255
    # The ridge at 400 m needs 2 / 0.0096875 = 206.45 m of the wider pipe, which loses 0.0645 m.
    assert list(pipes["inner_mm"]) == [200, 100]
    assert list(pipes.length) == pytest.approx([206.45, 793.55], abs=0.01)
    assert list(pipes["cost"]) == pytest.approx([6193.5, 7935.5], abs=0.1)
    assert list(pipes["velocity"]) == pytest.approx([0.318, 1.273], abs=0.001)
    assert pipes.geometry[0].coords[1] == pytest.approx((500_100, 4_200_000, 990))
    assert list(nodes["node"]) == ["S", "Şu %%d"]
    assert list(nodes["pressure_m"]) == pytest.approx([5, 47], abs=0.001)
    assert (fittings["kind"][0], fittings["count"][0]) == ("baca", 2)
    assert fittings.geometry[0].coords[0] == pytest.approx((500_100, 4_200_300), abs=0.001)


def test_a_dxf_sorts_sizes_into_layers_and_keeps_text_as_text(site, design):
    write(design, path := site.folder / "d.dxf")
    drawing = ezdxf.readfile(path)
    assert not drawing.audit().has_errors
    lines = drawing.modelspace().query("LWPOLYLINE")
    assert [line.dxf.layer for line in lines] == ["PIPES_200_PN10", "PIPES_100_PN10"]
    assert (1000, "inner_mm=200") in lines[0].get_xdata("NETOPT")
    assert "Şu %%%%%%d (47.0 m)" in [text.dxf.text for text in drawing.modelspace().query("TEXT")]


def test_illustrative_prices_are_marked(drawn, design, tmp_path):
    write(drawn, tmp_path / "a.shp"), write(drawn, tmp_path / "a.dxf")
    write(design, tmp_path / "b.shp")
    assert set(geopandas.read_file(tmp_path / "a.shp")["prices"]) == {"illustrative"}
    assert "prices are illustrative" in (tmp_path / "a.dxf").read_text("utf-8")
    assert "prices" not in geopandas.read_file(tmp_path / "b.shp")


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "data"])
def test_a_design_reads_back_as_its_own_network(drawn, tmp_path, suffix):
    valves = PointLayer("washouts", [Fitting(0, 100, {"count": 1})])
    write(drawn, path := tmp_path / f"d.{suffix}", [valves])
    again = netopt.read_project(path, drawn.project.criteria)
    assert netopt.solve(again).total_cost == pytest.approx(drawn.total_cost, rel=1e-6)
    for pipe, before in zip(again.pipes, drawn.project.pipes, strict=True):
        assert (pipe.label, pipe.area_ha, pipe.pressure_m) == (before.label, before.area_ha, None)
        assert pipe.length_m == pytest.approx(before.length_m, abs=0.002)
    assert any(pipe.profile for pipe in again.pipes)


@pytest.mark.parametrize("suffix", ["gpkg", "dxf"])
def test_what_was_given_for_pipes_and_nodes_reads_back(site, suffix):
    old = {"line": "Ana", "existing": 150, "renew": "any", "design_flow": 12, "extra_price": 2}
    lines = [([(0, 0), (100, 0)], old), [(100, 0), (400, 0)]]
    points = [((100, 0), {"elevation": 960, "valve": 30}), site.hydrant("A", 400, 0, pressure=20)]
    project = site.read(lines, [*points, site.hydrant("B", 400, 0)])
    write(netopt.solve(project), path := site.folder / f"d.{suffix}")
    again = netopt.read_project(path, site.gen, gis=GisOptions(crs="EPSG:5255"))
    assert [replace(p, path=()) for p in again.pipes] == [
        replace(p, path=()) for p in project.pipes
    ]


def test_a_length_that_the_map_does_not_bear_out_is_pointed_out(site):
    project = site.read([[(0, 0), (400, 0)]], [site.hydrant("A", 400, 0)])
    longer = replace(project, pipes=[replace(project.pipes[0], length_m=500)])
    write(netopt.solve(longer), path := site.folder / "d.gpkg")
    [warning] = netopt.read_project(path, site.gen).warnings
    assert "measure 400 m, which is used; length_m says 500 m" in warning


def test_geojson_states_a_crs_that_has_no_code(site):
    crs = "+proj=tmerc +lon_0=33.5 +ellps=GRS80"
    path = site.save("all.gpkg", [BENT, ((0, 0), {"name": "S"}), site.hydrant("H", 700, 300)], crs)
    write(netopt.solve(netopt.read_project(path, site.gen)), site.folder / "d.geojson")
    pipes = geopandas.read_file(site.folder / "d.geojson").to_crs(5255)
    assert shapely.get_coordinates(pipes.geometry)[0] == pytest.approx(
        (500_000, 4_200_000), abs=0.01
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_example_drawn_untidily_in_degrees_costs_what_its_data_does(data, tmp_path, seed):
    tidy = netopt.read_project(data / "valley/project.data", data / "valley/project.gen")
    for name, frame in zip(("l.shp", "p.shp"), draw_untidily(tidy, seed), strict=True):
        frame.to_crs(4326).to_file(tmp_path / name)
    gis = GisOptions(points=tmp_path / "p.shp")
    untidy = netopt.read_project(tmp_path / "l.shp", tidy.criteria, gis=gis)
    assert {pipe.label for pipe in untidy.pipes} == {pipe.label for pipe in tidy.pipes}
    assert netopt.solve(untidy).total_cost == pytest.approx(netopt.solve(tidy).total_cost, rel=1e-3)


def test_hydrants_added_to_a_design_in_a_layer_of_their_own_are_named_or_read(site, design):
    write(design, path := site.folder / "d.gpkg")
    site.save("d.gpkg", [((50, 0), {"name": "B", "flow": 5})], layer="yeni")
    [warning] = netopt.read_project(path, site.gen).warnings
    assert "the points of layers yeni (1) are not read" in warning
    both = netopt.read_project(path, site.gen, gis=GisOptions(layers=["nodes", "yeni"]))
    assert [pipe.flow_lps for pipe in both.pipes] == [5, 10]


def test_a_design_read_from_dxf_says_that_its_ridges_are_lost(site, design):
    write(design, path := site.folder / "d.dxf")
    [warning] = netopt.read_project(path, site.gen, gis=GisOptions(crs="EPSG:5255")).warnings
    assert "any ridge or dip between its nodes is lost" in warning


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
@pytest.mark.parametrize("name", ["!acil/new!plan", "plan;2"])
def test_a_name_that_looks_like_a_url_is_a_name(design, tmp_path, monkeypatch, name, suffix):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    path = Path(f"{name}.{suffix}")
    written = write(design, path)
    assert path in written
    assert {file for file in Path().rglob("*") if file.is_file()} == set(written)
