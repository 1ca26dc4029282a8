"""The reports of `netopt airvalve`: a line's schedule, or one valve's."""

from collections.abc import Iterator, Sequence
from typing import Any

from airvalve import Criteria, Equipment, Kind, Plan, Selection
from airvalve.collapse import MAX_VACUUM
from hydraulics.air import BAR
from hydraulics.constants import LITRE
from netopt.formats.sheets import Column, Sheet
from netopt.language import Text, phrase
from netopt.report.airvalve import records as air_records
from netopt.report.airvalve.long_section import long_section
from netopt.report.airvalve.tables import (
    CHECK_COLUMNS,
    ORIFICE_NOTE,
    SELECTION_COLUMNS,
    air_sheets,
    check_cells,
    selection_cells,
)
from netopt.report.airvalve.warnings import air_warnings, failures, profile_slips, shortfall
from netopt.report.airvalve.words import joined
from netopt.report.document import Fact, Report

_TITLE = Text("Air valves", "Hava vanaları")
_NO_SOLUTION = Text("No solution", "Çözüm yok")
_ALLOWED_VACUUM = Text("Allowed vacuum", "İzin verilen vakum")

_BURIED = Text(
    "A vacuum of 0.34 bar suits buried or stiff pipe. For exposed pipe give --wall and --material.",
    "0,34 bar vakum gömülü veya rijit boru içindir. Açıktaki boru için --wall ve --material verin.",
)
_OPEN_END = Text(
    "The line ends high and is taken to be open. If it is closed, add the equipment 'dead end'.",
    "Hat yüksekte bitiyor ve ucu açık sayıldı. Kapalıysa son satıra ekipman olarak 'kör uç' yazın.",
)
SITE_NOTE = Text(
    "Set a high point's valve a few metres past the crest, in a vented chamber safe from frost.",
    "Tepe vanasını tepenin birkaç metre mansabına, havalanan ve dondan korunan bir odaya koyun.",
)
SURGE_NOTE = Text(
    "The maker's curves govern the final choice, and none of this replaces a surge analysis.",
    "Kesin seçimde imalatçı eğrileri esastır; bu hesap su darbesi analizinin yerini tutmaz.",
)


def line_report(
    plan: Plan, criteria: Criteria, *, given: Sequence[Fact] = (), warnings: Sequence[str] = ()
) -> Report:
    """`given` are the inputs to repeat that the plan does not hold."""
    profile = plan.profile
    vacuum = min(point.vacuum for point in profile.points[:-1])
    facts = [
        Fact(Text("Length", "Uzunluk"), profile.chainages[-1] - profile.chainages[0], "m", 0),
        Fact(Text("Grade at the start", "Başta piyezometre kotu"), profile.grades[0], "m", 2),
        Fact(Text("Grade at the end", "Sonda piyezometre kotu"), profile.grades[-1], "m", 2),
        Fact(Text("Static level", "Statik su kotu"), profile.statics[0], "m", 2),
        Fact(_ALLOWED_VACUUM, vacuum / BAR, "bar", 3),
        *given,
        *placing_facts([plan], criteria),
        *sizing_facts(criteria),
    ]
    return Report(
        title=_TITLE,
        verdict=air_verdict([plan]),
        holds=plan.holds,
        data=lambda: _line_data(plan, criteria),
        facts=facts,
        notes=[*_line_notes(plan, criteria, vacuum), SITE_NOTE, SURGE_NOTE],
        sheets=air_sheets([plan]),
        charts=[long_section("long-section", profile, plan)],
        warnings=[
            *warnings,
            *failures([plan]),
            *profile_slips(profile),
            *air_warnings([plan], criteria),
        ],
        subject=plan,
    )


def valve_report(
    selection: Selection,
    criteria: Criteria,
    *,
    pressure: float,
    slope: float | None,
    vacuum: float,
    warnings: Sequence[str] = (),
) -> Report:
    """One valve under `pressure` m, on a pipe that may bear `vacuum` Pa."""
    record = {"chainage_m": None, "reason": "sized alone", "pressure_m": pressure}
    record |= air_records.selection_record(selection)
    model = air_records.model_of(selection)
    return Report(
        title=_TITLE,
        verdict=Text("Every duty is met.", "Bütün durumlar sağlanıyor.")
        if selection.adequate
        else joined([_NO_SOLUTION, shortfall(selection)], ": "),
        holds=selection.adequate,
        data=lambda: {"holds": selection.adequate, "valves": [record]},
        facts=[
            Fact(Text("Pressure", "Basınç"), pressure, "m", 2),
            Fact(Text("Slope", "Eğim"), slope or 0.0, "m/m"),
            Fact(_ALLOWED_VACUUM, vacuum / BAR, "bar", 3),
            *sizing_facts(criteria),
        ],
        notes=[*_valve_notes(selection, criteria, slope, vacuum), SURGE_NOTE],
        sheets=[
            Sheet(
                Text("Air valve", "Hava vanası"),
                (*SELECTION_COLUMNS, *([Column("Model")] if model else [])),
                lambda: [(*selection_cells(selection), *([model] if model else []))],
                note=ORIFICE_NOTE,
            ),
            Sheet(
                Text("Duties", "Durumlar"),
                CHECK_COLUMNS,
                lambda: map(check_cells, selection.checks),
            ),
        ],
        warnings=warnings,
        subject=selection,
    )


