"""Expected places are worked by hand from AWWA M51's rules."""

import csv
from dataclasses import replace
from itertools import accumulate, pairwise, takewhile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from airvalve import Criteria, Junction, hydraulic_grade, plan_line, plan_network
from hydraulics import InputError
from tests.airvalve.lines import line, placed, schedule

KINDS = {"air/vacuum": "vacuum", "air release": "release", "combination": "combination"}


def reference():
    with (Path(__file__).parent / "reference/air_placement_example.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    for row in rows:
        row["at"] = float(row["chainage_m"]), float(row["elevation_m"])
    return [r["at"] for r in rows if r["profile_vertex"] == "1"], [r for r in rows if r["valve"]]


@pytest.mark.parametrize("prefer", [False, True])
def test_the_reference_example(prefer):
    vertices, valves = reference()
    choice = -1 if prefer else 0
    assert placed(*vertices, prefer_combination=prefer) == [
        (row["at"][0], KINDS[row["valve"].split(" or ")[choice]], row["reason"]) for row in valves
    ]


@pytest.mark.parametrize("seed", range(10))
def test_the_reference_example_survives_a_noisy_survey(seed):
    vertices, valves = reference()
    x = np.arange(0, 6201, 20.0)
    z = np.interp(x, *zip(*vertices, strict=True)) + np.random.default_rng(seed).uniform(
        -0.1, 0.1, len(x)
    )
    found = placed(*zip(x, z, strict=True))
    assert [reason for *_, reason in found] == [row["reason"] for row in valves]
    assert [place for place, *_ in found] == pytest.approx([r["at"][0] for r in valves], abs=60)


@pytest.mark.parametrize("slope", [0, 0.0005, 0.003, -0.02])
def test_ten_centimetres_of_noise_does_not_give_a_valve_every_30_m(slope):
    x = np.arange(0, 6001, 30.0)
    clean = 200 + slope * x
    noisy = clean + np.random.default_rng(1).uniform(-0.1, 0.1, len(x))
    assert placed(*zip(x, noisy, strict=True)) == placed(*zip(x, clean, strict=True))
    assert len(placed(*zip(x, noisy, strict=True), min_bump=0)) > len(
        placed(*zip(x, clean, strict=True))
    )


def test_the_height_of_a_bump_that_counts_is_adjustable():
    bump = (0, 100), (200, 100), (250, 100.8), (300, 100), (500, 100)
    assert placed(*bump) == [(250, "combination", "high point")]
    assert placed(*bump, min_bump=1) == []


def test_a_crest_too_gentle_to_have_a_slope_is_still_served():
    assert (700, "combination", "high point") in placed((0, 100), (700, 100.6), (1400, 100))


def test_a_short_plateau_has_a_valve_at_each_end_and_a_short_valley_none():
    assert placed((0, 90), (300, 100), (600, 100), (900, 90)) == [
        (300, "combination", "start of level run"),
        (600, "combination", "end of level run"),
    ]
    assert placed((0, 100), (300, 90), (600, 90), (900, 100)) == []


def test_a_short_level_run_and_its_neighbour_keep_to_the_spacing_together():
    assert placed((0, 130), (700, 110), (1300, 110), (1600, 90)) == [
        (650, "release", "long fall"),
        (1300, "combination", "end of level run"),
    ]


def test_slight_or_upward_bends_need_nothing():
    assert placed((0, 100), (400, 112), (800, 120.4)) == []
    assert placed((0, 100), (400, 104), (800, 130)) == []


def test_a_closely_surveyed_curve_is_not_a_valve_at_every_point():
    x = np.arange(0, 401, 10.0)
    hill = list(zip(x, 140 - (x - 200) ** 2 / 1000, strict=True))
    places = [place for place, *_ in placed(*hill)]
    assert 200 in places
    assert np.diff(places).min() >= 100
    assert len(placed(*hill, min_spacing=0)) > len(places)


def test_pumps_and_meters():
    assert placed((0, 100, "pump"), (50, 101, "meter"), (500, 110)) == [
        (0, "vacuum", "pump discharge"),
        (50, "release", "upstream of meter"),
    ]


def test_a_line_valve_is_served_on_the_side_that_drains():
    rising = (0, 100), (300, 106, "line valve"), (600, 112)
    falling = (0, 112), (300, 106, "line valve"), (600, 100)
    before, after = [(300, "vacuum", f"{side}stream of line valve") for side in ("up", "down")]
    assert placed(*rising) == [before]
    assert placed(*falling) == [after]
    assert placed(*rising, both_sides=True) == [before, after]


def test_coincident_valves_merge_but_never_across_a_line_valve():
    assert placed((0, 100), (500, 110, "meter"), (1000, 120)) == [
        (500, "combination", "long rise; upstream of meter")
    ]
    assert placed((0, 100), (300, 110, "line valve"), (600, 100)) == [
        (300, "vacuum", "upstream of line valve"),
        (300, "combination", "high point; downstream of line valve"),
    ]


def test_a_high_end_needs_a_valve_only_if_it_is_closed():
    assert placed((0, 100), (500, 110)) == []
    assert placed((0, 100), (500, 110, "dead end")) == [(500, "combination", "high dead end")]


def test_a_siphon_lets_no_air_in():
    hill = (0, 100), (200, 112), (300, 114, "siphon"), (600, 100)
    plan = plan_line(line(*hill, grade=110))
    assert schedule(plan) == [
        (200, "release", "rise flattens; siphon"),
        (300, "release", "high point; siphon"),
    ]
    assert all(valve.vacuum_check for valve in plan.valves)
    assert plan.holds


def test_a_large_siphon_takes_an_air_vacuum_valve():
    plan = plan_line(line((0, 100), (300, 114, "siphon"), (600, 100), grade=110, bore=2, flow=4))
    assert schedule(plan) == [(300, "vacuum", "high point; siphon")]


@pytest.mark.parametrize(("altitude", "holds"), [(0, True), (2000, False)])
def test_a_siphon_cannot_outreach_the_atmosphere(altitude, holds):
    """The atmosphere less the vapour pressure is 10.1 m at sea level and 7.9 m at 2,000 m."""
    profile = line((0, 100), (300, 119, "siphon"), (600, 100), grade=110)
    assert plan_line(profile, criteria=Criteria(altitude=altitude)).holds == holds


def test_a_pipe_above_its_grade_must_be_a_siphon():
    with pytest.raises(InputError, match=r"point 2: .*above its hydraulic grade"):
        line((0, 100), (300, 114), (600, 100, "siphon"), grade=110)


@pytest.mark.parametrize(("static", "height"), [(None, 1.6), (115, 5.6)])
def test_a_vent_pipe_clears_the_highest_water_level(static, height):
    profile = line((0, 100), (300, 110), (600, 100), grade=111, static=static)
    (vent,) = plan_line(profile).valves
    assert (vent.selection.kind, vent.vent_height) == ("vent", pytest.approx(height))


def test_a_burst_takes_the_steeper_side():
    (valve,) = plan_line(line((0, 100), (500, 105), (800, 75), bore=1)).valves
    assert valve.selection.governing.demand.air == pytest.approx(0.2168 * 130 * 0.1**0.5, rel=1e-3)


def test_only_falls_too_slow_to_clear_themselves_are_flagged():
    hill = (0, 100), (300, 110), (600, 100)
    (fall,) = plan_line(line(*hill, flow=0.2)).slow_falls
    assert (fall.start, fall.end) == (300, 600)
    assert (fall.velocity, fall.needed) == pytest.approx((1.019, 1.928), abs=0.001)
    assert plan_line(line(*hill, flow=0.4)).slow_falls == ()


def test_the_grade_falls_by_friction_and_passes_through_known_levels():
    """70 l/s in 260 mm with k = 0.5 mm has f = 0.0240 by Moody's chart: 8.2 m/km."""
    grades = hydraulic_grade([0, 1000, 3000, 4000], [100, None, 70, None], bore=0.26, flow=0.07)
    assert grades == pytest.approx([100, 90, 70, 61.8], abs=0.1)


# Networks

RISING_MAIN = line((0, 100), (300, 106), (600, 112))


def test_a_crest_across_a_junction_has_one_valve_sized_for_the_steepest_branch():
    gentle = line((0, 106), (300, 100), leaves=Junction(0, 300))
    steep = line((0, 106), (300, 46), leaves=Junction(0, 300))
    main, *branches = plan_network([RISING_MAIN, gentle, steep])
    assert schedule(main) == [(300, "combination", "high point")]
    assert [branch.valves for branch in branches] == [(), ()]
    burst = 0.2168 * 130 * (0.2 * 0.5**5) ** 0.5
    assert main.valves[0].selection.governing.demand.air == pytest.approx(burst, rel=1e-3)


def test_the_spacing_is_counted_across_a_junction():
    branch = line((0, 106), (700, 120), leaves=Junction(0, 300))
    assert schedule(plan_network([RISING_MAIN, branch])[1]) == [(200, "vacuum", "long rise")]


@pytest.mark.parametrize(("bore", "valves", "left"), [(0.15, [800], (300,)), (0.3, [300, 800], ())])
def test_a_hydrant_on_small_pipe_serves_its_own_crest_only(bore, valves, left):
    hills = (0, 100), (300, 110, "hydrant"), (500, 100), (750, 108, "hydrant"), (800, 110)
    plan = plan_line(line(*hills, (1000, 100), bore=bore, flow=0.02))
    assert [valve.chainage for valve in plan.valves] == valves
    assert plan.left_to_hydrants == left


def test_hydrants_on_small_pipe_stand_in_for_valves_on_a_long_run():
    fall = [(x, 200 - x / 50, "hydrant") for x in range(0, 3001, 500)]
    assert plan_line(line(*fall, bore=0.15, flow=0.02)).valves == ()
    assert len(plan_line(line(*fall)).valves) == 3


def test_a_branch_must_leave_an_earlier_line():
    with pytest.raises(InputError, match="earlier line"):
        plan_network([RISING_MAIN, replace(RISING_MAIN, leaves=Junction(0, 900))])


# Properties

SLOPES = st.sampled_from([0, 0.0008, -0.0008, 0.004, -0.004, 0.02, -0.02, 0.06, -0.06])
# Vertices are over 5 m apart, since nearer ones share a valve.
STEPS = st.lists(st.tuples(st.integers(6, 1500), SLOPES), min_size=1, max_size=12)
CRITERIA = st.builds(
    Criteria,
    spacing=st.sampled_from([400, 800]),
    min_bump=st.sampled_from([0, 0.5, 2]),
    altitude=st.just(0),
)


def vertices_of(steps, level=0.0):
    x = accumulate((length for length, _ in steps), initial=0)
    z = accumulate((length * slope for length, slope in steps), initial=level)
    return list(zip(x, z, strict=True))


def assert_crests_served(x, z, valves, height):
    """By brute force: the pipe drops by `height` on both sides before it rises any higher."""
    for top in range(1, len(x) - 1):
        edges = []
        for side in (range(top - 1, -1, -1), range(top + 1, len(x))):
            leaves = next((i for i in side if not 0 <= z[top] - z[i] <= height + 1e-6), None)
            edges.append(x[leaves] if leaves is not None and z[leaves] < z[top] else None)
        if None not in edges:
            assert any(
                edges[0] < valve < edges[1] and np.interp(valve, x, z) >= z[top] - height - 1e-6
                for valve in valves
            )


def assert_no_long_gap(x, z, valves, spacing, height=0, beyond=0):
    """A longer gap must cross a low point, with no more than the spacing to each side of it."""
    for start, end in pairwise(sorted({x[0], *valves, x[-1]})):
        if end > beyond and end - start > spacing + 1e-6:
            dips = [i for i in range(1, len(x) - 1) if start < x[i] < end]
            assert any(
                z[i] < z[i - 1] + 2 * height and x[i] - start <= spacing + 1e-6 for i in dips
            )
            assert any(z[i] < z[i + 1] + 2 * height and end - x[i] <= spacing + 1e-6 for i in dips)
            assert min(z[i] for i in dips) < np.interp([start, end], x, z).min() + height


def combinations(plan, offset=0):
    return [v.chainage + offset for v in plan.valves if v.selection.kind == "combination"]


@settings(max_examples=300)
@given(STEPS, CRITERIA)
def test_every_crest_is_served_and_no_gap_exceeds_the_spacing(steps, criteria):
    vertices = vertices_of(steps)
    plan = plan_line(line(*vertices, grade=1500), criteria=criteria)
    x, z = zip(*vertices, strict=True)
    assert_crests_served(x, z, combinations(plan), criteria.min_bump)
    valves = [valve.chainage for valve in plan.valves]
    assert_no_long_gap(x, z, valves, criteria.spacing, criteria.min_bump)


@settings(max_examples=300)
@given(STEPS, STEPS, STEPS, st.sampled_from([400, 800]))
def test_both_hold_on_the_way_into_a_branch(before, after, turning, spacing):
    trunk = vertices_of(before)
    fork, level = trunk[-1]
    twig = vertices_of(turning, level)
    profiles = [
        line(*vertices_of(before + after), grade=2500),
        line(*twig, grade=2500, leaves=Junction(0, fork)),
    ]
    main, branch = plan_network(
        profiles, criteria=Criteria(spacing=spacing, min_bump=0, altitude=0)
    )
    x, z = zip(*trunk, *((fork + x, z) for x, z in twig[1:]), strict=True)
    # A plateau that holds the junction may have its valve farther along the main.
    plateau = fork + sum(length for length, _ in takewhile(lambda step: step[1] == 0, after))
    on_the_way = [min(place, fork) for place in combinations(main) if place <= plateau]
    assert_crests_served(x, z, on_the_way + combinations(branch, fork), 0)
    valves = [valve.chainage for valve in main.valves if valve.chainage <= fork]
    valves += [fork + valve.chainage for valve in branch.valves]
    assert_no_long_gap(x, z, valves, spacing, beyond=fork)


def burst(valve):
    return next(c.demand.air for c in valve.selection.checks if c.demand.duty == "burst")


def test_a_valve_admits_the_air_of_the_steep_fall_that_it_stands_in_for():
    """28.2·√(0.3·1⁵) = 15.4 m³/s; the crest's own slopes would give 2.4."""
    profile = line((0, 100), (400, 102), (480, 101.4), (680, 41.4), bore=1.0)
    (valve,) = plan_line(profile).valves
    assert (valve.chainage, burst(valve)) == (400, pytest.approx(15.44, abs=0.01))


def test_and_that_of_a_steep_branch_close_by():
    """28.2·√(0.2·0.5⁵) = 2.23 m³/s."""
    main = line((0, 100), (400, 110), (1000, 98))
    branch = line((0, 109), (200, 69), leaves=Junction(0, 450))
    (valve,) = (valve for plan in plan_network([main, branch]) for valve in plan.valves)
    assert (valve.chainage, burst(valve)) == (400, pytest.approx(2.23, abs=0.01))


@given(st.lists(st.tuples(st.integers(10, 150), st.integers(-20, 20)), min_size=2, max_size=12))
def test_thinning_the_valves_never_lowers_the_greatest_burst(steps):
    vertices = accumulate(steps, lambda a, b: (a[0] + b[0], a[1] + b[1]), initial=(0, 100))
    profile = line(*vertices)
    plans = [plan_line(profile, criteria=Criteria(min_spacing=least)) for least in (0, 100)]
    crowded, thinned = (
        max((burst(v) for v in plan.valves if v.selection.kind != "release"), default=0)
        for plan in plans
    )
    assert thinned >= crowded
