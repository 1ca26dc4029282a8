"""Every layout of Ankara's normals must read as the same twelve months."""

import datetime

import numpy as np
import openpyxl
import pytest

from hydraulics import InputError
from netopt.formats.budget.climate import Site, read_stations
from netopt.formats.budget.latitude import parse_latitude
from netopt.formats.budget.months import MONTHS, month_number, read_dates
from netopt.formats.text import ReadOptions

RAIN = [47, 36, 36, 48, 55, 37, 14, 12, 19, 27, 33, 49]
HEAT = [-0.5, 1.7, 6.0, 11.2, 15.6, 19.6, 22.9, 22.6, 18.3, 12.6, 7.2, 2.5]
TURKISH = [month.turkish for month in MONTHS]
NUMBERS = list(range(1, 13))


def from_october(values):
    return [*values[9:], *values[:9]]


def down(header, *columns, separator=","):
    return "\n".join(
        [header, *(separator.join(map(str, row)) for row in zip(*columns, strict=True))]
    )


def across(*rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)


@pytest.fixture
def read(tmp_path):
    def read(text, options=None, **site):
        path = tmp_path / "climate.csv"
        path.write_text(text, encoding="utf-8")
        return read_stations(path, Site(**{"latitude": "39.95"} | site), options or ReadOptions())

    return read


PLAIN = down("month,precipitation,temperature", NUMBERS, RAIN, HEAT)
WEATHER_SERVICE = [
    ["ANKARA", *TURKISH, "Yıllık"],
    ["Ölçüm Periyodu ( 1961 - 1990)"],
    ["Ortalama Sıcaklık (°C)", *HEAT, 11.7],
    ["Aylık Toplam Yağış Miktarı Ortalaması (mm)", *RAIN, 413],
    ["En Yüksek Sıcaklık (°C)", *[40] * 13],
]
LAYOUTS = {
    "plain": PLAIN,
    "short": down("Mon P_mm T_C", [m[:3] for m in MONTHS], RAIN, HEAT, separator=" "),
    "turkish": down(
        "AYLAR;YAĞIŞ (mm);SICAKLIK (°C)",
        *map(from_october, (TURKISH, RAIN, HEAT)),
        separator=";",
    ).replace(".", ",")
    + "\nYıllık;413;11,7",
    "centimetres": down("month,rain (cm),temp", MONTHS, [mm / 10 for mm in RAIN], HEAT),
    "across": across(["month", *NUMBERS], ["precipitation", *RAIN], ["temperature", *HEAT]),
    "across from october": across(
        ["", *from_october(NUMBERS)], ["T", *from_october(HEAT)], ["P", *from_october(RAIN)]
    ),
    "across with units": across(["", "Birim", *TURKISH], ["P", "mm", *RAIN], ["T", "°C", *HEAT]),
    "weather service": across(*WEATHER_SERVICE, separator="\t").replace(".", ","),
    "weather service, spaces": across(*WEATHER_SERVICE, separator=" "),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    (station,), _ = read(LAYOUTS[layout])
    assert station.climate.precipitation_mm.tolist() == RAIN
    assert station.climate.temperature_c.tolist() == HEAT
    assert station.climate.tmax_c is None


def test_a_table_without_a_header(read):
    options = ReadOptions(columns=("month", "t", "p"))
    (station,), _ = read(down("", NUMBERS, HEAT, RAIN, separator=" "), options)
    assert station.climate.precipitation_mm.tolist() == RAIN


def test_workbooks_with_dates_and_with_numbered_months(tmp_path):
    book = openpyxl.Workbook()
    dates = [datetime.datetime(2003, month, 1) for month in NUMBERS]
    for row in [("Tarih", "Yağış", "Sıcaklık"), *zip(dates, RAIN, HEAT, strict=True)]:
        book.active.append(row)
    wide = book.create_sheet("wide")
    for row in (["Ay", *NUMBERS], ["Yağış", *RAIN], ["Sıcaklık", *HEAT]):
        wide.append(row)
    book.save(path := tmp_path / "climate.xlsx")
    for sheet, start in ((None, (2003, 1)), ("wide", None)):
        (station,), _ = read_stations(path, Site(latitude="40"), ReadOptions(sheet=sheet))
        assert (station.climate.start, station.climate.precipitation_mm.tolist()) == (start, RAIN)


def test_stations_across_keep_their_own_latitudes(read):
    text = across(
        ["station", "latitude", "quantity", *MONTHS],
        ["Ankara", "39°57'N", "P", *RAIN],
        ["", "", "T", *HEAT],
        ["İzmir", 38.4, "P", *RAIN[::-1]],
        ["", "", "T", *HEAT],
    )
    stations, _ = read(text, latitude=None)
    assert [(s.name, s.climate.latitude_deg) for s in stations] == [
        ("Ankara", 39.95),
        ("İzmir", 38.4),
    ]
    (chosen,), warnings = read(text, station="izmir")
    assert chosen.climate.precipitation_mm.tolist() == RAIN[::-1]
    assert "taken as 39.95; the file gives 38.4" in warnings[0]


def test_absent_and_empty_months_of_a_series_are_gaps(read):
    (station,), _ = read("year,month,p,t\n2001,2,NA,1\n2000,11,5,1\n2001,3,7,1")
    assert station.climate.start == (2000, 11)
    np.testing.assert_array_equal(station.climate.precipitation_mm, [5, np.nan, np.nan, np.nan, 7])


def test_water_years_must_be_named(read):
    columns = ([2001] * 12 + [2002] * 12, from_october(NUMBERS) * 2, RAIN * 2, HEAT * 2)
    with pytest.raises(InputError, match="name the column water_year"):
        read(down("year,month,p,t", *columns))
    (station,), _ = read(down("su yılı,ay,p,t", *columns))
    assert station.climate.start == (2000, 10)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("3,36", "2,36"), "line 4: precipitation for February is given twice"),
        (PLAIN.replace("\n3,36,6.0", ""), "no row for March"),
        (PLAIN.replace("3,36", "3,"), "precipitation is missing for March"),
        (PLAIN.replace("3,36", "13,36"), "line 4: '13' is no month"),
        (PLAIN.replace("3,36", "3,-36"), "line 4: precipitation is -36"),
        (PLAIN.replace("22.9", "73.2"), "line 8: temperature is 73.2; .* 45 °C"),
        (PLAIN.replace("temperature", "temperature (°F)"), "cannot be in '°F'"),
        (PLAIN.replace("temperature", "warmth"), "no temperature"),
        (LAYOUTS["across"].replace("6.0", "six"), "line 3: temperature 'six'"),
        (LAYOUTS["across"].replace("6.0", "6,0"), "line 3: 13 values under 12 columns"),
        (LAYOUTS["weather service, spaces"].replace(" 55", ""), "12 values under 13 columns"),
        (down("month,p,tmax,tmin", NUMBERS, RAIN, HEAT, [0] * 12), "line 2: tmax -0.5 is below"),
        (LAYOUTS["weather service"].replace("Mart", "Mrt"), "line 1: months across the top"),
        ("month,p,t", "no rows"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text", ["39.95", "39,95", "39°57'N", "39° 57′ 00″ K", "N 39 57", "39:57", "39.95°N", "39d57'"]
)
def test_latitudes(text):
    assert parse_latitude(text) == pytest.approx(39.95)


