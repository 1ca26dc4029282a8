"""The network table: `.data`, or the same columns as CSV or xlsx."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hydraulics.errors import Fault
from netopt.formats.project.bound_fields import bind
from netopt.formats.project.old_numbering import hang_branches
from netopt.formats.sheets import Column, Sheet, Value, guard_formula, quote
from netopt.formats.tables import units
from netopt.formats.tables.fields import Field, combined
from netopt.formats.tables.grid import Grid
from netopt.formats.tables.numbers import unambiguous
from netopt.formats.tables.reader import Table, parse_table
from netopt.formats.text import ReadOptions, fold
from netopt.language import Text, phrase
from netopt.network.criteria import Source
from netopt.network.limits import HIGHEST_LEVEL_M, LOWEST_LEVEL_M
from netopt.network.pipe import Pipe, Point, pipe_faults

_NODE = (
    "",
    "node",
    "point",
    "no",
    "id",
    "node id",
    "noktası",
    "nokta",
    "nokta no",
    "noktası no",
    "düğümü",
    "düğüm",
    "düğüm no",
)
_LEVEL = ("elevation", "level", "kot", "kotu")
FROM_NAMES = (
    "Başlangıç Noktası No",
    "node1",
    "nereden",
    *combined(("from", "start", "upstream", "başlangıç", "baş", "memba"), _NODE),
)
TO_NAMES = (
    "Bitiş Noktası No",
    "node2",
    "nereye",
    *combined(("to", "end", "downstream", "bitiş", "son", "mansap"), _NODE),
)
ELEVATION_NAMES = (
    "kot",
    "zemin kotu",
    "arazi kotu",
    "rakım",
    "yükseklik",
    "z",
    "elev",
    "ground level",
    "ground",
    "ground elevation",
)

PIPE_COLUMNS = bind(
    Pipe,
    ("from", "to", "length", "elevation"),
    from_node=("from", None, FROM_NAMES),
    to_node=("to", None, TO_NAMES),
    line=("line", None, ("Boru İsmi", "hat", "hat adı", "hat ismi", "boru adı", "line name")),
    name=(
        "name",
        None,
        ("Yapı Adı", "yapı", "yapı ismi", "ad", "isim", "structure", "structure name"),
    ),
    length_m=(
        "length",
        units.METRES,
        ("Boru Uzunluğu", "uzunluk", "uzunluğu", "boy", "boru boyu", "pipe length", "len"),
    ),
    elevation_m=(
        "elevation",
        units.METRES,
        ("Bitiş Kotu", *ELEVATION_NAMES, "level", *combined(("end", "to", "bitiş", "son"), _LEVEL)),
    ),
    area_ha=(
        "area",
        units.HECTARES,
        (
            "Hidrant Alanı",
            "alan",
            "alanı",
            "brüt alan",
            "sulama alanı",
            "hydrant area",
            "gross area",
        ),
    ),
    flow_lps=(
        "flow",
        units.LITRES_PER_SECOND,
        ("Hidrant Debisi", "debi", "hydrant flow", "demand", "discharge"),
    ),
    pressure_m=(
        "pressure",
        units.HEAD,
        ("İstenen Basınç", "basınç", "gerekli basınç", "required pressure", "min pressure"),
    ),
    design_flow_lps=(
        "design_flow",
        units.LITRES_PER_SECOND,
        ("Tasarım Debisi", "proje debisi", "hesap debisi", "boru debisi", "pipe flow"),
    ),
    x=("x", units.COORDINATE, ("X", "easting", "sağa", "doğu")),
    y=("y", units.COORDINATE, ("Y", "northing", "yukarı", "kuzey")),
    valve_m=("valve", units.HEAD, ("Basınç Kırıcı", "vana", "basınç düşürücü", "reducer", "prv")),
    existing_mm=(
        "existing",
        units.MILLIMETRES,
        ("Mevcut İç Çap", "mevcut", "mevcut çap", "existing bore"),
    ),
    roughness_mm=("roughness", units.MILLIMETRES, ("Pürüzlülük",)),
    c=("c", units.PLAIN, ("C",)),
    renew=("renew", None, ("Yenileme",)),
    extra_price=("extra_price", units.PRICE_PER_METRE, ("Ek Fiyat",)),
    profile=("profile", None, ("Profil",)),
    path=("path", None, ("Güzergah",)),
)
_START_LEVEL = Field(
    "start_elevation",
    units.METRES,
    combined(("start", "from", "başlangıç", "baş"), _LEVEL),
    low=LOWEST_LEVEL_M,
    high=HIGHEST_LEVEL_M,
)
_SERVED_AREA = Field("total_area", units.HECTARES, ("toplam alan",))
_FIELDS = (*PIPE_COLUMNS.values(), _START_LEVEL, _SERVED_AREA)

RENEW_WORDS = {"koru": "keep", "degistir": "replace", "paralel": "parallel", "hepsi": "any"}
_LEVELS_AGREE_M = 0.05
_ZERO_IS_NOTHING = ("area_ha", "flow_lps", "extra_price")


@dataclass(frozen=True)
class Network:
    """Pipes as a file gave them, with any `sources` that the file itself defines."""

    pipes: Sequence[Pipe]
    warnings: Sequence[str] = ()
    crs: str | None = None
    sources: Sequence[Source] = field(default=())


def parse_network(
    grids: Sequence[Grid], sources: Sequence[Source], options: ReadOptions, faults: list[Fault]
) -> Network:
    """The pipes of a table. What is wrong with a row goes to `faults`, with NaN for the value."""
    table = parse_table(grids, _FIELDS, options, faults)
    if _SERVED_AREA.key in table.columns and "flow" in table.columns:
        message = (
            "beside a total area, the flow may be each pipe's or each hydrant's; rename it "
            "design_flow, or remove the total area"
        )
        faults.append(Fault(message, table.file))
    pipes = hang_branches(list(_pipes(table, faults)), {source.node for source in sources}, faults)
    for pipe in pipes:
        faults.extend(pipe_faults(pipe, numbers=False))
    return Network(pipes, [*table.warnings, *_level_doubts(table, pipes, sources)])


def _pipes(table: Table, faults: list[Fault]) -> Iterator[Pipe]:
    names = {column.key: attribute for attribute, column in PIPE_COLUMNS.items()}
    absent = {"length_m": float("nan"), "elevation_m": float("nan")}
    for line, record in table.records():
        if "from" not in record or "to" not in record:
            continue
        values: dict[str, Any] = absent | {names[k]: v for k, v in record.items() if k in names}
        if "renew" in values:
            values["renew"] = RENEW_WORDS.get(word := fold(values["renew"]), word)
        for key in ("profile", "path"):
            if key in values:
                values[key] = _points(values[key], Fault(key, table.file, line), faults)
        yield Pipe(**values, origin=(table.file, line))


def _points(text: str, place: Fault, faults: list[Fault]) -> tuple[Point, ...]:
    pairs = (pair.split(":") for pair in text.split())
    try:
        return tuple((float(first), float(second)) for first, second in pairs)
    except ValueError:
        message = f"{place.message} '{text[:40]}' must be pairs such as 120:945.2 300:950"
        faults.append(Fault(message, place.file, place.line))
        return ()


def _level_doubts(table: Table, pipes: Sequence[Pipe], sources: Sequence[Source]) -> Iterator[str]:
    """Old files repeat each node's level as a start level, which checks how they were read."""
    if _START_LEVEL.key not in table.columns:
        return
    stated = dict(zip(table.lines, table.columns[_START_LEVEL.key], strict=True))
    levels = {source.node: source.elevation_m for source in sources}
    levels |= {pipe.to_node: pipe.elevation_m for pipe in pipes}
    for pipe in pipes:
        line = pipe.origin[1] if pipe.origin else None
        start, known = stated.get(line or 0), levels.get(pipe.from_node)
        if start is not None and known is not None and abs(start - known) > _LEVELS_AGREE_M:
            yield phrase(
                "{file}, line {line}: the start elevation is {start:g} m, but node {node} is at "
                "{known:g} m, which is used",
                "{file}, satır {line}: başlangıç kotu {start:g} m, ancak {node} düğümünün kotu "
                "{known:g} m; bu kullanıldı",
                file=table.file,
                line=str(line),
                start=start,
                node=pipe.from_node,
                known=float(known),
            )


