import math
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binomtest

from netopt import InputError, Pipe, Pump, Source, solve
from netopt.operation.as_built import as_built
from netopt.operation.characteristic import PERCENTS, characteristics
from netopt.operation.reliability import simulate
from netopt.operation.rotation import check_rotation
from tests.netopt.operation.twelve_hydrants import (
    OLD_C,
    chances,
    changed,
    every_state,
    exact_reliabilities,
    loss,
    pressures,
    scheme,
)


@pytest.fixture(scope="module")
def design():
    return solve(scheme())


@pytest.fixture(scope="module")
def states(design):
    return list(every_state(design))


@pytest.fixture(scope="module")
def found(design):
    return simulate(design, runs=400_000)


def test_reliability_agrees_with_exact_enumeration(design, found):
    exact = exact_reliabilities(design)
    assert min(exact.values()) < 0.9
    for hydrant in found.hydrants:
        error = 3.5 * hydrant.standard_error + 1e-9
        assert hydrant.reliability == pytest.approx(exact[hydrant.node], abs=error)


def test_every_state_as_a_turn_gives_the_enumerations_counts_exactly(design, states):
    turns = {str(number): sorted(state[0]) for number, state in enumerate(states) if state[0]}
    for hydrant in check_rotation(design, turns).reliability.hydrants:
        own = np.array([p[hydrant.node] for opened, _, p in states if hydrant.node in opened])
        short = own[own < 24.999]
        assert (hydrant.openings, hydrant.shortfalls) == (2048, len(short))
        assert hydrant.lowest_pressure_m == pytest.approx(own.min())
        assert hydrant.worst_relative_deficit == pytest.approx(own.min() / 25 - 1)
        assert hydrant.mean_relative_deficit == pytest.approx(own.mean() / 25 - 1)
        assert hydrant.short_relative_deficit == pytest.approx(short.mean() / 25 - 1)


def test_the_share_short_agrees_with_exact_enumeration(design, states, found):
    counted = [(len(on), sum(p[node] < 24.999 for node in on), weight) for on, weight, p in states]
    mean_short = sum(short * weight for _, short, weight in counted)
    assert found.share_short == pytest.approx(mean_short / sum(chances(design).values()), rel=0.02)
    any_short = sum(weight for _, short, weight in counted if short)
    assert found.share_of_runs_short == pytest.approx(any_short, rel=0.02)
    over_half = sum(weight for opened, short, weight in counted if 2 * short > opened)
    assert sum(found.runs_by_percent_short[51:]) / found.runs == pytest.approx(over_half, rel=0.05)


def test_the_interval_is_scipys_exact_one(design):
    for hydrant in simulate(design, runs=300).hydrants:
        served = hydrant.openings - hydrant.shortfalls
        interval = binomtest(served, hydrant.openings).proportion_ci(0.95, "exact")
        assert (hydrant.reliability_low, hydrant.reliability_high) == pytest.approx(interval)


def test_a_bottlenecks_relief_is_what_halving_its_loss_restores(design, states):
    chosen = [opened for opened, _, _ in states[1::37]]

    def missing(halved):
        after = (
            (pressures(design, opened)[node], pressures(design, opened, halved=halved)[node])
            for opened in chosen
            for node in opened
        )
        return sum(max(25 - now, 0) for before, now in after if before < 24.999)

    turns = {str(number): sorted(opened) for number, opened in enumerate(chosen)}
    necks = check_rotation(design, turns).reliability.bottlenecks
    assert [neck.relief for neck in necks] == sorted((n.relief for n in necks), reverse=True)
    for neck in necks[:3]:
        assert neck.relief == pytest.approx(1 - missing(neck.to_node) / missing(None))


