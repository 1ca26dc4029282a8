"""Lines as people draw them. Expected lengths are worked by hand from the coordinates."""

import geopandas
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netopt import Source
from netopt.formats.gis.noding import Mend, attach, distances_along, node_lines

MAIN = [(0, 0), (400, 0)]
TEE = ((100, 0), {"name": "T", "elevation": 960})


def said(project):
    return "\n".join(project.warnings)


def test_a_tidy_drawing_needs_no_repair(site):
    project = site.read([[(0, 0), (300, 0), (300, 400)]], [site.hydrant("H", 300, 400)])
    assert site.lengths(project) == {"S-H": 700}
    assert (project.warnings, project.crs, len(project.pipes[0].path)) == ((), "EPSG:5255", 3)


@pytest.mark.parametrize("miss", [0, 0.3, -0.3])
@pytest.mark.parametrize("way", [1, -1])
def test_a_tee_joins_an_unsplit_line_whether_short_or_long(site, miss, way):
    lines = [MAIN[::way], [(100, miss), (100, 200)][::way]]
    project = site.read(lines, [TEE, site.hydrant("A", 400, 0), site.hydrant("B", 100, 200)])
    assert site.lengths(project) == {"S-T": 100, "T-A": 300, "T-B": 200}
    assert "split lines at a tee (1): #0 / #1" in said(project)
    assert ("ends that missed (1): #1, 0.30 m" in said(project)) == bool(miss)


def test_two_laterals_that_miss_on_either_side_share_one_tee(site):
    lines = [MAIN, [(100, 0.4), (100, 200)], [(100.1, -0.4), (100, -50)]]
    hydrants = [site.hydrant(*h) for h in (("A", 400, 0), ("B", 100, 200), ("C", 100, -50))]
    assert set(site.lengths(site.read(lines, [TEE, *hydrants]))) == {"S-T", "T-A", "T-B", "T-C"}


def test_hydrants_along_and_beside_a_line_cut_it(site):
    points = [site.hydrant("B", 250, 0.4), site.hydrant("A", 100, 0), site.hydrant("C", 400.2, 0)]
    project = site.read([MAIN], points)
    assert site.lengths(project) == {"S-A": 100, "A-B": 150, "B-C": 150}
    assert "B (#1), 0.40 m" in said(project)


def test_duplicates_overlaps_and_dots_are_dropped_and_listed(site):
    lines = [MAIN, MAIN[::-1], [(50, 0.1), (120, 0.1)], [(7, 7), (7, 7)], [(0, 0.2), (400, 0.2)]]
    project = site.read(lines, [site.hydrant("A", 200, 0), site.hydrant("B", 400, 0)])
    assert site.lengths(project) == {"S-A": 200, "A-B": 200}
    for words in ("no length (1): #3", "duplicate lines (1): #1 / #0", "#2 / #0", "#4 / #0"):
        assert words in said(project)


def test_a_curve_of_lines_shorter_than_the_snap_keeps_its_length(site):
    angles = np.linspace(0, np.pi / 2, 105)
    arc = np.column_stack([20 * np.sin(angles), 20 - 20 * np.cos(angles)]).tolist()
    project = site.read([arc[i : i + 2] for i in range(104)], [site.hydrant("H", 20, 20)])
    assert project.pipes[0].length_m == pytest.approx(10 * np.pi, abs=0.8)


@pytest.mark.parametrize("through", [[], [(100, 0)]])
def test_lines_that_merely_cross_do_not_join(site, through):
    lines = [[(0, 0), *through, (400, 0)], [(100, -50), *through, (100, 50)]]
    message = site.refusal(lines, [site.hydrant("A", 400, 0), site.hydrant("B", 100, 50)])
    assert "island of the lines #1, with the hydrants B (#2)" in message
    assert "it crosses line #0" in message


