"""The air valve options that `airvalve` and `solve` share."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from airvalve import Criteria
from hydraulics.constants import MILLIMETRE
from netopt.formats.airvalve.valve_table import read_valve_table
from netopt.formats.text import ReadOptions

_DEFAULT = Criteria()


def _option(text: str, metavar: str | None = None, *flags: str) -> Any:
    return Option(*flags, help=text, metavar=metavar, rich_help_panel="Air valves")


@dataclass(frozen=True)
class AirOptions:
    spacing: Annotated[float, _option("Longest stretch without a valve.", "M")] = _DEFAULT.spacing
    min_bump: Annotated[float, _option("Ignore bumps and dips below this height.", "M")] = (
        _DEFAULT.min_bump
    )
    min_spacing: Annotated[
        float, _option("A change of slope this near another valve gets none.", "M")
    ] = _DEFAULT.min_spacing
    level_slope: Annotated[float, _option("Steepest slope that counts as level.", "M/M")] = (
        _DEFAULT.level_slope
    )
    slope_change: Annotated[float, _option("Least change of slope that needs a valve.", "M/M")] = (
        _DEFAULT.slope_change
    )
    prefer_combination: Annotated[
        bool,
        _option("Use combination valves wherever there is a choice.", None, "--prefer-combination"),
    ] = False
    hydrant_bore: Annotated[
        float, _option("Hydrants vent and drain pipes up to this bore; 0 for none.", "MM")
    ] = _DEFAULT.hydrant_bore / MILLIMETRE
    min_pressure: Annotated[
        float, _option("Head that a valve needs to seal; below it, a vent pipe.", "M")
    ] = _DEFAULT.min_pressure
    fill_velocity: Annotated[float, _option("Velocity of filling.", "M/S")] = _DEFAULT.fill_velocity
    drain_velocity: Annotated[float, _option("Velocity of draining.", "M/S")] = (
        _DEFAULT.drain_velocity
    )
    altitude: Annotated[
        float | None, _option("Height above sea level, if the elevations are not that.", "M")
    ] = None
    valve_table: Annotated[
        Path | None, _option("A maker's capacities, in place of the standard orifices.", "FILE")
    ] = None

    def criteria(self, reading: ReadOptions) -> tuple[Criteria, list[str]]:
        """The criteria, and any warnings about the maker's table."""
        criteria = Criteria(
            spacing=self.spacing,
            min_spacing=self.min_spacing,
            min_bump=self.min_bump,
            level_slope=self.level_slope,
            slope_change=self.slope_change,
            prefer_combination=self.prefer_combination,
            hydrant_bore=self.hydrant_bore * MILLIMETRE,
            min_pressure=self.min_pressure,
            fill_velocity=self.fill_velocity,
            drain_velocity=self.drain_velocity,
            altitude=self.altitude,
        )
        if self.valve_table is None:
            return criteria, []
        table = read_valve_table(self.valve_table, replace(reading, columns=None, sheet=None))
        return replace(
            criteria,
            small_orifices=table.small or criteria.small_orifices,
            large_orifices=table.large or criteria.large_orifices,
        ), list(table.warnings)