def test_characteristic_curves_agree_with_the_states_at_each_flow():
    """With equal hydrants a flow fixes how many are open, so its states can be enumerated."""
    project = scheme()
    design = solve(
        replace(project, pipes=[replace(p, flow_lps=10, valve_m=None) for p in project.pipes])
    )
    (curve,) = characteristics(design, runs=1000, seed=0)
    states = list(every_state(design))
    assert len(curve.points) > 6
    for point in curve.points:
        needs, weights = np.array(
            [
                (88 + 25 - min(found[node] for node in opened), weight)
                for opened, weight, found in states
                if 10 * len(opened) == point.flow_lps
            ]
        ).T
        weights /= weights.sum()
        for percent, head in zip(PERCENTS, point.heads_m, strict=True):
            assert weights[needs < head - 1e-9].sum() <= percent / 100 + 0.05
            assert weights[needs <= head + 1e-9].sum() >= percent / 100 - 0.05
        assert point.satisfied == pytest.approx(weights[needs <= 88.001].sum(), abs=0.05)


def test_no_source_head_will_do_where_a_reducer_is_too_low(design):
    low = [replace(p, valve_m=15.0) if p.valve_m else p for p in design.project.pipes]
    throttled = replace(design, project=replace(design.project, pipes=low))
    assert characteristics(throttled, runs=200, seed=0)[0].points[-1].heads_m[-1] == math.inf


def test_the_seed_alone_decides_the_draws(design):
    first, again, other = (simulate(design, runs=500, seed=seed).hydrants for seed in (3, 3, 4))
    assert first == again != other


def test_memory_does_not_grow_with_the_runs(design, found):
    def peak(runs):
        tracemalloc.start()
        simulate(design, runs=runs)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(1_000_000) < 1.2 * peak(50_000)


@pytest.mark.parametrize("options", [{"runs": 0}, {"runs": 1.5}, {"runs": 10**12}, {"seed": -1}])
def test_bad_options_are_refused(design, options):
    with pytest.raises(InputError, match="give a whole number"):
        simulate(design, **options)


def existing(narrow="9"):
    project = scheme()
    pipes = [
        replace(p, existing_mm=60 if p.to_node == narrow else 300, c=OLD_C, renew="keep")
        for p in project.pipes
    ]
    return replace(project, pipes=pipes)


def test_an_existing_network_that_misses_its_pressures_is_tested_and_its_narrow_pipe_named():
    built = as_built(existing())
    assert (built.status, built.total_cost) == ("given", 0)
    assert "node 9: the pressure is" in built.warnings[-1]
    found = simulate(built, runs=2000)
    assert {node for node, share in found.by_node.items() if share < 1} == {"9", "10"}
    neck = found.bottlenecks[0]
    assert (neck.to_node, neck.peak_flow_lps) == ("9", 20)
    assert neck.peak_velocity_ms == pytest.approx(0.02 / (math.pi * 0.03**2))
    assert "below atmospheric in" in found.warnings[0]


def test_an_existing_networks_pump_gives_the_least_head_that_will_do():
    pump = Pump(station_cost=1, volume_m3=1, efficiency=1, tariff=1, rate=0, years=1)
    source = Source("S", head_m=50, elevation_m=50, pump=pump)
    built = as_built(changed(existing(narrow=None), sources=[source]))
    assert min(sized.pressure_m for sized in built.pipes) == pytest.approx(25)
    weak = replace(source, pump=replace(pump, max_head_m=5))
    assert as_built(changed(existing(narrow=None), sources=[weak])).source_heads_m == {"S": 55}


def test_suction_at_a_ridge_between_sound_nodes_is_told():
    def warnings(ridge):
        pipe = Pipe("S", "1", length_m=1000, elevation_m=0, flow_lps=20, existing_mm=120, c=OLD_C)
        built = as_built(replace(scheme(), pipes=[replace(pipe, profile=((400, ridge),))]))
        return built, simulate(built).warnings

    grade = 88 - 0.4 * loss(warnings(0)[0].pipes[0], 20)
    assert not warnings(grade + 0.9)[1], "the pipe lies 1 m below the ground"
    assert "in up to 100 % of the runs" in warnings(grade + 1.1)[1][0]
