"""Writing files whole, under the rules that Windows adds."""

from pathlib import Path

import pytest

from hydraulics.errors import InputError
from netopt.formats.files import write_whole


def test_a_file_is_made_in_a_folder_as_open_as_any_other(tmp_path):
    """On Windows a file keeps the access rights of the folder in which it was made."""
    modes = []
    write_whole(tmp_path / "a.csv", lambda path: modes.append(path.parent.stat().st_mode))
    (tmp_path / "plain").mkdir()
    assert modes == [(tmp_path / "plain").stat().st_mode]
    assert [path.name for path in tmp_path.iterdir()] == ["plain"]


def test_no_part_of_a_shapefile_is_replaced_while_one_is_open(tmp_path, monkeypatch):
    def shapefile(path, content=b"new", parts=(".dbf", ".shp")):
        for suffix in parts:
            path.with_suffix(suffix).write_bytes(content)

    def unless_open(move):
        def moved(source, target):
            if target == tmp_path / "a.shp":
                raise PermissionError(13, "in use by another process")
            return move(source, target)

        return moved

    shapefile(tmp_path / "a.shp", b"old", (".dbf", ".prj", ".shp"))
    for name in ("rename", "replace"):
        monkeypatch.setattr(Path, name, unless_open(getattr(Path, name)))
    with pytest.raises(InputError, match="open in another program"):
        write_whole(tmp_path / "a.shp", shapefile)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"] * 3
