"""A place that needs a valve, before the valve is sized."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from airvalve.duties import Arm
from airvalve.selection import Kind

COINCIDENT = 5.0
"""m. Places this near each other share a valve."""


class Reason(StrEnum):
    HIGH_POINT = "high point"
    HIGH_END = "high dead end"
    RISE_FLATTENS = "rise flattens"
    FALL_STEEPENS = "fall steepens"
    LEVEL_START = "start of level run"
    LEVEL_END = "end of level run"
    LONG_RISE = "long rise"
    LONG_FALL = "long fall"
    LONG_LEVEL = "long level run"
    PUMP = "pump discharge"
    BEFORE_LINE_VALVE = "upstream of line valve"
    AFTER_LINE_VALVE = "downstream of line valve"
    BEFORE_METER = "upstream of meter"
    SIPHON = "siphon"


@dataclass(frozen=True)
class Site:
    """`bend` is the change of slope, at a site that is there for no other reason.

    `hilltop` bounds the crest that the site serves. It also admits the air for the changes of
    slope at `stands_in_for`, and for the `branches` of other lines that start at any of these.
    """

    chainage: float
    kind: Kind
    reasons: tuple[Reason, ...]
    bend: float = 0.0
    hilltop: tuple[float, float] | None = None
    stands_in_for: tuple[float, ...] = ()
    branches: tuple[Arm, ...] = ()

    def joined(self, other: "Site") -> "Site":
        """One valve here that does the work of both."""
        return replace(
            self,
            kind=self.kind if self.kind == other.kind else Kind.COMBINATION,
            reasons=tuple(dict.fromkeys(self.reasons + other.reasons)),
            bend=max(self.bend, other.bend) if self.bend and other.bend else 0.0,
            hilltop=self.hilltop or other.hilltop,
            stands_in_for=self.stands_in_for + other.stands_in_for,
        )


def in_order(sites: Iterable[Site]) -> list[Site]:
    return sorted(sites, key=lambda s: (s.chainage, Reason.BEFORE_LINE_VALVE not in s.reasons))


def add_site(sites: list[Site], site: Site) -> None:
    """Add a site to the list, as part of one that coincides with it if there is such."""
    for index, other in enumerate(sites):
        if abs(other.chainage - site.chainage) <= COINCIDENT:
            sites[index] = other.joined(site)
            return
    sites.append(site)
