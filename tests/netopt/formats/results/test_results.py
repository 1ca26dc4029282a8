"""Expected values are those of table 10 of Marım, Darama and Bozkuş, unless a test says not."""

import json
import re
from dataclasses import replace

import openpyxl
import pytest

from hydraulics import InputError
from netopt import Catalogue, Pipe, Project, read_project, solve
from netopt.formats.results.reader import read_saved_design
from netopt.formats.text import ReadOptions
from netopt.language import Language
from netopt.network.project import Derived
from netopt.network.pump import Pump
from netopt.report.design.summary import design_report
from netopt.report.outputs import write_report
from netopt.sizing.audit import audit
from netopt.sizing.saved import recheck

TABLE_10 = {
    "1": [(280, 800.0)],
    "2": [(250, 326.9), (225, 173.1)],
    "3": [(160, 300.0)],
    "5": [(180, 500.0)],
    "7": [(200, 800.0)],
}
AS_PRINTED = """Tablo 10
(a)
Başlangıç Noktası No;Bitiş Noktası No;Boru İsmi;Yapı Adı;Boru Uzunluğu;Başlangıç Kotu;Bitiş Kotu
0;1;A;A(Y1);800;955;945
1;2;A;A(Y2);500;945;920
2;3;A;H1;300;920;940
4;5;Y1;H1;500;945;900
6;7;Y2;H1;800;920;945
(b)
Başlangıç Noktası No;Bitiş Noktası No;Statik Seviye (m);Dinamik Seviye (m);İstenen düşü üstü (m);\
Toplam alan (ha);Debi (l/s)
0;1;15;8,36;947;28;70
1;2;40;30,24;922;16;40
2;3;40;6,26;942;8;20
4;5;60;45,52;902;12;30
6;7;40;2,00;947;8;20
(c)
Başlangıç Noktası No;Bitiş Noktası No;Boru Tipi 1;Çap 1 (mm);Uzunluk 1 (m);Hız 1 (m/s);\
Hidrolik Eğim (m/m)
0;1;PE;280;800,00;1,32;0,0082948
1;2;PE;250;326,90;0,95;0,0050036
2;3;PE;160;300,00;1,16;0,0132583
4;5;PE;180;500,00;1,37;0,0156815
6;7;PE;200;800,00;0,74;0,0040493
(d)
Başlangıç Noktası No;Bitiş Noktası No;Boru Tipi 2;Çap 2 (mm);Uzunluk 2 (m);Hız 2 (m/s);\
Hidrolik Eğim (m/m);Hidrant Alanı (ha)
0;1;---;;;;;0
1;2;PE;225;173,10;1,17;0,0086;0
2;3;---;;;;;8
4;5;;;;;;12
6;7;;;;;;8
(e)
Başlangıç Noktası No;Bitiş Noktası No;Boru Bedeli 1;Boru Bedeli 2
0;1;42216,00
1;2;14252,70;6333,85
2;3;6504,00
4;5;12835,00
6;7;23728,00
"""


@pytest.fixture(scope="module")
def project(data):
    return read_project(data / "legacy/five-pipe.data", data / "legacy/five-pipe.gen")


@pytest.fixture(scope="module")
def legacy(data):
    return (data / "legacy/five-pipe.csv").read_text("cp1254")


@pytest.fixture
def read(tmp_path, project):
    def read(text, project=project, encoding="utf-8", name="old.csv", **keywords):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_saved_design(tmp_path / name, project, ReadOptions(), **keywords)

    return read


def laid(saved, project):
    return {
        pipe.to_node: [(piece.size.nominal_mm, round(piece.length_m, 6)) for piece in pieces]
        for pipe, pieces in zip(project.pipes, saved.pieces, strict=True)
    }


