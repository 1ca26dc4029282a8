"""The files that only a design can be written as."""

from collections.abc import Sequence
from pathlib import Path

from netopt.formats.data import write_data
from netopt.formats.layers import PointLayer
from netopt.report.document import Writer
from netopt.sizing.design import Design

DESIGN_FORMATS = (".data", ".inp")


def design_writers(design: Design, layers: Sequence[PointLayer]) -> dict[str, Writer]:
    def epanet(path: Path, _: object) -> None:
        from netopt.formats.epanet.writer import write_inp

        write_inp(path, design)

    return {".data": lambda path, _: write_data(path, design.project.pipes), ".inp": epanet}
