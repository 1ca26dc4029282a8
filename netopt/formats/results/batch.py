"""Finding the projects, or the routes, that a batch is to run."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from hydraulics.errors import InputError
from netopt.formats.files import admit, any_case, file_error, read_bytes
from netopt.formats.gis.options import READ_FORMATS
from netopt.formats.project.data import PIPE_COLUMNS
from netopt.formats.results.stacked import has_header
from netopt.formats.tables.grid import open_grids
from netopt.formats.text import ReadOptions, caseless
from netopt.language import phrase, some_of

RESULT_SUFFIXES = (".out", ".txt", ".csv", ".xlsx", ".json")

_TABLES = (".csv", ".xlsx")
_NETWORKS = (".data", ".inp", *_TABLES, *READ_FORMATS)


@dataclass(frozen=True)
class ProjectFiles:
    """The network and criteria may be missing, which reading them then reports."""

    name: str
    data: Path
    gen: Path
    result: Path | None


def find_projects(
    paths: Sequence[Path], ignored: Collection[Path] = ()
) -> tuple[list[ProjectFiles], list[str]]:
    """The projects in each folder, and that of each file, with any warnings."""
    skip = {path.resolve() for path in ignored}
    groups: dict[tuple[Path, str], list[Path]] = {}
    for path in paths:
        folder = path if path.is_dir() else admit(path).parent
        by_stem: dict[str, list[Path]] = defaultdict(list)
        for file in _files_in(folder):
            if file.resolve() not in skip and (folder == path or _stem(file) == _stem(path)):
                by_stem[_stem(file)].append(file)
        groups |= {(folder.resolve(), stem): files for stem, files in by_stem.items()}
    warnings: list[str] = []
    found = [project for files in groups.values() for project in _projects(files, warnings)]
    if not any(project.data.exists() for project in found):
        raise file_error(
            paths[0],
            "found no NAME.data with its NAME.gen; name the folder that holds them or, to rank "
            "routes, give --gen",
        )
    counts = Counter(project.name for project in found)
    named = [
        p if counts[p.name] == 1 else replace(p, name=str(p.data.with_suffix(""))) for p in found
    ]
    return named, warnings


def find_routes(
    paths: Sequence[Path], options: ReadOptions, ignored: Collection[Path]
) -> tuple[dict[str, Path], list[str]]:
    """Each named file and the networks in each folder, by name, with any warnings."""
    skip = {path.resolve() for path in ignored}
    found: dict[Path, Path] = {}
    warnings: list[str] = []
    for path in paths:
        files = _networks_in(path, options, skip, warnings) if path.is_dir() else [path]
        found |= {file.resolve(): file for file in files}
    if not found:
        raise file_error(paths[0], f"found no network here; add files ending {' '.join(_NETWORKS)}")
    counts = Counter(file.name for file in found.values())
    return {f.name if counts[f.name] == 1 else str(f): f for f in found.values()}, warnings


def points_beside(lines: Path) -> Path | None:
    """A map's own hydrants, where they lie beside it under the name that netopt gives them."""
    points = any_case(lines.with_name(f"{lines.stem}_nodes{lines.suffix}"))
    return points if lines.suffix.lower() in READ_FORMATS and points.is_file() else None


def _files_in(folder: Path) -> list[Path]:
    """Less hidden files, and the locks that Excel leaves beside an open workbook."""
    try:
        files = [f for f in folder.iterdir() if not f.name.startswith((".", "~$")) and f.is_file()]
    except OSError as error:
        raise file_error(folder, f"cannot be read: {error.strerror}") from None
    return sorted(files, key=lambda file: (_stem(file), file.name))


def _stem(path: Path) -> str:
    """DOS wrote names in capitals."""
    return caseless(path.stem)


def _projects(files: Sequence[Path], warnings: list[str]) -> Iterator[ProjectFiles]:
    """Of networks whose names differ only in case, each takes the files spelt as it is."""
    networks = _ending(files, ".data")
    for lead in networks or _ending(files, ".gen")[:1]:
        own = [file for file in files if len(networks) < 2 or file.stem == lead.stem]
        gens, results = _ending(own, ".gen"), _ending(own, *RESULT_SUFFIXES)
        for file in (lead, *gens, *results):
            # Even a file that goes unread is no place for --out. Reading reports any fault.
            with suppress(InputError):
                admit(file)
        if not networks and not results:
            warnings.append(_unpaired(lead))
            continue
        warnings += [_several(found) for found in (gens, results) if len(found) > 1]
        yield ProjectFiles(
            lead.stem,
            lead if networks else lead.with_suffix(".data"),
            gens[0] if gens else lead.with_suffix(".gen"),
            results[0] if results else None,
        )


def _ending(files: Sequence[Path], *suffixes: str) -> list[Path]:
    return [file for suffix in suffixes for file in files if file.suffix.lower() == suffix]


def _networks_in(
    folder: Path, options: ReadOptions, skip: Collection[Path], warnings: list[str]
) -> Iterator[Path]:
    files = [file for file in _files_in(folder) if file.suffix.lower() in _NETWORKS]
    points = set(map(points_beside, files))
    for file in files:
        if file in points or file.resolve() in skip:
            continue
        if not _holds_something_else(file, options):
            yield file
        else:
            warnings.append(
                phrase(
                    "{file}: skipped as no network; name it to be told what it lacks",
                    "{file}: şebeke olmadığından atlandı; eksiğini görmek için adıyla verin",
                    file=str(file),
                )
            )


def _holds_something_else(path: Path, options: ReadOptions) -> bool:
    """Tables and JSON serve many ends. One that cannot be opened counts as a broken route."""
    suffix = path.suffix.lower()
    with suppress(InputError):
        if suffix == ".json":
            return b'"geometry"' not in read_bytes(path)
        if suffix in _TABLES and not options.columns:
            return not has_header(open_grids(path, options), list(PIPE_COLUMNS.values()))
    return False


def _unpaired(gen: Path) -> str:
    return phrase(
        "{file}: skipped, since there is no {data}",
        "{file}: {data} bulunmadığından atlandı",
        file=str(gen),
        data=gen.with_suffix(".data").name,
    )


def _several(files: Sequence[Path]) -> str:
    return phrase(
        "{file} was read, and not {others}; keep only the one that you mean",
        "{file} okundu, {others} okunmadı; yalnızca istediğiniz dosyayı bırakın",
        file=str(files[0]),
        others=some_of([file.name for file in files[1:]]),
    )
