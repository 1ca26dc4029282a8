"""Everything that can be wrong with a case, each fault with its key and remedy."""

from collections.abc import Iterator

import numpy as np

from hydraulics.constants import GRAVITY, MILLIMETRE
from outfall.case import MAX_LENGTH, Ballast, Case, Pipe, Section, Span
from outfall.keys import KeyFault, value_problem, walk
from outfall.morison import COEFFICIENT_SETS
from outfall.stations import NUDGE, Stations, joints, stations_at

MAX_ENTRIES = 500
_MAX_LOW_FLOWS = 10
_SOIL_KEYS = {"sand": ("friction_deg", "nq", "ngamma"), "clay": ("cohesion_kpa",)}
_LEAST_SLENDERNESS = 10


def case_faults(case: Case) -> list[KeyFault]:
    faults = [
        KeyFault(path, problem)
        for path, key, value in walk(case)
        if (problem := value_problem(key, value))
    ]
    faults += _sizes(case)
    if faults:
        return faults
    for rule in (_fluids, _walls, _ports, _choices, _stretches):
        faults += rule(case)
    if all(zone.to_m > zone.from_m for zone in case.ballast):
        edges = joints(case)
        ends = stations_at(case, np.column_stack([edges[:-1] + NUDGE, edges[1:] - NUDGE]).ravel())
        faults += _laying(case, ends)
        if not any(_walls(case)):
            faults += _fit(case)
    return list(dict.fromkeys(faults))


def _sizes(case: Case) -> Iterator[KeyFault]:
    if not case.section:
        yield KeyFault("section", "is empty; add a [[section]] with length_m and outer_mm")
    elif case.length_m > MAX_LENGTH:
        yield KeyFault("section", f"lengths add up to over {MAX_LENGTH:g} m; give them in metres")
    for key in ("section", "ballast", "coating", "fitting"):
        if len(getattr(case, key)) > MAX_ENTRIES:
            yield KeyFault(key, f"has more than the limit of {MAX_ENTRIES} entries; merge some")
    if len(case.flow.low_lps) > _MAX_LOW_FLOWS:
        yield KeyFault("flow.low_lps", f"lists more than {_MAX_LOW_FLOWS} flows; drop some")


def _fluids(case: Case) -> Iterator[KeyFault]:
    flow, sea = case.flow, case.sea
    highest = {"low_lps": max(flow.low_lps, default=0), "daily_peak_lps": flow.daily_peak_lps or 0}
    for key, value in highest.items():
        if value > flow.design_lps:
            yield KeyFault(f"flow.{key}", f"is {value:g}; it cannot exceed flow.design_lps")
    if flow.density_kgm3 >= sea.density_kgm3:
        yield KeyFault(
            "flow.density_kgm3",
            f"is {flow.density_kgm3:g}; these methods need an effluent lighter than the sea, "
            f"{sea.density_kgm3:g} kg/m³",
        )
    if abs(sea.unit_weight / (sea.density_kgm3 * GRAVITY) - 1) > 0.001:
        yield KeyFault(
            "sea.unit_weight_knm3",
            f"is {sea.unit_weight_knm3:g}, but sea.density_kgm3 gives "
            f"{sea.density_kgm3 * GRAVITY / 1e3:.2f}; correct it or leave it out",
        )
    if case.soil.unit_weight_knm3 * 1e3 <= sea.unit_weight:
        yield KeyFault("soil.unit_weight_knm3", "is less than the sea's; give the saturated weight")


def _walls(case: Case) -> Iterator[KeyFault]:
    for number, section in enumerate(case.section, 1):
        wall = section.wall_mm or case.pipe.wall_mm
        radius = min(section.outer_mm, section.end_outer_mm or section.outer_mm) / 2
        if wall >= radius:
            yield KeyFault(
                f"section[{number}].wall_mm" if section.wall_mm else "pipe.wall_mm",
                f"is {wall:g}, but the radius of section {number} is only {radius:g} mm; "
                "make the wall thinner or the pipe larger",
            )


