"""When to search for a better plan: as long as chiefs ask, and when idle for as long as it pays."""

import time
from dataclasses import dataclass

from railstitch.runtime.live.waiting import Bell

_PAUSES = (1, 4, 16)
"""Seconds before an idle search, after none, one and two that gained nothing. No fourth follows."""


@dataclass(eq=False)
class _Wish:
    until: float
    was_cancelled: bool = False


class Refining:
    def __init__(self, bell: Bell, idle_seconds: float) -> None:
        self._bell, self._idle_seconds = bell, idle_seconds
        self._wishes: set[_Wish] = set()
        self._fruitless = 0
        self._since = time.monotonic()

    @property
    def asked_seconds(self) -> float:
        now = time.monotonic()
        return max([0.0, *(wish.until - now for wish in self._wishes)])

    @property
    def idle_seconds(self) -> float:
        """How long to search unasked, if it is time to."""
        if self._fruitless >= len(_PAUSES):
            return 0
        return self._idle_seconds * (time.monotonic() - self._since >= _PAUSES[self._fruitless])

    async def ask_for(self, seconds: float) -> bool:
        """Waits while the search is wanted. True if it was cancelled."""
        wish = _Wish(time.monotonic() + seconds)
        self._wishes.add(wish)
        self._bell.ring()
        try:
            await self._bell.until(lambda: wish not in self._wishes, seconds)
        finally:
            self._wishes.discard(wish)
            self._bell.ring()
        return wish.was_cancelled

    def grant(self, until: float) -> None:
        """A search that was to last so long has come to its own end."""
        self._wishes = {wish for wish in self._wishes if wish.until > until}
        self._bell.ring()

    def cancel(self) -> int:
        """Ends all searching until the plan changes, and says how many had asked for it."""
        wishes, self._wishes, self._fruitless = self._wishes, set(), len(_PAUSES)
        for wish in wishes:
            wish.was_cancelled = True
        self._bell.ring()
        return len(wishes)

    def note_new_plan(self) -> None:
        self._fruitless, self._since = 0, time.monotonic()

    def note_search(self, *, was_fruitless: bool) -> None:
        self._fruitless += was_fruitless
        self._since = time.monotonic()
