"""Variations on the five pipes of Marım, Darama and Bozkuş, which cost 94,605.90."""

import pytest

COST = 94_605.90


@pytest.fixture
def route(tmp_path, data):
    def route(name, old="", new=""):
        text = (data / "five-pipe/project.data").read_text("utf-8")
        assert old in text
        (tmp_path / name).write_text(text.replace(old, new), "utf-8")
        return tmp_path / name

    return route


@pytest.fixture
def rank(cli, data):
    return lambda *words: cli(
        "compare", *words, "--gen", data / "five-pipe/project.gen", "--jobs", 1
    )


def placings(result):
    return [(route["rank"], route["name"], route["verdict"]) for route in result.json()["routes"]]


def test_routes_are_ranked_by_their_sized_cost(route, rank):
    """Pipe 1-5 has pressure to spare, so 100 m more of it costs 100 · 22.19."""
    longer = route("a.data", "500     900", "600     900")
    result = rank(longer, route("b.data"), route("c.csv"), "--json")
    assert (result.exit_code, result.stderr) == (0, "")
    assert placings(result) == [
        (1, "b.data", "cheapest"),
        (1, "c.csv", "cheapest"),
        (3, "a.data", "dearer"),
    ]
    best, _, last = result.json()["routes"]
    assert best["cost"] == pytest.approx(COST, abs=0.005)
    assert last["difference"] == pytest.approx(2219)


def test_a_folder_gives_its_networks_and_not_its_other_tables(route, rank, tmp_path):
    route("a.DATA")
    route("b.csv", "500     900", "400     900")
    (tmp_path / "hydrants.csv").write_text("name,x,y\nH1,0,0")
    (tmp_path / "notes.txt").write_text("drawn on site")
    result = rank(tmp_path, "--json")
    assert placings(result) == [(1, "b.csv", "cheapest"), (2, "a.DATA", "dearer")]
    assert "hydrants.csv: skipped" in result.stderr


def test_a_route_that_leaves_a_hydrant_out_is_warned_of(route, rank):
    result = rank(route("a.data"), route("b.data", "1     5 ", "# "))
    assert "a.data serves 3 hydrants" in result.stderr
    assert "b.data serves 2 hydrants" in result.stderr


def test_exit_codes(route, rank):
    good, high = route("good.data"), route("high.data", "300     940", "300     959")
    some = rank(high, good, "--json")
    assert placings(some) == [(1, "good.data", "cheapest"), (None, "high.data", "impossible")]
    assert "node 3" in some.json()["routes"][1]["reason"]
    assert (some.exit_code, rank(high).exit_code) == (0, 1)
    broken = rank(good, route("broken.data", "300", "x"), "--json")
    assert (broken.exit_code, placings(broken)[1][2]) == (2, "error")


def test_a_route_is_never_overwritten(route, rank):
    second = route("b.csv")
    assert "never overwrites" in rank(route("a.data"), second, "--out", second).stderr


def test_one_route_costs_the_same_as_a_table_a_map_and_an_epanet_file(cli, data, tmp_path):
    gen = tmp_path / "project.gen"
    gen.write_text(
        (data / "five-pipe/project.gen")
        .read_text("utf-8")
        .replace("elevation\n0     960   955", "elevation x y\n0 960 955 0 0")
    )
    (tmp_path / "a.data").write_text(
        "from to length elevation flow x y\n0 1 800 945 - 800 0\n1 2 500 920 40 800 500"
    )
    outs = [word for name in ("b.shp", "c.inp", "d.json") for word in ("--out", tmp_path / name)]
    cost = cli("solve", tmp_path / "a.data", gen, *outs, "--json").json()["total_cost"]
    options = ("--jobs", 1, "--json", "--crs", "local", "--snap", 1, "--open-loops")
    result = cli("compare", tmp_path, "--gen", gen, *options)
    routes = result.json()["routes"]
    assert {route["name"]: route["cost"] for route in routes} == pytest.approx(
        dict.fromkeys(("a.data", "b.shp", "c.inp"), cost)
    )
    assert "d.json: skipped" in result.stderr
