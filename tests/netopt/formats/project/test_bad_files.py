import zipfile

import networkx as nx
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netopt import InputError, ReadOptions, read_criteria, read_project
from netopt.formats import files
from netopt.formats.tables.fields import Field
from netopt.formats.tables.numbers import read_number, unambiguous


@pytest.fixture
def read(tmp_path, data):
    def run(text, **options):
        (tmp_path / "n.data").write_bytes(text.encode() if isinstance(text, str) else text)
        gen = data / "five-pipe/project.gen"
        return read_project(tmp_path / "n.data", gen, options=ReadOptions(**options))

    return run


HEAD = "from;to;length;elevation;area\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "0;1;800;;8", "n.data, line 2: elevation is missing"),
        (HEAD + "0;1;0;945;8", "line 2: length is 0; it must be at least 0.001 m"),
        (HEAD + "0;1;NaN;945;8", "length 'NaN' is not a number"),
        (HEAD + "0;1;1e999;945;8", "length '1e999' is not a number"),
        (HEAD + "0;1;800;945;#N/A", "area '#N/A' is not a number"),
        (HEAD + "0;1;800;945;8 kg", "in a unit that fits"),
        (HEAD + "0;1;800;945;01.02.2024", "turned it into a date"),
        (HEAD + "0;1;1.250;945;8", "could be 1.25 or 1250.*--decimal"),
        (HEAD + "0;1;1,250;945;8.5\n1;2;5;940;2,5", "could be 1.25 or 1250"),
        (HEAD.replace(";", ",") + "0,1,800,945,5,8", "6 cells under 5 columns"),
        ("from to length elevation area flow\n0 1 800 945 8", "put - in each empty cell"),
        (HEAD.replace("length", "length (kg)") + "0;1;8;945;8", "length cannot be in 'kg'"),
        ("from;to;length;uzunluk;elevation\n0;1;8;8;945", "both give length"),
        ("from;to;length;hight\n0;1;8;945", "no column for elevation; rename one of 'hight'"),
        (
            "from;to;length;elevation;Toplam alan;Debi\n0;1;8;945;3;4",
            "each pipe's or each hydrant's",
        ),
        ("from;to;length;elevation;profile\n0;1;8;945;4-940", "must be pairs"),
        ("0 1 800 945 8", "--columns"),
        (HEAD, "no rows"),
        ("length;from;to;elevation\n5;0;1;945\n#REF!;1;2;940", "length '#REF!' is not a number"),
        (f"{HEAD}0;Çıkış;8;945;8\n".encode() + b"0;\xfe;8;945;8", "line 3: this is not utf-8"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        (b"\xd0\xcf\x11\xe0 old", "save it as plain .xlsx"),
        (b"PK\x03\x04 cut short", "damaged"),
        ("\n" * 1_000_001 + "x", "limit of 1,000,000 lines"),
    ],
    ids=lambda value: repr(value)[-30:],
)
def test_a_bad_network_names_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_all_faults_come_in_one_pass(read):
    with pytest.raises(InputError) as caught:
        read(HEAD + "0;1;-5;945;8\n1;2;500;x;8\n3;2;500;940;8\n8;9;500;940;8\n")
    assert [fault.line for fault in caught.value.faults] == [2, 3, 4, 5]


@pytest.mark.parametrize(
    ("row", "decimal", "length"),
    [
        ("1.250;945;8", "comma", 1250),
        ("1.250;945;8", "point", 1.25),
        ("1,250;945;8", ".", 1250),
        ("1.250;945,5;8", None, 1250),
        ("1.250;945.5;8", None, 1.25),
        ("1.250;945.125;8", None, 1.25),  # no ground is 945,125 m high
        ("1.250,5;945;8", None, 1250.5),
        ("1 250;945;8", None, 1250),
    ],
)
def test_thousands_are_settled_by_the_file_or_by_the_option(read, row, decimal, length):
    assert read(f"{HEAD}0;1;{row}", decimal=decimal).pipes[0].length_m == length


def test_ids_are_text(read):
    assert [pipe.to_node for pipe in read(HEAD + "0;01;5;940;1\n01;1;5;940;1").pipes] == ["01", "1"]


@given(st.one_of(st.floats(-1e9, 1e9), st.integers(0, 10**6).map(lambda n: n / 1000)))
def test_a_number_that_we_write_reads_back_one_way(value):
    reading = read_number(unambiguous(value), Field("x"))
    assert (reading.value, reading.alternative) == (value, None)


def test_an_inflating_workbook_is_refused_unopened(read, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 20_000_000)
    with pytest.raises(InputError, match="unpacks to 19 MB"):
        read((tmp_path / "a.zip").read_bytes())


