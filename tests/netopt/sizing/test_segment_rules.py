from dataclasses import replace

import pytest

from benchmarks.schemes import field_scheme
from netopt import Catalogue, InputError, read_project, solve
from netopt.sizing import one_size
from tests.networks import (
    about,
    brute_force_cost,
    brute_force_min_segment,
    cost_or_none,
    random_project,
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
