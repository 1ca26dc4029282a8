"""Maps through the command line, and other people's real files."""

import geopandas
import numpy as np
import pytest

from netopt.formats.gis.dem import open_dem
from netopt.formats.gis.layers import Kind, frame_around, read_layers, vertices_in


@pytest.fixture
def drawn(data):
    folder = data / "drawn"
    options = ["--points", folder / "hydrants.geojson", "--dem", folder / "ground.asc"]
    return folder / "pipes.geojson", folder / "project.gen", options


@pytest.mark.parametrize("with_gen", [True, False])
def test_convert_writes_data_that_costs_the_same(cli, drawn, tmp_path, with_gen):
    pipes, gen, options = drawn
    result = cli("convert", pipes, tmp_path / "n.data", *options, *["--gen", gen] * with_gen)
    assert "--crs EPSG:4326" in result.stdout
    assert ("took S (#0) for the source" in result.stderr) != with_gen
    direct = cli("solve", pipes, gen, *options, "--json").json()
    converted = cli("solve", tmp_path / "n.data", gen, "--json").json()
    assert converted["total_cost"] == pytest.approx(direct["total_cost"], rel=1e-6)


def test_repairs_are_told_in_turkish(cli, drawn):
    pipes, gen, options = drawn
    told = cli("solve", pipes, gen, *options, "--lang", "tr").stderr
    assert "yinelenen çizgiler atıldı" in told
    assert "0,20 m" in told


def test_a_table_with_coordinates_is_mapped_in_the_crs_given(cli, data, tmp_path):
    files = data / "valley/project.data", data / "valley/project.gen"
    result = cli("solve", *files, "--crs", "EPSG:23036", "--out", tmp_path / "d.gpkg", "--json")
    pipes = geopandas.read_file(tmp_path / "d.gpkg", layer="pipes")
    assert pipes.crs.to_epsg() == 23036
    assert pipes["cost"].sum() == pytest.approx(result.json()["total_cost"])
    assert list(pipes.length) == pytest.approx(list(pipes["length_m"]), abs=0.06)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--out", "d.shp"], "a map needs coordinates"),
        (["--dem", "ground.tif"], "--dem: only for a network drawn on a map"),
        (["--crs", "EPSG:0"], "unknown CRS"),
        (["--snap", "nan"], "--snap is nan"),
        (["--snap", "-1"], "--snap is -1"),
        (["--field", "area"], "must be OURS=THEIRS"),
    ],
)
def test_bad_map_options_exit_2(cli, data, tmp_path, monkeypatch, options, words):
    monkeypatch.chdir(tmp_path)
    result = cli("solve", data / "five-pipe/project.data", data / "five-pipe/project.gen", *options)
    assert (result.exit_code, words in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "dxf"])
@pytest.mark.parametrize(("snap", "code"), [(0.5, 0), (0, 2)])
def test_problems_are_written_in_every_format(cli, drawn, tmp_path, suffix, snap, code):
    pipes, gen, options = drawn
    target = tmp_path / f"problems.{suffix}"
    result = cli("solve", pipes, gen, *options, "--snap", snap, "--problems", target)
    assert (result.exit_code, target.exists()) == (code, True)


def test_problems_never_replace_an_input(cli, site):
    lines = site.geojson("l.geojson", [[(0, 0), (9, 0)]])
    assert "never overwrites" in cli("solve", lines, site.gen, "--problems", lines).stderr


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        (
            "poros.gml",
            "1,056 lines: 16 of no length, 6 duplicates, 33 ends on an unsplit line (tees), "
            "0 loops, and 25 separate parts (21 when ends within 0.5 m join)",
        ),
        ("ky4_pipes.geojson", "1,156 lines: 0 of no length, 0 duplicates, 0 ends on an unsplit"),
        ("ky4_pipes.geojson", "195 loops, and one part"),
        ("ky4_disconnected_pipes.geojson", "0 loops, and 1,156 separate parts"),
    ],
)
def test_real_files_give_the_counts_of_their_notes(cli, public, tmp_path, name, counts):
    result = cli("convert", public / "gis" / name, tmp_path / "n.data")
    assert (result.exit_code, counts in result.stderr) == (2, True)


def test_ky4_in_feet_gives_its_own_lengths_and_levels_in_metres(public):
    [pipes] = read_layers(public / "gis/ky4_pipes.geojson", Kind.LINES)
    [nodes] = read_layers(public / "gis/ky4_junctions.geojson", Kind.POINTS)
    frame = frame_around(pipes, None)
    lengths = frame.lengths_m(vertices_in(frame, pipes, Kind.LINES, None)[0])
    assert lengths.sum() == pytest.approx(sum(pipes.columns["length"]), rel=1e-3)
    with open_dem(public / "gis/ky4_elevation.tif", frame) as dem:
        levels = dem.levels(np.concatenate(vertices_in(frame, nodes, Kind.POINTS, None)[0]))
    assert np.median(np.abs(levels - nodes.columns["elevation"])) < 1
