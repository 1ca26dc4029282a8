import pytest

from hydraulics import InputError
from netopt.formats.airvalve.valve_table import read_valve_table

HEADER = "model,orifice,duty,pressure,capacity (m3/h)\n"


@pytest.fixture
def read(tmp_path):
    def run(text):
        (tmp_path / "maker.csv").write_text(text, encoding="utf-8")
        return read_valve_table(tmp_path / "maker.csv")

    return run


def test_curves_are_read_in_any_order_and_unit(read):
    table = read(
        "Tip;Orifis (mm);Görev;Basınç (kPa);Kapasite (m³/saat)\n"
        "K;50;hava girişi;-30;720\nK;50;hava girişi;-10;360\nK;50;hava çıkışı;0;0\n"
        "K;50;hava çıkışı;14;540\nK;2,5;basınçlı tahliye;1000;18\n"
    )
    (small,), (large,) = table.small, table.large
    assert (small.model, small.diameter, small.outflow(10e5)) == ("K", 0.0025, pytest.approx(0.005))
    assert (large.inflow(0.2e5), large.outflow(0.14e5)) == pytest.approx((0.15, 0.15))
    assert table.warnings == ()


def test_a_table_of_one_kind_says_that_the_other_is_standard(read):
    (warning,) = read(HEADER + "K,2.5,release,10,18\n").warnings
    assert "no outflow rows" in warning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "K,50,outflow,0.14,540\n", "line 2: the 50 mm orifice has no inflow rows"),
        (HEADER + "K,2,relase,5,9\n", "did you mean 'release'"),
        (HEADER + "K,2,release,5,9\nK,2,release,8,7\n", "line 3: the capacity is below"),
        (HEADER + "K,2,release,5,9\nK,2,release,5,10\n", "line 3: .* same pressure"),
        (HEADER + "K,2,release,5,0\n", "above zero"),
        (HEADER + "K,50,inflow,3.5,700\n", "vacuum of 3.5 bar is impossible"),
        ("orifice,duty,pressure,capacity\n2,release,5,9\n", r"as in capacity \(m3/h\)"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
