"""A model's trees as pipes, with what an export of ours took apart put together again."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from netopt.formats.epanet import notes
from netopt.formats.epanet.elements import PIPE, Link, Model, Node
from netopt.formats.epanet.forest import Step
from netopt.formats.epanet.ids import Ids
from netopt.network.pipe import Pipe

FITTING_M = 0.01
"""The length of the pipe that stands for a pump or a valve between two nodes."""


def tree_pipes(model: Model, steps: Sequence[Step]) -> list[Pipe]:
    return _Laying(model, steps).pipes()


class _Laying:
    def __init__(self, model: Model, steps: Sequence[Step]) -> None:
        self._model, self._steps = model, steps
        self._branches = Counter(step.upper for step in steps)
        self._ids = Ids([*model.nodes, *(node.own_name for node in model.nodes.values())])
        self._feeds: dict[str, Pipe] = {}
        self._merged: dict[str, Node] = {}

    def pipes(self) -> list[Pipe]:
        for link, upper_id, lower_id in self._steps:
            upper, lower = self._model.nodes[upper_id], self._model.nodes[lower_id]
            if link.is_reducer:
                self._add_reducer(link, upper, lower)
                continue
            pipe = self._pipe(link, upper, lower)
            if link.kind == PIPE and self._is_within_a_pipe(upper):
                pipe = _joined(self._feeds.pop(upper.name), upper, pipe)
            self._feeds[lower.name] = pipe
        return [p if len(p.path) > 2 else replace(p, path=()) for p in self._feeds.values()]

    def _pipe(self, link: Link, upper: Node, lower: Node) -> Pipe:
        bends = link.vertices if link.start == upper.name else link.vertices[::-1]
        start = self._merged.get(upper.name, upper)
        values: dict[str, Any] = {"flow_lps": 0.0 if lower.is_balanced else lower.demand_lps}
        values |= _noted(lower.note, notes.NODE_VALUES) | _noted(link.note, notes.LINK_VALUES)
        return Pipe(
            start.own_name,
            lower.own_name,
            length_m=link.length_m or FITTING_M,
            elevation_m=lower.elevation_m,
            x=lower.x,
            y=lower.y,
            path=(start.place, *bends, lower.place) if start.place and lower.place else (),
            origin=(self._model.file, link.line),
            **values,
        )

    def _is_within_a_pipe(self, node: Node) -> bool:
        was_added = node.note.get("added") in (notes.JOINT, notes.PROFILE)
        return was_added and not node.demand_lps and self._only_passes_on(node)

    def _only_passes_on(self, node: Node) -> bool:
        """Whether a pipe of its own feeds the node, and one link leaves it."""
        feed = self._feeds.get(node.name)
        return feed is not None and feed.valve_m is None and self._branches[node.name] == 1

    def _add_reducer(self, link: Link, inlet: Node, outlet: Node) -> None:
        """Our reducer serves every pipe below its node, but not the node's own hydrant."""
        setting = link.setting or 0.0
        at_inlet = round(setting + outlet.elevation_m - inlet.elevation_m, 9)
        if outlet.demand_lps or outlet.is_balanced:
            seat = Node(
                self._ids.new(link.name), elevation_m=outlet.elevation_m, x=inlet.x, y=inlet.y
            )
            self._feeds[seat.name] = replace(self._pipe(link, inlet, seat), valve_m=setting)
            self._feeds[outlet.name] = self._pipe(link, seat, outlet)
        elif self._only_passes_on(inlet) and at_inlet >= 0:
            self._feeds[inlet.name] = replace(self._feeds[inlet.name], valve_m=at_inlet)
            self._merged[outlet.name] = inlet
        else:
            self._feeds[outlet.name] = replace(self._pipe(link, inlet, outlet), valve_m=setting)


def _noted(note: notes.Note, attributes: Mapping[str, str]) -> dict[str, str | float]:
    return {attribute: note[key] for key, attribute in attributes.items() if key in note}


def _joined(upper: Pipe, between: Node, lower: Pipe) -> Pipe:
    point = [(upper.length_m, between.elevation_m)]
    return replace(
        lower,
        from_node=upper.from_node,
        length_m=round(upper.length_m + lower.length_m, 7),
        profile=(*upper.profile, *(point if between.note["added"] == notes.PROFILE else ())),
        path=upper.path[:-1] + lower.path[1:] if upper.path and lower.path else (),
    )
