"""Options that mean the same in every command."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from netopt.formats.tables.numbers import decimal_mark
from netopt.formats.text import ReadOptions

_READING = "Reading files"


@dataclass(frozen=True)
class Reading:
    encoding: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Text encoding, such as cp1254. Detected if left out.",
            rich_help_panel=_READING,
        ),
    ] = None
    decimal: Annotated[
        str | None,
        Option(
            metavar="point|comma",
            help="Decimal mark, where a file leaves 1.250 in doubt.",
            rich_help_panel=_READING,
        ),
    ] = None
    columns: Annotated[
        str | None,
        Option(
            metavar="A,B,...",
            help="The columns of a table without a header, in order; - skips one.",
            rich_help_panel=_READING,
        ),
    ] = None
    sheet: Annotated[
        str | None,
        Option(metavar="NAME", help="The sheet of a workbook to read.", rich_help_panel=_READING),
    ] = None

    def options(self) -> ReadOptions:
        names = self.columns or ""
        parts = names.split(",") if "," in names else names.split()
        return ReadOptions(
            encoding=self.encoding,
            decimal=decimal_mark(self.decimal),
            columns=tuple(name.strip() for name in parts) or None,
            sheet=self.sheet,
        )
