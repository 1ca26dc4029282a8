"""Generated schemes. Nothing in them is surveyed, and their prices are invented.

`python -m benchmarks.schemes FOLDER` writes the `valley` example.
"""

import math
import random
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from pathlib import Path

from hydraulics import lechapt_calmon
from netopt import Catalogue, Criteria, Demand, Pipe, Project, Size, Source, built_in_catalogue
from netopt.formats.project.data import write_data
from netopt.network.project import Derived

DEMAND = Demand(module_lps_ha=0.4, net_ratio=0.9, hours=20)

_PARCEL_M = 280.0
_LATERAL = 3
_ORIGIN = (452_000.0, 4_205_000.0)  # in ED50 / UTM zone 36N, on the Konya plain


def field_scheme(pipes: int, seed: int = 0) -> Project:
    """A scheme as DSİ lays them out: a main, secondaries down the slope, and short laterals."""
    rng = random.Random(seed)
    rows = max(2, round(math.sqrt(pipes) * 0.7))
    phase, fall = rng.uniform(0, 6), 50 / (rows * _PARCEL_M)
    share = min(1, 900 / pipes)  # smaller parcels keep the main within the largest real pipe
    places = {"S": (-900.0, 700.0)}
    made = []
    for upper, node, line, name, column, row in islice(_field_nodes(rows), pipes):
        x = round(column * _PARCEL_M + rng.uniform(-45, 45) + 150 * math.sin(row / 3), 1)
        y = round(-row * _PARCEL_M + rng.uniform(-45, 45) + 220 * math.sin(column / 5), 1)
        hills = 4 * math.sin(x / 700 + phase) * math.cos(y / 900) + rng.uniform(-0.8, 0.8)
        places[node] = x, y
        made.append(
            Pipe(
                upper,
                node,
                line=line,
                name=name,
                length_m=round(math.dist(places[upper], (x, y)), 1),
                elevation_m=round(1012 + fall * y - 0.0022 * x + hills, 2),
                area_ha=round(rng.uniform(5, 10.5) * share, 1) if name.startswith("H") else 0.0,
                x=_ORIGIN[0] + x,
                y=_ORIGIN[1] + y,
            )
        )
    x, y = (origin + offset for origin, offset in zip(_ORIGIN, places["S"], strict=True))
    source = Source("S", head_m=1052.0, elevation_m=1048.0, x=x, y=y)
    catalogue = built_in_catalogue("pe100")
    return Project(made, Criteria(sources=[source], catalogue=catalogue, demand=DEMAND))


def _field_nodes(rows: int) -> Iterator[tuple[str, str, str, str, int, int]]:
    """Each node's feed, number, line, structure name, and place on the grid of parcels."""
    numbers, main = map(str, count(1)), "S"
    for block in count():
        column, secondary = block * (2 * _LATERAL + 1) + _LATERAL, f"Y{block + 1}"
        yield main, (main := next(numbers)), "A", f"A({secondary})", column, 0
        junction = main
        for row in range(1, rows + 1):
            yield junction, (junction := next(numbers)), secondary, f"H{row}", column, row
            for side, way in enumerate((-1, 1)):
                node, lateral = junction, f"{secondary}-{2 * row - 1 + side}"
                for step in range(1, _LATERAL + 1):
                    yield (
                        node,
                        (node := next(numbers)),
                        lateral,
                        f"H{step}",
                        column + way * step,
                        row,
                    )


def random_scheme(pipes: int, shape: str, seed: int = 0) -> Project:
    """A random tree of any size: `bushy`, `deep` (a tenth of it in one line), or a `chain`.

    The ground falls about as fast as the grade at 1 m/s, so that pressure binds all over.
    """
    rng = random.Random(seed)
    feeds = [0]
    for node in range(1, pipes):
        if shape == "deep" and node % 10 == 0:
            feeds.append(node - 9)
        elif shape == "chain" or rng.random() < 0.7:
            feeds.append(node)
        else:
            feeds.append(rng.randint(1 if shape == "bushy" else node - node % 10 + 1, node))
    flat = [
        Pipe(
            str(feed),
            str(node),
            length_m=round(rng.uniform(100, 500), 1),
            elevation_m=0.0,
            area_ha=round(rng.uniform(4, 11), 1),
        )
        for node, feed in enumerate(feeds, 1)
    ]
    source = Source("0", head_m=3000.0, elevation_m=2995.0)
    # A lower duty keeps the main of a huge scheme within the catalogue.
    demand = replace(DEMAND, module_lps_ha=0.4 * min(1, 50_000 / pipes))
    criteria = Criteria(sources=[source], catalogue=_endless_catalogue(), demand=demand)
    derived = Derived(Project(flat, criteria))
    flows = derived.flows_lps / 1000
    slopes = lechapt_calmon(flows, (4 * flows / math.pi) ** 0.5, 0.5e-3).tolist()
    grades, made = {"0": source.head_m}, []
    for pipe, slope in zip(derived.project.pipes, slopes, strict=True):
        grades[pipe.to_node] = grades[pipe.from_node] - slope * pipe.length_m
        level = grades[pipe.to_node] - rng.uniform(26, 34)
        made.append(replace(pipe, elevation_m=round(level, 2)))
    return Project(made, criteria)


def _endless_catalogue() -> Catalogue:
    """Bores 12 % apart, as DSİ's are, continued far past any real pipe."""
    bores = [float(round(102 * 1.12**step)) for step in range(47)]
    return Catalogue(
        [
            Size(inner_mm=bore, price=round(4 + 0.002 * bore**1.8, 2), vmin_ms=0.6, vmax_ms=1.7)
            for bore in bores
        ]
    )


def write_project(project: Project, folder: Path) -> tuple[Path, Path]:
    """Write a generated scheme's `.data` and `.gen`."""
    data, gen = folder / "project.data", folder / "project.gen"
    write_data(data, project.pipes)
    data.write_text("# A generated scheme, not a real one\n" + data.read_text("utf-8"), "utf-8")
    source, catalogue = project.criteria.sources[0], project.criteria.catalogue
    module = project.criteria.demand.module_lps_ha
    place = ("  x       y", f"  {source.x:.0f}  {source.y:.0f}") if source.x else ("", "")
    sizes = ["inner price vmin vmax"]
    sizes += [f"{s.inner_mm} {s.price} {s.vmin_ms} {s.vmax_ms}" for s in catalogue.sizes]
    lines = [
        "# Criteria for a generated scheme. The prices are invented.",
        "[sources]",
        f"node  head  elevation{place[0]}",
        f"{source.node:<6}{source.head_m:<6g}{source.elevation_m:<9g}{place[1]}",
        "\n[demand]\nmethod = clement",
        f"module = {module}\nnet_ratio = {DEMAND.net_ratio}\nhours = {DEMAND.hours}",
        "quality = 0.95\nhydrant_flow = 10",
        "\n[pressure]\nhydrant = 25\nnode = 2",
        "\n[losses]\nformula = lechapt-calmon\nroughness = 0.5",
        "\n[pipes]",
        *([f"catalogue = {catalogue.name}"] if catalogue.name else sizes),
    ]
    gen.write_text("\n".join(lines) + "\n", "utf-8")
    return data, gen


if __name__ == "__main__":
    write_project(field_scheme(223), Path(sys.argv[1]))
