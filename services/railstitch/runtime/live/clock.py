"""The railway's time."""

import time
from enum import StrEnum

from railstitch.model.errors import InputError, Mistake
from railstitch.model.units import HOUR

LONGEST_STEP = 24 * HOUR
"""A clock never goes back, so one slip in a report must not take it years ahead."""


class ClockKind(StrEnum):
    WALL = "wall"
    REPORTS = "reports"


class Clock:
    """Follows the host's, or stands at `start` and is moved on. It never goes back."""

    def __init__(self, kind: ClockKind, start: int = 0) -> None:
        self.kind = kind
        self._now = start if kind is ClockKind.REPORTS else 0

    @property
    def now(self) -> int:
        if self.kind is ClockKind.WALL:
            self._now = max(self._now, int(time.time()))
        return self._now

    def reach(self, moment: int) -> None:
        """It has been this late: the store says so, or another service does."""
        self._now = max(self._now, moment)

    def moved_to(self, moment: int, place: str) -> int:
        """The time if a caller's word were taken. Raises InputError if it cannot be."""
        if self.kind is ClockKind.WALL:
            cause = "the service goes by the wall clock. Leave it out, or use --clock reports."
            raise InputError([Mistake(place, cause)])
        if moment > self._now + LONGEST_STEP:
            cause = (
                f"{moment} is more than a day after the railway's time, {self._now}. "
                "Give seconds since 1970, and move the clock on by a day at most."
            )
            raise InputError([Mistake(place, cause)])
        return max(self._now, moment)
