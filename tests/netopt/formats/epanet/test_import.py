"""Expected values are the real EPANET engine's, or can be read off the small models."""

import random
from dataclasses import replace

import pytest
from epanet import toolkit

from netopt import InputError, Project, Source, read_criteria, read_project, solve
from netopt.formats.epanet.looped_flows import looped_flows
from netopt.formats.epanet.model import read_model
from netopt.formats.epanet.reader import read_inp
from netopt.formats.text import ReadOptions
from netopt.network.pump import Pump
from tests.epanet_engine import link_values, node_values, opened, run_epanet

MODEL = """\
[TITLE]
Çumra sulaması
[JUNCTIONS]
;ID  Elev  Demand
A    60
B    55    4
Çeşme  50  7.5  ; ağaçlık
[RESERVOIRS]
R    100
[PIPES]
1  R  A      800  200  130
2  B  A      300  150  130  Open
3  A  Çeşme  400  100  130  0  Open
[OPTIONS]
Units  LPS
"""
LOOP = MODEL + "[PIPES]\n4 B Çeşme 2000 50 130\n"
PUMP = Pump(station_cost=300, volume_m3=2e5, efficiency=0.75, tariff=0.1, rate=0.08, years=25)


@pytest.fixture
def inp(tmp_path):
    return tmp_path / "model.inp"


@pytest.fixture
def read(inp):
    def run(text, *sources, open_loops=False, saved_as="utf-8", **options):
        inp.write_bytes(text.encode(saved_as))
        return read_inp(inp, sources, ReadOptions(**options), open_loops=open_loops)

    return run


def rows(network):
    return {p.label: (p.length_m, p.elevation_m, p.flow_lps) for p in network.pipes}


def warned(network, words):
    return any(words in warning for warning in network.warnings)


def test_pipes_are_turned_downstream(read):
    network = read(MODEL)
    assert rows(network) == {"R-A": (800, 60, 0), "A-B": (300, 55, 4), "A-Çeşme": (400, 50, 7.5)}
    assert network.sources == [Source("R", head_m=100, elevation_m=100)]


@pytest.mark.parametrize(
    "units", ["CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS", None]
)
def test_units_are_converted_as_the_engine_does(units, read, inp):
    text = MODEL.replace("Units  LPS", f"units {units.lower()}" if units else "")
    network = read(text + "Demand Multiplier 0.45\nDemand Model DDA\nPressure Exponent 0.5\n")
    with opened(inp) as project:
        toolkit.setflowunits(project, toolkit.LPS)
        demands = node_values(project, toolkit.BASEDEMAND)
        levels = node_values(project, toolkit.ELEVATION)
        lengths = link_values(project, toolkit.LENGTH)
    for pipe, length in zip(network.pipes, lengths.values(), strict=True):
        # The engine's factors have five digits.
        assert pipe.flow_lps == pytest.approx(0.45 * demands[pipe.to_node], rel=2e-4)
        assert (pipe.elevation_m, pipe.length_m) == pytest.approx((levels[pipe.to_node], length))
    assert network.sources[0].head_m == pytest.approx(levels["R"])
    assert warned(network, "states no UNITS") == (units is None)


def test_demands_replace_the_junctions_own_and_add_up(read, inp):
    network = read(MODEL + "Demand Multiplier 2\n[DEMANDS]\nB 1 ;houses\nB 2.5\nA 3\n")
    flows = {pipe.to_node: pipe.flow_lps for pipe in network.pipes}
    assert flows == {"A": 6, "B": 7, "Çeşme": 15}
    assert run_epanet(inp).demands == pytest.approx(flows | {"R": -28}, abs=1e-4)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1254", "cp857"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_legacy_encodings(encoding, line_end, read):
    assert rows(read(MODEL.replace("\n", line_end), saved_as=encoding)) == rows(read(MODEL))


@pytest.mark.parametrize(
    "text",
    [
        MODEL.replace("  ", "\t"),
        MODEL.replace("[PIPES]", " [pipes] ; borular").replace("OPTIONS", "OPTİONS"),
        MODEL.replace("7.5", "7,5"),
        MODEL.replace("800  200  130", "8e2"),
        MODEL.replace("B    55", '"B" 55'),
        MODEL + "[END]\n[PIPES]\nnonsense",
        MODEL.replace("55    4", "55 2").replace("7.5", "3.75") + "[DEMANDS]\nMULTIPLY 2",
        "[OPTIONS]" + "".join(reversed(MODEL.split("[OPTIONS]"))),
        MODEL + "[COORDINATES]\ndeleted 1 2\n[VERTICES]\ngone 3 4",
    ],
)
def test_other_spellings_of_the_same_model(text, read):
    assert rows(read(text)) == rows(read(MODEL))


