"""A train's costs as charges on start times alone, which is all that DISPLIB has.

A wait is the next start less this start and the duration. So where standing costs the same all
along a journey, its cost is a rising curve in each start time, plus constants that may be below 0.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railstitch.area.export.curves import Curve, curve_of
from railstitch.area.export.losses import Loss
from railstitch.engine.problem import Cost, Operation


class Standing(NamedTuple):
    """What a second of it costs a train anywhere, and until when."""

    rate: int
    until: int | None

    def by(self, rate: int, offset: int = 0) -> tuple[Cost, ...]:
        """`rate` for each second from time 0 until `offset` after the operation's start."""
        if self.until is None:
            return (Cost(-offset, rate),)
        return Cost(-offset, rate), Cost(self.until - offset, -rate)


class TrainCosts:
    """A path costs `least`, the `detour` of each of its steps, and its curves' windows.

    The operations' times are from 0, and their `earliest` is the soonest that they can be reached.
    """

    def __init__(self, operations: Sequence[Operation], standing: Standing) -> None:
        self._operations, self._standing = operations, standing
        self._rates = [self._rate_in(operation) for operation in operations]
        rates_before: dict[int, int] = {}
        for operation, rate in zip(operations, self._rates, strict=True):
            for each in operation.successors:
                rates_before[each] = min(rate, rates_before.get(each, rate))
        self.curves = [self._curve(n, rates_before.get(n, 0)) for n in range(len(operations))]
        self._to_go = [0] * len(operations)
        for index in reversed(range(len(operations))):
            own = operations[index].charge + self.curves[index].least
            self._to_go[index] = own + self.least(operations[index].successors)

    def least(self, choices: Sequence[int]) -> int:
        """The lowest sum of constants from one of these operations to the end."""
        return min((self._to_go[each] for each in choices), default=0)

    def detour(self, choices: Sequence[int], chosen: int) -> int:
        return self._to_go[chosen] - self.least(choices)

    def losses(self) -> Iterator[Loss]:
        for operation, curve in zip(self._operations, self.curves, strict=True):
            is_dearer = operation.wait_rate > self._standing.rate and self._may_pay(operation)
            if is_dearer or curve.other_fall:
                yield Loss.HOURLY_TRACK_COST
            is_cut_short = operation.wait_until != self._standing.until
            if self._standing.rate and operation.wait_rate and is_cut_short:
                yield Loss.DIFFERENT_HORIZONS
            if curve.early_fall:
                yield Loss.EARLINESS

    def _may_pay(self, operation: Operation) -> bool:
        until = operation.wait_until
        return until is None or operation.earliest + operation.duration < until

    def _rate_in(self, operation: Operation) -> int:
        """Nothing is charged as a train runs off, or keeps its track for those formed of it."""
        is_last = not any(self._operations[each].successors for each in operation.successors)
        return 0 if is_last and not operation.wait_rate else self._standing.rate

    def _curve(self, index: int, rate_before: int) -> Curve:
        operation, by = self._operations[index], self._standing.by
        costs = (*operation.costs, *by(rate_before), *by(-self._rates[index], operation.duration))
        return curve_of(costs, operation.earliest, operation.latest)
