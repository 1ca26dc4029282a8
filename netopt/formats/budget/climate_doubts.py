"""Warnings about a station's records, and about the method that is put on them."""

from collections.abc import Iterator

import numpy as np

from budget.balance import unbroken_runs
from budget.climate import Climate
from budget.methods import Method, lacking_for
from budget.thornthwaite import heat_index
from hydraulics.arrays import Bools, Floats
from netopt.formats.budget.climate import Station
from netopt.language import Text, phrase, some_of

METHOD_NAMES = {
    Method.THORNTHWAITE: Text("Thornthwaite", "Thornthwaite"),
    Method.HARGREAVES: Text("Hargreaves", "Hargreaves"),
    Method.PENMAN_MONTEITH: Text("FAO-56 Penman-Monteith", "FAO-56 Penman-Monteith"),
    Method.GIVEN: Text("the file's ET0", "dosyadaki ET0"),
}

CROPS_ON_THORNTHWAITE = Text(
    "crop coefficients belong with FAO-56's ET0; Thornthwaite is 25-38 % below Hargreaves at two "
    "Turkish stations, so this module is probably too small. Give tmax and tmin, and use "
    "hargreaves or penman-monteith",
    "bitki katsayıları FAO-56 ET0 değeri içindir; Thornthwaite iki Türkiye istasyonunda "
    "Hargreaves'ten %25-38 düşüktür, bu modül büyük olasılıkla küçük kalır. tmax ve tmin verip "
    "hargreaves veya penman-monteith kullanın",
)
_NO_PRECIPITATION = Text(
    "there is no column of precipitation, so only potential evapotranspiration is given, and no "
    "water budget",
    "yağış sütunu yok; su bütçesi çıkarılamadı, yalnızca potansiyel buharlaşma-terleme verildi",
)


def station_doubts(station: Station, method: Method, etp_mm: Floats, *, crops: bool) -> list[str]:
    """Gaps, probable slips, and a method that is weaker than it need be."""
    climate = station.climate
    doubts = [*_slips(climate, method), *_season_doubts(climate, method)]
    if climate.precipitation_mm is None:
        doubts.append(_NO_PRECIPITATION)
    if gaps := gap_names(climate, etp_mm):
        doubts.append(
            phrase(
                "values are missing in {gaps}; these months are left empty",
                "{gaps} için veri eksik; bu aylar boş bırakıldı",
                gaps=some_of(gaps, 24),
            )
        )
    if crops and method == Method.THORNTHWAITE:
        doubts.append(CROPS_ON_THORNTHWAITE)
    if method == Method.HARGREAVES and lacking_for(Method.PENMAN_MONTEITH, climate) == ["altitude"]:
        doubts.append(
            Text(
                "give the station's altitude, and these records allow Penman-Monteith",
                "istasyonun rakımı verilirse bu verilerle Penman-Monteith kullanılabilir",
            )
        )
    pattern = "{place}: {doubt}"
    return [phrase(pattern, pattern, place=station.place, doubt=doubt) for doubt in doubts]


def method_in_full(method: Method, climate: Climate) -> Text:
    """The method, with the facts of the site that it uses."""
    if method == Method.GIVEN:
        return METHOD_NAMES[method]
    english, turkish = "{name} at latitude {latitude:g}°", "{name}, enlem {latitude:g}°"
    if method == Method.PENMAN_MONTEITH:
        english += ", altitude {altitude:g} m, wind measured at {height:g} m"
        turkish += ", rakım {altitude:g} m, rüzgâr ölçüm yüksekliği {height:g} m"
    return phrase(
        english,
        turkish,
        name=METHOD_NAMES[method],
        latitude=float(climate.latitude_deg or 0),
        altitude=float(climate.altitude_m or 0),
        height=float(climate.wind_height_m),
    )


def gap_names(climate: Climate, etp_mm: Floats) -> list[str]:
    """Each gap of a series, as 2014-09 or 2014-09..2015-02."""
    return [
        "..".join(dict.fromkeys((climate.label(run.start), climate.label(run.stop - 1))))
        for run in unbroken_runs(gap_months(climate, etp_mm))
    ]


def gap_months(climate: Climate, etp_mm: Floats) -> Bools:
    rain = climate.precipitation_mm
    return np.isnan(etp_mm if rain is None else rain + etp_mm)


