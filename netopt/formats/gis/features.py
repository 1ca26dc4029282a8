"""A layer of a map file, as it was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from pyproj import CRS

MAX_FEATURES = 500_000


class Kind(IntEnum):
    """What a geometry is, by its dimension."""

    POINTS = 0
    LINES = 1
    AREAS = 2


@dataclass(frozen=True)
class Layer:
    """Features: each has an id, a geometry or None, and a value or None in every column.

    The ids are those that QGIS shows, or AutoCAD's handles. `several` says that the file has
    other layers, so that messages must name this one.
    """

    file: str
    name: str
    crs: CRS | None
    ids: Sequence[str]
    geometries: Sequence[shapely.Geometry | None]
    columns: Mapping[str, Sequence[Any]]
    several: bool = False

    @property
    def place(self) -> str:
        return f"{self.file}, layer {self.name}" if self.several else self.file

    def parts(self, kind: Kind) -> tuple[list[shapely.Geometry], list[int]]:
        """The single geometries of that kind, and the index of the feature that each is from."""
        parts, owners = self._singles
        chosen = shapely.get_dimensions(parts) == kind
        return list(parts[chosen]), owners[chosen].tolist()

    def has(self, kind: Kind) -> bool:
        return bool((shapely.get_dimensions(self._singles[0]) == kind).any())

    def only(self, rows: Sequence[int]) -> "Layer":
        return replace(
            self,
            ids=[self.ids[row] for row in rows],
            geometries=[self.geometries[row] for row in rows],
            columns={name: [cells[row] for row in rows] for name, cells in self.columns.items()},
        )

    @cached_property
    def _singles(self) -> tuple[Any, Any]:
        parts, owners = np.array(self.geometries, dtype=object), np.arange(len(self.ids))
        while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
            parts, index = shapely.get_parts(parts, return_index=True)
            owners = owners[index]
        present = ~(shapely.is_missing(parts) | shapely.is_empty(parts))
        return parts[present], owners[present]


def as_columns(records: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: [record.get(name) for record in records] for name in names}
