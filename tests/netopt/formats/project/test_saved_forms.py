"""The five pipes as people save them. Every form must cost the paper's 94,605.90."""

import openpyxl
import pytest

from netopt import ReadOptions, read_project, solve

HEADER = ["from", "to", "line", "name", "length", "elevation", "area"]
TURKISH = [
    "Başlangıç Noktası No",
    "Bitiş Noktası No",
    "Boru İsmi",
    "Yapı Adı",
    "Uzunluk (m)",
    "Kot (m)",
    "Alan (ha)",
]
ROWS = [
    ["0", "1", "A", "Çıkış", "800", "945.0", ""],
    ["1", "2", "A", "Ağaçlı", "500", "920.0", ""],
    ["2", "3", "A", "H1", "300", "940.0", "8"],
    ["1", "5", "Y1", "İğne", "500", "900.0", "12"],
    ["2", "7", "Y2", "H1", "800", "945.0", "8"],
]


def table(header=HEADER, rows=ROWS, separator=";", empty=""):
    return "".join(separator.join(c or empty for c in row) + "\n" for row in [header, *rows])


def scaled(column, factor):
    return [
        [f"{float(c) * factor:g}" if c and at == column else c for at, c in enumerate(row)]
        for row in ROWS
    ]


@pytest.fixture
def check(tmp_path, data):
    def run(
        content, name="project.data", gen=data / "five-pipe/project.gen", warnings=0, **options
    ):
        path = tmp_path / name
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        design = solve(read_project(path, gen, options=ReadOptions(**options)))
        assert design.total_cost == pytest.approx(94_605.90, abs=0.005)
        assert [sized.pipe.to_node for sized in design.pipes] == ["1", "2", "3", "5", "7"]
        assert len(design.warnings) == warnings, design.warnings
        return design

    return run


@pytest.mark.parametrize("ends", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1254", "cp857"]
)
def test_encodings_and_line_ends(check, encoding, ends):
    content = table(TURKISH).replace("\n", ends).encode(encoding)
    design = check(content + (b"\x1a" if encoding == "cp857" else b""))
    assert [sized.pipe.name for sized in design.pipes] == [row[3] for row in ROWS]


def test_the_encoding_can_be_named(check):
    design = check(table().replace("Çıkış", "Río").encode("cp850", "replace"), encoding="cp850")
    assert design.pipes[0].pipe.name == "Río"


