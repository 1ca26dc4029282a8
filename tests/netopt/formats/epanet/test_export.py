"""Every expected pressure and flow here is the real EPANET engine's."""

import math
import random
from dataclasses import replace

import pytest
from epanet import toolkit
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.schemes import DEMAND, field_scheme
from netopt import (
    Catalogue,
    Criteria,
    Demand,
    InputError,
    Pipe,
    Project,
    Size,
    Source,
    read_project,
    solve,
)
from netopt.formats.epanet.ids import Ids
from netopt.formats.epanet.model import read_model
from netopt.formats.epanet.reader import read_inp
from netopt.formats.epanet.writer import write_inp
from netopt.formats.text import ReadOptions
from netopt.network.losses import Losses
from netopt.network.pump import Pump
from tests.epanet_engine import link_values, opened, run_epanet

TOLERANCE_M = 0.05
CATALOGUE = Catalogue(
    [Size(inner_mm=d, price=round(0.002 * d**1.8, 2)) for d in (55, 80, 110, 150, 210, 300, 420)]
)
PUMP = Pump(station_cost=300, volume_m3=2e5, efficiency=0.75, tariff=0.1, rate=0.08, years=25)
FORMULAS = [
    Losses(),
    Losses(roughness_mm=0, minor=0.1),
    Losses(formula="colebrook", roughness_mm=0, minor=0.05),
    Losses(formula="colebrook", roughness_mm=1.5),
    Losses(formula="hazen-williams", c=140, minor=0.15),
    Losses(formula="lmn", l=1.1, m=1.89, n=5.01),
]


@pytest.fixture
def inp(tmp_path):
    return tmp_path / "design.inp"


def project_of(pipes, sources=None, **criteria):
    sources = sources or [Source("S", head_m=200, elevation_m=195)]
    return Project(pipes, Criteria(sources=sources, catalogue=CATALOGUE, **criteria))


def assert_agrees(design, inp):
    write_inp(inp, design)
    results, model = run_epanet(inp), read_model(inp, ReadOptions())
    ids = {node.own_name: name for name, node in model.nodes.items()}
    arriving = dict.fromkeys(model.nodes, 0.0)
    for link in model.pipes:
        arriving[link.end] += results.flows[link.name]
    for sized in design.pipes:
        node = ids[sized.pipe.to_node]
        assert results.pressures[node] == pytest.approx(sized.pressure_m, abs=TOLERANCE_M)
        assert arriving[node] == pytest.approx(sized.flow_lps, abs=0.02)
    return results


def read_back(inp, project):
    network = read_inp(inp, project.criteria.sources, ReadOptions(), open_loops=False)
    criteria = replace(project.criteria, sources=network.sources)
    return Project(network.pipes, criteria, crs=network.crs)


def mixed_scheme(seed):
    """A gravity and a pumped tree, with reducers, old pipes, profiles and dry branches."""
    rng = random.Random(seed)
    sources = [
        Source("G", head_m=900, elevation_m=895),
        Source("P", head_m=500, elevation_m=502, pump=PUMP),
    ]
    levels, pipes = {"G": 860.0, "P": 560.0}, []
    for number in range(30):
        upper = "GP"[number] if number < 2 else rng.choice(list(levels)[-6:])
        level = levels[f"n{number}"] = round(levels[upper] - rng.uniform(8, 25), 2)
        length, kind = round(rng.uniform(200, 900), 1), rng.random()
        pipe = Pipe(upper, f"n{number}", length_m=length, elevation_m=level, pressure_m=5)
        if rng.random() < 0.6:
            pipe = replace(pipe, area_ha=round(rng.uniform(3, 10), 1), name=f"H {number}")
        if kind < 0.25:
            pipe = replace(pipe, valve_m=rng.choice([0, 0, 15, 40, 500]))
        elif kind < 0.5:
            pipe = replace(pipe, existing_mm=rng.choice([60, 90]), renew="parallel")
        elif kind < 0.6:
            pipe = replace(pipe, existing_mm=400, roughness_mm=1.0, c=110)
        elif kind < 0.8:
            pipe = replace(
                pipe, profile=((50, int(level) - 9), (120.5, int(level) + 4)), extra_price=2.5
            )
        pipes.append(pipe)
    return project_of(pipes, sources, demand=DEMAND, losses=FORMULAS[seed % len(FORMULAS)])


