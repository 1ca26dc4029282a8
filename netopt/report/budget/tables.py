"""The tables of `netopt budget`."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from budget.legacy import water_created_mm
from netopt.formats.budget.climate_doubts import METHOD_NAMES
from netopt.formats.budget.months import MONTHS, SHORT_MONTHS
from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text
from netopt.report.budget.study import FLOWS, Study, totals

STATION = Text("Station", "İstasyon")
DUTY = Text("Irrigation duty", "Sulama suyu ihtiyacı")
LABELS = {
    "precipitation_mm": Text("Precipitation", "Yağış"),
    "etp_mm": Text("ETp", "ETp"),
    "eta_mm": Text("ETa", "ETa"),
    "reserve_mm": Text("Reserve", "Rezerv su"),
    "deficit_mm": Text("Deficit", "Eksik su"),
    "surplus_mm": Text("Surplus", "Fazla su"),
    "recharge_mm": Text("Recharge", "Beslenim"),
}

_Rows = Iterator[tuple[Value, ...]]

_MONTH, _YEAR = Column(Text("Month", "Ay")), Column(Text("Year", "Yıl"))
_ANNUAL = Text("Annual", "Yıllık")
_FLOW_COLUMNS = tuple(Column(LABELS[key], "mm", 1) for key in FLOWS)
_CREATED = Column(Text("Water created", "Üretilen su"), "mm", 1)
_TERMS = Text(
    "ETp and ETa: potential and actual evapotranspiration. Recharge is the surplus, delayed, and "
    "includes runoff.",
    "ETp ve ETa: potansiyel ve gerçek buharlaşma-terleme. Beslenim, gecikmeli fazla sudur ve "
    "yüzeysel akışı da içerir.",
)


def sheets(studies: Sequence[Study]) -> list[Sheet]:
    """The months come first, since that is the sheet that a CSV holds."""
    dated = any(study.station.climate.start for study in studies)
    made = [_months(studies, dated)]
    if dated:
        title = Text("Whole years", "Tam yıllar")
        made.append(_each(studies, title, (_YEAR, *_FLOW_COLUMNS), _year_rows))
    if studies[0].conserving is not None:
        title = Text("Against the conserving budget", "Suyu koruyan bütçeyle kıyas")
        columns = (Column(Text("Budget", "Bütçe")), *_FLOW_COLUMNS, _CREATED)
        made.append(_each(studies, title, columns, _legacy_rows))
    if studies[0].duty is not None:
        made += _duty_sheets(studies)
    if len(studies) > 1:
        made.append(_stations(studies))
    return made


def _each(
    studies: Sequence[Study],
    title: Text,
    columns: Sequence[Column],
    rows: Callable[[Study], _Rows],
    note: str = "",
) -> Sheet:
    """One station's rows or, in files only, every station's under its name."""
    if len(studies) == 1:
        return Sheet(title, columns, lambda: rows(studies[0]), note=note)
    return Sheet(
        title,
        (Column(STATION), *columns),
        lambda: ((study.station.name, *row) for study in studies for row in rows(study)),
        note=note,
        on_screen=False,
    )


def _months(studies: Sequence[Study], dated: bool) -> Sheet:
    title = Text("Monthly budget", "Aylık bütçe")
    columns = (
        _MONTH,
        Column(Text("Temperature", "Sıcaklık"), "°C", 1),
        *(Column(label, "mm", 1) for label in LABELS.values()),
    )
    if not dated:
        return _each(studies, title, columns, _steady_rows, _TERMS)
    return _each(
        studies, title, (_YEAR, *columns, Column(Text("Note", "Not"))), _dated_rows, _TERMS
    )


def _temperatures(study: Study) -> list[float]:
    temperature = study.station.climate.mean_temperature_c
    if temperature is None:
        return [np.nan] * study.budget.etp_mm.size
    # The 2011 program prints a frosty month as 0 °C.
    return list(map(float, temperature if study.conserving is None else temperature.clip(0)))


def _steady_rows(study: Study) -> _Rows:
    temperatures = _temperatures(study)
    yield from zip(MONTHS, temperatures, *study.monthly.values(), strict=True)
    yield _ANNUAL, sum(temperatures) / 12, *map(study.years[None].get, LABELS)


def _dated_rows(study: Study) -> _Rows:
    gap, assumed = Text("gap", "eksik veri"), Text("start assumed", "başlangıç kabul")
    for index, values in enumerate(zip(_temperatures(study), *study.monthly.values(), strict=True)):
        year, month = study.station.climate.date(index)
        note = gap if study.gaps[index] else assumed if study.budget.assumed[index] else None
        yield str(year or ""), SHORT_MONTHS[month - 1], *values, note


def _year_rows(study: Study) -> _Rows:
    return ((str(year or ""), *flows.values()) for year, flows in study.years.items())


def _legacy_rows(study: Study) -> _Rows:
    for name, budget in (
        (Text("2011 program", "2011 programı"), study.budget),
        (Text("Conserving", "Suyu koruyan"), study.conserving),
    ):
        if budget is not None:
            yield name, *totals(budget).values(), water_created_mm(budget)


def _duty_sheets(studies: Sequence[Study]) -> list[Sheet]:
    duty_columns = (
        _MONTH,
        Column("ET0", "mm", 1),
        Column(Text("Effective rain", "Etkili yağış"), "mm", 1),
        Column(Text("Net need", "Net ihtiyaç"), "mm", 1),
        Column(Text("Gross need", "Brüt ihtiyaç"), "mm", 1),
        Column(Text("Duty", "Modül"), "l/s/ha", 3),
    )
    crop_columns = (
        Column(Text("Crop", "Bitki")),
        Column(Text("Share", "Oran"), "%", 1),
        *(Column(month, "mm", 0) for month in (*SHORT_MONTHS, _ANNUAL)),
    )
    crops = Text("Net need of each crop", "Bitkilerin net su ihtiyacı")
    return [
        _each(studies, DUTY, duty_columns, _duty_rows),
        _each(studies, crops, crop_columns, _crop_rows),
    ]


def _duty_rows(study: Study) -> _Rows:
    if (duty := study.duty) is not None:
        depths = (duty.et0_mm, duty.effective_rain_mm, duty.net_mm, duty.gross_mm)
        yield from zip(MONTHS, *(v.tolist() for v in (*depths, duty.duty_lps_ha)), strict=True)
        yield _ANNUAL, *(float(depth.sum()) for depth in depths), None


def _crop_rows(study: Study) -> _Rows:
    if (duty := study.duty) is not None:
        for crop, need in zip(duty.crops, duty.crop_net_mm.tolist(), strict=True):
            yield crop.name, 100 * crop.share, *need, sum(need)


def _stations(studies: Sequence[Study]) -> Sheet:
    columns = [Column(STATION), Column(Text("Method", "Yöntem")), *_FLOW_COLUMNS]
    if studies[0].conserving is not None:
        columns.append(_CREATED)
    if studies[0].duty is not None:
        columns.append(Column(Text("Module", "Modül"), "l/s/ha", 3))

    def rows() -> _Rows:
        for study in studies:
            flows = map((study.annual or {}).get, FLOWS)
            created = () if study.conserving is None else (water_created_mm(study.budget),)
            module = () if study.duty is None else (study.duty.module_lps_ha,)
            yield study.station.name, METHOD_NAMES[study.method], *flows, *created, *module

    return Sheet(
        Text("A year at each station", "İstasyonların yıllık değerleri"), columns, rows, note=_TERMS
    )
