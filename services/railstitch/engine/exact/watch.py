"""The time limit and the stop."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

POLL_SECONDS = 0.02


class OutOfTimeError(Exception):
    """The work ends here, with what it has."""


class Watch:
    def __init__(self, time_limit: float, stop: threading.Event | None) -> None:
        self._began = self._next_poll = time.monotonic()
        self._deadline = self._began + time_limit
        self._stop = stop or threading.Event()
        self._done: Callable[[], bool] | None = None

    def seconds(self) -> float:
        return time.monotonic() - self._began

    def left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @contextmanager
    def paused(self) -> Iterator[None]:
        """The time spent inside does not count."""
        since = time.monotonic()
        yield
        pause = time.monotonic() - since
        self._began += pause
        self._deadline += pause

    @contextmanager
    def until(self, done: Callable[[], bool]) -> Iterator[None]:
        """Inside, time is also over once `done` holds. It is asked now and then."""
        self._done = done
        try:
            yield
        finally:
            self._done = None

    def is_over(self) -> bool:
        now = time.monotonic()
        if self._stop.is_set() or now >= self._deadline:
            return True
        if self._done is None or now < self._next_poll:
            return False
        done = self._done()
        self._next_poll = now if done else time.monotonic() + POLL_SECONDS
        return done

    def check(self) -> None:
        if self.is_over():
            raise OutOfTimeError
