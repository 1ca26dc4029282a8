"""Finding the catalogue's size that a result names."""

import math
from collections import defaultdict

from hydraulics.errors import InputError, suggestion
from netopt.formats.results.rows import Part
from netopt.formats.text import fold
from netopt.language import some_of
from netopt.network.catalogue import Catalogue, Size
from netopt.network.pipe import Pipe, existing_size
from netopt.sizing.pieces import EXISTING, NEW, PARALLEL, ROLES, Piece

_ROLE_WORDS = {"yeni": NEW, "paralel": PARALLEL, "mevcut": EXISTING}
_BORES_AGREE_MM = 0.051
_LENGTH_ROUNDING_M = 0.01
_SLIVER_M = 1.0


def costs_as_stated(cost: float, price: float, length_m: float) -> bool:
    """Whether a printed cost is that price times the length, within the rounding of both."""
    rounding = 0.5 if cost == round(cost) else 0.05
    return abs(cost - price * length_m) <= price * _LENGTH_ROUNDING_M + rounding


def unit_price(piece: Piece, pipe: Pipe) -> float:
    return 0.0 if piece.role == EXISTING else piece.size.price + pipe.extra_price


class SizeFinder:
    """Matches parts to sizes, and notes what it had to assume.

    `foreign` gathers the materials that are not in the catalogue, and `guessed` the pipes with a
    piece too short for its rounded cost to show its class.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self.foreign: set[str] = set()
        self.guessed: list[str] = []
        self._materials = {size.material: _key(size.material) for size in catalogue.sizes}
        self._by_diameter: dict[float, list[Size]] = defaultdict(list)
        for size in dict.fromkeys(catalogue.sizes):
            self._by_diameter[round(size.nominal_mm or size.inner_mm, 1)].append(size)

    def piece(self, part: Part, length_m: float, pipe: Pipe) -> Piece:
        """Raises `InputError` unless the part names exactly one size."""
        role, existing = _role(part, pipe), existing_size(pipe)
        if role != NEW and existing is None:
            raise InputError(f"its role is {role}, but the network has no existing pipe here")
        if existing and role == EXISTING:
            if abs(existing.inner_mm - (part.inner_mm or part.diameter_mm)) > _BORES_AGREE_MM:
                raise InputError(
                    f"the existing pipe is {part.diameter_mm:g} mm here, and "
                    f"{existing.inner_mm:g} mm in the network; correct one"
                )
            return Piece(existing, length_m, role)
        sizes = self._named(part)
        size = sizes[0] if len(sizes) == 1 else self._by_price(sizes, part, length_m, pipe)
        return Piece(size, length_m, role)

    def _by_price(self, sizes: list[Size], part: Part, length_m: float, pipe: Pipe) -> Size:
        fitting = [] if part.cost is None else _priced_as_stated(sizes, part.cost, length_m, pipe)
        if len(fitting) == 1:
            return fitting[0]
        if not fitting or length_m >= _SLIVER_M:
            raise _ambiguity(part, sizes, fitting, length_m)
        # The strongest cannot be blamed for a pressure that the true class bore.
        self.guessed.append(pipe.label)
        return max(fitting, key=lambda size: size.pn_bar or 0)

    def _named(self, part: Part) -> list[Size]:
        sizes = self._by_diameter.get(round(part.diameter_mm, 1), [])
        material = _key(part.material)
        if material and material in self._materials.values():
            sizes = [size for size in sizes if self._materials[size.material] == material]
        elif part.material and material and any(self._materials):
            self.foreign.add(part.material)
        if part.pn_bar:
            sizes = [s for s in sizes if abs((s.pn_bar or part.pn_bar) - part.pn_bar) < 0.05]
        if part.inner_mm:
            sizes = [s for s in sizes if abs(s.inner_mm - part.inner_mm) <= _BORES_AGREE_MM]
        if not sizes:
            bore = f" of bore {part.inner_mm:g} mm" if part.inner_mm else ""
            raise InputError(
                f"{part.label}{bore} is not in the catalogue; correct it, or add it to the .gen"
            )
        return sizes


def _priced_as_stated(sizes: list[Size], cost: float, length_m: float, pipe: Pipe) -> list[Size]:
    prices = {size: size.price + pipe.extra_price for size in sizes}
    exact = [size for size in sizes if math.isclose(cost, prices[size] * length_m)]
    return exact or [size for size in sizes if costs_as_stated(cost, prices[size], length_m)]


def _ambiguity(part: Part, sizes: list[Size], fitting: list[Size], length_m: float) -> InputError:
    why = "no cost is given to tell them apart"
    if part.cost is not None:
        why = (
            f"its unit price of {part.cost / length_m:.2f} fits {'several' if fitting else 'none'}"
        )
    choices = some_of([f"{size.label} at {size.price:g}" for size in fitting or sizes], 6)
    return InputError(
        f"{part.label} is ambiguous: it could be {choices}, and {why}; add a column PN 1 or "
        "Bore 1 (PN 2 or Bore 2 for a second size)"
    )


def _role(part: Part, pipe: Pipe) -> str:
    if part.role is None:
        return EXISTING if part.diameter_mm == pipe.existing_mm and not part.cost else NEW
    role = _ROLE_WORDS.get(word := fold(part.role), word)
    if role not in ROLES:
        raise InputError(f"unknown role '{part.role}'; {suggestion(role, ROLES)}")
    return role


def _key(material: str | None) -> str:
    return fold(material or "").replace(" ", "")
