"""What an operation's start costs, as a sum of parts that each only rise or only fall."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from railstitch.engine.problem import Cost, Operation


class Ramp(NamedTuple):
    """The rate for each second between `begin` and the start, up to `end` if there is one."""

    begin: int
    end: int | None
    rate: int


class Line(NamedTuple):
    """A cost of the slope times the start, less the drop."""

    slope: int
    drop: int

    def is_under(self, other: "Line") -> bool:
        return self.slope == other.slope and self.drop >= other.drop


def lines_of(rising: Sequence[Ramp], origin: int) -> list[Line]:
    """Until they end, the ramps together cost what the highest of these does, or else 0."""
    lines = [Line(0, 0)]
    for begin, _, rate in sorted(rising, key=lambda ramp: ramp.begin):
        lines.append(Line(lines[-1].slope + rate, lines[-1].drop + rate * (begin - origin)))
    return lines[1:]


def ramps_of(costs: Sequence[Cost]) -> list[Ramp]:
    """Equal to the costs' rates together. A rate ends those of the other sign that came before."""
    ramps = []
    unended: list[tuple[int, int]] = []
    for time, rate in sorted((cost.threshold, cost.rate) for cost in costs if cost.rate):
        left = rate
        while left and unended and (left > 0) != (unended[-1][1] > 0):
            begin, earlier = unended.pop()
            ended = earlier if abs(earlier) <= abs(left) else -left
            if begin < time:
                ramps.append(Ramp(begin, time, ended))
            if ended != earlier:
                unended.append((begin, earlier - ended))
            left += ended
        if left:
            unended.append((time, left))
    return ramps + [Ramp(begin, None, rate) for begin, rate in unended]


def sooner_is_free_from(operation: Operation) -> float:
    """The time down to which it can start sooner, and wait as long, without costing more."""
    times: list[float] = [cost.threshold for cost in operation.costs if cost.early_rate]
    if any(cost.rate < 0 for cost in operation.costs):
        falling = (ramp for ramp in ramps_of(operation.costs) if ramp.rate < 0)
        times += (_or_never(operation.latest if end is None else end) for _, end, _ in falling)
    if operation.wait_rate and operation.wait_until is not None:
        times.append(operation.wait_until)
    return max(times, default=-math.inf)


def charges_every_wait(operation: Operation) -> bool:
    return bool(operation.wait_rate) and operation.wait_until is None


def least_start_cost(operation: Operation) -> int:
    """At any time in its window. A piecewise-linear cost is least at a bend or an end."""
    costs, first, last = operation.costs, operation.earliest, _or_never(operation.latest)
    times = {first}
    if any(cost.rate < 0 or cost.early_rate for cost in costs):
        times.update(cost.threshold - before for cost in costs for before in (0, 1))
        times.add(first if operation.latest is None else operation.latest)
    return min(sum(cost.at(time) for cost in costs) for time in times if first <= time <= last)


def _or_never(time: int | None) -> float:
    return math.inf if time is None else time
