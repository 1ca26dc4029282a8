"""A comparison as JSON. What is not known is null."""

from dataclasses import asdict
from typing import Any

from netopt.report.compare.study import Outcome
from netopt.sizing.audit import Breach
from netopt.sizing.comparison import FLOW, PRESSURE, Difference, Laid

ERROR = "error"

_BREACH_UNITS = {"vmax": "ms", "vmin": "ms", "gradient": "m_per_km"}


def verdict_of(outcome: Outcome) -> str:
    return (outcome.comparison and outcome.comparison.verdict) or ERROR


def excess(cost: float | None, base: float | None) -> tuple[float | None, float | None]:
    """How far a cost is above another: in money, and in percent of it."""
    if cost is None or base is None:
        return None, None
    return cost - base, 100 * (cost - base) / base if base else None


def figures_record(outcome: Outcome) -> dict[str, Any]:
    figures = asdict(outcome.figures) if outcome.figures else {}
    keys = ("area_ha", "flow_lps", "length_m", "illustrative_prices")
    return {key: figures.get(key) for key in keys} | {
        "node_count": figures.get("nodes"),
        "hydrant_count": figures.get("hydrants"),
        "optimal": None if outcome.cost is None else outcome.optimal,
        "sizing_time_s": outcome.seconds,
        "reason": "\n".join(outcome.reasons) or None,
        "warnings": list(outcome.warnings),
    }


def project_record(outcome: Outcome) -> dict[str, Any]:
    found, result = outcome.comparison, outcome.entry.result
    old_cost = found.old_cost if found else outcome.entry.total
    difference, percent = excess(outcome.cost, old_cost)
    checked = found.breaches if found else None
    return {
        "name": outcome.name,
        "verdict": verdict_of(outcome),
        "legacy_cost": old_cost,
        "cost": outcome.cost,
        "difference": difference,
        "difference_percent": percent,
        "stated_cost": found.stated_cost if found else None,
        "result_file": str(result) if result else None,
        **figures_record(outcome),
        "differences": [_difference_record(d) for d in found.differences] if found else [],
        "legacy_breaches": None if checked is None else [_breach_record(b) for b in checked],
    }


def _difference_record(difference: Difference) -> dict[str, Any]:
    pipe = difference.ours.pipe
    key, old = _differing(difference.kind, difference.old)
    return {
        "from": pipe.from_node,
        "to": pipe.to_node,
        "pipe": pipe.label,
        "kind": difference.kind,
        f"legacy_{key}": old,
        key: _differing(difference.kind, difference.ours)[1],
    }


def _differing(kind: str, laid: Laid) -> tuple[str, Any]:
    if kind == FLOW:
        return "flow_lps", laid.flow_lps
    if kind == PRESSURE:
        return "pressure_m", laid.pressure_m
    return "segments", [
        {
            "material": segment.size.material,
            "nominal_mm": segment.size.nominal_mm,
            "inner_mm": segment.size.inner_mm,
            "pn_bar": segment.size.pn_bar,
            "role": segment.role,
            "length_m": segment.length_m,
        }
        for segment in laid.segments
    ]


def _breach_record(breach: Breach) -> dict[str, Any]:
    unit = _BREACH_UNITS.get(breach.kind, "m")
    return {
        "from": breach.pipe.from_node,
        "to": breach.pipe.to_node,
        "kind": breach.kind,
        f"value_{unit}": breach.value,
        f"limit_{unit}": breach.limit,
        "message": str(breach.message),
    }
