"""Which source and which points stand at each node of the drawn lines."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from hydraulics.errors import Fault, InputError, suggestion
from netopt.formats.gis.drawing import Drawing, Feature
from netopt.formats.gis.findings import Findings
from netopt.formats.gis.noding import SAME_PLACE_M, Noded, as_linestrings, attach
from netopt.formats.text import fold
from netopt.language import Text, phrase, some_of
from netopt.network.criteria import Source

_MOVED = Text(
    "moved points onto the line beside them", "noktalar yanındaki çizginin üzerine alındı"
)
_STRAY = Text(
    "left out points that are far from any pipe and have no area or flow",
    "borulardan uzak olan, alanı ve debisi bulunmayan noktalar atlandı",
)
_TWICE = Text("dropped points that repeat another exactly", "birebir yinelenen noktalar atıldı")
_MERGED = Text("merged points into another at their node", "aynı düğümdeki noktalar birleştirildi")
_SHARING = Text(
    "kept hydrants that share a node, each on a short stub of its own",
    "aynı düğümdeki hidrantlar kısa birer bağlantıyla ayrı tutuldu",
)
_PLAIN = Text(
    "took points without an area or a flow for plain nodes, not hydrants",
    "alanı ve debisi olmayan noktalar hidrant değil, düğüm sayıldı",
)
_BETWEEN = Text(
    "put points on the nearer of two lines that do not join there",
    "orada birleşmeyen iki çizgiye yakın noktalar, daha yakın olana bağlandı",
)


@dataclass
class Station:
    """What stands at a node. `extra` hydrants share it with the `point`, or with the source."""

    point: Feature
    source: str | None = None
    extra: list[Feature] = field(default_factory=list)


def source_points(drawing: Drawing, sources: Sequence[Source]) -> dict[str, Feature]:
    """The point of each source: the one with its name, else one made at its x and y."""
    found = {}
    for source in sources:
        named = _named(drawing.points, source.node)
        if len({point.vertices[0, :2].round(1).tobytes() for point in named}) > 1:
            labels = some_of([point.label for point in named])
            message = f"the points {labels} all have the source's name; rename all but one"
            drawing.faults.append(Fault(message, named[0].file))
        if named:
            found[source.node] = named[0]
        elif source.x is not None and source.y is not None:
            found[source.node] = _point_at(drawing, source)
        else:
            names = [
                str(point_name(p)) for p in drawing.points if point_name(p) and not p.is_hydrant
            ]
            hint = f" ({suggestion(source.node, names[:20])})" if names else ""
            remedy = (
                f"give a point that name{hint}, or give its x and y in [sources]"
                if drawing.points
                else "it has no points at all, so name their file with --points"
            )
            message = f"source '{source.node}' is not on the map; {remedy}"
            drawing.faults.append(Fault(message, *(source.origin or (drawing.file,))))
    return found


def evident_source(drawing: Drawing, noded: Noded, snap_m: float) -> dict[str, Feature]:
    """Without criteria: the one named point that ends a line and is no hydrant, if there is one."""
    degrees = Counter(node for edge in noded.edges for node in (edge.start, edge.end))
    tips = shapely.multipoints(noded.nodes[[node for node in degrees if degrees[node] == 1]])
    plain = [point for point in drawing.points if point_name(point) and not point.is_hydrant]
    reach = max(snap_m, SAME_PLACE_M)
    at_tips = [p for p in plain if tips.distance(shapely.Point(p.vertices[0, :2])) <= reach]
    if len(at_tips) != 1:
        message = "no source is known; list it in the [sources] of a .gen file (convert: --gen)"
        drawing.faults.append(Fault(message, drawing.file))
        return {}
    drawing.warnings.append(
        phrase(
            "{file}: took {point} for the source, as the only end without a hydrant",
            "{file}: hidrantı olmayan tek uç olduğu için {point} kaynak sayıldı",
            file=at_tips[0].file,
            point=at_tips[0].label,
        )
    )
    return {str(point_name(at_tips[0])): at_tips[0]}


def place_points(
    drawing: Drawing, noded: Noded, feeds: dict[str, Feature], snap_m: float, findings: Findings
) -> tuple[Noded, dict[int, Station]]:
    """Cut the lines at the points, and say what stands at each node that has any."""
    source_of = {id(point): name for name, point in feeds.items()}
    points = [*feeds.values(), *(p for p in drawing.points if id(p) not in source_of)]
    places = np.array([point.vertices[0, :2] for point in points]).reshape(-1, 2)
    noded, nodes, gaps = attach(noded, places, snap_m)
    gathered = defaultdict(list)
    for point, node, gap in zip(points, nodes, gaps.tolist(), strict=True):
        if node is not None:
            gathered[node].append(point)
            if (moved := np.hypot(*(noded.nodes[node] - point.vertices[0, :2]))) > SAME_PLACE_M:
                findings.note(_MOVED, point, moved)
        elif what := _role(point, id(point) in source_of):
            findings.refuse(
                f"far {what}",
                point,
                f"{what} {point.label} is {gap:,.2f} m from the nearest pipe; draw a pipe to it, "
                f"move it, or raise --snap from {snap_m:g} m",
            )
        else:
            findings.note(_STRAY, point, gap)
    stations = {node: _station(here, source_of, findings) for node, here in gathered.items()}
    for node in _near_other_lines(noded, list(stations), snap_m):
        findings.note(_BETWEEN, stations[node].point)
    for station in () if drawing.is_design else stations.values():
        if not _role(station.point, bool(station.source)):
            findings.note(_PLAIN, station.point)
    return noded, stations


def point_name(point: Feature) -> str | None:
    return point.values.get("node") or point.values.get("name")


def _named(points: Sequence[Feature], name: str) -> list[Feature]:
    for key in ("node", "name"):
        if exact := [point for point in points if point.values.get(key) == name]:
            return exact
    folded = fold(name)
    return [
        p for p in points if folded and not p.is_hydrant and fold(point_name(p) or "") == folded
    ]


def _point_at(drawing: Drawing, source: Source) -> Feature:
    """The x and y are in whichever of the CRSs at hand puts them nearest the lines."""
    lines = shapely.multilinestrings(as_linestrings([line.vertices for line in drawing.lines]))
    places = []
    for crs in drawing.systems:
        try:
            places.append(drawing.frame.to_metres(np.array([[source.x, source.y]]), crs)[0])
        except InputError:
            continue
    if not (places := [place for place in places if np.isfinite(place).all()]):
        message = (
            f"source '{source.node}': x and y cannot be in {drawing.frame.crs.name}, as the map "
            "is; give their CRS with --crs, or give a point the source's name"
        )
        raise InputError(Fault(message, *(source.origin or ())))
    x, y = min(places, key=lambda place: lines.distance(shapely.Point(place)))
    file = source.origin[0] if source.origin else drawing.file
    return Feature(file, source.node, np.array([[x, y, np.nan]]), {})


def _role(point: Feature, is_source: bool) -> str | None:
    if is_source or point.is_hydrant:
        return "source" if is_source else "hydrant"
    return "point" if {"valve", "pressure"} & point.values.keys() else None


def _station(here: list[Feature], source_of: dict[int, str], findings: Findings) -> Station:
    first, *others = sorted(here, key=lambda p: (id(p) not in source_of, not p.is_hydrant))
    station = Station(first, source_of.get(id(first)))
    if station.source and first.is_hydrant:
        station.extra.append(first)
        findings.note(_SHARING, first)
    for point in others:
        if id(point) in source_of:
            message = f"sources {first.label} and {point.label} are at one node; remove one"
            findings.refuse("joined sources", point, message)
        elif point_name(point) and any(point.values == p.values for p in (first, *station.extra)):
            findings.note(_TWICE, point)
        elif point.is_hydrant:
            station.extra.append(point)
            findings.note(_SHARING, point)
        else:
            _merge(station, point, findings)
    if station.source and "valve" in station.point.values:
        message = f"source {first.label} has a valve; lower its head in [sources] instead"
        findings.refuse("valve at source", first, message)
    return station


def _merge(station: Station, point: Feature, findings: Findings) -> None:
    own = station.point.values
    for key in ("valve", "pressure"):
        if key in own and own[key] != point.values.get(key, own[key]):
            message = f"{station.point.label} and {point.label} give one node two values of {key}"
            findings.refuse("conflict", point, f"{message}; keep one")
    station.point = replace(station.point, values=point.values | own)
    findings.note(_MERGED, point)


def _near_other_lines(noded: Noded, nodes: list[int], snap_m: float) -> Iterator[int]:
    """The nodes beside an edge that does not end at them, as at a crossing."""
    tree = shapely.STRtree(as_linestrings([edge.vertices for edge in noded.edges]))
    pairs = tree.query(shapely.points(noded.nodes[nodes]), predicate="dwithin", distance=snap_m)
    yield from dict.fromkeys(
        nodes[index]
        for index, edge in pairs.T.tolist()
        if nodes[index] not in (noded.edges[edge].start, noded.edges[edge].end)
    )
