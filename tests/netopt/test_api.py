import pickle

import networkx as nx
import numba
import pandas as pd
import pytest

import netopt
from netopt.sizing.compiled import kernel

EDGES = [(0, 1, 800), (1, 2, 500), (2, 3, 300), (1, 5, 500), (2, 7, 800)]
NODES = {1: (945, None), 2: (920, None), 3: (940, 8), 5: (900, 12), 7: (945, 8)}


def test_a_data_frame_gives_the_papers_cost(five_pipes):
    rows = [(*edge, *NODES[edge[1]]) for edge in EDGES]
    frame = pd.DataFrame(rows, columns=["from", "to", "length", "elevation", "area"])
    design = netopt.solve(netopt.read_project(frame, five_pipes.criteria))
    segments = design.to_frame()
    assert segments["cost"].sum() == pytest.approx(94_605.90, abs=0.005)
    assert list(segments["inner_mm"]) == [260, 232, 209, 148, 167, 186]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_graph_gives_the_papers_cost_and_is_left_as_it_was(five_pipes, kind):
    graph = kind()
    graph.add_nodes_from(
        (node, {"elevation": z, "area": a}) for node, (z, a) in reversed(NODES.items())
    )
    graph.add_weighted_edges_from(EDGES, weight="length")
    before = graph.copy()
    design = netopt.solve(netopt.read_project(graph, five_pipes.criteria))
    assert design.total_cost == pytest.approx(94_605.90, abs=0.005)
    assert nx.utils.graphs_equal(graph, before)


def test_a_projects_own_graph_reads_back(five_pipes):
    assert netopt.read_project(five_pipes.graph, five_pipes.criteria) == five_pipes


def test_a_missing_value_in_a_frame_is_bad_input(five_pipes):
    frame = pd.DataFrame({"from": [0], "to": [1], "length": [5], "elevation": [float("nan")]})
    with pytest.raises(netopt.InputError, match="DataFrame, line 2: elevation is missing"):
        netopt.read_project(frame, five_pipes.criteria)


def test_every_public_name_loads():
    assert all(getattr(netopt, name) for name in netopt.__all__)
    assert not hasattr(netopt, "no_such_name")


def test_a_design_can_cross_to_another_process(five_pipes):
    design = netopt.solve(five_pipes)
    assert pickle.loads(pickle.dumps(design)).to_dict() == design.to_dict()


def test_kernels_run_where_no_cache_can_be_written():
    # Numba can place no cache for a function without a file, as for a read-only install.
    double = eval("lambda value: 2 * value")
    with pytest.raises(RuntimeError):
        numba.njit(cache=True)(double)
    assert kernel(double)(21) == 42
