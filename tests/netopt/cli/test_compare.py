"""Costs come from table 10 of Marım, Darama and Bozkuş, changed by hand at its unit prices."""

import csv
import shutil

import openpyxl
import pytest

from netopt.formats.files import confined_to

TABLE_10_COST = 105_869.55
LARGER = {"PE;160;300,00;1,16;;;;;6504,00": "PE;180;300,00;0,91;;;;;7701,00"}
SMALLER = {"PE;200;800,00;0,74;;;;;23728,00": "PE;180;800,00;0,91;;;;;20536,00"}


@pytest.fixture
def add(tmp_path, data):
    """Copy the legacy example under a name, with changes to whichever file holds each text."""

    def add(name, changes=None, suffixes=(".data", ".gen", ".csv")):
        for suffix in suffixes:
            text = (data / f"legacy/five-pipe{suffix}").read_text("cp1254")
            for old, new in (changes or {}).items():
                text = text.replace(old, new)
            (tmp_path / f"{name}{suffix}").write_text(text, "cp1254")

    return add


@pytest.fixture
def compare(cli, tmp_path):
    return lambda *options: cli("compare", tmp_path, "--jobs", 1, *options)


def only(result):
    (project,) = result.json()["projects"]
    return project


def kinds(project):
    return [(difference["pipe"], difference["kind"]) for difference in project["differences"]]


def test_the_legacy_example_is_the_same(cli, data):
    result = cli("compare", data / "legacy", "--json")
    project = only(result)
    assert (result.exit_code, result.stderr) == (0, "")
    assert (project["name"], project["verdict"]) == ("five-pipe", "same")
    assert project["legacy_cost"] == pytest.approx(TABLE_10_COST, abs=1e-6)
    assert project["cost"] == pytest.approx(TABLE_10_COST, abs=0.005)
    assert (project["area_ha"], project["flow_lps"], project["node_count"]) == (28, 70, 6)
    assert project["differences"] == project["legacy_breaches"] == []


@pytest.mark.parametrize(
    ("language", "words"),
    [("en", ["105,869.55", "Legacy", "same"]), ("tr", ["105.869,55", "Maliyet", "aynı"])],
)
def test_table_5_on_screen(cli, data, language, words):
    shown = cli("compare", data / "legacy/five-pipe.data", "--lang", language).stdout
    assert all(word in shown for word in words)
    assert max(map(len, shown.splitlines())) <= 100


def test_a_changed_diameter_names_its_pipe(add, compare):
    add("a", LARGER)
    result = compare("--json")
    project = only(result)
    assert (result.exit_code, project["verdict"]) == (0, "cheaper")
    assert kinds(project) == [("2-3", "size")]
    assert project["difference"] == pytest.approx(-300 * (25.67 - 21.68), abs=0.01)
    assert "2-3 A size PE 180 PN6 PE 160 PN6" in " ".join(compare().stdout.split())


def test_a_cost_that_was_not_brought_up_to_date_is_repriced(add, compare):
    add("a", {"PE;160": "PE;180"})
    result = compare("--json")
    project = only(result)
    assert (project["verdict"], kinds(project)) == ("cheaper", [("2-3", "size")])
    assert project["stated_cost"] == pytest.approx(TABLE_10_COST)
    assert project["legacy_cost"] == pytest.approx(TABLE_10_COST + 1197, abs=0.05)
    assert "cost of pipe 2-3" in result.stderr


def test_a_cheaper_old_design_is_explained(add, compare):
    """20 l/s lose 1.40·0.02^1.96·0.167^-5.19/1000 = 0.0070835 a metre, against 0.0040493."""
    add("a", SMALLER)
    result = compare("--json")
    project = only(result)
    assert (result.exit_code, project["verdict"]) == (1, "dearer")
    (breach,) = project["legacy_breaches"]
    assert (breach["to"], breach["kind"], breach["limit_m"]) == ("7", "pressure", 2)
    assert breach["value_m"] == pytest.approx(2 - 800 * (0.0070835 - 0.0040493), abs=0.002)
    assert "node 7" in compare().stdout


