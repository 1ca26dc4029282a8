"""Formats, CRSs, encodings and attribute names."""

import json
import sqlite3
import zipfile
from contextlib import closing

import ezdxf
import pytest
import shapely

import netopt
from netopt.formats.files import confined_to
from netopt.formats.gis.options import GisOptions

LINE = [(0, 0), (300, 0), (300, 400)]
NAME = "Çığ Şöğüt İ"
SOURCE = ((0, 0), {"name": "S"})
VIRTUAL = "<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>lines.geojson</SrcDataSource>"


def points(site, name=NAME, **more):
    return [SOURCE, site.hydrant(name, 300, 400, **more)]


def read(site, lines, encoding=None, **options):
    reading = netopt.ReadOptions(encoding=encoding)
    return netopt.read_project(lines, site.gen, options=reading, gis=GisOptions(**options))


def refusal(site, lines, **options):
    with pytest.raises(netopt.InputError) as error:
        read(site, lines, **options)
    return str(error.value)


def with_point(site, attributes, file="p.geojson", **options):
    hydrant = ((300, 400), {"elevation": 950} | attributes)
    made = site.save(file, [SOURCE, hydrant])
    return read(site, site.geojson("l.geojson", [LINE]), points=made, **options).pipes[0]


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson", "gml", "kml"])
def test_every_format_gives_the_same_pipe_and_leaves_no_file(site, suffix):
    lines, made = site.save(f"l.{suffix}", [LINE]), site.save(f"p.{suffix}", points(site))
    before = set(site.folder.iterdir())
    [pipe] = read(site, lines, points=made).pipes
    assert (pipe.to_node, pipe.flow_lps, pipe.elevation_m) == (NAME, 10, 950)
    assert pipe.length_m == pytest.approx(700, abs=0.01)
    assert set(site.folder.iterdir()) == before


@pytest.mark.parametrize("suffix", ["gml", "kml"])
def test_a_name_with_a_leading_zero_stays_text(site, suffix):
    site.gen.write_text(site.gen.read_text().replace("S    1000", "00 1000"))
    made = site.save(f"p.{suffix}", [((0, 0), {"name": "00"}), site.hydrant("01", 300, 400)])
    assert read(site, site.geojson("l.geojson", [LINE]), points=made).pipes[0].label == "00-01"


@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:4326",
        "EPSG:3857",
        "EPSG:23036+5775",
        "+proj=tmerc +lon_0=30 +ellps=intl +towgs84=-87,-98,-121 +units=us-ft",
    ],
)
def test_lengths_are_true_metres_in_any_crs(site, crs):
    lines, made = site.save("l.gpkg", [LINE], crs), site.save("p.shp", points(site))
    project = read(site, lines, points=made)
    # ED50's ellipsoid and datum shift change a length by a few parts in a million.
    assert project.pipes[0].length_m == pytest.approx(700, abs=0.02)
    assert "p.shp: reprojected from TUREF / TM33" in project.warnings[0]


def test_a_missing_crs_is_asked_for(site):
    lines, made = site.save("l.shp", [LINE]), site.save("p.shp", points(site))
    for path in (lines, made):
        path.with_suffix(".prj").unlink()
    assert refusal(site, lines, points=made).count("give --crs") == 2
    assert read(site, lines, points=made, crs="5255").crs == "EPSG:5255"
    local = read(site, lines, points=made, crs="local")
    assert (local.crs, local.pipes[0].length_m) == (None, 700)
    assert "cannot be in WGS 84" in refusal(site, lines, points=made, crs="EPSG:4326")
    assert "unknown CRS 'utm'" in refusal(site, lines, points=made, crs="utm")
    assert "CRS is not used" in read(site, lines, points=made, crs="EPSG:27700").warnings[0]


def test_geojson_without_a_crs_is_in_degrees_only_if_it_can_be(site):
    path = site.folder / "all.geojson"
    path.write_text(site.frame([LINE, *points(site)]).to_crs(4326).to_json())
    assert read(site, path).pipes[0].length_m == pytest.approx(700, abs=0.01)
    path.write_text(json.dumps(site.frame([LINE, *points(site)]).to_geo_dict()))
    assert "give --crs" in refusal(site, path)


