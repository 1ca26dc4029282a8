"""Latitudes as people write them: 39.95, 39,95, 39°57'N, 39 57 30 K, -33.97."""

import re

from hydraulics.errors import InputError

_PART = r"([0-9]{1,2}(?:[.,][0-9]+)?)"
_LATITUDE = re.compile(
    rf"""(?P<before>[a-zü]*)\s*(?P<sign>[+\-−]?)\s*
    {_PART}(?:(?:\s*[°º˚d:]\s*|\s+){_PART}(?:(?:\s*['′’´:]\s*|\s+){_PART})?)?
    \s*(?P<mark>[°º˚'′’´"″”]{{0,2}})\s*(?P<after>[a-zü]*)""",
    re.VERBOSE,
)
_NORTH = ("", "n", "north", "k", "kuzey")
_SOUTH = ("s", "south", "g", "güney", "guney")


def parse_latitude(text: str) -> float:
    """Degrees, negative in the south."""
    match = _LATITUDE.fullmatch(text.strip().lower()) if len(text) < 60 else None
    degrees = _degrees(match) if match else None
    if degrees is None:
        raise InputError(
            f"'{text[:40]}' is no latitude; write up to 90 degrees as 39.95 or 39°57'N, and the "
            "south as -33.97 or 33°58'S"
        )
    return degrees


def _degrees(match: re.Match[str]) -> float | None:
    parts = [float(part.replace(",", ".")) for part in match.group(3, 4, 5) if part]
    side = match["before"] + match["after"]
    if side not in _NORTH + _SOUTH or (side and match["sign"]):
        return None
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return None
    if len(parts) == 1 and match["mark"] not in ("", "°", "º", "˚"):
        return None  # 39.57' is probably 39°57', and certainly not 39.57°.
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    if degrees > 90:
        return None
    return -degrees if side in _SOUTH or match["sign"] in ("-", "−") else degrees
