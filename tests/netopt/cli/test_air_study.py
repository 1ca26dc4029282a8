import pytest
from openpyxl import load_workbook

from airvalve import Criteria, plan_network
from netopt.formats.project.reader import read_project
from netopt.operation.air_valves import design_lines
from netopt.report.airvalve.design import air_addition
from netopt.sizing.solver import solve


@pytest.fixture
def five(data):
    return data / "five-pipe/project.data", data / "five-pipe/project.gen"


def places(records):
    return [(record["line"], record["chainage_m"], record["to"]) for record in records]


def test_the_five_pipes_by_hand(cli, five):
    """The fall steepens at node 1, and node 2 is a low point. Hydrants 3 and 7 end climbs."""
    result = cli("solve", *five, "--air-valves", "--json").json()
    assert places(result["valves"]) == [("A", 800, "1")]
    assert places(result["washouts"]) == [("A", 1300, "2")]
    assert places(result["left_to_hydrants"])[::2] == [("A", 1600, "3"), ("Y2", 800, "7")]
    assert result["valves"][0]["pressure_m"] == pytest.approx(8.364 + 1, abs=1e-3)
    assert result["total_cost"] == pytest.approx(94_605.90, abs=0.01)


def test_without_credit_the_dead_ends_are_served(cli, five):
    result = cli("solve", *five, "--air-valves", "--hydrant-bore", 0, "--json").json()
    assert [valve["to"] for valve in result["valves"]] == ["1", "3", "7"]
    assert [washout["to"] for washout in result["washouts"]] == ["2", "5"]


def test_the_workbook_has_the_schedules_and_counts_them_in_the_bill(cli, five, tmp_path):
    cli("solve", *five, "--air-valves", "--hydrant-bore", 0, "--out", tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    bill = [(row[0], row[2]) for row in book["Bill of quantities"].iter_rows(values_only=True)]
    assert sum(count for item, count in bill if item.startswith("Combination air valve")) == 3
    assert ("Washout DN50", 2) in bill
    assert (book["Air valves"].max_row, book["Washouts"].max_row) == (4, 3)


def test_the_layers_and_the_json_place_each_valve_on_its_pipe(data):
    design = solve(read_project(data / "valley/project.data", data / "valley/project.gen"))
    lines = design_lines(design)
    addition = air_addition(design, lines, plan_network([x.profile for x in lines]), Criteria())
    for layer, key in zip(addition.layers, ("valves", "washouts"), strict=True):
        assert layer.fittings
        for fitting, record in zip(layer.fittings, addition.data[key], strict=True):
            pipe = design.pipes[fitting.pipe].pipe
            assert (pipe.to_node, fitting.chainage_m) == (record["to"], record["pipe_chainage_m"])
            to_the_end = abs(complex(pipe.x - record["x"], pipe.y - record["y"]))
            assert to_the_end == pytest.approx(pipe.length_m - fitting.chainage_m, abs=0.2)
            assert max(map(len, fitting.attributes)) <= 10


def test_a_long_section_needs_no_air_valves(cli, five, tmp_path):
    cli("solve", *five, "--long-section", "Y2", "--out", tmp_path / "y2.svg")
    text = (tmp_path / "y2.svg").read_text(encoding="utf-8")
    assert not list(tmp_path.glob("*section*"))
    assert "Long section of line Y2" in text
    assert "PE 200 PN6" in text


def test_a_duty_that_four_valves_cannot_meet_exits_1(cli, five, tmp_path):
    table = tmp_path / "maker.csv"
    table.write_text("orifice,duty,pressure,capacity (l/s)\n0.5,release,16,0.1\n")
    result = cli("solve", *five, "--air-valves", "--valve-table", table)
    assert result.exit_code == 1
    assert "No solution. 0+800 of line A: the release duty" in result.stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--spacing", 500), "--spacing needs --air-valves"),
        (("--long-section", "B"), "there is no line 'B'"),
    ],
)
def test_refusals(cli, five, options, message):
    result = cli("solve", *five, *options)
    assert result.exit_code == 2
    assert message in result.stderr
