"""How long events wait for a plan, counted from when the leader hears of them."""

import time
from collections import deque
from collections.abc import Callable

from railstitch.runtime import metrics

_MOST_WAITING = 10_000


class Latency:
    def __init__(self) -> None:
        self._waiting: deque[tuple[str, int, float]] = deque(maxlen=_MOST_WAITING)

    def heard(self, log: str, after: int, to: int) -> None:
        now = time.monotonic()
        sequences = range(after + 1, to + 1)[-_MOST_WAITING:]
        self._waiting.extend((log, sequence, now) for sequence in sequences)

    def published(self, planned: Callable[[str], int]) -> None:
        for _ in range(len(self._waiting)):
            log, sequence, since = self._waiting.popleft()
            if sequence <= planned(log):
                metrics.event_planned(time.monotonic() - since)
            else:
                self._waiting.append((log, sequence, since))