def test_a_comma_that_may_mean_thousands_is_asked_about(read):
    text = MODEL.replace("800", "1,250")
    with pytest.raises(InputError, match=r"line 11: 1: the length is '1,250'.*--decimal"):
        read(text)
    assert read(text, decimal="comma").pipes[0].length_m == 1.25
    assert read(MODEL.replace("800", "1.250")).pipes[0].length_m == 1.25


def test_vertices_follow_the_water(read):
    places = "[COORDINATES]\nR 0 0\nA 10 0\nB 20 9\n[VERTICES]\n2 18 9\n2 12 3\n"
    network = read(MODEL + places)
    first, second, third = network.pipes
    assert second.path == ((10, 0), (12, 3), (18, 9), (20, 9))
    assert (first.x, first.y, first.path, third.x, network.sources[0].x) == (10, 0, (), None, 0)


def test_all_bad_rows_are_named_at_once(read):
    text = MODEL.replace("A    60", "A nan").replace("300", "0").replace("LPS", "LTS")
    text += "[PIPES]\n4 A X 5\n1 A A 5\n5 A\n6 A B\n[DEMANDS]\nR 5\n[JUNCTIONS]\nB 1e999\n"
    with pytest.raises(InputError) as caught:
        read(text)
    expected = [
        (5, "the elevation is 'nan'"),
        (12, "pipe 2 is 0 long"),
        (15, "cannot be 'LTS'"),
        (17, "no node 'X'"),
        (18, "starts and ends at A"),
        (18, "also on line 11"),
        (19, "needs two nodes"),
        (20, "has no length"),
        (22, "no junction 'R'"),
        (24, "'1e999'"),
        (24, "also on line 6"),
    ]
    for fault, (line, words) in zip(caught.value.faults, expected, strict=True):
        assert (fault.line, words in fault.message) == (line, True)


@pytest.mark.parametrize(
    ("addition", "words"),
    [
        ("[JUNCTIONS]\nD 40 1\n[PUMPS]\nP9 B D POWER 5", r"line 19: pump P9 \(B-D\) cannot be"),
        ("[JUNCTIONS]\nD 40 1\n[VALVES]\nV9 B D 100 FCV 5", r"valve V9 \(B-D\) is a FCV"),
        ("[JUNCTIONS]\nD 40 1\n[VALVES]\nV9 B D 100 GPV loss", "valve V9"),
        ("[JUNCTIONS]\nD 40 1\n[VALVES]\nV9 D B 100 PRV 5", "PRV V9 .* faces the source"),
        ("[JUNCTIONS]\nD 40 1\n[PIPES]\n9 D B 10 100 130 0 CV", "check valve 9 .* faces the"),
        ("[TANKS]\nT9 80 2 0 4 10 0\n[PIPES]\n9 B T9 10", "1 path between sources.*tank T9"),
        ("[JUNCTIONS]\nD 40 1", "no open pipe leads from a source to D"),
        ("[STATUS]\n1 Closed", "no open pipe leads from a source to A, B, Çeşme"),
        ("[EMITTERS]\nB 0.5", "junction B has an emitter"),
        ("[DEMANDS]\nB -2", "junction B has a demand of -2 l/s"),
        ("Demand Multiplier 0", "multiplier is 0"),
        ("[JUNCTIONS]\nD 40000\n[PIPES]\n9 B D 10", "elevation_m is 40000"),
        ("[JUNCTIONS]\nD 40 ;netopt area=much", "description .* is damaged"),
    ],
)
def test_what_cannot_be_honoured_is_named(addition, words, read):
    with pytest.raises(InputError, match=words):
        read(MODEL + addition)


@pytest.mark.parametrize(
    ("addition", "words"),
    [
        ("[PIPES]\n4 B Çeşme 10 50 130 Closed", "closed, and are left out: pipe 4 (B-Çeşme)"),
        ("[PUMPS]\nP B A POWER 5\n[STATUS]\nP 0", "left out: pump P (B-A)"),
        ("[TANKS]\nT 80 2 0 4 10 0\n[JUNCTIONS]\nD 3", "left out: junction D, tank T"),
        ("[PATTERNS]\n1 0.5 1.8\n1 2.1\nunused 9", "peaks are: 1 (×2.1);"),
        ("[CONTROLS]\nLINK 2 CLOSED AT TIME 0\n[WELLS]\nW 1", "applied: [CONTROLS], [WELLS]"),
    ],
)
def test_what_is_left_out_is_named(addition, words, read):
    network = read(MODEL + addition)
    assert warned(network, words)
    assert rows(network) == rows(read(MODEL))
    assert all(warning.turkish != warning for warning in network.warnings)


