"""What a column is called and holds, and finding it in a header."""

import math
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import product

from netopt.formats.tables import units
from netopt.formats.tables.units import Units
from netopt.formats.text import fold

_BRACKETED_UNIT = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*[:*]?", re.DOTALL)


@dataclass(frozen=True)
class Field:
    """A column or a key. Without `units` it holds text; with them, numbers in the first unit.

    `names` are its other English and Turkish names. Case, diacritics and spacing do not matter.
    A number outside `low`..`high` is a fault.
    """

    key: str
    units: Units | None = None
    names: tuple[str, ...] = ()
    _: KW_ONLY
    required: bool = False
    low: float = -math.inf
    high: float = math.inf


@dataclass(frozen=True)
class Heading:
    """A header cell: its text, the field that it names, if any, and the unit that it gives."""

    text: str
    field: Field | None = None
    unit: str = ""


class Vocabulary:
    """Looks headings up among some fields."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self._fields = {
            _squeeze(name): field for field in fields for name in (field.key, *field.names)
        }

    def heading(self, text: str) -> Heading:
        if len(text) > 200:
            return Heading(text)
        if bracketed := _BRACKETED_UNIT.fullmatch(text):
            return Heading(text, self._fields.get(_squeeze(bracketed[1])), bracketed[2])
        if field := self._fields.get(_squeeze(text)):
            return Heading(text, field, "%" if "%" in text else "")
        for gap in re.finditer(r"[\s_,/-]+", text):
            field, unit = self._fields.get(_squeeze(text[: gap.start()])), text[gap.end() :]
            if field and field.units and _is_unit(unit, field.units):
                return Heading(text, field, unit)
        return Heading(text)

    def spaced_headings(self, words: Sequence[str]) -> list[Heading]:
        """Headings from a header split at spaces, where one heading may be several words."""
        headings: list[Heading] = []
        start = 0
        while start < len(words):
            heading, count = self._longest(words[start : start + 6])
            headings.append(heading)
            start += count
        return headings

    def _longest(self, words: Sequence[str]) -> tuple[Heading, int]:
        for count in range(len(words), 1, -1):
            heading = self.heading(" ".join(words[:count]))
            # "to elevation" could be one heading, but two are likelier.
            apart = all(self.heading(word).field for word in words[:count])
            if heading.field and not apart and _squeeze(words[0]) and words[count - 1] != "-":
                return heading, count
        count = 2 if len(words) > 1 and words[1].startswith(("(", "[")) else 1
        return self.heading(" ".join(words[:count])), count


def combined(firsts: Sequence[str], seconds: Sequence[str]) -> tuple[str, ...]:
    """Every name made of one of the first words and one of the second."""
    return tuple(f"{first} {second}" for first, second in product(firsts, seconds))


def _is_unit(text: str, own: Units) -> bool:
    names = {units.spelling(text), units.spelling(text.replace("_", "/"))}
    return any(name and (name in own or name in units.KNOWN) for name in names)


def _squeeze(name: str) -> str:
    return fold(name).replace(" ", "")
