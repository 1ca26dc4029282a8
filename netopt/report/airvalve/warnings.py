"""What an engineer should look at again in a plan of air valves."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from airvalve import Criteria, Equipment, Kind, Plan, Profile, Selection
from airvalve.duties import area
from hydraulics.constants import LITRE
from netopt.language import Text, phrase
from netopt.report.airvalve.words import DUTIES, joined, place

_PLACES_NAMED = 5
_TALL_VENT = 10.0
_WORKING_SHIFT = 8 * 3600.0
_FILL_VELOCITY, _DRAIN_VELOCITY = 0.3, 0.6
_SLOWEST, _FASTEST = 0.05, 5.0
_HIGHEST_PRESSURE = 400.0
_SHORTEST_LINE = 200.0


def shortfall(selection: Selection) -> Text:
    check = selection.governing
    return phrase(
        "the {duty} duty needs {air:.3g} m³/s of air, and four valves pass {capacity:.3g}",
        "{duty} durumu {air:.3g} m³/s hava gerektiriyor, dört vananın kapasitesi {capacity:.3g}",
        duty=DUTIES[check.demand.duty],
        air=check.demand.air,
        capacity=check.capacity,
    )


def failures(plans: Sequence[Plan]) -> Iterator[Text]:
    """Each reason why the plans do not hold."""
    for plan in plans:
        for valve in plan.valves:
            if not valve.selection.adequate:
                yield joined(
                    [place(plan.profile, valve.chainage), shortfall(valve.selection)], ": "
                )
        for siphon in plan.siphons:
            if siphon.vacuum >= siphon.limit:
                yield phrase(
                    "{place}: the siphon is {vacuum:.1f} m above the hydraulic grade, and the "
                    "water column parts at {limit:.1f} m",
                    "{place}: sifon piyezometre hattının {vacuum:.1f} m üstünde; su kolonu "
                    "{limit:.1f} m'de kopar",
                    place=place(plan.profile, siphon.chainage),
                    vacuum=siphon.vacuum,
                    limit=siphon.limit,
                )


def air_warnings(plans: Sequence[Plan], criteria: Criteria) -> Iterator[Text]:
    found: dict[Text, list[str]] = {}
    for plan in plans:
        for concern, chainage in _concerns(plan):
            found.setdefault(concern, []).append(place(plan.profile, chainage))
    for concern, places in found.items():
        more = [f"… (+{len(places) - _PLACES_NAMED})"] if len(places) > _PLACES_NAMED else []
        yield joined([joined([*places[:_PLACES_NAMED], *more], ", "), concern], ": ")
    yield from haste(criteria, min(p.bore for plan in plans for p in plan.profile.points[:-1]))


def haste(criteria: Criteria, bore: float) -> Iterator[Text]:
    """Filling or draining faster than AWWA M51 advises, in a pipe of this bore."""
    filling = criteria.fill_flow / area(bore) if criteria.fill_flow else criteria.fill_velocity
    for action, velocity, limit in (
        (Text("filling", "doldurma"), filling, _FILL_VELOCITY),
        (Text("draining", "boşaltma"), criteria.drain_velocity, _DRAIN_VELOCITY),
    ):
        if round(velocity, 2) > limit:
            yield phrase(
                "{action} at {velocity:.2f} m/s risks surge; at most {limit:.2f} is advised",
                "{velocity:.2f} m/s {action} hızı darbe yaratabilir; önerilen sınır {limit:.2f}",
                action=action,
                velocity=velocity,
                limit=limit,
            )


def pipe_slips(bore: float, flow: float, pressure: float) -> Iterator[Text]:
    """Values that are possible, but more likely in the wrong unit."""
    velocity = flow / area(bore)
    if flow and not _SLOWEST <= velocity <= _FASTEST:
        yield phrase(
            "{flow:g} l/s in {bore:g} mm is {velocity:.2g} m/s; check that they are l/s and mm",
            "{bore:g} mm boruda {flow:g} l/s, {velocity:.2g} m/s eder; birimler l/s ve mm olmalı",
            flow=flow / LITRE,
            bore=bore * 1e3,
            velocity=velocity,
        )
    if pressure > _HIGHEST_PRESSURE:
        yield phrase(
            "the pressure reaches {pressure:,.0f} m; check the head and the elevation",
            "basınç {pressure:,.0f} m'ye ulaşıyor; piyezometre kotunu ve boru kotunu kontrol edin",
            pressure=pressure,
        )


def profile_slips(profile: Profile) -> Iterator[Text]:
    """The same for a profile that a user typed."""
    fastest = max(profile.points[:-1], key=lambda point: point.flow / area(point.bore))
    pressure = float((profile.grades - profile.elevations).max())
    yield from pipe_slips(fastest.bore, fastest.flow, pressure)
    length = float(np.ptp(profile.chainages))
    if length < _SHORTEST_LINE or np.abs(np.diff(profile.elevations)).sum() > length:
        yield phrase(
            "the line is {length:g} m long; if its chainage is in km, head it 'chainage (km)'",
            "hat {length:g} m uzunluğunda; değerler km ise başlığı 'mesafe (km)' yapın",
            length=length,
        )
    if (static := float(profile.statics[0])) < profile.elevations.min():
        yield phrase(
            "--static-level {static:g} is below the whole pipe; it is a level, not a pressure",
            "--static-level {static:g} bütün borunun altında; basınç değil, kot verilmelidir",
            static=static,
        )
    gains = [point for last, point in pairwise(profile.points) if point.grade > last.grade + 0.05]
    if unpumped := [point for point in gains if Equipment.PUMP not in point.equipment]:
        yield phrase(
            "{place}: the hydraulic grade rises with no pump; rows must follow the flow",
            "{place}: piyezometre kotu pompa olmadan yükseliyor; satırlar akış yönünde olmalı",
            place=place(profile, unpumped[0].chainage),
        )


_TOO_TALL = Text(
    "the vent pipe is over 10 m tall; use a valve that seals at low pressure (--min-pressure)",
    "hava bacası 10 m'den yüksek; düşük basınçta sızdırmayan vana kullanın (--min-pressure)",
)
_TOO_WIDE = Text(
    "the smallest orifice on offer is wider than the pipe",
    "eldeki en küçük orifis borudan geniş",
)
_SLOW_WASHOUT = Text(
    "draining takes over 8 hours; line valves would let a part be drained alone",
    "boşaltma 8 saati aşıyor; hat vanalarıyla hat bölüm bölüm boşaltılabilir",
)
_WEAK_SIPHON = Text(
    "the siphon's vacuum is more than the pipe is allowed; check its wall and joints",
    "sifondaki vakum boru için izin verileni aşıyor; et kalınlığını ve ekleri kontrol edin",
)
_NO_SIPHON = Text(
    "marked as a siphon, but below the hydraulic grade; it is treated as ordinary pipe",
    "sifon olarak işaretli ama piyezometre hattının altında; normal boru sayıldı",
)


def _concerns(plan: Plan) -> Iterator[tuple[Text, float]]:
    for valve in plan.valves:
        if valve.selection.kind == Kind.VENT and (valve.vent_height or 0) > _TALL_VENT:
            yield _TOO_TALL, valve.chainage
        if valve.selection.large and valve.selection.large.diameter > valve.bore + 1e-6:
            yield _TOO_WIDE, valve.chainage
    yield from ((_SLOW_WASHOUT, w.chainage) for w in plan.washouts if w.time > _WORKING_SHIFT)
    yield from ((_WEAK_SIPHON, s.chainage) for s in plan.siphons if s.vacuum > s.allowed)
    for point in plan.profile.points:
        if Equipment.SIPHON in point.equipment and point.elevation <= point.grade:
            yield _NO_SIPHON, point.chainage
