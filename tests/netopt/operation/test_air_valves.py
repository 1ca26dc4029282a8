from dataclasses import replace

import numpy as np
import pytest

from airvalve import Criteria, plan_network
from benchmarks.schemes import field_scheme
from netopt.formats.project.reader import read_project
from netopt.network.pipe import Pipe
from netopt.network.project import Project
from netopt.network.pump import Pump
from netopt.operation.air_valves import design_lines
from netopt.sizing.solver import solve


@pytest.fixture(scope="module")
def five(data):
    return read_project(data / "five-pipe/project.data", data / "five-pipe/project.gen")


def planned(project, **criteria):
    design = solve(project)
    lines = design_lines(design)
    return design, lines, plan_network([x.profile for x in lines], criteria=Criteria(**criteria))


def test_the_lines_carry_the_papers_sizes_flows_and_grades(five):
    """Table 10 of Marım, Darama and Bozkuş, with the pipe 1 m under the ground."""
    main, first, second = (line.profile for line in design_lines(solve(five)))
    assert [(p.name, p.leaves) for p in (main, first, second)] == [
        ("A", None),
        ("Y1", (0, 800)),
        ("Y2", (0, 1300)),
    ]
    assert main.chainages == pytest.approx([0, 800, 1126.9, 1300, 1600], abs=0.01)
    assert [p.bore for p in main.points[:-1]] == pytest.approx([0.26, 0.232, 0.209, 0.148])
    assert [p.flow for p in main.points[:-1]] == pytest.approx([0.07, 0.04, 0.04, 0.02])
    nodes = [1, 3, 4]
    assert main.grades[nodes] == pytest.approx([953.36, 950.24, 946.26], abs=0.01)
    assert main.elevations[nodes].tolist() == [944, 919, 939]


def test_a_ridge_between_two_nodes_gets_its_valve(five):
    pipes = [replace(p, profile=((200, 947.0),)) if p.to_node == "5" else p for p in five.pipes]
    _, lines, plans = planned(Project(pipes, five.criteria))
    (valve,) = plans[1].valves
    index, along = lines[1].locate(valve.chainage)
    assert (five.pipes[index].label, along, valve.reasons) == ("1-5", 200, ("high point",))


@pytest.mark.parametrize(("ridge", "kind", "siphons"), [(0, "vent", 0), (-3, "release", 1)])
def test_a_ridge_that_the_grade_only_just_clears(five, ridge, kind, siphons):
    """The cheapest design leaves the ridge exactly the pressure that the criteria allow."""
    top = ((200, 952.5 - ridge),)
    pipes = [replace(p, profile=top) if p.to_node == "5" else p for p in five.pipes]
    criteria = replace(five.criteria, pressure=replace(five.criteria.pressure, ridge_m=ridge))
    plan = planned(Project(pipes, criteria))[2][1]
    (valve,) = plan.valves
    assert (valve.selection.kind, len(plan.siphons)) == (kind, siphons)
    assert valve.pressure == pytest.approx(ridge, abs=1e-4)


def test_below_a_reducer_the_grade_and_the_static_level_are_its_own(five):
    pipes = [
        Pipe("0", "1", length_m=500, elevation_m=930, valve_m=10),
        Pipe("1", "2", length_m=500, elevation_m=900, flow_lps=40),
        Pipe("1", "3", length_m=300, elevation_m=920, flow_lps=20),
    ]
    _, _, (main, branch) = planned(Project(pipes, five.criteria))
    (outlet,) = (v for v in main.valves if "downstream of line valve" in v.reasons)
    assert (outlet.pressure, outlet.static_pressure) == pytest.approx((11, 11), abs=1e-3)
    assert main.profile.at(main.profile.statics, 500) == 960
    assert branch.profile.grades[0] == 940


def test_a_pumped_source_gets_a_valve_at_its_discharge_and_a_washout_if_it_is_low(five):
    pump = Pump(station_cost=500, volume_m3=1e5, efficiency=0.7, tariff=0.1, rate=0.05, years=20)
    source = replace(five.criteria.sources[0], head_m=930, elevation_m=930, pump=pump)
    design, _, plans = planned(Project(five.pipes, replace(five.criteria, sources=[source])))
    valve = plans[0].valves[0]
    assert (valve.chainage, valve.reasons) == (0, ("pump discharge",))
    assert valve.pressure == pytest.approx(design.pumps[0].head_m + 1)
    assert plans[0].washouts[0].chainage == 0


def hilly(seed):
    """A generated scheme with a hump in every third pipe."""
    project = field_scheme(60, seed)
    levels = {pipe.to_node: pipe.elevation_m for pipe in project.pipes}
    pipes = list(project.pipes)
    for index in range(1, len(pipes), 3):
        pipe = pipes[index]
        top = max(levels[pipe.from_node], pipe.elevation_m) + 2
        pipes[index] = replace(pipe, profile=((pipe.length_m / 3, top),))
    return Project(pipes, project.criteria)


@pytest.mark.parametrize("seed", range(4))
def test_without_hydrant_credit_every_summit_has_a_valve_and_all_the_water_drains(seed):
    design, lines, plans = planned(hilly(seed), hydrant_bore=0, min_bump=0)
    assert sorted(index for line in lines for index in line.pipes) == list(range(len(design.pipes)))
    served = set()
    for line, plan in zip(lines, plans, strict=True):
        for index, along in (line.locate(valve.chainage) for valve in plan.valves):
            served.add((design.pipes[index].pipe.to_node, round(along, 3)))
    graph = design.project.graph
    levels = {source.node: source.elevation_m for source in design.project.criteria.sources}
    levels |= {pipe.to_node: pipe.elevation_m for pipe in design.project.pipes}
    for pipe in design.project.pipes:
        ground = [(0, levels[pipe.from_node]), *pipe.profile, (pipe.length_m, pipe.elevation_m)]
        below = [edge["pipe"] for edge in graph.succ[pipe.to_node].values()]
        onward = [p.profile[0][1] if p.profile else p.elevation_m for p in below]
        heights = [level for _, level in ground] + [max(onward, default=-np.inf)]
        for (at, level), (before, after) in zip(
            ground[1:], zip(heights, heights[2:], strict=False), strict=True
        ):
            if before < level > after:
                assert (pipe.to_node, round(at, 3)) in served
    segments = [segment for sized in design.pipes for segment in sized.segments]
    volume = sum(np.pi / 4e6 * s.size.inner_mm**2 * s.length_m for s in segments)
    assert sum(w.volume for plan in plans for w in plan.washouts) == pytest.approx(volume)