def test_the_papers_example_runs_from_the_command_line(cli, data, inp):
    files = [data / "five-pipe" / f"project.{kind}" for kind in ("data", "gen")]
    answer = cli("solve", *files, "--json", "--out", inp).json()
    results = run_epanet(inp)
    for pipe in answer["pipes"]:
        assert results.pressures[pipe["to"]] == pytest.approx(pipe["pressure_m"], abs=0.002)
    assert results.warnings == []
    assert cli("solve", inp, files[1], "--json").json()["total_cost"] == pytest.approx(94605.898)


def test_a_scheme_of_1362_pipes_with_clement_flows(inp):
    results = assert_agrees(solve(field_scheme(1362)), inp)
    assert results.warnings == []
    assert min(results.demands[str(node)] for node in range(1, 1363)) < -5
    with opened(inp) as project:
        title = " ".join(toolkit.gettitle(project))
    assert "balancing demands and equivalent roughness" in title
    assert "lechapt-calmon" in title


@pytest.mark.parametrize("seed", range(18))
def test_mixed_schemes_agree_and_come_back_as_they_were(seed, inp):
    project = mixed_scheme(seed)
    design = solve(project)
    assert assert_agrees(design, inp).warnings == []
    assert read_back(inp, project) == project


def test_the_mixed_schemes_hold_every_case():
    designs = [solve(mixed_scheme(seed)) for seed in range(6)]
    pipes = [sized for design in designs for sized in design.pipes]
    roles = {segment.role for sized in pipes for segment in sized.segments}
    assert roles == {"new", "existing", "parallel"}
    reducers = [sized for sized in pipes if sized.pipe.valve_m is not None]
    cases = {(sized.pressure_m > sized.pipe.valve_m, sized.flow_lps > 0) for sized in reducers}
    assert len(cases) == 4
    assert any(sized.pipe.profile and len(sized.segments) > 1 for sized in pipes)
    assert all(design.pumps[0].head_m > 10 for design in designs)


def test_a_doubled_pipe_shares_its_flow_as_in_the_design(inp):
    old = Pipe("S", "A", length_m=1000, elevation_m=160, flow_lps=30, existing_mm=100)
    design = solve(project_of([replace(old, renew="parallel")]), split=False)
    (segment,) = design.pipes[0].segments
    flows = assert_agrees(design, inp).flows
    assert flows["S-A"] == pytest.approx(segment.flow_lps, abs=0.001)
    assert flows["S-A.old"] == pytest.approx(30 - segment.flow_lps, abs=0.001)


def test_a_break_pressure_tank_restarts_the_grade(inp):
    pipes = [
        Pipe("S", "T", length_m=500, elevation_m=120, valve_m=0),
        Pipe("T", "H", length_m=500, elevation_m=80, flow_lps=20),
    ]
    assert assert_agrees(solve(project_of(pipes)), inp).heads["T.out"] == pytest.approx(120)
    assert run_epanet(inp, demands={}).pressures["H"] == pytest.approx(40, abs=0.001)


@pytest.mark.parametrize("extra", [{"valve_m": 0}, {"renew": "parallel", "existing_mm": 30}])
def test_a_small_branch_beside_a_large_main_settles(extra, inp):
    pipes = [Pipe("S", "M", length_m=10, elevation_m=100, flow_lps=9000, existing_mm=2500)]
    for step in range(1, 7):
        pipe = Pipe(f"z{step - 1}", f"z{step}", length_m=2000, elevation_m=200 - 60 * step)
        pipes.append(replace(pipe, **extra))
    pipes[1] = replace(pipes[1], from_node="S")
    pipes[-1] = replace(pipes[-1], flow_lps=2)
    assert assert_agrees(solve(project_of(pipes)), inp).warnings == []


