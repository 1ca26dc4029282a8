"""A design as the EPANET model that has the same flows and pressures."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import fields, replace
from itertools import accumulate

import numpy as np

from hydraulics.constants import LITRE, MILLIMETRE
from hydraulics.friction import hazen_williams
from netopt.formats.epanet import notes
from netopt.formats.epanet.drawing import schematic_places, true_places
from netopt.formats.epanet.elements import ACTIVE, PRV, RESERVOIR, Link, Model, Node
from netopt.formats.epanet.ids import Ids
from netopt.formats.epanet.notes import Note
from netopt.network.catalogue import Size
from netopt.network.criteria import Source
from netopt.network.losses import Losses, bores_and_walls, gradient
from netopt.network.pipe import Pipe, Point, existing_size
from netopt.network.project import Derived
from netopt.network.route import Route
from netopt.sizing.design import Design, Segment, SizedPipe
from netopt.sizing.pieces import EXISTING, PARALLEL

_SHORTEST_LINK_M = 0.005
_STILL_LPS = 1e-6
_TRICKLE_LPS = 1e-4
_USUAL_VELOCITY_MS = 1.0
_FLOW_EXPONENT = 1.852
_UNSET = {field.name: field.default for field in fields(Pipe)}


def design_model(design: Design) -> Model:
    return _Export(design).model()


def equivalent_c(losses: Losses, size: Size, flow_lps: float, slope: float) -> float:
    """The Hazen-Williams C that loses `slope` m/m, plus the minor losses, at that flow.

    The gradient goes as C^−1.852, so C = (J at C = 1 / J)^(1/1.852). Any C suits a pipe without
    flow; it gets the one that fits at 1 m/s.
    """
    bore, flow = size.inner_mm * MILLIMETRE, flow_lps * LITRE
    if flow_lps < _STILL_LPS:
        flow = _USUAL_VELOCITY_MS * np.pi / 4 * bore**2
        slope = float(gradient(losses, np.array([flow]), *bores_and_walls(losses, [size]))[0])
    ratio = hazen_williams(flow, bore, 1.0) / (slope * (1 + losses.minor))
    return float(ratio ** (1 / _FLOW_EXPONENT))


class _Export:
    def __init__(self, design: Design) -> None:
        self._design = design
        self._derived = derived = Derived(design.project)
        self._node_ids, self._link_ids = Ids([*derived.sources, *derived.index]), Ids()
        self._places = true_places(derived)
        self._schematic = self._places.keys() <= derived.sources.keys()
        if self._schematic:
            self._places = schematic_places(derived)
        self._passed_on_lps: dict[str, float] = defaultdict(float)
        for sized in design.pipes:
            self._passed_on_lps[sized.pipe.from_node] += _carried_lps(sized)
        self._outlets = dict(self._node_ids.of)
        self._nodes: list[Node] = []
        self._links: list[Link] = []

    def model(self) -> Model:
        for source in self._derived.sources.values():
            self._add_reservoir(source)
        for index, sized in enumerate(self._design.pipes):
            self._add_pipe(sized, self._derived.ground(index))
            self._add_junction(sized)
            if sized.pipe.valve_m is not None:
                self._add_reducer(sized)
        return Model(nodes={node.name: node for node in self._nodes}, links=tuple(self._links))

    def _add_reservoir(self, source: Source) -> None:
        head = self._design.source_heads_m[source.node]
        note: dict[str, str | float] = {"elevation": source.elevation_m}
        if source.pump:
            note["pump_head"] = head - source.head_m
        if self._schematic:
            note["map"] = "schematic"
        elif self._design.project.crs:
            note["crs"] = self._design.project.crs
        node = self._own_node(source.node, head, note)
        self._nodes.append(replace(node, kind=RESERVOIR, head_m=head))

    def _add_junction(self, sized: SizedPipe) -> None:
        pipe = sized.pipe
        demand = round(_carried_lps(sized) - self._passed_on_lps[pipe.to_node], 9)
        note = {"balancing": demand, **_values(pipe, notes.NODE_VALUES)}
        node = self._own_node(pipe.to_node, pipe.elevation_m, note)
        self._nodes.append(replace(node, demand_lps=demand))

    def _own_node(self, name: str, elevation_m: float, note: Note) -> Node:
        known_as = self._node_ids.of[name]
        x, y = self._places.get(name, (None, None))
        note = note if known_as == name else {"id": name, **note}
        return Node(known_as, elevation_m=elevation_m, x=x, y=y, note=note)

    def _add_node(self, name: str, why: str, elevation_m: float, place: Point | None) -> None:
        x, y = place or (None, None)
        self._nodes.append(Node(name, elevation_m=elevation_m, x=x, y=y, note={"added": why}))

    def _add_reducer(self, sized: SizedPipe) -> None:
        pipe = sized.pipe
        inlet, place = self._node_ids.of[pipe.to_node], self._places.get(pipe.to_node)
        outlet = self._outlets[pipe.to_node] = self._node_ids.new(inlet, ".out")
        self._add_node(outlet, notes.OUTLET, pipe.elevation_m, place)
        name, bore = self._link_ids.new(inlet, ".prv"), sized.segments[-1].size.inner_mm
        self._links.append(
            Link(name, inlet, outlet, kind=PRV, bore_mm=bore, setting=pipe.valve_m, status=ACTIVE)
        )

    def _add_pipe(self, sized: SizedPipe, ground: list[Point]) -> None:
        """A link for each stretch between the changes of size and the points of the profile."""
        pipe, ids = sized.pipe, self._node_ids.of
        label, route = f"{ids[pipe.from_node]}-{ids[pipe.to_node]}", self._route(pipe)
        joints = list(accumulate(segment.length_m for segment in sized.segments[:-1]))
        cuts = _cuts(pipe, joints)
        terrain = np.array(ground).T
        upper, start = self._outlets[pipe.from_node], 0.0
        for number, (end, why) in enumerate([*cuts, (pipe.length_m, None)], 1):
            lower = ids[pipe.to_node]
            if why:
                lower = self._node_ids.new(label, f"@{end:.0f}")
                level = float(np.interp(end, *terrain))
                self._add_node(lower, why, level, route.at(end) if route else None)
            stretch = Link(
                self._link_ids.new(label, f".{number}" if cuts else ""),
                upper,
                lower,
                length_m=end - start,
                vertices=route.bends(start, end) if route else (),
            )
            self._lay(stretch, sized, sized.segments[bisect_left(joints, (start + end) / 2)])
            upper, start = lower, end

    def _route(self, pipe: Pipe) -> Route | None:
        start, end = self._places.get(pipe.from_node), self._places.get(pipe.to_node)
        return Route(pipe.path or (start, end), pipe.length_m) if start and end else None

    def _lay(self, stretch: Link, sized: SizedPipe, segment: Segment) -> None:
        losses, slope = self._design.project.criteria.losses, segment.gradient_m_per_km / 1000
        size = EXISTING if segment.role == EXISTING else segment.size.label
        note = {"size": size, **_values(sized.pipe, notes.LINK_VALUES)}
        c = equivalent_c(losses, segment.size, segment.flow_lps, slope)
        self._links.append(replace(stretch, bore_mm=segment.size.inner_mm, roughness=c, note=note))
        if segment.role == PARALLEL and (old := existing_size(sized.pipe)):
            self._links.append(
                replace(
                    stretch,
                    name=self._link_ids.new(stretch.name, ".old"),
                    bore_mm=old.inner_mm,
                    roughness=equivalent_c(losses, old, sized.flow_lps - segment.flow_lps, slope),
                    note={"size": EXISTING, "beside": stretch.name},
                )
            )


def _carried_lps(sized: SizedPipe) -> float:
    """Each dry link adds rounding noise to EPANET's flows, and a profile makes many links."""
    return max(sized.flow_lps, _TRICKLE_LPS) if sized.pipe.profile else sized.flow_lps


def _cuts(pipe: Pipe, joints: list[float]) -> list[tuple[float, str]]:
    """The chainages that need a junction, and why. A joint gives way to any point close by."""
    cuts = dict.fromkeys((chainage for chainage, _ in pipe.profile), notes.PROFILE)
    for joint in joints:
        if all(abs(joint - at) >= _SHORTEST_LINK_M for at in (0, *cuts, pipe.length_m)):
            cuts[round(joint, 3)] = notes.JOINT
    return sorted(cuts.items())


def _values(pipe: Pipe, attributes: Mapping[str, str]) -> Note:
    return {
        key: value
        for key, attribute in attributes.items()
        if (value := getattr(pipe, attribute)) != _UNSET[attribute]
    }
