"""All the placement rules, applied along the lines of a network and across its junctions."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from airvalve.criteria import Criteria
from airvalve.equipment import with_equipment
from airvalve.hydrants import is_small, is_vented, venting_hydrants
from airvalve.shape import Shape, Trend
from airvalve.sites import COINCIDENT, Site, add_site
from airvalve.spacing import spaced_sites, unserved_length
from airvalve.vertices import Approach, approach_to, vertex_sites, without_crowding


@dataclass
class Placement:
    """One line's sites, as they are worked out. Those in `credited` are left to hydrants."""

    shape: Shape
    approach: Approach | None
    hydrants: list[float]
    sites: list[Site] = field(default_factory=list)
    credited: list[Site] = field(default_factory=list)
    lead: float = 0.0

    def served(self) -> list[float]:
        return [*self.hydrants, *(site.chainage for site in self.sites)]


def place(shapes: Sequence[Shape], criteria: Criteria) -> list[Placement]:
    """The sites of every line. A branch comes after the line that it leaves."""
    lines: list[Placement] = []
    for shape in shapes:
        lines.append(_at_vertices(shape, lines, criteria))
    for line in lines:
        line.lead = _lead(line, lines, criteria)
        line.sites = without_crowding(line.sites, line.shape, criteria)
        line.sites += spaced_sites(line.shape, line.served(), line.lead, criteria)
    for line in lines:
        line.sites = with_equipment(line.sites, line.shape, criteria)
        _offer_arm(line.shape, lines)
    return lines


def _at_vertices(shape: Shape, earlier: Sequence[Placement], criteria: Criteria) -> Placement:
    """A line's vertices. The valve for a branch's first goes on the line that it leaves."""
    profile, junction = shape.profile, shape.profile.leaves
    approach = None
    if junction:
        parent = earlier[junction.line]
        approach = approach_to(shape, parent.shape, junction.chainage, parent.approach)
    line = Placement(shape, approach, venting_hydrants(profile, approach, criteria))
    for site in vertex_sites(shape, approach, criteria):
        if is_vented(site, profile, line.hydrants, approach, criteria):
            line.credited.append(site)
        elif junction and site.chainage == profile.points[0].chainage:
            add_site(parent.sites, replace(site, chainage=junction.chainage, hilltop=None))
        else:
            line.sites.append(site)
    return line


def _lead(line: Placement, lines: Sequence[Placement], criteria: Criteria) -> float:
    """The length without a valve that a branch inherits from the pipe above it.

    It is none at a low point, and none for a small lateral that its hydrants vent.
    """
    profile, approach = line.shape.profile, line.approach
    if (junction := profile.leaves) is None or approach is None:
        return 0.0
    if line.hydrants and is_small(profile, profile.points[0].chainage, None, criteria):
        return 0.0
    if (approach.reach.trend, line.shape.reaches[0].trend) == (Trend.FALLING, Trend.RISING):
        return 0.0
    parent = lines[junction.line]
    return unserved_length(parent.shape, parent.served(), parent.lead, junction.chainage)


def _offer_arm(branch: Shape, lines: Sequence[Placement]) -> None:
    """A valve at a junction must also admit the air for a burst in the branch."""
    if (junction := branch.profile.leaves) is None:
        return
    arm = branch.arm(branch.reaches[0].start)
    sites = lines[junction.line].sites
    for index, site in enumerate(sites):
        served = (site.chainage, *site.stands_in_for)
        if any(abs(place - junction.chainage) <= COINCIDENT for place in served):
            sites[index] = replace(site, branches=(*site.branches, arm))
