"""What every command shares."""

from collections import defaultdict

import pytest
from typer.main import get_command

from netopt.cli.app import build_app


@pytest.fixture
def solve(cli, data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = data / "five-pipe"
    return lambda *options: cli("solve", folder / "project.data", folder / "project.gen", *options)


def test_what_is_written_is_told_in_the_language_asked_for(solve):
    assert solve("--out", "a.csv").stderr == "wrote a.csv\n"
    assert solve("--out", "a.csv", "--lang", "tr").stderr == "yazıldı: a.csv\n"
    assert "a.csv yazılmadı" in solve("--out=a.csv", "--lang=tr", "--hydrant-pressure=90").stderr


@pytest.mark.parametrize("bad", ["no-coordinates.gpkg", "a" * 300 + ".csv"], ids=["map", "name"])
def test_a_file_that_cannot_be_written_stops_no_other(solve, tmp_path, bad):
    result = solve("--out", bad, "--out", "a.csv")
    assert (result.exit_code, result.stderr.count("error: ")) == (2, 1)
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]


def test_a_flag_takes_the_same_kind_of_value_in_every_command():
    kinds = defaultdict(set)
    for command in get_command(build_app()).commands.values():
        for option in command.params:
            if option.opts[0].startswith("--"):
                kinds[option.opts[0]].add((option.type.name, option.multiple))
    assert {flag: found for flag, found in kinds.items() if len(found) > 1} == {}
