"""A design that was made earlier or elsewhere, and its check under our hydraulics."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from netopt.network.project import Derived
from netopt.sizing.audit import Audit, Breach, audit
from netopt.sizing.pieces import Piece

# Splits printed to the centimetre move a pressure by far less than its last printed digit.
PRESSURE_ROUNDING_M = 0.005


@dataclass(frozen=True, kw_only=True)
class SavedDesign:
    """The sequences hold an item for each of the project's pipes, in its order.

    Flows, pressures and `stated_cost` are as the file gives them, or None. `prices_agree` says
    that the stated costs are the catalogue's prices times the lengths.
    """

    pieces: Sequence[Sequence[Piece]] = field(repr=False)
    source_heads_m: Mapping[str, float]
    flows_lps: Sequence[float | None] = field(repr=False)
    pressures_m: Sequence[float | None] = field(repr=False)
    stated_cost: float | None = None
    prices_agree: bool = True
    warnings: tuple[str, ...] = ()


def recheck(derived: Derived, saved: SavedDesign) -> Audit:
    """The audit of a saved design, less the shortfalls that rounded lengths account for."""
    checked = audit(derived, saved.pieces, saved.source_heads_m)
    return replace(checked, breaches=tuple(b for b in checked.breaches if not is_rounding(b)))


def is_rounding(breach: Breach) -> bool:
    is_head = breach.kind in ("pressure", "ridge")
    return is_head and breach.limit - breach.value <= PRESSURE_ROUNDING_M
