"""What the service knows of a command. Its route, schema and form are all built from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from netopt.language import Language
from netopt.report.document import Report


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """A field of the form, which `run` takes as `keyword`. An argument has no `flag`.

    `type` is that of one value: Path, str, int, float, bool or a StrEnum. A parameter that is
    `repeatable` gets a list. A `folder` takes many uploads, and gets the folder that holds them.
    """

    name: str
    keyword: str = ""
    flag: str | None = None
    type: type[Any]
    help: str = ""
    group: str = ""
    metavar: str = ""
    default: object = None
    required: bool = False
    repeatable: bool = False
    folder: bool = False

    @property
    def is_upload(self) -> bool:
        return self.type is Path

    @property
    def takes_many(self) -> bool:
        return self.repeatable or self.folder

    @property
    def choices(self) -> list[str]:
        return [choice.value for choice in self.type] if issubclass(self.type, StrEnum) else []


COMPANIONS = Parameter(
    name="files",
    type=Path,
    repeatable=True,
    help="Files that the others need: a price list or climate file that a .gen names, or the "
    ".shx, .dbf and .prj of a shapefile.",
)
LANGUAGE = Parameter(
    name="lang", type=Language, default=Language.EN, help="Language of tables and reports."
)
OUT = Parameter(
    name="out",
    type=str,
    help="Answer with a file in this format, in place of JSON. Several files come as one zip.",
)


@dataclass(frozen=True, kw_only=True)
class Command:
    """`run` takes the values by keyword, and must pickle. `formats` are extensions, with dots."""

    name: str
    help: str
    formats: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    run: Callable[[Mapping[str, Any]], Report]

    @property
    def summary(self) -> str:
        return " ".join(self.help.partition("\n\n")[0].split())

    @property
    def fields(self) -> dict[str, Parameter]:
        """Its own parameters and those of every route, by name."""
        return {p.name: p for p in (*self.parameters, COMPANIONS, LANGUAGE, OUT)}
