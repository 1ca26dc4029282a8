"""What was measured along one borehole."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.errors import InputError, raise_faults

KN_M3_PER_KG_M3 = 9.80665e-3
"""Unit weight from density, by standard gravity as the source takes it."""

RANGES = {
    "vs_ms": (10.0, 6000.0),
    "vp_ms": (50.0, 10_000.0),
    "density_kg_m3": (500.0, 6000.0),
}
"""What ground can be, from peat to ore. Our own limits."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Log:
    """One value a sample, NaN where it is missing. The samples are put in order of depth.

    Give the density where it was logged; else one unit weight for the whole hole.
    """

    depth_m: Floats
    vs_ms: Floats
    vp_ms: Floats | None = None
    density_kg_m3: Floats | None = None
    unit_weight_kn_m3: float | None = None

    def __post_init__(self) -> None:
        depth = np.asarray(self.depth_m, dtype=float)
        if depth.ndim != 1 or not depth.size or not np.isfinite(depth).all():
            raise InputError("a log needs at least one sample, and a finite depth for each")
        raise_faults(self._faults(depth))
        order = np.argsort(depth, kind="stable")
        for name in ("depth_m", *RANGES):
            if (values := getattr(self, name)) is not None:
                object.__setattr__(self, name, np.asarray(values, dtype=float)[order])

    def _faults(self, depth: Floats) -> Iterator[str]:
        if (self.density_kg_m3 is None) == (self.unit_weight_kn_m3 is None):
            yield "give either a density log or a unit weight"
        if self.unit_weight_kn_m3 is not None:
            yield from unit_weight_faults(self.unit_weight_kn_m3)
        for name, (low, high) in RANGES.items():
            if getattr(self, name) is None:
                continue
            values = np.asarray(getattr(self, name), dtype=float)
            if values.shape != depth.shape:
                yield f"{name} has {values.size} values; give {depth.size}, one for each depth"
            elif (wrong := (values < low) | (values > high)).any():
                yield (
                    f"{name} is {values[wrong][0]:g} at {depth[wrong][0]:g} m; it must be from "
                    f"{low:g} to {high:g}, or NaN for missing"
                )


def unit_weight_faults(unit_weight_kn_m3: float) -> Iterator[str]:
    if not 5 <= unit_weight_kn_m3 <= 55:
        yield (
            f"unit weight is {unit_weight_kn_m3:g}; it must be from 5 to 55 kN/m³ "
            "(2 g/cm³ is 19.6 kN/m³)"
        )
