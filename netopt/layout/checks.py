"""What can be said of a site before any search."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from hydraulics.errors import Fault, raise_faults
from netopt.language import Text, phrase, some_of
from netopt.layout.arrays import ceiling, min_heads, pieces_of
from netopt.layout.geometry import find_crossings
from netopt.layout.site import Feeds, Site
from netopt.layout.trees import SHORTEST_PATH, crossing_pairs, grow
from netopt.sizing.problem import HEAD_TOLERANCE_M


def checked_site(
    site: Site, *, gaps_m: Mapping[str, float] | None = None, schematic: bool = False
) -> Site:
    """The site with its crossings; `InputError` if a hydrant is out of reach.

    `gaps_m` says how far points are from the corridors. In a `schematic`, crossings mean nothing.
    """
    crossings = find_crossings(site.corridors) if site.corridors else []
    warnings = list(site.warnings)
    given = set(range(len(crossings))).difference(site.own)
    if schematic and any(given.intersection(crossings[corridor]) for corridor in given):
        warnings.append(
            Text(
                "the corridors are not drawn to scale, so lines that cross in the drawing may both "
                "be used",
                "koridorlar ölçekli çizilmemiş; çizimde kesişen hatlar birlikte kullanılabilir",
            )
        )
    if schematic:
        crossings = [[] for _ in crossings]
    site = replace(site, crossings=crossings)
    feeds = grow(site, SHORTEST_PATH)
    raise_faults(_unreached(site, feeds, gaps_m or {}))
    if site.own and (pairs := crossing_pairs(site, grow(site, SHORTEST_PATH, site.own))):
        raise_faults([f"--start: these pipes cross: {_labels(site, pairs)}; reroute one of each"])
    if pairs := crossing_pairs(site, feeds):
        for one, two in pairs:
            crossings[one].remove(two)
            crossings[two].remove(one)
        warnings.append(
            phrase(
                "no way was found to every hydrant without crossing, so these may cross: {pairs}",
                "kesişmeden tüm hidrantlara ulaşan bir yol bulunamadı; şunlar kesişebilir: {pairs}",
                pairs=_labels(site, pairs),
            )
        )
    return replace(site, warnings=tuple(warnings))


def beyond_any_route(site: Site) -> list[int]:
    """The hydrants that no source could serve even without friction: they, or a point on every
    way to them, need more head than it has."""
    needed = min_heads(site)
    served: set[int] = set()
    for number, source in enumerate(site.criteria.sources):
        top, reached, waiting = ceiling(source) + HEAD_TOLERANCE_M, {number}, [number]
        while waiting:
            for arc in site.leaving[waiting.pop()]:
                end = site.ends[arc][1]
                if end not in reached and all(h <= top for _, h, _ in pieces_of(site, arc, needed)):
                    reached.add(end)
                    waiting.append(end)
        served |= reached
    return [at for at, node in enumerate(site.nodes) if node.is_hydrant and at not in served]


def _unreached(site: Site, feeds: Feeds, gaps_m: Mapping[str, float]) -> Iterator[Fault]:
    sources = [node for node in site.nodes if node.is_source]
    dry = [n for n, arc in zip(site.nodes, feeds, strict=True) if n.is_hydrant and arc < 0]
    stranded = [source for source in sources if source.name in gaps_m]
    if len(stranded) == len(sources):
        dry = [node for node in dry if node.name in gaps_m]
    for node in (*stranded, *dry):
        what = f"no corridor reaches {'source' if node.is_source else 'hydrant'} {node.name}"
        if node.name in gaps_m:
            remedy = "draw one to it, or raise --reach"
            yield node.fault(f"{what}: the nearest is {gaps_m[node.name]:,.1f} m away; {remedy}")
        else:
            cut = " that keeps out of the avoided areas" if site.avoided else ""
            yield node.fault(f"{what} from a source; add one{cut}, or close the gap with --snap")


def _labels(site: Site, pairs: list[tuple[int, int]]) -> Text:
    return some_of([f"{site.corridors[a].label} × {site.corridors[b].label}" for a, b in pairs])
