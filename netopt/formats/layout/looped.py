"""An EPANET model, loops and all, as corridors of its stated lengths."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from hydraulics.errors import Fault, raise_faults
from netopt.formats.epanet import elements
from netopt.formats.epanet.model import read_model
from netopt.formats.epanet.pipes import FITTING_M
from netopt.formats.epanet.sources import model_sources, source_warnings
from netopt.formats.gis.noding import Edge, Noded, distances_along
from netopt.formats.layout.plane import Plane
from netopt.formats.layout.roads import Roads
from netopt.formats.text import ReadOptions
from netopt.language import Text, phrase, some_of
from netopt.layout.site import Corridor, Node
from netopt.network.criteria import Source

_TO_SCALE = 0.1
"""A drawing is to scale if nine pipes in ten are within this of one scale."""


@dataclass(frozen=True)
class Looped:
    """`nodes` are all of the model's by name, with their demands."""

    model: elements.Model
    nodes: Mapping[str, Node]
    corridors: Sequence[Corridor]

    @property
    def is_drawn(self) -> bool:
        return all(corridor.path for corridor in self.corridors)

    @cached_property
    def is_to_scale(self) -> bool:
        if not self.is_drawn:
            return False
        ratios = np.array([_drawn_length(c) / c.length_m for c in self.corridors])
        usual = np.median(ratios)
        return bool(usual > 0 and np.mean(np.abs(ratios - usual) <= _TO_SCALE * usual) >= 0.9)

    def on(self, plane: Plane) -> "Looped":
        places = iter(plane.places([point for c in self.corridors for point in c.path]))
        return Looped(
            self.model,
            dict(zip(self.nodes, plane.placed(list(self.nodes.values())), strict=True)),
            [replace(c, path=tuple(next(places) for _ in c.path)) for c in self.corridors],
        )

    def sources(self, given: Sequence[Source]) -> tuple[list[Source], list[str]]:
        """Its reservoirs and tanks, each as in `given` if it is there; and warnings."""
        faults: list[Fault] = []
        sources = model_sources(self.model, given, faults)
        faults += [
            node.fault(
                f"junction {name} has a negative demand; make it a reservoir, or set it to 0"
            )
            for name, node in self.nodes.items()
            if node.flow_lps < 0
        ]
        faults += [
            Fault(f"junction {name} has an emitter; make it a demand", self.model.file, node.line)
            for name, node in self.model.nodes.items()
            if node.emitter
        ]
        raise_faults(faults)
        return list(sources.values()), list(source_warnings(self.model, sources, given))

    def roads(self) -> Roads:
        """For hydrants that are found by their places, which may be partway along a pipe."""
        ends = {name for corridor in self.corridors for name in (corridor.start, corridor.end)}
        nodes = [as_junction(node) for name, node in self.nodes.items() if name in ends]
        numbers = {node.name: number for number, node in enumerate(nodes)}
        edges, scales = [], []
        for line, corridor in enumerate(self.corridors):
            start, end, xy = numbers[corridor.start], numbers[corridor.end], np.array(corridor.path)
            along, levels = distances_along(xy), (nodes[start].elevation_m, nodes[end].elevation_m)
            z = np.interp(along, along[[0, -1]], levels)
            edges.append(Edge(start, end, line, np.column_stack([xy, z])))
            scales.append(corridor.length_m / along[-1] if along[-1] else 1.0)
        noded = Noded(np.array([node.place for node in nodes]), edges, [])
        prices = [corridor.extra_price for corridor in self.corridors]
        return Roads(noded, prices, scales, dict(enumerate(nodes)))

    def warnings(self) -> Iterator[str]:
        yield from self.model.warnings
        yield Text(
            "the EPANET file's pipes are taken as corridors of their stated lengths, in either "
            "direction; their diameters and roughness are not used",
            "EPANET dosyasındaki borular, belirtilen uzunluklarıyla iki yönlü koridor sayıldı; "
            "çap ve pürüzlülükleri kullanılmadı",
        )
        if closed := [link.label for link in self.model.links if link.status == elements.CLOSED]:
            yield phrase(
                "these links are closed, so they are no corridors: {names}",
                "şu bağlantılar kapalı olduğundan koridor sayılmadı: {names}",
                names=some_of(closed, 50),
            )


def read_looped(path: Path, options: ReadOptions) -> Looped:
    model = read_model(path, options)
    links = [link for link in model.links if link.status != elements.CLOSED]
    raise_faults(
        Fault(
            f"{link.kind} {link.label} is no corridor, and a layout cannot honour it; replace it "
            "with a pipe, or close it (a source's pump goes in [pump] of the .gen file)",
            model.file,
            link.line,
        )
        for link in links
        if link.kind == elements.PUMP or link.status == elements.ACTIVE
    )
    raise_faults([] if links else [Fault("every link is closed; open the corridors", model.file)])
    nodes = {node.own_name: _node(node, model.file) for node in model.nodes.values()}
    return Looped(model, nodes, [_corridor(link, model) for link in links])


def as_junction(node: Node) -> Node:
    return replace(node, area_ha=0.0, flow_lps=0.0, pressure_m=None)


def _node(node: elements.Node, file: str) -> Node:
    noted = {key: float(node.note[key]) for key in ("area", "flow", "pressure") if key in node.note}
    return Node(
        node.own_name,
        elevation_m=node.elevation_m,
        x=node.x,
        y=node.y,
        area_ha=noted.get("area", 0.0),
        flow_lps=noted.get("flow", 0.0 if node.is_balanced else node.demand_lps),
        pressure_m=noted.get("pressure"),
        origin=(file, node.line),
    )


def _corridor(link: elements.Link, model: elements.Model) -> Corridor:
    start, end = model.nodes[link.start], model.nodes[link.end]
    return Corridor(
        start.own_name,
        end.own_name,
        length_m=link.length_m or FITTING_M,
        extra_price=float(link.note.get("extra_price", 0.0)),
        path=(start.place, *link.vertices, end.place) if start.place and end.place else (),
        stated=True,
    )


def _drawn_length(corridor: Corridor) -> float:
    return sum(math.dist(*pair) for pair in pairwise(corridor.path))