@pytest.mark.parametrize("encoding", ["cp1254", "cp857", "utf-8"])
@pytest.mark.parametrize("cpg", [None, "UTF-8"])
def test_turkish_survives_a_missing_or_false_cpg(site, encoding, cpg):
    hydrant = ((300, 400), {"Adı": NAME, "Debi": 10, "Rakım": 950})
    made = site.save("p.shp", [((0, 0), {"Adı": "S"}), hydrant], encoding=encoding)
    made.with_suffix(".cpg").unlink()
    if cpg:
        made.with_suffix(".cpg").write_text(cpg)
    [pipe] = read(site, site.geojson("l.geojson", [LINE]), points=made).pipes
    assert (pipe.name, pipe.elevation_m) == (NAME, 950)


def test_another_code_page_is_taken_from_the_cpg_or_the_option(site):
    made = site.save("p.shp", points(site, "Πόρος"), encoding="cp1253")
    lines = site.geojson("l.geojson", [LINE])
    assert read(site, lines, points=made).pipes[0].name == "Πόρος"
    made.with_suffix(".cpg").unlink()
    assert read(site, lines, "cp1253", points=made).pipes[0].name == "Πόρος"


def test_a_zip_holds_both_shapefiles_in_any_folder_and_case(site):
    site.save("l.shp", [LINE]), site.save("p.shp", points(site))
    with zipfile.ZipFile(site.folder / "all.zip", "w") as archive:
        for part in site.folder.glob("[lp].*"):
            archive.write(part, f"Şebeke/{part.name.upper()}")
    assert read(site, site.folder / "all.zip").pipes[0].name == NAME


def test_a_kmz_of_folders_is_one_drawing(site):
    def placemark(name, shape, coordinates, data="", mode="clampToGround"):
        return (
            f"<Placemark><name>{name}</name><styleUrl>#m</styleUrl>{data}<{shape}><altitudeMode>"
            f"{mode}</altitudeMode><coordinates>{coordinates}</coordinates></{shape}></Placemark>"
        )

    values = "".join(
        f'<Data name="{k}"><value>{v}</value></Data>' for k, v in (("debi", "7.125"), ("kot", 950))
    )
    folders = [
        placemark("Ana", "LineString", "33,38,0 33,38.005,0"),
        placemark("Y1", "LineString", "33,38.005,2 33,38.01,2", mode="relativeToGround"),
        placemark("S", "Point", "33,38,0")
        + placemark(NAME, "Point", "33,38.01,0", f"<ExtendedData>{values}</ExtendedData>"),
    ]
    body = "".join(f"<Folder><name>F{i}</name>{each}</Folder>" for i, each in enumerate(folders))
    with zipfile.ZipFile(site.folder / "all.kmz", "w") as archive:
        kml = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'
        archive.writestr("doc.kml", kml)
    [pipe] = read(site, site.folder / "all.kmz").pipes
    assert (pipe.name, pipe.flow_lps, pipe.line, pipe.profile) == (NAME, 7.125, "Ana", ())
    # A degree of latitude at 38° N is 110,996 m on WGS 84.
    assert pipe.length_m == pytest.approx(1109.96, abs=0.01)


def test_one_of_several_layers_must_be_chosen(site):
    path = site.save("all.gpkg", [LINE], layer="Borular")
    site.save("all.gpkg", [[(0, 50), (9, 50)]], layer="roads")
    site.save("all.gpkg", points(site), layer="hydrants")
    assert "several layers hold lines: Borular, roads" in refusal(site, path)
    assert "did you mean 'roads'" in refusal(site, path, layers=["road"])
    assert len(read(site, path, layers="borular").pipes) == 1


