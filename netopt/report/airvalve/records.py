"""Air valves and washouts as plain records, for JSON and GIS layers."""

from typing import Any

from airvalve import Criteria, Orifice, Selection, Valve, Washout
from airvalve.plan import Siphon
from airvalve.selection import Check
from airvalve.transport import SlowFall
from hydraulics.air import BAR
from hydraulics.constants import LITRE

HOUR = 3600.0


def millimetres(metres: float) -> float:
    """Rounded just enough that 4.76 mm comes back as it went in."""
    return round(metres * 1e3, 6)


def orifice_mm(orifice: Orifice | None) -> float | None:
    return None if orifice is None else millimetres(orifice.diameter)


def model_of(selection: Selection) -> str | None:
    orifices = (selection.large, selection.small)
    return " + ".join(dict.fromkeys(o.model for o in orifices if o and o.model)) or None


def selection_record(selection: Selection) -> dict[str, Any]:
    return {
        "kind": selection.kind.value,
        "small_orifice_mm": orifice_mm(selection.small),
        "large_orifice_mm": orifice_mm(selection.large),
        "count": selection.count,
        "adequate": selection.adequate,
        "governing_duty": selection.governing.demand.duty.value,
        "model": model_of(selection),
        "dual_body": selection.dual_body,
        "duties": [_check_record(check) for check in selection.checks],
    }


def valve_record(valve: Valve) -> dict[str, Any]:
    return {
        "chainage_m": valve.chainage,
        "reason": "; ".join(valve.reasons),
        "elevation_m": valve.elevation,
        "pipe_inner_mm": millimetres(valve.bore),
        "pressure_m": valve.pressure,
        "static_pressure_m": valve.static_pressure,
        "vacuum_check": valve.vacuum_check,
        "vent_height_m": valve.vent_height,
    } | selection_record(valve.selection)


def washout_record(washout: Washout) -> dict[str, Any]:
    return {
        "chainage_m": washout.chainage,
        "elevation_m": washout.elevation,
        "diameter_mm": millimetres(washout.diameter),
        "head_m": washout.head,
        "volume_m3": washout.volume,
        "flow_lps": washout.flow / LITRE,
        "throttled": washout.throttled,
        "draining_time_h": washout.time / HOUR,
    }


def slow_fall_record(fall: SlowFall) -> dict[str, Any]:
    return {
        "start_m": fall.start,
        "end_m": fall.end,
        "velocity_ms": fall.velocity,
        "clearing_velocity_ms": fall.needed,
    }


def siphon_record(siphon: Siphon) -> dict[str, Any]:
    return {"chainage_m": siphon.chainage, "vacuum_m": siphon.vacuum, "limit_m": siphon.limit}


def criteria_record(criteria: Criteria) -> dict[str, Any]:
    return {
        "spacing_m": criteria.spacing,
        "min_spacing_m": criteria.min_spacing,
        "min_bump_m": criteria.min_bump,
        "level_slope": criteria.level_slope,
        "slope_change": criteria.slope_change,
        "prefer_combination": criteria.prefer_combination,
        "both_sides": criteria.both_sides,
        "hydrant_bore_mm": millimetres(criteria.hydrant_bore),
        "min_pressure_m": criteria.min_pressure,
        "fill_velocity_ms": None if criteria.fill_flow else criteria.fill_velocity,
        "fill_flow_lps": criteria.fill_flow and criteria.fill_flow / LITRE,
        "drain_velocity_ms": criteria.drain_velocity,
        "altitude_m": criteria.altitude,
    }


def _check_record(check: Check) -> dict[str, Any]:
    return {
        "duty": check.demand.duty.value,
        "demand_m3s": check.demand.air,
        "pressure_difference_bar": check.demand.difference / BAR,
        "capacity_m3s": check.capacity,
    }
