"""A report on the terminal."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Protocol

from netopt.formats.sheets import Sheet
from netopt.language import Language, phrase, say
from netopt.report.document import Report, show

if TYPE_CHECKING:
    from rich.console import Console

LONG_TABLE = 60
_ROWS_OF_A_LONG_TABLE = 10
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")


class Advance(Protocol):
    def __call__(self, done: float, status: str = "") -> None: ...


def printable(text: str) -> str:
    """The text without the control characters that a terminal would obey."""
    return _CONTROL.sub("\ufffd", text)


def tell(message: str) -> None:
    """A line on stderr, which keeps stdout for the answer."""
    print(printable(message), file=sys.stderr)


def print_report(report: Report, language: Language, *, whole: bool = False) -> None:
    """Print the verdict, the figures and the tables; of a long table the start, unless `whole`."""
    from rich.console import Console

    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    colour = "green" if report.exit_code == 0 else "red"
    console.print(printable(say(report.verdict, language)), style=f"bold {colour}")
    labels = [say(fact.label, language) for fact in report.facts]
    for label, fact in zip(labels, report.facts, strict=True):
        value = f"{show(fact.value, fact.digits, language)} {say(fact.unit, language)}".rstrip()
        console.print(printable(f"  {label:<{max(map(len, labels))}}  {value}"))
    for note in report.notes:
        console.print(printable(say(note, language)))
    for sheet in report.sheets:
        if sheet.on_screen:
            _print_sheet(console, sheet, language, whole)


@contextmanager
def progress(label: str, total: float) -> Iterator[Advance]:
    """A progress bar on stderr, drawn only on a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[status]}", markup=False),
    )
    console = Console(stderr=True)
    with Progress(
        *columns,
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    ) as bar:
        task = bar.add_task(label, total=total, status="")
        yield lambda done, status="": bar.update(task, completed=done, status=printable(status))


def _print_sheet(console: "Console", sheet: Sheet, language: Language, whole: bool) -> None:
    from rich import box
    from rich.table import Table

    remaining = iter(sheet.rows())
    rows = list(islice(remaining, None if whole else LONG_TABLE + 1))
    if not rows:
        return
    hidden = 0
    if not whole and len(rows) > LONG_TABLE:
        hidden = len(rows) - _ROWS_OF_A_LONG_TABLE + sum(1 for _ in remaining)
        rows = rows[:_ROWS_OF_A_LONG_TABLE]
    shown = [
        [printable(show(v, c.digits, language)) for v, c in zip(row, sheet.columns, strict=True)]
        for row in rows
    ]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    width = 0
    for index, column in enumerate(sheet.columns):
        label = printable(column.label(language, "\n"))
        numeric = any(isinstance(row[index], int | float) for row in rows)
        natural = max(len(text) for text in (*label.split(), *(row[index] for row in shown)))
        natural = max(natural, len(label.split("\n")[0]) // 2 + 1)
        # Only prose may wrap: a figure that is folded or cut reads as another.
        fitted = max(natural if numeric else min(natural, 60), 1)
        table.add_column(
            label, justify="right" if numeric else "left", width=fitted, overflow="fold"
        )
        width += fitted + 2
    for row in shown:
        table.add_row(*row)
    console.print()
    console.print(printable(say(sheet.title, language)), style="bold")
    console.width = max(console.width, width + 2)
    console.print(table, soft_wrap=False)
    if hidden:
        more = phrase(
            "... and {count} more rows. --all prints them; --out FILE.xlsx saves them.",
            "... ve {count} satır daha. Tümü için --all veya --out DOSYA.xlsx kullanın.",
            count=hidden,
        )
        console.print(say(more, language), style="dim")
    if sheet.note:
        console.print(printable(say(sheet.note, language)), style="dim")
