from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.schemes import field_scheme
from hydraulics import InputError
from netopt import solve
from netopt.network.project import Derived
from netopt.sizing.comparison import Tolerances, compare_designs, costs_agree
from netopt.sizing.pieces import Piece
from netopt.sizing.saved import SavedDesign


@pytest.fixture(scope="module")
def design():
    return solve(field_scheme(40, seed=3))


def pieces_of(design):
    return [[Piece(s.size, s.length_m) for s in sized.segments] for sized in design.pipes]


def compare(design, pieces, **tolerances):
    unknown = [None] * len(pieces)
    saved = SavedDesign(
        pieces=pieces, source_heads_m=design.source_heads_m, flows_lps=unknown, pressures_m=unknown
    )
    return compare_designs(Derived(design.project), design, saved, Tolerances(**tolerances))


def test_the_cost_tolerance_divides_table_5_as_the_paper_does():
    """Marım, Darama and Bozkuş count Ayvalı as the same, and Bulanık and Şapkanlı as cheaper."""
    assert costs_agree(6_002_619, 6_002_618, Tolerances())
    assert not costs_agree(68_093_472, 68_101_353, Tolerances())
    assert not costs_agree(1_154_435, 1_158_316, Tolerances())


@settings(max_examples=40)
@given(st.data())
def test_another_size_is_named_and_if_cheaper_is_explained(design, draws):
    """Our design is optimal, so any that costs less must break a limit."""
    pieces = pieces_of(design)
    index = draws.draw(st.integers(0, len(pieces) - 1))
    sizes = design.project.criteria.catalogue.sizes
    size = draws.draw(
        st.sampled_from([s for s in sizes if s not in dict(p[:2] for p in pieces[index])])
    )
    pipe = design.project.pipes[index]
    pieces[index] = [Piece(size, pipe.length_m)]
    found = compare(design, pieces)
    assert [d.ours.pipe for d in found.differences if d.kind == "size"] == [pipe]
    assert found.old_cost - design.total_cost == pytest.approx(
        size.price * pipe.length_m - design.pipes[index].cost
    )
    assert found.verdict != "same"
    assert found.verdict != "dearer" or found.breaches


def test_swapped_pieces_cost_the_same_but_are_not_the_same(design):
    assert compare(design, pieces_of(design)).verdict == "same"
    found = compare(design, [own[::-1] for own in pieces_of(design)])
    assert found.verdict == "equal-cost"
    assert {d.ours.pipe for d in found.differences} == {
        sized.pipe for sized in design.pipes if len(sized.segments) > 1
    }


def test_a_sliver_within_the_split_tolerance_is_no_difference(design):
    pieces = pieces_of(design)
    first = pieces[0][0]
    sliver = Piece(replace(first.size, pn_bar=25), 0.05)
    pieces[0][:1] = [sliver, first._replace(length_m=first.length_m - 0.05)]
    assert compare(design, pieces).verdict == "same"
    assert [d.kind for d in compare(design, pieces, split_m=0.01).differences] == ["size"]


@pytest.mark.parametrize("value", [-1, float("nan"), float("inf")])
def test_a_tolerance_must_be_a_number_from_zero(value):
    with pytest.raises(InputError, match="the split tolerance"):
        Tolerances(split_m=value)
