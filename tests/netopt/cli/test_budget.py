import csv
import math
from pathlib import Path

import openpyxl
import pytest

REFERENCE = Path(__file__).parents[2] / "budget/reference"
KEYS = ("etp_mm", "eta_mm", "reserve_mm", "deficit_mm", "surplus_mm", "recharge_mm")


@pytest.fixture
def ankara(data):
    return "budget", data / "budget/climate.csv", "--latitude", "39°57'N"


@pytest.fixture
def crops(data):
    return "--crops", data / "budget/crops.csv"


def assert_as_in_reference(months, name, case):
    with (REFERENCE / f"{name}.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["case"] == case][:12]
    assert [month["month"] for month in months] == list(range(1, 13))
    for month, row in zip(months, rows, strict=True):
        expected = {key.lower(): value for key, value in row.items()}
        assert [month[k] for k in KEYS] == pytest.approx(
            [float(expected[k]) for k in KEYS], abs=1e-3
        )


def test_one_station(cli, ankara):
    result = cli(*ankara, "--json").json()
    assert_as_in_reference(result["months"], "conserving", "Ankara")
    assert result["warnings"] == []


def test_many_stations(cli):
    stations = cli("budget", REFERENCE / "normals.csv", "--json").json()["stations"]
    assert len(stations) == 7
    for station in stations:
        assert_as_in_reference(station["months"], "conserving", station["station"])


@pytest.mark.parametrize("name", ["Ankara", "Antalya", "Erzurum", "Rize", "Sanliurfa"])
def test_legacy(cli, name):
    result = cli("budget", REFERENCE / "normals.csv", "--station", name, "--legacy", "--json")
    assert_as_in_reference(result.json()["months"], "legacy", name)


def test_legacy_says_how_much_water_it_creates(cli, ankara):
    assert "create 43.3 mm" in cli(*ankara, "--legacy").stdout
    assert "43,3 mm su üretiyor" in cli(*ankara, "--legacy", "--lang", "tr").stdout


def test_the_module(cli, ankara, crops):
    # By hand: July's ET0 is 182.4 mm, its effective rain 13.69 mm and the mean Kc 0.8475.
    result = cli(*ankara, *crops, "--application-efficiency", 0.8, "--json").json()
    expected = (0.8475 * 182.4 - 13.69) / (8.64 * 31 * 0.8 * 0.95)
    assert result["module_lps_ha"] == pytest.approx(expected, abs=5e-4)
    assert (result["method"], result["peak_month"], result["warnings"]) == ("hargreaves", 7, [])


def test_crops_on_thornthwaite_get_a_warning_whose_figures_hold(cli, ankara, crops, data):
    assert "25-38 % below" in cli(*ankara, *crops, "--method", "thornthwaite").stderr
    for name, percent in (("Ankara", 38), ("Şanlıurfa", 25)):
        command = ("budget", data / "budget/stations.csv", "--station", name, "--json", "--method")
        low, high = (
            cli(*command, m).json()["annual"]["etp_mm"] for m in ("thornthwaite", "hargreaves")
        )
        assert round(100 * (1 - low / high)) == percent


def test_the_wrong_hemisphere_gets_a_warning(cli, ankara):
    assert "hemisphere" in cli(*ankara[:-1], "-39.95").stderr


def test_files(cli, ankara, crops, tmp_path):
    names = ("b.csv", "b.xlsx", "b.json", "b.png")
    cli(*ankara, *crops, *(word for name in names for word in ("--out", tmp_path / name)))
    assert {path.name for path in tmp_path.iterdir()} == {*names, "b-duty.png"}
    duty = openpyxl.load_workbook(tmp_path / "b.xlsx")["Irrigation duty"]
    assert (duty["A8"].value, duty["F8"].value) == ("July", pytest.approx(0.738, abs=1e-3))
    # The months that we write can be read again.
    again = cli("budget", tmp_path / "b.csv", "--latitude", 39.95, "--json").json()
    assert_as_in_reference(again["months"], "conserving", "Ankara")


def test_a_series_with_a_gap(cli, tmp_path):
    rows = [
        f"{2000 + n // 12},{n % 12 + 1},40,{10 - 9 * math.cos(n * math.pi / 6):.1f}"
        for n in range(36)
    ]
    del rows[14:16]
    (tmp_path / "series.csv").write_text("\n".join(["year,month,p,t", *rows]))
    command = ("budget", tmp_path / "series.csv", "--latitude", 40)
    result = cli(*command, "--json").json()
    assert result["gaps"] == ["2001-03..2001-04"]
    assert [month["eta_mm"] for month in result["months"][14:16]] == [None, None]
    assert [year["year"] for year in result["years"]] == [2000, 2002]
    assert "start assumed" in cli(*command, "--out", tmp_path / "series.svg").stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--capacity", "nan"), "capacity is nan"),
        (("--method", "penman"), "penman-monteith"),
        (("--method", "penman-monteith"), "needs humidity; wind; sunshine or radiation; altitude"),
        (("--legacy", "--method", "hargreaves"), "no other method"),
        (("--initial-reserve", 50), "dated series"),
        (("--application-efficiency", 0.7), "add --crops"),
        (("--altitude", "inf"), "altitude is inf"),
        (("--station", "Konya"), "no station 'Konya'"),
    ],
)
def test_bad_options(cli, ankara, options, message):
    result = cli(*ankara, *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_series_from_october_is_totalled_by_water_year(cli, tmp_path):
    rows = [f"{2003 + n // 12}-{n % 12 + 1},{n},10" for n in range(9, 21)]
    (tmp_path / "series.csv").write_text("\n".join(["date,p,t", *rows]))
    (year,) = cli("budget", tmp_path / "series.csv", "--latitude", 40, "--json").json()["years"]
    assert (year["year"], year["precipitation_mm"]) == (2004, sum(range(9, 21)))


def test_latitude_is_asked_for(cli, ankara):
    assert "--latitude 39.95" in cli(*ankara[:2]).stderr


def test_the_gaps_of_a_real_series_are_named(cli, public):
    path = public / "climate/ankara_monthly_2003_2021.csv"
    result = cli("budget", path, "--latitude", 39.95, "--json")
    assert result.json()["gaps"] == ["2014-09", "2015-08", "2016-07", "2020-08"]
    assert "temperature of 2010-09" in result.stderr


@pytest.mark.parametrize("dropped", ["Rs", "tsun"])
def test_the_cabinda_year_of_fao_56(cli, public, tmp_path, dropped):
    header, *rows = (public / "climate/cabinda.csv").read_text().splitlines()
    lines = [header.replace(dropped, "unused") + ",P", *(f"{row},0" for row in rows)]
    (tmp_path / "cabinda.csv").write_text("\n".join(lines))
    site = ("--latitude", "5.33S", "--altitude", 20, "--method", "penman-monteith")
    months = cli("budget", tmp_path / "cabinda.csv", *site, "--json").json()["months"]
    days = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
    computed = [month["etp_mm"] / n for month, n in zip(months, days, strict=True)]
    published = [float(row.split(",")[-1]) / n for row, n in zip(rows, days, strict=True)]
    assert computed == pytest.approx(published, abs=0.2)


@pytest.fixture
def dry(tmp_path):
    """Ankara's normals without their precipitation."""
    heat = (0, 1.7, 6, 11.2, 15.6, 19.6, 22.9, 22.6, 18.3, 12.6, 7.2, 2.5)
    path = tmp_path / "dry.csv"
    path.write_text("month,T\n" + "".join(f"{m},{t}\n" for m, t in enumerate(heat, 1)))
    return "budget", path, "--latitude", 39.95


def test_without_precipitation_there_is_evapotranspiration_alone(cli, ankara, dry, tmp_path):
    result = cli(*dry, "--json", "--out", tmp_path / "dry.svg").json()
    for month, full in zip(result["months"], cli(*ankara, "--json").json()["months"], strict=True):
        assert [month[key] for key in KEYS] == [full["etp_mm"], *[None] * 5]
    assert "no column of precipitation" in result["warnings"][0]
    assert "potential evapotranspiration 692 mm" in cli(*dry).stdout


def test_the_module_and_the_2011_program_still_need_precipitation(cli, dry, crops):
    for more in (crops, ["--legacy"]):
        result = cli(*dry, *more)
        assert (result.exit_code, "precipitation" in result.stderr) == (2, True)


def test_a_series_without_precipitation_has_only_its_own_gaps(cli, tmp_path):
    rows = (f"{2000 + n // 12},{n % 12 + 1},100\n" for n in range(24) if n != 14)
    (tmp_path / "et0.csv").write_text("year,month,et0\n" + "".join(rows))
    result = cli("budget", tmp_path / "et0.csv", "--json").json()
    assert (result["gaps"], result["annual"]["etp_mm"]) == (["2001-03"], 1200)


def test_rain_and_a_given_et0_need_no_latitude_or_method(cli, tmp_path):
    rows = (f"{month},30,50\n" for month in range(1, 13))
    (tmp_path / "et0.csv").write_text("month,P,et0\n" + "".join(rows))
    assert cli("budget", tmp_path / "et0.csv", "--json").json()["annual"]["deficit_mm"] == 240


def test_the_cabinda_file_as_published(cli, public):
    command = "budget", public / "climate/cabinda.csv", "--json"
    site = "--latitude", -5.33, "--altitude", 20, "--method", "penman-monteith"
    published, computed = (
        [month["etp_mm"] for month in cli(*command, *more).json()["months"]] for more in ((), site)
    )
    assert published[0] == 105.4
    assert computed == pytest.approx(published, abs=0.2 * 28)
