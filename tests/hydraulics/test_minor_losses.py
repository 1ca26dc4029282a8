import pytest

from hydraulics.minor_losses import LOSS_COEFFICIENTS, minor_loss


def test_by_hand():
    assert minor_loss(0.5, 2) == pytest.approx(0.10194, abs=1e-5)


@pytest.mark.parametrize(("small", "large"), [(1, 4), (1, 2), (3, 4)])
def test_expansions_follow_borda_for_ratios_of_diameters(small, large):
    borda = (1 - (small / large) ** 2) ** 2
    assert LOSS_COEFFICIENTS[f"expansion-{small}-to-{large}"] == pytest.approx(borda, rel=0.05)
