"""A design as `netopt solve --json` prints it."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from netopt.formats.files import file_error, read_bytes
from netopt.formats.results.rows import Part, ResultRow
from netopt.formats.text import decode

_REMEDY = "give a design as `netopt solve --out design.json` writes it"
_LARGEST = 1e15


def read_result_json(path: Path) -> list[ResultRow]:
    text = decode(read_bytes(path), path)
    try:
        design = json.loads(text)
        heads = {str(s["node"]): _level(s, "head_m") for s in design.get("sources", ())}
        return [_row(pipe, heads, str(path)) for pipe in design["pipes"]]
    except json.JSONDecodeError as error:
        raise file_error(path, f"this is not JSON; {_REMEDY}", error.lineno) from None
    except KeyError as error:
        raise file_error(path, f"the key {error} is missing; {_REMEDY}") from None
    except ValueError as error:
        raise file_error(path, f"{error}; {_REMEDY}") from None
    except (TypeError, AttributeError, RecursionError):
        raise file_error(path, f"this JSON is no design; {_REMEDY}") from None


def _row(pipe: Mapping[str, Any], heads: Mapping[str, float | None], file: str) -> ResultRow:
    parts = map(_part, pipe["segments"])
    return ResultRow(
        from_node=str(pipe["from"]),
        to_node=str(pipe["to"]),
        parts=tuple(part for part in parts if part.length_m != 0),
        file=file,
        elevation_m=_level(pipe, "elevation_m"),
        flow_lps=_number(pipe, "flow_lps"),
        pressure_m=_level(pipe, "pressure_m"),
        source_head_m=heads.get(str(pipe["from"])),
    )


def _part(segment: Mapping[str, Any]) -> Part:
    diameter = _number(segment, "nominal_mm") or _number(segment, "inner_mm")
    if not diameter:
        raise KeyError("inner_mm")
    return Part(
        diameter_mm=diameter,
        length_m=_number(segment, "length_m"),
        material=str(segment.get("material") or "") or None,
        inner_mm=_number(segment, "inner_mm"),
        pn_bar=_number(segment, "pn_bar"),
        role=str(segment.get("role") or "") or None,
        cost=_number(segment, "cost"),
    )


def _number(record: Mapping[str, Any], key: str, low: float = 0.0) -> float | None:
    value = record.get(key)
    if value is None:
        return None
    if type(value) not in (int, float) or not low <= value <= _LARGEST:
        raise ValueError(f"{key} cannot be {str(value)[:40]}")
    return float(value)


def _level(record: Mapping[str, Any], key: str) -> float | None:
    return _number(record, key, -_LARGEST)
