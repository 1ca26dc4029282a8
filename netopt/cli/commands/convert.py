"""`netopt convert`: write a network as a plain table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hydraulics.errors import Fault, raise_faults
from netopt.cli.network_input import NetworkInput
from netopt.formats.numbers import unambiguous
from netopt.language import phrase
from netopt.network.criteria import Source
from netopt.report.document import Report
from netopt.report.network import network_report

FORMATS = (".data", ".csv", ".xlsx")


def run(
    network: NetworkInput,
    target: Annotated[Path, Argument(help="The file to write: .data, .csv or .xlsx.")],
    gen: Annotated[
        Path | None, Option(help="A .gen file, whose sources the network is checked against.")
    ] = None,
) -> Report:
    """Turn any readable network into .data, CSV or xlsx."""
    if gen:
        project = network.project(gen)
        report = network_report(project.pipes, project.warnings)
        sources, crs = project.criteria.sources, project.crs
    else:
        faults: list[Fault] = []
        read = network.network((), faults)
        raise_faults(faults)
        report, sources, crs = network_report(read.pipes, read.warnings), read.sources, read.crs
    return replace(report, notes=[*report.notes, *_not_in_the_table(sources, crs)])


def _not_in_the_table(sources: Sequence[Source], crs: str | None) -> Iterator[str]:
    for source in sources:
        yield phrase(
            "The .gen file must list source {node}: head {head}, elevation {elevation}.",
            "{node} kaynağı .gen dosyasında bulunmalıdır: head {head}, elevation {elevation}.",
            node=source.node,
            head=unambiguous(round(source.head_m, 4)),
            elevation=unambiguous(round(source.elevation_m, 4)),
        )
    if crs:
        yield phrase(
            "The table does not hold its CRS; to write maps from it, give --crs {crs}",
            "Tabloda koordinat sistemi yer almaz; harita yazarken --crs {crs} verin",
            crs=crs,
        )
