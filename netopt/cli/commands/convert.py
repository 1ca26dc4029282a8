"""`netopt convert`: write a network as a plain table."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hydraulics.errors import Fault, raise_faults
from netopt.cli.network_input import NetworkInput
from netopt.report.design.converted import network_report
from netopt.report.document import Report

FORMATS = (".data", ".csv", ".xlsx")


def run(
    network: NetworkInput,
    target: Annotated[Path, Argument(help="The file to write: .data, .csv or .xlsx.")],
    gen: Annotated[
        Path | None,
        Option(metavar="FILE", help="A .gen file, whose sources the network is checked against."),
    ] = None,
) -> Report:
    """Turn any readable network into .data, CSV or xlsx."""
    if gen:
        project = network.project(gen)
        return network_report(
            project.pipes, project.warnings, sources=project.criteria.sources, crs=project.crs
        )
    faults: list[Fault] = []
    read = network.network((), faults)
    raise_faults(faults)
    return network_report(read.pipes, read.warnings, sources=read.sources, crs=read.crs)
