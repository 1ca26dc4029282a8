"""What the page holds, read without a browser."""

import hashlib
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import netopt
from netopt.formats.sheets import Column, Sheet
from netopt.language import Language
from netopt.report.design.summary import design_report
from netopt.report.document import Chart, Report
from netopt.report.html import page, pictures, tables
from netopt.report.html.wording import Wording
from netopt.report.outputs import to_html

COMMANDS = [
    ("five-pipe", "solve project.data project.gen"),
    ("five-pipe", "solve project.data project.gen --source-head 940"),
    ("five-pipe", "check project.data project.gen"),
    ("layout", "layout hydrants.csv project.gen --steps 100"),
    ("legacy", "compare ."),
    ("air-valves", "airvalve profile.csv --diameter 500 --flow 250 --head 1010"),
    ("budget", "budget climate.csv --latitude 39.95"),
    ("bearing", "bearing peridotite.csv"),
    ("outfall-buried", "outfall case.toml"),
]


def bare(**parts):
    return Report(title="Title", verdict="Verdict", data=dict, **parts)


def words_of(html):
    """What can be read or heard, with the map's data but without the program."""
    html = re.sub(r'<style>.*?</style>|<script type="module">.*', "", html, flags=re.S)
    labels = re.findall(r'(?:label|alt|placeholder|data-none)="([^"]*)"', html)
    return " ".join([re.sub(r'<[^>]*>|"\w+":|"(kind|words)":"\w+"', " ", html), *labels])


@pytest.mark.parametrize(("example", "command"), COMMANDS)
def test_every_command_writes_a_turkish_page_with_its_verdict(
    cli, data, tmp_path, example, command
):
    folder, out = data / example, tmp_path / "report.html"
    words = [folder / word if (folder / word).exists() else word for word in command.split()]
    result = cli(*words, "--lang", "tr", "--out", out)
    html = out.read_text(encoding="utf-8")
    text = words_of(html).replace("&#39;", "'")
    assert result.stdout.splitlines()[0] in text
    assert ("Sağlanmıyor</strong>" in html) == (result.exit_code == 1)
    assert not re.findall(r"(?i)\b(?:the|and|of|rows?|pressure|cost|pipes|print|size)\b", text)
    assert str(data) not in html
    assert all(address.startswith(("data:", "#")) for address in addresses(html))


def addresses(html):
    return re.findall(r'\b(?:src|href)="([^"]*)"', html)


def test_inputs_are_listed_by_name_with_their_checksums(cli, data, tmp_path):
    files = [data / "five-pipe/project.data", data / "five-pipe/project.gen"]
    cli("solve", *files, "--out", tmp_path / "report.html")
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    for file in files:
        digest = hashlib.sha256(file.read_bytes()).hexdigest()
        assert re.search(f"<td>{file.name}</td>.*<code>{digest}</code>", html)
    assert f"netopt {netopt.__version__}" in html


def test_a_batch_with_bad_files_names_no_folder_of_the_machine(cli, data, tmp_path):
    for name in ("north", "south", "west"):
        shutil.copytree(data / "legacy", tmp_path / "batch" / name)
    (tmp_path / "batch/south/five-pipe.data").write_text("from to length elevation\n0 1 x 5\n")
    (tmp_path / "batch/west/five-pipe.gen").unlink()
    folders = sorted((tmp_path / "batch").iterdir())
    assert cli("compare", *folders, "--out", tmp_path / "report.html").exit_code == 2
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Bad input" in html
    assert "<td>north/five-pipe.data</td>" in html
    assert tmp_path.name not in html


def test_namesakes_keep_just_the_folders_that_tell_them_apart(tmp_path):
    paths = [tmp_path / name for name in ("a/x/p.data", "b/x/p.data", "b/x/p.gen")]
    words = Wording(Language.EN, paths)
    assert list(words.names.values()) == ["a/x/p.data", "b/x/p.data", "p.gen"]
    assert words.show(f"{paths[1]}:3: odd") == "b/x/p.data:3: odd"
    assert words.show(f"{tmp_path / 'b/x/lost.csv'} is missing") == "lost.csv is missing"


def test_an_input_that_has_gone_and_an_undecodable_name_still_give_a_page():
    html = page.render_page(bare(warnings=["a\udcff\0b"]), Language.EN, [Path("gone.data")])
    assert "could not be read again" in html
    assert "a\ufffd\ufffdb".encode() in html.encode()


def test_a_table_past_the_limit_says_what_is_missing():
    rows = [(number,) for number in range(tables.MOST_ROWS + 7)]
    html = to_html(bare(sheets=[Sheet("Long", [Column("N")], lambda: rows)]), Language.EN)
    assert html.count("<tbody>") == 5000
    assert "5,007 rows" in html
    assert "Only the first 5,000 rows" in html


def test_a_network_past_the_limit_says_why_it_has_no_map(five_pipes, monkeypatch):
    monkeypatch.setattr(page, "MOST_PIPES", 4)
    html = to_html(design_report(netopt.solve(five_pipes)), Language.EN)
    assert "more than 4 pipes has no map" in html
    assert 'id="plan"' not in html
    assert "Bill of quantities" in html


def test_charts_past_the_limit_are_counted_and_a_heavy_one_becomes_pixels(monkeypatch):
    points = np.random.default_rng(0).random((2, 15_000))
    light = Chart("light", "Light", lambda figure, _: figure.subplots(), (2, 2))
    heavy = Chart("heavy", "Heavy", lambda figure, _: figure.subplots().plot(*points, "."), (2, 2))
    monkeypatch.setattr(page, "MOST_CHARTS", 2)
    html = to_html(bare(charts=[light, heavy, light]), Language.EN)
    assert re.findall(r"data:image/([\w+]+)", html) == ["svg+xml", "png"]
    assert "Charts left out of this page: 1." in html
    assert pictures.picture_of(light, Wording(Language.EN)).address in html
