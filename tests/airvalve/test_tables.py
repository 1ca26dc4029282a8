"""The standard orifices against the printed capacity tables of Çelik (2011)."""

import csv
from pathlib import Path

import pytest

from airvalve import Criteria, Orifice

PSI = 6894.76
# The printed pressures in bar are these, rounded.
ROWS_PSI = {
    2: range(25, 301, 25),
    3: [n / 2 for n in range(2, 11)],
    4: [n / 2 for n in range(2, 11)],
}


def cells(number):
    with (Path(__file__).parent / f"reference/air_table{number}.csv").open() as stream:
        header, *rows = csv.reader(stream)
    for psi, row in zip(ROWS_PSI[number], rows, strict=True):
        assert float(row[0]) == round(psi * PSI / 1e5, 2)
        for name, printed in zip(header[1:], row[1:], strict=True):
            yield psi, float(name.split("_")[1]), float(printed)


def test_all_336_cells_agree_but_for_the_misprint():
    checked, off = 0, []
    for number in ROWS_PSI:
        for psi, millimetres, printed in cells(number):
            orifice = Orifice(millimetres / 1000)
            computed = (orifice.inflow if number == 4 else orifice.outflow)(psi * PSI)
            checked += 1
            if abs(computed - printed) > 0.0005 + 0.006 * printed:
                off.append((number, psi, millimetres, printed, round(computed, 3)))
    assert checked == 336
    # Four times the table's own 12.7 mm cell is 0.788.
    assert off == [(2, 150, 25.4, 0.760, 0.787)]


@pytest.mark.parametrize(("number", "name"), [(2, "small_orifices"), (3, "large_orifices")])
def test_the_standard_sizes_are_the_tables_columns(number, name):
    offered = [orifice.diameter * 1000 for orifice in getattr(Criteria(), name)]
    assert offered == pytest.approx(sorted({size for _, size, _ in cells(number)}))