def _slips(climate: Climate, method: Method) -> Iterator[Text]:
    if 0 < _peak(climate.precipitation_mm) < 15:
        yield Text(
            "no month has 15 mm of precipitation; is it in cm, inches or mm a day?",
            "hiçbir ayda yağış 15 mm'yi bulmuyor; birimi cm, inç veya mm/gün olabilir mi?",
        )
    if method == Method.GIVEN and _peak(climate.et0_mm) < 20:
        yield Text(
            "no month has 20 mm of et0; it must be the month's total, not mm a day",
            "hiçbir ayda et0 20 mm'yi bulmuyor; mm/gün değil, aylık toplam olmalıdır",
        )
    if method in (Method.THORNTHWAITE, Method.GIVEN):
        return
    if climate.tmax_c is not None and climate.tmin_c is not None:
        ranges = climate.tmax_c - climate.tmin_c
        if _peak(ranges) > 25:
            yield Text(
                "tmax is over 25 °C above tmin; give means of the daily values, not records",
                "tmax ile tmin farkı 25 °C'yi aşıyor; uç değerler değil, günlük değerlerin "
                "ortalaması verilmelidir",
            )
    if method == Method.PENMAN_MONTEITH:
        yield from _air_slips(climate)


def _air_slips(climate: Climate) -> Iterator[Text]:
    humidities = (climate.humidity_percent, climate.humidity_max_percent)
    if any(_peak(values) <= 1 for values in (*humidities, climate.humidity_min_percent)):
        yield Text(
            "humidity is never above 1; it must be in per cent, such as 65",
            "nem hiç 1'i aşmıyor; 65 gibi yüzde olarak verilmelidir",
        )
    if _peak(climate.wind_ms) > 8:
        yield Text(
            "a month's mean wind is over 8 m/s; if it is in km/h or knots, say so in its heading",
            "aylık ortalama rüzgâr 8 m/s'yi aşıyor; birimi km/h veya knot ise başlıkta belirtin",
        )


def _season_doubts(climate: Climate, method: Method) -> Iterator[Text]:
    temperature, latitude = climate.mean_temperature_c, climate.latitude_deg
    if temperature is None or latitude is None or method == Method.GIVEN:
        return
    normals = climate.normals(temperature)
    yield from _outliers(climate, temperature - normals[climate.months - 1])
    summer_excess = normals[5:8].mean() - normals[[11, 0, 1]].mean()
    if abs(latitude) > 10 and summer_excess * np.sign(latitude) < -3:
        yield Text(
            "the warm season does not fit the hemisphere; check the latitude's sign, and that "
            "month 1 is January",
            "sıcak mevsim yarımküreyle uyuşmuyor; enlemin işaretini ve 1. ayın Ocak olduğunu "
            "denetleyin",
        )
    elif abs(latitude) > 30 and _is_out_of_season(normals, latitude):
        yield Text(
            "the warmest month is not in summer; check that month 1 is January, not October",
            "en sıcak ay yaz mevsiminde değil; 1. ayın Ekim değil Ocak olduğunu denetleyin",
        )
    if method == Method.THORNTHWAITE and 0 < heat_index(normals) < 5:
        yield Text(
            "the heat index is below 5; Thornthwaite's formula runs high in so cold a climate",
            "sıcaklık indisi 5'in altında; Thornthwaite formülü böyle soğuk iklimde yüksek verir",
        )


def _outliers(climate: Climate, anomalies: Floats) -> Iterator[Text]:
    if odd := np.flatnonzero(np.abs(anomalies) > 7).tolist():
        yield phrase(
            "the temperature of {months} is over 7 °C from that month's mean; is it mistyped?",
            "{months} sıcaklığı o ayın ortalamasından 7 °C'den fazla sapıyor; yazım hatası mı?",
            months=some_of([climate.label(index) for index in odd]),
        )


def _is_out_of_season(normals_c: Floats, latitude_deg: float) -> bool:
    warmest = (int(normals_c.argmax()) + 6 * (latitude_deg < 0)) % 12 + 1
    return float(np.ptp(normals_c)) > 5 and not 5 <= warmest <= 9


def _peak(values: Floats | None) -> float:
    """The highest value; NaN, which fails every comparison, if there is none."""
    return np.nan if values is None else float(np.fmax.reduce(values))
