import openpyxl
import pytest


@pytest.fixture
def generated(data):
    return "bearing", data / "bearing/log.las"


@pytest.fixture
def soil(tmp_path):
    """Ten metres of 200 m/s at 20 kN/m³, which by hand allows 100·β kPa."""
    rows = [f"{step / 2},200" for step in range(21)]
    (tmp_path / "soil.csv").write_text("\n".join(["depth (m),Vs (m/s)", *rows]))
    return "bearing", tmp_path / "soil.csv", "--unit-weight", 20


def test_the_papers_borehole(cli, data):
    result = cli("bearing", data / "bearing/peridotite.csv", "--json").json()
    found = [
        (s["depth_m"], round(s["ultimate_kpa"]), round(s["allowable_kpa"]))
        for s in result["samples"]
    ]
    assert found == [(5, 7262, 2941), (10, 8131, 3527), (15, 8569, 3958)]
    differences = [test["ultimate_difference_percent"] for test in result["pressuremeter"]]
    assert differences == pytest.approx([1.5, -5.1, -6.1], abs=0.05)


def test_missing_samples_are_null(cli, generated):
    result = cli(*generated, "--json").json()
    missing = [s["depth_m"] for s in result["samples"] if s["allowable_kpa"] is None]
    assert missing == [19, 19.1, 19.2, 19.3, 19.4, 19.5]
    assert result["curves"]["vs"]["declared"] == 6


def test_soil_without_a_width_gets_a_warning(cli, soil):
    assert "give --width" in cli(*soil).stderr
    result = cli(*soil, "--width", 2, "--json").json()
    assert (result["samples"][0]["allowable_kpa"], result["warnings"]) == (pytest.approx(91), [])


@pytest.mark.parametrize(
    ("options", "code", "verdict"),
    [
        (("--depth", 1, "--width", 2), 0, "Allowable pressure 91 kPa"),
        (("--depth", 9, "--width", 2), 0, "at most 91 kPa"),
        (("--depth", 1, "--load", 364), 0, "square footing 2 m wide carries"),
        (("--depth", 1, "--load", 182, "--strip"), 0, "strip footing 2 m wide carries"),
        (("--depth", 1, "--load", 400, "--width", 2), 1, "does not carry"),
        (("--depth", 9, "--load", 364), 1, "not confirmed"),
        (("--depth", 1, "--load", 20000), 1, "No footing carries"),
    ],
)
def test_verdicts(cli, soil, options, code, verdict):
    result = cli(*soil, *options)
    assert result.exit_code == code
    assert verdict in result.stdout


def test_a_failed_check_gives_the_width_that_would_do(cli, soil):
    load = cli(*soil, "--depth", 1, "--load", 364, "--width", 1, "--json").json()["load"]
    assert (load["required_width_m"], load["pressure_kpa"], load["holds"]) == (2, 364, False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--width", 12.5, "--depth", 1), "ends at 12 m"),
        (("--width", 12.5), "ends at 12 m"),
        (("--width", "nan"), "width is nan"),
        (("--width", 0, "--depth", 1), "width is 0"),
        (("--load", 100), "add --depth"),
        (("--load", -1, "--depth", 1), "load is -1"),
        (("--matrix", "granite"), "sandstone"),
        (("--matrix-density", 2.65), "kg/m³"),
        (("--vs", "DTS"), "no curve 'DTS'; there are Vs (m/s)"),
    ],
)
def test_bad_options(cli, soil, options, message):
    result = cli(*soil, *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_swapped_curves_are_refused(cli, generated):
    assert "swapped" in cli(*generated, "--vs", "DTP", "--vp", "DTS").stderr


def test_pressuremeter_results_from_their_own_file(cli, soil, tmp_path):
    (tmp_path / "tests.csv").write_text("derinlik (m);presiyometre (kg/cm2)\n2;4,5\n", "utf-8")
    (test,) = cli(*soil, "--pressuremeter", tmp_path / "tests.csv", "--json").json()[
        "pressuremeter"
    ]
    assert (test["pressuremeter_kpa"], test["ultimate_kpa"]) == pytest.approx((441.29925, 400))


def test_files(cli, generated, tmp_path):
    names = ("b.csv", "b.xlsx", "b.png")
    outs = [word for name in names for word in ("--out", tmp_path / name)]
    cli(*generated, "--width", 2, "--depth", 5, "--matrix", "limestone", "--lang", "tr", *outs)
    assert {path.name for path in tmp_path.iterdir()} == set(names)
    sheet = openpyxl.load_workbook(tmp_path / "b.xlsx").worksheets[0]
    assert (sheet["E1"].value, sheet.max_row) == ("Nihai taşıma gücü (kPa)", 242)
    # What we write can be read again.
    first, again = (
        cli("bearing", p, "--json").json()["samples"] for p in (generated[1], tmp_path / "b.csv")
    )
    assert [s["ultimate_kpa"] for s in again] == pytest.approx([s["ultimate_kpa"] for s in first])


def test_a_public_log_without_shear_is_refused(cli, public):
    result = cli("bearing", public / "logs/example_2.las")
    assert result.exit_code == 2
    assert "no shear curve" in result.stderr
    assert "72 undeclared nulls; give --unit-weight" in result.stderr


def test_a_rejected_sample_is_not_also_called_nearly_soil(cli, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("depth (m),Vp (m/s),Vs (m/s)\n1,2000,1000\n2,2000,1000\n3,800,780\n")
    (warning,) = cli("bearing", path, "--unit-weight", 20, "--json").json()["warnings"]
    assert "rejected" in warning
