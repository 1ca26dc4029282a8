import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.schemes import field_scheme, random_scheme
from netopt import Catalogue, ImpossibleDesign, Pipe, Project, Size, read_project, solve
from netopt.network.project import Derived
from netopt.sizing.diagnosis import lowest_workable_head
from netopt.sizing.labye import solve_labye
from netopt.sizing.model import Model
from netopt.sizing.problem import if_feasible, lower_bound
from netopt.sizing.simplex import solve_simplex
from tests.networks import about, cost_or_none, random_project, reference_cost, with_source

ENGINES = pytest.mark.parametrize("engine", ["simplex", "labye"])


def layout(design):
    return {
        sized.pipe.to_node: [(s.size.inner_mm, round(s.length_m, 2)) for s in sized.segments]
        for sized in design.pipes
    }


@ENGINES
def test_five_pipes_give_the_papers_table_10(five_pipes, engine):
    design = solve(five_pipes, engine=engine)
    assert (design.status, design.engine) == ("optimal", engine)
    assert design.total_cost == pytest.approx(94_605.90, abs=0.005)
    assert design.lower_bound == pytest.approx(94_605.90, abs=0.005)
    assert layout(design) == {
        "1": [(260, 800)],
        "2": [(232, 326.90), (209, 173.10)],
        "3": [(148, 300)],
        "5": [(167, 500)],
        "7": [(186, 800)],
    }
    assert [round(p.pressure_m, 2) for p in design.pipes] == [8.36, 30.24, 6.26, 45.52, 2.00]
    assert [p.static_pressure_m for p in design.pipes] == [15, 40, 20, 60, 15]
    # By hand: (39.38 − 32.58) / (0.0086021 − 0.0050036).
    assert [(c.node, round(c.price_per_m, 2)) for c in design.critical] == [("7", 1889.66)]


@ENGINES
@pytest.mark.parametrize(
    ("name", "cost"),
    [("khardi", 42_170_243.53), ("mokhada", 67_609_404.33), ("balerma", 1_882_684.60)],
)
def test_real_networks_cost_what_an_independent_programme_found(public, engine, name, cost):
    project = read_project(public / f"networks/{name}.data", public / f"networks/{name}.gen")
    assert solve(project, engine=engine).total_cost == pytest.approx(cost, abs=0.01)


@ENGINES
@pytest.mark.parametrize("extras", [False, True])
def test_cost_is_that_of_the_path_matrix_programme_in_scipy(engine, extras):
    solved = 0
    for seed in range(150):
        project = random_project(seed, classes=seed % 2 == 0, extras=extras)
        expected = reference_cost(project)
        assert cost_or_none(project, engine=engine) == about(expected), seed
        solved += expected is not None
    assert 40 < solved < 150


