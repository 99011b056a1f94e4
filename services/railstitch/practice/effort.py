"""How long the heuristic may go on."""

import math
import time

MOST_MOVES = 2_000_000
_MOVES_BETWEEN_LOOKS = 256
"""At the clock."""


class GaveUpError(Exception):
    """The conflicts are not settled. The text goes on from "It finds no safe plan:"."""


class Effort:
    """Counts the operations that are tried, which is the same on any machine, and the time."""

    def __init__(self, most_moves: int = MOST_MOVES, seconds: float = math.inf) -> None:
        self._most, self.spent = most_moves, 0
        self._seconds, self._deadline = seconds, time.monotonic() + seconds

    def spend(self) -> None:
        self.spent += 1
        if self.spent > self._most:
            raise GaveUpError(f"it gave up after trying {self._most:,} moves")
        if self.spent % _MOVES_BETWEEN_LOOKS == 0:
            self.keep_time()

    def keep_time(self) -> None:
        if time.monotonic() >= self._deadline:
            raise GaveUpError(out_of_time(self._seconds))


def out_of_time(seconds: float) -> str:
    return f"it was not done in the {seconds:g} s that it is given"
