"""A cost in an operation's start time, as terms that DISPLIB has.

Its terms add up to curves that only get steeper. One that flattens, as at a horizon, is cut there,
and the train chooses between copies of the operation that have a start window each.
"""

from collections.abc import Sequence
from typing import NamedTuple

from railstitch.engine.problem import Cost


class Window(NamedTuple):
    earliest: int
    latest: int | None
    base: int
    """What a start at the window's beginning costs more than one at the first window's."""
    terms: tuple[Cost, ...]
    """None has a rate below 0 or an early rate."""


class Curve(NamedTuple):
    """Where the true cost falls, the windows keep it level."""

    least: int
    """The cost of the earliest start, less `early_fall`. It may be below 0."""
    windows: tuple[Window, ...]
    early_fall: int
    """How far the true cost falls while a start is early."""
    other_fall: int


def curve_of(costs: Sequence[Cost], earliest: int, latest: int | None) -> Curve:
    bends = {cost.threshold for cost in costs if cost.threshold > earliest}
    times = [earliest, *sorted(time for time in bends if latest is None or time <= latest)]
    early_until = max((cost.threshold for cost in costs if cost.early_rate), default=earliest)
    windows = [Window(earliest, latest, 0, ())]
    risen = slope = early_fall = other_fall = 0
    for time, end in zip(times, (*times[1:], latest), strict=True):
        step = sum(cost.step for cost in costs if cost.threshold == time > earliest)
        rate = sum(cost.rate if cost.threshold <= time else -cost.early_rate for cost in costs)
        change = 0 if end is None else rate * (end - time)
        if time < early_until:
            early_fall -= min(change, 0)
        else:
            other_fall -= min(change, 0)
        rate = max(rate, 0)
        if rate < slope:
            windows[-1] = windows[-1]._replace(latest=time - 1)
            windows.append(Window(time, latest, risen + step, (Cost(time, rate),) if rate else ()))
        elif rate > slope or step:
            terms = (*windows[-1].terms, Cost(time, rate - slope, step))
            windows[-1] = windows[-1]._replace(terms=terms)
        risen, slope = risen + step + max(change, 0), rate
    least = sum(cost.at(earliest) for cost in costs) - early_fall
    return Curve(least, tuple(windows), early_fall, other_fall)