def test_a_broken_velocity_limit_is_named(add, compare):
    """30 l/s in a bore of 148 mm run at 1.744 m/s."""
    add("a", {"PE;180;500,00;1,37;;;;;12835,00": "PE;160;500,00;1,74;;;;;10840,00"})
    (breach,) = only(compare("--json"))["legacy_breaches"]
    assert (breach["to"], breach["kind"], breach["limit_ms"]) == ("5", "vmax", 1.5)
    assert breach["value_ms"] == pytest.approx(1.744, abs=0.001)


@pytest.mark.parametrize(
    ("changes", "difference", "options"),
    [
        ({";12;30;": ";12;31;"}, ("1-5", "flow"), ["--flow-tolerance", 1]),
        ({"45,52": "45,02"}, ("1-5", "pressure"), ["--pressure-tolerance", 0.6]),
        (
            {"326,90": "327,90", "173,10": "172,10", "14252,70": "14296,44", "6333,85": "6297,14"},
            ("1-2", "split"),
            ["--split-tolerance", 2],
        ),
    ],
)
def test_each_tolerance_can_be_widened(add, compare, changes, difference, options):
    add("a", changes)
    strict = only(compare("--json", "--cost-tolerance", 0.01))
    assert (strict["verdict"], kinds(strict)) == ("equal-cost", [difference])
    assert only(compare("--json", "--cost-tolerance", 0.01, *options))["verdict"] == "same"


@pytest.mark.parametrize(("suffix", "language"), [(".xlsx", "en"), (".csv", "tr"), (".json", "en")])
def test_our_own_output_is_the_same(cli, compare, data, tmp_path, suffix, language):
    files = [shutil.copy(data / f"valley/project{end}", tmp_path) for end in (".data", ".gen")]
    cli("solve", *files, "--out", tmp_path / f"project{suffix}", "--lang", language, "--json")
    project = only(compare("--json"))
    assert project["verdict"] == "same"
    assert project["legacy_cost"] == pytest.approx(project["cost"], rel=1e-12)
    assert project["illustrative_prices"]


def test_broken_projects_do_not_stop_the_pool(add, cli, tmp_path):
    add("a-good")
    add("b-dearer", SMALLER)
    add("c-bad-number", {"\t500\t": "\tfive\t"})
    add("d-no-gen", suffixes=(".data", ".csv"))
    add("e-no-result", suffixes=(".data", ".gen"))
    add("f-no-data", suffixes=(".gen", ".csv"))
    add("g-impossible", {"960   955": "950   945"})
    result = cli("compare", tmp_path, "--json", "--jobs", 2)
    projects = result.json()["projects"]
    assert result.exit_code == 2
    assert [project["verdict"] for project in projects] == ["same", "dearer", *["error"] * 5]
    reasons = ["'five' is not a number", "d-no-gen.gen", "--totals", "f-no-data.data", "no design"]
    for project, reason in zip(projects[2:], reasons, strict=True):
        assert reason in project["reason"]
    assert projects[-1]["legacy_breaches"]


@pytest.mark.parametrize("suffix", [".OUT", ".txt"])
def test_names_in_capitals(add, compare, tmp_path, suffix):
    add("ivrindi")
    for old, new in {".data": ".DATA", ".gen": ".GEN", ".csv": suffix}.items():
        stem = "İVRİNDİ" if old == ".csv" else "IVRINDI"
        (tmp_path / f"ivrindi{old}").rename(tmp_path / f"{stem}{new}")
    assert only(compare("--json"))["verdict"] == "same"


def test_of_two_results_the_old_programs_is_read_and_neither_overwritten(add, compare, tmp_path):
    add("a", LARGER)
    (tmp_path / "a.csv").rename(tmp_path / "a.out")
    add("a")
    result = compare("--json")
    assert only(result)["verdict"] == "cheaper"
    assert "a.out was read, and not a.csv" in result.stderr
    assert "never overwrites" in compare("--out", tmp_path / "a.csv").stderr


