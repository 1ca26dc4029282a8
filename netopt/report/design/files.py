"""The files that only a design can be written as."""

from collections.abc import Sequence
from pathlib import Path

from netopt.formats.gis.options import WRITE_FORMATS
from netopt.formats.layers import PointLayer
from netopt.formats.project.data import write_data
from netopt.language import Language
from netopt.report.document import Writer
from netopt.sizing.design import Design

DESIGN_FORMATS = (".data", ".inp", *WRITE_FORMATS)


def design_writers(design: Design, layers: Sequence[PointLayer]) -> dict[str, Writer]:
    def as_data(path: Path, _: Language) -> None:
        write_data(path, design.project.pipes)

    def as_epanet(path: Path, _: Language) -> None:
        from netopt.formats.epanet.writer import write_inp

        write_inp(path, design)

    def as_map(path: Path, language: Language) -> None:
        from netopt.formats.gis.design_layers import write_design

        write_design(path, design, layers, language)

    return {".data": as_data, ".inp": as_epanet, **dict.fromkeys(WRITE_FORMATS, as_map)}
