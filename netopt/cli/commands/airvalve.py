"""`netopt airvalve`: air valves and washouts along a profile, or one valve alone."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from airvalve import MATERIALS, Criteria, Kind, Material, plan_line, size_valve
from airvalve.checks import outside
from airvalve.collapse import SAFETY_FACTOR
from airvalve.grade import ROUGHNESS
from airvalve.profile import MAX_LEVEL
from hydraulics.constants import LITRE, MILLIMETRE
from hydraulics.errors import InputError, raise_faults, suggestion
from netopt.cli.air_options import AirOptions
from netopt.cli.options import Reading
from netopt.formats.airvalve.profile import Pipeline, read_profile
from netopt.language import Text
from netopt.report.airvalve.summary import line_report, valve_report
from netopt.report.airvalve.warnings import haste, pipe_slips
from netopt.report.document import Fact, Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS)

_WALL = "Collapse of exposed pipe"
_ALONE = "One valve, without a profile"


@dataclass(frozen=True)
class Wall:
    wall: Annotated[
        float | None, Option(metavar="MM", help="Wall thickness.", rich_help_panel=_WALL)
    ] = None
    material: Annotated[
        str | None, Option(help=f"One of {', '.join(MATERIALS)}.", rich_help_panel=_WALL)
    ] = None
    modulus: Annotated[
        float | None,
        Option(metavar="GPA", help="Young's modulus of any other.", rich_help_panel=_WALL),
    ] = None
    poisson: Annotated[
        float | None, Option(help="Its Poisson's ratio; 0.3 if left out.", rich_help_panel=_WALL)
    ] = None
    safety_factor: Annotated[
        float, Option(help="On the collapse pressure: 3 or 4.", rich_help_panel=_WALL)
    ] = SAFETY_FACTOR

    def elastic(self) -> Material | None:
        """The named material, with any modulus or ratio given in place of its own."""
        name = self.material and self.material.lower()
        if name is not None and name not in MATERIALS:
            hint = suggestion(name, MATERIALS)
            raise InputError(f"unknown --material '{self.material}'; give --modulus, or {hint}")
        if name is None and self.modulus is None:
            return None
        known = MATERIALS[name or "steel"]
        return Material(
            known.modulus if self.modulus is None else self.modulus * 1e9,
            known.poisson if self.poisson is None else self.poisson,
        )


@dataclass(frozen=True)
class Alone:
    elevation: Annotated[
        float | None,
        Option(metavar="M", help="The valve's level; 0 if left out.", rich_help_panel=_ALONE),
    ] = None
    slope: Annotated[
        float | None,
        Option(metavar="M/M", help="The steeper side's, for a burst.", rich_help_panel=_ALONE),
    ] = None
    kind: Annotated[
        Kind | None, Option(help="Its type; combination if left out.", rich_help_panel=_ALONE)
    ] = None


def run(
    profile: Annotated[
        Path | None,
        Argument(help="A table of chainage and elevation. Leave out to size one valve."),
    ] = None,
    *,
    diameter: Annotated[float | None, Option(metavar="MM", help="The pipe's bore.")] = None,
    flow: Annotated[float | None, Option(metavar="LPS", help="The working flow.")] = None,
    head: Annotated[
        float | None, Option(metavar="M", help="The hydraulic grade at the start: a level.")
    ] = None,
    static_level: Annotated[
        float | None, Option(metavar="M", help="The level at rest; by default the highest grade.")
    ] = None,
    roughness: Annotated[float, Option(metavar="MM", help="For the hydraulic grade.")] = (
        ROUGHNESS / MILLIMETRE
    ),
    cover: Annotated[
        float, Option(metavar="M", help="The elevations are the ground's; the pipe is this deep.")
    ] = 0.0,
    fill_flow: Annotated[
        float | None, Option(metavar="LPS", help="The filling flow, in place of a velocity.")
    ] = None,
    both_sides: Annotated[
        bool, Option("--both-sides", help="Put a valve on both sides of every line valve.")
    ] = False,
    air: AirOptions,
    wall: Wall,
    alone: Alone,
    reading: Reading,
) -> Report:
    """Place and size air valves and washouts along a pipeline."""
    raise_faults(
        [
            *outside("--diameter", diameter, 10, 20_000, "mm"),
            *outside("--flow", flow, 0, 1e6, "l/s"),
            *outside("--head", head, -MAX_LEVEL, MAX_LEVEL, "m"),
            *outside("--static-level", static_level, -MAX_LEVEL, MAX_LEVEL, "m"),
            *outside("--roughness", roughness, 0, 9, "mm"),
            *outside("--cover", cover, 0, 20, "m"),
            *outside("--wall", wall.wall, 0.1, 1000, "mm"),
            *outside("--safety-factor", wall.safety_factor, 1, 20),
            *outside("--elevation", alone.elevation, -MAX_LEVEL, MAX_LEVEL, "m"),
        ]
    )
    criteria, warnings = air.criteria(reading.options())
    criteria = replace(criteria, fill_flow=_si(fill_flow, LITRE), both_sides=both_sides)
    pipeline = Pipeline(
        bore=_si(diameter, MILLIMETRE),
        flow=_si(flow, LITRE),
        head=head,
        static_level=static_level,
        roughness=roughness * MILLIMETRE,
        cover=cover,
        wall=_si(wall.wall, MILLIMETRE),
        material=wall.elastic(),
        safety_factor=wall.safety_factor,
    )
    if profile is None:
        return _one_valve(pipeline, alone, criteria, warnings)
    if alone != Alone():
        raise InputError("--elevation, --slope and --kind size one valve; drop them or the profile")
    line, doubts = read_profile(profile, pipeline, reading.options())
    given = [Fact(Text("Roughness", "Pürüzlülük"), roughness, "mm")]
    if cover:
        given.append(Fact(Text("Pipe below the ground", "Boru derinliği"), cover, "m"))
    plan = plan_line(line, criteria=criteria)
    return line_report(plan, criteria, given=given, warnings=[*warnings, *doubts])


def _si(value: float | None, unit: float) -> float | None:
    return None if value is None else value * unit


def _one_valve(pipeline: Pipeline, alone: Alone, criteria: Criteria, warnings: list[str]) -> Report:
    bore, flow, head = pipeline.bore, pipeline.flow, pipeline.head
    if bore is None or flow is None or head is None:
        raise InputError("name a profile, or size one valve with --diameter, --flow and --head")
    elevation = (alone.elevation or 0.0) - pipeline.cover
    if head < elevation:
        raise InputError(f"--head {head:g} is below the valve at {elevation:g} m; it is a level")
    if criteria.altitude is None:
        criteria = replace(criteria, altitude=elevation)
    pressure, vacuum = head - elevation, pipeline.vacuum(bore, pipeline.wall)
    selection = size_valve(
        bore=bore,
        flow=flow,
        pressure=pressure,
        slope=alone.slope or 0.0,
        kind=alone.kind or Kind.COMBINATION,
        vacuum=vacuum,
        criteria=criteria,
    )
    warnings = [*warnings, *pipe_slips(bore, flow, pressure), *haste(criteria, bore)]
    return valve_report(
        selection, criteria, pressure=pressure, slope=alone.slope, vacuum=vacuum, warnings=warnings
    )
