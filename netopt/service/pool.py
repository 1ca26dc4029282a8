"""Worker processes, each of which can be killed without harm to the others.

The standard library's pools cannot stop one job, and one death breaks them whole.
"""

import asyncio
import os
import signal
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from enum import Enum, auto
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from typing import Any, TypeVar

Part = TypeVar("Part")
Task = Callable[[], Iterable[Part]]

_START_LIMIT_S = 120.0


class NoneFree(Exception):
    """No worker came free within the time limit."""


class TimedOut(Exception):
    """The task ran past the time limit."""


class Crashed(Exception):
    """The task's process ended before the task did."""


class _Mark(Enum):
    STARTED = auto()
    FINISHED = auto()


class Pool:
    """Each new worker first calls `prepare`, which must pickle, as must tasks and their parts."""

    def __init__(self, size: int, timeout_s: float, prepare: Callable[[], object]) -> None:
        self._timeout_s, self._prepare = timeout_s, prepare
        # A killed worker's reader may linger a moment beside that of its replacement.
        self._readers = ThreadPoolExecutor(2 * size, thread_name_prefix="netopt-pool")
        self._workers = [_Worker(prepare) for _ in range(size)]
        # The last one used goes first: it has loaded what the next job is likely to need.
        self._free: asyncio.LifoQueue[int] = asyncio.LifoQueue()
        for slot in range(size):
            self._free.put_nowait(slot)

    @property
    def busy(self) -> int:
        return len(self._workers) - self._free.qsize()

    async def run(self, task: Task[Part], deliver: Callable[[Part], object]) -> None:
        """Deliver each part that the task yields. Cancelling this kills the task's worker."""
        try:
            async with asyncio.timeout(self._timeout_s):
                slot = await self._free.get()
        except TimeoutError:
            raise NoneFree from None
        try:
            await self._start(slot, task)
            async with asyncio.timeout(self._timeout_s):
                while (part := await self._receive(slot)) is not _Mark.FINISHED:
                    deliver(part)
        except BaseException as error:
            self._replace(slot)
            if isinstance(error, TimeoutError):
                raise TimedOut from None
            raise
        finally:
            self._free.put_nowait(slot)

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        self._readers.shutdown()

    async def _start(self, slot: int, task: Task[Part]) -> None:
        """A worker that died while idle has not touched the task, so a new one can take it."""
        async with asyncio.timeout(_START_LIMIT_S):
            try:
                await self._receive(slot, task)
            except Crashed:
                self._replace(slot)
                await self._receive(slot, task)

    async def _receive(self, slot: int, task: Task[Part] | None = None) -> Any:
        loop = asyncio.get_running_loop()
        return await loop.run_in_executor(self._readers, self._workers[slot].exchange, task)

    def _replace(self, slot: int) -> None:
        self._workers[slot].kill()
        self._workers[slot] = _Worker(self._prepare)


class _Worker:
    def __init__(self, prepare: Callable[[], object]) -> None:
        # Windows can only spawn, and forking a server that has threads is unsafe anywhere.
        context = get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_work, args=(far_end, prepare), daemon=True)
        self._process.start()
        far_end.close()

    def exchange(self, task: Task[Part] | None) -> Any:
        """Send any task, then wait for the next message."""
        try:
            if task is not None:
                self._pipe.send(task)
            return self._pipe.recv()
        except (EOFError, OSError):
            raise Crashed from None

    def kill(self) -> None:
        """The pipe is left to close itself, once a thread that waits on it has seen its end."""
        self._process.kill()
        self._process.join()


def _work(pipe: Connection, prepare: Callable[[], object]) -> None:
    # Ctrl-C reaches every process of the console, and the server ends its workers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_server, daemon=True).start()
    prepare()
    with suppress(EOFError, ConnectionError):
        while True:
            task = pipe.recv()
            pipe.send(_Mark.STARTED)
            for part in task():
                pipe.send(part)
            pipe.send(_Mark.FINISHED)


def _end_with_server() -> None:
    """A server that is killed outright, as Windows ends any process, cannot stop its workers."""
    if server := parent_process():
        server.join()
        os._exit(1)
