"""An outfall's results as JSON, from which its tables are also filled."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.constants import LITRE, MILLIMETRE
from outfall import Analysis, Ballast
from outfall.diffuser import PortFlows
from outfall.dynamics import HARMONICS, Dynamics, loading_harmonics, separation
from outfall.head import Head
from outfall.loads import design_wave
from outfall.stability import axial_thrust, ballast_needed, bearing_factor, thrust_factor
from outfall.stations import submerged_share

MODES_SHOWN = 3

Row = dict[str, Any]


def outfall_data(analysis: Analysis) -> Row:
    case, stability = analysis.case, analysis.stability
    flows = [_flow(*pair) for pair in zip(analysis.flows, analysis.heads, strict=True)]
    stations = _stations(analysis)
    data = {
        "passed": analysis.passed,
        "checks": [asdict(check) | {"passed": check.passed} for check in analysis.checks],
        "ports": flows[0]["ports"],
        "flows": flows,
        "surge": {
            "wave_speed_ms": analysis.transient.wave_speed,
            "reflection_time_s": analysis.transient.reflection_time,
            "hammer_m": analysis.transient.hammer,
            "tower_drawdown_m": analysis.transient.tower_drawdown,
            "tower_low_level_m": analysis.transient.tower_low_level,
        },
        "wave": _wave(analysis),
        "stability": {
            "sliding_swept": float(stability.swept.sliding.min()),
            "sliding_peaks_added": float(stability.peaks_added.sliding.min()),
            "ballast_swept_kn_per_m": float(stability.swept.ballast_needed.max()) / 1e3,
            "ballast_peaks_added_kn_per_m": float(stability.peaks_added.ballast_needed.max()) / 1e3,
            "ballast_needed_kn_per_m": max(row["ballast_needed_kn_per_m"] for row in stations),
            "thrust_kn": axial_thrust(case, analysis.flows[0]) / 1e3,
            "stations": stations,
        },
        "proposed_ballast": ballast_rows(analysis, analysis.proposed_ballast),
        "dynamics": _dynamics(analysis, analysis.dynamics) if analysis.dynamics else None,
        "case": asdict(case),
    }
    if record := analysis.record:
        data["record"] = {
            "peak_ms2": record.peak,
            "step_s": record.step,
            "duration_s": record.duration,
        }
    return data


def ballast_rows(analysis: Analysis, zones: Iterable[Ballast]) -> list[Row]:
    rows = []
    for zone in zones:
        submerged = zone.block_kn * submerged_share(analysis.case, zone.density_kgm3)
        derived = {"spacing_m": zone.spacing_m, "submerged_kn_per_m": submerged / zone.spacing_m}
        rows.append(asdict(zone) | derived)
    return rows


def _rows(columns: Mapping[str, Any]) -> list[Row]:
    lists = [column.tolist() for column in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def _flow(ports: PortFlows, head: Head) -> Row:
    diffuser = ports.diffuser
    columns = {
        "port": np.arange(len(ports.flow)) + 1,
        "at_m": diffuser.x,
        "bore_mm": (diffuser.bore / MILLIMETRE).round(3),
        "diameter_mm": (diffuser.port / MILLIMETRE).round(3),
        "flow_lps": ports.flow / LITRE,
        "energy_m": ports.energy,
        "pipe_velocity_ms": ports.pipe_velocity,
        "froude": ports.froude,
        "jet_reaction_kn": ports.jet_reaction / 1e3,
        "thrust_kn": ports.thrust / 1e3,
    }
    parts = {f"{name}_head_m": value for name, value in asdict(head).items()}
    total = {"flow_lps": round(ports.total / LITRE, 6), "total_head_m": head.total}
    return total | parts | {"ports": _rows(columns)}


def _wave(analysis: Analysis) -> Row:
    """The design wave, at the bed under the diffuser's head."""
    case, at = analysis.case, analysis.stability.stations
    wave = design_wave(case)
    head = int(np.searchsorted(at.x, case.head_at_m))
    across = analysis.stability.sea.orbital[head]
    return {
        "depth_m": wave.depth,
        "length_m": float(wave.length),
        "celerity_ms": float(wave.celerity),
        "bed_velocity_ms": float(wave.horizontal_velocity(0.0)),
        "bed_pressure_swing_kpa": float(wave.pressure_head(0.0)) * case.sea.unit_weight / 1e3,
        "keulegan_carpenter": float(across * wave.period / at.diameter[head]),
    }


def _stations(analysis: Analysis) -> list[Row]:
    case, stability, ports = analysis.case, analysis.stability, analysis.flows[0]
    at, sea = stability.stations, stability.sea
    forces: dict[str, Floats] = {
        "weight": stability.weight,
        "buoyancy": stability.buoyancy,
        "drag": sea.drag(sea.velocity(0.0)),
        "inertia": np.abs(sea.inertia(np.pi / 2)),
        "lift": sea.lift(sea.velocity(0.0)),
        "ballast": at.ballast,
        "ballast_needed": ballast_needed(case, stability, ports),
    }
    columns = {
        "at_m": at.x.round(3),
        "diameter_mm": (at.diameter / MILLIMETRE).round(3),
        "depth_m": at.depth.round(6),
        **{f"{name}_kn_per_m": force / 1e3 for name, force in forces.items()},
        "flotation": stability.full.flotation,
        "sliding_swept": stability.swept.sliding,
        "sliding_peaks_added": stability.peaks_added.sliding,
        "bearing": bearing_factor(case, stability, ports),
        "thrust": thrust_factor(case, stability, ports),
    }
    if empty := stability.air_filled:
        columns |= {"flotation_air_filled": empty.flotation, "sliding_air_filled": empty.sliding}
    return _rows(columns)


def _dynamics(analysis: Analysis, dynamics: Dynamics) -> Row:
    frequency = design_wave(analysis.case).frequency
    harmonics = HARMONICS if "wave" in dynamics.responses else ()
    return {
        "planes": [
            {
                "plane": name,
                "frequencies_rad_s": plane.modes.frequencies[:MODES_SHOWN].tolist(),
                "dry_frequency_rad_s": plane.dry_frequency,
                "single_degree_frequency_rad_s": plane.oscillator.frequency,
                "single_degree_mass_kg": plane.oscillator.mass,
                "single_degree_stiffness_kn_per_m": plane.oscillator.stiffness / 1e3,
            }
            for name, plane in dynamics.planes.items()
        ],
        "resonance": [
            {
                "plane": name,
                "harmonic": n,
                "frequency_rad_s": n * frequency,
                "margin_percent": 100 * separation(plane, n * frequency),
                "loads_plane": n in loading_harmonics(analysis.case, name),
            }
            for name, plane in dynamics.planes.items()
            for n in harmonics
        ],
        "responses": [
            {
                "cause": cause,
                "plane": name,
                "peak_mm": response.peak / MILLIMETRE,
                "at_m": response.at_m,
                "single_degree_peak_mm": response.single_degree_peak / MILLIMETRE,
            }
            for cause, moved in dynamics.responses.items()
            for name, response in moved.items()
        ],
    }
