"""The one door to the disk: bounded reads, whole writes, and a record of what was read."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from hydraulics.errors import Fault, InputError

MAX_FILE_BYTES = 200 * 2**20

_inputs: ContextVar[list[Path] | None] = ContextVar("inputs", default=None)
_confinement: ContextVar[Path | None] = ContextVar("confinement", default=None)


def file_error(path: Path | str, message: str, line: int | None = None) -> InputError:
    return InputError(Fault(message, str(path), line))


@contextmanager
def recording_inputs() -> Iterator[list[Path]]:
    """Collect every file opened for reading inside the block."""
    paths: list[Path] = []
    token = _inputs.set(paths)
    try:
        yield paths
    finally:
        _inputs.reset(token)


def recorded_inputs() -> tuple[Path, ...]:
    """The files read so far inside `recording_inputs`; none outside it."""
    return tuple(_inputs.get() or ())


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Inside the block, refuse to read anything outside the folder."""
    token = _confinement.set(folder.resolve())
    try:
        yield
    finally:
        _confinement.reset(token)


def is_confined() -> bool:
    return _confinement.get() is not None


def admit(path: Path, max_bytes: int = MAX_FILE_BYTES) -> Path:
    """Check and record an input. Call this before handing a path to another library."""
    folder = _confinement.get()
    try:
        if folder is not None and not path.resolve().is_relative_to(folder):
            raise file_error(path, "only uploaded files can be read here")
        if path.is_dir():
            raise file_error(path, "this is a folder; name a file in it")
        path = any_case(path)
        size = path.stat().st_size
    except FileNotFoundError:
        raise file_error(path, "no such file; check the name and the folder") from None
    except OSError as error:
        raise file_error(path, f"cannot be read: {error.strerror}") from None
    if size > max_bytes:
        raise _too_large(path, max_bytes)
    if (inputs := _inputs.get()) is not None and path not in inputs:
        inputs.append(path)
    return path


def read_bytes(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    try:
        with admit(path, max_bytes).open("rb") as stream:
            content = stream.read(max_bytes + 1)
    except OSError as error:
        raise file_error(path, f"cannot be read: {error.strerror}") from None
    if len(content) > max_bytes:
        raise _too_large(path, max_bytes)
    return content


def any_case(path: Path) -> Path:
    """The path, or its one neighbour whose name differs only in case, as on Windows."""
    if path.exists() or not path.parent.is_dir():
        return path
    twins = [p for p in path.parent.iterdir() if p.name.casefold() == path.name.casefold()]
    return twins[0] if len(twins) == 1 else path


def named_in(parent: Path, name: str) -> Path:
    """The file that another file names, relative to that file's folder."""
    if "\0" in name or (is_confined() and any(mark in name for mark in "/\\:")):
        raise file_error(parent, f"'{name}' is not a plain file name; give the file's name alone")
    return parent.parent / name.replace("\\", "/")


def checksum(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def refuse_overwriting(target: Path, inputs: Iterable[Path]) -> None:
    if any(_is_same(target, path) for path in inputs):
        raise file_error(target, "this is an input, which netopt never overwrites; name another")


def write_whole(path: Path, writer: Callable[[Path], object]) -> list[Path]:
    """Let `writer` fill a scratch folder, then move its files beside `path`; return them.

    A failed writer leaves what was there untouched, and no recorded input is replaced.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with _scratch_in(path.parent) as scratch:
            writer(scratch / path.name)
            moves = {made: path.parent / made.name for made in sorted(scratch.iterdir())}
            stale = _stale_sidecars(list(moves.values()))
            for target in (*moves.values(), *stale):
                refuse_overwriting(target, recorded_inputs())
                # Windows refuses this for an open file, before half a shapefile is replaced.
                with suppress(FileNotFoundError):
                    target.rename(target)
            for target in stale:
                target.unlink(missing_ok=True)
            for made, target in moves.items():
                made.replace(target)
    except OSError as error:
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        reason = os.strerror(error.errno) if error.errno else str(error)
        raise file_error(path, f"cannot be written: {reason}{hint}") from None
    return list(moves.values())


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """One that may outlast the block: on Windows a virus scanner can still hold a new file."""
    with tempfile.TemporaryDirectory(prefix="netopt-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def _is_same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


@contextmanager
def _scratch_in(parent: Path) -> Iterator[Path]:
    """An ordinary folder. On Windows, files made in one of `tempfile`'s stay closed to other
    users after they are moved, and `tempfile` retries all but for ever where it may not write.
    """
    folder = parent / f".netopt-{os.urandom(6).hex()}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _stale_sidecars(written: list[Path]) -> list[Path]:
    """The CRS and indexes of a shapefile that is being replaced, which would misplace the new."""
    shapes = (path for path in written if path.suffix.lower() == ".shp")
    sidecars = (
        path.with_suffix(end) for path in shapes for end in (".prj", ".qix", ".sbn", ".sbx")
    )
    return [path for path in sidecars if path not in written]


def _too_large(path: Path, max_bytes: int) -> InputError:
    return file_error(path, f"larger than the limit of {max_bytes // 2**20} MB; split it")
