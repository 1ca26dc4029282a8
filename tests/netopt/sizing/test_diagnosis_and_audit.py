from dataclasses import replace

import numpy as np
import pytest

from netopt import Catalogue, ImpossibleDesign, Pipe, Project, SolverError, solve
from netopt.network.project import Derived
from netopt.sizing import simplex
from netopt.sizing.audit import audit
from netopt.sizing.pieces import Piece
from tests.networks import cost_or_none, random_project, reference_cost, with_source


def diagnosis(project, **options):
    with pytest.raises(ImpossibleDesign) as caught:
        solve(project, **options)
    return caught.value.diagnosis


def changed(project, node, **values):
    return replace(
        project, pipes=[replace(p, **values) if p.to_node == node else p for p in project.pipes]
    )


def test_a_low_source_names_the_node_its_deficit_and_the_head_that_would_do(five_pipes):
    found = diagnosis(with_source(five_pipes, head_m=957))
    # By hand, from table 7's least gradients: 260, 260 and 186 mm on the way to node 7.
    needed = 947 + 800 * 0.0082948 + 500 * 0.0027698 + 800 * 0.0040493
    assert [(s.node, s.cause) for s in found.shortfalls] == [("7", "velocity_floor")]
    assert found.shortfalls[0].deficit_m == pytest.approx(needed - 957, abs=1e-3)
    assert found.sources[0].workable_head_m == 958.27


def test_a_high_source_runs_out_of_class(five_pipes):
    assert solve(with_source(five_pipes, head_m=961.18)).status == "optimal"
    found = diagnosis(with_source(five_pipes, head_m=961.20))
    assert [(p.to_node, p.cause, p.reducer_at) for p in found.unsized_pipes] == [
        ("5", "pressure_class", "1")
    ]
    assert found.sources[0].workable_head_m == 961.18


def test_the_reducer_that_is_advised_cures_it(five_pipes):
    deep = changed(five_pipes, "5", elevation_m=890)
    assert diagnosis(deep).unsized_pipes[0].reducer_at == "1"
    pipes = [p for p in deep.pipes if p.to_node in "15"]
    design = solve(changed(replace(deep, pipes=pipes), "1", valve_m=0))
    assert [sized.static_pressure_m for sized in design.pipes] == [15, 55]


@pytest.mark.parametrize(
    ("node", "values", "cause"),
    [
        ("7", {"elevation_m": 959}, "source_level"),
        ("7", {"elevation_m": 955}, "catalogue_end"),
        ("2", {"valve_m": 20}, "reducer"),
        ("7", {"existing_mm": 100}, "existing_pipe"),
    ],
)
def test_what_binds_is_named(five_pipes, node, values, cause):
    worst = diagnosis(changed(five_pipes, node, **values)).shortfalls[0]
    assert (worst.node, worst.cause) == ("7", cause)


def test_no_head_would_do_when_raising_it_loses_the_class(five_pipes):
    found = diagnosis(changed(five_pipes, "7", elevation_m=950))
    assert found.sources[0].workable_head_m is None


def test_a_weak_class_of_the_large_sizes_is_what_binds(five_pipes):
    sizes = [
        replace(s, pn_bar=1) if s.inner_mm == 186 else s
        for s in five_pipes.criteria.catalogue.sizes[:3]
    ]
    criteria = replace(five_pipes.criteria, catalogue=Catalogue(sizes))
    found = diagnosis(
        Project([Pipe("0", "1", length_m=2500, elevation_m=945, flow_lps=20)], criteria)
    )
    assert [s.cause for s in found.shortfalls] == ["pressure_class"]


def test_a_flow_beyond_the_largest_size(five_pipes):
    found = diagnosis(changed(five_pipes, "1", design_flow_lps=500))
    assert [(p.to_node, p.cause) for p in found.unsized_pipes] == [("1", "catalogue_end")]


def test_a_ridge_is_named_with_its_chainage(five_pipes):
    found = diagnosis(changed(five_pipes, "5", profile=((100, 958),)))
    assert [(s.node, s.chainage_m) for s in found.shortfalls] == [("5", 100)]


def test_the_advised_head_works_and_none_is_advised_only_if_none_does():
    advised = refused = 0
    for seed in range(80):
        project = with_source(random_project(seed, most_pipes=6, classes=True), head_m=125.0)
        if cost_or_none(project) is not None:
            continue
        head = diagnosis(project).sources[0].workable_head_m
        below = np.arange(110, head - 0.011 if head else 240, 6)
        assert all(reference_cost(with_source(project, head_m=h)) is None for h in below), seed
        assert head is None or reference_cost(with_source(project, head_m=head)) is not None, seed
        advised, refused = advised + bool(head), refused + (not head)
    assert advised > 20
    assert refused > 2


def test_the_audit_names_each_broken_limit(five_pipes):
    size = {s.inner_mm: s for s in five_pipes.criteria.catalogue.sizes}
    laid = [(232, 800), (260, 499), (148, 300), (167, 500), (260, 800)]
    pieces = [[Piece(size[bore], length)] for bore, length in laid]
    found = audit(Derived(five_pipes), pieces, {"0": 961.5}).breaches
    assert {(breach.pipe.to_node, breach.kind) for breach in found} == {
        ("1", "vmax"),
        ("2", "length"),
        ("5", "class"),
        ("7", "vmin"),
    }


def test_a_wrong_answer_from_an_engine_is_never_shown(five_pipes, monkeypatch):
    honest = simplex.solve_simplex
    monkeypatch.setattr(simplex, "solve_simplex", lambda p: honest(replace(p, loss=p.loss * 0.99)))
    with pytest.raises(SolverError, match=r"node 7: the pressure is 1\.87"):
        solve(five_pipes)


def test_the_bound_comes_from_the_duals_not_the_cost(five_pipes, monkeypatch):
    honest = simplex.solve_simplex
    monkeypatch.setattr(
        simplex, "solve_simplex", lambda p: replace(honest(p), head_prices=np.zeros(5))
    )
    design = solve(five_pipes)
    # With no price on pressure the bound is the smallest admissible size everywhere.
    assert design.lower_bound == pytest.approx(38_720 + 500 * 25.97 + 5502 + 11_095 + 800 * 18.34)
    assert design.status == "feasible"


def test_existing_pipes_and_high_pressures_are_flagged(five_pipes):
    criteria = replace(
        five_pipes.criteria, pressure=replace(five_pipes.criteria.pressure, maximum_m=50)
    )
    design = solve(changed(replace(five_pipes, criteria=criteria), "5", existing_mm=130))
    assert design.total_cost == pytest.approx(94_605.90 - 11_095, abs=0.01)
    assert "1-5 (up to 2.26 m/s)" in design.warnings[0]
    assert "maximum of 50 m at hydrants 5 (60.0 m)" in design.warnings[1]
