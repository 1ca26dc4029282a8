"""The arguments and options of every command that takes a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument

from hydraulics.errors import Fault
from netopt.cli.options import Reading
from netopt.formats.data import Network
from netopt.formats.networks import read_network
from netopt.formats.projects import assemble
from netopt.network.criteria import Source
from netopt.network.project import Project


@dataclass(frozen=True)
class NetworkInput:
    data: Annotated[Path, Argument(help="The network: .data, CSV or xlsx.")]
    reading: Reading

    def network(self, sources: Sequence[Source], faults: list[Fault]) -> Network:
        return read_network(self.data, sources, self.reading.options(), faults)

    def project(self, gen: Path) -> Project:
        return assemble(self.network, gen, self.reading.options())
