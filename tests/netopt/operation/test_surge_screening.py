import pytest

from netopt import Size, read_project, solve
from netopt.operation.surge import screen_surge, wave_speed_of


def test_the_five_pipes_by_hand(data):
    """Pipe 1-5: 30 l/s in 167 mm is 1.3696 m/s, and PE in PN6 has c = 115·√6.116 = 284.4 m/s."""
    folder = data / "five-pipe"
    rows = screen_surge(solve(read_project(folder / "project.data", folder / "project.gen")))
    assert len(rows) == 6
    (row,) = (row for row in rows if row.pipe.label == "1-5")
    assert (row.wave_speed_ms, row.rise_m) == pytest.approx((284.4, 39.71), abs=0.01)
    assert (row.static_m, row.highest_m) == pytest.approx((60, 99.71), abs=0.01)
    assert row.excess_m == pytest.approx(99.71 - 61.18, abs=0.01)
    assert row.lowest_m == pytest.approx(8.36 - 39.71, abs=0.01)


@pytest.mark.parametrize(
    ("size", "otherwise", "expected"),
    [
        ({"material": "PE", "pn_bar": 6, "wave_speed_ms": 200}, 900, (200, "catalogue")),
        ({"material": "PE 100", "pn_bar": 9.81}, 900, (115 * 10**0.5, "material")),
        ({"material": "PVC-U", "pn_bar": 9.81}, None, (142 * 10**0.5, "material")),
        ({"material": "PE40", "pn_bar": 9.81}, None, (58 * 10**0.5, "material")),
        ({"material": "PE-coated steel", "pn_bar": 16}, 900, (900, "option")),
        ({"material": "PE"}, None, (1449.14, "rigid")),
    ],
)
def test_where_a_wave_speed_comes_from(size, otherwise, expected):
    speed, basis = wave_speed_of(Size(inner_mm=100, price=1, **size), otherwise)
    assert (speed, basis) == (pytest.approx(expected[0], abs=0.01), expected[1])
