import math

import pytest

from netopt import Criteria, Demand, InputError, Pipe, Project, Source, built_in_catalogue
from netopt.network.project import Derived

# FAO Irrigation and Drainage Paper 59 (Lamaddalena and Sagardoy): each node's feed and flow, l/s.
FAO_FEEDS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 7, 17, 18, 19, 6, 21, 22, 8]
FAO_FLOWS = [60, 60, 50, 50, 50, 50, *[40] * 7, 30, 20, 10, 30, 30, 20, 10, 30, 20, 10, 10]
FAO_JUNCTIONS = {6, 7, 8, 11, 17}


def derive(rows, **demand):
    pipes = [
        Pipe(str(feed), str(node), length_m=1, elevation_m=0, **values)
        for node, (feed, values) in enumerate(rows, 1)
    ]
    source = Source("0", head_m=50, elevation_m=0)
    criteria = Criteria(
        sources=[source], catalogue=built_in_catalogue("dsi"), demand=Demand(**demand)
    )
    return Derived(Project(pipes, criteria))


def flows(rows, **demand):
    derived = derive(rows, **demand)
    return [derived.flows_lps[derived.index[str(node)]] for node in range(1, len(rows) + 1)]


def test_the_papers_table_2():
    rows = [(feed, {"area_ha": 1742 / 218}) for feed in range(218)]
    assert round(flows(rows, module_lps_ha=0.4, net_ratio=0.9, hours=20, u=1.645)[0]) == 868


def test_fao_59s_24_pipes():
    rows = [
        (feed, {"area_ha": 0 if node in FAO_JUNCTIONS else 3})
        for node, feed in enumerate(FAO_FEEDS, 1)
    ]
    assert flows(rows, module_lps_ha=0.327, hours=16, round_up=True) == FAO_FLOWS


def test_unequal_hydrants_and_a_constant_draw_by_hand():
    rows = [(0, {"flow_lps": 3}), (1, {"area_ha": 2, "flow_lps": 20}), (2, {"area_ha": 5})]
    spread = math.sqrt(0.1 * 0.9 * 400 + 0.5 * 0.5 * 100)
    expected = [3 + 2 + 5 + 1.644854 * spread, 20, 10]
    assert flows(rows, module_lps_ha=1, all_open=1) == pytest.approx(expected)


def test_sum_takes_the_flow_else_the_duty_and_a_design_flow_changes_one_pipe():
    rows = [(0, {"area_ha": 4}), (1, {"design_flow_lps": 99}), (2, {"area_ha": 100, "flow_lps": 7})]
    assert flows(rows, method="sum", module_lps_ha=1, hours=12) == [15, 99, 7]


def test_a_source_with_several_pipes_gives_their_joint_clement_flow():
    star = derive([(0, {"area_ha": 5})] * 16, module_lps_ha=1, u=2)
    assert star.source_flow_lps("0") == pytest.approx(80 + 2 * math.sqrt(16 * 25))


def test_a_hydrant_too_small_for_its_area_is_refused():
    with pytest.raises(InputError, match="hydrant 1 is too small for its area: 11 ha need 11 l/s"):
        derive([(0, {"area_ha": 11})], module_lps_ha=1)
