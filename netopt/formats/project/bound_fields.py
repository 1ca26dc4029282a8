"""Fields that fill an attribute of the project's dataclasses, and take their range from it."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from hydraulics.errors import Fault, InputError
from netopt.formats.tables.fields import Field
from netopt.formats.tables.units import Units
from netopt.network.limits import ranges

Built = TypeVar("Built")

Binding = dict[str, Field]
"""Each field by the name of the attribute that it fills."""


def bind(
    kind: type, required: tuple[str, ...], **columns: tuple[str, Units | None, tuple[str, ...]]
) -> Binding:
    """From each attribute's (key, units, other names); the first other name is the Turkish."""
    binding = {}
    for attribute, (key, units, names) in columns.items():
        low, high = ranges(kind).get(attribute, (-math.inf, math.inf))
        binding[attribute] = Field(key, units, names, required=key in required, low=low, high=high)
    return binding


def attributes(binding: Binding, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values that were given, by attribute."""
    return {name: values[field.key] for name, field in binding.items() if field.key in values}


def build(
    make: Callable[..., Built],
    binding: Binding,
    values: Mapping[str, Any],
    place: tuple[str, int | None],
    faults: list[Fault],
) -> Built | None:
    """Make the object, or add why not to `faults`, unless the reader has already said why."""
    missing = any(field.required and field.key not in values for field in binding.values())
    if missing or any(value != value for value in values.values()):
        return None
    try:
        return make(**attributes(binding, values))
    except InputError as error:
        faults.extend(Fault(fault.message, *place) for fault in error.faults)
        return None
