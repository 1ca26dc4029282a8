"""Reading an `.inp` file as a branched network."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import networkx as nx

from hydraulics.errors import Fault, by_line, raise_faults
from netopt.formats.epanet.elements import CLOSED, JUNCTION, TANK, Link, Model
from netopt.formats.epanet.equipment import equipment_faults, equipment_warnings
from netopt.formats.epanet.forest import Forest, busiest_forest
from netopt.formats.epanet.model import read_model
from netopt.formats.epanet.notes import EXPORT_TITLE
from netopt.formats.epanet.pipes import tree_pipes
from netopt.formats.epanet.sources import model_sources, source_warnings
from netopt.formats.project.data import Network
from netopt.formats.text import ReadOptions
from netopt.language import Text, phrase, some_of
from netopt.network.criteria import Source
from netopt.network.pipe import pipe_faults

_NAMED = 1000
_DEMANDS_AGREE_LPS = 1e-3
# EPANET's own factors for IMGD and AFD are out by up to 0.012 %.
_DEMANDS_AGREE = 2e-4


def read_inp(
    path: Path, sources: Sequence[Source], options: ReadOptions, *, open_loops: bool
) -> Network:
    """The file's pipes, turned downstream, with its reservoirs and tanks as the sources.

    Any of `sources` that has the name of one takes its place. Loops are refused, unless
    `open_loops` lets their least used pipes be removed.
    """
    drawn = read_model(path, options)
    model = _in_service(drawn)
    faults: list[Fault] = []
    roots = model_sources(model, sources, faults)
    forest = busiest_forest(model, {name: source.head_m for name, source in roots.items()})
    faults += [*equipment_faults(model, roots), *_edited_demands(model)]
    if roots:
        faults += _unreached(model, forest)
    if forest.closing and not open_loops:
        faults.append(_loop_fault(drawn, forest))
    pipes = tree_pipes(model, forest.steps)
    faults += (fault for pipe in pipes for fault in pipe_faults(pipe))
    if not pipes and not faults:
        faults.append(Fault("no open pipe leads from a source to a junction; add one", model.file))
    raise_faults(by_line(faults))
    feeding = {step.upper for step in forest.steps}
    used = {name: source for name, source in roots.items() if name in feeding}
    warnings = [
        *model.warnings,
        _provenance(model),
        *_left_out(drawn, forest, used),
        *equipment_warnings(model),
        *source_warnings(model, used, sources),
    ]
    crs = next((str(node.note["crs"]) for node in model.nodes.values() if "crs" in node.note), None)
    return Network(pipes, warnings, crs, list(used.values()))


def _in_service(model: Model) -> Model:
    """Without closed links, the old halves of an export's doubled pipes, or its schematic map."""
    ends = {link.name: {link.start, link.end} for link in model.links if link.status != CLOSED}
    links = tuple(
        link
        for link in model.links
        if link.name in ends and ends.get(str(link.note.get("beside", ""))) != ends[link.name]
    )
    nodes = model.nodes
    if any("map" in node.note for node in nodes.values()):
        nodes = {name: replace(node, x=None, y=None) for name, node in nodes.items()}
    return replace(model, nodes=nodes, links=links)


def _edited_demands(model: Model) -> Iterator[Fault]:
    """A changed balancing demand could mean a hydrant's flow or a pipe's."""
    edited = [
        node
        for node in model.nodes.values()
        if node.is_balanced
        and not math.isclose(
            node.demand_lps,
            float(node.note["balancing"]),
            rel_tol=_DEMANDS_AGREE,
            abs_tol=_DEMANDS_AGREE_LPS,
        )
    ]
    if edited:
        yield Fault(
            f"the demands of {some_of([node.name for node in edited])} are no longer the "
            "balancing demands that netopt wrote; restore them, or delete those junctions' "
            "descriptions to have the demands read as hydrant flows",
            model.file,
            edited[0].line,
        )


def _unreached(model: Model, forest: Forest) -> Iterator[Fault]:
    cut_off: nx.Graph[str] = nx.Graph()
    cut_off.add_nodes_from(name for name, node in model.nodes.items() if node.demand_lps)
    for link in model.links:
        cut_off.add_edge(link.start, link.end)
        if link.end in forest.reached and link.start not in forest.reached:
            what = "check valve" if link.check_valve else link.kind
            message = f"{what} {link.label} faces the source, so no water passes; swap its nodes"
            yield Fault(message, model.file, link.line)
    cut_off.remove_nodes_from(forest.reached)
    for part in nx.connected_components(cut_off):
        nodes = sorted((model.nodes[name] for name in part), key=lambda node: node.line or 0)
        yield Fault(
            f"no open pipe leads from a source to {some_of([node.name for node in nodes])}; "
            "add or open one, or delete those junctions",
            model.file,
            nodes[0].line,
        )


