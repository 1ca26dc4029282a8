"""The report of a network that is only being converted."""

from collections.abc import Sequence

from netopt.formats.data import network_sheet, write_data
from netopt.formats.sheets import write_xlsx
from netopt.language import Text, phrase
from netopt.network.pipe import Pipe
from netopt.report.document import Report


def network_report(pipes: Sequence[Pipe], warnings: Sequence[str]) -> Report:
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
        data=lambda: {"pipe_count": len(pipes), "hydrant_count": hydrants, "length_m": length},
        sheets=[sheet],
        warnings=warnings,
        writers={
            ".data": lambda path, _: write_data(path, pipes),
            ".xlsx": lambda path, language: write_xlsx(path, [sheet], language),
        },
    )