def assert_is_table_10(saved, project):
    assert laid(saved, project) == TABLE_10
    assert saved.stated_cost == pytest.approx(105_869.55, abs=1e-6)
    assert sorted(saved.flows_lps) == [20, 20, 30, 40, 70]
    assert sorted(saved.pressures_m) == [2.00, 6.26, 8.36, 30.24, 45.52]
    assert saved.source_heads_m == {"0": 960}
    assert saved.prices_agree
    assert saved.warnings == ()


def with_sizes(project, *more):
    catalogue = Catalogue([*project.criteria.catalogue.sizes, *more])
    return replace(project, criteria=replace(project.criteria, catalogue=catalogue))


def with_pipe(project, node, **changes):
    pipes = [replace(p, **changes) if p.to_node == node else p for p in project.pipes]
    return Project(pipes, project.criteria)


def spaced(text):
    rows = (line.split(";") for line in text.splitlines())
    return "\n".join("  ".join(cell or "-" for cell in row) for row in rows if row != [""])


def with_gradients(text):
    rows = [line.split(";") for line in text.splitlines()[2:]]
    for number, row in enumerate(rows):
        for at in (16, 12):
            row.insert(at, "0,0082948" if number else "Hidrolik Eğim (m/m)")
    return "\n".join(map(";".join, rows))


FORMS = {
    "as it is": lambda text: text,
    "tabs": lambda text: text.replace(";", "\t"),
    "commas": lambda text: text.replace(",", ".").replace(";", ","),
    "spaces": spaced,
    "our numbering": lambda text: text.replace("\n4;5", "\n1;5").replace("\n6;7", "\n2;7"),
    "any order": lambda text: "\n".join(text.splitlines()[:3] + text.splitlines()[:2:-1]),
    "zeros for no second size": lambda text: text.replace(";;;;;", ";;0;0,00;0,00;"),
    "thousands": lambda text: re.sub(r";(\d+)(\d{3},\d\d)", r";\1.\2", text),
    "totals row": lambda text: text + "Toplam;;;;2900" + ";" * 12 + "99535,70;6333,85\n",
    "capitals": lambda text: text.replace("i", "İ").upper(),
    "two gradients of one name": with_gradients,
    "two gradients between spaces": lambda text: spaced(with_gradients(text)),
    "in the paper's five parts": lambda _: AS_PRINTED,
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_table_10_gives_the_papers_design(read, legacy, project, form):
    assert_is_table_10(read(FORMS[form](legacy)), project)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1254", "cp857"])
def test_each_encoding(read, legacy, project, encoding):
    ending = "\x1a" if encoding == "cp857" else ""
    assert_is_table_10(read(legacy.replace("\n", "\r\n") + ending, encoding=encoding), project)


def test_a_workbook_with_numbers_for_names(tmp_path, legacy, project):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("Sonuç")
    for line in legacy.splitlines():
        cells = line.split(";")
        sheet.append([float(c.replace(",", ".")) if c[:1].isdigit() else c or None for c in cells])
    book.save(tmp_path / "old.xlsx")
    of_the_network = ReadOptions(sheet="Şebeke", columns=("from", "to"))
    assert_is_table_10(read_saved_design(tmp_path / "old.xlsx", project, of_the_network), project)


def test_a_result_without_a_header(read, legacy, project):
    names = "from,to,-,-,-,pressure,-,flow,material 1,diameter 1,length 1,-,material 2,diameter 2,"
    names += "length 2,-,cost 1,cost 2"
    saved = read("\n".join(legacy.splitlines()[3:]), columns=tuple(names.split(",")))
    assert_is_table_10(saved, project)


def test_a_diameter_alone_fills_its_pipe(read, project):
    saved = read("from to diameter\n0 1 280\n1 2 250\n2 3 160\n1 5 180\n2 7 200")
    assert laid(saved, project) == TABLE_10 | {"2": [(250, 500)]}
    assert saved.stated_cost is None


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("PE;160", "PE;165", "line 6: pipe 2-3: PE 165 is not in the catalogue"),
        ("326,90", "320,90", "line 5: pipe 1-2: its sizes add up to 494.00 m, but it is 500.00"),
        ("326,90", "", "pipe 1-2: it has several sizes, so each needs its length"),
        ("PE;225", "PE;", "line 5: length 2 has no diameter"),
        ("\n2;3", "\n1;3", "pipe 1-3: it is not in the network, where 2-3 feeds that node"),
        ("\n6;7", "\n6;8", "there is no row for pipe 2-7"),
        ("173,10", "-173,10", "line 5: length_2 is -173.1"),
        ("42216,00", "nan", "line 4: cost_1 'nan' is not a number"),
        ("Çap 1 (mm)", "Çap 1 (ha)", "cannot be in 'ha'"),
    ],
)
def test_a_fault_names_its_place(read, legacy, old, new, message):
    with pytest.raises(InputError, match=message):
        read(legacy.replace(old, new))


