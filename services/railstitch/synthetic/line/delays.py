"""Random delays for timetabled trains."""

from dataclasses import replace
from random import Random

from railstitch.model.corridor import Corridor
from railstitch.model.trains import Leg
from railstitch.model.units import MINUTE

_LATE_START_CHANCE, _MEAN_LATE_START = 0.25, 7 * MINUTE
_LONG_STOP_CHANCE, _MEAN_LONG_STOP = 0.15, 3 * MINUTE
_LONGEST_DELAY = 40 * MINUTE


def with_random_delays(corridor: Corridor, seed: int, *, often: int = 1) -> Corridor:
    """The same timetable on a bad day.

    A train starts late with a chance of 25%, by 7 minutes on average. With a chance of 15% one of
    its stops on the way takes longer, by 3 minutes on average. The delays are exponential, cut off
    at 40 minutes, and independent. Both chances are multiplied by `often`.
    """
    random = Random(seed)
    areas = {
        id: replace(area, legs=tuple(_delayed(random, leg, often) for leg in area.legs))
        for id, area in corridor.areas.items()
    }
    return replace(corridor, areas=areas)


def _delayed(random: Random, leg: Leg, often: int) -> Leg:
    if leg.enters_by is None and random.random() < often * _LATE_START_CHANCE:
        leg = replace(leg, entry=leg.entry + _delay(random, _MEAN_LATE_START))
    calls = list(leg.calls)
    stops = [(n, call.stop) for n, call in enumerate(calls[1:-1], start=1) if call.stop]
    if stops and random.random() < often * _LONG_STOP_CHANCE:
        number, stop = random.choice(stops)
        calls[number] = replace(calls[number], stop=stop + _delay(random, _MEAN_LONG_STOP))
    return replace(leg, calls=tuple(calls))


def _delay(random: Random, mean: int) -> int:
    return min(round(random.expovariate(1 / mean)), _LONGEST_DELAY)