def test_a_mostly_dry_scheme_with_profiles_balances(inp):
    project = field_scheme(400)
    pipes = [
        replace(
            pipe,
            area_ha=pipe.area_ha * (at % 10 == 0),
            profile=tuple((chainage, pipe.elevation_m) for chainage in (0.1, 10, 10.1, 50)),
        )
        for at, pipe in enumerate(project.pipes)
    ]
    assert assert_agrees(solve(replace(project, pipes=pipes)), inp).warnings == []


def test_a_ridge_that_governs_shows_its_pressure(inp):
    pipe = Pipe("S", "H", length_m=2000, elevation_m=100, flow_lps=20, profile=((800, 196),))
    results = assert_agrees(solve(project_of([pipe])), inp)
    # No pressure at the pipe, which lies 1 m below the ground.
    assert results.pressures["S-H@800"] == pytest.approx(-1, abs=0.001)
    assert results.warnings == []


@pytest.mark.parametrize("losses", FORMULAS)
@pytest.mark.parametrize("flow", [0, 1e-4, 0.05])
def test_still_and_laminar_pipes(losses, flow, inp):
    pipes = [Pipe("S", "A", length_m=9000, elevation_m=150, flow_lps=flow)]
    assert assert_agrees(solve(project_of(pipes, losses=losses)), inp).warnings == []


def test_flows_set_by_hand_need_not_add_up(inp):
    pipes = [
        Pipe("S", "A", length_m=500, elevation_m=160, design_flow_lps=0, valve_m=30),
        Pipe("A", "B", length_m=500, elevation_m=150, design_flow_lps=40),
        Pipe("B", "C", length_m=500, elevation_m=140, design_flow_lps=5, flow_lps=10),
    ]
    project = project_of(pipes)
    assert_agrees(solve(project), inp)
    assert read_back(inp, project) == project


def test_hazen_williams_keeps_its_own_c(inp):
    pipes = [Pipe("S", "A", length_m=900, elevation_m=150, flow_lps=12)]
    write_inp(inp, solve(project_of(pipes, losses=Losses(formula="hazen-williams", c=135))))
    with opened(inp) as project:
        assert set(link_values(project, toolkit.ROUGHNESS).values()) == {135}


def chain(names):
    return project_of(
        [
            Pipe(upper, lower, length_m=300, elevation_m=150, flow_lps=3, name=lower, line=lower)
            for upper, lower in zip(["S", *names], names, strict=False)
        ]
    )


def test_ids_are_kept_or_mapped_without_collisions(inp):
    kept = ["A_B", "a_b", "Çeşme-1", "01", "1", "x" * 31, "S-A_B", 'in"ch', "=1+1"]
    mapped = ["A B", "A;B", "x" * 32, "x" * 33, "ş" * 16, "[END]", '"q"', "two\n[END]", "a\xa0b"]
    project = chain(mapped + kept)
    results = assert_agrees(solve(project), inp)
    assert set(kept) <= results.pressures.keys()
    assert read_back(inp, project) == project


def test_a_name_too_long_for_a_description_is_left_out(inp):
    project = chain(["ğ" * 2000])
    design = solve(project)
    write_inp(inp, design)
    pressure = run_epanet(inp).pressures["ğ" * 15]
    assert pressure == pytest.approx(design.pipes[0].pressure_m, abs=TOLERANCE_M)
    assert read_back(inp, project).pipes[0].flow_lps == 3


@given(st.lists(st.text('aA _;~2ş["\n', max_size=40), unique=True))
def test_any_names_get_distinct_legal_ids(names):
    ids = list(Ids(names).of.values())
    assert len(set(ids)) == len(names)
    for made in ids:
        assert 0 < len(made.encode()) <= 31
        assert not set(made) & set(" ;\n")
        assert made[0] not in '["'


