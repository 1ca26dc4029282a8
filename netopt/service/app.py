"""The web application, and running it."""

import socket
from collections.abc import Sequence
from http import HTTPStatus

import uvicorn
from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from hydraulics.errors import InputError
from netopt.service.api import api_routes, refused
from netopt.service.commands import Command
from netopt.service.desk import Desk
from netopt.service.guard import Guard, is_loopback
from netopt.service.limits import Limits
from netopt.service.openapi import SECURITY_SCHEMES
from netopt.service.page import page_routes
from netopt.service.refusals import Refusal
from netopt.version import __version__

_SHORTEST_TOKEN = 16
_GRACE_S = 2


def check_access(host: str, token: str | None) -> None:
    making = 'python -c "import secrets; print(secrets.token_urlsafe())" makes one'
    if token is None and not is_loopback(host):
        raise InputError(
            f"--host {host} lets other computers in, so it needs a token; set NETOPT_TOKEN or "
            f"give --token. {making}"
        )
    if token is not None and (
        len(token) < _SHORTEST_TOKEN or not all("!" <= letter <= "~" for letter in token)
    ):
        raise InputError(
            f"the token needs {_SHORTEST_TOKEN} or more ASCII characters and no spaces; {making}"
        )


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    address = "127.0.0.1" if host.lower() == "localhost" else host
    try:
        listener = socket.create_server((address, port), family=family)
    except OSError as error:
        reason = str(error.strerror).partition(" (while")[0].rstrip(".")
        raise InputError(
            f"cannot listen on {host}, port {port}: {reason}; give another --port or --host"
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    """Where a browser finds it. One that listens everywhere goes by the computer's name."""
    host, port = listener.getsockname()[:2]
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


class Server(uvicorn.Server):
    """It stops its jobs before it stops, and tells their clients: uvicorn would wait for them."""

    def __init__(self, commands: Sequence[Command], limits: Limits, token: str | None) -> None:
        self._desk = Desk(commands, limits)
        config = uvicorn.Config(
            _application(commands, self._desk, token),
            log_level="warning",
            ws="none",
            lifespan="on",
            timeout_graceful_shutdown=_GRACE_S,
        )
        super().__init__(config)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        await self._desk.stop_jobs()
        await super().shutdown(sockets)


def _application(commands: Sequence[Command], desk: Desk, token: str | None) -> FastAPI:
    app = FastAPI(
        title="netopt",
        version=__version__,
        summary="Least-cost design of piped irrigation schemes.",
        # FastAPI's own viewers load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        lifespan=lambda _: desk.staffed(),
        exception_handlers=dict.fromkeys((Refusal, HTTPException, ClientDisconnect), _on_refusal),
    )
    app.add_middleware(Guard, token=token)
    app.include_router(api_routes(commands, desk))
    app.include_router(page_routes(commands, desk), include_in_schema=False)
    app.openapi()["components"]["securitySchemes"] = SECURITY_SCHEMES
    return app


async def _on_refusal(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        response = refused(Refusal(HTTPStatus(error.status_code), error.detail))
        response.headers.update(error.headers or {})
        return response
    if isinstance(error, Refusal):
        return refused(error)
    return refused(Refusal(HTTPStatus.BAD_REQUEST, "the upload broke off"))
