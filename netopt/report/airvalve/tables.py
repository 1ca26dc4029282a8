"""The schedules of air valves and washouts, for one line or for the named lines of a network."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from airvalve import Plan, Selection, Valve
from airvalve.selection import Check
from hydraulics.air import BAR
from hydraulics.constants import LITRE
from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text, phrase
from netopt.report.airvalve.records import HOUR, millimetres, model_of, orifice_mm
from netopt.report.airvalve.words import DUTIES, KINDS, YES, joined, why

Row = tuple[Value, ...]
Placed = tuple[float, Row]
"""A row's chainage, and the rest of it."""

_CHAINAGE = Column(Text("Chainage", "Km"), "m", 0)
_LEVEL = Column(Text("Pipe level", "Boru kotu"), "m", 2)
_WHY = Column(Text("Why", "Gerekçe"))
_PRESSURE = Column(Text("Pressure", "Basınç"), "m", 1)
_MODEL = Column(Text("Model", "Model"))

SELECTION_COLUMNS = (
    Column(Text("Type", "Tip")),
    Column(Text("Governing duty", "Belirleyici durum")),
    Column(Text("Small orifice", "Küçük orifis"), "mm"),
    Column(Text("Large orifice", "Büyük orifis"), "mm"),
    Column(Text("Count", "Adet")),
)
CHECK_COLUMNS = (
    Column(Text("Duty", "Durum")),
    Column(Text("Pressure difference", "Basınç farkı"), "bar", 3),
    Column(Text("Air demand", "Hava ihtiyacı"), "m³/s", 4),
    Column(Text("Capacity", "Kapasite"), "m³/s", 4),
    Column(Text("Used", "Kullanım"), "%", 0),
)
ORIFICE_NOTE = Text(
    "Sizes are orifices, not bodies. No connection may be narrower than its valve's inlet.",
    "Çaplar gövdenin değil, orifisin çapıdır. Bağlantı, vana girişinden dar olamaz.",
)


class Whereabouts(NamedTuple):
    """More columns for files, and their cells from the number of a line and a chainage on it."""

    columns: Sequence[Column]
    cells: Callable[[int, float], Row]


_NOWHERE = Whereabouts((), lambda line, chainage: ())


def air_sheets(plans: Sequence[Plan], where: Whereabouts = _NOWHERE) -> list[Sheet]:
    return [
        *_valve_sheets(plans, where),
        *_washout_sheets(plans, where),
        _duty_sheet(plans),
        _fall_sheet(plans),
    ]


def selection_cells(selection: Selection) -> Row:
    return (
        KINDS[selection.kind],
        DUTIES[selection.governing.demand.duty],
        orifice_mm(selection.small),
        orifice_mm(selection.large),
        selection.count or Text("over 4", "4'ü aşar"),
    )


def check_cells(check: Check) -> Row:
    demand = check.demand
    used = 100 * check.utilisation
    return DUTIES[demand.duty], demand.difference / BAR, demand.air, check.capacity, used


def _by_line(
    plans: Sequence[Plan],
    columns: Sequence[Column],
    rows: Callable[[Plan], Iterator[Placed]],
    where: Whereabouts = _NOWHERE,
) -> tuple[Sequence[Column], Callable[[], Iterator[Row]]]:
    """A sheet's columns and rows, led by the line's name if lines have names."""
    named = _are_named(plans)

    def all_rows() -> Iterator[Row]:
        for number, plan in enumerate(plans):
            for chainage, row in rows(plan):
                yield *[plan.profile.name] * named, chainage, *row, *where.cells(number, chainage)

    return (*[Column(Text("Line", "Hat"))] * named, *columns, *where.columns), all_rows


def _are_named(plans: Sequence[Plan]) -> bool:
    return any(plan.profile.name for plan in plans)


