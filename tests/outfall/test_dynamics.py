import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hydraulics import InputError
from netopt.formats.outfall.earthquake import read_record
from outfall import Ballast, Record, Section, analyse
from outfall.beam import quadrature
from outfall.loads import sea_load
from outfall.motion import integrate
from outfall.response import earthquake_response
from outfall.span import mesh, plane_of
from outfall.stations import stations_at


def oscillate(frequency, damping, load, step):
    moved, _ = integrate(
        np.array([frequency]), damping, lambda n, _: load[n], step=step, count=len(load)
    )
    return moved[:, 0]


def plane(case, name="horizontal"):
    return plane_of(case, case.span, mesh(case, case.span), name)


@pytest.fixture(scope="module")
def bolu(public):
    return read_record(public / "earthquakes" / "RSN1602_DUZCE_BOL090.AT2")[0]


@pytest.fixture(scope="module")
def uniform(tapered, edit):
    """A level 500 mm pipe: EI = 97.07 MN·m², and 768.4 kg/m with effluent and added mass."""
    pipe = (Section(length_m=105, outer_mm=500),)
    return edit(tapered, section=pipe, sea={"slope": 0}, span={"wave_cycles": 2})


@pytest.mark.parametrize("damping", [0, 0.05, 0.5])
def test_a_sudden_load_gives_the_closed_form_at_any_step(damping):
    time, damped = 0.7 * np.arange(300), 3 * np.sqrt(1 - damping**2)
    swing = np.cos(damped * time) + 3 * damping / damped * np.sin(damped * time)
    exact = 1 - np.exp(-3 * damping * time) * swing
    assert oscillate(3, damping, np.full(300, 9.0), 0.7) == pytest.approx(exact, abs=1e-10)


def test_a_ramp_gives_the_closed_form():
    time = 0.3 * np.arange(100)
    assert oscillate(2, 0, 4 * time, 0.3) == pytest.approx(time - np.sin(2 * time) / 2, abs=1e-10)


@pytest.mark.parametrize(("damping", "peak"), [(0, 0.661), (0.05, 0.382)])
def test_bolu_on_the_thesis_oscillator(bolu, damping, peak):
    # The thesis's m*, k* − kG and ∫mψ; the peaks come from a separate program.
    frequency = np.sqrt((60.722 + 5.489) / 7.597)
    moved = oscillate(frequency, damping, -10.213 / 7.597 * bolu.acceleration, bolu.step)
    assert np.abs(moved).max() == pytest.approx(peak, abs=5e-4)


@pytest.mark.parametrize(("damping", "peak"), [(0, 0.38766), (0.05, 0.26966)])
def test_bolu_on_the_beam_equals_a_separate_program(tapered, edit, bolu, damping, peak):
    case = edit(tapered, waves={"drag": 0}, span={"damping": damping})
    moved = earthquake_response(case, case.span, plane(case), bolu)
    # That program reads midspan, a little off the peak.
    assert peak <= moved.peak <= 1.04 * peak


def test_wave_inertia_alone_equals_a_separate_program(tapered, edit):
    case = edit(tapered, waves={"drag": 0}, sea={"slope": 0}, span={"damping": 0, "wave_cycles": 6})
    moved = analyse(case).dynamics.responses["wave"]["horizontal"]
    assert moved.peak == pytest.approx(0.19314, rel=0.015)
    assert moved.single_degree_peak == pytest.approx(moved.peak, rel=0.01)


def test_relative_drag_equals_a_runge_kutta_solution(tapered, edit):
    case = edit(tapered, waves={"height_m": 6}, sea={"current_ms": 0.4}, span={"wave_cycles": 3})
    dynamics = analyse(case).dynamics
    across, moved = dynamics.planes["horizontal"], dynamics.responses["wave"]["horizontal"]
    points, lengths = quadrature(across.beam.nodes)
    at, shape, model = stations_at(case, points), across.shape(points), across.oscillator
    orbital, omega = sea_load(case, at).orbital, np.pi / 4

    def motion(time, state):
        relative = 0.4 + orbital * np.cos(omega * time) - shape * state[1]
        drag = 0.5 * 1029 * at.outer * np.abs(relative) * relative
        inertia = -3.3 * 1029 * np.pi / 4 * at.outer**2 * omega * orbital * np.sin(omega * time)
        force = lengths @ (shape * (drag + inertia)) - model.stiffness * state[0]
        return state[1], force / model.mass - 0.04 * model.frequency * state[1]

    exact = solve_ivp(motion, (0, 24.01), (0, 0), t_eval=moved.time, rtol=1e-8, atol=1e-10).y[0]
    assert moved.single_degree == pytest.approx(exact, abs=2e-4)
    assert moved.peak == pytest.approx(np.abs(exact).max(), rel=0.01)


