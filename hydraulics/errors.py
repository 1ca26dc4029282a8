"""The error type for bad input."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: the value, why it is wrong and the remedy."""

    message: str
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.message}" if place else self.message


class InputError(ValueError):
    """Bad input, with every fault that one pass over it found."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(f) if isinstance(f, str) else f for f in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def raise_faults(faults: Iterable[Fault | str]) -> None:
    """Raise one `InputError` for all the faults, if there are any."""
    if found := tuple(faults):
        raise InputError(*found)


def by_line(faults: Iterable[Fault]) -> list[Fault]:
    """One file's faults from its top, those of no line first."""
    return sorted(faults, key=lambda fault: fault.line or 0)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The remedy for a word that is not among the choices: the nearest, or else all of them."""
    known = list(choices)
    nearest = get_close_matches(word.lower(), known, n=1)
    return f"did you mean '{nearest[0]}'?" if nearest else f"use one of: {', '.join(known)}"
