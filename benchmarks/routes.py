"""How far the search for routes gets on 100 and on 1,400 hydrants. Both sites are generated."""

import math
import random
import time
from dataclasses import replace
from pathlib import Path

from netopt import Source, read_criteria
from netopt.formats.layout.reader import read_site
from netopt.layout.checks import checked_site
from netopt.layout.search import choose_routes
from netopt.layout.site import Node, Site, source_nodes
from netopt.layout.straight import straight_corridors

EXAMPLE = Path(__file__).parents[1] / "data" / "layout"

_PARCEL_M = 280.0
_TIME_LIMITS_S = {100: 30, 1400: 100}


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


def main() -> None:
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
