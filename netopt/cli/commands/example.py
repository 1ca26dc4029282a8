"""`netopt example`: copy an example project out of the package."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from netopt.formats.examples import copy_example, examples, find_example


def run(
    name: Annotated[str | None, Argument(help="Which example. Leave out to list them.")] = None,
    folder: Annotated[
        Path | None, Argument(help="Where to put it. By default, a folder of its name.")
    ] = None,
) -> None:
    """Copy an example project into a folder."""
    if name is None:
        for example in examples():
            print(f"{example.name:<18}{example.title}")
        print("\nCopy one with: netopt example NAME [FOLDER]")
        return
    example = find_example(name)
    folder = folder or Path(name)
    copy_example(example, folder)
    print(f"Copied {name} to {folder}. In that folder, run:\n\n  netopt {example.command}")