def _valve_sheets(plans: Sequence[Plan], where: Whereabouts) -> list[Sheet]:
    """The schedule in full for files, and its narrow twin for the screen."""
    title = Text("Air valves", "Hava vanaları")
    wide = (
        *(_CHAINAGE, _WHY, *SELECTION_COLUMNS, _MODEL, _LEVEL),
        Column(Text("Pipe bore", "Boru iç çapı"), "mm"),
        _PRESSURE,
        Column(Text("Static pressure", "Statik basınç"), "m", 1),
        Column(Text("Dual body", "Çift gövde")),
        Column(Text("Vacuum check", "Vakum çekvalfi")),
        Column(Text("Vent height", "Baca yüksekliği"), "m", 2),
    )
    models = any(model_of(valve.selection) for plan in plans for valve in plan.valves)
    last = [_MODEL] if models else [] if _are_named(plans) else [_PRESSURE]
    narrow = (_CHAINAGE, _WHY, *SELECTION_COLUMNS, *last)

    def in_brief(plan: Plan) -> Iterator[Placed]:
        for valve in plan.valves:
            cells = [model_of(valve.selection) if models else valve.pressure for _ in last]
            yield valve.chainage, (_explained(valve), *selection_cells(valve.selection), *cells)

    return [
        Sheet(title, *_by_line(plans, wide, _in_full, where), note=ORIFICE_NOTE, on_screen=False),
        Sheet(title, *_by_line(plans, narrow, in_brief), note=ORIFICE_NOTE, in_files=False),
    ]


def _in_full(plan: Plan) -> Iterator[Placed]:
    for valve in plan.valves:
        row = (
            *(why(valve.reasons), *selection_cells(valve.selection)),
            *(model_of(valve.selection), valve.elevation, millimetres(valve.bore)),
            *(valve.pressure, valve.static_pressure),
            YES if valve.selection.dual_body else None,
            YES if valve.vacuum_check else None,
            valve.vent_height,
        )
        yield valve.chainage, row


def _explained(valve: Valve) -> Text:
    parts = [why(valve.reasons)]
    if valve.vacuum_check:
        parts.append(Text("vacuum check", "vakum çekvalfli"))
    if valve.vent_height is not None:
        parts.append(phrase("{h:.2f} m tall", "{h:.2f} m yüksek", h=valve.vent_height))
    return joined(parts, ", ")


def _washout_sheets(plans: Sequence[Plan], where: Whereabouts) -> list[Sheet]:
    columns = (
        _CHAINAGE,
        _LEVEL,
        Column(Text("Size", "Çap"), "DN"),
        Column(Text("Head", "Yük"), "m", 1),
        Column(Text("Volume", "Hacim"), "m³", 1),
        Column(Text("Greatest flow", "En büyük debi"), "l/s", 1),
        Column(Text("Throttled", "Kısılır")),
        Column(Text("Draining time", "Boşalma süresi"), Text("h", "saat"), 2),
    )

    def rows(plan: Plan) -> Iterator[Placed]:
        for w in plan.washouts:
            size = w.elevation, millimetres(w.diameter), w.head, w.volume
            yield w.chainage, (*size, w.flow / LITRE, YES if w.throttled else None, w.time / HOUR)

    note = Text(
        "Hold a throttled washout to its greatest flow: the air valves are sized for that.",
        "Kısılan tahliyede en büyük debi aşılmamalıdır: hava vanaları bu debiye göre seçilmiştir.",
    )
    title = Text("Washouts", "Tahliyeler")
    return [
        Sheet(title, *_by_line(plans, columns, rows, where), note=note, on_screen=False),
        Sheet(title, *_by_line(plans, columns, rows), note=note, in_files=False),
    ]


def _duty_sheet(plans: Sequence[Plan]) -> Sheet:
    def rows(plan: Plan) -> Iterator[Placed]:
        for valve in plan.valves:
            yield from ((valve.chainage, check_cells(check)) for check in valve.selection.checks)

    title = Text("Air valve duties", "Hava vanası hesabı")
    return Sheet(title, *_by_line(plans, (_CHAINAGE, *CHECK_COLUMNS), rows), on_screen=False)


def _fall_sheet(plans: Sequence[Plan]) -> Sheet:
    columns = (
        Column(Text("From", "Başlangıç"), "m", 0),
        Column(Text("To", "Bitiş"), "m", 0),
        Column(Text("Velocity", "Hız"), "m/s", 2),
        Column(Text("Needed", "Gereken"), "m/s", 2),
    )

    def rows(plan: Plan) -> Iterator[Placed]:
        return ((fall.start, (fall.end, fall.velocity, fall.needed)) for fall in plan.slow_falls)

    note = Text(
        "In slow falls the flow does not carry air down; it rises to the valve above.",
        "Yavaş inişlerde akım havayı sürükleyemez; hava yukarıdaki vanaya yükselir.",
    )
    return Sheet(
        Text("Slow falls", "Yavaş inişler"),
        *_by_line(plans, columns, rows),
        note=note,
        on_screen=not _are_named(plans),
    )