def test_a_formula_without_its_value_is_not_taken_for_an_empty_cell(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEAD.strip().split(";"))
    book.active.append([0, 1, 800, 945, "=4+4"])
    book.save(tmp_path / "f.xlsx")
    with pytest.raises(InputError, match="formula in cell E2"):
        read((tmp_path / "f.xlsx").read_bytes())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "module =",
            "modle =",
            r"line 7: unknown key 'modle' in \[demand\]; did you mean 'module'",
        ),
        ("[losses]", "[loses]", r"unknown section \[loses\]; did you mean 'losses'"),
        ("= sum", "= summ", "line 6: method cannot be 'summ'; did you mean 'sum'"),
        ("= 0.5", "= 0.3", "line 15: Lechapt-Calmon has no coefficients"),
        ("lechapt-calmon", "hazen-williams", "Hazen-Williams needs c"),
        ("node = 2", "node = 2\nnode = 3", "also set on line 11"),
        ("node = 2", "node 2", "write key = value"),
        ("node = 2", "node =", "has no value"),
        ("[pipes]", "[pipes]\ncatalogue = dsi", "both a catalogue and a table"),
        ("[demand]", "[pump]\ntariff = 1\n[demand]", r"\[pump\] needs station_cost"),
        ("0     960   955", "0 960 955\n0 950 940", "listed twice"),
        ("0     960   955", "0 960", "elevation is missing"),
        ("18.34  0.6", "18.34  1.6", "line 19: vmin 1.6 is above vmax"),
    ],
)
def test_a_bad_gen_names_the_cause(tmp_path, data, old, new, message):
    (tmp_path / "p.gen").write_text((data / "five-pipe/project.gen").read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_criteria(tmp_path / "p.gen")


@pytest.mark.parametrize(
    "pipes", ["", "[pipes]", "[pipes]\ninner price", "[pipes]\ncatalogue = x.csv"]
)
def test_an_empty_catalogue_is_refused(tmp_path, pipes):
    (tmp_path / "p.gen").write_text(f"[demand]\nmodule = 1\n{pipes}")
    with pytest.raises(InputError, match=r"is empty|is no file"):
        read_criteria(tmp_path / "p.gen")


def test_a_range_settles_what_would_else_be_a_thousand(tmp_path):
    (tmp_path / "p.gen").write_text(
        "[demand]\nu = 1,645\nnet_ratio = 90%\n[pipes]\ncatalogue = DSİ", "utf-8"
    )
    demand = read_criteria(tmp_path / "p.gen").demand
    assert (demand.u, demand.net_ratio) == (1.645, 0.9)


def test_a_failed_write_leaves_the_old_file_and_no_scratch(tmp_path):
    (tmp_path / "out.csv").write_text("old")

    def fail(path):
        path.write_text("half")
        raise OSError(28, "full")

    with pytest.raises(InputError, match="cannot be written"):
        files.write_whole(tmp_path / "out.csv", fail)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_rewritten_shapefile_does_not_keep_the_old_crs(tmp_path):
    (tmp_path / "a.prj").write_text("old")
    files.write_whole(tmp_path / "a.shp", lambda path: path.write_text("new"))
    assert [path.name for path in tmp_path.iterdir()] == ["a.shp"]


def test_a_confined_reader_stays_in_its_folder(tmp_path, data):
    (tmp_path / "p.gen").write_text("[pipes]\ncatalogue = ../prices.csv")
    with files.confined_to(tmp_path):
        with pytest.raises(InputError, match="plain file name"):
            read_criteria(tmp_path / "p.gen")
        with pytest.raises(InputError, match="only uploaded files"):
            read_criteria(data / "five-pipe/project.gen")


def test_units_that_could_belong_to_any_column_are_refused(read):
    with pytest.raises(InputError, match="line 2: it is not plain which column each unit is for"):
        read("from to length elevation area\nm m da\n0 1 800 945 80")


@pytest.mark.parametrize("row", ["Sum 2;1;2;500;;8", "Toplam;1;2;5oo;940;8", "#2;1;2;500;940;8"])
def test_a_row_that_may_be_a_pipe_is_not_dropped_in_silence(read, row):
    (warning,) = read(f"name;{HEAD}a;0;1;800;945;8\n{row}").warnings
    assert "line 3: skipped" in warning


def test_too_few_named_columns_are_counted(read):
    with pytest.raises(InputError, match="5 cells under 4 columns"):
        read("0 1 800 945 8", columns=("from", "to", "length", "elevation"))


def test_a_size_may_carry_its_usual_label(tmp_path):
    (tmp_path / "p.gen").write_text(
        "[pipes]\nnominal;inner;pn;price\nØ160;148;PN6;18\nDN 180;167;pn 12,5;22", "utf-8"
    )
    sizes = read_criteria(tmp_path / "p.gen").catalogue.sizes
    assert [size.label for size in sizes] == ["160 PN6", "180 PN12.5"]
    assert read_number("PN6", Field("length", {"m": 1.0})) is None


@pytest.mark.parametrize(
    ("network", "message"),
    [
        (nx.Graph({0: [1], 9: []}), "nodes 9 have no pipe"),
        (nx.Graph(), "graph is empty"),
        ([(0, 1)], "a list is no network"),
    ],
)
def test_a_bad_network_from_python_names_the_cause(data, network, message):
    with pytest.raises(InputError, match=message):
        read_project(network, data / "five-pipe/project.gen")
