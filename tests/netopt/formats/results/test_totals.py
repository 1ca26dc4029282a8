"""The costs are those of table 5 of Marım, Darama and Bozkuş."""

import pytest

from hydraulics import InputError
from netopt.formats.results.totals import read_totals
from netopt.formats.text import ReadOptions

NAMES = ["IVRINDI", "camli"]


@pytest.fixture
def read(tmp_path):
    def read(text, names=NAMES, **options):
        (tmp_path / "totals.csv").write_text(text, "cp1254")
        return read_totals(tmp_path / "totals.csv", names, ReadOptions(**options))

    return read


@pytest.mark.parametrize(
    "text",
    [
        "name,cost\nIVRINDI,512899\ncamli,121187",
        "Proje Adı;DSİ Network Maliyeti (TL)\nİvrindi;512.899,00\nÇamlı;121.187,00",
        "Project,Cost,Legacy cost\nivrindi,1,512899\ncamli,2,121187",
        "IVRINDI.DATA 512899\ncamli.data 121187",
    ],
)
def test_each_form(read, text):
    assert read(text)[0] == {"IVRINDI": 512_899, "camli": 121_187}


def test_thousands_in_doubt_need_the_decimal_mark(read):
    with pytest.raises(InputError, match="--decimal"):
        read("name;cost\ncamli;121.187")
    assert read("name;cost\ncamli;121.187", decimal=",")[0] == {"camli": 121_187}


def test_a_row_without_a_project_is_warned_of(read):
    totals, (warning,) = read("name,cost\nKayı,862222")
    assert totals == {}
    assert "line 2: there is no project Kayı" in warning


@pytest.mark.parametrize(
    ("text", "names", "message"),
    [
        ("name,cost\ncamli,1\nÇamlı,2", NAMES, "line 3: Çamlı is listed again"),
        ("name,cost\nCAMLI,1", ["camli", "Çamlı"], "could be camli or Çamlı"),
        ("name,cost\ncamli,-1", NAMES, "at least 0"),
        ("a,b,c\ncamli,66,121187", NAMES, "give two columns, headed name and cost"),
    ],
)
def test_faults(read, text, names, message):
    with pytest.raises(InputError, match=message):
        read(text, names)
