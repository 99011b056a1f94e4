"""How much one caller may ask of a service."""

import math
import time
from dataclasses import dataclass

from railstitch.model.errors import InputError, Mistake

LARGEST_REQUEST = 2**20
MOST_OPEN_CALLS = 512
"""Of one caller, not counting its streams."""
BURST_SECONDS = 10
"""A caller who has been quiet may use so many seconds' calls at once."""

RETRY_AFTER_KEY = "railstitch-retry-after-ms"
"""In the trailing metadata of a call that came too soon."""

_LOG_LINES_A_SECOND = 5


@dataclass(frozen=True, kw_only=True)
class Limits:
    rate: float = 200
    """Calls a second."""
    streams: int = 64

    def __post_init__(self) -> None:
        mistakes = []
        if not (math.isfinite(self.rate) and self.rate * BURST_SECONDS >= 1):
            mistakes.append(Mistake("--max-rate", f"give {1 / BURST_SECONDS} or more."))
        if self.streams < 1:
            mistakes.append(Mistake("--max-streams", "give 1 or more."))
        if mistakes:
            raise InputError(mistakes)


class Bucket:
    """Fills with tokens at a steady rate."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._full_at = 0.0

    @property
    def is_full(self) -> bool:
        return self._full_at <= time.monotonic()

    def take(self) -> float:
        """Takes a token and gives 0, or else gives the seconds until there is one."""
        now = time.monotonic()
        owed = max(self._full_at - now, 0) + 1 / self._rate
        if owed > BURST_SECONDS:
            return owed - BURST_SECONDS
        self._full_at = now + owed
        return 0


class Usage:
    """One caller's."""

    def __init__(self, limits: Limits) -> None:
        self.calls = Bucket(limits.rate)
        self.log_lines = Bucket(_LOG_LINES_A_SECOND)
        self.open_calls = 0
        self.open_streams = 0

    @property
    def is_idle(self) -> bool:
        is_open = self.open_calls or self.open_streams
        return not is_open and self.calls.is_full and self.log_lines.is_full