def test_edits_that_an_open_geopackage_has_only_logged_are_read(site):
    path = site.save("all.gpkg", [LINE], layer="pipes")
    site.save("all.gpkg", points(site), layer="hydrants", SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path)) as editor:
        editor.executescript("PRAGMA journal_mode = WAL; UPDATE hydrants SET flow = flow + 5")
        assert read(site, path).pipes[0].flow_lps == 15


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_dxf_has_arcs_blocks_and_other_layers(site, form):
    drawing = ezdxf.new("R2000")
    drawing.encoding = "cp1254"
    drawing.blocks.new("HYDRANT").add_line((-1, 0), (1, 0))
    space = drawing.modelspace()
    space.add_lwpolyline(
        [(0, 0, 0), (100, 0, 1), (100, 200, 0)], "xyb", dxfattribs={"layer": "BORU"}
    )
    space.add_line((100, 200), (0, 200), {"layer": "BORU"})
    space.add_line((0, 500), (9, 500), {"layer": "ROAD"})
    space.add_blockref("HYDRANT", (0, 0)).add_attrib("AD", "S")
    hydrant = space.add_blockref("HYDRANT", (0, 200, 950))
    hydrant.add_attrib("AD", NAME), hydrant.add_attrib("DEBI", "7,5")
    drawing.saveas(path := site.folder / "plan.dxf", fmt=form)
    assert "plan.dxf, layer ROAD" in refusal(site, path, crs="local")
    [pipe] = read(site, path, crs="local", layers=["boru"]).pipes
    assert (pipe.name, pipe.flow_lps, pipe.elevation_m) == (NAME, 7.5, 950)
    assert pipe.length_m == pytest.approx(200 + 314.159, abs=0.1)


@pytest.mark.filterwarnings("ignore:Column names longer", "ignore:Normalized/laundered")
@pytest.mark.parametrize(
    ("attributes", "fields", "flow"),
    [
        ({"hydrant_flow": 10}, {}, 10),
        ({"HİDRANT_DEBİSİ": 10}, {}, 10),
        ({"flow_m3h": 36}, {}, 10),
        ({"flow": "7,5"}, {}, 7.5),
        ({"flow": 1, "Q_design_value": 10}, {"flow": "q_design_value"}, 10),
        ({"Q_M3H": 36}, {"flow": "Q_M3H"}, 10),
        ({"Q": 0.01}, {"flow (m3/s)": "Q"}, 10),
    ],
)
def test_attributes_are_found_by_name_cut_or_chosen(site, attributes, fields, flow):
    assert with_point(site, attributes, "p.shp", fields=fields).flow_lps == pytest.approx(flow)


@pytest.mark.parametrize(
    ("attributes", "fields", "words"),
    [
        ({"Q": 10}, {}, "no point has an area or a flow; if one of Q"),
        ({"flow": 10, "debi": 12}, {}, "both give flow; choose with --field"),
        ({"flow": "ten"}, {}, "feature 1: flow 'ten' is not a number"),
        ({"flow": -1}, {}, "feature 1: flow is -1"),
        ({"flow": "1,250"}, {}, "could be 1.25 or 1250"),
        ({"flow": 10}, {"flow": "flo"}, "no attribute 'flo'; did you mean 'flow'"),
        ({"flow": 10}, {"flw": "flow"}, "no field 'flw'"),
    ],
)
def test_doubtful_attributes_are_refused(site, attributes, fields, words):
    with pytest.raises(netopt.InputError, match=words):
        with_point(site, attributes, fields=fields)


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (None, "drawn as nothing"),
        (shapely.box(500_299, 4_200_399, 500_301, 4_200_401), "drawn as a Polygon"),
        (shapely.MultiPoint([(500_300, 4_200_400), (500_300, 4_200_000)]), "drawn as 2 points"),
    ],
)
def test_a_hydrant_that_is_no_single_point_is_named(site, shape, words):
    frame = site.frame([*points(site), site.hydrant("odd", 0, 0)])
    frame.loc[2, "geometry"] = shape
    frame.to_file(made := site.folder / "p.gpkg")
    assert f"odd (#3) is {words}" in refusal(site, site.geojson("l.geojson", [LINE]), points=made)


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson", "gml", "kml", "dxf", "zip"])
@pytest.mark.parametrize("content", ["", f"{VIRTUAL}</OGRVRTLayer></OGRVRTDataSource>"])
def test_a_file_that_is_not_what_it_says_is_refused(site, suffix, content):
    site.geojson("lines.geojson", [LINE, *points(site)])
    (path := site.folder / f"odd.{suffix}").write_text(content)
    assert refusal(site, path).startswith(str(path))


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson", "gml", "kml", "dxf"])
def test_a_file_cut_short_is_refused(site, suffix):
    path = site.save(f"l.{suffix}", [LINE] * 20)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    message = refusal(site, path, crs="5255")
    assert "save it" in message or "not GeoJSON" in message


