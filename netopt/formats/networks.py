"""Reading a network from any kind of file."""

from collections.abc import Sequence
from pathlib import Path

from hydraulics.errors import Fault
from netopt.formats.data import Network, parse_network
from netopt.formats.files import file_error
from netopt.formats.grid import open_grids
from netopt.formats.text import ReadOptions
from netopt.network.criteria import Source


def read_network(
    path: Path,
    sources: Sequence[Source],
    options: ReadOptions,
    faults: list[Fault],
    *,
    open_loops: bool = False,
) -> Network:
    """The file's pipes. Faults of single rows go to `faults`; worse ones are raised."""
    if path.suffix.lower() == ".inp":
        from netopt.formats.epanet.reader import read_inp

        return read_inp(path, sources, options, open_loops=open_loops)
    if open_loops:
        raise file_error(path, "--open-loops is for EPANET files; leave it out")
    return parse_network(open_grids(path, options), sources, options, faults)
