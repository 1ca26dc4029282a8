"""The figures and colours that the map is drawn from."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

import netopt
from netopt.language import Language
from netopt.report.html.network import network_view
from netopt.report.html.study import study_of
from netopt.report.html.wording import Wording
from tests.networks import random_project


def view_of(subject):
    return network_view(study_of(subject), Wording(Language.EN))


def outcome(project):
    try:
        return netopt.solve(project)
    except netopt.ImpossibleDesign as impossible:
        return impossible.diagnosis


def labels(view, key, kind):
    scale = next(scale for scale in view.scales if scale.key == key)
    return [None if n is None else str(scale.bands[n].label) for n in getattr(scale, kind)]


def lies_in(value, label):
    figures = [float(figure) for figure in re.findall(r"-?[\d.]+", label)]
    if label[0] in "<≥":
        return (value < figures[0]) == (label[0] == "<")
    return figures[0] <= value < figures[1]


@pytest.mark.parametrize("seed", range(40))
def test_each_value_lies_in_the_band_that_colours_it(seed):
    found = outcome(random_project(seed, classes=True, extras=True))
    view = view_of(found)
    if not isinstance(found, netopt.Design):
        short = {s.node: s.deficit_m for s in found.shortfalls if s.chainage_m is None}
        for pipe, label in zip(found.project.pipes, labels(view, "faults", "nodes"), strict=True):
            assert lies_in(short[pipe.to_node], label) if pipe.to_node in short else label is None
        return
    segments = [segment for sized in found.pipes for segment in sized.segments]
    assert len(view.data["segments"]) == len(segments)
    for key, kind, values in (
        ("pressure", "nodes", [sized.pressure_m for sized in found.pipes]),
        ("static", "nodes", [sized.static_pressure_m for sized in found.pipes]),
        ("spare", "nodes", [sized.pressure_m - sized.required_pressure_m for sized in found.pipes]),
        ("velocity", "segments", [segment.velocity_ms for segment in segments]),
    ):
        for value, label in zip(values, labels(view, key, kind), strict=True):
            assert lies_in(round(value, 2), label) if label else key == "spare"


def test_sizes_are_those_of_the_papers_example(five_pipes):
    view = view_of(netopt.solve(five_pipes))
    assert labels(view, "size", "segments") == ["280", "250", "225", "160", "180", "200"]
    assert view.data["schematic"]


def test_the_section_keeps_the_ridge_and_restarts_below_the_reducer(hill):
    view = view_of(netopt.solve(hill))
    main, branch, _ = view.data["pipes"]
    assert main["ground"] == [(0, 195), (400, 160), (600, 180), (1000, 150)]
    assert (main["grade"][0], main["static"]) == ((0, 200), 200)
    assert (branch["grade"][0], branch["static"], branch["required"]) == ((0, 170), 170, 130 + 25)
    assert labels(view, "size", "segments")[-1] == "existing"


@pytest.mark.parametrize(("unit", "scaled"), [(1, True), (0.3048, False), (111_000, False)])
def test_only_coordinates_in_metres_get_a_scale_bar(hill, unit, scaled):
    pipes = [replace(pipe, x=pipe.x / unit, y=pipe.y / unit) for pipe in hill.pipes]
    data = view_of(netopt.solve(replace(hill, pipes=pipes))).data
    assert (data["metresPerUnit"] is not None) == scaled
    (_, south), (_, north) = (node["at"] for node in data["nodes"][:2])
    assert (south - north) / data["nodes"][2]["at"][0] == pytest.approx(500 / 1300, abs=1e-5)


def test_a_map_in_degrees_is_drawn_in_true_metres(hill):
    # At 40° N on WGS 84 a degree is 85,394 m of longitude and 111,035 m of latitude.
    def in_degrees(place):
        return replace(place, x=33 + place.x / 85_394, y=40 + place.y / 111_035)

    criteria = replace(hill.criteria, sources=list(map(in_degrees, hill.criteria.sources)))
    project = netopt.Project(list(map(in_degrees, hill.pipes)), criteria, crs="EPSG:4326")
    data = view_of(netopt.solve(project)).data
    metres = [along * data["metresPerUnit"] for along in data["nodes"][0]["at"]]
    assert metres == pytest.approx([1000, 500], abs=0.2)


def test_reliability_is_never_rounded_up_and_the_worst_hydrant_is_shown_first(five_pipes):
    shares = {"3": 0.98999, "5": None, "7": 0.99}
    view = view_of(SimpleNamespace(design=netopt.solve(five_pipes), by_node=shares))
    assert labels(view, "reliability", "nodes") == [None, None, "95 – 99", "never opened", "≥ 99"]
    assert dict(view.data["nodeDetails"])["Reliability"] == ["", "", "98.99 %", "", "99.00 %"]
    assert view.data["nodes"][view.data["first"]]["id"] == "3"


def test_an_impossible_design_marks_its_ridge_and_its_unsized_pipe(hill, changed):
    ridge = outcome(changed(hill, "A", profile=((500, 230.0),)))
    assert labels(view_of(ridge), "faults", "segments") == ["ridge too high", None, None]
    too_deep = outcome(changed(hill, "B", elevation_m=-300))
    assert labels(view_of(too_deep), "faults", "segments") == [None, "no admissible size", None]
