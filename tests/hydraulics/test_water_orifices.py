import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydraulics import water_orifices as orifices


def test_wall_ports_by_hand():
    speed = math.sqrt(2 * 9.81 * 0.2)  # V²/2gE = 0.1 at E = 2 m
    assert orifices.sharp_edge_coefficient(speed, 2) == pytest.approx(0.572)
    assert orifices.bell_mouth_coefficient(speed, 2) == pytest.approx(0.93723, abs=1e-5)


def test_yigit_second_port():
    coefficient = orifices.bell_mouth_coefficient(0.3149, 1.1215)
    assert coefficient == pytest.approx(0.9733, abs=1e-4)
    assert orifices.orifice_flow(coefficient, 0.1, 1.1215) == pytest.approx(0.0358, abs=1e-4)


def test_riser_against_the_numerical_root_of_its_energy_balance():
    resistance = orifices.riser_resistance(
        port=0.10, riser=0.15, length=1.5, friction=0.025, losses=0.5, contraction=0.9
    )
    assert resistance == pytest.approx(1.46291, abs=1e-5)
    coefficient = orifices.riser_coefficient(1, 1.2, resistance=resistance, port_to_bore=1 / 6)
    assert coefficient == pytest.approx(0.80492, abs=5e-6)


@given(st.floats(0, 3), st.floats(0.5, 10), st.floats(1, 5), st.floats(0.02, 1))
def test_a_riser_spends_exactly_its_energy(speed, energy, resistance, ratio):
    ideal = math.sqrt(2 * 9.81 * energy)
    jet = ideal * orifices.riser_coefficient(
        speed, energy, resistance=resistance, port_to_bore=ratio
    )
    assert resistance * jet**2 + (speed + ratio**2 * jet) ** 2 == pytest.approx(ideal**2)


def test_no_flow_leaves_a_pipe_whose_pressure_is_below_the_sea():
    assert orifices.bell_mouth_coefficient(5, 1) == 0
    assert orifices.sharp_edge_coefficient(5, 1) == 0
    assert orifices.riser_coefficient(5, 1, resistance=1.5, port_to_bore=0.2) == pytest.approx(0)