def _ports(case: Case) -> Iterator[KeyFault]:
    ports = case.ports
    if len(ports.each_mm) != ports.count:
        yield KeyFault(
            "ports.diameter_mm",
            f"lists {len(ports.each_mm)} sizes for {ports.count} ports; give one, or one for each",
        )
    if ports.length_m > case.length_m + 1e-6:
        yield KeyFault(
            "ports.spacing_m",
            f"times ports.count is {ports.length_m:g} m, but the pipe is {case.length_m:g} m long; "
            "lengthen a section, or use fewer or closer ports",
        )
    if ports.shape == "riser" and case.riser is None:
        yield KeyFault("ports.shape", "is 'riser'; add a [riser] with diameter_mm and length_m")
    if ports.shape != "riser" and case.riser:
        yield KeyFault("riser", "is given, but ports.shape is not 'riser'; change one of them")
    if ports.shape != "riser" and ports.direction == "seaward":
        yield KeyFault("ports.direction", "is 'seaward', which needs ports.shape = \"riser\"")
    if case.riser and max(ports.diameter_mm, default=0) > case.riser.diameter_mm:
        yield KeyFault("riser.diameter_mm", "is less than ports.diameter_mm; make the riser larger")


def _choices(case: Case) -> Iterator[KeyFault]:
    """Keys that one choice makes necessary."""
    for key in _SOIL_KEYS[case.soil.kind]:
        if getattr(case.soil, key) is None:
            yield KeyFault(f"soil.{key}", f"is missing; {case.soil.kind} needs it")
    waves = case.waves
    if waves.lift is None and COEFFICIENT_SETS[waves.coefficients][0].lift is None:
        yield KeyFault("waves.lift", f"is missing; the set '{waves.coefficients}' has no lift")
    for number, fitting in enumerate(case.fitting, 1):
        if (fitting.kind is None) == (fitting.k is None):
            yield KeyFault(f"fitting[{number}]", "needs either kind or k; give one of them")
    if case.surge and (case.surge.tower_area_m2 is None) != (case.surge.tower_floor_m is None):
        yield KeyFault("surge", "has half a tower; give both tower_area_m2 and tower_floor_m")
    if case.span and case.soil.subgrade_knm3 is None:
        yield KeyFault("soil.subgrade_knm3", "is missing; the [span] needs it for its springs")


def _stretches(case: Case) -> Iterator[KeyFault]:
    stretches: dict[str, Ballast | Span] = {"span": case.span} if case.span else {}
    stretches |= {f"ballast[{number}]": zone for number, zone in enumerate(case.ballast, 1)}
    for name, stretch in stretches.items():
        if not stretch.from_m < stretch.to_m <= case.length_m + 1e-6:
            yield KeyFault(
                f"{name}.to_m",
                f"is {stretch.to_m:g}; it must lie beyond from_m, {stretch.from_m:g}, "
                f"and within the pipe's {case.length_m:g} m",
            )


def _laying(case: Case, ends: Stations) -> Iterator[KeyFault]:
    tables: dict[str, Pipe | Section] = {"pipe": case.pipe}
    tables |= {f"section[{number}]": section for number, section in enumerate(case.section, 1)}
    for name, table in tables.items():
        burial = case.pipe.burial_m if table.burial_m is None else table.burial_m
        if (table.embedment_m or 0) > burial:
            yield KeyFault(f"{name}.embedment_m", f"is more than burial_m, {burial:g}; raise that")
    crown = ends.gap + ends.diameter - ends.burial
    problems = {
        "is both buried and raised; set burial_m or gap_m to 0": ends.gap * ends.burial > 0,
        "rests on the bed; give contact_width_m in it or in [pipe]": np.isnan(ends.contact_width),
        "is not wholly under water; correct sea.depth_m or the slope, and put any pipe on land "
        "in shore.length_m": ends.depth <= np.maximum(crown, 0.01),
    }
    for problem, wrong in problems.items():
        for index in np.unique(ends.section[wrong]):
            yield KeyFault(f"section[{index + 1}]", problem)


def _fit(case: Case) -> Iterator[KeyFault]:
    """Whether the ports and the span suit the pipe where they are."""
    ports = case.ports
    if len(ports.each_mm) == ports.count and ports.length_m <= case.length_m + 1e-6:
        at = stations_at(case, case.length_m - ports.spacing_m * (np.arange(ports.count) + 0.5))
        too_large = np.array(ports.each_mm) * MILLIMETRE > at.bore
        for index in np.flatnonzero(too_large)[:1]:
            yield KeyFault(
                "ports.diameter_mm",
                f"is {ports.each_mm[index]:g} at port {index + 1}, where the bore is only "
                f"{at.bore[index] / MILLIMETRE:.0f} mm; make the port smaller",
            )
    if (span := case.span) and span.from_m < span.to_m <= case.length_m + 1e-6:
        middle = stations_at(case, np.array([(span.from_m + span.to_m) / 2]))
        shortest = _LEAST_SLENDERNESS * float(middle.outer[0])
        if span.to_m - span.from_m < shortest:
            yield KeyFault("span.to_m", f"leaves too short a span for a beam; give {shortest:g} m")
