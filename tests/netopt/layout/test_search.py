import math
import signal
from dataclasses import replace
from itertools import combinations, pairwise

import pytest
from shapely import LineString

from benchmarks.routes import brute_force, small_site
from netopt import ImpossibleDesign, InputError, Pump, Source, solve
from netopt.formats.layout.reader import read_site
from netopt.layout.checks import checked_site
from netopt.layout.lines import line_names
from netopt.layout.search import choose_routes
from netopt.layout.site import Corridor, Node, Site, source_nodes
from netopt.layout.straight import straight_corridors
from netopt.network.project import Derived


@pytest.fixture(scope="module")
def example(data):
    return read_site(data / "layout/hydrants.csv", data / "layout/project.gen")


@pytest.fixture
def site_of(example):
    def make(sources, points, corridors=None):
        nodes = [*source_nodes(sources)]
        nodes += [Node(n, x=x, y=y, elevation_m=z, area_ha=area) for n, x, y, z, area in points]
        criteria = replace(example.criteria, sources=sources)
        return checked_site(Site(nodes, corridors or straight_corridors(nodes), criteria))

    return make


def source(name="S", x=0, head=1000, **more):
    return Source(name, head_m=head, elevation_m=head - 5, x=x, y=0, **more)


def labels(layout):
    return {pipe.label for pipe in layout.design.project.pipes}


@pytest.mark.parametrize(("hydrants", "seed"), [(1, 0), (3, 2), (5, 0), (5, 1), (6, 2), (8, 0)])
def test_finds_the_brute_force_optimum(hydrants, seed):
    site = small_site(hydrants, seed)
    layout = choose_routes(site, steps=10**6)
    assert layout.stopped == "settled"
    cost = layout.design.total_cost
    assert brute_force(site, below=cost * 1.001) == pytest.approx(cost)


def test_example_beats_the_reference_annealing(example):
    """The three figures come from an independent program, on the Delaunay edges."""
    layout = choose_routes(example, steps=1_500_000)
    assert [round(each.cost) for each in layout.baselines] == [1_923_599, 964_847]
    assert layout.design.total_cost <= 779_621
    assert layout.design.total_cost == solve(layout.design.project).total_cost
    derived = Derived(layout.design.project)
    lines = [LineString(derived.route(index)) for index in range(100)]
    assert all(a.disjoint(b) or a.touches(b) for a, b in combinations(lines, 2))


def test_balerma_beats_one_pass_of_swaps(public):
    site = read_site(public / "epanet/Balerma.inp", public / "networks/balerma.gen")
    assert len(site.corridors) == 454
    design = choose_routes(site, steps=500_000).design
    assert len(design.pipes) == 443
    assert design.total_cost <= 1_872_638


def test_ctrl_c_keeps_the_best_and_its_steps_repeat_it(example):
    calls = []

    def watch(spent, cost):
        calls.append(cost)
        if len(calls) == 50:
            signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        layout = choose_routes(example, seed=3, watch=watch)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert (layout.stopped, len(calls)) == ("interrupted", 50)
    assert layout.design.total_cost == pytest.approx(calls[-1])
    again = choose_routes(example, seed=3, steps=layout.steps)
    assert (again.stopped, again.design) == ("steps", layout.design)
    assert labels(choose_routes(example, seed=4, steps=layout.steps)) != labels(layout)


def test_the_clock_stops_it_with_a_design(example):
    layout = choose_routes(example, time_limit_s=1e-9)
    assert (layout.stopped, layout.steps) == ("time_limit", 0)
    assert layout.design.total_cost <= min(each.cost for each in layout.baselines)


@pytest.mark.parametrize(
    "bad", [{"seed": -1}, {"steps": -1}, *({"time_limit_s": s} for s in (0, math.nan, math.inf))]
)
def test_bad_budgets_are_refused(example, bad):
    with pytest.raises(InputError):
        choose_routes(example, **bad)


def test_a_near_source_that_is_too_low_feeds_only_what_it_can(site_of):
    sources = [source(), source("Low", x=2000, head=960), source("Far", x=-9000)]
    site = site_of(sources, [("High", 1800, 100, 950, 5), ("Down", 2100, -100, 920, 5)])
    layout = choose_routes(site)
    assert labels(layout) == {"S-High", "Low-Down"}
    assert layout.unused_sources == ("Far",)
    assert [each.cost for each in layout.baselines] == [None, None]
    assert any("Far" in warning and "[sources]" in warning for warning in layout.design.warnings)


def test_a_dear_pump_is_left_idle_and_a_cheap_one_used(site_of):
    def used(tariff):
        pump = Pump(station_cost=1, volume_m3=1e5, efficiency=0.7, tariff=tariff, rate=0, years=20)
        sources = [source(), source("Well", x=2000, head=950, pump=pump)]
        return labels(choose_routes(site_of(sources, [("H", 1900, 50, 950, 5)])))

    assert (used(0.001), used(1)) == ({"Well-H"}, {"S-H"})


def test_a_whole_road_of_junctions_is_taken_when_cheaper(site_of):
    """By hand: 5 × 100 m of PE 110 at 12.17, against 300 m at 12.17 + 20."""
    names = ["S", "a", "b", "c", "d", "H"]
    roads = [Corridor(*ends, length_m=100) for ends in pairwise(names)]
    roads += [Corridor("S", "H", length_m=300, extra_price=20), Corridor("b", "e", length_m=9)]
    points = [(name, None, None, 950, 5 * (name == "H")) for name in [*names[1:], "e"]]
    design = choose_routes(site_of([source()], points, roads)).design
    assert design.total_cost == pytest.approx(500 * 12.17)


def test_only_the_hydrant_above_the_source_is_named(site_of):
    points = [("Hill", 300, 0, 980, 5), ("A", 600, 40, 960, 5), ("B", 300, 300, 960, 5)]
    with pytest.raises(ImpossibleDesign) as caught:
        choose_routes(site_of([source()], points))
    assert (caught.value.hydrants, caught.value.proved) == (("Hill",), True)
    assert [short.node for short in caught.value.diagnosis.shortfalls] == ["Hill"]


def test_a_hydrant_that_friction_starves_is_named_without_proof(site_of):
    points = [("Far", 5000, 0, 974, 5), ("A", 100, 300, 950, 5)]
    with pytest.raises(ImpossibleDesign) as caught:
        choose_routes(site_of([source()], points))
    assert (caught.value.hydrants, caught.value.proved) == (("Far",), False)


def test_hydrants_in_one_line_or_at_one_place(site_of):
    points = [(f"H{step}", 100 * min(step, 3), 0, 950, 5) for step in (1, 2, 3, 4)]
    assert labels(choose_routes(site_of([source()], points))) == {"S-H1", "H1-H2", "H2-H3", "H3-H4"}


def test_a_line_goes_on_along_the_larger_branch():
    pipes = [("S", "1"), ("1", "2"), ("1", "3"), ("3", "4"), ("3", "5"), ("S", "6")]
    names = {"1": "A1", "3": "A1", "4": "A1", "2": "A1-1", "5": "A1-2", "6": "A2"}
    assert line_names(pipes, [source()]) == names
