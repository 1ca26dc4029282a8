from dataclasses import replace

import numpy as np
import pytest

from benchmarks.schemes import field_scheme
from netopt import ImpossibleDesign, InputError, Pump, cost_curve, solve
from netopt.network.pump import pump_duty
from netopt.sizing import curve as curve_module
from tests.networks import about, cost_or_none, random_project, reference_cost, with_source

PUMP = Pump(
    station_cost=400,
    volume_m3=60_000,
    efficiency=0.75,
    tariff=0.1,
    rate=0.08,
    years=20,
    max_head_m=70,
)


def test_pump_costs_by_hand():
    duty = pump_duty(PUMP, "s", flow_lps=100, head_m=30)
    assert duty.power_kw == pytest.approx(9.81 * 0.1 * 30 / 0.75)
    assert duty.energy_kwh_per_year == pytest.approx(60_000 * 30 * 9.81 / 3600 / 0.75)
    assert duty.station_cost == pytest.approx(400 * 39.24)
    # Interest tables give 9.8181 for 20 years at 8 %.
    assert duty.energy_cost == pytest.approx(654 * 9.8181, rel=1e-5)
    assert pump_duty(replace(PUMP, rate=0), "s", 100, 30).energy_cost == pytest.approx(654 * 20)


@pytest.mark.parametrize("seed", range(12))
def test_the_pump_optimum_is_the_least_of_a_scan_over_heads(seed):
    gravity = random_project(seed, most_pipes=7, classes=True, extras=seed % 2 == 0)
    pumped = with_source(gravity, head_m=120.0, pump=PUMP)
    flow = sum(p.flow_lps for p in gravity.pipes if "s" in _ancestors(gravity, p))

    def scanned(head):
        pipes = reference_cost(with_source(gravity, head_m=head))
        return np.inf if pipes is None else pipes + pump_duty(PUMP, "s", flow, head - 120).cost

    best = min(map(scanned, np.arange(120, 190.1, 0.5)))
    if cost_or_none(pumped) is None:
        assert best == np.inf
        return
    simplex, labye = (solve(pumped, engine=engine) for engine in ("simplex", "labye"))
    assert (simplex.status, labye.status) == ("optimal", "optimal")
    assert labye.total_cost == pytest.approx(simplex.total_cost, rel=1e-8)
    assert simplex.total_cost <= best + 1e-6
    assert simplex.total_cost == pytest.approx(scanned(simplex.source_heads_m["s"]), rel=1e-7)


def _ancestors(project, pipe):
    feeds = {p.to_node: p.from_node for p in project.pipes}
    node = pipe.to_node
    while node in feeds:
        yield (node := feeds[node])


def test_a_pump_too_weak_is_told_the_head_that_would_do(five_pipes):
    weak = with_source(five_pipes, head_m=950, pump=replace(PUMP, max_head_m=5))
    with pytest.raises(ImpossibleDesign) as caught:
        solve(weak)
    assert [(s.head_m, s.workable_head_m) for s in caught.value.diagnosis.sources] == [
        (955, 958.27)
    ]


def test_the_five_pipes_curve_ends_where_pn6_runs_out(five_pipes):
    curve = cost_curve(five_pipes)
    assert curve.cost_at(960) == pytest.approx(94_605.90, abs=0.005)
    assert curve.cost_at(960.5) == pytest.approx(94_605.90 - 0.5 * 1889.66, abs=0.01)
    assert (curve.cost_at(958), curve.cost_at(961.2)) == (None, None)
    assert [(round(head, 6), after) for head, _, after in curve.jumps] == [(900 + 61.182, None)]
    with pytest.raises(InputError, match="covers heads from 940 to 980"):
        curve.cost_at(1000)


def test_the_curve_is_the_reference_cost_at_every_head_and_jumps_with_the_class():
    jumps = 0
    for seed in range(25):
        project = random_project(seed, most_pipes=8, classes=True, extras=seed % 2 == 0)
        if len(project.criteria.sources) > 1:
            continue
        curve = cost_curve(project, low_m=120, high_m=200)
        beside_jumps = [head + step for head, _, _ in curve.jumps[:3] for step in (0, 1e-4)]
        for head in [*np.linspace(120, 200, 9), *beside_jumps]:
            expected = reference_cost(with_source(project, head_m=head))
            assert curve.cost_at(head) == about(expected), (seed, head)
        jumps += len(curve.jumps)
    assert jumps > 20


def test_a_curve_with_too_many_jumps_is_sampled_and_says_so(monkeypatch):
    project = field_scheme(120)
    exact = cost_curve(project)
    monkeypatch.setattr(curve_module, "_LINK_PASSES", 1)
    sampled = cost_curve(project)
    assert (exact.exact, sampled.exact) == (True, False)
    assert sampled.cost_at(1072) == pytest.approx(exact.cost_at(1072))


@pytest.mark.parametrize(("volume", "doubted"), [(850, True), (850_000, False), (850e6, True)])
def test_a_volume_that_does_not_fit_the_flow_gets_a_warning(five_pipes, volume, doubted):
    design = solve(with_source(five_pipes, head_m=955, pump=replace(PUMP, volume_m3=volume)))
    assert any("is the volume right" in warning for warning in design.warnings) == doubted
