import pytest
from openpyxl import Workbook

from hydraulics import InputError
from netopt.formats.outfall.earthquake import read_record
from netopt.formats.text import ReadOptions

PEER = """PEER NGA STRONG MOTION DATABASE RECORD
Invented, 1/1/2000, Nowhere, 90
ACCELERATION TIME SERIES IN UNITS OF G
NPTS=      4, DT=   .0200 SEC
   .0000000E+00   .1000000E+00  -.2000000E+00
   .1000000E+00
"""
ESM = """EVENT_NAME: Düzce: invented
SAMPLING_INTERVAL_S: 0.020000
NDATA: 4
STREAM: HNE
UNITS: cm/s^2
USER5:
0.0
98.1
-196.2
98.1
"""
THREE = """STRONG GROUND MOTION RECORDS OF TURKIYE
PLACE                  : INVENTED
NUMBER OF DATA         : 4
SAMPLING INTERVAL (sec): 0.02
   N-S         E-W         U-D
   1.0         0.0       500.0
   1.0        98.1         0.0
  -2.0      -196.2         0.0
   0.0        98.1         0.0
"""
TABLE = "time (s),acceleration (g)\n0,0\n0.02,0.1\n0.04,-0.2\n0.06,0.1\n"
EXPECTED = [0, 0.981, -1.962, 0.981]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "record.txt").write_bytes(text.encode(encoding))
        return read_record(tmp_path / "record.txt", ReadOptions(**options))

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1254"])
@pytest.mark.parametrize(
    "text",
    [
        PEER,
        PEER.replace("NPTS=      4, DT=   .0200 SEC", "  4  0.0200  NPTS, DT"),
        PEER.replace("  -.2", "-.2").replace("E+", "D+").replace("\n", "\r\n"),
        ESM,
        ESM.replace(".", ","),
        THREE,
        TABLE,
        "# t(s) acc(m/s^2)\n0 0\n0.02 0.981\n0.04 -1.962\n0.06 0.981\n",
        "Zaman (sn);İvme (cm/sn²)\n1,00;0\n1,02;98,1\n1,04;-196,2\n1,06;98,1\n",
        "time_ms\tacc_gal\n0\t0\n20\t98.1\n40\t-196.2\n60\t98.1\n",
    ],
)
def test_every_form_gives_the_same_record(read, text, encoding):
    record, _ = read(text, encoding)
    assert (record.acceleration.tolist(), record.step) == (pytest.approx(EXPECTED), 0.02)


def test_columns_name_a_table_without_a_header(read):
    bare = TABLE.partition("\n")[2]
    assert read(bare, columns=("time", "acceleration (g)"))[0].peak == pytest.approx(1.962)
    with pytest.raises(InputError, match="--columns"):
        read(bare)


def test_a_workbook(tmp_path):
    book = Workbook()
    for row in [("t", "ivme (m/s2)"), *zip((0, 0.02, 0.04, 0.06), EXPECTED, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "record.xlsx")
    assert read_record(tmp_path / "record.xlsx")[0].acceleration.tolist() == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "--record cannot read this"),
        (PEER.replace("OF G", "OF CM/S"), "UNITS OF is 'CM/S' in the header, which is no unit"),
        (PEER.replace("IN UNITS OF G", ""), "no unit of acceleration"),
        (PEER.replace("     4", "5"), "NPTS promises 5 values, but there are 4"),
        (PEER.replace("-.2000000E+00", "NaN"), "line 5: 'NaN' is not a number"),
        (PEER.replace(".0200", "0"), "time step is 0 s"),
        (PEER.replace("E+00", "E+03"), "which no earthquake does"),
        (ESM.replace("cm/s^2", "cm"), "UNITS is 'cm'"),
        (ESM.replace("0.020000", ""), "SAMPLING_INTERVAL_S is ''"),
        (TABLE.replace(" (g)", ""), "line 1: acceleration has no unit"),
        (TABLE.replace("(g)", "(m/s)"), "cannot be in 'm/s'"),
        (TABLE + "0.12,0\n", "line 6: time goes from 0.06 to 0.12 s"),
        ("t,a (g)\n0,0.1\n", "1 samples"),
    ],
)
def test_an_unreadable_record_names_the_cause(read, text, message):
    with pytest.raises(InputError) as error:
        read(text)
    assert message in str(error.value)
    assert "record.txt" in str(error.value)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (ESM.replace("HNE", "HNZ"), "vertical component"),
        (PEER.replace("Nowhere, 90", "Nowhere, UP"), "vertical component"),
        (THREE, "using E-W"),
        (TABLE.replace("(g)", "(gal)"), "check the unit"),
        (TABLE.replace("-0.2", "0.2"), "baseline"),
    ],
)
def test_doubtful_records_get_a_warning(read, text, warning):
    (given,) = read(text)[1]
    assert warning in given


@pytest.mark.parametrize(
    ("name", "count", "step", "peak"),
    [
        ("RSN1602_DUZCE_BOL090.AT2", 5590, 0.01, 0.8057 * 9.81),
        ("HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC", 13_876, 0.005, 0.00227973),
    ],
)
def test_real_records_match_their_published_peaks(public, name, count, step, peak):
    record, _ = read_record(public / "earthquakes" / name)
    assert (len(record.acceleration), record.step, record.peak) == (
        count,
        step,
        pytest.approx(peak, 1e-4),
    )
