"""The routes that only the page uses. They are no part of the API, and may change."""

import json
from collections.abc import AsyncIterator, Mapping, Sequence
from dataclasses import asdict
from http import HTTPStatus
from importlib.resources import files
from pathlib import PurePosixPath
from typing import TypeVar

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse, StreamingResponse

from netopt.formats.examples import examples
from netopt.report.html.page import content_policy
from netopt.service.commands import Command
from netopt.service.desk import Desk
from netopt.service.menu import menu
from netopt.service.openapi import FILE_TYPE
from netopt.service.refusals import Refusal
from netopt.service.view import Message, view

Item = TypeVar("Item")

# Windows takes its media types from the registry, where that of scripts is often wrong.
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def page_routes(commands: Sequence[Command], desk: Desk) -> APIRouter:
    router, static = APIRouter(), files(__package__) / "static"
    assets = {f.name: f for f in static.iterdir() if PurePosixPath(f.name).suffix in _MEDIA_TYPES}
    assets["theme.css"] = files("netopt.report.html") / "static" / "theme.css"
    known = examples()
    samples = {f"{example.name}/{file.name}": file for example in known for file in example.files}
    by_name = {command.name: command for command in commands}
    offered, policy = menu(commands, known, desk.limits), _policy()

    @router.get("/")
    def index() -> Response:
        headers = {"Content-Security-Policy": policy}
        return Response((static / "index.html").read_bytes(), 200, headers, "text/html")

    @router.get("/page/static/{name}")
    def asset(name: str) -> Response:
        content = _one_of(assets, name).read_bytes()
        return Response(content, media_type=_MEDIA_TYPES[PurePosixPath(name).suffix])

    @router.get("/page/menu")
    def commands_and_examples() -> Response:
        return JSONResponse(offered)

    @router.get("/page/examples/{example}/{name}")
    def sample(example: str, name: str) -> Response:
        return Response(_one_of(samples, f"{example}/{name}").read_bytes(), media_type=FILE_TYPE)

    @router.post("/page/run/{name}")
    async def run(name: str, request: Request) -> Response:
        first, rest = await desk.serve(request, _one_of(by_name, name), view)
        return StreamingResponse(_lines(first, rest), media_type="application/x-ndjson")

    return router


def _one_of(known: Mapping[str, Item], name: str) -> Item:
    if name not in known:
        raise Refusal(HTTPStatus.NOT_FOUND, HTTPStatus.NOT_FOUND.phrase)
    return known[name]


async def _lines(first: Message, rest: AsyncIterator[Message | Refusal]) -> AsyncIterator[str]:
    yield json.dumps(first) + "\n"
    async for part in rest:
        yield json.dumps(asdict(part.failure()) if isinstance(part, Refusal) else part) + "\n"


def _policy() -> str:
    """The report's policy, which its frame inherits from us, widened to our own files."""
    directives = [directive.strip() for directive in content_policy().split(";")]
    ours = ("script-src", "style-src", "img-src")
    widened = [f"{d} 'self'" if d.startswith(ours) else d for d in directives]
    return "; ".join([*widened, "connect-src 'self'", "frame-ancestors 'none'"])
