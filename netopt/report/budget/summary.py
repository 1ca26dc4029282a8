"""The report of `netopt budget`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from budget.duty import Duty
from budget.legacy import legacy_latitude, water_created_mm
from budget.methods import Method
from netopt.formats.budget.climate_doubts import METHOD_NAMES, gap_names, method_in_full
from netopt.formats.budget.months import MONTHS
from netopt.language import Text, phrase
from netopt.report.budget import tables
from netopt.report.budget.charts import draw_budget, draw_duty
from netopt.report.budget.study import Study
from netopt.report.document import Chart, Fact, Report

_STATIONS_DRAWN = 12
_TITLE = Text("Water budget", "Su bütçesi")
_EVAPOTRANSPIRATION = Text("Evapotranspiration", "Buharlaşma-terleme")


def budget_report(studies: Sequence[Study], warnings: Sequence[str]) -> Report:
    first, alone = studies[0], len(studies) == 1
    return Report(
        title=_TITLE,
        verdict=_verdict(first) if alone else _verdict_of_many(studies),
        facts=_facts(studies),
        notes=_notes(studies),
        sheets=tables.sheets(studies),
        charts=_charts(studies),
        warnings=[*warnings, *(warning for study in studies for warning in study.warnings)],
        data=lambda: _data(first) if alone else {"stations": [_data(s) for s in studies]},
    )


def _verdict(study: Study) -> Text:
    if study.conserving is not None:
        created = water_created_mm(study.budget)
        return phrase(
            "The 2011 program's budget. Its errors {verb} {amount:.1f} mm of water a year.",
            "2011 programının bütçesi. Programın hataları yılda {amount:.1f} mm su {verb}.",
            verb=Text("create", "üretiyor") if created > -0.05 else Text("lose", "kaybediyor"),
            amount=abs(created),
        )
    if study.duty is not None:
        return phrase(
            "Irrigation module {module:.3f} l/s/ha over 24 hours, in {month}.",
            "Sulama modülü {module:.3f} l/s/ha (24 saat üzerinden), {month} ayında.",
            module=study.duty.module_lps_ha,
            month=MONTHS[study.duty.peak_month - 1],
        )
    if study.annual is None:
        return Text(
            "The budget of a series with no whole year.",
            "Tam bir yıl içermeyen serinin bütçesi.",
        )
    if not study.has_balance:
        return phrase(
            "A year: potential evapotranspiration {etp_mm:,.0f} mm ({method}).",
            "Yıllık potansiyel buharlaşma-terleme {etp_mm:,.0f} mm ({method}).",
            etp_mm=study.annual["etp_mm"],
            method=METHOD_NAMES[study.method],
        )
    return phrase(
        "A year: precipitation {precipitation_mm:.0f} mm, actual evapotranspiration {eta_mm:.0f} "
        "mm, surplus {surplus_mm:.0f} mm, deficit {deficit_mm:.0f} mm.",
        "Yıllık yağış {precipitation_mm:.0f} mm, gerçek buharlaşma-terleme {eta_mm:.0f} mm, fazla "
        "su {surplus_mm:.0f} mm, eksik su {deficit_mm:.0f} mm.",
        **study.annual,
    )


def _verdict_of_many(studies: Sequence[Study]) -> Text:
    return phrase(
        "Water budgets of {count} stations.", "{count} istasyonun su bütçesi.", count=len(studies)
    )


def _facts(studies: Sequence[Study]) -> list[Fact]:
    first = studies[0]
    facts = _station_facts(first) if len(studies) == 1 else []
    if first.has_balance:
        capacity = Text("Reserve capacity", "Rezerv su kapasitesi")
        facts.append(Fact(capacity, first.capacity_mm, "mm"))
    if (duty := first.duty) is not None:
        application = Text("Application efficiency", "Su uygulama randımanı")
        conveyance = Text("Conveyance efficiency", "Su iletim randımanı")
        facts.append(Fact(application, duty.application_efficiency))
        facts.append(Fact(conveyance, duty.conveyance_efficiency))
    return facts


def _station_facts(study: Study) -> list[Fact]:
    station, climate = study.station, study.station.climate
    facts = [Fact(tables.STATION, station.name)] if station.name else []
    method = method_in_full(study.method, climate)
    if study.conserving is not None:
        degrees, minutes = divmod(round(legacy_latitude(climate.latitude_deg or 0) * 60), 60)
        method = phrase(
            "the 2011 program at {place}N", "2011 programı, {place}K", place=f"{degrees}°{minutes}'"
        )
    facts.append(Fact(_EVAPOTRANSPIRATION, method))
    if climate.start is not None:
        period = f"{climate.label(0)}..{climate.label(climate.size - 1)}"
        facts.append(Fact(Text("Period", "Dönem"), period))
        facts.append(
            Fact(Text("Whole years averaged", "Ortalaması alınan tam yıl"), len(study.years))
        )
    return facts


def _notes(studies: Sequence[Study]) -> list[Text]:
    notes = []
    if studies[0].conserving is not None:
        notes.append(
            Text(
                "For reproducing old reports only. Design with the conserving budget.",
                "Yalnızca eski raporları yeniden üretmek içindir. Tasarımda suyu koruyan bütçeyi "
                "kullanın.",
            )
        )
    if any(
        study.method == Method.THORNTHWAITE and study.station.climate.temperature_c is None
        for study in studies
    ):
        notes.append(
            Text(
                "The mean temperature is taken midway between tmax and tmin.",
                "Ortalama sıcaklık, tmax ile tmin değerlerinin ortası alınmıştır.",
            )
        )
    if any(s.method == Method.GIVEN and s.station.climate.tmax_c is not None for s in studies):
        notes.append(
            Text(
                "ETp is the file's own ET0. To compute it from the other columns, give --method.",
                "ETp, dosyadaki ET0 değeridir. Diğer sütunlardan hesaplamak için --method verin.",
            )
        )
    if any(study.duty and study.station.climate.start for study in studies):
        notes.append(
            Text(
                "The duty is that of the series' mean year; a dry year needs more.",
                "Sulama suyu ihtiyacı serinin ortalama yılı içindir; kurak yılda daha fazladır.",
            )
        )
    if any(study.in_water_years for study in studies):
        notes.append(
            Text(
                "A series that starts in October is totalled by water year, named for its end.",
                "Ekim'de başlayan serinin toplamları su yılına göredir; yıl, bittiği yılla anılır.",
            )
        )
    if len(studies) > _STATIONS_DRAWN:
        notes.append(
            phrase(
                "Charts show the first {count} stations; --station picks another.",
                "Grafikler ilk {count} istasyonu gösterir; başkası için --station kullanın.",
                count=_STATIONS_DRAWN,
            )
        )
    return notes


def _charts(studies: Sequence[Study]) -> list[Chart]:
    charts = []
    for number, study in enumerate(studies[:_STATIONS_DRAWN], 1):
        suffix = f"-{number}" if len(studies) > 1 else ""
        title = _chart_title(_TITLE if study.has_balance else _EVAPOTRANSPIRATION, study)
        charts.append(Chart(f"budget{suffix}", title, partial(draw_budget, study)))
        if study.duty is not None:
            title = _chart_title(tables.DUTY, study)
            charts.append(Chart(f"duty{suffix}", title, partial(draw_duty, study.duty)))
    return charts


def _chart_title(subject: Text, study: Study) -> Text:
    legacy = Text("2011 program", "2011 programı")
    pattern = "{subject}: {name} ({method})" if study.station.name else "{subject} ({method})"
    method = METHOD_NAMES[study.method] if study.conserving is None else legacy
    return phrase(pattern, pattern, subject=subject, name=study.station.name, method=method)


def _data(study: Study) -> dict[str, Any]:
    climate, budget = study.station.climate, study.budget
    months: list[dict[str, Any]] = []
    for index, values in enumerate(zip(*study.monthly.values(), strict=True)):
        year, month = climate.date(index)
        dated = {} if year is None else {"year": year, "assumed": bool(budget.assumed[index])}
        months.append({"month": month, **dated, **dict(zip(study.monthly, values, strict=True))})
    data: dict[str, Any] = {
        "station": study.station.name,
        "latitude_deg": climate.latitude_deg,
        "method": study.method.value,
        "legacy": study.conserving is not None,
        "capacity_mm": study.capacity_mm,
        "months": months,
        "annual": study.annual,
    }
    if climate.start is not None:
        data["years"] = [{"year": year, **totals} for year, totals in study.years.items()]
        data["water_years"] = study.in_water_years
        data["gaps"] = gap_names(climate, budget.etp_mm)
    if study.conserving is not None:
        data["water_created_mm"] = water_created_mm(budget)
    return data | ({} if study.duty is None else _duty_data(study.duty))


def _duty_data(duty: Duty) -> dict[str, Any]:
    keys = ("et0_mm", "effective_rain_mm", "net_mm", "gross_mm", "duty_lps_ha")
    return {
        "module_lps_ha": duty.module_lps_ha,
        "peak_month": duty.peak_month,
        "application_efficiency": duty.application_efficiency,
        "conveyance_efficiency": duty.conveyance_efficiency,
        "duty": [
            {"month": month + 1, **{key: float(getattr(duty, key)[month]) for key in keys}}
            for month in range(12)
        ],
        "crops": [
            {"name": crop.name, "share": crop.share, "net_mm": need.tolist()}
            for crop, need in zip(duty.crops, duty.crop_net_mm, strict=True)
        ],
    }
