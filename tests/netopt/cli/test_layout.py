"""`netopt layout` on small sites, whose lengths and costs are worked by hand."""

import geopandas
import numpy as np
import pytest
import rasterio
from shapely import LineString, MultiPoint, Point, box
from shapely.affinity import translate

PRICE = 10
EAST, NORTH = 500_000, 4_200_000  # on the central meridian of EPSG:5255, whose scale there is 1
GEN = f"""[sources]
node head elevation x y
S 1000 995 {EAST} {NORTH}
[demand]
module = 0.4
[pipes]
inner price
300 {PRICE}
"""
SQUARE = [[(0, 0), (400, 0), (400, 300)], [(0, 0), (0, 500), (400, 500), (400, 300)]]
INP = """[JUNCTIONS]
A 950 10
B 950 10
J 960 0
[RESERVOIRS]
R 1000
[PIPES]
1 R A 100 200 130
2 R B 900 200 130
3 A J 50 200 130
4 B J 60 200 130
[OPTIONS]
UNITS LPS
"""
PLACES = "[COORDINATES]\nR 0 0\nA 1000 0\nB 0 10\nJ 1000 1000\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.gen").write_text(GEN)
    return tmp_path


@pytest.fixture
def write(folder):
    def write(name, text):
        (folder / name).write_text(text, encoding="utf-8")
        return name

    return write


@pytest.fixture
def hydrants(write):
    def hydrants(*places, level=950):
        rows = [f"H{n},{EAST + x},{NORTH + y},{level},5" for n, (x, y) in enumerate(places, 1)]
        return write("h.csv", "\n".join(["name,x,y,elevation,area", *rows]))

    return hydrants


@pytest.fixture
def layout(cli):
    def run(file, *options):
        result = cli("layout", file, "p.gen", "--json", "--steps", 20_000, *options)
        assert result.exit_code == 0, result.stderr
        return result.json()

    return run


@pytest.fixture
def refusal(cli):
    def run(file, *options):
        result = cli("layout", file, "p.gen", *options)
        assert result.exit_code == 2
        return result.stderr

    return run


def layer(name, shapes, crs=5255, **columns):
    shapes = [translate(LineString(s) if isinstance(s, list) else s, EAST, NORTH) for s in shapes]
    geopandas.GeoDataFrame(columns, geometry=shapes, crs=5255).to_crs(crs).to_file(name)
    return name


def dem(name, ridge_m):
    """Level at 950 m, with a ridge across y = 0 at x = 200."""
    levels = np.full((100, 100), 950.0)
    levels[75:85, 38:42] = ridge_m
    place = rasterio.Affine(10, 0, EAST - 200, 0, -10, NORTH + 800)
    shape = {"width": 100, "height": 100, "count": 1, "dtype": "float64"}
    with rasterio.open(name, "w", crs="EPSG:5255", transform=place, **shape) as raster:
        raster.write(levels, 1)
    return name


def metres(result):
    return pytest.approx(sum(pipe["length_m"] for pipe in result["pipes"]), abs=0.02)


def test_every_output_and_solving_the_data_again(cli, layout, hydrants, folder):
    endings = ("data", "inp", "csv", "xlsx", "json", "gpkg", "shp", "geojson", "dxf", "png")
    outs = [word for ending in endings for word in ("--out", f"out.{ending}")]
    result = layout(hydrants((300, 0), (300, 400), (0, 500)), "--crs", "EPSG:5255", *outs)
    assert result["total_cost"] == pytest.approx(PRICE * (700 + 100_000**0.5))
    baselines = result["layout"]["baselines"]
    assert baselines["shortest_path_tree"]["total_cost"] == pytest.approx(PRICE * 1300)
    assert baselines["minimum_spanning_tree"]["saving"] == pytest.approx(0, abs=1e-6)
    assert all(list(folder.glob(f"out*.{ending}")) for ending in endings)
    assert cli("solve", "out.data", "p.gen", "--json").json()["total_cost"] == result["total_cost"]
    for start in ("out.data", "out.inp"):
        own = layout("h.csv", "--crs", "EPSG:5255", "--start", start)["layout"]["baselines"]["own"]
        assert own["total_cost"] == pytest.approx(result["total_cost"])


def test_the_verdict_says_what_is_optimal_in_both_languages(cli, hydrants):
    run = ("layout", hydrants((300, 0)), "p.gen")
    assert "sizes are optimal for this route; the route is the best found" in cli(*run).stdout
    assert "Çaplar bu güzergâh için en uygundur" in cli(*run, "--lang", "tr").stdout


def test_corridors_are_followed_and_priced(layout, hydrants):
    file = hydrants((400, 300))
    assert metres(layout(file, "--corridors", layer("r.shp", SQUARE))) == 700
    cheap = layout(file, "--corridors", layer("r.shp", SQUARE, ek_fiyat=[2, 0]))
    assert cheap["total_cost"] == pytest.approx(700 * (PRICE + 2))
    assert metres(layout(file, "--corridors", layer("r.shp", SQUARE, ek_fiyat=[9, 0]))) == 1100


