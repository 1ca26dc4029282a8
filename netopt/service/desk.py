"""A request's way through the server: a place in the queue, its upload, a worker, and tidying."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Sequence
from contextlib import asynccontextmanager
from functools import partial
from http import HTTPStatus
from pathlib import Path
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import Message

from netopt.formats.files import temporary_folder
from netopt.report.document import Report
from netopt.service.commands import Command
from netopt.service.form import read_job
from netopt.service.jobs import Job, Part, perform, warm_up
from netopt.service.limits import MEGABYTE, Limits
from netopt.service.pool import Crashed, NoneFree, Pool, TimedOut
from netopt.service.refusals import Problem, Refusal

Present = Callable[[Job, Report], Iterable[Part]]

_BUSY = "the server is busy with other work; try again in a moment"
_CRASHED = (
    "the calculation's process ended abruptly, perhaps out of memory; try again, or use the "
    "command line"
)


class Desk:
    """It has workers only inside `staffed`."""

    def __init__(self, commands: Sequence[Command], limits: Limits) -> None:
        self.limits = limits
        self._commands = commands
        self._admitted: set[asyncio.Task[None]] = set()

    @asynccontextmanager
    async def staffed(self) -> AsyncIterator[None]:
        prepare = partial(warm_up, self._commands)
        self._pool = Pool(self.limits.workers, self.limits.timeout_s, prepare)
        try:
            yield
        finally:
            await self.stop_jobs()
            self._pool.close()

    async def stop_jobs(self) -> None:
        for task in self._admitted:
            task.cancel()
        await asyncio.gather(*self._admitted, return_exceptions=True)

    def load(self) -> tuple[int, int]:
        """How many requests are being worked on, and how many wait."""
        return self._pool.busy, len(self._admitted) - self._pool.busy

    async def serve(
        self, request: Request, command: Command, present: Present[Part]
    ) -> tuple[Part, AsyncIterator[Part | Refusal]]:
        """The job's first part, and the rest, which end when its scratch files are gone.

        A client that leaves before the first part takes its job with it.
        """
        request = self._bounded(request)
        if len(self._admitted) >= self.limits.workers + self.limits.waiting:
            # A client that is cut off while it sends sees a broken connection, not our answer.
            async for _ in request.stream():
                pass
            raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, _BUSY)
        parts: asyncio.Queue[Any] = asyncio.Queue()
        task = asyncio.create_task(self._attend(request, command, present, parts.put_nowait))
        self._admitted.add(task)
        task.add_done_callback(self._admitted.discard)
        task.add_done_callback(lambda _: parts.put_nowait(None))
        first = await parts.get()
        if first is not None and not isinstance(first, Refusal):
            return first, _until_none(parts)
        await asyncio.wait([task])
        if not task.cancelled():
            task.result()
        raise first or Refusal(HTTPStatus.SERVICE_UNAVAILABLE, "the work was stopped; try again")

    async def _attend(
        self, request: Request, command: Command, present: Present[Part], put: Callable[[Any], None]
    ) -> None:
        with temporary_folder() as scratch:
            try:
                job = await self._read(request, command, scratch.resolve())
                await self._work(request, partial(perform, job, present), put)
            except Refusal as refusal:
                put(refusal)

    async def _read(self, request: Request, command: Command, scratch: Path) -> Job:
        try:
            async with asyncio.timeout(self.limits.timeout_s), request.form() as form:
                return await run_in_threadpool(read_job, command, form, scratch)
        except TimeoutError:
            message = f"the upload took more than {self.limits.timeout_s:g} s; send it again"
            raise Refusal(HTTPStatus.REQUEST_TIMEOUT, message) from None
        except HTTPException as error:
            raise Refusal.of_input([Problem(f"the form cannot be read: {error.detail}")]) from None

    async def _work(
        self, request: Request, task: Callable[[], Iterable[Any]], put: Callable[[Any], None]
    ) -> None:
        watch = asyncio.create_task(_cancel_on_leaving(request, asyncio.current_task()))

        def deliver(part: object) -> None:
            # What remains is short, and cheaper to finish than a worker is to replace.
            watch.cancel()
            put(part)

        try:
            await self._pool.run(task, deliver)
        except NoneFree:
            raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, _BUSY) from None
        except Crashed:
            raise Refusal(HTTPStatus.INTERNAL_SERVER_ERROR, _CRASHED) from None
        except TimedOut:
            message = (
                f"the work was stopped at the server's limit of {self.limits.timeout_s:g} s; ask "
                "for less, use the command line, or start the server with a longer --timeout"
            )
            raise Refusal(HTTPStatus.GATEWAY_TIMEOUT, message) from None
        finally:
            watch.cancel()

    def _bounded(self, request: Request) -> Request:
        """The request, whose body is counted as it comes: its length need not be declared."""
        most, received = self.limits.upload_bytes, 0
        too_large = Refusal(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            f"the upload is larger than the server's limit of {most / MEGABYTE:g} MB; send less, "
            "use the command line, or start the server with a larger --max-upload",
        )
        if int(request.headers.get("content-length", 0)) > most:
            raise too_large

        async def receive() -> Message:
            nonlocal received
            message = await request.receive()
            received += len(message.get("body", b""))
            if received > most:
                raise too_large
            return message

        return Request(request.scope, receive)


async def _cancel_on_leaving(request: Request, task: asyncio.Task[Any] | None) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
    if task:
        task.cancel()


async def _until_none(parts: asyncio.Queue[Any]) -> AsyncIterator[Any]:
    while (part := await parts.get()) is not None:
        yield part
