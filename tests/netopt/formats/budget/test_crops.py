import openpyxl
import pytest

from budget import Crop
from hydraulics import InputError
from netopt.formats.budget.crops import read_crops
from netopt.formats.text import ReadOptions

PATTERN = [
    Crop("wheat", 0.6, (0.4, 0.5, 0.8, 1.1, 1.1, 0.5, 0, 0, 0, 0, 0.4, 0.4)),
    Crop("maize", 0.4, (0, 0, 0, 0, 0.4, 0.8, 1.2, 1.1, 0.7, 0, 0, 0)),
]
PLAIN = """crop,share,jan,feb,mar,apr,may,jun,jul,aug,sep,oct,nov,dec
wheat,0.6,0.4,0.5,0.8,1.1,1.1,0.5,,,,,0.4,0.4
maize,0.4,,,,,0.4,0.8,1.2,1.1,0.7,,,
"""
TURKISH = """Bitki;Oran (%);Ekim;Kasım;Aralık;Ocak;Şubat;Mart;Nis;May;Haz;Tem;Ağu;Eyl
wheat;60;;0,4;0,4;0,4;0,5;0,8;1,1;1,1;0,5;;;
maize;40;;;;;;;;0,4;0,8;1,2;1,1;0,7
Toplam;100
"""
TRANSPOSED = "month wheat maize\nshare 60% 40%\n" + "".join(
    f"{month + 1} {PATTERN[0].coefficients[month] or '-'} {PATTERN[1].coefficients[month]}\n"
    for month in range(12)
)


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "crops.csv").write_text(text, encoding="utf-8")
        return read_crops(tmp_path / "crops.csv", ReadOptions())

    return read


@pytest.mark.parametrize("text", [PLAIN, TURKISH, TRANSPOSED, PLAIN.replace(",j", ",Kc_j")])
def test_layouts(read, text):
    assert read(text) == (PATTERN, [])


def test_a_workbook_with_numbered_months(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["crop", "share", *range(1, 13)])
    for crop in PATTERN:
        book.active.append([crop.name, crop.share, *crop.coefficients])
    book.save(tmp_path / "crops.xlsx")
    assert read_crops(tmp_path / "crops.xlsx", ReadOptions()) == (PATTERN, [])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (TURKISH.replace(" (%)", ""), "read as percentages"),
        (PLAIN.replace("wheat,0.6", "wheat,0.3"), "add up to 70.0 %"),
        (PLAIN.replace("wheat,0.6", "wheat,0.9"), "130.0 % of the area in May"),
        (PLAIN.replace("1.2", ""), "maize has no season, or a break"),
    ],
)
def test_warnings(read, text, warning):
    (found,) = read(text)[1]
    assert warning in found


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("jul", "jly"), "no column for July"),
        (PLAIN.replace("1.2", "120"), "line 3: July is 120"),
        (PLAIN.replace("wheat,0.6", "wheat,60"), "a share is 60"),
        (TRANSPOSED.replace("1.2", "x"), "column 3: July 'x'"),
        (TRANSPOSED.replace("7 - ", "7 "), "line 9: 2 cells under 3"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
