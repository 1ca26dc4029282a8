"""Builds the `netopt` program from the modules in `commands`, and delivers their reports."""

import gc
import inspect
import io
import pkgutil
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Annotated, Any

import typer

from hydraulics.errors import Fault, InputError, raise_faults
from netopt.cli import commands
from netopt.cli.groups import call_grouped, flat_parameters
from netopt.formats.files import file_error, recording_inputs, refuse_overwriting
from netopt.language import Language, Text, phrase, say
from netopt.report.document import Report
from netopt.report.outputs import to_json, write_report
from netopt.report.terminal import print_report, tell
from netopt.sizing.errors import SolverError
from netopt.version import __version__

_FAULTS_SHOWN = 100
_OUTPUT = "Output"


def command_names() -> list[str]:
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    return sorted(names, key=lambda name: name != "solve")


def load_command(name: str) -> ModuleType:
    return import_module(f"{commands.__name__}.{name}")


def build_app(names: Sequence[str] | None = None) -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_program)
    for name in names or command_names():
        app.command(name)(_door(load_command(name)))
    return app


def main() -> None:
    # A Windows code page cannot carry every name; an escape is better than a crash.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Large networks make millions of objects and few cycles; the default rescans them constantly.
    gc.set_threshold(200_000)
    wanted = [name for name in sys.argv[1:2] if name in command_names()]
    build_app(wanted)(prog_name="netopt")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"netopt {__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Least-cost design of piped irrigation schemes. New here? Try: netopt example

    Exit codes: 0 done, and it holds; 1 the engineering answer is no; 2 bad input; 3 our fault.
    """


def _door(module: ModuleType) -> Callable[..., None]:
    """The Typer command for a module. One with `FORMATS` returns a report, delivered here.

    A parameter named `target` is one more `--out`, for a command that takes it as an argument.
    """
    formats: Sequence[str] = getattr(module, "FORMATS", ())

    def deliver(
        as_json: Annotated[
            bool,
            typer.Option("--json", help="Print JSON, alone on stdout.", rich_help_panel=_OUTPUT),
        ] = False,
        out: Annotated[
            list[Path] | None,
            typer.Option(
                metavar="FILE",
                help=f"Write a file; repeatable. By extension: {' '.join(formats)}",
                rich_help_panel=_OUTPUT,
            ),
        ] = None,
        lang: Annotated[
            Language, typer.Option(help="Language of tables and reports.", rich_help_panel=_OUTPUT)
        ] = Language.EN,
        whole: Annotated[
            bool, typer.Option("--all", help="Print long tables whole.", rich_help_panel=_OUTPUT)
        ] = False,
        **values: Any,
    ) -> int:
        targets = [*filter(None, [values.get("target")]), *(out or ())]
        _check_targets(targets, formats, [v for k, v in values.items() if k != "target"])
        report: Report = call_grouped(module.run, values)
        for warning in report.warnings:
            tell(f"{say(Text('warning', 'uyarı'), lang)}: {say(warning, lang)}")
        _write_each(report, targets, lang)
        if as_json:
            print(to_json(report))
        else:
            print_report(report, lang, whole=whole)
        return report.exit_code

    def command(**values: Any) -> None:
        try:
            with recording_inputs():
                code = deliver(**values) if formats else call_grouped(module.run, values)
        except InputError as error:
            _tell_faults(error)
            code = 2
        except SolverError as error:
            tell(f"error: {error}. This is a fault in netopt, not in your input; please report it")
            code = 3
        raise typer.Exit(code or 0)

    parameters = flat_parameters(module.run) + (flat_parameters(deliver)[:-1] if formats else [])
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    command.__doc__ = module.run.__doc__
    return command


def _check_targets(targets: Sequence[Path], formats: Sequence[str], values: list[Any]) -> None:
    """Refuse a bad --out before the work, which may be long."""
    named = [value for value in values if isinstance(value, Path)]
    for path in targets:
        refuse_overwriting(path, named)
        if path.suffix.lower() not in formats:
            raise file_error(
                path, f"this command cannot write that format; use {', '.join(formats)}"
            )


def _write_each(report: Report, targets: Sequence[Path], language: Language) -> None:
    """One file that cannot be written, such as a workbook open in Excel, stops no other."""
    faults: list[Fault] = []
    for path in dict.fromkeys(targets):
        try:
            names = ", ".join(map(str, write_report(report, path, language)))
        except InputError as error:
            faults += error.faults
            continue
        wrote = phrase("wrote {names}", "yazıldı: {names}", names=names)
        empty = phrase(
            "did not write {path}: nothing to put in it",
            "{path} yazılmadı: içine konacak bir şey yok",
            path=path,
        )
        tell(say(wrote if names else empty, language))
    raise_faults(list(dict.fromkeys(faults)))


def _tell_faults(error: InputError) -> None:
    for fault in error.faults[:_FAULTS_SHOWN]:
        tell(f"error: {fault}")
    if len(error.faults) > _FAULTS_SHOWN:
        tell(f"... and {len(error.faults) - _FAULTS_SHOWN:,} more errors")
