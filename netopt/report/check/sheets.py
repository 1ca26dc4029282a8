"""The tables of a check in service."""

from collections.abc import Iterator, Sequence

from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text, phrase
from netopt.operation.characteristic import PERCENTS, Characteristic
from netopt.operation.reliability import HydrantReliability, Reliability
from netopt.operation.rotation import Rotation
from netopt.report.design import headings as h
from netopt.report.design.sheets import segment_label

Row = Sequence[Value]

HYDRANTS = Text("Hydrants", "Hidrantlar")
CURVES = Text("Indexed characteristic curves", "İndeksli karakteristik eğriler")
RELIABILITY = Column(Text("Reliability", "Güvenilirlik"), "%", 2)
RELIEF = Column(Text("Missing head restored", "Giderilen eksik basınç"), "%", 1)
SOURCE_FLOW = Column(Text("Source flow", "Kaynak debisi"), "l/s", 1)

_TURN = Column(Text("Turn", "Nöbet"))
_SPARE = Column(Text("To spare", "Fazla basınç"), "m", 2)
_HYDRANT_COLUMNS = (
    h.NODE,
    Column(Text("Openings", "Açılış")),
    RELIABILITY,
    Column(Text("At least", "En az"), "%", 2),
    Column(Text("At most", "En çok"), "%", 2),
    h.REQUIRED,
    Column(Text("Lowest pressure", "En düşük basınç"), "m", 2),
    Column(Text("Deficit when short", "Yetersizken bağıl açık"), digits=3),
    Column(Text("Worst deficit", "En kötü bağıl açık"), digits=3),
)
_HYDRANT_NOTE = Text(
    "At least and at most: the 95 % confidence interval. "
    "Deficit: (pressure - required) / required.",
    "En az ve en çok: % 95 güven aralığı. Bağıl açık: (basınç - istenen) / istenen.",
)


def hydrants(found: Reliability) -> list[Sheet]:
    """All of them for files, and the worst for the screen."""

    def every_row() -> Iterator[Row]:
        pipes = {pipe.to_node: pipe for pipe in found.design.project.pipes}
        for hydrant in found.hydrants:
            pipe = pipes[hydrant.node]
            yield (
                *_hydrant_row(hydrant),
                *(hydrant.mean_relative_deficit, hydrant.mean_pressure_m),
                *(_percent(hydrant.standard_error), hydrant.probability),
                *(pipe.line, pipe.name, pipe.x, pipe.y),
            )

    more = (
        Column(Text("Mean deficit", "Ortalama bağıl açık"), digits=3),
        Column(Text("Mean pressure", "Ortalama basınç"), "m", 2),
        Column(Text("Standard error", "Standart hata"), "%", 2),
        Column(Text("Probability of being open", "Açık olma olasılığı"), digits=3),
        *(h.LINE, h.NAME, Column("X"), Column("Y")),
    )
    return [
        Sheet(HYDRANTS, (*_HYDRANT_COLUMNS, *more), every_row, note=_HYDRANT_NOTE, on_screen=False),
        worst_hydrants(found),
    ]


def worst_hydrants(found: Reliability) -> Sheet:
    return Sheet(
        Text("Hydrants, worst first", "Hidrantlar, en kötüden başlayarak"),
        _HYDRANT_COLUMNS,
        lambda: map(_hydrant_row, found.worst_first),
        note=_HYDRANT_NOTE,
        in_files=False,
    )


def _hydrant_row(hydrant: HydrantReliability) -> Row:
    shares = hydrant.reliability, hydrant.reliability_low, hydrant.reliability_high
    return (
        *(hydrant.node, hydrant.openings, *map(_percent, shares)),
        *(hydrant.required_pressure_m, hydrant.lowest_pressure_m),
        *(hydrant.short_relative_deficit, hydrant.worst_relative_deficit),
    )


def bottlenecks(found: Reliability) -> Sheet:
    def rows() -> Iterator[Row]:
        by_node = {sized.pipe.to_node: sized for sized in found.design.pipes}
        for neck in found.bottlenecks:
            sized = by_node[neck.to_node]
            narrowest = min(sized.segments, key=lambda segment: segment.size.inner_mm)
            yield (
                *(neck.from_node, neck.to_node, segment_label(narrowest), sized.pipe.length_m),
                *(100 * neck.relief, sized.flow_lps, 100 * neck.overloaded),
                *(neck.peak_flow_lps, neck.peak_velocity_ms),
            )

    columns = (
        *(h.FROM, h.TO, h.SIZE, h.LENGTH, RELIEF),
        Column(Text("Design flow", "Tasarım debisi"), "l/s", 1),
        Column(Text("Runs above it", "Aşıldığı denemeler"), "%", 1),
        Column(Text("Peak flow", "En büyük debi"), "l/s", 1),
        Column(Text("Peak velocity", "En büyük hız"), "m/s", 2),
    )
    note = Text(
        "Restored: the share of all missing head that halving this pipe's loss would give back.",
        "Giderilen: bu borunun kaybı yarıya inerse toplam eksik basıncın giderilen payı.",
    )
    return Sheet(Text("Bottlenecks", "Darboğazlar"), columns, rows, note=note)


def characteristic_curves(curves: Sequence[Characteristic]) -> Sheet:
    return Sheet(
        CURVES,
        (
            Column(Text("Source", "Kaynak")),
            SOURCE_FLOW,
            *(Column(percent_label(percent), "m", 2) for percent in PERCENTS),
            Column(Text("Satisfied now", "Şimdi sağlanan"), "%", 1),
        ),
        lambda: (
            (curve.source, point.flow_lps, *point.heads_m, 100 * point.satisfied)
            for curve in curves
            for point in curve.points
        ),
        note=Text(
            "The source head that satisfies every open hydrant in that share of the draws; "
            "blank where a reducer prevents it.",
            "Denemelerin o kadarında açık hidrantların tümüne yeten kaynak su kotu; basınç "
            "kırıcı engelliyorsa boş.",
        ),
    )


def percent_label(percent: int) -> Text:
    return phrase("{percent} %", "% {percent}", percent=percent)


def open_hydrants(rotation: Rotation) -> Sheet:
    short = Text("short", "yetersiz")
    return Sheet(
        Text("Open hydrants", "Açık hidrantlar"),
        (_TURN, h.NODE, h.FLOW, h.PRESSURE, h.REQUIRED, _SPARE, Column(Text("Remark", "Açıklama"))),
        lambda: (
            (
                *(turn.name, one.node, one.flow_lps, one.pressure_m, one.required_pressure_m),
                *(one.spare_m, None if one.satisfied else short),
            )
            for turn in rotation.turns
            for one in turn.hydrants
        ),
    )


def turns(rotation: Rotation) -> Sheet:
    def rows() -> Iterator[Row]:
        for turn in rotation.turns:
            worst = min(turn.hydrants, key=lambda hydrant: hydrant.spare_m)
            short = sum(not hydrant.satisfied for hydrant in turn.hydrants)
            yield turn.name, turn.flow_lps, len(turn.hydrants), short, worst.node, worst.spare_m

    columns = (
        *(_TURN, h.FLOW, Column(Text("Open", "Açık")), Column(Text("Short", "Yetersiz"))),
        *(Column(Text("Worst node", "En kötü düğüm")), _SPARE),
    )
    return Sheet(Text("Turns", "Nöbetler"), columns, rows)


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share