def _loop_fault(model: Model, forest: Forest) -> Fault:
    message = (
        f"{_loop_count(model, forest)}, and only trees can be sized; give --open-loops, or remove "
        f"the {_counted(len(forest.closing), 'least used pipe')}: {_labels(forest.closing)}"
    )
    if tanks := [f"tank {name}" for name, node in model.nodes.items() if node.kind == TANK]:
        message += (
            f". A tank counts as a source ({some_of(tanks, _NAMED)}); if the network fills it, "
            "make it a junction with a demand"
        )
    return Fault(message, model.file)


def _loop_count(model: Model, forest: Forest) -> Text:
    links = [step.link for step in forest.steps] + forest.closing
    graph: nx.Graph[str] = nx.Graph([(link.start, link.end) for link in links])
    loops = len(links) - len(graph) + nx.number_connected_components(graph)
    paths = len(forest.closing) - loops
    kinds = [node.kind for node in model.nodes.values() if node.kind != JUNCTION]
    held = [_counted(kinds.count(kind), kind) for kind in dict.fromkeys(kinds)]
    formed = [_counted(loops, "loop")] * bool(loops)
    formed += [f"{_counted(paths, 'path')} between sources"] * bool(paths)
    return Text(
        f"{' and '.join([_counted(len(model.pipes), 'pipe'), *held])} form {' and '.join(formed)}",
        f"{len(model.pipes)} boru ve {len(kinds)} kaynak, {loops} kapalı göz ve kaynaklar arasında "
        f"{paths} bağlantı oluşturuyor",
    )


def _left_out(drawn: Model, forest: Forest, sources: Collection[str]) -> Iterator[str]:
    if forest.closing:
        yield phrase(
            "{found}; removed the {count}: {names}",
            "{found}; en az kullanılan {number} boru çıkarıldı: {names}",
            found=_loop_count(drawn, forest),
            count=_counted(len(forest.closing), "least used pipe"),
            number=len(forest.closing),
            names=_labels(forest.closing),
        )
    if closed := [link for link in drawn.links if link.status == CLOSED]:
        yield phrase(
            "these links are closed, and are left out: {names}",
            "şu bağlantılar kapalı olduğundan alınmadı: {names}",
            names=some_of([f"{link.kind} {link.label}" for link in closed], _NAMED),
        )
    kept = {*sources, *(step.lower for step in forest.steps)}
    if idle := [node for name, node in drawn.nodes.items() if name not in kept]:
        yield phrase(
            "these nodes are on no pipe that remains, and are left out: {names}",
            "şu düğümler kalan hiçbir boruya bağlı olmadığından alınmadı: {names}",
            names=some_of([f"{node.kind} {node.name}" for node in idle], _NAMED),
        )


def _provenance(model: Model) -> str:
    if any(node.is_balanced for node in model.nodes.values()):
        return Text(
            "netopt wrote this file: the hydrants are read from the junctions' descriptions, not "
            "from the balancing demands, and the pipes' diameters are not used",
            "bu dosyayı netopt yazdı: hidrantlar dengeleme debilerinden değil, düğüm "
            "açıklamalarından okundu; boru çapları kullanılmadı",
        )
    if EXPORT_TITLE in model.title:
        return Text(
            "netopt wrote this file, but its descriptions are lost: the balancing demands are "
            "read as hydrant flows, so check which nodes are hydrants",
            "bu dosyayı netopt yazdı, ancak açıklamaları silinmiş: dengeleme debileri hidrant "
            "debisi olarak okundu; hangi düğümlerin hidrant olduğunu denetleyin",
        )
    return Text(
        "the EPANET file's diameters and roughness are not used: the pipes are taken as unbuilt, "
        "and each demand as a hydrant that is always open",
        "EPANET dosyasındaki çap ve pürüzlülükler kullanılmadı: borular döşenmemiş, her çekiş "
        "sürekli açık bir hidrant sayıldı",
    )


def _labels(links: Sequence[Link]) -> Text:
    return some_of([link.label for link in links], _NAMED)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
