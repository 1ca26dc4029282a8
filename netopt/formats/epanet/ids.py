"""IDs that EPANET accepts."""

import re
from collections import Counter
from collections.abc import Iterable

_LONGEST_BYTES = 31
# A space or a semicolon ends an ID, and a row that starts with a bracket is a section's title.
_FORBIDDEN = re.compile(r'[\s;]+|^["\[]')


class Ids:
    """Hands out distinct IDs. Those of `names` that EPANET allows are kept for their owners."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        names = list(names)
        self._taken = {name.casefold() for name in names if _fitted(name) == name}
        self._tries: Counter[str] = Counter()
        self.of = {name: name if _fitted(name) == name else self.new(name) for name in names}

    def new(self, wish: str, ending: str = "") -> str:
        """The nearest ID to `wish` that differs from all others by more than its case.

        The `ending` follows it, and is never cut off.
        """
        stem = made = _fitted(wish, ending)
        while made.casefold() in self._taken:
            self._tries[stem] += 1
            made = _fitted(wish, f"{ending}~{self._tries[stem] + 1}")
        self._taken.add(made.casefold())
        return made


def _fitted(name: str, suffix: str = "") -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in name)
    plain = _FORBIDDEN.sub("_", printable) or "_"
    return plain.encode()[: _LONGEST_BYTES - len(suffix)].decode(errors="ignore") + suffix
