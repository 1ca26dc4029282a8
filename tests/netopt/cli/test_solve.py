import csv
import os
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest

import netopt
from netopt.formats.project.data import write_data


@pytest.fixture
def five(cli, tmp_path):
    assert cli("example", "five-pipe", tmp_path).exit_code == 0
    return tmp_path / "project.data", tmp_path / "project.gen"


def edit(path, old, new):
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_the_summary_gives_the_papers_answer(cli, five):
    result = cli("solve", *five)
    assert (result.exit_code, result.stderr) == (0, "")
    for shown in ("94,605.90", "326.90", "173.10", "1,889.66", "Bill of quantities", "net_ratio"):
        assert shown in result.stdout


def test_json_has_the_promised_keys_and_table_9s_figures(cli, five):
    answer = cli("solve", *five, "--json").json()
    assert (answer["status"], answer["engine"], answer["warnings"]) == ("optimal", "simplex", [])
    pipe = answer["pipes"][0]
    promised = {
        "from": "0",
        "to": "1",
        "length_m": 800,
        "elevation_m": 945,
        "x": None,
        "y": None,
        "flow_lps": 70,
        "head_m": 953.364,
        "pressure_m": 8.364,
        "static_pressure_m": 15,
    }
    assert {key: pipe[key] for key in promised} == pytest.approx(promised, abs=1e-3)
    promised = {
        "material": "PE",
        "nominal_mm": 280,
        "inner_mm": 260,
        "pn_bar": 6,
        "length_m": 800,
        "velocity_ms": 1.318,
        "gradient_m_per_km": 8.2948,
        "head_loss_m": 6.636,
        "cost": 38720,
    }
    assert {key: pipe["segments"][0][key] for key in promised} == pytest.approx(promised, abs=1e-3)


def test_an_impossible_design_exits_1_says_why_and_writes_no_table(cli, five, tmp_path):
    result = cli("solve", *five, "--source-head", "957", "--out", tmp_path / "d.csv")
    assert result.exit_code == 1
    for shown in ("at 7, by up to 1.26 m", "velocity floor", "958.27 m"):
        assert shown in result.stdout
    assert not (tmp_path / "d.csv").exists()
    answer = cli("solve", *five, "--hydrant-pressure", "25", "--json").json()
    assert (answer["status"], answer["sources"][0]["workable_head_m"]) == ("infeasible", None)


def test_a_head_in_an_option_is_read_with_the_same_care(cli, five):
    assert cli("solve", *five, "--source-head", "960,125").exit_code == 0
    assert "could be 1.05 or 1050" in cli("solve", *five, "--source-head", "1,050").stderr