def test_a_steady_current_gives_the_static_deflections_by_hand(uniform, edit):
    calm = {"waves": {"height_m": 0}, "sea": {"current_ms": 1}}
    case = edit(uniform, **calm, span={"damping": 0.5, "wave_cycles": 3})
    moved = analyse(case).dynamics.responses["wave"]
    assert moved["horizontal"].displacement[-1] == pytest.approx(
        5 * 257.25 * 45**4 / 384 / 97.07e6, 1e-3
    )
    # Lift on the springs, which a pinned end overshoots by 6.7 % (Hetényi).
    assert moved["vertical"].displacement[-1] == pytest.approx(1.067 * 257.25 / 2.5e6, rel=0.005)


def test_slow_shaking_gives_the_static_stress_by_hand(uniform, edit, checks):
    span = {"from_m": 85, "damping": 0.5, "vertical_shaking": 0}
    case = edit(uniform, waves={"drag": 0}, span=span)
    record = Record(np.sin(np.linspace(0, np.pi, 100)), 0.1)
    found = checks(case, record=record)
    assert found["earthquake_displacement"].value == pytest.approx(
        5e3 * 768.4 * 20**4 / 384 / 97.07e6, 0.005
    )
    assert found["earthquake_stress"].value == pytest.approx(
        768.4 * 50 * 0.25 * 210e3 / 97.07e6, 0.005
    )


def test_a_raised_span_hangs_under_its_own_weight(uniform, edit, checks):
    case = edit(uniform, pipe={"gap_m": 0.5}, ports={"direction": "staggered"}, span={})
    weight = np.pi / 4 * (78_340 * 0.0196 - 10_090 * 0.25 + 9800 * 0.2304)
    found = checks(case)
    assert found["static_displacement"].value == pytest.approx(
        5e3 * weight * 45**4 / 384 / 97.07e6, 1e-3
    )
    assert found["static_stress"].value == pytest.approx(
        weight * 45**2 / 8 * 0.25 * 210e3 / 97.07e6, 1e-3
    )


def test_springs_follow_a_plate_test_and_ballast_adds_mass(uniform, edit):
    blocks = (Ballast(from_m=60, to_m=105, blocks=9, block_kn=9.81),)
    case = edit(uniform, soil={"plate_width_m": 0.3}, ballast=blocks, span={})
    exact = np.sqrt((5e6 * 0.64 * 0.5 + 97.07e6 * (np.pi / 45) ** 4) / 968.4)
    assert plane(case, "vertical").modes.frequencies[0] == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize(
    ("harmonic", "current", "passes"), [(1, 0, False), (2, 0, True), (2, 0.2, False), (3, 0, False)]
)
def test_resonance_with_each_harmonic_that_loads_the_span(
    tapered, edit, checks, harmonic, current, passes
):
    waves = {"height_m": 0.5, "period_s": harmonic * 2 * np.pi / 1.758}
    case = edit(tapered, waves=waves, sea={"current_ms": current}, span={"wave_cycles": 2})
    assert checks(case)["resonance_horizontal"].passed == passes


def test_a_buckled_span_fails_and_has_no_motion(uniform, edit):
    euler_kn = np.pi**2 * 97.07e3 / 45**2
    analysis = analyse(edit(uniform, span={"compression_kn": 2 * euler_kn}))
    assert (analysis.checks[-1].name, analysis.checks[-1].value) == (
        "buckling",
        pytest.approx(0.5, 1e-3),
    )
    assert analysis.dynamics is None


def test_an_earthquake_needs_a_span(tapered, edit):
    with pytest.raises(InputError, match=r"needs a \[span\]"):
        analyse(edit(tapered), record=Record(np.array([0.0, 1.0]), 0.01))
