"""Every command and Python example in the docs runs, in order, in an empty folder."""

import re
import shlex
from pathlib import Path

import pytest

from netopt.formats.examples import examples

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_a_pages_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in blocks(page):
        if language == "python":
            exec(code, names)
            continue
        for line in filter(None, code.replace("\\\n", "").splitlines()):
            program, *arguments = shlex.split(line, comments=True)
            if program == "cd":
                monkeypatch.chdir(arguments[0])
                continue
            assert program == "netopt", line
            result = cli(*arguments)
            assert result.exit_code == line.endswith("# exits 1"), f"{line}\n{result.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[2:] if f"docs/{page.name}" not in readme] == []


def test_every_example_is_listed_and_copies_out(cli, tmp_path):
    listing = cli("example").stdout
    for example in examples():
        assert example.name in listing
        assert example.command in cli("example", example.name, tmp_path / example.name).stdout
        assert len(list((tmp_path / example.name).iterdir())) == len(example.files) > 0