def test_minor_losses_and_open_valves_are_named(read):
    valve = "[JUNCTIONS]\nD 55 1\n[VALVES]\nV B D 100 PSV 5\n[STATUS]\nV Open"
    network = read(MODEL.replace("130  0  Open", "130 2.5") + valve)
    assert warned(network, "minor loss coefficients of 3 are not used")
    assert warned(network, "lose no head: V (B-D)")
    assert rows(network)["B-D"] == (0.01, 55, 1)


@pytest.mark.parametrize("text", ["", "from to length\n0 1 5", "[JUNCTIONS]\nJ 1\n[CONDUITS]\nC"])
def test_other_files_are_not_taken_for_models(text, read):
    with pytest.raises(InputError, match=r"no pipes under \[PIPES\]"):
        read(text)


def test_a_tank_feeds_at_its_initial_level(read, inp):
    network = read(MODEL.replace("[RESERVOIRS]\nR    100", "[TANKS]\nR 100 3 1 5 12 0"))
    assert network.sources == [Source("R", head_m=103, elevation_m=100)]
    assert run_epanet(inp).heads["R"] == pytest.approx(103)
    assert warned(network, "tank R is taken as a source")


def test_a_row_of_sources_takes_the_reservoirs_place(read):
    row, stray = Source("R", head_m=104, elevation_m=98), Source("0", head_m=9, elevation_m=9)
    network = read(MODEL + "[COORDINATES]\nR 5 6", row, stray)
    assert network.sources == [replace(row, x=5, y=6)]
    assert warned(network, "104 m in [sources] replaces the EPANET file's 100 m")
    assert warned(network, "[sources] lists 0")
    assert not warned(read(MODEL, replace(row, head_m=100)), "[sources]")


def test_a_junction_can_be_the_source_of_a_model_without_one(read):
    text = MODEL.replace("[RESERVOIRS]\n", "")
    with pytest.raises(InputError, match="there is no reservoir or tank"):
        read(text)
    assert rows(read(text, Source("R", head_m=104, elevation_m=100))) == rows(read(MODEL))


def test_pumps_at_a_reservoir_become_its_station(read):
    text = MODEL + "[RESERVOIRS]\nW 30\n[PUMPS]\nP1 W R POWER 5\nP2 W R POWER 5\n"
    text = text.replace("[RESERVOIRS]\nR ", "R ")
    with pytest.raises(InputError, match=r"(?s)pump P1.*\[pump W\].*pump P2"):
        read(text)
    network = read(text, Source("W", head_m=30, elevation_m=32, pump=PUMP))
    assert (network.pipes[0].label, network.sources[0].pump) == ("W-R", PUMP)
    assert warned(network, "not by their curves: P1 (W-R), P2 (W-R)")


@pytest.mark.parametrize("units", ["LPS", "LPS\nPressure kPa", "LPS\nPressure bar", "GPM"])
@pytest.mark.parametrize(("inlet", "demand"), [("B", 0), ("A", 0), ("B", 2), ("A", 2)])
def test_a_prv_gives_the_engines_pressures(units, inlet, demand, read, inp, data):
    setting = {"kPa": 150, "bar": 1.5}.get(units[-3:], 15)
    text = MODEL.replace("LPS", units).replace("R    100", "R 200")
    text += f"[JUNCTIONS]\nD 52 {demand}\nE 20 3\n[PIPES]\n9 D E 500 100 130\n"
    network = read(text + f"[VALVES]\nV {inlet} D 100 PRV 1\n[STATUS]\nV {setting}")
    scale, inches = (0.3048, 25.4) if units == "GPM" else (1, 1)
    bores = {"A": 200, "B": 150}
    pipes = [replace(p, existing_mm=bores.get(p.to_node, 100) * inches) for p in network.pipes]
    criteria = read_criteria(data / "five-pipe/project.gen")
    losses = replace(criteria.losses, formula="hazen-williams", c=130)
    design = solve(Project(pipes, replace(criteria, sources=network.sources, losses=losses)))
    ours = {sized.pipe.to_node: sized.head_m for sized in design.pipes}
    theirs = run_epanet(inp).heads
    for node in ["A", "B", "Çeşme", "E"] + ["D"] * bool(demand):
        assert ours[node] == pytest.approx(theirs[node] * scale, abs=0.02)
    assert warned(network, f"pressure reducers: V ({inlet}-D)")


