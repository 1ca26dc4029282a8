"""The pipe sizes on offer."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field

from hydraulics.errors import InputError, raise_faults
from netopt.network.limits import BORE, HAZEN_WILLIAMS_C, ROUGHNESS, out_of_range, within

MAX_SIZES = 2000


@dataclass(frozen=True, kw_only=True, slots=True)
class Size:
    """One product, with its price per metre. A limit that is None does not apply."""

    inner_mm: float = field(metadata=BORE)
    price: float = field(metadata=within(0, 1e9))
    material: str | None = None
    nominal_mm: float | None = field(default=None, metadata=BORE)
    pn_bar: float | None = field(default=None, metadata=within(0.1, 400))
    vmin_ms: float | None = field(default=None, metadata=within(0, 100))
    vmax_ms: float | None = field(default=None, metadata=within(0.01, 100))
    roughness_mm: float | None = field(default=None, metadata=ROUGHNESS)
    c: float | None = field(default=None, metadata=HAZEN_WILLIAMS_C)
    wave_speed_ms: float | None = field(default=None, metadata=within(50, 1600))

    def __post_init__(self) -> None:
        raise_faults(out_of_range(self))
        if self.vmax_ms is not None and (self.vmin_ms or 0) > self.vmax_ms:
            raise InputError(f"vmin {self.vmin_ms:g} is above vmax {self.vmax_ms:g}; swap them")

    @property
    def label(self) -> str:
        return size_label(self.material, self.nominal_mm or self.inner_mm, self.pn_bar)


def size_label(material: str | None, diameter_mm: float, pn_bar: float | None) -> str:
    """Such as "PE 250 PN6"."""
    rating = f"PN{pn_bar:g}" if pn_bar else None
    return " ".join(filter(None, (material, f"{diameter_mm:g}", rating)))


@dataclass(frozen=True)
class Catalogue:
    """`illustrative` marks invented prices, which every output then says."""

    sizes: Sequence[Size]
    _: KW_ONLY
    name: str | None = None
    illustrative: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "sizes", tuple(self.sizes))
        if not self.sizes:
            raise InputError("the catalogue is empty; list at least one size")
        if len(self.sizes) > MAX_SIZES:
            raise InputError(f"the catalogue has {len(self.sizes)} sizes; the limit is {MAX_SIZES}")
