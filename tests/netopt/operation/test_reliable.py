import pickle
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.premium import raise_u
from benchmarks.schemes import field_scheme, random_scheme
from netopt import Demand, InputError, Pump, Source, solve
from netopt.network.project import Derived
from netopt.operation import reliable
from netopt.operation.margins import Sample, low_heads, pieces_of
from netopt.operation.reliable import UnmetTarget, solve_reliable
from netopt.operation.simulator import Simulator
from netopt.sizing.audit import audit
from tests.netopt.operation.twelve_hydrants import changed, exact_reliabilities, scheme

TARGET = 0.95


@pytest.fixture(autouse=True)
def fewer_draws(monkeypatch):
    monkeypatch.setattr(reliable, "_EFFORTS", ((1500, np.inf),))


def pumped():
    pump = Pump(station_cost=500, volume_m3=3e5, efficiency=0.7, tariff=0.1, rate=0.08, years=20)
    return changed(scheme(), sources=[Source("S", head_m=50, elevation_m=50, pump=pump)])


@pytest.mark.parametrize(
    ("project", "options"),
    [
        (scheme(), {}),
        (scheme(), {"engine": "labye", "seed": 7}),
        (scheme(), {"split": False}),
        (scheme(), {"min_segment_m": 120}),
        (pumped(), {}),
    ],
)
def test_the_target_holds_in_exact_enumeration_and_so_do_the_criteria(project, options):
    found = solve_reliable(project, TARGET, **options)
    design, exact = found.design, min(exact_reliabilities(found.design).values())
    assert min(exact_reliabilities(found.plain).values()) < TARGET <= found.assured <= exact
    assert design.project is project
    assert not audit(Derived(project), pieces_of(design), design.source_heads_m).breaches
    assert {sized.required_pressure_m for sized in design.pipes} == {25}
    assert (design.status, design.lower_bound) == ("feasible", found.plain.lower_bound)
    assert found.premium == pytest.approx(design.total_cost - solve_plain(project, options))
    if not options.get("split", True):
        assert {len(sized.segments) for sized in design.pipes} == {1}


def solve_plain(project, options):
    return solve(project, **{k: v for k, v in options.items() if k != "seed"}).total_cost


@pytest.mark.parametrize("project", [field_scheme(40, 40), random_scheme(30, "deep", 1), scheme()])
def test_it_costs_less_than_raising_u(project):
    ours = solve_reliable(project, TARGET)
    assert 0 < ours.premium < raise_u(project, TARGET, 30_000).total_cost - ours.plain.total_cost


def test_the_confirmation_never_reuses_the_sizings_draws(monkeypatch):
    firsts, random_states = [], Simulator.random_states

    def spy(simulator, runs, rng):
        firsts.append(str(rng.bit_generator.state))
        return random_states(simulator, runs, rng)

    monkeypatch.setattr(Simulator, "random_states", spy)
    solve_reliable(scheme(), TARGET)
    assert len(firsts) > 3
    assert firsts[-1] not in firsts[:-1]


def test_a_design_that_fails_its_confirmation_is_tightened_and_tried_on_new_draws(monkeypatch):
    monkeypatch.setattr(reliable, "_DEVIATIONS", -6.0)
    found = solve_reliable(scheme(), TARGET)
    assert min(exact_reliabilities(found.design).values()) >= TARGET


def test_a_reducers_inlet_is_given_head_in_hand_when_its_hydrants_have_none():
    """The hydrant at the reducer's foot has its pressure only while the reducer regulates."""
    project = scheme()
    pipes = [replace(p, valve_m=25.2) if p.valve_m else p for p in project.pipes]
    pipes = [replace(p, elevation_m=40) if p.to_node == "6" else p for p in pipes]
    pipes = [p for p in pipes if p.to_node not in ("7", "8")]
    found = solve_reliable(replace(project, pipes=pipes), 0.99)
    assert exact_reliabilities(found.design)["6"] >= 0.99


def test_spare_head_at_a_reducers_inlet_lowers_the_premium(monkeypatch):
    line = solve(random_scheme(40, "chain", 1))
    pipes = [sized.pipe for sized in line.pipes]
    pipes[19] = replace(pipes[19], valve_m=line.pipes[19].pressure_m)
    project = replace(line.project, pipes=pipes)
    monkeypatch.setattr(reliable, "_EFFORTS", ((500, np.inf),))
    with_spare = solve_reliable(project, 0.99).premium
    monkeypatch.setattr(reliable, "_SHARES_OF_INLET_SWING", ())
    assert with_spare < 0.97 * solve_reliable(project, 0.99).premium


def test_a_target_that_the_plain_design_meets_costs_nothing():
    found = solve_reliable(scheme(), 0.5)
    assert (found.premium, found.design.status) == (0, "optimal")


def test_with_every_hydrant_always_open_one_state_settles_it():
    found = solve_reliable(changed(scheme(), demand=Demand(method="sum")), 0.99)
    assert (found.premium, found.assured, found.confirmation.runs) == (0, 1, 1)


def test_a_target_beyond_the_pipes_that_must_be_kept_is_unmet(monkeypatch):
    monkeypatch.setattr(reliable, "_EFFORTS", ((50, np.inf),))
    project = scheme()
    first = replace(project.pipes[0], existing_mm=300, c=100)
    with pytest.raises(UnmetTarget, match=r"reliability of 0\.999 at") as caught:
        solve_reliable(replace(scheme(head=84), pipes=[first, *project.pipes[1:]]), 0.999)
    assert "8" in pickle.loads(pickle.dumps(caught.value)).nodes


@pytest.mark.parametrize("target", [0, 1, 99, float("nan"), 1 - 1e-9])
def test_bad_targets_are_refused(target):
    with pytest.raises(InputError, match="target"):
        solve_reliable(scheme(), target)


def test_low_heads_are_numpys_order_statistics():
    simulator, seed = Simulator(solve(scheme(uneven=True))), np.random.SeedSequence(1)
    allowed = np.arange(12.0) * 9
    (states,) = simulator.random_states(2000, np.random.default_rng(seed))
    rows = zip(states.heads_m, states.is_open, allowed, strict=True)
    expected = [np.sort(heads[is_open])[int(count)] for heads, is_open, count in rows]
    assert low_heads(simulator, Sample(2000, seed, allowed)).tolist() == expected
