"""The syntax of a `.gen` file: sections of `key = value` lines and table rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from hydraulics.errors import Fault, suggestion
from netopt.formats.tables import units
from netopt.formats.tables.cells import NumberReader, read_text
from netopt.formats.tables.fields import Field, Vocabulary

# A line that starts with a semicolon and has more of them is a table's row.
_COMMENT = re.compile(r'\s*"?#|; [^;]*;?[^;]*$')
_HEADER = re.compile(r'\s*"?\[([^\]]*)\]"?[\s;,]*(?:#.*)?')
_SETTING = re.compile(r'\s*"?([^="#]*?)\s*=[\s;]*(.*)')
_QUOTED_VALUE = re.compile(r'["“]([^"”]*)["”][\s;,]*(?:#.*)?')


@dataclass(frozen=True)
class Section:
    """`settings` are (line, key, value), and `rows` (line, text)."""

    title: str
    line: int
    settings: list[tuple[int, str, str]] = field(default_factory=list)
    rows: list[tuple[int, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Settings:
    """A section's values, which are final once the file's `NumberReader` has finished."""

    line: int | None = None
    cells: dict[str, list[Any]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)

    def values(self) -> dict[str, Any]:
        return {key: cell[0] for key, cell in self.cells.items() if cell[0] is not None}


def split_sections(lines: Sequence[str], file: str, faults: list[Fault]) -> list[Section]:
    """Text above the first section is a title, unless it looks like a setting."""
    sections: list[Section] = []
    for number, text in enumerate(lines, 1):
        if not text.strip(" \t;,\u00a0") or _COMMENT.match(text):
            continue
        if header := _HEADER.fullmatch(text):
            sections.append(Section(header[1].strip(), number))
        elif setting := _SETTING.fullmatch(text):
            if sections:
                sections[-1].settings.append((number, setting[1].strip(" ;,"), _value(setting[2])))
            else:
                message = f"'{text.strip()[:40]}' stands above every section; move it under one"
                faults.append(Fault(message, file, number))
        elif sections:
            sections[-1].rows.append((number, text))
    return sections


def read_settings(
    section: Section, fields: Sequence[Field], numbers: NumberReader, file: str, faults: list[Fault]
) -> Settings:
    vocabulary, settings = Vocabulary(fields), Settings(section.line)
    for line, key, text in section.settings:
        heading = vocabulary.heading(key)
        found = heading.field
        scale = units.factor(heading.unit, found.units) if found and found.units else 1.0
        if found is None:
            hint = suggestion(key, [known.key for known in fields]) if fields else "remove it"
            message = f"unknown key '{key}' in [{section.title}]; {hint}"
        elif found.key in settings.cells:
            message = f"{found.key} is also set on line {settings.lines[found.key]}; keep one"
        elif scale is None:
            message = (
                f"{found.key} cannot be in '{heading.unit}'; use {units.choices(found.units or {})}"
            )
        elif not text:
            message = f"{found.key} has no value; give one, or remove the line"
        else:
            cell = numbers.add(found, [text], [line], scale) if found.units else [read_text(text)]
            settings.cells[found.key], settings.lines[found.key] = cell, line
            continue
        faults.append(Fault(message, file, line))
    faults.extend(
        Fault(f"[{section.title}] needs {known.key}; add {known.key} = VALUE", file, section.line)
        for known in fields
        if known.required and known.key not in settings.values()
    )
    return settings


def stray_rows(section: Section, file: str) -> Iterator[Fault]:
    for line, text in section.rows:
        yield Fault(f"'{text.strip()[:40]}' is not a setting; write key = value", file, line)


def _value(text: str) -> str:
    if quoted := _QUOTED_VALUE.fullmatch(text):
        return quoted[1].strip()
    return text.split("#")[0].strip(' \t;,"\u00a0')
