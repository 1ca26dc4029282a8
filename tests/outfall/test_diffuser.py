from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydraulics import InputError
from hydraulics.manning import manning
from hydraulics.water_orifices import bell_mouth_coefficient, orifice_flow
from outfall import Riser, Section, analyse
from outfall.diffuser import PortFlows, diffuser_of, energy_gain, solve_ports


def table(name):
    path = Path(__file__).parent / "reference" / f"table_{name}.csv"
    return np.genfromtxt(path, delimiter=",", names=True)


def tabulated_diffuser(case, name):
    bore = table(f"{name}_corrected")["pipe_inner_diameter_m"]
    return replace(diffuser_of(case), bore=bore, density=999.0)


def march_as_the_thesis_did(diffuser):
    """From E = 1.12 m, with the last reach's velocity for C, and the next bore for friction."""
    area = np.pi / 4 * diffuser.bore**2
    flows, energies = [0.750 / 21], [1.12]
    for n in range(1, 21):
        speed = sum(flows) / area[n - 1]
        gradient = manning(speed * area[n], diffuser.bore[n], 0.012)
        energies.append(energies[-1] + energy_gain(diffuser, n, gradient))
        coefficient = bell_mouth_coefficient(speed, energies[-1])
        flows.append(orifice_flow(coefficient, diffuser.port[n], energies[-1]))
    return PortFlows(diffuser, np.array(flows), np.array(energies))


@pytest.mark.parametrize("name", ["6_4", "6_10"])
def test_printed_tables(tapered, name):
    printed, ours = table(name), march_as_the_thesis_did(tabulated_diffuser(tapered, name))
    assert ours.energy == pytest.approx(printed["energy_head_m"], abs=2e-4)
    assert ours.flow == pytest.approx(printed["port_flow_m3_s"], abs=1e-4)
    assert ours.pipe_velocity == pytest.approx(printed["pipe_velocity_m_s"], abs=1e-3)
    assert np.cumsum(ours.flow) == pytest.approx(printed["cumulative_flow_m3_s"], abs=5e-4)


@pytest.mark.parametrize(
    ("march", "forces", "depth", "ambient"),
    [("6_4", "6_6", 25, 251.825), ("6_10", "6_11", 26.5, 266.525)],
)
def test_printed_forces_are_ours_plus_the_pressure_of_the_sea(
    tapered, march, forces, depth, ambient
):
    ours, printed = march_as_the_thesis_did(tabulated_diffuser(tapered, march)), table(forces)
    absolute = ours.thrust / 1e3 + 1.029 * 9.81 * depth * np.pi / 4 * ours.diffuser.bore**2
    assert np.diff(absolute, prepend=0) == pytest.approx(printed["axial_force_kN"], abs=0.002)
    on_ports = ours.jet_reaction / 1e3 + ambient * 0.00785
    assert on_ports[:18] == pytest.approx(printed["port_force_kN"][:18], abs=0.001)


@pytest.mark.parametrize("name", ["6_4", "6_10"])
def test_corrected_tables(tapered, name):
    expected, ours = (
        table(f"{name}_corrected"),
        solve_ports(tabulated_diffuser(tapered, name), 0.75),
    )
    assert ours.flow == pytest.approx(expected["port_flow_m3_s"], abs=1e-6)
    assert ours.energy == pytest.approx(expected["energy_head_m"], abs=2e-6)
    assert ours.pipe_velocity == pytest.approx(expected["pipe_velocity_m_s"], abs=5e-6)
    assert ours.jet_reaction / 1e3 == pytest.approx(expected["jet_reaction_kN"], abs=2e-6)
    assert ours.thrust / 1e3 == pytest.approx(expected["net_axial_thrust_cumulative_kN"], abs=5e-4)


def test_the_examples_own_geometry_gives_the_corrected_tables(tapered, buried):
    for case, name, tolerance in ((tapered, "6_4", 4e-5), (buried, "6_10", 1e-6)):
        flows = solve_ports(diffuser_of(case), 0.75).flow
        assert flows == pytest.approx(table(f"{name}_corrected")["port_flow_m3_s"], abs=tolerance)


def test_a_single_sharp_port_by_hand(tapered, edit):
    case = edit(tapered, ports={"count": 1, "diameter_mm": (100,), "shape": "sharp"})
    ours = solve_ports(diffuser_of(case), 0.02)
    pipe, port = 0.02 / (np.pi / 4 * 0.408889**2), 0.02 / (np.pi / 4 * 0.01)
    # With w = √(2gE), the law is 0.63·w² − Vp·w − 0.58·V² = 0.
    root = (port + np.sqrt(port**2 + 4 * 0.63 * 0.58 * pipe**2)) / 1.26
    assert ours.energy[0] == pytest.approx(root**2 / 19.62)
    assert ours.jet_reaction[0] == pytest.approx(998.98 * 0.02 * port / 0.63)


def test_every_riser_meets_its_energy_balance(buried, edit):
    riser = Riser(diameter_mm=150, length_m=1.5, friction=0.025, contraction=0.9)
    case = edit(buried, ports={"shape": "riser", "diameter_mm": (100,)}, riser=riser)
    ours = solve_ports(diffuser_of(case), 0.75)
    spent = 1.46291 * ours.port_velocity**2 + ours.pipe_velocity**2
    assert spent == pytest.approx(19.62 * ours.energy, rel=1e-5)


def test_on_a_slope_the_deep_ports_stop_at_low_flow(tapered, edit):
    analysis = analyse(edit(tapered, sea={"slope": 0.1}, flow={"low_lps": (40,)}))
    low = analysis.flows[-1]
    assert (low.flow[0], low.total) == (0, pytest.approx(0.04))
    failed = {check.name for check in analysis.checks if not check.passed}
    assert {"froude", "uniformity_low_flow"} <= failed


def test_a_hopelessly_narrow_diffuser_is_refused(tapered, edit):
    ports = {"count": 500, "spacing_m": 50, "diameter_mm": (100,)}
    case = edit(tapered, section=(Section(length_m=25_000, outer_mm=130),), ports=ports)
    with pytest.raises(InputError, match="far too narrow"):
        analyse(edit(case, sea={"slope": 0}))


@given(st.floats(0.01, 2), st.floats(-0.05, 0.1), st.sampled_from(["sharp", "bell-mouth"]))
def test_port_flows_add_up_and_more_flow_needs_more_head(tapered, edit, flow, slope, shape):
    diffuser = diffuser_of(edit(tapered, sea={"slope": slope}, ports={"shape": shape}))
    less, more = solve_ports(diffuser, flow), solve_ports(diffuser, 1.1 * flow)
    assert less.total == pytest.approx(flow, rel=1e-6)
    assert less.flow.min() >= 0
    assert more.energy[-1] > less.energy[-1]