def test_a_loop_is_refused_or_opened_at_its_least_used_pipe(read):
    with pytest.raises(InputError, match=r"1 loop, .*--open-loops.*used pipe: 4 \(B-Çeşme\)$"):
        read(LOOP)
    network = read(LOOP, open_loops=True)
    assert rows(network) == rows(read(MODEL))
    assert warned(network, "removed the 1 least used pipe: 4 (B-Çeşme)")
    narrow = LOOP.replace("400  100", "400 20").replace("2000 50", "200 150")
    assert set(rows(read(narrow, open_loops=True))) == {"R-A", "A-B", "B-Çeşme"}


def test_a_pipe_between_two_reservoirs_leaves_nothing_to_size(read):
    with pytest.raises(InputError, match="no open pipe leads from a source to a junction"):
        read("[RESERVOIRS]\nR 9\nQ 8\n[PIPES]\n1 R Q 50", open_loops=True)


def grid_model(seed, bores):
    rng = random.Random(seed)
    cells = [(row, column) for row in range(5) for column in range(5)]
    ends = [("R", "0_0"), ("4_4", "Q"), ("0_1", "0_0")]
    ends += [(f"{a}_{b}", f"{a}_{b + 1}") for a, b in cells if b < 4]
    ends += [(f"{a + 1}_{b}", f"{a}_{b}") for a, b in cells if a < 4]
    lines = ["[JUNCTIONS]", *(f"{a}_{b} 10 {rng.choice([0, 2, 9])}" for a, b in cells), "[PIPES]"]
    lines += [
        f"p{at} {start} {end} {rng.randint(50, 900)} {rng.choice(bores)} {rng.randint(90, 150)}"
        for at, (start, end) in enumerate(ends)
    ]
    return "\n".join(["[RESERVOIRS]\nR 90\nQ 88", *lines, "[OPTIONS]\nUnits LPS\nAccuracy 1e-5"])


@pytest.mark.parametrize("seed", range(4))
def test_looped_flows_are_the_engines(seed, inp):
    inp.write_text(grid_model(seed, [80, 150, 300]))
    model = read_model(inp, ReadOptions())
    flows = looped_flows(model, model.links, {"R": 90, "Q": 88})
    assert flows == pytest.approx(run_epanet(inp).flows, abs=0.01)


@pytest.mark.parametrize("bores", [[80, 300], [0.0001], [0.0001, 5000]])
def test_removing_the_listed_pipes_does(bores, read):
    text = grid_model(0, bores)
    with pytest.raises(InputError, match="17 loops and 1 path") as caught:
        read(text)
    listed = [label.split()[0] for label in str(caught.value).split("pipes: ")[1].split(", ")]
    kept = "\n".join(line for line in text.split("\n") if line.split()[0] not in listed)
    assert rows(read(kept)) == rows(read(text, open_loops=True))
    assert (len(listed), len(read(kept).pipes)) == (18, 25)


def test_convert_names_the_sources_that_a_table_cannot_hold(cli, inp, tmp_path):
    inp.write_text(MODEL, "utf-8")
    table, gen = tmp_path / "model.data", tmp_path / "model.gen"
    assert "source R: head 100, elevation 100" in cli("convert", inp, table).stdout
    sources = cli("convert", inp, table, "--json").json()["sources"]
    assert sources == [{"node": "R", "head_m": 100, "elevation_m": 100}]
    gen.write_text("[sources]\nnode head elevation\nR 100 100\n[pipes]\ncatalogue = pe100\n")
    assert read_project(table, gen) == read_project(inp, gen)
    gen.write_text("[pipes]\ncatalogue = pe100\n")
    assert read_project(inp, gen).criteria.sources == (Source("R", head_m=100, elevation_m=100),)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("Balerma", "454 pipes and 4 reservoirs form 8 loops and 3 paths"),
        ("RuralNetwork", "476 pipes and 2 reservoirs form 96 loops and 1 path"),
    ],
)
def test_published_networks_are_counted(name, counts, cli, public, tmp_path):
    arguments = "convert", public / "epanet" / f"{name}.inp", tmp_path / "tree.data"
    refused, converted = cli(*arguments), cli(*arguments, "--open-loops")
    assert (refused.exit_code, converted.exit_code) == (2, 0)
    assert counts in refused.stderr
    assert counts in converted.stderr


def test_balerma_opens_into_the_four_reference_trees(cli, public):
    gen = public / "networks/balerma.gen"
    answer = cli("solve", public / "epanet/Balerma.inp", gen, "--open-loops", "--json").json()
    reference = read_project(public / "networks/balerma.data", gen)
    assert {(pipe["from"], pipe["to"]) for pipe in answer["pipes"]} == set(reference.graph.edges)
    assert answer["total_cost"] == pytest.approx(1_882_684.60, abs=0.01)
