"""The example projects that ship with netopt."""

import shutil
import tomllib
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from hydraulics.errors import InputError, suggestion
from netopt.formats.files import file_error, write_whole

_ABOUT = "about.toml"


@dataclass(frozen=True)
class Example:
    """`command` is what follows `netopt` to run it in its folder."""

    name: str
    title: str
    command: str
    files: tuple[Path, ...]


def examples() -> list[Example]:
    package = Path(__file__).resolve().parents[1]
    installed = package / "example_data"
    root = installed if installed.is_dir() else package.parent / "data"
    return [
        Example(
            name=about.parent.name,
            files=tuple(sorted(p for p in about.parent.iterdir() if p.is_file() and p != about)),
            **tomllib.loads(about.read_text(encoding="utf-8")),
        )
        for about in sorted(root.glob(f"*/{_ABOUT}"))
    ]


def find_example(name: str) -> Example:
    known = {example.name: example for example in examples()}
    if name not in known:
        raise InputError(f"there is no example '{name}'; {suggestion(name, known)}")
    return known[name]


def copy_example(example: Example, folder: Path) -> None:
    """Copy its files, unless that would replace a file that differs."""
    for file in example.files:
        target = folder / file.name
        if target.exists() and (target.is_dir() or target.read_bytes() != file.read_bytes()):
            raise file_error(target, "already exists and differs; choose another folder")
    for file in example.files:
        write_whole(folder / file.name, partial(shutil.copyfile, file))
