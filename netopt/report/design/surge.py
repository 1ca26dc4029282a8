"""The surge screening table of a design."""

from collections.abc import Iterator, Sequence
from typing import Any

from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text, phrase, some_of
from netopt.network.catalogue import Size
from netopt.operation.surge import RIGID, RIGID_WAVE_SPEED_MS, SurgeRow
from netopt.report.design import headings as h
from netopt.report.design.sheets import segment_label
from netopt.report.design.summary import Addition
from netopt.report.document import Fact

_NOTE = Text(
    "A screening, not a transient analysis: Joukowsky's rise for a sudden stop of each segment's "
    "design flow. A real surge may be smaller or larger.",
    "Bu bir ön elemedir, su darbesi analizi değildir: her parçanın tasarım debisi aniden durursa "
    "oluşan Joukowsky artışı. Gerçek darbe daha küçük veya büyük olabilir.",
)
_COLUMNS = (
    *(h.FROM, h.TO, h.SIZE, h.VELOCITY),
    Column(Text("Wave speed", "Dalga hızı"), "m/s", 0),
    Column(Text("Static", "Statik"), "m", 1),
    Column(Text("Surge", "Darbe"), "m", 1),
    Column(Text("Static + surge", "Statik + darbe"), "m", 1),
    Column(Text("Class", "Sınıf"), "m", 1),
    Column(Text("Over class", "Sınıfı aşan"), "m", 1),
    Column(Text("Working - surge", "İşletme - darbe"), "m", 1),
)


def surge_addition(rows: Sequence[SurgeRow]) -> Addition:
    """A screening fails no design: it says where an analysis is needed."""
    ranked = sorted(rows, key=lambda row: (row.excess_m is None, -(row.excess_m or 0)))
    over = [row for row in ranked if (row.excess_m or 0) > 0]
    return Addition(
        data={"surge": [_record(row) for row in rows]},
        facts=[
            Fact(Text("Segments over class in a surge", "Darbede sınıfını aşan parça"), len(over))
        ],
        sheets=[
            Sheet(
                Text("Surge screening, worst first", "Su darbesi ön elemesi"),
                _COLUMNS,
                lambda: map(_cells, ranked),
                note=_NOTE,
            )
        ],
        warnings=list(_warnings(rows, over)),
    )


def _cells(row: SurgeRow) -> tuple[Value, ...]:
    excess = row.excess_m
    return (
        *(row.pipe.from_node, row.pipe.to_node, segment_label(row.segment)),
        *(row.segment.velocity_ms, row.wave_speed_ms, row.static_m, row.rise_m, row.highest_m),
        *(row.class_m, excess if excess and excess > 0 else None, row.lowest_m),
    )


def _record(row: SurgeRow) -> dict[str, Any]:
    return {
        "from": row.pipe.from_node,
        "to": row.pipe.to_node,
        "inner_mm": row.segment.size.inner_mm,
        "pn_bar": row.segment.size.pn_bar,
        "length_m": row.segment.length_m,
        "velocity_ms": row.segment.velocity_ms,
        "wave_speed_ms": row.wave_speed_ms,
        "wave_speed_from": row.wave_speed_from,
        "static_pressure_m": row.static_m,
        "rise_m": row.rise_m,
        "highest_pressure_m": row.highest_m,
        "lowest_pressure_m": row.lowest_m,
        "class_pressure_m": row.class_m,
        "within_class": None if row.excess_m is None else row.excess_m <= 0,
    }


def _warnings(rows: Sequence[SurgeRow], over: Sequence[SurgeRow]) -> Iterator[Text]:
    if over:
        yield phrase(
            "a sudden stop could exceed the pressure class in {pipes}; have the transients "
            "analysed, or allow for them with surge in [pressure]",
            "ani duruşta şu borularda basınç sınıfı aşılabilir: {pipes}; su darbesi analizi "
            "yaptırın veya [pressure] bölümünde surge payı verin",
            pipes=_pipes(over),
        )
    if low := sorted((row for row in rows if row.lowest_m < 0), key=lambda row: row.lowest_m):
        yield phrase(
            "a sudden stop upstream could take the pressure below atmospheric in {pipes}",
            "membada ani duruş şu borularda basıncı atmosferin altına düşürebilir: {pipes}",
            pipes=_pipes(low),
        )
    if unclassed := [row for row in rows if row.class_m is None]:
        yield phrase(
            "there is no pressure class to screen against in {pipes}",
            "şu borularda karşılaştırılacak basınç sınıfı yok: {pipes}",
            pipes=_pipes(unclassed),
        )
    if unknown := [_size_name(row.segment.size) for row in rows if row.wave_speed_from == RIGID]:
        yield phrase(
            "no wave speed is known for {sizes}, so the highest possible, {speed:.0f} m/s, is "
            "used; give the maker's in the catalogue's wave_speed column, or --wave-speed",
            "şu boruların dalga hızı bilinmediğinden olası en yüksek değer ({speed:.0f} m/s) "
            "alındı: {sizes}; üreticinin değerini wave_speed sütununda veya --wave-speed ile verin",
            sizes=some_of(list(dict.fromkeys(unknown))),
            speed=RIGID_WAVE_SPEED_MS,
        )


def _size_name(size: Size) -> str:
    """An existing pipe's label is only its bore."""
    return size.label if size.material or size.pn_bar else f"{size.label} mm"


def _pipes(rows: Sequence[SurgeRow]) -> Text:
    return some_of(list(dict.fromkeys(row.pipe.label for row in rows)))
