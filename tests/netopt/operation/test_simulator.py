from dataclasses import replace

import numpy as np
import pytest

from netopt import Catalogue, InputError, Losses, Pipe, Project, Pump, Size, Source, solve
from netopt.formats.epanet.writer import write_inp
from netopt.network.project import Derived
from netopt.operation.margins import pieces_of
from netopt.operation.outlets import outlets_of
from netopt.operation.simulator import Simulator
from netopt.sizing.audit import audit
from tests.epanet_engine import run_epanet
from tests.netopt.operation.twelve_hydrants import changed, pressures, scheme


def some_draws(design, count):
    simulator = Simulator(design)
    return simulator, next(simulator.random_states(count, np.random.default_rng(5)))


@pytest.mark.parametrize("uneven", [False, True])
def test_single_draws_agree_with_the_formulas_written_out(uneven):
    design = solve(scheme(uneven=uneven))
    assert {s.role for p in design.pipes for s in p.segments} == {"new", "parallel", "existing"}
    simulator, states = some_draws(design, 200)
    nodes = np.array(list(simulator.derived.index))
    inlet = states.heads_m[simulator.derived.index["5"]]
    assert inlet.min() < 78 < inlet.max(), "the reducer must regulate in only some of the draws"
    for is_open, heads in zip(states.is_open.T, states.heads_m.T, strict=True):
        expected = list(pressures(design, set(nodes[is_open])).values())
        assert heads - simulator.elevations == pytest.approx(expected, abs=1e-9)


def pumped_beside_gravity():
    project = scheme()
    pump = Pump(station_cost=500, volume_m3=1e5, efficiency=0.7, tariff=0.1, rate=0.08, years=20)
    more = [
        Pipe("P", "a", length_m=800, elevation_m=30, area_ha=12),
        Pipe("a", "b", length_m=500, elevation_m=35, area_ha=10),
        Pipe("P", "c", length_m=300, elevation_m=25, flow_lps=7),
    ]
    sources = [*project.criteria.sources, Source("P", head_m=20, elevation_m=20, pump=pump)]
    return Project([*project.pipes, *more], replace(project.criteria, sources=sources))


def test_single_draws_agree_with_epanet(tmp_path):
    design = solve(pumped_beside_gravity())
    assert design.pumps[0].head_m > 40
    write_inp(tmp_path / "design.inp", design)
    simulator, states = some_draws(design, 25)
    nodes = list(simulator.derived.index)
    for is_open, heads in zip(states.is_open.T, states.heads_m.T, strict=True):
        demands = dict(zip(nodes, is_open * simulator.outlets.flow_lps, strict=True))
        theirs = run_epanet(tmp_path / "design.inp", demands).heads
        assert heads == pytest.approx([theirs[node] for node in nodes], abs=0.002)


@pytest.mark.parametrize("uneven", [False, True])
@pytest.mark.parametrize(
    "losses",
    [
        Losses(roughness_mm=0),
        Losses(formula="colebrook", roughness_mm=0.1, minor=0.05),
        Losses(formula="lmn", l=1.2, m=1.9, n=5.0),
    ],
)
def test_each_formula_agrees_with_the_audit_at_a_draws_flows(losses, uneven):
    design = solve(changed(scheme(uneven=uneven), losses=losses))
    _, states = some_draws(design, 8)
    for flows, heads in zip(states.flows_lps.T.tolist(), states.heads_m.T, strict=True):
        fixed = zip(design.project.pipes, flows, strict=True)
        project = replace(design.project, pipes=[replace(p, design_flow_lps=q) for p, q in fixed])
        checked = audit(Derived(project), pieces_of(design), design.source_heads_m)
        assert heads == pytest.approx([sized.head_m for sized in checked.pipes], abs=1e-9)


def test_a_pipe_whose_sizes_lose_by_different_powers_of_the_flow():
    """Lechapt and Calmon's formulas for 0.1 and 1 mm, written out."""
    sizes = [
        Size(inner_mm=100, price=10, roughness_mm=0.1),
        Size(inner_mm=150, price=20, roughness_mm=1),
    ]
    criteria = changed(scheme(), catalogue=Catalogue(sizes), losses=Losses()).criteria
    pipe = Pipe("S", "1", length_m=1000, elevation_m=53, flow_lps=10 * 2**0.5)
    design = solve(Project([pipe], criteria))
    wide, narrow = (segment.length_m for segment in design.pipes[0].segments)
    flow = pipe.flow_lps / 1000
    lost = wide * 1.601 * flow**1.975 / 0.15**5.25 + narrow * 1.1 * flow**1.89 / 0.1**5.01
    assert some_draws(design, 1)[1].losses_m[0, 0] == pytest.approx(lost / 1000, rel=1e-12)


def test_a_design_flow_with_no_hydrant_below_is_drawn_steadily():
    project = scheme()
    more = [
        Pipe("4", "x", length_m=100, elevation_m=40, design_flow_lps=12),
        Pipe("x", "y", length_m=100, elevation_m=40),
        Pipe("y", "z", length_m=100, elevation_m=40, design_flow_lps=9),
    ]
    first = replace(project.pipes[0], design_flow_lps=90)
    derived = Derived(replace(project, pipes=[first, *project.pipes[1:], *more]))
    outlets, at = outlets_of(derived), [derived.index[node] for node in "1xyz"]
    assert outlets.flow_lps[at].tolist() == [10, 3, 0, 9]
    assert outlets.probability[at] == pytest.approx([0.36, 1, 0, 1])
    assert outlets.warnings[0].endswith("S-1")
    assert outlets.warnings[1].endswith("x, z")


def test_a_network_that_draws_nothing_is_refused():
    dry = replace(scheme(), pipes=[Pipe("S", "1", length_m=10, elevation_m=0)])
    with pytest.raises(InputError, match="no node draws water"):
        outlets_of(Derived(dry))
