"""`netopt serve`: the other commands as a web page and an API."""

import inspect
import math
import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from types import NoneType, UnionType
from typing import Annotated, Any, get_args, get_origin

from typer import Option
from typer.models import OptionInfo

from hydraulics.errors import raise_faults
from netopt.cli.app import command_names, load_command
from netopt.cli.groups import call_grouped, flat_parameters
from netopt.report.document import Report
from netopt.service.commands import Command, Parameter
from netopt.service.limits import MEGABYTE, Limits

# These name a file to write, or a share of the computer: neither is a client's to choose.
_NOT_OFFERED = ("target", "problems", "jobs")
_MOST_JOBS = 64
_LIMITS = "Limits"


def run(
    host: Annotated[
        str, Option(help="The address to listen on. Any but loopback needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(metavar="N", help="0 takes any that is free.")] = 8000,
    token: Annotated[
        str | None,
        Option(envvar="NETOPT_TOKEN", help="A secret that every calculation must be sent with."),
    ] = None,
    jobs: Annotated[
        int, Option(metavar="N", help="Processes to use.", rich_help_panel=_LIMITS)
    ] = Limits.workers,
    timeout: Annotated[
        float,
        Option(metavar="SECONDS", help="Stop any job after this long.", rich_help_panel=_LIMITS),
    ] = Limits.timeout_s,
    max_upload: Annotated[
        float, Option(metavar="MB", help="The most in one request.", rich_help_panel=_LIMITS)
    ] = Limits.upload_bytes / MEGABYTE,
) -> None:
    """Offer the other commands as a web page and an API. It stores nothing."""
    from netopt.service.app import Server, address_of, check_access, listen

    raise_faults(_faults(port, jobs, timeout, max_upload))
    check_access(host, token)
    limits = Limits(workers=jobs, timeout_s=timeout, upload_bytes=round(max_upload * MEGABYTE))
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        server = Server(described_commands(), limits, token)
        print(f"Open {address_of(listener)} in a web browser. Ctrl-C stops netopt.", flush=True)
        _stop_on_hangup()
        server.run([listener])


def _stop_on_hangup() -> None:
    """Closing the terminal leaves no uploads behind. Under nohup the server runs on."""
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) is signal.SIG_DFL:
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))


def described_commands() -> list[Command]:
    """Every command that gives a report, as the service needs to know it."""
    modules = {name: load_command(name) for name in command_names()}
    return [
        Command(
            name=name,
            help=inspect.getdoc(module.run) or "",
            formats=tuple(module.FORMATS),
            parameters=tuple(
                _described(p) for p in flat_parameters(module.run) if p.name not in _NOT_OFFERED
            ),
            run=partial(_report, module.run),
        )
        for name, module in modules.items()
        if hasattr(module, "FORMATS")
    ]


def _report(command: Callable[..., Report], values: Mapping[str, Any]) -> Report:
    return call_grouped(command, {**values, **dict.fromkeys(_NOT_OFFERED)})


def _described(parameter: inspect.Parameter) -> Parameter:
    """Its field takes the name that users know: that of its flag, if it has one."""
    kind, info = get_args(parameter.annotation)
    if get_origin(kind) is UnionType:
        (kind,) = set(get_args(kind)) - {NoneType}
    repeatable = get_origin(kind) is list
    required = parameter.default is parameter.empty
    flag = None
    if isinstance(info, OptionInfo):
        # Inside Annotated, Typer keeps an option's first flag as its `default`.
        own = info.default if isinstance(info.default, str) else None
        flag = own or f"--{parameter.name.replace('_', '-')}"
    return Parameter(
        name=flag.removeprefix("--").replace("-", "_") if flag else parameter.name,
        keyword=parameter.name,
        flag=flag,
        type=get_args(kind)[0] if repeatable else kind,
        help=info.help or "",
        group=info.rich_help_panel or "",
        metavar=info.metavar or "",
        default=None if required else parameter.default,
        required=required,
        repeatable=repeatable,
        folder=info.metavar == "FOLDER",
    )


def _faults(port: int, jobs: int, timeout: float, max_upload: float) -> Iterator[str]:
    if not 0 <= port <= 65535:
        yield f"--port is {port}; give 0 to 65535"
    if not 1 <= jobs <= _MOST_JOBS:
        yield f"--jobs is {jobs}; give 1 to {_MOST_JOBS}"
    for flag, value in (("--timeout", timeout), ("--max-upload", max_upload)):
        if not 0 < value * MEGABYTE < math.inf:
            yield f"{flag} is {value:g}; give a number above 0"
