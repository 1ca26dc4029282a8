"""Expected values are Yiğit's (2010) where marked printed; the rest were recomputed separately."""

import numpy as np
import pytest

from outfall import Ballast, Coating, Riser, Section, Soil, analyse, morison
from outfall.loads import buoyancy, cover_load, sea_load
from outfall.ring import Ring
from outfall.soil import Sand, sliding_resistance
from outfall.stability import stability_of
from outfall.stations import bed_of, stations_at

CLAY = Soil(kind="clay", unit_weight_knm3=18.09, cohesion_kpa=2)


def level(case, edit, outer_mm):
    return edit(case, section=(Section(length_m=105, outer_mm=outer_mm),), sea={"slope": 0})


def test_the_printed_head_of_example_1_needs_the_thesis_conventions():
    one = np.array(1.0)
    sand = Sand(weight=20e3, friction_deg=30, nq=22.46, ngamma=19.13)
    drag = morison.drag_force(one, 1029, one, 0.377)
    inertia = morison.inertia_force(3.3 * 0.5 / (np.pi / 4), 1029, one, 0.296)
    pressing = 2436.5 + 428 - buoyancy(one, 0.98, 10_090, 9800) - drag
    assert (drag, inertia) == pytest.approx((73, 502), abs=0.6)
    assert sliding_resistance(sand, pressing, 0.3, 0) == pytest.approx(602, rel=0.01)
    assert 1.5 * (drag + inertia) / sand.friction - pressing == pytest.approx(972, rel=0.01)
    assert sand.bearing(0.3, 0) == pytest.approx(17_217)
    assert sand.bearing(one, 1.5) == pytest.approx(865_100)
    assert sliding_resistance(sand, np.array(32_888), one, 1.5) == pytest.approx(76_312, abs=1)


@pytest.mark.parametrize(
    ("outer_mm", "factors", "ballast"),
    [
        (400, (1.3309, 1.7015), (98.3, 0)),
        (700, (0.80772, 0.95022), (1133.7, 795.1)),
        (1000, (0.56745, 0.64494), (3008.4, 2524.2)),
    ],
)
def test_example_1_at_three_sections(tapered, edit, outer_mm, factors, ballast):
    ours = stability_of(level(tapered, edit, outer_mm))
    assert (ours.peaks_added.sliding[0], ours.swept.sliding[0]) == pytest.approx(factors, abs=1e-4)
    needed = ours.peaks_added.ballast_needed[0], ours.swept.ballast_needed[0]
    assert needed == pytest.approx(ballast, abs=0.1)


@pytest.mark.parametrize(("phase", "factor"), [("swept", 0.64), ("peaks-added", 0.57)])
def test_example_1_fails_only_sliding_and_at_its_head(tapered, edit, checks, phase, factor):
    found = checks(edit(tapered, criteria={"wave_phase": phase})).values()
    failed = [(c.name, round(c.value, 2), c.at_m) for c in found if not c.passed]
    assert failed == [("sliding", factor, 0)]


def test_the_thesis_blocks_are_too_light(tapered, edit, checks):
    blocks = Ballast(from_m=0, to_m=60, blocks=4, block_kn=15)
    case = edit(tapered, ballast=(blocks,))
    assert stability_of(case).stations.ballast[0] == pytest.approx(1000 * (1 - 10.09 / 23.544))
    assert not checks(case)["sliding"].passed


def test_example_2(buried, edit, checks):
    at, bed = stations_at(buried, np.array([1.0, 104.0])), bed_of(buried)
    assert cover_load(buried, at) == pytest.approx([9910, 6342.4])
    assert bed.bearing(at.contact_width, at.embedment) == pytest.approx(
        [428_660, 148_710], rel=1e-4
    )
    grip = sliding_resistance(bed, np.array([11_814, 7145.7]), at.contact_width, at.embedment)
    assert grip == pytest.approx([36_612, 35_361], abs=1)
    found = checks(edit(buried))
    assert all(check.passed for check in found.values())
    assert found["flotation"].value == pytest.approx((2.4365 + 9.91) / 0.53256, rel=1e-4)
    # By hand: 1.5 × 0.11 × 9.91 × 0.12129/(17.5 + 14.501)/0.99, and 6 × 0.588 × 9.91 × 0.495²/s².
    assert found["ring_deflection"].value == pytest.approx(0.6260, abs=1e-4)
    assert found["ring_stress"].value == pytest.approx(85.667, abs=1e-3)


def test_an_air_filled_pipe_floats_only_where_the_case_asks(tapered, edit, checks):
    assert "flotation_air_filled" not in checks(edit(tapered))
    found = checks(edit(tapered, criteria={"air_filled": True}))
    assert found["flotation_air_filled"].value == pytest.approx(
        2.4365 / (7.9247 + 0.0734), abs=1e-4
    )
    assert found["sliding_air_filled"].value == 0


def test_clay_by_hand(tapered, edit, checks):
    case = edit(level(tapered, edit, 1000), soil=CLAY, pipe={"burial_m": 0.1})
    found = checks(case)
    # Drag is under half the inertia, so the swept peak is the inertia's, 0.7909 kN/m.
    assert found["sliding"].value == pytest.approx((0.6 + (0.4 + 4) * 0.1) / 0.7909, abs=1e-3)
    jets = analyse(case).flows[0].jet_reaction.max() / 5e3
    assert found["bearing"].value == pytest.approx(
        (5.14 * 2 + 0.8) * 0.3 / (1.9039 + jets), abs=1e-3
    )
    assert analyse(case).proposed_ballast == ()


