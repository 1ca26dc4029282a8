"""When the search must stop: by steps, by the clock, or by Ctrl-C."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from hydraulics.errors import raise_faults

Watcher = Callable[[float, float], object]
"""Is told the share of the budget that is spent, and the least cost so far, or infinity."""

STEPS, TIME_LIMIT, INTERRUPTED, SETTLED = "steps", "time_limit", "interrupted", "settled"


class Budget:
    """`stopped` is why the search must end, once it must."""

    def __init__(self, steps: int | None, time_limit_s: float | None) -> None:
        faults = []
        if steps is not None and steps < 0:
            faults.append(f"the number of steps is {steps}; give zero or more")
        if time_limit_s is not None and not 0 < time_limit_s < math.inf:
            faults.append(f"the time limit is {time_limit_s:g}; give seconds, above zero")
        raise_faults(faults)
        self._steps = math.inf if steps is None else steps
        self._seconds = time_limit_s or math.inf
        self._began = time.monotonic()
        self.taken = 0
        self.stopped: str | None = None

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._began

    @property
    def spent(self) -> float:
        return min(max(self.taken / max(self._steps, 1), self.elapsed_s / self._seconds), 1.0)

    def take(self, wanted: int) -> int:
        """As many of those steps as are left."""
        if self.taken >= self._steps:
            self.stopped = self.stopped or STEPS
        elif self.elapsed_s >= self._seconds:
            self.stopped = self.stopped or TIME_LIMIT
        granted = 0 if self.stopped else int(min(wanted, self._steps - self.taken))
        self.taken += granted
        return granted

    @contextmanager
    def running(self) -> Iterator[None]:
        """Start the clock. Meanwhile a first Ctrl-C only asks for a stop, between two steps."""

        def interrupt(*_: object) -> None:
            self.stopped = INTERRUPTED
            signal.signal(signal.SIGINT, signal.default_int_handler)

        self._began = time.monotonic()
        is_main = threading.current_thread() is threading.main_thread()
        ours = is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if ours:
            signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