def air_verdict(plans: Sequence[Plan]) -> Text:
    if failure := next(failures(plans), None):
        return joined([_NO_SOLUTION, failure], ". ")
    return phrase(
        "Every duty is met. Air valve sites: {valves}. Washouts: {washouts}.",
        "Bütün durumlar sağlanıyor. Hava vanası yeri: {valves}. Tahliye: {washouts}.",
        valves=sum(len(plan.valves) for plan in plans),
        washouts=sum(len(plan.washouts) for plan in plans),
    )


def placing_facts(plans: Sequence[Plan], criteria: Criteria) -> Iterator[Fact]:
    yield Fact(Text("Greatest valve spacing", "En büyük vana aralığı"), criteria.spacing, "m")
    yield Fact(Text("Bumps ignored below", "Yok sayılan tümsek sınırı"), criteria.min_bump, "m")
    if any(plan.profile.places_of(Equipment.HYDRANT) for plan in plans):
        bore = air_records.millimetres(criteria.hydrant_bore)
        yield Fact(Text("Hydrants vent bores up to", "Hidrantla havalanan çap sınırı"), bore, "mm")
        left = sum(len(plan.left_to_hydrants) for plan in plans)
        yield Fact(Text("Sites left to hydrants", "Hidranta bırakılan yer"), left)


def sizing_facts(criteria: Criteria) -> Iterator[Fact]:
    if criteria.fill_flow:
        yield Fact(Text("Filling flow", "Doldurma debisi"), criteria.fill_flow / LITRE, "l/s")
    else:
        yield Fact(Text("Filling velocity", "Doldurma hızı"), criteria.fill_velocity, "m/s")
    yield Fact(Text("Draining velocity", "Boşaltma hızı"), criteria.drain_velocity, "m/s")
    yield Fact(Text("Valves seal from", "Vana sızdırmazlık basıncı"), criteria.min_pressure, "m")
    if criteria.altitude is not None:
        yield Fact(Text("Altitude", "Rakım"), criteria.altitude, "m")


def _line_data(plan: Plan, criteria: Criteria) -> dict[str, Any]:
    return {
        "holds": plan.holds,
        "valves": [air_records.valve_record(valve) for valve in plan.valves],
        "washouts": [air_records.washout_record(washout) for washout in plan.washouts],
        "slow_falls": [air_records.slow_fall_record(fall) for fall in plan.slow_falls],
        "siphons": [air_records.siphon_record(siphon) for siphon in plan.siphons],
        "static_level_m": float(plan.profile.statics[0]),
        "criteria": air_records.criteria_record(criteria),
    }


def _line_notes(plan: Plan, criteria: Criteria, vacuum: float) -> Iterator[Text]:
    if vacuum == MAX_VACUUM:
        yield _BURIED
    before, last = plan.profile.points[-2:]
    stretch = plan.profile.chainages >= min(before.chainage, last.chainage - criteria.min_spacing)
    climbs = last.elevation - plan.profile.elevations[stretch].min() > criteria.min_bump
    if climbs and Equipment.DEAD_END not in last.equipment:
        yield _OPEN_END


def _valve_notes(
    selection: Selection, criteria: Criteria, slope: float | None, vacuum: float
) -> Iterator[Text]:
    if selection.kind == Kind.VENT:
        yield phrase(
            "Under {least:g} m a valve does not seal. Carry a vent pipe 0.60 m above the highest "
            "water level.",
            "{least:g} m'nin altında vana sızdırır. Hava bacası en yüksek su kotunu 0,60 m aşmalı.",
            least=criteria.min_pressure,
        )
    if selection.kind != Kind.RELEASE and slope is None:
        yield Text(
            "A burst is not allowed for, and it often governs: give the steeper side's --slope.",
            "Çoğu kez belirleyici olan patlama hesaba katılmadı: --slope ile dik eğimi verin.",
        )
    if selection.kind != Kind.RELEASE and vacuum == MAX_VACUUM:
        yield _BURIED
