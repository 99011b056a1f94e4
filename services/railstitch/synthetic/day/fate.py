"""The day's luck. Each draw hangs only on the seed and on what it is for, never on a plan."""

import hashlib
from functools import lru_cache
from random import Random
from typing import NamedTuple

from railstitch.model.units import MINUTE

_LOSS_CHANCE = 0.04
_LOSS_MINUTES = (4, 8, 40)
_SLIP_CHANCE = 0.1
_SLIP_SECONDS = (20, 2 * MINUTE)
_LATE_CHANCE = 0.06
_LATE_MINUTES = (1, 6, 25)
_TWICE_CHANCE = 0.03
_TWICE_SECONDS = (1, 2 * MINUTE)
_REMEMBERED = 4096


class Passing(NamedTuple):
    """What befalls one train, and its report, at one place. All are in seconds."""

    slip: int = 0
    """It gets there so much later than planned, and only its report tells."""
    loss: int = 0
    """It then loses so much time, and its desk says so."""
    lag: int = 0
    """The report is sent so much later, perhaps after the next one."""
    echo: int = 0
    """If not 0, the report is sent again so much later."""


class Fate:
    """`trouble` multiplies the chance of every disturbance: with 0 all runs to plan."""

    def __init__(self, seed: int, trouble: float) -> None:
        self._seed, self._trouble = seed, trouble
        self.passing = lru_cache(_REMEMBERED)(self._passing)

    def request_id(self, kind: str, *what: object) -> str:
        return f"day-{kind}-{self._digest(what).hex()[:16]}"

    def strikes(self, chance: float, *what: object) -> Random | None:
        """If it happens, the dice for its details."""
        dice = Random(self._digest(what))
        return dice if dice.random() < chance * self._trouble else None

    def _passing(self, *where: object) -> Passing:
        slip = loss = lag = echo = 0
        if dice := self.strikes(_LOSS_CHANCE, "loss", *where):
            loss = some_minutes(dice, *_LOSS_MINUTES)
        elif dice := self.strikes(_SLIP_CHANCE, "slip", *where):
            slip = dice.randint(*_SLIP_SECONDS)
        elif dice := self.strikes(_LATE_CHANCE, "lag", *where):
            # Trains follow the plan, so one whose report is held up must be running to it.
            lag = some_minutes(dice, *_LATE_MINUTES)
        if dice := self.strikes(_TWICE_CHANCE, "echo", *where):
            echo = dice.randint(*_TWICE_SECONDS)
        return Passing(slip, loss, lag, echo)

    def _digest(self, what: tuple[object, ...]) -> bytes:
        return hashlib.sha256(ascii((self._seed, *what)).encode()).digest()


def some_minutes(dice: Random, least: int, mean_more: int, most: int) -> int:
    """In seconds. Most are short, and a few long."""
    return min(least + round(dice.expovariate(1 / mean_more)), most) * MINUTE
