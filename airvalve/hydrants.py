"""Credit for hydrants, which vent small pipes well enough in practice (AWWA M51)."""

from collections.abc import Sequence

from airvalve.criteria import Criteria
from airvalve.profile import Equipment, Profile
from airvalve.shape import ROUNDING
from airvalve.sites import Reason, Site
from airvalve.vertices import Approach, between


def venting_hydrants(
    profile: Profile, approach: Approach | None, criteria: Criteria
) -> list[float]:
    """The chainages of the hydrants that stand on small pipe."""
    hydrants = profile.places_of(Equipment.HYDRANT)
    return [place for place in hydrants if is_small(profile, place, approach, criteria)]


def is_small(
    profile: Profile, chainage: float, approach: Approach | None, criteria: Criteria
) -> bool:
    """Whether the pipe is small on both sides of a chainage."""
    bores = [profile.pipe(chainage, upstream=side).bore for side in (True, False)]
    if approach and chainage == profile.points[0].chainage:
        bores.append(approach.bore)
    return max(bores) <= criteria.hydrant_bore + ROUNDING


def is_vented(
    site: Site,
    profile: Profile,
    hydrants: Sequence[float],
    approach: Approach | None,
    criteria: Criteria,
) -> bool:
    """Whether a hydrant does this site's work. A crest needs one on its very top."""
    if not hydrants:
        return False
    is_crest = site.hilltop is not None or Reason.HIGH_POINT in site.reasons
    if approach and site.chainage == profile.points[0].chainage and not is_crest:
        # A mere change of slope into a small lateral: its air goes on to the hydrants.
        return is_small(profile, site.chainage, None, criteria)
    reach = 0.0 if is_crest else criteria.min_spacing
    stretch = site.hilltop or (site.chainage - reach, site.chainage + reach)
    return bool(between(hydrants, *stretch)) and is_small(
        profile, site.chainage, approach, criteria
    )