FORMS = {
    "spaces": table(separator="  ", empty="-"),
    "spaces, last cell left out": table(
        HEADER[:2] + HEADER[4:], [r[:2] + r[4:] for r in ROWS], " "
    ),
    "aligned, with gaps": "".join(
        "".join(f"{cell:<12}" for cell in [row[0], row[1], row[6], *row[2:6]]) + "\n"
        for row in [HEADER, *ROWS]
    ),
    "spaces, Turkish header": table(TURKISH, separator=" ", empty="-"),
    "aligned, long headings": "".join(
        "".join(f"{cell:>24}" for cell in [row[0], row[1], row[6], *row[2:6]]) + "\n"
        for row in [TURKISH, *ROWS]
    ),
    "tabs": table(separator="\t"),
    "runs of tabs": table(separator="\t\t", empty="-"),
    "commas": table(separator=","),
    "decimal commas": table().replace(".", ","),
    "quoted decimal commas": '"'
    + table(separator='","').replace(".", ",").replace("\n", '"\n"')[:-1],
    "title and empty rows": "Örnek sulaması; 2024\n\n;;;\n" + table().replace("\n", "\n;;;;;;\n"),
    "totals": table() + "TOPLAM;;;;2900;;28\n",
    "totals in spaces": table(separator=" ", empty="-") + "Total 2900 28\n",
    "trailing separators": table().replace("\n", ";;\n"),
    "comments": "# a note\n" + table().replace("12\n", "12 # the big one; check\n"),
    "hash in a name": table().replace("Ağaçlı", "Vana #2").replace("İğne", "Vana #3"),
    "capitals": table(["FROM", "TO", "LİNE", "NAME", "LENGTH", "ELEVATİON", "AREA"]),
    "Turkish capitals": table(
        ["BAŞLANGIÇ", "BİTİŞ", "BORU İSMİ", "YAPI ADI", "UZUNLUK", "KOT", "ALAN"]
    ),
    "no diacritics": table(
        ["baslangic", "bitis", "boru ismi", "yapi adi", "uzunluk", "bitis kotu", "hidrant alani"]
    ),
    "another order": table(HEADER[::-1], [row[::-1] for row in ROWS[::-1]]),
    "elevation after to": table(
        ["from", "to", "elevation", "length", "area"],
        [[*r[:2], r[5], r[4], r[6]] for r in ROWS],
        " ",
        "-",
    ),
    "kilometres": table(rows=scaled(4, 0.001)).replace("length", "length (km)"),
    "kilometres, spaced": table(rows=scaled(4, 0.001), separator=" ", empty="-").replace(
        "length", "length [km]"
    ),
    "kilometres, suffixed": table(rows=scaled(4, 0.001)).replace("length", "length_km"),
    "decares in a row of units": table(rows=[["", "", "", "", "m", "m", "(da)"], *scaled(6, 10)]),
    "decares above the header": ";;;;m;m;da\n" + table(rows=scaled(6, 10)),
    "decares aligned under the header": "".join(
        "".join(f"{cell:<12}" for cell in row) + "\n"
        for row in [HEADER, ["", "", "", "", "m", "m", "da"], *scaled(6, 10)]
    ),
    "ditto marks": table(
        [*HEADER[:2], *HEADER[3:], "line"],
        [[*r[:2], *r[3:], line] for r, line in zip(ROWS, 'A""Y"', strict=True)],
    ),
    "a unit in the cell": table().replace("800", "0.8 km"),
    "a header on two lines": table().replace("length", '"length\n(m)"'),
    "a repeated header": table(rows=[*ROWS[:2], HEADER, *ROWS[2:]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_text_forms(check, form):
    check(FORMS[form])


def test_an_unknown_column_gets_a_warning(check):
    design = check(table([*HEADER, "owner"], [[*row, "Ali"] for row in ROWS]), warnings=1)
    assert "unknown column 'owner'" in design.warnings[0]


def test_a_column_of_row_numbers_may_be_headed_with_a_hash(check):
    check(table(["#", *HEADER], [[str(n), *row] for n, row in enumerate(ROWS)]), warnings=1)


def test_sums_without_a_label_and_a_signature_are_skipped_with_a_warning(check):
    check(table() + "Hazırlayan: proje şubesi\n;;;;2900;;28\n", warnings=2)


def test_no_header_with_the_columns_named(check):
    content = "ÖRNEK SULAMASI\n" + table(ROWS[0], ROWS[1:], " ", "0")
    check(content, columns=("from", "to", "-", "name", "length (m)", "elevation", "area"))


def test_a_workbook_with_numeric_ids_and_a_cover_sheet(check, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Kapak"])
    sheet = book.create_sheet("Şebeke")
    for row in [["Başlık"], [], TURKISH, *ROWS, ["Toplam", None, None, None, 2900]]:
        sheet.append(
            [float(c) if isinstance(c, str) and c[:1].isdigit() else c or None for c in row]
        )
    book.save(tmp_path / "net.XLSX")
    check(None, "net.XLSX")


def test_names_in_capitals(check, tmp_path, data):
    (tmp_path / "A.GEN").write_bytes((data / "five-pipe/project.gen").read_bytes())
    check(table(), "A.DATA", gen=tmp_path / "a.gen")


def test_the_old_numbering(check):
    rows = [
        ["0", "1", "A", "A(Y1)"],
        ["1", "2", "A", "A (y2, Y9)"],
        ROWS[2][:4],
        ["4", "5", "Y1", ""],
        ["6", "7", "Y2", ""],
    ]
    design = check(table(rows=[old + row[4:] for old, row in zip(rows, ROWS, strict=True)]))
    assert [sized.pipe.from_node for sized in design.pipes] == ["0", "1", "2", "1", "2"]


GEN_FORMS = {
    "decimal commas": lambda text: text.replace(".", ","),
    "capitals": lambda text: text.upper().replace("I", "İ"),
    "from a spreadsheet": lambda text: "".join(
        (line if "=" in line else ";".join(line.split())) + ";;\r\n" for line in text.splitlines()
    ),
    "Turkish": lambda text: (
        text.replace("[demand]", "[Talep]")
        .replace("module", "Sulama modülü")
        .replace("= sum", "= toplam")
    ),
    "units": lambda text: text.replace("roughness = 0.5", "roughness (cm) = 0.05 # rough").replace(
        "hydrant = 2", "hydrant = 2 mSS"
    ),
    "a title": lambda text: "Örnek sulaması\n" + text,
}


@pytest.mark.parametrize("form", GEN_FORMS)
def test_gen_forms(check, tmp_path, data, form):
    text = GEN_FORMS[form]((data / "five-pipe/project.gen").read_text())
    (tmp_path / "p.gen").write_bytes(text.encode("cp1254"))
    check(table(), gen=tmp_path / "p.gen")


def test_a_price_list_in_its_own_file(check, tmp_path, data):
    settings, prices = (data / "five-pipe/project.gen").read_text().split("[pipes]")
    rows = [line.replace(".", ",").split() for line in prices.splitlines()[2:]]
    header = [
        "Malzeme",
        "Dış Çap (mm)",
        "İç Çap (mm)",
        "PN",
        "Birim Fiyat (TL/m)",
        "Vmin (m/s)",
        "Vmax",
    ]
    (tmp_path / "fiyat listesi.csv").write_bytes(table(header, rows).encode("cp1254"))
    (tmp_path / "p.gen").write_text(f"{settings}[pipes]\ncatalogue = fiyat listesi.csv\n")
    check(table(), gen=tmp_path / "p.gen")
