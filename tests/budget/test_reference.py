"""Both modes against the tables in reference/, to 0.001 mm."""

import csv
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

from budget import Climate, legacy_budget, water_budget
from budget.balance import steady_budget
from budget.legacy import day_length_fits, water_created_mm
from budget.thornthwaite import day_length_factors
from hydraulics import InputError

COLUMNS = ("ETp_mm", "ETa_mm", "reserve_mm", "deficit_mm", "surplus_mm", "recharge_mm")


def table(name):
    with (Path(__file__).parent / "reference" / f"{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def cases(name):
    years = defaultdict(list)
    for row in table(name):
        years[f"{row['case']}-{row.get('etp_source', name)}-{row['capacity_mm']}"].append(row)
    return [pytest.param(rows, id=case) for case, rows in years.items()]


def column(rows, key):
    return np.array([float(row[key]) for row in rows])


def climate_of(rows):
    latitude = float(rows[0]["lat_deg"]) + float(rows[0].get("lat_min", 0)) / 60
    rain, heat = column(rows, "P_mm"), column(rows, "T_C")
    return Climate(latitude_deg=latitude, precipitation_mm=rain, temperature_c=heat)


def assert_matches(budget, rows):
    for key in COLUMNS:
        assert getattr(budget, key.lower()) == pytest.approx(column(rows, key), abs=1e-3), key


@pytest.mark.parametrize("rows", cases("conserving"))
def test_conserving_budget(rows):
    climate, capacity = climate_of(rows), float(rows[0]["capacity_mm"])
    if rows[0]["etp_source"] == "legacy_etp":
        etp = legacy_budget(climate).etp_mm
        assert_matches(steady_budget(climate.precipitation_mm, etp, capacity_mm=capacity), rows)
    else:
        assert_matches(water_budget(climate, capacity_mm=capacity), rows)


@pytest.mark.parametrize("rows", cases("legacy"))
def test_legacy_budget_and_the_water_it_creates(rows):
    budget = legacy_budget(climate_of(rows), capacity_mm=float(rows[0]["capacity_mm"]))
    assert_matches(budget, rows)
    case = (rows[0]["case"], "legacy", rows[0]["capacity_mm"])
    (year,) = (r for r in table("annual") if (r["case"], r["mode"], r["capacity_mm"]) == case)
    assert water_created_mm(budget) == pytest.approx(-float(year["closure_mm"]), abs=1e-3)


def test_day_length_stays_near_thornthwaites_printed_table():
    for row in table("day_length"):
        latitude, *printed = map(float, row.values())
        assert day_length_factors(latitude) == pytest.approx(printed, abs=0.036)
        assert day_length_fits(latitude) == pytest.approx(printed, abs=0.017)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"latitude_deg": -12}, "north"),
        ({"latitude_deg": 52}, "north"),
        ({"temperature_c": [-5] * 12}, "divides by zero"),
        ({"start": (2000, 1)}, "twelve months"),
    ],
)
def test_legacy_refuses_what_the_program_could_not_do(changes, message):
    usual = {"latitude_deg": 40, "precipitation_mm": [40] * 12, "temperature_c": [10] * 12}
    with pytest.raises(InputError, match=message):
        legacy_budget(Climate(**usual | changes))
