import pytest
from openpyxl import load_workbook

from benchmarks.schemes import field_scheme, write_project


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    return write_project(field_scheme(20, 20), tmp_path_factory.mktemp("field"))


@pytest.fixture
def five(data):
    return data / "five-pipe/project.data", data / "five-pipe/project.gen"


def reliabilities(result):
    return {hydrant["node"]: hydrant["reliability"] for hydrant in result.json()["hydrants"]}


def test_only_a_missed_target_exits_1(cli, field):
    plain = cli("check", *field, "--json")
    lowest = min(reliabilities(plain).values())
    assert (plain.exit_code, len(reliabilities(plain)), plain.json()["runs"]) == (0, 19, 10_000)
    assert 0.8 < lowest == plain.json()["lowest_reliability"] < 0.99
    met, missed = (cli("check", *field, "--target", t) for t in (lowest, lowest + 1e-6))
    assert (met.exit_code, missed.exit_code) == (0, 1)
    assert "is missed at 1 of 19 hydrants" in missed.stdout
    assert "within the sampling error" in missed.stderr
    assert "sampling error" not in cli("check", *field, "--target", 0.5).stderr


def test_a_hydrant_that_never_opened_has_no_reliability_and_meets_no_target(cli, field):
    result = cli("check", *field, "--runs", 1, "--target", 0.5, "--json")
    assert None in reliabilities(result).values()
    assert result.exit_code == 1
    assert "never opened" in result.stderr


@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_a_saved_design_behaves_as_the_new_one(cli, field, tmp_path, kind):
    cli("solve", *field, "--out", saved := tmp_path / f"design.{kind}")
    given = cli("check", *field, "--design", saved, "--runs", 2000, "--json")
    assert reliabilities(given) == reliabilities(cli("check", *field, "--runs", 2000, "--json"))


def test_a_saved_design_that_misses_its_pressures_is_still_tested(cli, five, tmp_path):
    cli("solve", *five, "--out", saved := tmp_path / "design.json")
    result = cli("check", *five, "--design", saved, "--source-head", 959, "--json")
    assert (result.exit_code, reliabilities(result)) == (0, {"3": 1, "5": 1, "7": 0})
    assert "node 7: the pressure is 1.00 m, against 2.00" in result.stderr
    assert (result.json()["runs"], result.json()["sampled"]) == (1, False)


def test_an_existing_network_is_tested_as_it_stands(cli, five, tmp_path):
    """Hand calculation: 20 l/s lose 0.0132583 m/m in 148 mm."""
    (old := tmp_path / "old.data").write_text(
        "from to length elevation area existing renew\n0 1 1000 945 8 148 any\n"
    )
    result = cli("check", old, five[1], "--json")
    assert result.exit_code == 0
    assert result.json()["hydrants"][0]["lowest_pressure_m"] == pytest.approx(1.7417, abs=1e-4)
    assert "renew is ignored" in result.stderr


def test_named_sets_have_the_papers_pressures(cli, five):
    """With all open, the paper's; alone, hydrant 3 at least has what its last pipe leaves."""
    result = cli("check", *five, "--open", "all=3,5,7", "--open", "3", "--json")
    together, alone = result.json()["turns"]
    assert (together["name"], together["flow_lps"], alone["name"]) == ("all", 70, "2")
    found = {hydrant["node"]: hydrant["pressure_m"] for hydrant in together["hydrants"]}
    assert found == pytest.approx({"3": 6.26, "5": 45.52, "7": 2.00}, abs=0.005)
    upstream = 6.6358 * (20 / 70) ** 1.96 + 3.1247 * (20 / 40) ** 1.96
    assert alone["hydrants"][0]["pressure_m"] == pytest.approx(20 - upstream - 3.9775, abs=0.001)


def test_a_schedule_from_turkish_excel_is_the_same_turns(cli, five, tmp_path):
    (file := tmp_path / "n.csv").write_bytes(
        "Nöbet;Düğüm\nSalı;3\nÇarş;7\nSalı;5\n".encode("cp1254")
    )
    typed = cli("check", *five, "--open", "Salı=3,5", "--open", "Çarş=7", "--json")
    assert (
        cli("check", *five, "--schedule", file, "--json").json()["turns"] == typed.json()["turns"]
    )
    assert "Her nöbette" in cli("check", *five, "--schedule", file, "--lang", "tr").stdout


