from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from outfall import Section, Shore, analyse, with_ballast, with_new_diffuser

HYDRAULIC = ("velocity", "port_", "uniformity", "froude", "total_head")


def hydraulic_failures(analysis):
    failed = [check.name for check in (*analysis.checks, *analysis.advice) if not check.passed]
    return [name for name in failed if any(part in name for part in (*HYDRAULIC, "large_port"))]


@pytest.mark.parametrize("phase", ["swept", "peaks-added"])
def test_example_1_passes_everything_with_the_proposed_ballast(tapered, edit, phase):
    case = edit(tapered, criteria={"wave_phase": phase}, span={"wave_cycles": 3})
    ballasted = with_ballast(case)
    assert ballasted.ballast == analyse(case).proposed_ballast
    analysis = analyse(ballasted)
    assert analysis.passed
    assert analysis.proposed_ballast == ()


def test_the_ballast_is_not_wasteful(tapered, edit, checks):
    case = with_ballast(edit(tapered))
    lighter = tuple(replace(zone, block_kn=0.95 * zone.block_kn) for zone in case.ballast)
    assert not checks(edit(case, ballast=lighter))["sliding"].passed


def test_whole_numbers_serve_as_lengths(tapered, edit, checks):
    case = edit(tapered, section=(Section(length_m=120, outer_mm=1000),), ports={"spacing_m": 5})
    assert checks(with_ballast(case))["sliding"].passed


def test_a_stable_pipe_gets_none(buried):
    assert with_ballast(buried).ballast == ()


@settings(max_examples=10)
@given(st.floats(0, 6), st.floats(0, 1.5), st.floats(0.5, 50), st.booleans(), st.floats(3, 20))
def test_proposed_ballast_always_holds_on_sand(tapered, edit, height, current, spacing, air, wall):
    case = edit(
        tapered,
        waves={"height_m": height},
        sea={"current_ms": current},
        pipe={"wall_mm": wall},
        criteria={"block_spacing_m": spacing, "air_filled": air},
    )
    analysis = analyse(with_ballast(case))
    held = [c for c in analysis.checks if c.name.startswith(("sliding", "flotation", "thrust"))]
    assert all(check.passed for check in held)
    assert all(zone.spacing_m <= spacing + 0.01 for zone in analysis.case.ballast)


@pytest.mark.parametrize(
    ("flow", "shape"), [(40, "bell-mouth"), (300, "sharp"), (750, "bell-mouth"), (2000, "sharp")]
)
def test_a_proposed_diffuser_meets_every_criterion(tapered, edit, flow, shape):
    case = edit(tapered, flow={"design_lps": flow, "low_lps": ()}, ports={"shape": shape})
    assert hydraulic_failures(analyse(with_new_diffuser(case))) == []


def test_a_small_outfall_gets_a_diffuser_and_a_warning(tapered, edit):
    new = with_new_diffuser(edit(tapered, flow={"design_lps": 15, "low_lps": ()}))
    assert hydraulic_failures(analyse(new)) == ["large_port"]


def test_the_main_line_stays_and_the_span_keeps_to_the_tip(tapered, edit):
    main = Section(length_m=400, outer_mm=1000)
    span = {"from_m": 460, "to_m": 505}
    new = with_new_diffuser(edit(tapered, section=(main, *tapered.section), span=span))
    assert (new.section[0], new.head_at_m) == (main, 400)
    assert (new.span.from_m, new.span.to_m) == (new.length_m - 45, new.length_m)


def test_on_a_steep_bed_the_deep_ports_are_larger(tapered, edit):
    case = edit(tapered, sea={"slope": 0.06}, criteria={"plume_rise_m": 15})
    new = with_new_diffuser(edit(case, flow={"low_lps": (250,)}))
    assert new.ports.diameter_mm[0] > new.ports.diameter_mm[-1]
    assert hydraulic_failures(analyse(new)) == []


def test_there_is_no_diffuser_for_less_head_than_the_sea_takes(tapered, edit):
    assert with_new_diffuser(edit(tapered, shore=Shore(available_head_m=1))) is None
