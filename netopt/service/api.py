"""The routes that programs use: one for each command, and /health."""

import re
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import asdict, dataclass
from http import HTTPStatus
from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from netopt.service.commands import Command
from netopt.service.desk import Desk
from netopt.service.jobs import Answer, answer
from netopt.service.openapi import EXIT_CODE, FILE_TYPE, operation, responses
from netopt.service.refusals import Refusal
from netopt.version import __version__

_HEADERS = {
    HTTPStatus.UNAUTHORIZED: {"WWW-Authenticate": "Bearer"},
    HTTPStatus.SERVICE_UNAVAILABLE: {"Retry-After": "2"},
}


@dataclass(frozen=True)
class Health:
    """`busy` counts the workers that have a job, and `waiting` the requests that have none yet."""

    status: str
    version: str
    workers: int
    busy: int
    waiting: int


def api_routes(commands: Sequence[Command], desk: Desk) -> APIRouter:
    router = APIRouter()

    @router.get("/health", operation_id="health", summary="Whether the server is up, and its load.")
    async def health() -> Health:
        return Health("ok", __version__, desk.limits.workers, *desk.load())

    for command in commands:
        router.add_api_route(
            f"/api/{command.name}",
            _endpoint(command, desk),
            methods=["POST"],
            operation_id=command.name,
            summary=command.summary,
            description=command.help,
            responses=responses(command),
            openapi_extra=operation(command),
        )
    return router


def refused(refusal: Refusal) -> Response:
    return JSONResponse(asdict(refusal.failure()), refusal.status, _HEADERS.get(refusal.status))


def _endpoint(command: Command, desk: Desk) -> Callable[[Request], Awaitable[Response]]:
    async def run(request: Request) -> Response:
        result, rest = await desk.serve(request, command, answer)
        async for _ in rest:
            pass
        return _response(result)

    return run


def _response(result: Answer) -> Response:
    headers = {EXIT_CODE: str(result.exit_code)}
    if result.file_name is None:
        return Response(result.content, headers=headers, media_type="application/json")
    # RFC 6266: the name itself is percent-encoded, beside a plain one for older clients.
    plain = re.sub(r"[^\w.-]", "_", result.file_name, flags=re.ASCII)
    exact = quote(result.file_name, safe="")
    headers["Content-Disposition"] = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{exact}"
    return Response(result.content, headers=headers, media_type=FILE_TYPE)
