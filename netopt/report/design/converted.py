"""The report of a network that is only being converted."""

from collections.abc import Iterator, Sequence

from netopt.formats.project.data import network_sheet, write_data
from netopt.formats.sheets import write_xlsx
from netopt.formats.tables.numbers import unambiguous
from netopt.language import Text, phrase
from netopt.network.criteria import Source
from netopt.network.pipe import Pipe
from netopt.report.document import Report


def network_report(
    pipes: Sequence[Pipe],
    warnings: Sequence[str],
    *,
    sources: Sequence[Source] = (),
    crs: str | None = None,
) -> Report:
    hydrants, length = sum(pipe.is_hydrant for pipe in pipes), sum(pipe.length_m for pipe in pipes)
    sheet = network_sheet(pipes)
    return Report(
        title=Text("Network", "Şebeke"),
        verdict=phrase(
            "Converted {pipes} pipes, {length:,.0f} m long, with {hydrants} hydrants.",
            "{pipes} boru ({length:,.0f} m) ve {hydrants} hidrant dönüştürüldü.",
            pipes=len(pipes),
            length=float(length),
            hydrants=hydrants,
        ),
        data=lambda: {
            "pipe_count": len(pipes),
            "hydrant_count": hydrants,
            "length_m": length,
            "sources": [
                {"node": s.node, "head_m": s.head_m, "elevation_m": s.elevation_m} for s in sources
            ],
        },
        notes=list(_not_in_the_table(sources, crs)),
        sheets=[sheet],
        warnings=warnings,
        writers={
            ".data": lambda path, _: write_data(path, pipes),
            ".xlsx": lambda path, language: write_xlsx(path, [sheet], language),
        },
    )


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
