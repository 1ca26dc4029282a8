from itertools import combinations

import pytest
from shapely import LineString

from benchmarks.schemes import field_scheme, random_scheme
from netopt import read_project, solve
from netopt.language import Language
from netopt.report.charts import drawn
from netopt.report.design.network_map import design_map, plan_of


def test_a_network_with_coordinates_is_drawn_at_them():
    project = field_scheme(20)
    plan, last = plan_of(project), project.pipes[-1]
    assert not plan.schematic
    assert plan.nodes[last.to_node] == plan.routes[-1][-1] == (last.x, last.y)


@pytest.mark.parametrize("seed", range(3))
def test_no_pipes_of_a_schematic_cross(seed):
    plan = plan_of(random_scheme(60, "bushy", seed))
    assert plan.schematic
    assert len(set(plan.nodes.values())) == 61
    assert not any(a.crosses(b) for a, b in combinations(map(LineString, plan.routes), 2))


def test_each_segment_is_drawn_over_its_own_length_in_its_own_colour(data):
    folder = data / "five-pipe"
    design = solve(read_project(folder / "project.data", folder / "project.gen"))
    with drawn(design_map(design), Language.TR) as figure:
        lines = figure.axes[0].collections[0]
        ends = [part[-1][0] for part in lines.get_segments()]
        assert ends[:4] == pytest.approx([800, 1126.90, 1300, 1600], abs=0.01)
        assert len({tuple(colour) for colour in lines.get_colors()}) == 6
        assert figure.axes[1].get_ylabel() == "Çap (mm)"
