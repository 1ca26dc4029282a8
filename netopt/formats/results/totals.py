"""The old program's costs alone, one row a project."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.results.stacked import has_header
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field
from netopt.formats.tables.grid import open_grids
from netopt.formats.tables.reader import parse_table
from netopt.formats.text import ReadOptions, fold
from netopt.language import phrase

_NAME = Field("name", None, ("project", "project name", "proje", "proje adı", "ad"), required=True)
_LEGACY_COST = Field(
    "legacy_cost",
    units.MONEY,
    ("old cost", "legacy", "DSİ Network Maliyeti", "DSİ maliyeti", "eski maliyet"),
    required=True,
    low=0,
    high=1e15,
)
_ANY_COST = replace(
    _LEGACY_COST,
    names=("cost", "total", "total cost", "maliyet", "toplam maliyet", "toplam", "bedel", "tutar"),
)


def read_totals(
    path: Path, names: Sequence[str], options: ReadOptions
) -> tuple[dict[str, float], list[str]]:
    """The cost of each of the named projects that the file lists, and any warnings."""
    options = replace(options, columns=None, sheet=None)
    grids = open_grids(path, options)
    cost = next((f for f in (_LEGACY_COST, _ANY_COST) if has_header(grids, (_NAME, f))), None)
    if cost is None:
        options = replace(options, columns=(_NAME.key, _LEGACY_COST.key))
    try:
        table = parse_table(grids, (_NAME, cost or _LEGACY_COST), options)
    except InputError as error:
        hint = Fault("give two columns, headed name and cost", str(path))
        raise InputError(*error.faults, *([] if cost else [hint])) from None
    alike = defaultdict(list)
    for name in names:
        alike[_plain(name)].append(name)
    totals: dict[str, float] = {}
    faults, warnings = [], table.warnings
    for line, row in table.records():
        given = row[_NAME.key]
        stem = given[:-5] if given.lower().endswith(".data") else given
        matches = [stem] if stem in names else alike.get(_plain(stem), [])
        if not matches:
            warnings.append(_no_project(table.file, line, given))
        elif len(matches) > 1:
            both = " or ".join(matches)
            faults.append(Fault(f"'{given}' could be {both}; spell it exactly", table.file, line))
        elif matches[0] in totals:
            faults.append(Fault(f"{given} is listed again; keep one row", table.file, line))
        else:
            totals[matches[0]] = row[_LEGACY_COST.key]
    raise_faults(faults)
    return totals, warnings


def _plain(name: str) -> str:
    """Without case, diacritics or punctuation; letters of other alphabets stay."""
    return "".join(fold(letter) or letter.casefold() for letter in name if letter.isalnum())


def _no_project(file: str, line: int, name: str) -> str:
    return phrase(
        "{file}, line {line}: there is no project {name}",
        "{file}, satır {line}: {name} adlı proje yok",
        file=file,
        line=str(line),
        name=name,
    )
