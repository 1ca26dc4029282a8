"""Expected places are worked by hand, or by PROJ's geodesics."""

from pyproj import Geod

from netopt.network.route import Route


def test_chainages_are_spread_over_the_drawn_line():
    route = Route([(0, 0), (30, 0), (30, 40)], 700)
    assert [route.at(chainage) for chainage in (0, 150, 500, 700)] == [
        (0, 0),
        (15, 0),
        (30, 20),
        (30, 40),
    ]
    assert (route.bends(0, 300), route.bends(300, 700)) == (((30, 0),), ())


def test_a_line_in_degrees_is_measured_in_true_metres():
    earth, start = Geod(ellps="WGS84"), (33.0, 38.0)
    bend = earth.fwd(*start, 90, 500)[:2]
    route = Route([start, bend, earth.fwd(*bend, 0, 500)[:2]], 1000)
    assert earth.inv(*route.at(600), *earth.fwd(*bend, 0, 100)[:2])[2] < 0.01


def test_a_line_of_no_length_has_one_place():
    assert Route([(5, 5), (5, 5)], 0.1).at(0.05) == (5, 5)
