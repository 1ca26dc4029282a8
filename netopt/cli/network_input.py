"""The arguments and options of every command that takes a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hydraulics.errors import Fault
from netopt.cli.options import Reading
from netopt.formats.data import Network
from netopt.formats.networks import read_network
from netopt.formats.projects import assemble
from netopt.network.criteria import Source
from netopt.network.project import Project


@dataclass(frozen=True)
class NetworkInput:
    data: Annotated[Path, Argument(help="The network: .data, CSV, xlsx or EPANET .inp.")]
    reading: Reading
    open_loops: Annotated[
        bool,
        Option("--open-loops", help="Remove the pipes that close an EPANET file's loops."),
    ] = False

    def network(self, sources: Sequence[Source], faults: list[Fault]) -> Network:
        options = self.reading.options()
        return read_network(self.data, sources, options, faults, open_loops=self.open_loops)

    def project(self, gen: Path) -> Project:
        return assemble(self.network, gen, self.reading.options())
