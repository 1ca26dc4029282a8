"""A design's air valves, washouts and long sections, as additions to its report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from airvalve import Criteria, Kind, Plan, Valve, Washout
from hydraulics.errors import InputError, suggestion
from netopt.formats.layers import Fitting, PointLayer
from netopt.formats.sheets import Column, Value
from netopt.language import Text, phrase, some_of
from netopt.network.project import Derived
from netopt.network.route import Route
from netopt.operation.air_valves import Line
from netopt.report.airvalve import records as air_records
from netopt.report.airvalve.long_section import Span, long_section
from netopt.report.airvalve.records import HOUR, millimetres, model_of, orifice_mm
from netopt.report.airvalve.summary import (
    SITE_NOTE,
    SURGE_NOTE,
    air_verdict,
    placing_facts,
    sizing_facts,
)
from netopt.report.airvalve.tables import Whereabouts, air_sheets
from netopt.report.airvalve.warnings import air_warnings, failures
from netopt.report.airvalve.words import joined, orifices
from netopt.report.design.sheets import segment_label
from netopt.report.design.summary import Addition
from netopt.report.document import Chart
from netopt.sizing.design import Design
from netopt.sizing.pieces import PARALLEL

SECTIONS_BY_DEFAULT = 10

_PLACE_COLUMNS = (
    Column(Text("From node", "Baş düğüm")),
    Column(Text("To node", "Son düğüm")),
    Column(Text("Along the pipe", "Boru başından"), "m", 1),
    Column("X", digits=2),
    Column("Y", digits=2),
)
_PLACE_KEYS = ("from", "to", "pipe_chainage_m", "x", "y")
_ITEMS = {
    Kind.RELEASE: Text("Air release valve", "Hava tahliye vanası"),
    Kind.VACUUM: Text("Air/vacuum valve", "Hava/vakum vanası"),
    Kind.COMBINATION: Text("Combination air valve", "Bileşik hava vanası"),
    Kind.VENT: Text("Vent pipe", "Hava bacası"),
}
_BURIED = Text(
    "Air valves allow the pipe a vacuum of 0.34 bar, as for one buried in compacted fill.",
    "Hava vanaları, sıkıştırılmış dolguya gömülü borudaki gibi 0,34 bar vakuma göre seçilmiştir.",
)


@dataclass(frozen=True)
class _Places:
    """Finds a chainage of a line in the design's own terms."""

    design: Design
    lines: Sequence[Line]

    @cached_property
    def _derived(self) -> Derived:
        return Derived(self.design.project)

    def cells(self, number: int, chainage: float) -> tuple[Value, ...]:
        index, along = self.lines[number].locate(chainage)
        pipe, route = self.design.project.pipes[index], self._derived.route(index)
        position = Route(route, pipe.length_m).at(along) if route else (None, None)
        return pipe.from_node, pipe.to_node, along, *position

    def record(self, number: int, chainage: float) -> dict[str, Any]:
        place = dict(zip(_PLACE_KEYS, self.cells(number, chainage), strict=True))
        return {"line": self.lines[number].profile.name, "chainage_m": chainage} | place


def air_addition(
    design: Design,
    lines: Sequence[Line],
    plans: Sequence[Plan],
    criteria: Criteria,
    warnings: Sequence[str] = (),
) -> Addition:
    places = _Places(design, lines)
    holds, verdict = all(plan.holds for plan in plans), air_verdict(plans)
    return Addition(
        data=_data(plans, places, criteria),
        failure=None if holds else verdict,
        facts=[*placing_facts(plans, criteria), *sizing_facts(criteria)],
        notes=[*([verdict] if holds else []), _BURIED, SITE_NOTE, SURGE_NOTE],
        sheets=air_sheets(plans, Whereabouts(_PLACE_COLUMNS, places.cells)),
        warnings=[
            *warnings,
            *failures(plans),
            *air_warnings(plans, criteria),
            *_design_warnings(design, plans, criteria),
        ],
        fittings=list(_bill(plans)),
        layers=_layers(lines, plans),
    )


def sections_addition(
    design: Design, lines: Sequence[Line], plans: Sequence[Plan] | None, wanted: Sequence[str]
) -> Addition:
    """Drawings of the lines named, of `all`, or with no name of the longest few."""
    numbers = _chosen(design, lines, wanted)
    note = phrase(
        "Long sections are drawn for the {count} longest lines; --long-section chooses others.",
        "Boy kesitler en uzun {count} hat için çizilir; diğerlerini --long-section ile seçin.",
        count=len(numbers),
    )
    return Addition(
        charts=[_section(design, lines[n], plans[n] if plans else None, n) for n in numbers],
        notes=[note] if not wanted and len(numbers) < len(lines) else [],
    )


def _chosen(design: Design, lines: Sequence[Line], wanted: Sequence[str]) -> list[int]:
    numbers = range(len(lines))
    if not wanted:
        by_length = sorted(numbers, key=lambda n: -lines[n].profile.points[-1].chainage)
        return sorted(by_length[:SECTIONS_BY_DEFAULT])
    known = {"all": list(numbers)}
    for number, line in enumerate(lines):
        for name in {line.profile.name, *(design.pipes[i].pipe.line for i in line.pipes)}:
            known.setdefault(name or "all", []).append(number)
    if unknown := [name for name in wanted if name not in known]:
        hint = suggestion(unknown[0], list(known)[:40])
        raise InputError(f"--long-section: there is no line '{unknown[0]}'; {hint}")
    return list(dict.fromkeys(number for name in wanted for number in known[name]))


