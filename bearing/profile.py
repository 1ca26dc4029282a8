"""The results at each depth of a log."""

from dataclasses import dataclass

import numpy as np

from bearing import rock
from bearing.log import KN_M3_PER_KG_M3, Log
from bearing.pressure import (
    NARROW_UP_TO_M,
    SOIL_UP_TO_MS,
    WIDEST_ON_SOIL_M,
    allowable_pressure_kpa,
    safety_factor,
    ultimate_pressure_kpa,
)
from hydraulics.arrays import Bools, Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Profile:
    """One value a sample; NaN where an input is missing, or the sample is `rejected`.

    A rejected sample has a Vp/Vs that no solid can have. The moduli are dynamic, at small
    strain, and overstate the stiffness that governs settlement. Porosities are fractions.
    """

    depth_m: Floats
    vp_ms: Floats
    vs_ms: Floats
    unit_weight_kn_m3: Floats
    ultimate_kpa: Floats
    safety_factor: Floats
    allowable_kpa: Floats
    poisson_ratio: Floats
    shear_modulus_pa: Floats
    young_modulus_pa: Floats
    bulk_modulus_pa: Floats
    constrained_modulus_pa: Floats
    lame_constant_pa: Floats
    sonic_porosity: Floats
    density_porosity: Floats
    rejected: Bools


def bearing_profile(
    log: Log, *, width_m: float = NARROW_UP_TO_M, matrix: rock.Matrix | None = None
) -> Profile:
    """Pressures, moduli and, given the matrix, porosities.

    The width matters on soil alone, where a footing wider than 12 m has no allowable pressure.
    """
    missing = np.full(log.depth_m.shape, np.nan)
    logged_vp = missing if log.vp_ms is None else log.vp_ms
    rejected = logged_vp <= rock.LEAST_VELOCITY_RATIO * log.vs_ms
    vp, vs = np.where(rejected, np.nan, logged_vp), np.where(rejected, np.nan, log.vs_ms)
    if log.density_kg_m3 is None:
        unit_weight = np.full_like(missing, log.unit_weight_kn_m3)
    else:
        unit_weight = log.density_kg_m3 * KN_M3_PER_KG_M3
    density = unit_weight / KN_M3_PER_KG_M3
    shear, constrained, poisson = density * vs**2, density * vp**2, rock.poisson_ratio(vp, vs)
    covered = vs if width_m <= WIDEST_ON_SOIL_M else np.where(vs > SOIL_UP_TO_MS, vs, np.nan)
    sonic, by_density = _porosities(vp, log.density_kg_m3, matrix or rock.Matrix())
    return Profile(
        depth_m=log.depth_m,
        vp_ms=logged_vp,
        vs_ms=log.vs_ms,
        unit_weight_kn_m3=unit_weight,
        ultimate_kpa=ultimate_pressure_kpa(unit_weight_kn_m3=unit_weight, vs_ms=vs),
        safety_factor=safety_factor(vs),
        allowable_kpa=allowable_pressure_kpa(
            unit_weight_kn_m3=unit_weight, vs_ms=covered, width_m=width_m
        ),
        poisson_ratio=poisson,
        shear_modulus_pa=shear,
        young_modulus_pa=2 * shear * (1 + poisson),
        bulk_modulus_pa=constrained - 4 * shear / 3,
        constrained_modulus_pa=constrained,
        lame_constant_pa=constrained - 2 * shear,
        sonic_porosity=sonic,
        density_porosity=by_density,
        rejected=rejected,
    )


def _porosities(vp: Floats, density: Floats | None, matrix: rock.Matrix) -> tuple[Floats, Floats]:
    sonic = by_density = np.full(vp.shape, np.nan)
    if matrix.slowness_us_ft is not None:
        sonic = rock.sonic_porosity(vp, matrix.slowness_us_ft)
    if matrix.density_kg_m3 is not None and density is not None:
        by_density = rock.density_porosity(density, matrix.density_kg_m3)
    return sonic, by_density
