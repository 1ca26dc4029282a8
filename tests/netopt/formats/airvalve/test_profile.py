import pytest
from openpyxl import Workbook

from airvalve import MATERIALS
from hydraulics import InputError
from netopt.formats.airvalve.profile import Pipeline, read_profile

PIPE = {"bore": 0.26, "flow": 0.07, "head": 160.0}


@pytest.fixture
def read(tmp_path):
    def run(text, encoding="utf-8", **pipeline):
        path = tmp_path / "profile.csv"
        path.write_text(text, encoding=encoding)
        return read_profile(path, Pipeline(**PIPE | pipeline))

    return run


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("chainage,elevation\n0,100\n250.5,110.5\n1250,95\n", "utf-8"),
        ("chainage,elevation\n0+000,100\n0+250.500,110.5\n1+250,95\n", "utf-8"),
        ("chainage (km),elevation\n0,100\n0.2505,110.5\n1+250,95\n", "utf-16"),
        ("İsale hattı\nKm;Boru Kotu\n0+000,00;100\n0+250,50;110,5\nKm 1+250;95\n", "cp1254"),
        ("chainage elevation\n0+000 100\n0+250.5 110.5\n1+250 95\n", "utf-8"),
    ],
)
def test_chainage_as_people_write_it(read, text, encoding):
    profile, warnings = read(text, encoding)
    assert profile.chainages.tolist() == [0, 250.5, 1250]
    assert profile.elevations.tolist() == [100, 110.5, 95]
    assert warnings == []


def test_a_workbook(tmp_path):
    book = Workbook()
    for row in (("Km", "Kot", "Ekipman"), ("0+000", 100, "POMPA"), ("1+250", 95.5, "Hat vanası")):
        book.active.append(row)
    book.save(tmp_path / "profile.xlsx")
    profile, _ = read_profile(tmp_path / "profile.xlsx", Pipeline(**PIPE))
    assert [(p.chainage, set(p.equipment)) for p in profile.points] == [
        (0, {"pump"}),
        (1250, {"line valve"}),
    ]


def test_a_diameter_or_flow_holds_from_its_row_onward(read):
    profile, _ = read("chainage,elevation,diameter,flow\n0,99,,\n10,99,200,\n20,99,,30\n30,99,,\n")
    assert [(p.bore, p.flow) for p in profile.points[:-1]] == [
        (0.26, 0.07),
        (0.2, 0.07),
        (0.2, 0.03),
    ]


def test_a_pump_lifts_the_grade_at_its_own_row(read):
    """The gradient is 8.2 m/km by Moody's chart."""
    text = "chainage,elevation,grade,equipment\n0,100,,\n1000,120,200,pump\n2000,150,,\n"
    profile, warnings = read(text)
    grades = [profile.at(profile.grades, chainage) for chainage in (0, 999, 1000, 2000)]
    assert grades == pytest.approx([160, 151.8, 200, 191.8], abs=0.1)
    assert warnings == []


def test_cover_puts_the_pipe_under_the_ground(read):
    profile, _ = read("chainage,elevation\n0,100\n100,102\n", cover=1.5)
    assert (profile.grounds.tolist(), profile.elevations.tolist()) == ([100, 102], [98.5, 100.5])


def test_a_wall_column_sets_the_allowed_vacuum(read):
    """By hand, 2 × 800 MPa / (1 − 0.45²) × (5/265)³ / 4 is 3,369 Pa."""
    text = "chainage,elevation,wall\n0,100,20\n100,102,5\n200,99,\n"
    profile, _ = read(text, material=MATERIALS["pe"])
    assert [point.vacuum for point in profile.points] == pytest.approx([34e3, 3369, 3369], abs=1)


def test_every_bad_row_is_named_in_one_pass(read):
    text = (
        "chainage,elevation,equipment\n0,100,\n0,101,\n50,x,\n40,99,pomp\n12+50,99,dead end\n9,9,"
    )
    with pytest.raises(InputError) as error:
        read(text)
    expected = [
        (3, "repeats"),
        (4, "'x' is not a number"),
        (5, "did you mean 'pump'"),
        (5, "goes back from 50"),
        (6, "'12+50' is not a number"),
        (6, "must be on the last row"),
    ]
    for fault, (line, words) in zip(error.value.faults, expected, strict=True):
        assert fault.line == line
        assert words in fault.message


@pytest.mark.parametrize(
    ("text", "pipeline", "message"),
    [
        ("0,100\n", {}, "line 2: a profile needs at least two points"),
        ("", {}, "has no rows"),
        ("0,100\n500,170\n900,100\n", {}, "line 3: at chainage 500 .* above its hydraulic grade"),
        ("0,100\n500,90\n", {"head": 30.0}, "a level, not a pressure"),
        ("0,100\n500,90\n", {"bore": None}, "give --diameter"),
        ("0,100\n500,90\n", {"head": None}, "give --head"),
        ("0,100\n500,90\n", {"wall": 0.005}, "--material"),
    ],
)
def test_refusals(read, text, pipeline, message):
    with pytest.raises(InputError, match=message):
        read(f"chainage,elevation\n{text}", **pipeline)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("diameter\n0,100,300\n500,90,\n", "in place of --diameter"),
        ("diameter\n0,100,\n500,90,200\n", "last row's diameter is not used"),
        ("equipment\n0,100,\n500,90,pump\n900,95,\n", "line 3: this pump adds no head"),
    ],
)
def test_a_value_that_has_no_effect_gets_a_warning(read, text, warning):
    (found,) = read(f"chainage,elevation,{text}")[1]
    assert warning in found


def test_a_survey_of_the_ground_alone_needs_only_the_cover(read):
    survey = "Km;Zemin Kotu\n0+000;100\n0+500;102,5\n"
    profile, warnings = read(survey, cover=1.5)
    assert (profile.elevations.tolist(), profile.grounds.tolist()) == ([98.5, 101], [100, 102.5])
    assert warnings == []
    with pytest.raises(InputError, match="only the ground is given; add --cover"):
        read(survey)
    with pytest.raises(InputError, match="no column for elevation"):
        read("chainage,height\n0,100\n500,102\n", cover=1.5)
