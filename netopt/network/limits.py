"""The range of each input number, declared once beside its field."""

import math
from collections.abc import Iterator
from dataclasses import fields
from functools import cache
from numbers import Real
from typing import Any

LOWEST_LEVEL_M = -500.0
HIGHEST_LEVEL_M = 9000.0


def within(low: float = -math.inf, high: float = math.inf) -> dict[str, Any]:
    """Metadata for a dataclass field that holds a finite number from `low` to `high`."""
    return {"range": (low, high)}


LEVEL = within(LOWEST_LEVEL_M, HIGHEST_LEVEL_M)
PRESSURE = within(0, 2000)
ROUGHNESS = within(0, 100)
HAZEN_WILLIAMS_C = within(20, 200)
BORE = within(0.001, 20_000)
FLOW = within(0, 1e6)


@cache
def ranges(kind: type) -> dict[str, tuple[float, float]]:
    return {field.name: field.metadata["range"] for field in fields(kind) if field.metadata}


@cache
def _optional(kind: type) -> frozenset[str]:
    return frozenset(field.name for field in fields(kind) if field.default is None)


def out_of_range(item: object) -> Iterator[str]:
    """A message for each number of a dataclass that is outside its range."""
    kind: type = type(item)
    optional = _optional(kind)
    for name, (low, high) in ranges(kind).items():
        value = getattr(item, name)
        if value is None and name in optional:
            continue
        if not isinstance(value, float | Real) or not math.isfinite(value):
            yield f"{name} is {value!r}; give a finite number"
        elif not low <= float(value) <= high:
            yield f"{name} is {float(value):g}; it must be from {low:g} to {high:g}"
