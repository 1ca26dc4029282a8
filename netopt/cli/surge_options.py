"""The options of `solve` for screening a design for water hammer."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from hydraulics.errors import InputError
from netopt.cli.curve_options import STUDIES
from netopt.network.catalogue import Size
from netopt.network.limits import ranges
from netopt.report.design.summary import Addition
from netopt.sizing.design import Design


@dataclass(frozen=True)
class SurgeOptions:
    surge: Annotated[
        bool,
        Option(
            "--surge",
            help="Screen static pressure plus water hammer against each segment's class.",
            rich_help_panel=STUDIES,
        ),
    ] = False
    wave_speed: Annotated[
        float | None,
        Option(
            metavar="M/S",
            help="For --surge: the wave speed of sizes that have none and are not PE or PVC.",
            rich_help_panel=STUDIES,
        ),
    ] = None

    def __post_init__(self) -> None:
        if self.wave_speed is None:
            return
        low, high = ranges(Size)["wave_speed_ms"]
        if not low <= self.wave_speed <= high:
            raise InputError(f"--wave-speed is {self.wave_speed:g}; give {low:g} to {high:g} m/s")
        if not self.surge:
            raise InputError("--wave-speed needs --surge; add it")

    def additions(self, design: Design) -> list[Addition]:
        if not self.surge:
            return []
        from netopt.operation.surge import screen_surge
        from netopt.report.design.surge import surge_addition

        return [surge_addition(screen_surge(design, wave_speed_ms=self.wave_speed))]