def network_sheet(pipes: Sequence[Pipe]) -> Sheet:
    """The pipes under headings that the reader knows, with only the columns in use."""
    used = _columns_in_use(pipes)
    columns = [
        Column(
            Text(column.key, column.names[0]), next(iter(column.units or ()), "").replace("¤/m", "")
        )
        for column in used.values()
    ]
    return Sheet(
        Text("Network", "Şebeke"),
        columns,
        lambda: ([_cell(pipe, attribute) for attribute in used] for pipe in pipes),
        on_screen=False,
    )


def write_data(path: Path, pipes: Sequence[Pipe]) -> None:
    """A `.data` file in aligned columns. Its keys are the same in every language."""
    used = _columns_in_use(pipes)
    rows = [[column.key for column in used.values()]]
    rows += [[_word(_cell(pipe, attribute)) for attribute in used] for pipe in pipes]
    widths = [min(max(map(len, cells)), 24) for cells in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
    path.write_text("".join(lines), encoding="utf-8")


def pipe_record(pipe: Pipe) -> dict[str, Value]:
    """A pipe's row, by column key."""
    return {column.key: _cell(pipe, attribute) for attribute, column in PIPE_COLUMNS.items()}


def _columns_in_use(pipes: Sequence[Pipe]) -> dict[str, Field]:
    return {
        attribute: column
        for attribute, column in PIPE_COLUMNS.items()
        if any(_cell(pipe, attribute) is not None for pipe in pipes)
    }


def _cell(pipe: Pipe, attribute: str) -> Value:
    value: Value | tuple[Point, ...] = getattr(pipe, attribute)
    if isinstance(value, tuple):
        return " ".join(f"{float(a)!r}:{float(b)!r}" for a, b in value) or None
    unset = value == "keep" if attribute == "renew" else attribute in _ZERO_IS_NOTHING and not value
    return None if unset else value


def _word(value: Value) -> str:
    if not isinstance(value, str):
        return "-" if value is None else unambiguous(value)
    text = guard_formula(re.sub(r"[\r\n]+", " ", value))
    return quote(text) if re.search(r'[\s"#“]', text) or not text else text
