"""What an export keeps in EPANET's descriptions, so that it can be read back.

EPANET preserves the comment at the end of a node's or link's row, and drops all others. Ours
reads `netopt area=8 name="H1"`, with the keys of a `.data` file.
"""

import json
import re
from collections.abc import Mapping
from typing import TypeAlias

Note: TypeAlias = Mapping[str, str | float]

EXPORT_TITLE = "netopt design: balancing demands and equivalent roughness"

NODE_VALUES = {"name": "name", "area": "area_ha", "flow": "flow_lps", "pressure": "pressure_m"}
LINK_VALUES = {
    "line": "line",
    "design_flow": "design_flow_lps",
    "existing": "existing_mm",
    "roughness": "roughness_mm",
    "c": "c",
    "renew": "renew",
    "extra_price": "extra_price",
}
"""The attribute of a `Pipe` that each key holds."""

JOINT, PROFILE, OUTLET = "size change", "profile", "reducer outlet"
"""Why a junction was `added`."""

_MARK = "netopt"
_WORDS = {"id", "name", "line", "renew", "added", "size", "beside", "map", "crs"}
_LONGEST_BYTES = 250  # EPANET cuts a description at 255
_PAIR = re.compile(r'(\w+)\s*=\s*("(?:[^"\\]|\\.)*"|\S*)')


def write_note(note: Note) -> str:
    """The description. The longest texts are left out if it would not fit."""
    pairs = [f"{key}={_written(value)}" for key, value in note.items()]
    while len((text := " ".join((_MARK, *pairs))).encode()) > _LONGEST_BYTES:
        pairs.remove(max(pairs, key=len))
    return text


def read_note(comment: str) -> Note:
    """The values in a description of ours, or none; `ValueError` if one is damaged."""
    mark, _, rest = comment.strip().partition(" ")
    if mark != _MARK:
        return {}
    return {key: _read(key, text) for key, text in _PAIR.findall(rest)}


def _written(value: str | float) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else f"{value:z.12g}"


def _read(key: str, text: str) -> str | float:
    if key not in _WORDS:
        return float(text)
    return str(json.loads(text)) if text.startswith('"') else text
