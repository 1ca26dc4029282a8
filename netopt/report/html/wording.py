"""A page's words and numbers: in its language, and free of the machine's paths."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from netopt.formats.sheets import Value
from netopt.language import Language, phrase
from netopt.report.document import show

_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


class Wording:
    """Everything that a page shows passes through here. `names` are the inputs' short names."""

    def __init__(self, language: Language, inputs: Sequence[Path] = ()) -> None:
        self.language = language
        self.names = _short_names(inputs)
        # A message may name a file that is missing, and so is no input, beside those that are.
        folders = {
            f"{folder}{os.sep}": ""
            for path in inputs
            for form in (path.absolute(), path.resolve())
            for folder in form.parents[:-1]
        }
        self._short = folders | {
            str(form): name
            for path, name in self.names.items()
            for form in (path, path.absolute(), path.resolve())
        }
        longest_first = sorted(self._short, key=len, reverse=True)
        self._paths = re.compile("|".join(map(re.escape, longest_first)) or "(?!)")

    def show(self, value: Value, digits: int | None = None) -> str:
        text = show(value, digits, self.language)
        if not isinstance(value, str):
            return text
        text = self._paths.sub(lambda path: self._short[path[0]], text)
        return _UNPRINTABLE.sub("\ufffd", text)

    def measure(self, value: Value, digits: int | None, unit: str) -> str:
        """A number with its unit, or nothing if there is no number."""
        number = self.show(value, digits)
        return number and f"{number} {unit}".rstrip()

    def phrase(self, english: str, turkish: str, /, **values: object) -> str:
        return self.show(phrase(english, turkish, **values))


def _short_names(paths: Sequence[Path]) -> dict[Path, str]:
    """Each file's name, behind only as many folders as tell it from its namesakes."""
    parts = {path: path.resolve().parts[1:] for path in paths}
    distinct = set(parts.values())
    endings = Counter(whole[start:] for whole in distinct for start in range(len(whole)))

    def shortest(whole: tuple[str, ...]) -> str:
        own = (whole[-n:] for n in range(1, len(whole)) if endings[whole[-n:]] == 1)
        return "/".join(next(own, whole))

    return {path: shortest(whole) for path, whole in parts.items()}
