from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import pytest

import outfall
from hydraulics import InputError
from netopt.formats.outfall.case import read_case, write_case

FORMAT_1 = Path(__file__).parent / "samples" / "outfall-format-1.toml"


@pytest.fixture
def text(data):
    return (data / "outfall-tapered" / "case.toml").read_text(encoding="utf-8")


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "case.toml").write_bytes(text.encode(encoding))
        return read_case(tmp_path / "case.toml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1254", "cp857"])
def test_windows_encodings_give_the_same_case(text, read, encoding):
    turkish = text.replace("Tapered diffuser on the bed", "Şile derin deniz deşarjı")
    saved = turkish.replace("³", "3").replace("\n", "\r\n")
    assert read(saved, encoding) == read(turkish)


def test_a_stored_case_with_every_table_opens_and_survives_saving(tmp_path):
    case, warnings = read_case(FORMAT_1)
    assert warnings == []
    assert all(getattr(case, key.name) for key in fields(case))
    case = replace(case, title='a "quoted" \\ başlık\n\x7f')
    write_case(tmp_path / "saved.toml", case)
    assert read_case(tmp_path / "saved.toml")[0] == case


def test_the_manual_lists_every_key(data):
    manual = (data.parent / "docs" / "outfall.md").read_text(encoding="utf-8")
    results = (outfall.Analysis, outfall.Check, outfall.Record, outfall.Case)
    tables = [t for t in vars(outfall).values() if is_dataclass(t) and t not in results]
    assert [key.name for t in tables for key in fields(t) if f"`{key.name}`" not in manual] == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tide_m", "tides", "line 17: sea.tides is an unknown key; did you mean 'tide_m'?"),
        ("tide_m", "height_m", "sea.height_m is an unknown key; it belongs under waves"),
        ("[criteria]", "[criterion]", "criterion is an unknown key; did you mean 'criteria'?"),
        ("wall_mm = 10", "wall_mm = 250", "pipe.wall_mm is 250, but the radius of section 2"),
        ("wall_mm = 10", "wall_mm = 0.01", "pipe.wall_mm is 0.01; give a value from 0.5 to"),
        ("wall_mm = 10", "", "pipe.wall_mm is missing; add a number"),
        ("length_m = 45", "length_m = nan", "section[2].length_m is nan"),
        ("length_m = 45", "length_m = 1" + "0" * 400, "section[2].length_m is 1000"),
        ("length_m = 45", "length_m = true", "section[2].length_m cannot be True"),
        ("length_m = 45", "length_m = 30", "ports.spacing_m times ports.count is 105 m"),
        ("count = 21", "count = 20.5", "ports.count cannot be 20.5; give a whole number"),
        ("count = 21", "count = 20", "ports.diameter_mm lists 21 sizes for 20 ports"),
        ("height_m = 2.5", 'height_m = "2.5"', "give a number without quotes"),
        ("height_m = 2.5", "height_m = 2,5", "write decimals with a point"),
        ("height_m = 2.5", "height_m = 2.5 m", "give the number alone"),
        ('"steel"', "“steel”", "use straight quotes"),
        ('"bell-mouth"', '"bellmouth"', "did you mean 'bell-mouth'?"),
        ('"bell-mouth"', '"riser"', "add a [riser]"),
        ('"general"', '"hrs"', "waves.lift is missing"),
        ('"sand"', '"clay"', "soil.cohesion_kpa is missing"),
        ("contact_width_m = 0.3", "", "section[1] rests on the bed; give contact_width_m"),
        ("contact_width_m = 0.3", "burial_m = 1\ngap_m = 1", "both buried and raised"),
        ("contact_width_m = 0.3", "burial_m = 1\nembedment_m = 2", "pipe.embedment_m is more"),
        ("slope = 0.001", "slope = -0.3", "section[2] is not wholly under water"),
        ("density_kgm3 = 1029", "density_kgm3 = 1018", "sea.unit_weight_knm3 is 10.09, but"),
        ("density_kgm3 = 998.98", "density_kgm3 = 1050", "an effluent lighter than the sea"),
        ("design_lps = 750", "design_lps = 0.75", "flow.low_lps is 375; it cannot exceed"),
        ("95, 95, 95", "95, 95, 995", "is 995 at port 21, where the bore is only"),
        ("to_m = 105", "to_m = 106", "span.to_m is 106; it must lie"),
        ("to_m = 105", "to_m = 62", "too short a span"),
        ("[span]", "[[fitting]]\n[span]", "fitting[1] needs either kind or k"),
        ("[span]", "[[span]]", "give one [span]"),
        ("format = 1", "format = 2", "upgrade netopt"),
    ],
)
def test_bad_input_names_the_key_and_the_remedy(text, read, old, new, message):
    with pytest.raises(InputError) as error:
        read(text.replace(old, new))
    assert message in str(error.value)


def test_all_faults_come_in_one_pass(text, read):
    text = text.replace("tide_m", "tides").replace("wall_mm = 10", "wall_mm = 250")
    with pytest.raises(InputError) as error:
        read(text.replace("nq = 22.46", ""))
    keys = [fault.message.split()[0] for fault in error.value.faults]
    assert keys == ["sea.tides", "pipe.wall_mm", "soil.nq"]


def test_a_probable_unit_slip_gets_a_warning(text, read):
    (warning,) = read(text.replace("subgrade_knm3 = 5000", "subgrade_knm3 = 50"))[1]
    assert "soil.subgrade_knm3 is 50, outside the usual" in warning


def test_a_case_built_in_python_is_checked_too(text, read):
    case = read(text)[0]
    with pytest.raises(InputError, match=r"waves\.period_s is -8"):
        outfall.analyse(replace(case, waves=replace(case.waves, period_s=-8)))