def test_the_engines_agree_on_thousands_of_networks_and_prove_it_by_their_duals():
    solved = 0
    for seed in range(3000):
        model = Model(Derived(random_project(seed, classes=seed % 3 == 0, extras=seed % 4 == 1)))
        heads = model.water_levels
        if seed % 2 == 0 and (least := lowest_workable_head(model, 0.0)):
            heads = np.array([least + (0, 1e-7, 1e-3, 1)[seed // 2 % 4]])
        if problem := if_feasible(model.offer(heads).problem):
            solutions = solve_simplex(problem), solve_labye(problem)
            figures = [float(solution.lengths @ problem.price) for solution in solutions]
            figures += [lower_bound(problem, solution) for solution in solutions]
            assert figures == pytest.approx([figures[1]] * 4, rel=1e-8, abs=1e-8), seed
            solved += 1
    assert solved > 2000


@pytest.mark.parametrize("shape", ["bushy", "deep", "chain"])
def test_the_engines_give_one_design_for_a_larger_scheme(shape):
    project = random_scheme(400, shape)
    simplex, labye = (solve(project, engine=engine) for engine in ("simplex", "labye"))
    assert layout(labye) == layout(simplex)
    assert labye.lower_bound == pytest.approx(simplex.total_cost, rel=1e-9)
    prices = {point.node: point.price_per_m for point in simplex.critical}
    assert {point.node: point.price_per_m for point in labye.critical} == pytest.approx(prices)


@ENGINES
def test_the_price_of_pressure_is_what_a_little_more_of_it_costs(engine):
    project = random_scheme(60, "bushy")
    design = solve(project, engine=engine)
    assert len(design.critical) > 3
    for point in design.critical[:4]:
        pipes = [
            replace(p, pressure_m=25.0001) if p.to_node == point.node else p for p in project.pipes
        ]
        extra = solve(replace(project, pipes=pipes), engine=engine).total_cost - design.total_cost
        assert extra / 0.0001 == pytest.approx(point.price_per_m, rel=1e-3)


@ENGINES
def test_row_order_and_node_names_change_nothing(engine):
    for seed in range(60):
        project = random_project(seed, classes=True, extras=True)
        if (cost := cost_or_none(project, engine=engine)) is None:
            continue
        rng = random.Random(seed)
        shuffled = rng.sample(project.pipes, len(project.pipes))
        same = solve(Project(shuffled, project.criteria), engine=engine)
        assert same.to_dict() == solve(project, engine=engine).to_dict()
        # These would collide as the names of PuLP variables.
        names = {p.to_node: "a" + "".join(rng.choices("-_ +", k=12)) for p in shuffled}
        renamed = [
            replace(p, from_node=names.get(p.from_node, p.from_node), to_node=names[p.to_node])
            for p in shuffled
        ]
        assert cost_or_none(Project(renamed, project.criteria), engine=engine) == pytest.approx(
            cost
        )


def test_more_head_never_costs_more_while_the_sizes_stay_the_same():
    compared = 0
    for seed in range(60):
        project = random_project(seed)
        costs = [cost_or_none(with_source(project, head_m=head)) for head in (135, 145, 170)]
        possible = [cost for cost in costs if cost is not None]
        assert costs[len(costs) - len(possible) :] == possible
        assert all(np.diff(possible) <= 1e-6)
        compared += len(set(possible)) > 1
    assert compared > 10


def test_a_junction_with_area_zero_needs_only_the_node_pressure(five_pipes):
    pipes = [
        Pipe("0", "hill", length_m=100, elevation_m=955, area_ha=0),
        Pipe("hill", "farm", length_m=100, elevation_m=920, area_ha=8),
    ]
    criteria = five_pipes.criteria
    criteria = replace(criteria, pressure=replace(criteria.pressure, hydrant_m=25))
    assert [p.required_pressure_m for p in solve(Project(pipes, criteria)).pipes] == [2, 25]
    with pytest.raises(ImpossibleDesign, match="node hill"):
        solve(Project([replace(pipes[0], area_ha=1), pipes[1]], criteria))


@ENGINES
def test_larger_sizes_lie_upstream_across_ties_and_forks(five_pipes, engine):
    run = [
        Pipe(str(n), str(n + 1), length_m=300, elevation_m=930, design_flow_lps=40)
        for n in range(6)
    ]
    run[-1] = replace(run[-1], elevation_m=946)
    spur = Pipe("2", "0a", length_m=10, elevation_m=930, design_flow_lps=40)
    design = solve(Project([*run, spur], five_pipes.criteria), engine=engine)
    bores = [bore for node in "123456" for bore, _ in layout(design)[node]]
    assert bores == sorted(bores, reverse=True)
    assert set(bores) == {232, 209}


def test_a_chain_of_20000_pipes_is_solved_and_ordered(five_pipes):
    pipes = [Pipe(str(n), str(n + 1), length_m=0.1, elevation_m=945) for n in range(20_000)]
    pipes[-1] = replace(pipes[-1], flow_lps=40)
    design = solve(Project(pipes, five_pipes.criteria))
    # By hand: 13 m of head over 2,000 m, between gradients of 0.0050036 and 0.0086021.
    smaller = (13 - 2000 * 0.0050036) / (0.0086021 - 0.0050036)
    assert design.total_cost == pytest.approx(39.38 * 2000 - 6.8 * smaller, rel=1e-5)
    assert design.engine == "labye"
    bores = [segment.size.inner_mm for sized in design.pipes for segment in sized.segments]
    assert bores == sorted(bores, reverse=True)


def test_where_only_vmin_leaves_no_size_the_smallest_is_laid_in_its_cheapest_class(five_pipes):
    sizes = five_pipes.criteria.catalogue.sizes
    strong = replace(sizes[0], inner_mm=130, pn_bar=16, price=40)
    criteria = replace(five_pipes.criteria, catalogue=Catalogue([strong, *sizes]))
    design = solve(Project([Pipe("0", "1", length_m=10, elevation_m=945, flow_lps=1)], criteria))
    assert layout(design) == {"1": [(148, 10)]}
    assert "vmin" in design.warnings[0]


def test_max_gradient_limits_friction_alone(five_pipes):
    # Table 9: 20 l/s loses 13.26 m/km in 148 mm and 7.08 in 167 mm.
    pipes = [Pipe("0", "1", length_m=10, elevation_m=945, flow_lps=20)]
    for limit, bore in ((13.3, 148), (13.2, 167)):
        losses = replace(five_pipes.criteria.losses, max_gradient_m_per_km=limit, minor=0.5)
        design = solve(Project(pipes, replace(five_pipes.criteria, losses=losses)))
        assert layout(design) == {"1": [(bore, 10)]}


@ENGINES
def test_a_weak_currency_only_scales_the_cost(engine):
    project = field_scheme(30, 4)
    sizes = [replace(size, price=size.price * 5e5) for size in project.criteria.catalogue.sizes]
    dear = replace(project, criteria=replace(project.criteria, catalogue=Catalogue(sizes)))
    design = solve(dear, engine=engine)
    assert design.status == "optimal"
    assert design.total_cost == pytest.approx(solve(project).total_cost * 5e5, rel=1e-9)


@ENGINES
@pytest.mark.parametrize("length", [0.4, 3, 20])
def test_a_trickle_in_an_ample_existing_pipe_needs_no_new_pipe(five_pipes, engine, length):
    old = {"existing_mm": 600, "renew": "any", "flow_lps": 0.5, "elevation_m": 940}
    sizes = [Size(inner_mm=800, price=5000)]
    criteria = replace(five_pipes.criteria, catalogue=Catalogue(sizes))
    design = solve(Project([Pipe("0", "1", length_m=length, **old)], criteria), engine=engine)
    assert [segment.role for segment in design.pipes[0].segments] == ["existing"]
    assert (design.status, design.total_cost) == ("optimal", 0)
