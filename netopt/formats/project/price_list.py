"""A catalogue as a table: in a `.gen` file, or in a file of its own."""

from dataclasses import replace
from pathlib import Path

from hydraulics.errors import Fault, InputError
from netopt.formats.project.bound_fields import bind, build
from netopt.formats.tables import units
from netopt.formats.tables.reader import Table, read_table
from netopt.formats.text import ReadOptions
from netopt.network.catalogue import Size

SIZE_COLUMNS = bind(
    Size,
    ("inner", "price"),
    material=("material", None, ("malzeme", "boru tipi", "tip", "cins", "type")),
    nominal_mm=(
        "nominal",
        units.MILLIMETRES,
        ("anma çapı", "dış çap", "dn", "od", "nominal diameter", "outer", "outside diameter"),
    ),
    inner_mm=(
        "inner",
        units.MILLIMETRES,
        ("iç çap", "iç çapı", "bore", "inner diameter", "internal diameter", "inside diameter"),
    ),
    pn_bar=("pn", units.BAR, ("basınç sınıfı", "sınıf", "class", "pressure class")),
    price=(
        "price",
        units.PRICE_PER_METRE,
        ("fiyat", "birim fiyat", "birim fiyatı", "bedel", "boru bedeli", "unit price", "cost"),
    ),
    vmin_ms=("vmin", units.METRES_PER_SECOND, ("en düşük hız", "min hız", "min velocity")),
    vmax_ms=(
        "vmax",
        units.METRES_PER_SECOND,
        ("en yüksek hız", "maks hız", "max hız", "vmaks", "max velocity"),
    ),
    roughness_mm=("roughness", units.MILLIMETRES, ("pürüzlülük",)),
    c=("c", units.PLAIN, ()),
    wave_speed_ms=("wave_speed", units.METRES_PER_SECOND, ("dalga hızı",)),
)


def sizes_in(table: Table, faults: list[Fault]) -> list[Size]:
    rows = (
        build(Size, SIZE_COLUMNS, row, (table.file, line), faults) for line, row in table.records()
    )
    return [size for size in rows if size]


def read_price_list(path: Path, options: ReadOptions, faults: list[Fault]) -> Table | None:
    try:
        own = replace(options, columns=None, sheet=None)
        return read_table(path, tuple(SIZE_COLUMNS.values()), own, faults)
    except InputError as error:
        faults.extend(error.faults)
        return None
