import pytest
from openpyxl import load_workbook

PIPE = ("--diameter", 500, "--flow", 250, "--head", 160)
KEYS = {"chainage_m", "kind", "small_orifice_mm", "large_orifice_mm", "count", "reason"}


@pytest.fixture
def hill(tmp_path):
    path = tmp_path / "hill.csv"
    path.write_text("chainage,elevation\n0+000,100\n0+500,120\n1+000,95\n1+400,105\n")
    return path


def test_the_schedule_of_a_hill_by_hand(cli, hill):
    """A burst at S = 0.05 needs 1.11 m³/s, over table 4's 1.067 for 101.6 mm.

    Release needs 0.005 m³/s at 3.8 bar, which table 2 gives from 3.18 mm.
    """
    result = cli("airvalve", hill, *PIPE, "--json")
    (valve,) = result.json()["valves"]
    assert {key: valve[key] for key in KEYS} == {
        "chainage_m": 500,
        "kind": "combination",
        "small_orifice_mm": 3.18,
        "large_orifice_mm": 152.4,
        "count": 1,
        "reason": "high point",
    }
    assert valve["governing_duty"] == "burst"
    assert [washout["chainage_m"] for washout in result.json()["washouts"]] == [0, 1000]
    assert (result.exit_code, result.stderr) == (0, "")


def test_both_of_celiks_examples_without_a_profile(cli):
    result = cli("airvalve", "--diameter", 1676, "--flow", 660, "--head", 70.41, "--json")
    (valve,) = result.json()["valves"]
    assert (valve["small_orifice_mm"], valve["large_orifice_mm"]) == (4.76, 101.6)
    assert set(valve) >= KEYS


def test_a_thin_wall_widens_the_orifice(cli):
    pipe = ("airvalve", "--diameter", 1200, "--flow", 1500, "--head", 30, "--slope", 0.02, "--json")
    walls = (), ("--wall", 6, "--material", "steel"), ("--wall", 6, "--modulus", 207)
    sizes = [cli(*pipe, *wall).json()["valves"][0]["large_orifice_mm"] for wall in walls]
    assert sizes == [254, 304.8, 304.8]


@pytest.mark.parametrize("alone", [False, True])
def test_a_duty_that_four_valves_cannot_meet_exits_1(cli, hill, alone):
    where = ("--slope", 0.05) if alone else (hill,)
    result = cli("airvalve", *where, "--diameter", 3600, "--flow", 9000, "--head", 160)
    assert result.exit_code == 1
    assert "No solution" in result.stdout
    assert "burst duty" in result.stdout


def test_a_makers_table_replaces_the_standard_orifices(cli, hill, data):
    table = data / "air-valves/maker.csv"
    (valve,) = cli("airvalve", hill, *PIPE, "--valve-table", table, "--json").json()["valves"]
    assert (valve["model"], valve["small_orifice_mm"], valve["large_orifice_mm"]) == (
        "K150",
        4,
        150,
    )


def test_the_workbook_and_the_drawing_in_turkish(cli, hill, tmp_path):
    outs = [
        word for kind in ("xlsx", "svg", "png", "pdf") for word in ("--out", tmp_path / f"a.{kind}")
    ]
    assert "tepe noktası" in cli("airvalve", hill, *PIPE, "--lang", "tr", *outs).stdout
    book = load_workbook(tmp_path / "a.xlsx")
    assert [cell.value for cell in book["Hava vanaları"][2]][:3] == [500, "tepe noktası", "bileşik"]
    assert book["Tahliyeler"].max_row == 3
    drawing = (tmp_path / "a.svg").read_text(encoding="utf-8")
    for words in ("arazi", "piyezometre", "statik", "Ø500", "0+500  152,4 / 3,18 mm", "1+000  DN"):
        assert words in drawing
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        (("--flow", 0.25), "check that they are l/s and mm"),
        (("--fill-flow", 250), "filling at 1.27 m/s risks surge"),
        (("--head", 123), "0+500: the vent pipe is over 10 m tall"),
    ],
)
def test_doubtful_values_get_a_warning(cli, hill, options, warning):
    assert warning in cli("airvalve", hill, *PIPE, "--static-level", 160, *options).stderr


@pytest.mark.parametrize(
    "option",
    [
        "--diameter",
        "--flow",
        "--head",
        "--spacing",
        "--min-bump",
        "--cover",
        "--modulus",
        "--slope",
    ],
)
@pytest.mark.parametrize("value", ["nan", "inf", "-1e9"])
def test_a_senseless_option_exits_2(cli, option, value):
    result = cli("airvalve", *PIPE, f"{option}={value}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "must be between" in result.stderr


def test_a_static_pressure_given_as_the_static_level_is_doubted(cli, hill):
    (warning,) = cli("airvalve", hill, *PIPE, "--static-level", 60, "--json").json()["warnings"]
    assert "it is a level, not a pressure" in warning


def test_a_long_main_in_plain_kilometres_is_doubted(cli, tmp_path):
    (tmp_path / "km.csv").write_text("Km;Kot\n0;100\n20;110\n45,5;105\n60;90\n")
    (warning,) = cli("airvalve", tmp_path / "km.csv", *PIPE, "--json").json()["warnings"]
    assert "chainage (km)" in warning