def test_all_faults_come_in_one_pass(read, legacy):
    with pytest.raises(InputError) as raised:
        read(legacy.replace("PE;160", "PE;165").replace("PE;200", "PE;205"))
    assert [fault.line for fault in raised.value.faults] == [6, 8]


def test_a_repeated_row_is_not_laid_twice(read, legacy):
    with pytest.raises(InputError, match=r"add up to 1600\.00 m"):
        read(legacy + legacy.splitlines()[-1])


class TestSeveralClasses:
    @pytest.fixture
    def classes(self, project):
        weak = project.criteria.catalogue.sizes[0]
        return with_sizes(project, replace(weak, pn_bar=10, inner_mm=141, price=30))

    @pytest.mark.parametrize(("cost", "pn"), [("6504,00", 6), ("9000,00", 10)])
    def test_the_unit_price_settles_it(self, read, legacy, classes, cost, pn):
        saved = read(legacy.replace("6504,00", cost), classes)
        assert [p.size.pn_bar for own in saved.pieces for p in own if p.size.nominal_mm == 160] == [
            pn
        ]

    @pytest.mark.parametrize(
        ("cost", "why"), [("7000,00", "unit price of 23.33 fits none"), ("", "no cost is given")]
    )
    def test_otherwise_the_ambiguity_is_reported(self, read, legacy, classes, cost, why):
        with pytest.raises(InputError, match=f"2-3: PE 160 is ambiguous.*PN6.*PN10.*{why}"):
            read(legacy.replace("6504,00", cost), classes)

    def test_a_sliver_takes_the_strongest_class_that_fits(self, read, legacy, classes):
        """2 cm that cost 0.52 may be 1 cm at 52 or 3 cm at 17."""
        sliver = "PE;180;499,98;1,37;PE;160;0,02;1,74;12834,49;0,52"
        saved = read(legacy.replace("PE;180;500,00;1,37;;;;;12835,00;", sliver), classes)
        assert laid(saved, classes)["5"] == [(180, 499.98), (160, 0.02)]
        assert [p.size.pn_bar for own in saved.pieces for p in own if p.length_m < 1] == [10]
        assert "pipe 1-5 has a piece too short" in saved.warnings[0]

    def test_two_classes_at_one_price_are_ambiguous(self, read, legacy, project):
        twins = with_sizes(project, replace(project.criteria.catalogue.sizes[0], pn_bar=10))
        with pytest.raises(InputError, match="fits several"):
            read(legacy, twins)


def test_doubts_are_warned_of(read, legacy):
    assert "material HDPE" in read(legacy.replace("PE;", "HDPE;")).warnings[0]
    assert "elevation of node 3" in read(AS_PRINTED.replace("920;940", "920;941")).warnings[0]
    repriced = read(legacy.replace("6504,00", "6000,00"))
    assert "cost of pipe 2-3" in repriced.warnings[0]
    assert not repriced.prices_agree


