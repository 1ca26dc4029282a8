"""What an engineer should be told about a design that holds."""

from collections.abc import Iterator

from netopt.language import phrase, some_of
from netopt.network.criteria import Criteria
from netopt.network.pump import Pump, PumpDuty
from netopt.sizing.audit import Audit
from netopt.sizing.pieces import EXISTING, NEW

_VERY_FAST_MS = 5.0
_FEWEST_PUMP_HOURS = 50
_HOURS_A_YEAR = 8784


def remarks(checked: Audit, criteria: Criteria, pumps: tuple[PumpDuty, ...]) -> Iterator[str]:
    if checked.slow:
        yield phrase(
            "no size reaches its least velocity (vmin) in {pipes}; the smallest that passes the "
            "other limits is laid",
            "şu borularda hiçbir çap en düşük hıza (vmin) ulaşmıyor: {pipes}; diğer sınırları "
            "sağlayan en küçük çap seçildi",
            pipes=some_of([pipe.label for pipe in checked.slow]),
        )
    yield from _speeds(checked)
    if (maximum := criteria.pressure.maximum_m) is not None:
        high = [
            s for s in checked.pipes if s.pipe.is_hydrant and s.static_pressure_m > maximum + 1e-9
        ]
        high.sort(key=lambda sized: -sized.static_pressure_m)
        if high:
            yield phrase(
                "the static pressure is above the maximum of {maximum:g} m at hydrants {nodes}",
                "şu hidrantlarda statik basınç {maximum:g} m üst sınırını aşıyor: {nodes}",
                maximum=float(maximum),
                nodes=some_of([f"{s.pipe.to_node} ({s.static_pressure_m:.1f} m)" for s in high]),
            )
    stations = {source.node: source.pump for source in criteria.sources if source.pump}
    for duty in pumps:
        yield from _pump_remarks(stations[duty.source], duty)


def _pump_remarks(pump: Pump, duty: PumpDuty) -> Iterator[str]:
    if duty.head_m > pump.max_head_m - 1e-6:
        yield phrase(
            "the pump at {node} is at its max_head; a higher one may cost less",
            "{node} pompası max_head sınırında; daha yüksek basma daha ucuz olabilir",
            node=duty.source,
        )
    hours = pump.volume_m3 / (3.6 * duty.flow_lps) if duty.flow_lps else 0.0
    if hours and not _FEWEST_PUMP_HOURS <= hours <= _HOURS_A_YEAR:
        yield phrase(
            "the pump at {node} would lift its volume of {volume:,.0f} m³ in {hours:,.0f} hours a "
            "year at the design flow: is the volume right?",
            "{node} pompası {volume:,.0f} m³ hacmi tasarım debisiyle yılda {hours:,.0f} saatte "
            "basar: hacim doğru mu?",
            node=duty.source,
            volume=float(pump.volume_m3),
            hours=hours,
        )


def _speeds(checked: Audit) -> Iterator[str]:
    kept = [
        s for s in checked.pipes if s.pipe.existing_mm and any(g.role != NEW for g in s.segments)
    ]
    if kept:
        speeds = [g.velocity_ms for s in kept for g in s.segments if g.role == EXISTING]
        yield phrase(
            "existing pipes are kept without a check of velocity or pressure class: {pipes}{top}",
            "mevcut borular hız ve basınç sınıfı denetlenmeden korundu: {pipes}{top}",
            pipes=some_of([sized.pipe.label for sized in kept]),
            top=phrase(" (up to {v:.2f} m/s)", " (en çok {v:.2f} m/s)", v=max(speeds))
            if speeds
            else "",
        )
    fast = [
        sized.pipe.label
        for sized in checked.pipes
        if any(g.velocity_ms > _VERY_FAST_MS and not g.size.vmax_ms for g in sized.segments)
    ]
    if fast:
        yield phrase(
            "with no vmax to stop it, the water runs above {speed:g} m/s in {pipes}",
            "vmax verilmediğinden şu borularda hız {speed:g} m/s üzerinde: {pipes}",
            speed=_VERY_FAST_MS,
            pipes=some_of(fast),
        )
