"""Months and dates by number, or by English or Turkish name."""

import re
from collections.abc import Sequence
from functools import lru_cache

from netopt.formats.tables.grid import Cell
from netopt.formats.text import fold
from netopt.language import Text

MONTHS = (
    Text("January", "Ocak"),
    Text("February", "Şubat"),
    Text("March", "Mart"),
    Text("April", "Nisan"),
    Text("May", "Mayıs"),
    Text("June", "Haziran"),
    Text("July", "Temmuz"),
    Text("August", "Ağustos"),
    Text("September", "Eylül"),
    Text("October", "Ekim"),
    Text("November", "Kasım"),
    Text("December", "Aralık"),
)
SHORT_MONTHS = tuple(Text(month[:3], month.turkish[:3]) for month in MONTHS)

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_NAMES = {
    fold(name)[:length]: number
    for number, month in enumerate(MONTHS, 1)
    for name in (month, month.turkish, _ROMAN[number - 1])
    for length in (3, 4, None)
    if name != "viii" or length != 3
}
_NUMBER = re.compile(r"0?([1-9]|1[0-2])(?:[.,]0*)?")
_TIME_OF_DAY = re.compile(r"[ T][0-9]{1,2}:[0-9]{2}.*")
_SHORT_YEAR = re.compile(r"([^\W\d]+)[.-]([0-9]{2})")
_WHOLE_YEAR = re.compile(
    r"(?:(?:yillik|annual|yearly|year|yil|genel|toplam|totals?|sum|ortalama|ort|mean|average) ?)+"
)


@lru_cache(maxsize=4096)
def month_number(cell: Cell) -> int | None:
    """1 to 12, if the cell names a month."""
    if number := _NUMBER.fullmatch(str(cell)):
        return int(number[1])
    return _NAMES.get(fold(str(cell)))


def read_dates(texts: Sequence[str]) -> list[tuple[int | None, int] | None]:
    """The year, if any, and the month of each text; None where it is neither month nor date.

    01/02/2003 is read whichever way round lets the column run through more months.
    """
    distinct = set(texts)
    readings = [{text: _date(text, order) for text in distinct} for order in (True, False)]
    best = max(readings, key=lambda dates: len(set(dates.values()) - {None}))
    return [best[text] for text in texts]


def twelve_months_at(cells: Sequence[Cell]) -> int | None:
    """Where twelve cells in a row name the months in order, from any first month."""
    months = [month_number(cell) for cell in cells[:100]]
    for start, first in enumerate(months):
        if first and months[start : start + 12] == [(first + n - 1) % 12 + 1 for n in range(12)]:
            return start
    return None


def names_whole_year(cell: Cell) -> bool:
    """Whether the cell labels a total or a mean, as "Yıllık" does."""
    return isinstance(cell, str) and cell[:1].isalpha() and bool(_WHOLE_YEAR.fullmatch(fold(cell)))


def _date(text: str, day_first: bool) -> tuple[int | None, int] | None:
    if month := month_number(text):
        return None, month
    if (short := _SHORT_YEAR.fullmatch(text)) and (month := month_number(short[1])):
        # Excel saves 2003-10 as Oct-03 or Eki.03, and reads such years as 1930 to 2029.
        return 1930 + (int(short[2]) - 30) % 100, month
    compact = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})?$", r"\1-\2-\3", _TIME_OF_DAY.sub("", text))
    words = fold(compact).split()
    years = [word for word in words if len(word) == 4 and word.isdigit()]
    rest = [word for word in words if word not in years]
    if len(years) != 1 or len(rest) not in (1, 2):
        return None
    named = [word for word in rest if not word.isdigit()]
    is_last = day_first and words[0] != years[0]
    month = month_number(named[0] if named else rest[-1] if is_last else rest[0])
    return (int(years[0]), month) if month else None