def test_every_fault_of_a_schedule_is_told_with_its_line(cli, five, tmp_path):
    (file := tmp_path / "turns.csv").write_text("turn,node\na,3\na,2\nb,99\n,5\n")
    result = cli("check", *five, "--schedule", file)
    assert result.exit_code == 2
    for fault in ("3: node '2' is no hydrant", "4: there is no node '99'", "5: turn is missing"):
        assert f"line {fault}" in result.stderr


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("check --target 95", "such as 0.95"),
        ("check --target nan", "such as 0.95"),
        ("check --runs 0", "runs is 0"),
        ("check --seed -1", "seed is -1"),
        ("check --open 3,4", "there is no node '4'"),
        ("check --open a=", "names no hydrant"),
        ("check --open a=3 --open a=5", "already a turn a"),
        ("check --open 3 --runs 5", "no random draws"),
        ("check --design none.json --no-split", "nothing is sized"),
        ("solve --reliability 99", "such as 0.99"),
        ("solve --seed 3", "needs --reliability"),
        ("solve --wave-speed 400", "needs --surge"),
        ("solve --surge --wave-speed nan", "50 to 1600"),
    ],
)
def test_bad_options_exit_2(cli, five, command, message):
    name, *options = command.split()
    result = cli(name, *five, *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_map_plots_and_workbook_are_written(cli, field, tmp_path):
    outs = ("--out", tmp_path / "c.svg", "--out", tmp_path / "c.xlsx")
    assert cli("check", *field, "--runs", 500, "--lang", "tr", *outs).exit_code == 0
    drawn = {path.name for path in tmp_path.glob("*.svg")}
    assert drawn == {"c.svg", "c-hydrants.svg", "c-short.svg", "c-curves-1.svg"}
    book = load_workbook(tmp_path / "c.xlsx")
    assert book.sheetnames[:3] == ["Hidrantlar", "Darboğazlar", "İndeksli karakteristik eğriler"]
    assert book["Hidrantlar"].max_row == 20


def test_a_design_for_a_reliability_passes_the_check_for_it(cli, field, tmp_path, monkeypatch):
    monkeypatch.setattr("netopt.operation.reliable._EFFORTS", ((1000, 1e9),))
    saved = tmp_path / "design.json"
    solved = cli("solve", *field, "--reliability", 0.95, "--curve", "--out", saved, "--json").json()
    plain = cli("solve", *field, "--json").json()["total_cost"]
    assert solved["status"] == "feasible"
    assert 0 < solved["reliability"]["premium"] == pytest.approx(solved["total_cost"] - plain)
    test = ("check", *field, "--runs", 300_000, "--target", 0.95)
    assert (cli(*test, "--design", saved).exit_code, cli(*test).exit_code) == (0, 1)


def test_an_unmet_target_exits_1_and_writes_no_design(cli, five, tmp_path):
    (old := tmp_path / "old.data").write_text(
        "from to length elevation area existing design_flow\n0 1 1000 945 8 148 10\n"
    )
    result = cli("solve", old, five[1], "--reliability", 0.9, "--json", "--out", tmp_path / "d.csv")
    assert (result.exit_code, result.json()["status"]) == (1, "target_missed")
    assert not (tmp_path / "d.csv").exists()


def test_surge_screening_warns_and_fails_nothing(cli, five):
    result = cli("solve", *five, "--surge")
    assert result.exit_code == 0
    assert "not a transient analysis" in result.stdout
    assert "could exceed the pressure class in 1-5, 1-2, 2-3, 2-7;" in result.stderr
    rows = cli("solve", *five, "--surge", "--json").json()["surge"]
    assert {row["to"] for row in rows if row["within_class"]} == {"1"}


def test_the_report_says_whose_sizes_were_tested(cli, five, tmp_path):
    cli("solve", *five, "--out", saved := tmp_path / "design.json")
    assert "a new design's" in cli("check", *five).stdout
    assert "as given" in cli("check", *five, "--design", saved).stdout


def test_a_rotation_counts_only_the_hydrants_that_it_opens(cli, five, tmp_path):
    cli("solve", *five, "--out", saved := tmp_path / "design.json")
    turn = ("--open", "3,7", "--target", 1, "--hydrant-pressure", 200)
    words = " ".join(cli("check", *five, "--design", saved, *turn).stdout.split())
    assert "missed at 2 of 2 hydrants" in words
    assert "In no turn, so not tested 1" in words


def test_a_surge_warning_gives_a_bare_bore_its_unit(cli, five, tmp_path):
    (old := tmp_path / "old.data").write_text(
        "from to length elevation area existing\n0 1 1000 900 8 148\n"
    )
    assert "no wave speed is known for 148 mm" in cli("solve", old, five[1], "--surge").stderr


def test_a_model_is_not_taken_for_a_saved_design(cli, data, tmp_path):
    files = data / "five-pipe/project.data", data / "five-pipe/project.gen"
    cli("solve", *files, "--out", tmp_path / "d.inp")
    result = cli("check", *files, "--design", tmp_path / "d.inp")
    assert (result.exit_code, result.stderr.count("error")) == (2, 1)
    assert "save it as .xlsx or .json" in result.stderr
