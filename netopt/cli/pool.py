"""Running a batch in several processes, so that no item's failure stops the others."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, suppress
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

from hydraulics.errors import InputError
from netopt.formats.files import admit, is_confined, recording_inputs
from netopt.report.terminal import progress

Item = TypeVar("Item")
Result = TypeVar("Result")
# The result or else why there is none, and the files that were read.
_Attempt = tuple[Result | None, str, list[Path]]

_MOST_BY_DEFAULT = 8
_DIED = "its process ended abruptly, perhaps out of memory; try it alone with netopt solve"


def run_all(
    task: Callable[[Item], Result],
    items: Sequence[Item],
    failed: Callable[[Item, str], Result],
    *,
    label: str,
    jobs: int | None = None,
) -> list[Result]:
    """The task's result for each item, in order; `failed` makes one for an item that crashes.

    The task, items and results must pickle. Files that the task reads count as this process's
    inputs. A confinement would not reach other processes, so under one all runs here.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs is {jobs}; give 1 or more")
    workers = min(jobs or min(os.cpu_count() or 1, _MOST_BY_DEFAULT), len(items))
    attempts = (
        enumerate(_attempt(task, item) for item in items)
        if workers < 2 or is_confined()
        else _in_processes(task, items, workers)
    )
    results: dict[int, Result] = {}
    with progress(label, len(items)) as advance:
        for index, (result, reason, inputs) in attempts:
            results[index] = failed(items[index], reason) if result is None else result
            for path in inputs:
                with suppress(InputError):
                    admit(path)
            advance(len(results), f"{len(results)}/{len(items)}")
    return [results[index] for index in range(len(items))]


def _attempt(task: Callable[[Item], Result], item: Item) -> _Attempt[Result]:
    with recording_inputs() as inputs:
        try:
            return task(item), "", inputs
        except Exception as error:
            return None, _unexpected(error), inputs


def _in_processes(
    task: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Iterator[tuple[int, _Attempt[Result]]]:
    """Each worker has an executor to itself: one that dies fails all that its executor holds."""
    waiting = deque(enumerate(items))
    running: dict[Future[_Attempt[Result]], tuple[int, ProcessPoolExecutor]] = {}
    idle: list[ProcessPoolExecutor] = []
    with ExitStack() as executors:
        while waiting or running:
            while waiting and len(running) < workers:
                index, item = waiting.popleft()
                worker = idle.pop() if idle else executors.enter_context(_new_worker())
                running[worker.submit(_attempt, task, item)] = index, worker
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                index, worker = running.pop(future)
                error = future.exception()
                if isinstance(error, BrokenProcessPool):
                    yield index, (None, _DIED, [])
                    continue
                idle.append(worker)
                yield index, (None, _unexpected(error), []) if error else future.result()


def _new_worker() -> ProcessPoolExecutor:
    # Windows can only spawn, and forking beside the progress bar's thread is unsafe anywhere.
    return ProcessPoolExecutor(1, mp_context=get_context("spawn"))


def _unexpected(error: BaseException) -> str:
    return (
        f"{type(error).__name__}: {error}. This is a fault in netopt, not in your input; please "
        "report it"
    )