def test_a_geopackage_layer_that_is_a_view_is_refused(site):
    path = site.save("l.gpkg", [LINE], SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path)) as editor:
        editor.executescript("ALTER TABLE l RENAME TO m; CREATE VIEW l AS SELECT * FROM m")
    assert "'l' is a view" in refusal(site, path)


def test_nothing_outside_the_uploads_is_read_or_written(site):
    (uploads := site.folder / "uploads").mkdir()
    lines, made = site.geojson("uploads/l.geojson", [LINE]), site.geojson("p.geojson", points(site))
    site.gen = site.gen.rename(uploads / "project.gen")
    with confined_to(uploads):
        assert "only uploaded files" in refusal(site, lines, points=made)
        assert "cannot be done here" in refusal(site, lines, problems=site.folder / "x.gpkg")


def plan(hydrants):
    """A DXF with LINE on layer BORU, and a block for the source and each (layer, place, name)."""
    drawing = ezdxf.new()
    drawing.blocks.new("H").add_circle((0, 0), 1)
    drawing.modelspace().add_lwpolyline(LINE, dxfattribs={"layer": "BORU"})
    drawing.modelspace().add_blockref("H", (0, 0), {"layer": "BORU"}).add_attrib("AD", "S")
    for layer, place, name in hydrants:
        add_hydrant(drawing.modelspace(), place, name).dxf.layer = layer
    return drawing


def add_hydrant(space, place, name):
    block = space.add_blockref("H", place)
    for tag, text in (("AD", name), ("DEBI", "10"), ("KOT", "950")):
        block.add_attrib(tag, text)
    return block


def test_points_on_a_layer_that_was_not_chosen_are_named(site):
    plan([("BORU", (300, 400), "A"), ("HIDRANT", (100, 0), "B")]).saveas(
        path := site.folder / "plan.dxf"
    )
    [warning] = read(site, path, crs="local", layers=["BORU"]).warnings
    assert "the points of layers HIDRANT (1) are not read" in warning
    project = read(site, path, crs="local", layers=["BORU", "HIDRANT"])
    assert (site.lengths(project), project.warnings) == ({"S-B": 100, "B-A": 600}, ())


def test_hydrants_pasted_within_blocks_are_read(site):
    drawing = plan([("HIDRANT", (300, 400), "A")])
    add_hydrant(drawing.blocks.new("Inner"), (0, -20), "B")
    drawing.blocks.new("Outer").add_blockref("Inner", (0, -30))
    drawing.modelspace().add_blockref("Outer", (50, 0), {"rotation": 90, "layer": "HIDRANT"})
    drawing.saveas(path := site.folder / "plan.dxf")
    project = read(site, path, crs="local", layers=["BORU", "HIDRANT"])
    assert site.lengths(project) == {"S-B": 100, "B-A": 600}


def test_parcels_among_the_pipes_bring_up_the_layer_option(site):
    drawing = plan([("HIDRANT", (300, 400), "A")])
    drawing.modelspace().add_lwpolyline([(0, 9), (9, 9), (9, 20)], close=True)
    drawing.saveas(path := site.folder / "plan.dxf")
    message = refusal(site, path, crs="local")
    assert "name the pipes' layers with --layer" in message
    assert "1 loop, and 2 separate parts" in message
    assert "solve --problems FILE.gpkg would show" in message


def test_lines_alone_ask_for_their_points(site):
    assert "name their file with --points" in refusal(site, site.save("l.shp", [LINE]))


def test_what_gml_adds_to_every_feature_goes_unmentioned(site):
    lines, hydrants = site.save("l.gml", [LINE]), site.save("p.gml", points(site))
    assert read(site, lines, points=hydrants).warnings == ()


def test_an_attribute_that_may_hold_the_demand_is_offered_once(site):
    drawing = plan([])
    for layer, place in (("A", (100, 0)), ("B", (300, 400))):
        drawing.modelspace().add_blockref("H", place, {"layer": layer}).add_attrib("PARSEL", "8")
    drawing.saveas(path := site.folder / "plan.dxf")
    assert "if one of PARSEL holds it" in refusal(site, path, crs="local")