def _section(design: Design, line: Line, plan: Plan | None, number: int) -> Chart:
    segments = (segment for index in line.pipes for segment in design.pipes[index].segments)
    sizes, start = [], 0.0
    for label, run in groupby(segments, segment_label):
        sizes.append(Span(start, start + sum(segment.length_m for segment in run), label))
        start = sizes[-1].end
    return long_section(f"section-{number + 1}", line.profile, plan, sizes)


def _data(plans: Sequence[Plan], places: _Places, criteria: Criteria) -> dict[str, Any]:
    found: dict[str, list[dict[str, Any]]] = {
        key: [] for key in ("valves", "washouts", "left_to_hydrants", "slow_falls", "siphons")
    }
    for number, plan in enumerate(plans):
        line = {"line": plan.profile.name}
        for valve in plan.valves:
            place = places.record(number, valve.chainage)
            found["valves"].append(place | air_records.valve_record(valve))
        for washout in plan.washouts:
            place = places.record(number, washout.chainage)
            found["washouts"].append(place | air_records.washout_record(washout))
        found["left_to_hydrants"] += [places.record(number, at) for at in plan.left_to_hydrants]
        found["slow_falls"] += [line | air_records.slow_fall_record(f) for f in plan.slow_falls]
        found["siphons"] += [line | air_records.siphon_record(s) for s in plan.siphons]
    return found | {"air_valve_criteria": air_records.criteria_record(criteria)}


def _bill(plans: Sequence[Plan]) -> Iterator[tuple[str, int]]:
    counts: Counter[str] = Counter()
    for valve in sorted((valve for plan in plans for valve in plan.valves), key=_bill_order):
        counts[_item(valve)] += valve.selection.count or 1
    for size in sorted(millimetres(w.diameter) for plan in plans for w in plan.washouts):
        counts[phrase("Washout DN{size:g}", "Tahliye vanası DN{size:g}", size=size)] += 1
    return iter(counts.items())


def _bill_order(valve: Valve) -> tuple[str, float, float]:
    chosen = valve.selection
    return chosen.kind, orifice_mm(chosen.large) or 0.0, orifice_mm(chosen.small) or 0.0


def _item(valve: Valve) -> Text:
    parts = [_ITEMS[valve.selection.kind], model_of(valve.selection), orifices(valve.selection)]
    if valve.vacuum_check:
        parts.append(Text("with vacuum check", "vakum çekvalfli"))
    return joined(filter(None, parts), ", ")


def _layers(lines: Sequence[Line], plans: Sequence[Plan]) -> list[PointLayer]:
    def fitting(line: Line, chainage: float, attributes: dict[str, Value]) -> Fitting:
        place: dict[str, Value] = {"line": line.profile.name, "chainage_m": chainage}
        return Fitting(*line.locate(chainage), place | attributes)

    valves, washouts = [], []
    for line, plan in zip(lines, plans, strict=True):
        valves += [fitting(line, v.chainage, _valve_attributes(v)) for v in plan.valves]
        washouts += [fitting(line, w.chainage, _washout_attributes(w)) for w in plan.washouts]
    return [PointLayer("air_valves", valves), PointLayer("washouts", washouts)]


def _valve_attributes(valve: Valve) -> dict[str, Value]:
    chosen = valve.selection
    return {
        "kind": chosen.kind.value,
        "small_mm": orifice_mm(chosen.small),
        "large_mm": orifice_mm(chosen.large),
        "count": chosen.count,
        "model": model_of(chosen),
        "reason": "; ".join(valve.reasons),
        "duty": chosen.governing.demand.duty.value,
        "level_m": valve.elevation,
        "pressure_m": valve.pressure,
        "static_m": valve.static_pressure,
        "vent_m": valve.vent_height,
    }


def _washout_attributes(washout: Washout) -> dict[str, Value]:
    return {
        "dn_mm": millimetres(washout.diameter),
        "level_m": washout.elevation,
        "volume_m3": washout.volume,
        "time_h": washout.time / HOUR,
    }


def _design_warnings(design: Design, plans: Sequence[Plan], criteria: Criteria) -> Iterator[Text]:
    twins = [s.pipe.label for s in design.pipes if any(x.role == PARALLEL for x in s.segments)]
    if twins:
        yield phrase(
            "pipes {pipes} are doubled, and air valves and washouts are given for the wider of "
            "each pair; the other needs its own",
            "{pipes} boruları çift; hava vanaları ve tahliyeler geniş olan için verildi, diğerine "
            "de ayrıca gerekir",
            pipes=some_of(twins),
        )
    vented = any(valve.selection.kind == Kind.VENT for plan in plans for valve in plan.valves)
    if vented and design.project.criteria.pressure.ridge_m < criteria.min_pressure:
        yield phrase(
            "some places have too little pressure for a valve, and take vent pipes; ridge = "
            "{least:g} in the pressure criteria keeps enough at ridges",
            "bazı yerlerde basınç vana için yetersiz olduğundan hava bacası kondu; basınç "
            "ölçütlerinde ridge = {least:g} tepelerde yeterli basınç bırakır",
            least=criteria.min_pressure,
        )