def test_a_price_list_read_by_a_worker_is_never_overwritten(add, cli, data, tmp_path):
    prices = (data / "legacy/five-pipe.gen").read_text().partition("[pipes]\n")[2]
    (tmp_path / "prices.csv").write_text(prices)
    for name in "ab":
        add(name, {prices: "catalogue = prices.csv"})
    result = cli("compare", tmp_path, "--jobs", 2, "--out", tmp_path / "prices.csv")
    assert result.exit_code == 2
    assert "never overwrites" in result.stderr
    assert (tmp_path / "prices.csv").read_text() == prices


def test_uploads_cannot_name_a_file_elsewhere(add, cli, data, tmp_path):
    prices = (data / "legacy/five-pipe.gen").read_text().partition("[pipes]\n")[2]
    add("a")
    add("b", {prices: "catalogue = ../prices.csv"})
    with confined_to(tmp_path):
        good, refused = cli("compare", tmp_path, "--jobs", 2, "--json").json()["projects"]
    assert good["verdict"] == "same"
    assert "not a plain file name" in refused["reason"]


def test_totals_alone(add, compare, tmp_path):
    for name in "abc":
        add(name, suffixes=(".data", ".gen"))
    (tmp_path / "totals.csv").write_text("name,cost\na,105870\nb,110000\nc,100000")
    result = compare("--totals", tmp_path / "totals.csv", "--json")
    assert result.exit_code == 1
    assert [(p["verdict"], p["legacy_cost"]) for p in result.json()["projects"]] == [
        ("equal-cost", 105_870),
        ("cheaper", 110_000),
        ("dearer", 100_000),
    ]


def test_a_total_overrules_a_result_aloud(add, compare, tmp_path):
    add("a")
    (tmp_path / "totals.csv").write_text("name,cost\na,110000")
    result = compare("--totals", tmp_path / "totals.csv", "--json")
    assert only(result)["verdict"] == "cheaper"
    assert "adds up to 105,869.55, but --totals gives 110,000.00" in result.stderr


def test_a_result_without_a_header_is_told_its_own_option(add, compare, tmp_path):
    add("a", suffixes=(".data", ".gen"))
    (tmp_path / "a.out").write_text("0 1 280\n1 2 250\n2 3 160\n4 5 180\n6 7 200")
    assert "--result-columns" in only(compare("--json"))["reason"]
    project = only(compare("--json", "--result-columns", "from,to,diameter"))
    assert project["legacy_cost"] == pytest.approx(TABLE_10_COST + 173.1 * 7.01, abs=0.05)


def test_files_hold_table_5_and_the_details(add, compare, tmp_path):
    add("=A1", SMALLER)
    out = tmp_path / "out"
    compare(*(word for end in ("xlsx", "csv", "png") for word in ("--out", out / f"table.{end}")))
    book = openpyxl.load_workbook(out / "table.xlsx")
    row = book["Projects"][2]
    assert (row[0].value, row[0].data_type) == ("=A1", "s")
    assert row[4].value == pytest.approx(TABLE_10_COST - 800 * (29.66 - 25.67))
    assert book["Pipes that differ"]["B2"].value == "2-7"
    assert "node 7" in book["Limits the legacy design breaks"]["D2"].value
    (line,) = csv.DictReader((out / "table.csv").read_text("utf-8-sig").splitlines())
    assert (line["Project"], line["Verdict"]) == ("'=A1", "dearer")
    assert (out / "table.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "found no NAME.data"),
        (["--flow-tolerance", "nan"], "the flow tolerance is nan"),
        (["--gen", "a.gen", "--totals", "totals.csv"], "reads no old results"),
    ],
)
def test_bad_usage(compare, options, message):
    result = compare(*options)
    assert result.exit_code == 2
    assert message in result.stderr