@pytest.mark.parametrize("text", ["-0°30'", "0°30'S", "0.5 G", "−0,5"])
def test_southern_latitudes(text):
    assert parse_latitude(text) == -0.5


@pytest.mark.parametrize(
    "text", ["", "nan", "91", "3957", "39°60'", "32°53'E", "-33S", "39.5°30'", "39.57'"]
)
def test_what_is_no_latitude(text):
    with pytest.raises(InputError, match="no latitude"):
        parse_latitude(text)


def test_every_name_of_every_month():
    roman = "I II III IV V VI VII VIII IX X XI XII"
    for names in (MONTHS, TURKISH, [name[:3].upper() for name in TURKISH], roman.split()):
        assert list(map(month_number, names)) == NUMBERS


@pytest.mark.parametrize(
    "form",
    ["2003-{:02d}", "{}/2003", "01.{:02d}.2003", "{}/1/2003", "2003{:02d}", "2003-{:02d}-15"],
)
def test_dates(form):
    assert read_dates([form.format(month) for month in NUMBERS]) == [(2003, m) for m in NUMBERS]


@pytest.mark.parametrize("dates", [("Ara.99", "Oca.00", "Şub.00"), ("Dec-99", "Jan-00", "Feb-00")])
def test_months_as_excel_shortens_them(read, dates):
    (station,), _ = read(down("tarih,p,t", dates, RAIN[:3], HEAT[:3]))
    assert (station.climate.start, station.climate.size) == ((1999, 12), 3)
