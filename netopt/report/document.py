"""What every command returns: one result, ready for the terminal, JSON, files or a page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from netopt.formats.sheets import Column, Sheet, Value, is_missing
from netopt.language import Language, Text, say, show_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Writer = Callable[[Path, Language], object]


@dataclass(frozen=True)
class Fact:
    """A headline figure."""

    label: str
    value: Value
    unit: str = ""
    digits: int | None = None


@dataclass(frozen=True)
class Chart:
    """`draw` fills an empty figure. `key` names the file of each chart after the first."""

    key: str
    title: str
    draw: Callable[["Figure", Language], None]
    inches: tuple[float, float] = (10.0, 6.0)


@dataclass(frozen=True, kw_only=True)
class Report:
    """A command's answer.

    `holds` is false when the engineering answer is no, and `broken` true when part of a batch
    was bad input. `data` makes the JSON, to which the warnings are added. CSV holds the first
    sheet that is `in_files`. `writers` add or replace `--out` formats by extension, and those
    in `withheld` are not written. `subject` is the result itself, for views with more to show.
    """

    title: str
    verdict: str
    data: Callable[[], dict[str, Any]]
    holds: bool = True
    broken: bool = False
    facts: Sequence[Fact] = ()
    notes: Sequence[str] = ()
    sheets: Sequence[Sheet] = ()
    charts: Sequence[Chart] = ()
    warnings: Sequence[str] = ()
    writers: Mapping[str, Writer] = field(default_factory=dict)
    withheld: frozenset[str] = frozenset()
    subject: object = None

    @property
    def exit_code(self) -> int:
        return 2 if self.broken else 0 if self.holds else 1

    def file_sheets(self) -> list[Sheet]:
        """The workbook: the report's tables, then its summary and warnings."""
        summary: list[tuple[Value, ...]] = [(self.title, self.verdict, None)]
        summary += [(fact.label, fact.value, fact.unit or None) for fact in self.facts]
        notes = [*self.notes, *(sheet.note for sheet in self.sheets if sheet.note)]
        summary += [(note, None, None) for note in dict.fromkeys(notes)]
        item, value, unit = Text("Item", "Kalem"), Text("Value", "Değer"), Text("Unit", "Birim")
        return [
            *(sheet for sheet in self.sheets if sheet.in_files),
            Sheet(
                Text("Summary", "Özet"),
                (Column(item), Column(value), Column(unit)),
                lambda: summary,
            ),
            Sheet(
                Text("Warnings", "Uyarılar"),
                (Column(Text("Warning", "Uyarı")),),
                lambda: [(warning,) for warning in self.warnings],
            ),
        ]


def show(value: Value, digits: int | None, language: Language) -> str:
    """A cell for reading."""
    if isinstance(value, str):
        return say(value, language)
    return "" if value is None or is_missing(value) else show_number(value, digits, language)
