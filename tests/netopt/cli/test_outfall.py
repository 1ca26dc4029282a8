import re
from pathlib import Path

import pytest
from openpyxl import load_workbook

from netopt.report.outfall import words

EVERY_TABLE = (
    Path(__file__).parents[1] / "formats" / "outfall" / "samples" / "outfall-format-1.toml"
)


@pytest.fixture
def case(data, tmp_path):
    """The tapered example, with a short storm or no span, and with some text replaced."""

    def write(*changes, span=False):
        text = (data / "outfall-tapered" / "case.toml").read_text(encoding="utf-8")
        text = text.replace("[span]", "[span]\nwave_cycles = 2")
        if not span:
            text = re.sub(r"\[span\].*(?=\[criteria\])", "", text, flags=re.DOTALL)
        for old, new in changes:
            text = text.replace(old, new)
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        return tmp_path / "case.toml"

    return write


def test_the_tapered_example_slides(cli, data):
    # The figures are those of the separate programs that tests/outfall compares with.
    result = cli("outfall", data / "outfall-tapered" / "case.toml", "--json")
    found = result.json()
    assert result.exit_code == 1
    failed = [
        (c["name"], round(c["value"], 2), c["limit"]) for c in found["checks"] if not c["passed"]
    ]
    assert failed == [("sliding", 0.64, 1.5)]
    assert sum(port["flow_lps"] for port in found["ports"]) == pytest.approx(750)
    assert found["stability"]["ballast_swept_kn_per_m"] == pytest.approx(2.524, abs=5e-4)
    assert found["stability"]["ballast_peaks_added_kn_per_m"] == pytest.approx(3.008, abs=5e-4)
    assert found["dynamics"]["planes"][0]["frequencies_rad_s"][0] == pytest.approx(1.758, abs=5e-4)
    assert "record" not in found


def test_the_buried_example_passes_in_the_generated_earthquake(cli, data):
    folder = data / "outfall-buried"
    result = cli("outfall", folder / "case.toml", "--record", folder / "generated.AT2", "--json")
    assert result.exit_code == 0
    assert result.json()["record"]["peak_ms2"] == pytest.approx(0.3 * 9.81)
    assert result.json()["checks"][-1]["name"] == "earthquake_stress"


def test_a_saved_proposal_passes_as_it_was_shown(cli, case, tmp_path):
    flags = ("--propose-diffuser", "--propose-ballast", "--out", tmp_path / "new.toml")
    shown = cli("outfall", case(), *flags, "--json")
    again = cli("outfall", tmp_path / "new.toml", "--json")
    assert (shown.exit_code, again.exit_code) == (0, 0)
    assert again.json() == shown.json()


def test_no_diffuser_is_the_answer_no(cli, case):
    path = case(("[soil]", "[shore]\navailable_head_m = 1\n[soil]"))
    result = cli("outfall", path, "--propose-diffuser")
    assert result.exit_code == 1
    assert "no diffuser was found" in result.stderr


def test_a_breaking_wave_fails_and_shows_no_ballast(cli, case):
    result = cli("outfall", case(("height_m = 2.5", "height_m = 14")))
    assert result.exit_code == 1
    assert re.search(r"breaking limit .* FAILS", result.stdout)
    assert re.search(r"Sliding .* NOT VALID", result.stdout)
    assert "allast" not in result.stdout
    assert "the wave breaks" in result.stderr


def test_the_ballast_of_an_air_filled_pipe_is_a_headline(cli, case):
    result = cli("outfall", case(("air_filled = false", "air_filled = true")))
    # By hand: the full pipe's 2.524 kN/m, and 9.80 × π/4 × 0.98² for the missing effluent.
    assert re.search(r"Ballast needed, all checks +9\.916 kN/m", result.stdout)


def test_plots_and_workbook(cli, case, tmp_path):
    (tmp_path / "shake.csv").write_text("t,a (g)\n0,0\n0.1,0.2\n0.2,-0.2\n0.3,0\n")
    outputs = ("--out", tmp_path / "o.svg", "--out", tmp_path / "o.xlsx", "--lang", "tr")
    path = case(("Tapered diffuser", "=1+1"), span=True)
    result = cli("outfall", path, "--record", tmp_path / "shake.csv", *outputs)
    assert re.search(r"Kayma güvenliği +0,645 .* SAĞLAMIYOR", result.stdout)
    names = {path.stem for path in tmp_path.glob("*.svg")}
    assert names == {"o", "o-stability", "o-modes", "o-wave", "o-earthquake"}
    book = load_workbook(tmp_path / "o.xlsx")
    assert book["Delikler, uçtan başlayarak"].max_row == 22
    assert book["Özet"]["A2"].data_type == "s"


def test_a_case_with_a_main_line_and_a_tower(cli):
    result = cli("outfall", EVERY_TABLE)
    for label in ("Total head", "Surge tower drawdown", "Ring stress", "Sliding", "Port spacing"):
        assert label in result.stdout
    assert max(map(len, result.stdout.splitlines()[1:])) <= 100


def test_faults_of_both_files_come_together(cli, case, tmp_path):
    (tmp_path / "shake.txt").write_text("not a record")
    result = cli("outfall", case(("tide_m", "tides")), "--record", tmp_path / "shake.txt")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "sea.tides" in result.stderr
    assert "shake.txt: --record cannot read this" in result.stderr


def test_the_manual_explains_every_check(data):
    manual = (data.parent / "docs" / "outfall.md").read_text(encoding="utf-8")
    assert [name for name in words.CHECKS if f"`{name}`" not in manual] == []


def test_turkish_plots_have_decimal_commas_on_their_axes(cli, case, tmp_path):
    cli("outfall", case(), "--lang", "tr", "--out", tmp_path / "plot.svg")
    ticks = re.findall(r"<!-- (0[.,]\d+) -->", (tmp_path / "plot.svg").read_text("utf-8"))
    assert "0,4" in ticks
    assert not any("." in tick for tick in ticks)


def test_a_wave_over_the_depth_limit_is_doubted_before_it_is_too_steep(cli, case):
    found = cli("outfall", case(("depth_m = 25", "depth_m = 3.1")), "--json").json()
    assert next(c["passed"] for c in found["checks"] if c["name"] == "wave_breaking")
    assert any("0.81 of the depth" in warning for warning in found["warnings"])


def test_a_port_that_does_not_flow_fails_without_being_called_laminar(cli, case):
    found = cli("outfall", case(("slope = 0.001", "slope = 0.1")), "--json").json()
    assert next(c["value"] for c in found["checks"] if c["name"] == "froude") == 0
    assert not any("turbulent" in warning for warning in found["warnings"])
