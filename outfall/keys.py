"""Declaring what each key of a case may hold, and finding the values that break it."""

from collections.abc import Collection, Iterator
from dataclasses import MISSING, Field, dataclass, field, fields, is_dataclass
from typing import Any, NamedTuple

from hydraulics.errors import suggestion


class KeyFault(NamedTuple):
    """`key` is a path such as section[2].wall_mm, counted from 1. `problem` continues it."""

    key: str
    problem: str

    def __str__(self) -> str:
        return f"{self.key} {self.problem}"


@dataclass(frozen=True)
class Bounds:
    """A number must lie in `low`..`high`; outside `usual` it is probably in the wrong unit."""

    low: float
    high: float
    usual: tuple[float, float] | None = None


def number(
    low: float, high: float, default: Any = MISSING, *, usual: tuple[float, float] | None = None
) -> Any:
    return field(default=default, metadata={"bounds": Bounds(low, high, usual)})


def choice(words: Collection[str], default: Any = MISSING) -> Any:
    return field(default=default, metadata={"words": tuple(words)})


def value_problem(key: Field[Any], value: Any) -> str | None:
    """What is wrong with one value of the key, and the remedy."""
    if (bounds := key.metadata.get("bounds")) and not bounds.low <= value <= bounds.high:
        shown = f"{value:g}" if isinstance(value, float) else f"{value}"[:20]
        return f"is {shown}; give a value from {bounds.low:g} to {bounds.high:g}"
    if (words := key.metadata.get("words")) and value not in words:
        return f"cannot be '{value}'; {suggestion(value, words)}"
    return None


def walk(table: Any, prefix: str = "") -> Iterator[tuple[str, Field[Any], Any]]:
    """The path, declaration and value of everything that is set in a table and those below it."""
    for key in fields(table):
        held = getattr(table, key.name)
        several = isinstance(held, tuple | list)
        for index, value in enumerate(held if several else [held], 1):
            if is_dataclass(value):
                yield from walk(value, f"{prefix}{key.name}{f'[{index}]' if several else ''}.")
            elif value is not None:
                yield prefix + key.name, key, value
