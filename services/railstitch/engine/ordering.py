"""The order in which to route trains, when some wait for others."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from heapq import heappop, heappush


class Turns:
    """Trains by their times, each no sooner than those that it waits for have arrived.

    Of trains that wait for each other in a ring, the earliest goes first.
    """

    def __init__(self, times: Mapping[int, int], after: Mapping[int, set[int]]) -> None:
        self._times = times
        self._after = {train: after.get(train, set()) & times.keys() for train in times}
        self._followers = defaultdict(list)
        for train, earlier in self._after.items():
            for each in earlier:
                self._followers[each].append(train)
        self.arrivals: dict[int, int] = {}
        """Of the trains that have had their turns, in that order."""
        self._urgent: list[int] = []
        self._ready: list[tuple[int, int]] = []
        self._line_up(times)

    def next(self) -> int | None:
        while self._urgent or self._ready:
            train = self._urgent.pop() if self._urgent else heappop(self._ready)[1]
            if self._is_ready(train):
                return train
        left = self._times.keys() - self.arrivals.keys()
        return min(left, key=self._times.__getitem__, default=None)

    def done(self, train: int, arrival: int) -> None:
        self.arrivals[train] = arrival
        self._line_up(self._followers[train])

    def make_way(self, train: int, others: Collection[int]) -> list[int]:
        """Take back the turns of these and of all that wait for them, and give those, last first.

        The train is then next, after any of them that it waits for.
        """
        going: dict[int, None] = {}
        for each in self.arrivals:
            if each in others or not going.keys().isdisjoint(self._after[each]):
                going[each] = None
        self._urgent = [train]
        for each in reversed(going):
            del self.arrivals[each]
            if any(each in self._after[other] for other in self._urgent):
                self._urgent.append(each)
        self._line_up((*going, train))
        return list(reversed(going))

    def _is_ready(self, train: int) -> bool:
        return train not in self.arrivals and self._after[train] <= self.arrivals.keys()

    def _line_up(self, trains: Iterable[int]) -> None:
        for train in filter(self._is_ready, trains):
            awaited = (self.arrivals[each] for each in self._after[train])
            heappush(self._ready, (max((self._times[train], *awaited)), train))


def in_order(trains: Iterable[int], after: Mapping[int, set[int]]) -> list[int]:
    turns = Turns(dict.fromkeys(trains, 0), after)
    while (train := turns.next()) is not None:
        turns.done(train, 0)
    return list(turns.arrivals)
