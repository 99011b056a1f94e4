"""The best way for one train around what is booked, by A* over the free windows."""

from collections.abc import Collection, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from railstitch.area.classic.bookings import NEVER, Bookings, Path, Window
from railstitch.engine.pieces import Gates
from railstitch.engine.problem import Start, Train
from railstitch.model.classic import Ask, Firmness
from railstitch.model.units import MINUTE

OTHER_TRACK_DELAY = 5 * MINUTE
"""A train takes another boundary track than the preferred one only to gain this much."""

_LATE_ENTRY_SHARE = 0.5
"""Coming in late keeps the area behind waiting, so it counts as this share of a delay."""


class _Label(NamedTuple):
    operation: int
    window: Window
    cost: float
    before: "_Label | None"


class Router:
    """`refuges` are the operations in which the train can wait out of others' way, and `rolling`
    those in which it cannot wait at all."""

    def __init__(
        self,
        train: Train,
        gates: Gates,
        rate: int,
        rolling: Collection[int],
        refuges: Sequence[bool] = (),
    ) -> None:
        self._operations, self._gates, self._refuges = train.operations, gates, refuges
        self._rolling = rolling
        self._entries = train.entries()
        self._rate = max(1, rate)
        self._to_exit = [0] * len(train.operations)
        for index, operation in reversed(list(enumerate(train.operations))):
            onward = (operation.duration + self._to_exit[each] for each in operation.successors)
            self._to_exit[index] = min(onward, default=0)

    def route(self, ask: Ask, bookings: Bookings) -> Path | None:
        """As near the times as may be, and exactly on them if they are agreed."""
        rate, want = self._rate, ask.want or 0
        leeway = 0 if ask.firmness is Firmness.AGREED else NEVER
        queue: list[tuple[float, int, int, _Label]] = []
        numbers = count()
        seen: dict[tuple[int, int], list[tuple[int, float]]] = {}

        def offer(index: int, first: int, last: int, cost: float, before: _Label | None) -> None:
            operation, to_exit = self._operations[index], self._to_exit[index]
            if ask.want is not None:
                last = min(last, want + leeway - to_exit)
            for window in bookings.windows(operation, first, last):
                total = cost + operation.charge
                if before is None and ask.entry is not None:
                    total += _LATE_ENTRY_SHARE * rate * (window.first - ask.entry)
                if index in self._rolling:
                    window = window._replace(end=min(window.end, window.last + operation.duration))
                rivals = seen.setdefault((index, window.end), [])
                if not any(time <= window.first and paid <= total for time, paid in rivals):
                    rivals.append((window.first, total))
                    least = total + rate * max(0, window.first + to_exit - want)
                    label = _Label(index, window, total, before)
                    heappush(queue, (least, to_exit, next(numbers), label))

        for index in self._entries:
            toll = self._toll(self._gates.entries, index, ask.entry_tracks)
            if toll is not None:
                last = NEVER if ask.entry is None else ask.entry + leeway
                offer(index, ask.entry or 0, last, toll, None)
        while queue:
            label = heappop(queue)[-1]
            operation = self._operations[label.operation]
            if not operation.successors:
                return self._timed(label)
            ready = label.window.first + operation.duration
            for index in operation.successors:
                toll = self._toll(self._gates.exits, index, ask.exit_tracks)
                if toll is not None:
                    first = max(ready, want) if index in self._gates.exits else ready
                    offer(index, first, label.window.end, label.cost + toll, label)
        return None

    def _toll(self, gates: Mapping[int, str], index: int, tracks: Sequence[str]) -> int | None:
        """What the operation's boundary track costs, or None if it is not allowed."""
        if index not in gates or gates[index] == tracks[0]:
            return 0
        return OTHER_TRACK_DELAY * self._rate if gates[index] in tracks else None

    def _timed(self, label: _Label) -> Path:
        """The path that ends in the label, with its waiting moved back to the refuges."""
        path = [Start(label.operation, label.window.first)]
        while label.before is not None:
            label = label.before
            index, (time, last, _) = label.operation, label.window
            is_refuge = bool(self._refuges) and self._refuges[index]
            if index in self._rolling or not (is_refuge or index in self._gates.entries):
                held_until = NEVER if label.before is None else label.before.window.end
                time = min(last, held_until, path[-1].time - self._operations[index].duration)
            path.append(Start(index, time))
        return tuple(reversed(path))