def test_bends_and_the_crs_are_kept(inp):
    path = ((0.0, 0.0), (300.0, 0.0), (300.0, 500.0), (500.0, 500.0))
    pipe = Pipe("S", "H", length_m=1000, elevation_m=130, flow_lps=25, x=500, y=500, path=path)
    source = Source("S", head_m=200, elevation_m=195, x=0, y=0)
    project = replace(project_of([pipe], [source]), crs="EPSG:23036")
    design = solve(project)
    write_inp(inp, design)
    first = design.pipes[0].segments[0].length_m
    assert 300 < first < 800
    with opened(inp) as engine:
        joint = toolkit.getnodeindex(engine, f"S-H@{first:.0f}")
        assert toolkit.getcoord(engine, joint) == pytest.approx([300, first - 300], abs=0.001)
        assert [toolkit.getvertex(engine, link, 1) for link in (1, 2)] == [[300, 0], [300, 500]]
    assert read_back(inp, project) == project


def test_a_network_without_coordinates_gets_a_diagram(inp):
    write_inp(inp, solve(mixed_scheme(0)))
    nodes = read_model(inp, ReadOptions()).nodes.values()
    assert all(math.isfinite(sum(node.place)) for node in nodes)
    assert len({node.place for node in nodes if "added" not in node.note}) == 32


def test_an_export_that_epanet_saved_again_costs_the_same(data, inp, tmp_path):
    project = read_project(data / "valley/project.data", data / "valley/project.gen")
    design = solve(project)
    write_inp(inp, design)
    with opened(inp) as engine:
        toolkit.saveinpfile(engine, str(tmp_path / "saved.inp"))
    again = solve(read_back(tmp_path / "saved.inp", project))
    assert again.total_cost == pytest.approx(design.total_cost, rel=1e-6)


def test_a_pumped_export_read_without_its_pump_says_so(inp):
    design = solve(mixed_scheme(0))
    write_inp(inp, design)
    network = read_inp(inp, (), ReadOptions(), open_loops=False)
    assert network.sources[1].head_m == pytest.approx(design.source_heads_m["P"])
    assert network.sources[1].elevation_m == 502
    assert any("m of pumping" in warning for warning in network.warnings)


def test_an_edited_balancing_demand_is_refused(inp):
    pipes = [Pipe("S", "A", length_m=900, elevation_m=150, flow_lps=12.5)]
    project = project_of(pipes, demand=Demand(method="sum"))
    write_inp(inp, solve(project))
    inp.write_text(inp.read_text().replace(" 12.5 ", " 20 "))
    with pytest.raises(InputError, match="demands of A are no longer the balancing demands"):
        read_back(inp, project)


def test_an_export_without_its_descriptions_gets_a_warning(inp):
    write_inp(inp, solve(chain(["A", "B"])))
    inp.write_text("\n".join(line.split(";")[0] for line in inp.read_text().splitlines()))
    network = read_inp(inp, (), ReadOptions(), open_loops=False)
    assert "descriptions are lost" in network.warnings[0]


@pytest.mark.parametrize("unit", ["IMGD", "AFD"])
def test_an_export_that_epanet_saved_in_other_units_reads_back(inp, unit):
    project = project_of([Pipe("S", "A", length_m=500, elevation_m=150, flow_lps=100)])
    write_inp(inp, solve(project))
    with opened(inp) as model:
        toolkit.setflowunits(model, getattr(toolkit, unit))
        toolkit.saveinpfile(model, str(saved := inp.with_stem("saved")))
    assert read_project(saved, project.criteria).pipes[0].flow_lps == 100


def test_a_junction_on_a_pipe_with_a_long_name_keeps_its_chainage(inp):
    pipe = Pipe("S", "Ş" * 15, length_m=500, elevation_m=150, flow_lps=9, profile=((327, 180),))
    write_inp(inp, solve(project_of([pipe])))
    assert f"S-{'Ş' * 12}@327" in read_model(inp, ReadOptions()).nodes
