"""The search for routes against brute force, and against the simple trees. Sites are generated."""

import math
import random
import time
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from netopt import ImpossibleDesign, Source, read_criteria, solve
from netopt.formats.layout.reader import read_site
from netopt.layout.checks import checked_site
from netopt.layout.search import choose_routes
from netopt.layout.site import Node, Site, source_nodes
from netopt.layout.straight import straight_corridors

EXAMPLE = Path(__file__).parents[1] / "data" / "layout"

_PARCEL_M = 280.0
_SMALL_SITES = 10
_TIME_LIMITS_S = {100: 30, 1400: 90}


def hillside(hydrants: int, seed: int = 0) -> Site:
    """Parcels on a rolling slope below one source, under the criteria of the `layout` example."""
    rng, side = random.Random(seed), math.ceil(math.sqrt(hydrants))
    source = Source("S", head_m=1000, elevation_m=995, x=-300, y=0.4 * side * _PARCEL_M)
    nodes = list(source_nodes([source]))
    for number in range(hydrants):
        x, y = (round(step * _PARCEL_M + rng.uniform(-70, 70), 1) for step in divmod(number, side))
        level = round(945 - 0.006 * x + 5 * math.sin(y / 600) * math.cos(x / 900), 2)
        area = round(rng.uniform(5, 9), 1)
        nodes.append(Node(f"H{number + 1}", x=x, y=y, elevation_m=level, area_ha=area))
    criteria = replace(read_criteria(EXAMPLE / "project.gen"), sources=[source])
    return checked_site(Site(nodes, straight_corridors(nodes), criteria))


def small_site(hydrants: int, seed: int) -> Site:
    """Scattered hydrants of unequal flow, with little head to spare. Some have two sources."""
    rng = random.Random(seed)

    def place() -> dict[str, Any]:
        return {"x": round(rng.uniform(0, 1200), 1), "y": round(rng.uniform(0, 1200), 1)}

    sources = [
        Source(name, head_m=round(rng.uniform(996, 1002), 1), elevation_m=990, **place())
        for name in "ST"[: 1 + (seed % 3 == 2)]
    ]
    nodes = [*source_nodes(sources)]
    for number in range(1, hydrants + 1):
        level, flow = round(rng.uniform(935, 968), 1), rng.choice((10, 10, 15, 25))
        area = round(rng.uniform(4, 12), 1)
        nodes.append(Node(f"H{number}", elevation_m=level, area_ha=area, flow_lps=flow, **place()))
    criteria = replace(read_criteria(EXAMPLE / "project.gen"), sources=sources)
    return checked_site(Site(nodes, straight_corridors(nodes), criteria))


def brute_force(site: Site, below: float = math.inf) -> float:
    """The least cost that `solve` gives any tree of a site's hydrants, if it is `below` that.

    Every hydrant tries every feed. Only trees that cross themselves are passed over, and those that
    cost too much even in the cheapest sizes that carry the hydrants which are always counted open.
    """
    sizes, all_open = site.criteria.catalogue.sizes, site.criteria.demand.all_open
    first = len(site.criteria.sources)
    into = [
        [arc for arc, ends in enumerate(site.ends) if ends[1] == n] for n in site.numbers.values()
    ]
    feeds = [-1] * len(site.nodes)

    @cache
    def price(flow_lps: float) -> float:
        return min(
            s.price for s in sizes if flow_lps * 4000 / math.pi / s.inner_mm**2 <= (s.vmax_ms or 99)
        )

    def floor(fed: int) -> float:
        """Infinite if the feeds so far close a loop."""
        flows: list[list[float]] = [[] for _ in feeds]
        for hydrant in range(first, len(feeds)):
            node, walked = hydrant, 0
            while node >= first and (walked := walked + 1) <= len(feeds):
                flows[node].append(site.nodes[hydrant].flow_lps)
                node = site.ends[feeds[node]][0] if node <= fed else -1
            if walked > len(feeds):
                return math.inf
        return sum(
            price(sum(sorted(flows[node])[-all_open:]))
            * min(site.arcs[arc].length_m for arc in ([feeds[node]] if node <= fed else into[node]))
            for node in range(first, len(feeds))
        )

    def least(node: int, best: float) -> float:
        if node == len(feeds):
            with suppress(ImpossibleDesign):
                return min(best, solve(site.project(tuple(feeds)), engine="labye").total_cost)
            return best
        for arc in into[node]:
            feeds[node] = arc
            crosses = any(feed // 2 in site.crossings[arc // 2] for feed in feeds[first:node])
            if not crosses and floor(node) < best:
                best = least(node + 1, best)
        return best

    return least(first, below)


def main() -> None:
    _against_brute_force()
    _against_simple_trees()


def _against_brute_force() -> None:
    print("| Hydrants | Random sites | Optimum found |\n|---|---|---|")
    for hydrants in (4, 6, 8):
        found = 0
        for seed in range(_SMALL_SITES):
            site = small_site(hydrants, seed)
            cost = choose_routes(site).design.total_cost
            found += math.isclose(brute_force(site, cost + 1), cost)
        print(f"| {hydrants} | {_SMALL_SITES} | {found} |", flush=True)
    print()


def _against_simple_trees() -> None:
    print(
        "| Hydrants | Minimum spanning tree | Shortest-path tree | Best found | Under the better "
        "| Steps | Search (s) | In all (s) |\n|---|---|---|---|---|---|---|---|"
    )
    for hydrants, seconds in _TIME_LIMITS_S.items():
        began = time.perf_counter()
        example = EXAMPLE / "hydrants.csv", EXAMPLE / "project.gen"
        site = read_site(*example) if hydrants == 100 else hillside(hydrants)
        layout = choose_routes(site, time_limit_s=seconds)
        simple = [f"{each.cost:,.0f}" if each.cost else "no design" for each in layout.baselines]
        savings = [saving for each in layout.baselines if (saving := layout.saving(each))]
        print(
            f"| {hydrants:,} | {' | '.join(simple)} | {layout.design.total_cost:,.0f} "
            f"| {100 * min(savings):.1f} % | {layout.steps:,} | {layout.search_time_s:.0f} "
            f"| {time.perf_counter() - began:.0f} |"
        )


if __name__ == "__main__":
    main()