def test_a_point_at_a_crossing_joins_one_line_and_says_so(site):
    lines = [MAIN, [(400, 0), (400, 50), (100, 50), (100, -50)]]
    project = site.read(lines, [site.hydrant("A", 100.2, 0), site.hydrant("B", 100, -50)])
    assert list(site.lengths(project)) == ["S-A", "A-B"]
    assert "do not join there (1): A (#1)" in said(project)


def test_an_exact_junction_near_its_own_tree_does_not_close_a_loop(site):
    lines = [MAIN, [(400, 0), (400, 50), (100, 0.2)], [(100, 0.2), (100, 80)]]
    project = site.read(lines, [site.hydrant("A", 100, 80)])
    assert len(project.pipes) == 1
    assert "would close a loop (1)" in said(project)


def test_every_problem_is_named_at_once_and_written_as_layers(site):
    lines = [MAIN, [(100, 0), (100, 50), (200, 50), (200, 0)], [(0, 90), (50, 90)]]
    points = [site.hydrant("A", 400, 0), site.hydrant("far", 300, 12)]
    message = site.refusal(lines, points, problems=site.folder / "problems.gpkg")
    assert "hydrant far (#2) is 12.00 m from the nearest pipe" in message
    assert "a loop runs through the lines #1, #0" in message
    assert "island of the lines #2" in message
    markers = geopandas.read_file(site.folder / "problems.gpkg", layer="problems")
    assert sorted(markers["kind"]) == ["far hydrant", "island", "loop"]
    assert markers.geometry[0].coords[0] == pytest.approx((500_300, 4_200_012))
    traced = geopandas.read_file(site.folder / "problems.gpkg", layer="problem_lines")
    assert dict(zip(traced["kind"], traced.length.round(), strict=True)) == {
        "island": 50,
        "loop": 300,
    }


def test_points_that_all_miss_the_lines_cast_doubt_on_the_crs(site):
    message = site.refusal([[(30, 180), (430, 180)]], [site.hydrant("A", 400, 0)])
    assert "check the CRS of the lines and of the points" in message


def test_an_island_beyond_another_is_told_the_gap_to_that_one(site):
    lines = [MAIN, [(100, 1), (100, 200)], [(102, 150), (300, 150)]]
    message = site.refusal(lines, [site.hydrant("A", 400, 0)])
    assert "lines #1 is not connected to a source; it is 1.00 m from line #0" in message
    assert "lines #2 is not connected to a source; it is 2.00 m from line #1" in message


def test_a_wider_snap_reaches_a_far_hydrant(site):
    project = site.read([MAIN], [site.hydrant("A", 400, 0), site.hydrant("B", 300, 12)], snap_m=15)
    assert site.lengths(project) == {"S-B": 300, "B-A": 100}


def test_hydrants_that_share_a_node_all_stay(site):
    points = [site.hydrant(*h) for h in (("A", 400, 0.2), ("B", 400, -0.2), ("C", 0, 0))]
    project = site.read([MAIN], [*points, points[0]])
    assert site.lengths(project) == {"S-A": 400, "A-B": 0.1, "S-C": 0.1}
    assert sum(pipe.flow_lps for pipe in project.pipes) == 30
    assert "repeat another exactly (1): A (#4)" in said(project)


def test_repeated_and_missing_names_give_distinct_nodes(site):
    names = ("H1", "H1", None, "H1_2")
    points = [site.hydrant(name, 100 * step, 0) for step, name in enumerate(names, 1)]
    project = site.read([MAIN], points)
    assert [pipe.to_node for pipe in project.pipes] == ["H1", "H1_3", "H2", "H1_2"]
    assert [pipe.name for pipe in project.pipes] == list(names)


def test_a_source_lies_at_its_x_and_y_even_along_a_line(site):
    source = Source("R", head_m=1000, elevation_m=995, x=500_100, y=4_200_000.3)
    project = site.read([MAIN], [site.hydrant("A", 0, 0), site.hydrant("B", 400, 0)], [source])
    assert site.lengths(project) == {"R-A": 100, "R-B": 300}


