from dataclasses import replace

import networkx as nx
import pytest

from benchmarks.schemes import field_scheme
from netopt import (
    Catalogue,
    Demand,
    InputError,
    Losses,
    Pipe,
    Project,
    Size,
    Source,
    built_in_catalogue,
)
from netopt.network.project import Derived


def pipes(text):
    return [
        Pipe(*pair.split(">"), length_m=100, elevation_m=900, flow_lps=5, origin=("f.data", line))
        for line, pair in enumerate(text.split(), 1)
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0>a a>b b>c a>c", r"line 4: node c is fed twice: the nodes \w, \w, \w form a loop"),
        ("0>a x>y y>z z>x", "form a loop"),
        ("0>a a>a", "line 2: pipe a-a is a loop"),
        ("0>a a>b a>b", r"line 3: node b is fed twice: a-b repeats a-b \(line 2\)"),
        ("0>a b>a b>c", "line 2: pipe b-a is typed backwards"),
        ("a>0 a>b", "line 1: pipe a-0 is typed backwards"),
        ("0>a c>d b>c", "line 3: nodes b, c, d are unreachable.*feeds b"),
        ("00>a", "source '0' starts no pipe; did you mean '00'"),
    ],
)
def test_what_is_not_a_tree_is_named(five_pipes, text, message):
    with pytest.raises(InputError, match=message):
        Project(pipes(text), five_pipes.criteria)


def test_two_sources_may_not_meet(five_pipes):
    sources = [*five_pipes.criteria.sources, Source("t", head_m=960, elevation_m=950)]
    with pytest.raises(InputError, match="node b is fed twice, from sources 0 and t"):
        Project(pipes("0>a a>b t>b"), replace(five_pipes.criteria, sources=sources))


def test_the_project_is_a_frozen_tree_listed_line_by_line(five_pipes):
    project = Project(five_pipes.pipes[::-1], five_pipes.criteria)
    assert [pipe.label for pipe in project.pipes] == ["0-1", "1-2", "2-3", "1-5", "2-7"]
    assert nx.is_arborescence(project.graph)
    assert nx.is_frozen(project.graph)


@pytest.mark.parametrize(
    "values",
    [
        {"length_m": 0},
        {"elevation_m": float("nan")},
        {"elevation_m": None},
        {"area_ha": -1},
        {"flow_lps": "5"},
        {"x": 1},
        {"renew": "maybe"},
        {"profile": ((150, 900),)},
    ],
)
def test_a_bad_pipe_from_python_is_refused(five_pipes, values):
    with pytest.raises(InputError, match="pipe 0-a"):
        Project([replace(pipes("0>a")[0], **values)], five_pipes.criteria)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Demand(quality=95),
        lambda: Demand(quality=0.9, u=1),
        lambda: Losses(formula="lmn", l=1),
        lambda: Losses(roughness_mm=0.3),
        lambda: Size(inner_mm=100, price=1, vmin_ms=2, vmax_ms=1),
        lambda: built_in_catalogue("pvc"),
    ],
)
def test_bad_criteria_from_python_are_refused(make):
    with pytest.raises(InputError):
        make()


def test_flows_in_cubic_metres_get_a_warning(five_pipes):
    project = Project([replace(pipes("0>a")[0], flow_lps=0.02)], five_pipes.criteria)
    assert Derived(project).warnings() == [
        "flow 0.02 was taken as l/s, which is unusual: is it in m³/s?"
    ]


def test_nodes_may_be_numbers(five_pipes):
    numbered = [
        replace(p, from_node=int(p.from_node), to_node=int(p.to_node)) for p in five_pipes.pipes
    ]
    assert Project(numbered, five_pipes.criteria) == five_pipes


@pytest.mark.parametrize(
    ("attribute", "values", "message"),
    [
        ("flow_lps", [70, 40, 20, 30, 20], "flow was taken as each node's own"),
        ("area_ha", [28, 16, 8, 12, 8], "area was taken as each node's own"),
        ("design_flow_lps", [0] * 5, "design_flow is 0 in 2-3, 1-5, 2-7"),
        ("pressure_m", [0] * 5, "pressure is 0 at hydrants 3, 5, 7"),
        ("valve_m", [0] * 5, "reducers at 3, 5, 7 have no pipe below"),
    ],
)
def test_a_misunderstood_column_gets_a_warning(five_pipes, attribute, values, message):
    rows = zip(five_pipes.pipes, values, strict=True)
    project = replace(five_pipes, pipes=[replace(p, **{attribute: value}) for p, value in rows])
    (warning,) = Derived(project).warnings()
    assert message in warning


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ([(315, 291, 950), (355, 328, 1.210)], "355 costs less than half"),
        ([(291, 315, 950), (328, 355, 1210)], "inner and nominal swapped"),
    ],
)
def test_a_slip_in_the_price_list_gets_a_warning(five_pipes, sizes, message):
    catalogue = Catalogue([Size(nominal_mm=n, inner_mm=i, price=price) for n, i, price in sizes])
    project = replace(five_pipes, criteria=replace(five_pipes.criteria, catalogue=catalogue))
    (warning,) = Derived(project).warnings()
    assert message in warning


def test_built_in_catalogues_follow_their_sources():
    dsi = {size.inner_mm: size for size in built_in_catalogue("dsi").sizes}
    assert len(dsi) == 25
    assert (dsi[102].vmin_ms, dsi[232].vmax_ms, dsi[232].nominal_mm, dsi[1500].vmax_ms) == (
        0.1,
        1.65,
        250,
        2.5,
    )
    for size in built_in_catalogue("pe100").sizes:
        if size.material == "PE100":
            # Barlow's formula at PE100's design stress of 8 MPa; "PN6" is SDR 26, good for 6.4.
            ratio = 2 * size.nominal_mm / (size.nominal_mm - size.inner_mm)
            assert size.pn_bar * 0.995 <= 160 / (ratio - 1) <= size.pn_bar * 1.09
        else:
            assert size.nominal_mm > 630


def test_a_length_that_its_coordinates_contradict_gets_a_warning():
    project = field_scheme(20)
    slipped = [
        replace(p, length_m=p.length_m / 10) if p.to_node == "2" else p for p in project.pipes
    ]
    before, after = (
        Derived(each).warnings() for each in (project, replace(project, pipes=slipped))
    )
    assert [warning for warning in after if warning not in before] == [
        "these pipes are shorter than x and y put their ends apart: 1-2; check the lengths"
    ]