def test_a_current_adds_to_the_wave_velocity(tapered, edit):
    case = edit(level(tapered, edit, 1000), sea={"current_ms": 0.5})
    drag = 0.5 * 1029 * (0.37764 + 0.5) ** 2
    expected = (1903.9 - drag) * np.tan(np.radians(15)) / (drag + 791.0)
    assert stability_of(case).peaks_added.sliding[0] == pytest.approx(expected, abs=1e-4)


def test_only_the_part_of_an_oblique_wave_that_crosses_the_pipe_loads_it(tapered, edit):
    oblique = stability_of(edit(tapered, waves={"angle_deg": 30}))
    assert oblique.sea.orbital[0] == pytest.approx(0.37764 / 2, abs=1e-5)


@pytest.mark.parametrize(("gap", "expected"), [(0.25, (3.0, 2.0, 4.0)), (0.26, (2.4, 1.1, 0))])
def test_coefficients_change_once_the_pipe_is_clear_of_the_bed(tapered, edit, gap, expected):
    case = edit(level(tapered, edit, 1000), pipe={"gap_m": gap}, waves={"coefficients": "sweco"})
    sea = sea_load(case, stations_at(case, np.array([5.0])))
    assert (sea.inertia_coefficient, sea.drag_coefficient, sea.lift_coefficient) == expected


def test_a_coating_adds_weight_and_size(tapered, edit):
    ours = stability_of(edit(tapered, coating=(Coating(thickness_mm=50, density_kgm3=3000),)))
    assert ours.weight[0] == pytest.approx(2436.5 + 3000 * 9.81 * np.pi / 4 * 0.21, abs=0.1)
    assert ours.buoyancy[0] == pytest.approx(np.pi / 4 * (10_090 * 1.21 - 9800 * 0.9604), abs=0.1)


def test_seaward_jets_push_against_the_thrust(tapered, edit, checks):
    risers = edit(tapered, ports={"shape": "riser"}, riser=Riser(diameter_mm=150, length_m=1))
    ports = analyse(risers).flows[0]
    net = (ports.thrust[-1] - ports.jet_reaction.sum()) / 105
    found = checks(edit(risers, ports={"direction": "seaward"}))
    assert found["thrust"].value == pytest.approx(207.39 / net, rel=0.002)


def test_the_worst_place_may_be_on_the_main_line(tapered, edit, checks):
    main = Section(length_m=500, outer_mm=1000, slope=0.034)
    found = checks(edit(tapered, section=(main, *tapered.section), sea={"depth_m": 8}))
    assert (found["sliding"].at_m, found["wave_breaking"].at_m) == (0, 0)
    assert found["sliding"].value < 0.2


@pytest.mark.parametrize(
    ("waves", "name"),
    [({"height_m": 13}, "wave_breaking"), ({"height_m": 0.1, "period_s": 1.5}, "morison_range")],
)
def test_outside_the_theory_no_wave_check_passes(tapered, edit, waves, name):
    analysis = analyse(edit(tapered, waves=waves, span={"wave_cycles": 2}))
    found = {check.name: check for check in analysis.checks}
    assert found[name].valid
    for other in (name, "flotation", "thrust", "wave_stress"):
        assert not found[other].passed
    assert analysis.proposed_ballast == ()


def test_a_plastic_ring_by_hand(buried, edit, checks):
    # Dm = 0.48, s = 0.02, E = 900 MPa: E·I = 600 N·m and, without Poisson, SR = 5,425 Pa.
    sizes = {"outer": np.array(0.5), "wall": np.array(0.02), "load": np.array(7432.5)}
    ring = Ring(**sizes, modulus=9e8, soil_modulus=1.96e6)
    assert ring.stiffness(0) == pytest.approx(5425.3, abs=0.1)
    assert ring.plastic_deflection(0) == pytest.approx(
        0.083 * 14_865 / (43_402.8 + 119_560), rel=1e-5
    )
    assert ring.plastic_deflection(0) == pytest.approx(ring.deflection(1, 0.083) * 0.48 / 0.5)
    assert ring.plastic_stress(0, "line") == pytest.approx(6 * 9e8 * 0.0075710 / 24, rel=1e-4)
    pipe = {"material": "pe", "wall_mm": 20, "elastic_modulus_mpa": 900, "poisson": 0}
    found = checks(edit(level(buried, edit, 500), pipe=pipe))
    assert found["ring_stress"].value == pytest.approx(1.7035, abs=1e-3)
    assert found["ring_deflection"].limit == 5


@pytest.mark.parametrize(("support", "moment"), [("uniform", 625), ("opposed-lines", 1616)])
def test_ring_moments_by_hand(support, moment):
    # p = 10 kPa, W = 10.1 kN/m and r = 0.5 m.
    ring = Ring(outer=1.01, wall=0.01, modulus=2e11, load=10_100, soil_modulus=0)
    assert ring.stress(support) == pytest.approx(6 * moment / 1e-4)
