"""Random numbers from a state kept in the tables, so that a seed repeats on any thread."""

import math
from typing import Protocol

import numpy as np

from railstitch.engine.kernel.compiling import inlined
from railstitch.engine.kernel.records import Rows

# Knuth's 64-bit linear congruential generator; only its high bits are used.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)
_LOW_BITS = np.uint64(11)
_SCALE = 2.0**-53


class _State(Protocol):
    chance: int


class Lucky(Protocol):
    """Tables that keep the generator's state."""

    @property
    def status(self) -> Rows[_State]: ...


@inlined
def uniform(t: Lucky) -> float:
    state = np.uint64(t.status[0].chance) * _MULTIPLIER + _INCREMENT
    t.status[0].chance = np.int64(state)  # type: ignore[assignment]
    return float(state >> _LOW_BITS) * _SCALE


@inlined
def below(t: Lucky, count: int) -> int:
    return int(uniform(t) * count)


@inlined
def exponential(t: Lucky, mean: float) -> float:
    return -mean * math.log(1.0 - uniform(t))
