"""True lengths for corridors, and levels for the nodes and lines that came without."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import KDTree

from hydraulics.arrays import Floats
from netopt.formats.gis.levels import thin
from netopt.formats.layout.plane import Plane
from netopt.language import phrase, some_of
from netopt.layout.site import Corridor, Node
from netopt.layout.straight import STUB_M

if TYPE_CHECKING:
    from netopt.formats.gis.dem import Dem

_LEVELS_AGREE_M = 3.0
_NEIGHBOURS = 4


def surveyed(
    plane: Plane, nodes: Sequence[Node], corridors: Sequence[Corridor]
) -> tuple[list[Node], list[Corridor]]:
    """A stated level comes first, then a line's Z, then the elevation model."""
    nodes, corridors = list(nodes), list(corridors)
    if plane.gis.dem is not None:
        from netopt.formats.gis.dem import open_dem

        with open_dem(Path(plane.gis.dem), plane.frame, plane.fallback) as dem:
            nodes, corridors = _levels(plane, dem, nodes), _profiles(plane, dem, corridors)
            plane.warnings += dem.warnings
    remedy = "give one, or an elevation model with --dem"
    if plane.gis.dem is not None:
        remedy = f"{plane.gis.dem} has none there either; give one, or check the model and --crs"
    plane.faults += [
        node.fault(f"hydrant {node.name} has no elevation; {remedy}")
        for node in nodes
        if node.is_hydrant and math.isnan(node.elevation_m)
    ]
    nodes = _interpolated(nodes)
    levels = {node.name: node.elevation_m for node in nodes}
    lengths = _true_lengths(plane, corridors)
    return nodes, [
        _stretched(corridor, length, (levels[corridor.start], levels[corridor.end]))
        for corridor, length in zip(corridors, lengths, strict=True)
    ]


def _levels(plane: Plane, dem: "Dem", nodes: list[Node]) -> list[Node]:
    places = np.array([node.place or (math.nan, math.nan) for node in nodes])
    pairs = list(zip(nodes, dem.levels(places).round(3).tolist(), strict=True))
    if apart := [n.name for n, level in pairs if abs(level - n.elevation_m) > _LEVELS_AGREE_M]:
        plane.warnings.append(
            phrase(
                "{file} differs by over {gap:g} m from the stated elevations, which are used, at "
                "{names}",
                "{file}, şu düğümlerde verilen kotlardan {gap:g} m'den çok farklı; verilen kotlar "
                "kullanıldı: {names}",
                file=dem.file,
                gap=_LEVELS_AGREE_M,
                names=some_of(apart),
            )
        )
    return [replace(n, elevation_m=level) if math.isnan(n.elevation_m) else n for n, level in pairs]


def _profiles(plane: Plane, dem: "Dem", corridors: list[Corridor]) -> list[Corridor]:
    wanted = [i for i, c in enumerate(corridors) if len(set(c.path)) > 1 and not c.profile]
    sampled = dem.profiles([np.array(corridors[index].path) for index in wanted])
    holed = 0
    for index, rows in zip(wanted, sampled, strict=True):
        corridor, known = corridors[index], ~np.isnan(rows[:, 1])
        holed += not known.all()
        rows = rows[known] * (corridor.length_m / rows[-1, 0], 1.0)
        corridors[index] = replace(corridor, profile=tuple((at, z) for at, z in rows.tolist()))
    if holed:
        plane.warnings.append(
            phrase(
                "{file} has no data along {holed} of the {count} corridors, so a ridge there would "
                "be missed",
                "{file}: {count} koridordan {holed} tanesi boyunca veri yok; oradaki bir tepe "
                "gözden kaçar",
                file=dem.file,
                holed=holed,
                count=len(wanted),
            )
        )
    return corridors


def _interpolated(nodes: list[Node]) -> list[Node]:
    """A junction without a level takes the mean of the nearest, by inverse square distance."""
    known = [node for node in nodes if node.place and not math.isnan(node.elevation_m)]
    wanted = [i for i, node in enumerate(nodes) if node.place and math.isnan(node.elevation_m)]
    if wanted and known:
        distances, nearest = KDTree(np.array([node.place for node in known])).query(
            np.array([nodes[index].place for index in wanted]),
            list(range(1, min(_NEIGHBOURS, len(known)) + 1)),
        )
        levels = np.array([node.elevation_m for node in known])[nearest]
        means = np.average(levels, axis=1, weights=np.maximum(distances, 0.01) ** -2)
        for index, level in zip(wanted, means.round(2).tolist(), strict=True):
            nodes[index] = replace(nodes[index], elevation_m=level, guessed=True)
    return nodes


def _true_lengths(plane: Plane, corridors: Sequence[Corridor]) -> list[float]:
    drawn = [np.array(corridor.path) for corridor in corridors if not corridor.stated]
    lengths = iter(plane.frame.lengths_m(drawn).tolist() if drawn else ())
    return [c.length_m if c.stated else max(next(lengths), STUB_M) for c in corridors]


def _stretched(corridor: Corridor, length_m: float, ends: tuple[float, float]) -> Corridor:
    """At its true length, with no more of its profile than the shape needs."""
    if not corridor.profile:
        return replace(corridor, length_m=length_m)
    if corridor.stated and corridor.profile[0][0] > 0 and corridor.profile[-1][0] < length_m:
        return corridor  # the engineer's own profile
    rows: Floats = np.array(corridor.profile).reshape(-1, 2) * (length_m / corridor.length_m, 1.0)
    rows = rows.round(3)
    rows = rows[np.unique(rows[:, 0], return_index=True)[1]]
    rows = rows[(rows[:, 0] > STUB_M) & (rows[:, 0] < length_m - STUB_M)]
    if len(rows):
        rows = thin(np.vstack([(0.0, ends[0]), rows, (length_m, ends[1])]))[1:-1]
    return replace(corridor, length_m=length_m, profile=tuple((at, z) for at, z in rows.tolist()))
