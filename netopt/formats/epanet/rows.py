"""The sections, rows and numbers of an `.inp` file."""

import math
import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from hydraulics.errors import Fault
from netopt.formats.epanet.notes import Note, read_note
from netopt.formats.tables.fields import Field
from netopt.formats.tables.numbers import decimal_mark, read_number, resolve, scaled
from netopt.formats.text import ReadOptions, read_lines

_TITLES = """
    TITLE JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES DEMANDS STATUS EMITTERS PATTERNS CURVES
    CONTROLS RULES LEAKAGE ENERGY QUALITY SOURCES REACTIONS MIXING ROUGHNESS OPTIONS TIMES REPORT
    COORDINATES VERTICES LABELS BACKDROP TAGS END
"""
_SECTIONS = {title[:4]: title for title in _TITLES.split()}

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_POINT_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_COMMA_NUMBER = re.compile(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?")
_ANY_NUMBER = Field("number")


class Row(NamedTuple):
    line: int
    words: list[str]
    comment: str

    def keyword(self, at: int) -> str:
        """That word in capitals, or nothing if the row is shorter."""
        return _capitals(self.words[at]) if at < len(self.words) else ""


class Rows:
    """A file's rows by section. What is wrong in them gathers in `faults`."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.file = str(path)
        self.faults: list[Fault] = []
        self._decimal = decimal_mark(options.decimal)
        self._sections: dict[str, list[Row]] = defaultdict(list)
        section = "TITLE"
        for line, text in enumerate(read_lines(path, options.encoding), 1):
            content, _, comment = text.strip().partition(";")
            if content.startswith("["):
                title = _capitals(content[1:].partition("]")[0].strip())
                section = _SECTIONS.get(title[:4], title)
                if section == "END":
                    break
            elif words := [quoted or bare for quoted, bare in _WORD.findall(content)]:
                self._sections[section].append(Row(line, words, comment))

    def of(self, section: str) -> list[Row]:
        return self._sections.get(section, [])

    def unknown_sections(self) -> list[str]:
        return [name for name in self._sections if name not in _SECTIONS.values()]

    def fail(self, row: Row, message: str) -> None:
        self.faults.append(Fault(message, self.file, row.line))

    def number(self, row: Row, at: int, what: str, scale: float = 1.0) -> float:
        """That word times `scale`; NaN, with a fault, if it is missing or no number."""
        if at >= len(row.words):
            self.fail(row, f"'{' '.join(row.words)[:60]}' has no {what}; add it")
            return math.nan
        text = row.words[at].replace("−", "-")
        value = float(text) if _POINT_NUMBER.fullmatch(text) else None
        remedy = "write a number such as 12.5"
        if _COMMA_NUMBER.fullmatch(text) and (reading := read_number(text, _ANY_NUMBER)):
            value = resolve(reading, self._decimal)
            remedy = "write it without the comma, as EPANET needs, or give --decimal comma"
        if value is None or not math.isfinite(value * scale):
            self.fail(row, f"{row.words[0][:40]}: the {what} is '{text[:40]}'; {remedy}")
            return math.nan
        return scaled(value, scale)

    def optional(self, row: Row, at: int, what: str, scale: float = 1.0) -> float | None:
        return self.number(row, at, what, scale) if at < len(row.words) else None

    def note(self, row: Row) -> Note:
        try:
            return read_note(row.comment)
        except ValueError:
            self.fail(row, f"the description '{row.comment[:80]}' is damaged; correct or delete it")
            return {}


def _capitals(word: str) -> str:
    return word.upper().replace("İ", "I")