def test_roads_that_cross_are_joined_there(layout, hydrants):
    roads = layer("r.gpkg", [[(0, 0), (900, 0)], [(300, -400), (300, 400)]])
    result = layout(hydrants((300, 200), (303, -100), (500, 0)), "--corridors", roads)
    assert metres(result) == 500 + 200 + 100 + 3
    warnings = " ".join(result["warnings"])
    assert "3.0 m off the corridors, and get a straight spur: H2" in warnings
    assert "interpolated" in warnings


def test_parcels_give_their_boundaries(layout, hydrants):
    parcels = layer("p.gpkg", [box(0, 0, 200, 400), box(200, 0, 500, 100), box(200, 100, 500, 400)])
    assert metres(layout(hydrants((350, 100), (200, 300)), "--corridors", parcels)) == 650


def test_hydrants_out_of_reach_are_all_named(refusal, layout, hydrants):
    roads = layer("r.shp", [SQUARE[0], [(0, 600), (300, 600)]])
    errors = refusal(hydrants((400, 100), (200, 80), (100, 600)), "--corridors", roads)
    assert "line 3: no corridor reaches hydrant H2: the nearest is 80.0 m away" in errors
    assert "line 4: no corridor reaches hydrant H3 from a source" in errors
    assert "H1" not in errors
    assert metres(layout(hydrants((200, 80)), "--corridors", roads, "--reach", 100)) == 280


def test_avoided_areas(layout, refusal, hydrants):
    lake = box(150, -100, 250, 60)
    avoid = ("--avoid", layer("a.geojson", [lake], crs=4326), "--crs", "EPSG:5255")
    result = layout(hydrants((400, 0)), *avoid, "--out", "out.gpkg", "--out", "map.png")
    tight = 100 + 2 * (150**2 + 60**2) ** 0.5
    assert tight < result["total_cost"] / PRICE < tight + 5
    laid = geopandas.read_file("out.gpkg", layer="pipes").union_all()
    assert laid.disjoint(translate(lake, EAST, NORTH))
    assert (
        metres(layout(hydrants((400, 300)), *avoid, "--corridors", layer("r.shp", SQUARE))) == 1100
    )
    assert "hydrant H1 lies in an avoided area" in refusal(hydrants((200, 0)), *avoid)


def test_a_ridge_in_the_model_turns_the_route(cli, layout, hydrants):
    file, roads = hydrants((400, 300), level=""), ("--corridors", layer("r.shp", SQUARE))
    low = layout(file, *roads, "--dem", dem("low.tif", 970))
    assert (metres(low), low["pipes"][0]["elevation_m"]) == (700, 950)
    assert metres(layout(file, *roads, "--dem", dem("high.tif", 1020))) == 1100
    blocked = cli("layout", hydrants((400, 0)), "p.gen", "--dem", "high.tif", "--json")
    assert blocked.exit_code == 1
    assert blocked.json()["layout"] == {"unserved_hydrants": ["H1"], "proved": True}


@pytest.mark.parametrize(("name", "crs"), [("h.shp", 5255), ("h.geojson", 4326)])
def test_a_point_layer_that_places_the_source(layout, write, name, crs):
    write("p.gen", GEN.replace(" x y", "").replace(f" {EAST} {NORTH}", ""))
    points = [Point(0, 0, 995), Point(300, 400, 950), Point(300, 500, 940)]
    file = layer(name, points, crs, AD=["S", "Ş1", "Ş2"], PARSEL=[None, 5, 6])
    result = layout(file, "--field", "area=PARSEL")
    assert metres(result) == 600
    assert [(p["to"], p["elevation_m"]) for p in result["pipes"]] == [("Ş1", 950), ("Ş2", 940)]


def test_a_hydrant_of_two_points_is_refused(refusal):
    file = layer("h.gpkg", [MultiPoint([(9, 9), (90, 90)])], area=[5], elevation=[950])
    assert "must be drawn as one point" in refusal(file)


@pytest.mark.parametrize("places", ["", PLACES])
def test_an_inp_brings_everything_at_its_stated_lengths(layout, write, places):
    result = layout(write("n.inp", INP + places), "--out", "map.png")
    assert [(p["from"], p["to"]) for p in result["pipes"]] == [("R", "A"), ("A", "J"), ("J", "B")]
    assert result["total_cost"] == pytest.approx(210 * PRICE)


def test_an_inp_as_corridors_takes_hydrants_by_name_or_place(layout, refusal, write):
    write("p.gen", GEN.replace("S 1000", "R 1000"))
    named = write("named.csv", "name,area\nB,5\n")
    assert metres(layout(named, "--corridors", write("n.inp", INP))) == 210
    placed = write("placed.csv", "name,x,y,elevation,area\nH,1000,500,950,5\n")
    assert "no corridor reaches H" in refusal(placed, "--corridors", "n.inp")
    assert metres(layout(placed, "--corridors", write("n.inp", INP + PLACES))) == 125


def test_an_inp_with_a_valve_is_refused(refusal, write):
    assert "PRV V (A-B)" in refusal(write("n.inp", INP + "[VALVES]\nV A B 200 PRV 30\n"))


