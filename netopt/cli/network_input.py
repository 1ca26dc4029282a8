"""The arguments and options of every command that takes a network."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hydraulics.errors import Fault
from netopt.cli.gis_options import MAPS, Maps
from netopt.cli.options import Reading
from netopt.formats.project.data import Network
from netopt.formats.project.networks import read_network
from netopt.formats.project.reader import assemble
from netopt.network.criteria import Source
from netopt.network.project import Project


@dataclass(frozen=True)
class NetworkInput:
    data: Annotated[
        Path,
        Argument(
            help="The network: .data, CSV, xlsx or EPANET .inp; or its lines as a shapefile, "
            "GeoPackage, GeoJSON, GML, KML or DXF."
        ),
    ]
    reading: Reading
    maps: Maps
    points: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="The hydrants and the source, if the file of lines lacks them.",
            rich_help_panel=MAPS,
        ),
    ] = None
    problems: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Write the repairs, and what cannot be repaired, as layers: .gpkg .shp .geojson "
            ".dxf",
            rich_help_panel=MAPS,
        ),
    ] = None
    open_loops: Annotated[
        bool,
        Option("--open-loops", help="Remove the pipes that close an EPANET file's loops."),
    ] = False

    def network(self, sources: Sequence[Source], faults: list[Fault]) -> Network:
        gis = replace(self.maps.options(self.points), problems=self.problems)
        return read_network(
            self.data, sources, self.reading.options(), faults, gis=gis, open_loops=self.open_loops
        )

    def project(self, gen: Path) -> Project:
        return assemble(self.network, gen, self.reading.options())
