"""What a worker process does: run a command on its uploads, and on nothing else."""

import io
import logging
import os
import re
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import chdir, contextmanager, redirect_stderr
from dataclasses import dataclass
from http import HTTPStatus
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from hydraulics.errors import Fault, InputError
from netopt.formats.files import confined_to, recording_inputs
from netopt.language import Language
from netopt.report.document import Report
from netopt.report.outputs import to_json, write_report
from netopt.service.commands import Command
from netopt.service.refusals import Problem, Refusal

Part = TypeVar("Part")

UPLOADS = "uploads"

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Job:
    """Paths among the `values` are relative to the uploads. `uploads` gives each file's field."""

    command: Command
    values: Mapping[str, Any]
    scratch: Path
    uploads: Mapping[str, str]
    language: Language
    extension: str | None

    @property
    def stem(self) -> str:
        """The name of the files that it writes: never that of the input."""
        first = next((value for value in self.values.values() if isinstance(value, Path)), Path())
        return f"{first.stem or 'netopt'}-{self.command.name}"

    def problem(self, fault: Fault) -> Problem:
        """The fault, with the field that holds its file or else the first option that it names."""
        flags = {p.flag: p.name for p in self.command.parameters}
        named = (flags[flag] for flag in re.findall(r"--[\w-]+", fault.message) if flag in flags)
        file = fault.file and self._without_scratch(fault.file)
        holders = (field for name, field in self.uploads.items() if _is_in(file, name))
        field = next(holders, None) or next(named, None)
        return Problem(self._without_scratch(fault.message), file, fault.line, field)

    def _without_scratch(self, text: str) -> str:
        folder = rf"{re.escape(str(self.scratch))}[/\\](?:[\w.-]+[/\\])*"
        return re.sub(folder, "", text)


@dataclass(frozen=True)
class Answer:
    """JSON, or else the file of that name."""

    content: bytes
    exit_code: int
    file_name: str | None = None


def warm_up(_commands: Iterable[Command]) -> None:
    """Load what the first solve would wait for. Unpickling the commands has loaded their own."""
    for module in ("netopt.sizing.simplex", "netopt.report.html.page"):
        import_module(module)


def perform(job: Job, present: Callable[[Job, Report], Iterable[Part]]) -> Iterator[Part | Refusal]:
    """The parts that `present` makes of the command's report; a refusal ends them."""
    try:
        with _inside(job.scratch):
            yield from present(job, job.command.run(job.values))
    except InputError as error:
        yield Refusal.of_input([job.problem(fault) for fault in error.faults])
    except Refusal as refusal:
        yield refusal
    except Exception as error:
        _log.exception("netopt %s failed", job.command.name)
        message = (
            f"{type(error).__name__}: {error}. This is a fault in netopt, not in your input; "
            "please report it"
        )
        yield Refusal(HTTPStatus.INTERNAL_SERVER_ERROR, job.problem(Fault(message)))


def answer(job: Job, report: Report) -> Iterator[Answer]:
    """What `--json` would print, or `--out` write."""
    if job.extension is None:
        yield Answer(to_json(report).encode(), report.exit_code)
    elif file := written(job, report, job.extension):
        yield file
    else:
        message = f"there is nothing to put in a {job.extension} file. {report.verdict}"
        raise Refusal(HTTPStatus.CONFLICT, message)


def written(job: Job, report: Report, extension: str) -> Answer | None:
    """The report in that format, zipped if that makes several files; None if it makes none."""
    paths = write_report(report, job.scratch / "out" / f"{job.stem}{extension}", job.language)
    if len(paths) < 2:
        return Answer(paths[0].read_bytes(), report.exit_code, paths[0].name) if paths else None
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in paths:
            archive.write(path, path.name)
    return Answer(packed.getvalue(), report.exit_code, f"{job.stem}.zip")


def _is_in(place: str | None, upload: str) -> bool:
    """A place is a file's name, which a sheet's or a layer's may follow."""
    return place is not None and re.match(rf"{re.escape(upload)}($|[,: ])", place) is not None


@contextmanager
def _inside(scratch: Path) -> Iterator[None]:
    """Work among the uploads, so that messages and results name them as their sender does.

    The libraries' temporary files go under `scratch` too: a killed worker cannot tidy up.
    Progress bars are kept off the server's console.
    """
    usual, tempfile.tempdir = tempfile.tempdir, str(scratch)
    try:
        with (
            chdir(scratch / UPLOADS),
            confined_to(scratch / UPLOADS),
            recording_inputs(),
            Path(os.devnull).open("w", encoding="utf-8") as nowhere,
            redirect_stderr(nowhere),
        ):
            yield
    finally:
        tempfile.tempdir = usual