def test_the_recheck_allows_for_rounding_and_no_more(read, legacy, project):
    """Moving the split up by 1 m loses (0.0086021 - 0.0050036) m at node 7: table 9's gradients."""
    derived = Derived(project)
    rounded = read(legacy.replace("326,90", "326,89").replace("173,10", "173,11"))
    assert audit(derived, rounded.pieces, rounded.source_heads_m).breaches
    assert not recheck(derived, rounded).breaches
    moved = read(legacy.replace("326,90", "316,90").replace("173,10", "183,10"))
    (breach,) = recheck(derived, moved).breaches
    assert (breach.pipe.to_node, breach.kind) == ("7", "pressure")
    assert breach.value == pytest.approx(2 - 10 * 0.0035985, abs=1e-4)


def test_a_split_rounded_off_a_profile_point_goes_back_to_it(read, legacy, project):
    ridged = with_pipe(project, "2", profile=((326.896, 930.0),))
    assert laid(read(legacy, ridged), ridged)["2"] == [(250, 326.896), (225, 173.104)]


def stepped(project):
    """One pipe falling through four pressure classes."""
    size = project.criteria.catalogue.sizes[0]
    stronger = [replace(size, pn_bar=pn, inner_mm=150 - pn, price=20 + pn) for pn in (10, 16, 20)]
    profile = ((100.0, 910.0), (200.0, 870.0), (300.0, 810.0))
    pipe = Pipe("0", "=A1", length_m=400, elevation_m=770, flow_lps=15, profile=profile)
    return Project([pipe], with_sizes(project, *stronger).criteria)


def renewed(project):
    doubled = with_pipe(project, "1", existing_mm=180.0, renew="parallel", extra_price=3.0)
    return with_pipe(doubled, "5", existing_mm=170.0)


def pumped(project):
    pump = Pump(station_cost=500, volume_m3=2e5, efficiency=0.7, tariff=0.1, rate=0.08, years=25)
    source = replace(project.criteria.sources[0], head_m=950.0, elevation_m=945.0, pump=pump)
    return replace(project, criteria=replace(project.criteria, sources=[source]))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
@pytest.mark.parametrize("language", list(Language))
@pytest.mark.parametrize(
    ("change", "has"),
    [
        (stepped, lambda design: len(design.pipes[0].segments) == 4),
        (renewed, lambda d: len({s.role for p in d.pipes for s in p.segments}) == 3),
        (pumped, lambda design: design.source_heads_m["0"] > 951),
    ],
    ids=["four sizes", "existing pipes", "a pump"],
)
def test_our_own_files_give_back_the_design(tmp_path, project, change, has, language, suffix):
    design = solve(change(project))
    assert has(design)
    (path,) = write_report(design_report(design), tmp_path / f"design{suffix}", language)
    saved = read_saved_design(path, design.project)
    assert [[tuple(piece) for piece in own] for own in saved.pieces] == [
        [(s.size, pytest.approx(s.length_m), s.role) for s in sized.segments]
        for sized in design.pipes
    ]
    assert saved.source_heads_m == pytest.approx(design.source_heads_m)
    assert saved.stated_cost == pytest.approx(design.pipe_cost)
    assert saved.warnings == ()


def test_a_pumped_result_needs_its_head(read, legacy, project):
    with pytest.raises(InputError, match="source 0 is pumped"):
        read(legacy, pumped(project))


def test_the_projects_water_level_wins_with_a_warning(read, project):
    record = solve(project).to_dict() | {"sources": [{"node": "0", "head_m": 961}]}
    saved = read(json.dumps(record), name="design.json")
    assert saved.source_heads_m == {"0": 960}
    assert "designed for 961.00 m" in saved.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "not JSON"),
        ("[]", "no design"),
        ("[" * 100_000, "no design"),
        ('{"status": "infeasible"}', "'pipes' is missing"),
        ('{"pipes": [{"segments": [{"inner_mm": NaN}], "from": 0, "to": 1}]}', "cannot be nan"),
        ('{"pipes": []}', "none of its pipes is in the network"),
    ],
    ids=range(6),
)
def test_other_json_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, name="design.json")
