"""A network from a map: lines, points and levels in, pipes out."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from hydraulics.errors import Fault, InputError
from netopt.formats.files import file_error, is_confined, refuse_overwriting, write_whole
from netopt.formats.gis.crs import crs_text
from netopt.formats.gis.drawing import Drawing, read_drawing
from netopt.formats.gis.findings import Finding, Findings
from netopt.formats.gis.forest import Part, find_parts, tree_problems
from netopt.formats.gis.levels import Ground, drop_false_levels, find_ground
from netopt.formats.gis.noding import Mend, Noded, node_lines
from netopt.formats.gis.options import WRITE_FORMATS, GisOptions
from netopt.formats.gis.pipes import Names, Run, find_runs, make_pipes
from netopt.formats.gis.stations import Station, evident_source, place_points, source_points
from netopt.formats.gis.survey import side_by_side, survey
from netopt.formats.gis.writer import write_layers
from netopt.formats.project.data import Network
from netopt.formats.text import ReadOptions
from netopt.language import Text, some_of
from netopt.network.criteria import Source
from netopt.network.pipe import Pipe

if TYPE_CHECKING:
    from netopt.formats.gis.dem import Dem

_DEAD_END = Text("kept lines that end at no hydrant", "ucunda hidrant olmayan çizgiler korundu")
_RENAMED = Text("renamed nodes whose name was taken", "adı yinelenen düğümler yeniden adlandırıldı")


def read_map(
    path: Path, sources: Sequence[Source], options: ReadOptions, gis: GisOptions
) -> Network:
    """The pipes of a map, with a warning for every repair; or `InputError` with every problem."""
    _check_problems_file(path, gis)
    drawing = read_drawing(path, gis, options)
    findings = Findings(drawing.frame)
    drop_false_levels(drawing, findings)
    # Of a line drawn twice the first stays, which should be the one with levels.
    drawing.lines.sort(key=lambda line: math.isnan(line.vertices[0, 2]))
    noded, stations = _connect(drawing, sources, gis.snap_m, findings)
    parts = find_parts(noded, [node for node, station in stations.items() if station.source])
    findings.problems += tree_problems(parts, stations, drawing.lines)
    drawing.faults += _demand_faults(drawing)
    if not stations and len(drawing.points) > 1:
        message = "none of the points lies on a line; check the CRS of the lines and of the points"
        drawing.faults.append(Fault(message, drawing.points[0].file))
    fed = [part for part in parts if part.root in stations and stations[part.root].source]
    pipes = _pipes(drawing, fed, stations, sources, gis, findings)
    if gis.problems is not None:
        crs = crs_text(drawing.frame.crs)
        write_whole(Path(gis.problems), lambda file: write_layers(file, findings.layers(), crs))
    if findings.problems or drawing.faults:
        summary = _summary(drawing, parts, findings, gis) if findings.problems else []
        raise InputError(*summary, *drawing.faults, *findings.faults())
    starts = {pipe.from_node: pipe.path[0] for pipe in pipes if pipe.path}
    return Network(
        pipes,
        list(dict.fromkeys([*drawing.warnings, *findings.warnings()])),
        crs_text(drawing.frame.crs),
        [replace(s, x=starts[s.node][0], y=starts[s.node][1]) for s in sources],
    )


def _check_problems_file(path: Path, gis: GisOptions) -> None:
    if gis.problems is None:
        return
    target = Path(gis.problems)
    if is_confined():
        raise file_error(target, "--problems writes a file, which cannot be done here")
    if target.suffix.lower() not in WRITE_FORMATS:
        raise file_error(target, f"--problems cannot write that; use {', '.join(WRITE_FORMATS)}")
    refuse_overwriting(target, [path, Path(gis.points or path)])


def _connect(
    drawing: Drawing, sources: Sequence[Source], snap_m: float, findings: Findings
) -> tuple[Noded, dict[int, Station]]:
    feeds = source_points(drawing, sources)
    anchors = np.array([point.vertices[0] for point in drawing.points]).reshape(-1, 3)
    noded = node_lines([line.vertices for line in drawing.lines], snap_m, anchors)
    if not noded.edges:
        raise file_error(
            drawing.file, f"no line is longer than {snap_m:g} m; check --crs and --snap"
        )
    findings.add_repairs([*noded.repairs, *side_by_side(noded.edges)], drawing.lines)
    for repair in noded.repairs:
        if repair.kind in (Mend.DUPLICATE, Mend.OVERLAP) and repair.other is not None:
            dropped, kept = drawing.lines[repair.line], drawing.lines[repair.other]
            if dropped.values | {"line": None} != kept.values | {"line": None}:
                message = (
                    f"lines {kept.label} and {dropped.label} lie on each other, but their "
                    "attributes differ; remove one"
                )
                findings.problems.append(Finding("conflict", dropped.file, message, repair.place))
    if not sources:
        feeds = evident_source(drawing, noded, snap_m)
    return place_points(drawing, noded, feeds, snap_m, findings)


def _demand_faults(drawing: Drawing) -> Iterator[Fault]:
    """Points without any demand, but with attributes that were not read, likely have it there."""
    fixed = any("design_flow" in line.values for line in drawing.lines)
    unread = list(dict.fromkeys(drawing.unread))
    if unread and not fixed and not any(point.is_hydrant for point in drawing.points):
        yield Fault(
            f"no point has an area or a flow; if one of {some_of(unread, 20)} holds it, "
            "say so with --field area=NAME or --field flow=NAME",
            drawing.points[0].file,
        )


def _pipes(
    drawing: Drawing,
    parts: Sequence[Part],
    stations: Mapping[int, Station],
    sources: Sequence[Source],
    gis: GisOptions,
    findings: Findings,
) -> list[Pipe]:
    """The pipes, or none if anything is wrong; a node without a level is one more problem."""
    edges, lines = [edge for part in parts for edge in part.tree], drawing.lines
    with ExitStack() as stack:
        dem = None
        if gis.dem is not None:
            from netopt.formats.gis.dem import open_dem

            dem = stack.enter_context(open_dem(Path(gis.dem), drawing.frame, gis.crs))
        stated = {source.node: source.elevation_m for source in sources}
        ground = find_ground(edges, stations, stated, dem, lines, findings)
        runs = find_runs(edges, stations, lines, ground)
        # A loop is cut at an arbitrary place, which needs no level.
        cuts = {end for part in parts for edge in part.closing for end in (edge.start, edge.end)}
        whole = [run for run in runs if run[-1].end not in cuts]
        findings.problems += _missing_levels(whole, stations, ground, drawing, dem)
        drawing.warnings += dem.warnings if dem else []
    if findings.problems or drawing.faults:
        return []
    names = Names(stations)
    pipes = make_pipes(runs, stations, lines, ground, drawing.frame, names)
    feeding = {pipe.from_node for pipe in pipes}
    for run, pipe in zip(runs, pipes, strict=False):
        if not (pipe.to_node in feeding or pipe.is_hydrant or pipe.design_flow_lps):
            tip = replace(lines[run[-1].line], vertices=run[-1].vertices[::-1])
            findings.note(_DEAD_END, tip, pipe.length_m)
    for point, name in names.renamed:
        findings.note(_RENAMED, replace(point, label=f"{point.label} = {name}"))
    return pipes


def _missing_levels(
    runs: Sequence[Run],
    stations: Mapping[int, Station],
    ground: Ground,
    drawing: Drawing,
    dem: "Dem | None",
) -> Iterator[Finding]:
    edges = [run[-1] for run in runs if run[-1].end not in ground.levels]
    places = np.array([edge.vertices[-1] for edge in edges])
    covered = dem.covers(places) if dem and edges else [False] * len(edges)
    for edge, place, is_covered in zip(edges, places, covered, strict=True):
        line, station = drawing.lines[edge.line], stations.get(edge.end)
        what = f"point {station.point.label}" if station else f"a node of line {line.label}"
        remedy = "give it an elevation" if station else "put a point with an elevation there"
        if dem is None:
            message = f"{what} has no level; {remedy}, or give an elevation model with --dem"
        else:
            where = "on a no-data cell of" if is_covered else "outside"
            message = (
                f"{what} has no level: it lies {where} {dem.file}; {remedy}, or mend the model"
            )
        yield Finding("no level", station.point.file if station else line.file, message, place)


def _summary(
    drawing: Drawing, parts: Sequence[Part], findings: Findings, gis: GisOptions
) -> list[Fault]:
    """The problems counted; if the lines make no tree, also what they were like as drawn."""
    kinds = Counter(problem.kind for problem in findings.problems)
    # Not every command that reads a map has --problems.
    where = (
        f"{gis.problems} shows" if gis.problems else "netopt solve --problems FILE.gpkg would show"
    )
    problems = (
        f"these problems: {', '.join(f'{kind} ({number:,})' for kind, number in kinds.items())}; "
        f"{where} them all in QGIS"
    )
    if not kinds.keys() & {"island", "loop"}:
        return [Fault(f"it has {problems}", drawing.file)]
    drawn = survey([line.vertices for line in drawing.lines], gis.snap_m)
    messages = [
        f"as drawn, it has {_counted(drawn.lines, 'line')}: {drawn.no_length:,} of no length, "
        f"{_counted(drawn.duplicates, 'duplicate')}, {_counted(drawn.tees, 'end')} on an unsplit "
        f"line (tees), {_counted(drawn.loops, 'loop')}, and {_parts(drawn.parts)} "
        f"({drawn.snapped_parts:,} when ends within {gis.snap_m:g} m join)",
        f"once repaired, it has {_parts(len(parts))}, and {problems}",
    ]
    if len({line.file for line in drawing.lines}) > 1:
        messages.append(
            "the lines of several layers were taken for pipes; if some are parcels or roads, name "
            "the pipes' layers with --layer"
        )
    return [Fault(message, drawing.file) for message in messages]


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _parts(count: int) -> str:
    return "one part" if count == 1 else f"{count:,} separate parts"
