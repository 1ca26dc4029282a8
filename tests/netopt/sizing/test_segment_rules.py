from dataclasses import replace

import pytest

from benchmarks.schemes import field_scheme
from netopt import (
    Catalogue,
    Criteria,
    ImpossibleDesign,
    InputError,
    Pipe,
    Project,
    Pump,
    Size,
    Source,
    read_project,
    solve,
)
from netopt.sizing import one_size
from tests.networks import (
    about,
    brute_force_cost,
    brute_force_min_segment,
    cost_or_none,
    random_project,
    with_source,
)


def test_five_pipes_with_one_size_each(five_pipes):
    design = solve(five_pipes, split=False)
    # By hand: pipe 1-2 is all 232 mm, which adds 173.10 m × (39.38 − 32.58).
    assert (design.status, round(design.total_cost, 2)) == ("optimal", 95_783.00)
    assert design.extra_cost == pytest.approx(173.1032 * 6.8, abs=0.01)


@pytest.mark.parametrize(("name", "cost"), [("khardi", 43_076_910), ("mokhada", 68_826_219)])
def test_real_networks_with_one_size_each_cost_what_an_independent_milp_found(public, name, cost):
    project = read_project(public / f"networks/{name}.data", public / f"networks/{name}.gen")
    design = solve(project, split=False)
    assert (design.status, round(design.total_cost)) == ("optimal", cost)


@pytest.mark.parametrize("extras", [False, True])
def test_one_size_a_pipe_agrees_with_brute_force(extras):
    solved = 0
    for seed in range(200):
        project = random_project(seed, most_pipes=4, classes=seed % 5 == 0, extras=extras)
        expected = brute_force_cost(project)
        assert cost_or_none(project, split=False) == about(expected), seed
        solved += expected is not None
    assert solved > 80


def test_thinned_fronts_give_a_true_bound(monkeypatch):
    project = field_scheme(150)
    exact = solve(project, split=False)
    monkeypatch.setattr(one_size, "_FIRST_FRONT", 8)
    rough = solve(project, split=False, gap=0.002)
    assert (exact.status, rough.status) == ("optimal", "feasible")
    assert rough.lower_bound < exact.total_cost <= rough.total_cost + 1e-6
    assert rough.total_cost - rough.lower_bound <= 0.002 * rough.total_cost


@pytest.mark.parametrize("rule", [{"split": False}, {"min_segment_m": 120}])
def test_with_no_time_a_safe_design_comes_with_its_bound_and_is_not_called_optimal(rule):
    project = field_scheme(100)
    design = solve(project, time_limit_s=0, **rule)
    assert design.status == "feasible"
    assert design.lower_bound == pytest.approx(solve(project).total_cost)


def test_min_segment_agrees_with_brute_force():
    dearer = 0
    for seed in range(70):
        project = random_project(seed, most_pipes=2)
        sizes = Catalogue(project.criteria.catalogue.sizes[:3])
        project = replace(project, criteria=replace(project.criteria, catalogue=sizes))
        expected = brute_force_min_segment(project, 200)
        assert cost_or_none(project, min_segment_m=200) == about(expected), seed
        dearer += expected is not None and expected > cost_or_none(project) + 0.01
    assert dearer > 5


def test_no_piece_is_short_even_along_profiles_and_existing_pipes():
    for seed in range(120):
        project = random_project(seed, classes=True, extras=True)
        if (unsplit := cost_or_none(project, split=False)) is None:
            continue
        design = solve(project, min_segment_m=150)
        split = [sized for sized in design.pipes if len(sized.segments) > 1]
        assert all(s.length_m > 150 - 1e-6 for sized in split for s in sized.segments), seed
        assert design.lower_bound - 1e-6 <= design.total_cost <= unsplit + 1e-6, seed
        assert design.extra_cost == pytest.approx(
            design.total_cost - cost_or_none(project), abs=1e-4
        )


@pytest.mark.parametrize(
    "option",
    [{"gap": -1}, {"time_limit_s": float("nan")}, {"min_segment_m": -5}, {"engine": "lab"}],
)
def test_a_bad_option_is_refused(five_pipes, option):
    with pytest.raises(InputError):
        solve(five_pipes, **option)


def over_a_dip(**source):
    """PN10 is needed from 400 to 600 m, and has the smaller bore."""
    sizes = [Size(inner_mm=148, pn_bar=6, price=18), Size(inner_mm=141, pn_bar=10, price=26)]
    dip = ((400, 100), (500, 60), (600, 100))
    pipe = Pipe("s", "h", length_m=1000, elevation_m=100, flow_lps=20, profile=dip)
    sources = [Source("s", elevation_m=100, **source)]
    return Project([pipe], Criteria(sources=sources, catalogue=Catalogue(sizes)))


# By hand: 125 m, and Lechapt-Calmon's loss in 1,000 m of the PN10 bore.
HEAD_FOR_PN10 = 125 + 1.40 * 0.02**1.96 / 0.141**5.19
RULES = [{"split": False}, {"min_segment_m": 300}]


@pytest.mark.parametrize("rule", RULES)
def test_the_advised_head_allows_for_one_class_all_along(rule):
    assert solve(over_a_dip(head_m=140)).status == "optimal"
    with pytest.raises(ImpossibleDesign) as caught:
        solve(over_a_dip(head_m=140), **rule)
    assert 0 <= caught.value.diagnosis.sources[0].workable_head_m - HEAD_FOR_PN10 < 0.01
    assert "runs all along s-h" in caught.value.diagnosis.warnings[0]


@pytest.mark.parametrize("rule", RULES)
def test_a_pump_rises_to_the_head_that_one_class_needs(rule):
    pump = Pump(station_cost=400, volume_m3=6e4, efficiency=0.75, tariff=0.1, rate=0.08, years=20)
    design = solve(over_a_dip(head_m=100, pump=pump), **rule)
    assert 0 <= design.source_heads_m["s"] - HEAD_FOR_PN10 < 0.01
    assert (design.status, design.pipe_cost) == ("feasible", pytest.approx(26_000))


@pytest.mark.parametrize("head", [942, 944, 946, 948])
def test_equal_pipes_of_one_flow_have_the_larger_size_upstream(five_pipes, head):
    pipes = [
        Pipe(str(at), str(at + 1), length_m=300, elevation_m=925, flow_lps=20 * (at == 5))
        for at in range(6)
    ]
    project = with_source(replace(five_pipes, pipes=pipes), head_m=head, elevation_m=925)
    design = solve(project, split=False)
    bores = [segment.size.inner_mm for sized in design.pipes for segment in sized.segments]
    assert (design.status, len(bores), set(bores)) == ("optimal", 6, {167, 148})
    assert bores == sorted(bores, reverse=True)
