"""Things that stand along a design's pipes, for the map formats."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from netopt.formats.sheets import Value


@dataclass(frozen=True)
class Fitting:
    """`pipe` indexes the design's pipes. Attribute names have at most ten letters."""

    pipe: int
    chainage_m: float
    attributes: Mapping[str, Value]


@dataclass(frozen=True)
class PointLayer:
    name: str
    fittings: Sequence[Fitting]
