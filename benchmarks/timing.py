"""Timing, and printing tables as Markdown."""

import subprocess
import sys
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def best_time(work: Callable[[], Result], budget_s: float = 1.0) -> tuple[float, Result]:
    """The least time of as many runs as fit the budget, and the result."""
    times: list[float] = []
    while sum(times) < budget_s:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def python_process(*arguments: object, budget_s: float = 4.0) -> tuple[float, float]:
    """The least seconds that a whole Python process takes, and its peak memory in MB (Linux)."""
    # A child starts with its parent's peak, so a small go-between reads the child's own.
    go_between = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", go_between, sys.executable, *map(str, arguments)]
    runs: list[tuple[float, float]] = []
    while sum(seconds for seconds, _ in runs) < budget_s:
        seconds, kilobytes = subprocess.run(command, capture_output=True, check=True).stdout.split()
        runs.append((float(seconds), int(kilobytes) / 1024))
    return min(runs)


def print_header(*headings: str) -> None:
    print()
    print_row(*headings)
    print_row(*["---:"] * len(headings))


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
