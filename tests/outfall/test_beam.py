from dataclasses import replace

import numpy as np
import pytest

from outfall import morison
from outfall.beam import Beam, quadrature
from outfall.generalised import Attachment, generalise, generalised_load
from outfall.loads import net_buoyancy
from outfall.span import beam_of, mesh
from outfall.stations import stations_at

LENGTH, RIGIDITY, MASS = 20.0, 3e7, 400.0


def uniform(springs=0.0, **options):
    nodes = np.linspace(0, LENGTH, 41)
    ones = np.ones_like(quadrature(nodes)[0])
    properties = {"rigidity": RIGIDITY * ones, "mass": MASS * ones, "springs": springs * ones}
    return Beam(nodes=nodes, **properties, **options)


def sines(*terms, start=0.0):
    """Σ a·sin(b·x + c), and its derivatives."""
    return lambda x, n: sum(
        a * b**n * np.sin(b * (x - start) + c + n * np.pi / 2) for a, b, c in terms
    )


@pytest.mark.parametrize(("springs", "compression"), [(0, 0), (1e5, 0), (0, 3e5), (1e5, -3e5)])
def test_pinned_frequencies_equal_the_closed_form(springs, compression):
    k = np.arange(1, 4) * np.pi / LENGTH
    exact = np.sqrt((RIGIDITY * k**4 - compression * k**2 + springs) / MASS)
    beam = uniform(springs, compression=compression)
    assert beam.modes(3).frequencies == pytest.approx(exact, rel=1e-5)
    assert generalise(beam, sines((1, k[0], 0))).frequency == pytest.approx(exact[0])


def test_clamped_frequencies_and_euler_loads_equal_the_closed_forms():
    exact = (np.array([4.730041, 7.853205]) / LENGTH) ** 2 * np.sqrt(RIGIDITY / MASS)
    assert uniform(clamped=True).modes(2).frequencies == pytest.approx(exact, rel=1e-5)
    euler = np.pi**2 * RIGIDITY / LENGTH**2
    assert uniform().buckling_load() == pytest.approx(euler, rel=1e-5)
    assert uniform(clamped=True).buckling_load() == pytest.approx(4 * euler, rel=1e-5)


def test_modes_have_unit_mass_and_are_orthogonal():
    beam = uniform(1e5)
    points, lengths = quadrature(beam.nodes)
    shapes = beam.modes(20).shapes(points)
    assert shapes.T * (MASS * lengths) @ shapes == pytest.approx(np.eye(20), abs=1e-9)


def test_deflections_equal_the_closed_forms():
    beam = uniform()
    sag = beam.deflection(beam.mass)
    assert sag(10) == pytest.approx(5 * MASS * LENGTH**4 / (384 * RIGIDITY))
    assert -RIGIDITY * sag(10, 2) == pytest.approx(MASS * LENGTH**2 / 8, rel=1e-3)
    assert beam.deflection(0 * beam.mass, [(10, 1e3)])(10) == pytest.approx(
        1e3 * LENGTH**3 / 48 / RIGIDITY
    )
    # Hetényi's infinite beam, P·λ/2k, with λ = 1/m.
    bedded = uniform(4 * RIGIDITY).deflection(0 * beam.mass, [(10, 1e3)])
    assert bedded(10) == pytest.approx(1e3 / (8 * RIGIDITY), rel=1e-3)


def test_attachments_by_hand():
    shape = sines((1, np.pi / LENGTH, 0))
    fixed = [Attachment(x=10, mass=500, spring=2e4), Attachment(x=0, rotary_inertia=4000)]
    bare, laden = generalise(uniform(), shape), generalise(uniform(), shape, fixed)
    assert laden.mass == pytest.approx(4000 + 500 + 10 * np.pi**2)
    assert laden.stiffness - bare.stiffness == pytest.approx(2e4)
    assert laden.ground_mass == pytest.approx(2 * MASS * LENGTH / np.pi + 500)


def thesis_beam(case, plane, wet=False):
    beam = beam_of(case, case.span, mesh(case, case.span), plane, wet=wet)
    return beam, stations_at(case, quadrature(beam.nodes)[0])


def test_vertical_totals_are_within_2_percent_of_sap2000(tapered, buried):
    # Yiğit's tables 6.8 and 6.12, under that thesis's loads, and then a separate beam program.
    for case, port, sap, other in (
        (tapered, 2140, -0.6163, -0.6225),
        (buried, 2260, -7.54, -7.521),
    ):
        beam, at = thesis_beam(case, "vertical")
        lift = morison.lift_force(1, 1029, at.outer, 0.3775) * at.exposed
        load = lift + net_buoyancy(case, at) - 9.81 * at.pipe_mass - 20e3 * at.outer * at.cover
        total = 1e3 * beam.deflection(load, [(62.5 + 5 * n, -port) for n in range(9)])(97.5)
        assert total == pytest.approx(sap, rel=0.02)
        assert total == pytest.approx(other, rel=0.002)


def test_horizontal_frequencies_equal_a_separate_beam_program(tapered):
    dry, wet = (thesis_beam(tapered, "horizontal", wet)[0] for wet in (False, True))
    assert dry.modes(3).frequencies == pytest.approx([2.8127, 11.403, 25.616], rel=5e-5)
    assert wet.modes(1).frequencies == pytest.approx([1.7582], rel=5e-5)
    taut = replace(dry, compression=-48.5e3)
    assert taut.modes(1).frequencies == pytest.approx([2.9387], rel=1e-4)


def test_the_thesis_shapes_give_its_printed_oscillators(tapered, buried):
    across = sines((1.089, 0.073, 0.0245), (0.138, 0.118, 2.952), start=60)
    up = sines((-6.104, 0.138, 1.647), (-7.29, 0.187, 0.639), (-12.67, 0.171, -2.174), start=60)
    sunk = sines((-2.671, 0.12, 2.015), (-1.772, 0.206, 0.241), (-3.691, 0.175, -2.266), start=60)
    beam = replace(thesis_beam(tapered, "horizontal")[0], compression=-48.5e3)
    ours = generalise(beam, across)
    assert (ours.mass, ours.stiffness) == pytest.approx((7597, 60_722), rel=0.005)
    assert ours.geometric_stiffness == pytest.approx(-5489, rel=0.002)
    assert generalise(thesis_beam(tapered, "horizontal", True)[0], across).mass == pytest.approx(
        19_566, 1e-4
    )
    beam, at = thesis_beam(tapered, "vertical")
    ours = generalise(beam, up)
    assert (ours.mass, ours.ground_mass) == pytest.approx((7450, 10_213), rel=0.001)
    assert ours.stiffness == pytest.approx(60_405e3, rel=0.03)
    assert generalised_load(beam, up, 9.81 * at.pipe_mass) == pytest.approx(39_143, rel=0.001)
    ours = generalise(thesis_beam(buried, "vertical")[0], sunk)
    assert (ours.mass, ours.stiffness) == pytest.approx((7094, 60_452e3), rel=0.001)
