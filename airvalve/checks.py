"""Range checks on the package's arguments."""

from collections.abc import Iterator


def outside(
    name: str, value: float | None, low: float, high: float, unit: str = ""
) -> Iterator[str]:
    """The fault of a value that is given and is not within `low`..`high`, as NaN is not."""
    if value is not None and not low <= value <= high:
        unit = f" {unit}" if unit else ""
        yield f"{name} is {value:g}{unit}; it must be between {low:g} and {high:g}{unit}"