def test_each_source_needs_a_place_and_a_tree_of_its_own(site):
    sources = [Source(name, head_m=1000, elevation_m=995) for name in ("S", "R")]
    points = [((0, 0), {"name": "S"}), site.hydrant("A", 100, 0)]
    assert "source 'R' is not on the map" in site.refusal([MAIN], points, sources)
    points.append(((400, 0), {"name": "r"}))
    assert "sources S and R are joined by the lines #0" in site.refusal([MAIN], points, sources)
    lines = [[(0, 0), (100, 0)], [(200, 0), (400, 0)]]
    project = site.read(lines, [*points, site.hydrant("B", 200, 0)], sources)
    assert site.lengths(project) == {"S-A": 100, "R-B": 200}


def test_a_dead_end_is_kept_and_named(site):
    project = site.read([MAIN], [site.hydrant("A", 100, 0), ((400, 0), {"elevation": 940})])
    assert "end at no hydrant (1): #0, 300.00 m" in said(project)
    assert "plain nodes, not hydrants (1): #2" in said(project)


def test_lines_and_points_carry_the_other_columns(site):
    old = {"hat": "Ana", "existing": 150, "renew": "Değiştir", "design_flow": 40}
    lines = [([(0, 0), (100, 0)], old), ([(100, 0), (400, 0)], {"hat": "Y1", "existing": 0})]
    points = [((100, 0), {"elevation": 960, "valve": 20}), site.hydrant("A", 400, 0, pressure=30)]
    first, second = site.read(lines, points).pipes
    assert (first.line, first.existing_mm, first.renew) == ("Ana", 150, "replace")
    assert (first.design_flow_lps, first.valve_m) == (40, 20)
    assert (second.line, second.existing_mm, second.pressure_m) == ("Y1", None, 30)


def test_duplicates_that_disagree_are_refused(site):
    lines = [(MAIN, {"existing": 150}), (MAIN, {"existing": 200})]
    assert "their attributes differ" in site.refusal(lines, [site.hydrant("A", 400, 0)])


def test_lines_that_share_part_of_their_way_are_named(site):
    hydrants = [site.hydrant("A", 400, 0), site.hydrant("B", 100, 200)]
    project = site.read([MAIN, [(0, 0), (100, 0.1), (100, 200)]], hydrants)
    assert site.lengths(project) == {"S-A": 400, "S-B": 299.9}
    assert "where they part (1): #1 / #0, 100.00 m" in said(project)
    assert site.read([MAIN, [(0, 0), (100, 5), (100, 200)]], hydrants).warnings == ()


_PLACES = st.tuples(st.integers(0, 12), st.integers(0, 12), st.just(0))


@given(
    st.lists(st.lists(_PLACES, min_size=2, max_size=4), min_size=1, max_size=8), st.lists(_PLACES)
)
def test_no_scribble_loses_a_line_or_a_point_silently(scribble, points):
    lines = [np.array(line) * 0.3 for line in scribble]
    noded = node_lines(lines, 0.5)
    dropped = (Mend.NO_LENGTH, Mend.DUPLICATE, Mend.OVERLAP, Mend.TOO_SHORT)
    accounted = {edge.line for edge in noded.edges}
    accounted |= {repair.line for repair in noded.repairs if repair.kind in dropped}
    assert accounted == set(range(len(lines)))
    cut, nodes, gaps = attach(noded, np.reshape(points, (-1, 3)) * 0.3, 0.5)
    assert all(node is not None or gap > 0.5 for node, gap in zip(nodes, gaps, strict=True))
    for edge in cut.edges:
        assert edge.vertices[[0, -1], :2] == pytest.approx(cut.nodes[[edge.start, edge.end]])
    before, after = (sum(distances_along(e.vertices)[-1] for e in n.edges) for n in (noded, cut))
    assert after == pytest.approx(before, abs=0.02 * len(points))
