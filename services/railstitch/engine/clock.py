"""A time limit and a request to stop, as one thing to ask."""

import threading
import time


class Clock:
    def __init__(self, limit: float, stop: threading.Event | None = None) -> None:
        self.limit = limit
        self.stop = stop or threading.Event()
        self._started = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def left(self) -> float:
        return max(0.0, self.limit - self.elapsed)

    @property
    def is_up(self) -> bool:
        return self.stop.is_set() or self.elapsed >= self.limit


class InnerStop(threading.Event):
    """Stops a part of a run. It counts as set when the whole run's stop is, but cannot wait so."""

    def __init__(self, outer: threading.Event) -> None:
        super().__init__()
        self._outer = outer

    def is_set(self) -> bool:
        return super().is_set() or self._outer.is_set()
