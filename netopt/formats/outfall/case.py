"""An outfall's case.toml, whose tables and keys are the fields of `outfall.Case`."""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import MISSING, Field, fields, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

from hydraulics.errors import Fault, by_line, raise_faults, suggestion
from netopt.formats.files import file_error, read_bytes
from netopt.formats.text import decode, split_lines
from netopt.language import phrase
from outfall import Case
from outfall.keys import KeyFault, value_problem, walk
from outfall.validation import case_faults

FORMAT = 1
_MAX_BYTES = 2**20
_EXPECTED = {
    float: "a number without quotes or unit, such as 2.5",
    int: "a whole number without quotes",
    bool: "true or false, without quotes",
    str: "text in quotes",
}
_HEADER = re.compile(r"\s*(\[\[?)\s*([\w-]+)\s*\]")
_ASSIGNMENT = re.compile(r"\s*([\w.-]+)\s*=")


def read_case(path: Path, *, encoding: str | None = None) -> tuple[Case, list[str]]:
    """The case and its warnings, or an `InputError` with every fault in it."""
    text = decode(read_bytes(path, _MAX_BYTES), path, encoding).replace("\u00a0", " ")
    lines = split_lines(text, path)
    document = _parse(lines, path)
    places = _key_lines(lines)
    version = document.pop("format", FORMAT)
    if version != FORMAT:
        remedy = "upgrade netopt" if type(version) is int else f"write format = {FORMAT}"
        problem = f"format is {repr(version)[:20]}, but this netopt reads format {FORMAT}; {remedy}"
        raise file_error(path, problem, places.get("format"))
    faults: list[KeyFault] = []
    case: Case = _table(Case, document, "", faults)
    if case is not None:
        faults += case_faults(case)
    found = [Fault(str(fault), str(path), _line(fault.key, places)) for fault in faults]
    raise_faults(by_line(found))
    return case, list(_unusual(case, path))


def write_case(path: Path, case: Case) -> None:
    """Write every value, defaults included, so that a later release reads the same case."""
    lines = [f"format = {FORMAT}", f"title = {_toml(case.title)}"]
    for key in fields(case):
        held = getattr(case, key.name)
        header = f"[[{key.name}]]" if isinstance(held, tuple) else f"[{key.name}]"
        for table in filter(is_dataclass, held if isinstance(held, tuple) else [held]):
            values = {name: value for name, value in vars(table).items() if value not in (None, ())}
            lines += ["", header, *(f"{name} = {_toml(value)}" for name, value in values.items())]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def _toml(value: Any) -> str:
    if isinstance(value, tuple) and len(value) == 1:
        return _toml(value[0])
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _parse(lines: list[str], path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        number = int(place[1]) if place else None
        line = lines[number - 1].strip() if number else ""
        reason = str(error).replace(place[0], "") if place else str(error)[:100]
        what = f"'{line[:60]}'" if line else "this as TOML"
        raise file_error(path, f"cannot read {what} ({reason}); {_cure(line)}", number) from None


def _cure(line: str) -> str:
    if re.search(r"=\s*-?\d+,\d", line):
        return "write decimals with a point"
    if re.search("[“”‘’]", line):
        return 'use straight quotes, "'
    if re.search(r"=\s*-?[\d.]+ *[^\d\s#.]", line):
        return "give the number alone, in the unit that the key names"
    return 'write each key once, as key = 2.5 or key = "text"; see: netopt example outfall-tapered'


def _table(kind: Any, given: dict[str, Any], prefix: str, faults: list[KeyFault]) -> Any:
    """The dataclass for a TOML table; None if a value is missing or unusable."""
    known = {key.name: key for key in fields(kind)}
    for name in given:
        if name not in known:
            faults.append(KeyFault(prefix + name, f"is an unknown key; {_remedy(name, known)}"))
    values = {}
    for name, key in known.items():
        if name in given:
            values[name] = _entry(key, given[name], prefix + name, faults)
        elif key.default is MISSING and key.default_factory is MISSING:
            faults.append(KeyFault(prefix + name, f"is missing; add {_wanted(key)}"))
            values[name] = None
    return None if None in values.values() else kind(**values)


def _remedy(name: str, known: dict[str, Field[Any]]) -> str:
    """Where a key of another table belongs, else the nearest key of this one."""
    homes = [
        table.name
        for table in fields(Case)
        if is_dataclass(kind := _item_type(table)) and name in {key.name for key in fields(kind)}
    ]
    return f"it belongs under {' or '.join(homes)}" if homes else suggestion(name, known)


def _item_type(key: Field[Any]) -> Any:
    """The type of a key's value, or of each of its values."""
    return get_args(key.type)[0] if get_origin(key.type) in (UnionType, tuple) else key.type


def _wanted(key: Field[Any]) -> str:
    kind = _item_type(key)
    if is_dataclass(kind):
        return f"a table [[{key.name}]]" if get_origin(key.type) is tuple else f"one [{key.name}]"
    words = key.metadata.get("words")
    return f"one of: {', '.join(words)}" if words else _EXPECTED[kind]


def _entry(key: Field[Any], given: Any, path: str, faults: list[KeyFault]) -> Any:
    if get_origin(key.type) is not tuple:
        return _value(key, given, path, faults)
    numbered = is_dataclass(_item_type(key))
    items = [
        _value(key, item, f"{path}[{number}]" if numbered else path, faults)
        for number, item in enumerate(given if isinstance(given, list) else [given], 1)
    ]
    return None if None in items else tuple(items)


def _value(key: Field[Any], given: Any, path: str, faults: list[KeyFault]) -> Any:
    kind = _item_type(key)
    if is_dataclass(kind) and isinstance(given, dict):
        return _table(kind, given, f"{path}.", faults)
    if type(given) is not kind and not (kind is float and type(given) is int):
        faults.append(KeyFault(path, f"cannot be {repr(given)[:40]}; give {_wanted(key)}"))
        return None
    value = given.strip().lower() if "words" in key.metadata else given
    if problem := value_problem(key, value):
        faults.append(KeyFault(path, problem))
        return None
    return kind(value)


def _key_lines(lines: list[str]) -> dict[str, int]:
    """The line of each table and key, by its path."""
    places: dict[str, int] = {}
    counts: dict[str, int] = {}
    table = ""
    for number, line in enumerate(lines, 1):
        if header := _HEADER.match(line):
            name = header[2]
            counts[name] = counts.get(name, 0) + 1
            table = f"{name}[{counts[name]}]" if header[1] == "[[" else name
            places.setdefault(name, number)
            places.setdefault(table, number)
        elif key := _ASSIGNMENT.match(line):
            places.setdefault(f"{table}.{key[1]}" if table else key[1], number)
    return places


def _line(key: str, places: dict[str, int]) -> int | None:
    return places.get(key) or places.get(key.partition(".")[0])


def _unusual(case: Case, path: Path) -> Iterator[str]:
    seen = set()
    for name, key, value in walk(case):
        usual = key.metadata["bounds"].usual if "bounds" in key.metadata else None
        if usual and not usual[0] <= value <= usual[1] and name not in seen:
            seen.add(name)
            yield phrase(
                "{file}: {key} is {value:g}, outside the usual {low:g} to {high:g}; check its unit",
                "{file}: {key} = {value:g}, olağan {low:g} – {high:g} aralığının dışında; "
                "birimini denetleyin",
                file=str(path),
                key=name,
                value=float(value),
                low=float(usual[0]),
                high=float(usual[1]),
            )