def test_bad_input_in_both_files_exits_2_with_both(cli, five):
    edit(five[0], "300", "-300")
    edit(five[1], "module", "modul3")
    result = cli("solve", *five, "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "project.data, line 5" in result.stderr
    assert "project.gen, line 7" in result.stderr


def test_a_bore_in_metres_is_warned_of_though_nothing_fits(cli, five):
    edit(five[1], "280      260", "280      0.26")
    assert "inner 0.26 was taken as mm" in cli("solve", *five).stderr


def test_a_long_network_prints_a_summary_and_how_to_get_the_rest(cli, data):
    files = data / "valley/project.data", data / "valley/project.gen"
    short, whole = cli("solve", *files).stdout, cli("solve", *files, "--all").stdout
    assert "--all prints them" in short
    assert len(short.splitlines()) < 150 < 300 < len(whole.splitlines())


def test_every_output_says_that_built_in_prices_are_illustrative(cli, data, tmp_path):
    files = data / "valley/project.data", data / "valley/project.gen"
    result = cli(
        "solve", *files, *(f"--out={tmp_path}/d.{kind}" for kind in ("csv", "json", "xlsx"))
    )
    book = openpyxl.load_workbook(tmp_path / "d.xlsx")
    texts = [(tmp_path / name).read_text("utf-8") for name in ("d.csv", "d.json")]
    texts += [result.stdout, str(list(book["Summary"].values)), str(list(book["Pipes"].values))]
    assert all("illustrative" in text for text in texts)


def test_the_workbook_has_table_10_in_turkish_with_real_numbers(cli, five, tmp_path):
    cli("solve", *five, "--lang", "tr", "--out", tmp_path / "d.xlsx")
    book = openpyxl.load_workbook(tmp_path / "d.xlsx")
    assert {"Borular", "Düğümler", "Metraj", "Ölçütler", "Uyarılar"} <= set(book.sheetnames)
    assert {sheet.freeze_panes for sheet in book} == {"A2"}
    header, _, second, *_ = book["Borular"].values
    row = dict(zip(header, second, strict=True))
    printed = {
        "Çap 1 (mm)": 250,
        "Uzunluk 1 (m)": 326.90,
        "Çap 2 (mm)": 225,
        "Dinamik Seviye (m)": 30.24,
        "İstenen Düşü (m)": 922,
        "Toplam Alan (ha)": 16,
    }
    assert {key: row[key] for key in printed} == pytest.approx(printed, abs=0.005)


def test_users_text_stays_text(cli, five, tmp_path):
    edit(five[0], "A(Y1)", "=A1")
    edit(five[0], "2     7", "2     [/b]\x1b")
    result = cli("solve", *five, "--out", tmp_path / "d.xlsx", "--out", tmp_path / "d.csv")
    assert "[/b]" in result.stdout
    assert "\x1b" not in result.stdout
    cell = openpyxl.load_workbook(tmp_path / "d.xlsx")["Pipes"]["D2"]
    assert (cell.value, cell.data_type) == ("=A1", "s")
    with (tmp_path / "d.csv").open(encoding="utf-8-sig") as stream:
        assert next(csv.DictReader(stream))["Name"] == "'=A1"


@pytest.mark.parametrize("language", ["en", "tr"])
@pytest.mark.parametrize("kind", ["data", "csv", "xlsx"])
def test_convert_loses_nothing(cli, five_pipes, tmp_path, kind, language):
    first, *others = five_pipes.pipes
    odd = replace(
        first,
        name='=A1 "x"; #2',
        line="Şube 1",
        length_m=12.345,
        x=1.5,
        y=-2.0,
        valve_m=0.0,
        pressure_m=0.0,
        design_flow_lps=0.0,
        existing_mm=200.0,
        roughness_mm=1.0,
        c=100.0,
        renew="any",
        extra_price=1.125,
        flow_lps=3.0,
        profile=((5.0, 950.25),),
        path=((0.0, 0.0), (1.5, -2.0)),
    )
    write_data(tmp_path / "in.data", [odd, *others])
    target = tmp_path / f"out.{kind}"
    assert cli("convert", tmp_path / "in.data", target, "--lang", language).exit_code == 0
    read = netopt.read_project(target, five_pipes.criteria)
    assert (read.pipes, read.warnings) == ((odd, *others), ())


def test_an_input_is_never_overwritten(cli, five, tmp_path):
    (tmp_path / "prices.csv").write_text("inner,price\n260,5\n")
    five[1].write_text(five[1].read_text().split("[pipes]")[0] + "[pipes]\ncatalogue = prices.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for arguments in (
        ("solve", *five, "--out", tmp_path / "prices.csv"),
        ("convert", five[0], five[0]),
        ("example", "five-pipe", tmp_path),
    ):
        assert cli(*arguments).exit_code == 2
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_pump_reports_its_duty_the_parts_of_the_cost_and_the_curve(cli, five, tmp_path):
    edit(five[1], "960   955", "950   955")
    edit(
        five[1],
        "[demand]",
        "[pump]\nstation_cost = 1000\nvolume = 1e5\nefficiency = 70 %\ntariff = 0.1\nrate = "
        "0.08\nyears = 20\n[demand]",
    )
    answer = cli("solve", *five, "--json", "--out", tmp_path / "curve.svg").json()
    pump = answer["pumps"][0]
    assert answer["total_cost"] == pytest.approx(
        answer["pipe_cost"] + pump["station_cost"] + pump["energy_cost"]
    )
    assert pump["power_kw"] == pytest.approx(9.81 * 0.07 * pump["head_m"] / 0.7)
    totals = [point["total_cost"] for point in answer["cost_curves"][0]["points"]]
    assert min(filter(None, totals)) == pytest.approx(answer["total_cost"])
    assert "<svg" in (tmp_path / "curve.svg").read_text("utf-8")


def run_python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def test_a_plain_solve_imports_nothing_heavy(five):
    code = (
        "import atexit, sys; from netopt.cli.app import main\n"
        "heavy = {'pandas', 'geopandas', 'matplotlib', 'numba', 'scipy', 'openpyxl'}\n"
        "atexit.register(lambda: print(heavy & set(sys.modules), file=sys.stderr)); main()"
    )
    result = run_python(code, "solve", *five)
    assert (result.returncode, result.stderr.strip()) == (0, b"set()")


def test_a_dos_console_does_not_crash_on_turkish(five):
    code = "from netopt.cli.app import main; main()"
    result = run_python(code, "solve", *five, "--lang", "tr", PYTHONIOENCODING="cp857")
    assert "En uygun tasarım: toplam maliyet 94.605,90" in result.stdout.decode("cp857")


def test_a_pump_that_is_too_weak_is_told_its_lift(cli, five):
    pump = "station_cost = 400\nvolume = 6e4\nefficiency = 0.7\ntariff = 0.1\nrate = 0\nyears = 20"
    edit(five[1], "[demand]", f"[pump]\n{pump}\nmax_head = 5\n[demand]")
    result = cli("solve", *five, "--source-head", 950)
    assert result.exit_code == 1
    assert "would have to lift 8.27 m, to a head of 958.27 m" in result.stdout


def test_the_curve_does_not_pass_off_the_split_cost_as_a_ruled_designs(cli, five):
    shown = cli("solve", *five, "--no-split", "--curve").stdout
    assert "freely split" in shown
    assert "this design" not in shown
