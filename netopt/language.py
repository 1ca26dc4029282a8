"""Words that netopt shows in English or Turkish."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Self


class Language(StrEnum):
    EN = "en"
    TR = "tr"


class Text(str):
    """An English string that also knows its Turkish."""

    turkish: str

    def __new__(cls, english: str, turkish: str) -> Self:
        text = super().__new__(cls, english)
        text.turkish = turkish
        return text

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return str(self), self.turkish


def say(text: str, language: Language) -> str:
    """The text in that language. A plain string, such as a user's name for a node, is kept."""
    return text.turkish if language == Language.TR and isinstance(text, Text) else str(text)


def show_number(value: float, digits: int | None, language: Language) -> str:
    """A number for reading, grouped in thousands; in its shortest form without `digits`."""
    text = f"{value:z,.10g}" if digits is None else f"{value:z,.{digits}f}"
    return text.translate({44: ".", 46: ","}) if language == Language.TR else text


def phrase(english: str, turkish: str, /, **values: object) -> Text:
    """Fill both templates, as `str.format` would, with each language's words and decimal mark."""
    return Text(
        english.format(**values),
        turkish.format(**{name: _in_turkish(value) for name, value in values.items()}),
    )


def some_of(names: Sequence[str], limit: int = 8) -> Text:
    """The first few names, and how many more there are."""
    shown = ", ".join(names[:limit])
    more = len(names) - limit
    if more <= 0:
        return Text(shown, shown)
    return Text(f"{shown} and {more} more", f"{shown} ve {more} tane daha")


class _TurkishNumber(float):
    def __format__(self, spec: str) -> str:
        return format(float(self), spec).translate({44: ".", 46: ","})


def _in_turkish(value: object) -> object:
    if isinstance(value, Text):
        return value.turkish
    if isinstance(value, int):
        return f"{value:,}".replace(",", ".")
    return _TurkishNumber(value) if isinstance(value, float) else value
