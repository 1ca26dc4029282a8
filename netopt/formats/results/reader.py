"""A saved design, the old program's or ours, matched to the pipes of a project."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from pathlib import Path

from hydraulics.errors import Fault, InputError, by_line, raise_faults
from netopt.formats.files import file_error
from netopt.formats.gis.options import READ_FORMATS
from netopt.formats.results.from_json import read_result_json
from netopt.formats.results.rows import ResultRow
from netopt.formats.results.sizes import SizeFinder, costs_as_stated, unit_price
from netopt.formats.results.table import read_result_table
from netopt.formats.text import ReadOptions
from netopt.language import phrase, some_of
from netopt.network.pipe import Pipe
from netopt.network.project import Project
from netopt.sizing.pieces import Piece
from netopt.sizing.saved import SavedDesign

_LENGTHS_AGREE_M = 0.05
_LEVELS_AGREE_M = 0.05
_CENTIMETRE = 0.01


def read_saved_design(
    path: Path,
    project: Project,
    options: ReadOptions | None = None,
    *,
    columns: tuple[str, ...] | None = None,
) -> SavedDesign:
    """Read table 10, in the old numbering or ours, or our JSON.

    `options` may be the network's: its `sheet` applies only if that sheet holds a result, and its
    `columns` never; give `columns` for a result without a header. Rounded lengths are fitted to
    their pipes: check the design with `saved.recheck`, which allows for that in the pressures.
    """
    if path.suffix.lower() == ".json":
        rows, warnings = read_result_json(path), list[str]()
    elif path.suffix.lower() in (".inp", *READ_FORMATS):
        raise file_error(path, "a design is read from a table or JSON; save it as .xlsx or .json")
    else:
        own = replace(options or ReadOptions(), columns=columns)
        rows, warnings = read_result_table(path, own)
    faults: list[Fault] = []
    found = _rows_by_node(rows, project, str(path), faults)
    finder = SizeFinder(project.criteria.catalogue)
    pipes = [pipe for pipe in project.pipes if pipe.to_node in found]
    matched = [found[pipe.to_node] for pipe in pipes]
    pieces = [_pieces(row, pipe, finder, faults) for row, pipe in zip(matched, pipes, strict=True)]
    heads = _source_heads(matched, project, str(path), warnings, faults)
    raise_faults(by_line(faults))
    mispriced = list(_mispriced(matched, pipes, pieces))
    costs = [part.cost for row in matched for part in row.parts]
    return SavedDesign(
        pieces=pieces,
        source_heads_m=heads,
        flows_lps=[row.flow_lps for row in matched],
        pressures_m=[row.pressure_m for row in matched],
        stated_cost=None if None in costs else math.fsum(filter(None, costs)),
        prices_agree=not mispriced,
        warnings=(*warnings, *_doubts(str(path), matched, pipes, mispriced, finder)),
    )


def _rows_by_node(
    rows: Sequence[ResultRow], project: Project, file: str, faults: list[Fault]
) -> dict[str, ResultRow]:
    """Each pipe is known by its end node, since an old branch starts at a number of its own."""
    feeds = {pipe.to_node: pipe for pipe in project.pipes}
    found: dict[str, ResultRow] = {}
    for row in rows:
        pipe = feeds.get(row.to_node)
        if pipe is None or (row.from_node != pipe.from_node and row.from_node in project.graph):
            known = f", where {pipe.label} feeds that node" if pipe else ""
            faults.append(row.fault(f"it is not in the network{known}; correct its nodes"))
        elif first := found.get(row.to_node):
            found[row.to_node] = replace(first, parts=first.parts + row.parts)
        else:
            found[row.to_node] = row
    if not found:
        message = "none of its pipes is in the network; is it the result of another project?"
        raise InputError(Fault(message, file))
    if missing := [pipe.label for node, pipe in feeds.items() if node not in found]:
        faults.append(Fault(f"there is no row for pipe {some_of(missing)}; add each", file))
    return found


def _pieces(row: ResultRow, pipe: Pipe, finder: SizeFinder, faults: list[Fault]) -> list[Piece]:
    try:
        lengths = _fitted_lengths([part.length_m for part in row.parts], pipe)
        return [finder.piece(*pair, pipe) for pair in zip(row.parts, lengths, strict=True)]
    except InputError as error:
        faults.append(row.fault(str(error)))
        return []


def _fitted_lengths(stated: Sequence[float | None], pipe: Pipe) -> list[float]:
    """Lengths that fill the pipe exactly.

    A split that was rounded off a point of the profile goes back to it, or the weaker class would
    seem to reach into the lower stretch.
    """
    if list(stated) == [None]:
        return [pipe.length_m]
    if None in stated:
        raise InputError("it has several sizes, so each needs its length; fill them in")
    lengths = [length for length in stated if length]
    total = math.fsum(lengths)
    if not lengths or abs(total - pipe.length_m) > _LENGTHS_AGREE_M:
        raise InputError(
            f"its sizes add up to {total:.2f} m, but it is {pipe.length_m:.2f} m long in the "
            "network; correct one"
        )
    scaled = [length * pipe.length_m / total for length in lengths]
    if not pipe.profile or any(length != round(length, 2) for length in lengths):
        return scaled
    splits = [_at_profile_point(split, pipe) for split in accumulate(scaled[:-1])]
    snapped = [end - start for start, end in pairwise([0.0, *splits, pipe.length_m])]
    return snapped if min(snapped) > 0 else scaled


def _at_profile_point(split: float, pipe: Pipe) -> float:
    return next((at for at, _ in pipe.profile if abs(at - split) <= _CENTIMETRE), split)


def _source_heads(
    rows: Sequence[ResultRow], project: Project, file: str, warnings: list[str], faults: list[Fault]
) -> dict[str, float]:
    """A pump's head is part of the design. A water level is the project's, whatever was saved."""
    stated = {row.to_node: row.source_head_m for row in rows if row.source_head_m is not None}
    heads = {}
    for source in project.criteria.sources:
        below = project.graph.succ.get(source.node, ())
        head = next((stated[node] for node in below if node in stated), None)
        heads[source.node] = source.head_m if head is None or not source.pump else head
        if source.pump and below and (head is None or head < source.head_m - _LEVELS_AGREE_M):
            message = (
                f"source {source.node} is pumped, so its first pipe needs the level that it "
                f"delivers at, {source.head_m:g} m or more, in a column Source head (m); add it"
            )
            faults.append(Fault(message, file))
        elif head is not None and abs(head - heads[source.node]) > _CENTIMETRE:
            warnings.append(
                phrase(
                    "{file}: designed for {old:.2f} m at source {node}; the project's {new:.2f} m "
                    "is used",
                    "{file}: {node} kaynağında {old:.2f} m su kotuna göre tasarlanmış; projedeki "
                    "{new:.2f} m kullanıldı",
                    file=file,
                    node=source.node,
                    old=head,
                    new=float(source.head_m),
                )
            )
    return heads


def _mispriced(
    rows: Sequence[ResultRow], pipes: Sequence[Pipe], pieces: Sequence[Sequence[Piece]]
) -> Iterator[str]:
    for row, pipe, own in zip(rows, pipes, pieces, strict=True):
        if not all(
            part.cost is None
            or costs_as_stated(part.cost, unit_price(piece, pipe), part.length_m or pipe.length_m)
            for part, piece in zip(row.parts, own, strict=True)
        ):
            yield pipe.label


def _doubts(
    file: str,
    rows: Sequence[ResultRow],
    pipes: Sequence[Pipe],
    mispriced: Sequence[str],
    finder: SizeFinder,
) -> Iterator[str]:
    if mispriced:
        yield phrase(
            "{file}: the cost of pipe {pipes} is not what the catalogue's prices give; they are "
            "used instead",
            "{file}: şu boruların bedeli katalog fiyatlarına uymuyor, katalog fiyatları "
            "kullanıldı: {pipes}",
            file=file,
            pipes=some_of(mispriced),
        )
    if finder.guessed:
        yield phrase(
            "{file}: pipe {pipes} has a piece too short for its cost to show its class; the "
            "strongest that fits was taken",
            "{file}: şu borularda bir parça, bedelinden sınıfı anlaşılamayacak kadar kısa; uyan en "
            "yüksek sınıf alındı: {pipes}",
            file=file,
            pipes=some_of(finder.guessed),
        )
    if finder.foreign:
        yield phrase(
            "{file}: the catalogue has no material {names}, so those sizes were found by diameter",
            "{file}: katalogda {names} malzemesi yok; bu borular çaplarına göre eşleştirildi",
            file=file,
            names=some_of(sorted(finder.foreign)),
        )
    if moved := [
        pipe.to_node
        for row, pipe in zip(rows, pipes, strict=True)
        if row.elevation_m is not None and abs(row.elevation_m - pipe.elevation_m) > _LEVELS_AGREE_M
    ]:
        yield phrase(
            "{file}: the elevation of node {nodes} differs from the network's, which is used",
            "{file}: şu düğümlerin kotu şebekedekinden farklı, şebekedeki kullanıldı: {nodes}",
            file=file,
            nodes=some_of(moved),
        )