def test_an_own_route_with_its_own_junction_is_kept_when_cheapest(layout, hydrants, write):
    """Its fork makes it shorter than any tree of straight lines between the hydrants."""
    file = hydrants((400, 300), (400, -300))
    rows = f"S F 200 960 - {EAST + 200} {NORTH}\nF H1 360.6 950 5 - -\nF H2 360.6 950 5 - -\n"
    own = write("own.data", "from to length elevation area x y\n" + rows)
    drawn = layer("own.shp", [[(0, 0), (200, 0), (400, 300)], [(200, 0), (400, -300)]])
    for start in (own, drawn):
        result = layout(file, "--start", start)
        assert result["total_cost"] == pytest.approx(PRICE * 921.2, abs=1)
        assert result["layout"]["baselines"]["own"]["saving"] == 0
    assert metres(layout(file)) == 1000


def test_an_own_route_pays_its_corridors_price(layout, hydrants, write):
    roads = ("--corridors", layer("r.shp", SQUARE, ek_fiyat=[9, 0]))
    table = write("own.data", "from to length elevation\nS H1 700 950\n")
    for start in (table, layer("own.shp", SQUARE[:1])):
        result = layout(hydrants((400, 300)), *roads, "--start", start)
        assert result["layout"]["baselines"]["own"]["total_cost"] == pytest.approx(700 * 19)
        assert metres(result) == 1100


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("S H1 300 950 -", "does not feed H2, H3"),
        ("S H2 500 950 -\nH2 H1 400 950 -\nH1 H3 500 950 -", "these pipes cross"),
        ("S H1 300 950 9\nH1 H2 400 950 -\nH2 H3 300 950 -", "valve holds for one route only"),
        ("S F 9 950 -\nF H1 300 950 -\nH1 H2 400 950 -\nH2 H3 300 950 -", "F have no place"),
    ],
)
def test_unfit_own_routes(refusal, hydrants, write, rows, message):
    own = write("own.data", f"from to length elevation valve\n{rows}\n")
    assert message in refusal(hydrants((300, 0), (300, 400), (0, 400)), "--start", own)


@pytest.mark.parametrize(
    ("rows", "messages"),
    [
        (
            "A,1,2,950,x\nA,3,4,950,5\nB,,4,950,5",
            ["line 2: area", "also on line 2", "x is missing"],
        ),
        (f"A,{EAST},{NORTH + 9},,5", ["hydrant A has no elevation"]),
        (f"A,{NORTH},{EAST},950,5", ["swapped"]),
        ("A,1,2,950,2\nB,3,4,950,2\nToplam,4,6,1900,4", ["row of totals"]),
        (f"S,{EAST},{NORTH},950,5", ["has a source's name"]),
        (f"A,{EAST},{NORTH},950,0", ["no hydrant has an area or a flow"]),
        (f"A,{EAST},{NORTH + 9},950,500", ["too small for its area"]),
        ("A,33.01,38.01,950,5\nB,33.02,38.02,950,5", ["look like degrees"]),
    ],
)
def test_bad_hydrants(refusal, write, rows, messages):
    errors = refusal(write("h.csv", f"name,x,y,elevation,area\n{rows}\n"))
    assert [message for message in messages if message not in errors] == []


def test_a_turkish_table(layout, folder):
    text = f"Hidrant No;Sağa;Yukarı;Kot;Alan (da)\nÇ1;{EAST + 30},0;{NORTH + 40};950,5;55\n"
    (folder / "h.csv").write_bytes(text.encode("cp1254"))
    (pipe,) = layout("h.csv")["pipes"]
    assert (pipe["to"], pipe["length_m"], pipe["elevation_m"]) == ("Ç1", 50, 950.5)


def test_a_route_drawn_on_an_inp_has_its_stated_lengths(layout, refusal, write):
    file = write("n.inp", INP + PLACES)
    layout(file, "--out", "out.gpkg", "--out", "out.data")
    for start in ("out.gpkg", "out.data"):
        result = layout(file, "--start", start)
        assert result["layout"]["baselines"]["own"]["total_cost"] == pytest.approx(210 * PRICE)
        assert not any("cross" in warning for warning in result["warnings"])
    across = [LineString([(0, 0), (1000, 0)]), LineString([(1000, 0), (500, 300), (0, 10)])]
    geopandas.GeoDataFrame(geometry=across, crs=5255).to_file("across.shp")
    assert "their lengths are unknown" in refusal(file, "--start", "across.shp")


def test_an_own_pipe_shorter_than_the_way_is_named(layout, hydrants, write):
    def warnings(length):
        own = write("own.data", f"from to length elevation\nS H1 {length} 950\n")
        return " ".join(layout(hydrants((300, 400)), "--start", own)["warnings"])

    assert "S-H1 is 50.0 m for 500.0 m" in warnings(50)
    assert "shorter" not in warnings(499)


def test_hydrants_on_one_spur_share_it(layout, hydrants):
    file = hydrants((200, 8), (200, 3), (200, 8), (200, -5))
    result = layout(file, "--corridors", layer("r.shp", SQUARE))
    assert metres(result) == 200 + 8 + 0.1 + 5
    assert not any("cross" in warning for warning in result["warnings"])
