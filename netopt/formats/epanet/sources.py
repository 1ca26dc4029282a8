"""A model's reservoirs and tanks as sources, reconciled with those of the `.gen` file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from hydraulics.errors import Fault, InputError
from netopt.formats.epanet.elements import JUNCTION, TANK, Model, Node
from netopt.language import phrase, some_of
from netopt.network.criteria import Source

_LEVELS_AGREE_M = 0.005


def model_sources(model: Model, given: Sequence[Source], faults: list[Fault]) -> dict[str, Source]:
    """Sources by EPANET's ID. Junctions can be sources only in a model that has no other."""
    rows = {source.node: source for source in given}
    nodes = [node for node in model.nodes.values() if node.kind != JUNCTION]
    nodes = nodes or [node for node in model.nodes.values() if node.own_name in rows]
    if not nodes:
        message = "there is no reservoir or tank; add one, or list a junction in [sources]"
        faults.append(Fault(f"{message} of the .gen file", model.file))
    sources = {}
    for node in nodes:
        row = rows.get(node.own_name)
        try:
            source = row or _as_drawn(node, model.file)
        except InputError as error:
            faults.append(Fault(f"{node.kind} {node.name}: {error}", model.file, node.line))
            source = Source(node.own_name, head_m=0.0, elevation_m=0.0)
        sources[node.name] = replace(source, x=node.x, y=node.y) if node.place else source
    return sources


def source_warnings(
    model: Model, used: Mapping[str, Source], given: Sequence[Source]
) -> Iterator[str]:
    listed = {source.node for source in given}
    for name, source in used.items():
        node = model.nodes[name]
        yield from _overridden(node, source) if source.node in listed else _adopted(node)
    if strays := sorted(listed - {source.node for source in used.values()}):
        yield phrase(
            "[sources] lists {names}, which is no reservoir or tank that feeds a pipe of the "
            "EPANET file; it is not used",
            "[sources] içindeki {names}, EPANET dosyasında boru besleyen bir hazne veya depo "
            "değil; kullanılmadı",
            names=some_of(strays),
        )


def _as_drawn(node: Node, file: str) -> Source:
    return Source(
        node.own_name,
        head_m=node.elevation_m if node.head_m is None else node.head_m,
        elevation_m=float(node.note.get("elevation", node.elevation_m)),
        origin=(file, node.line),
    )


def _overridden(node: Node, source: Source) -> Iterator[str]:
    if node.head_m is None:
        yield phrase(
            "junction {node} is the source, as [sources] says; any demand there is left out",
            "{node} düğümü [sources] uyarınca kaynaktır; varsa debisi hesaba katılmadı",
            node=source.node,
        )
        return
    level = node.head_m - (float(node.note.get("pump_head", 0)) if source.pump else 0)
    if abs(level - source.head_m) > _LEVELS_AGREE_M:
        yield phrase(
            "source {node}: the head of {ours:g} m in [sources] replaces the EPANET file's "
            "{theirs:g} m",
            "{node} kaynağı: EPANET dosyasındaki {theirs:g} m yerine [sources] içindeki {ours:g} m "
            "su kotu kullanıldı",
            node=source.node,
            ours=float(source.head_m),
            theirs=float(level),
        )


def _adopted(node: Node) -> Iterator[str]:
    if node.kind == TANK:
        yield phrase(
            "tank {node} is taken as a source that stays at its initial level, {head:g} m; to "
            "design for another level, list it in [sources]",
            "{node} deposu, başlangıç seviyesinde ({head:g} m) kalan bir kaynak sayıldı; başka bir "
            "seviye için [sources] içinde belirtin",
            node=node.name,
            head=node.head_m,
        )
    if lift := node.note.get("pump_head"):
        yield phrase(
            "the head of {node} includes {lift:.2f} m of pumping, which is now fixed and has no "
            "cost; to choose it again, give the source a row in [sources] and a [pump]",
            "{node} kaynağının su kotu {lift:.2f} m basma yüksekliği içerir; bu değer sabit ve "
            "bedelsiz alındı. Yeniden seçmek için [sources] satırı ve [pump] ekleyin",
            node=node.own_name,
            lift=float(lift),
        )
