"""The head's progress along a stretch."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate

from railstitch.area.railway.stretches import Stretch
from railstitch.model.running import Running, run_time
from railstitch.model.units import KILOMETRE


class Run:
    """It serves any train of one speed. Distances and times count from where that sets off."""

    def __init__(self, stretch: Stretch, runnings: Sequence[Running]) -> None:
        self.stretch = stretch
        self.runnings = runnings
        """One for each hop."""
        self.distances = [0, *accumulate(each.distance for each in runnings)]
        self.times = [0, *accumulate(each.duration for each in runnings)]
        self._times_at: dict[int, int] = {}

    @property
    def stops(self) -> bool:
        return self.runnings[-1].brakes

    def calls(self) -> Iterator[tuple[int, int]]:
        """The number of each call that it makes, and when it arrives."""
        for hop, arrival in zip(self.stretch.hops, self.times[1:], strict=True):
            if hop.call is not None:
                yield hop.call, arrival

    def time_at(self, distance: int) -> int:
        """Beyond the end, the train runs off at the speed of its last track."""
        time = self._times_at.get(distance)
        if time is None:
            passed = max(0, bisect_left(self.distances, distance) - 1)
            rest = distance - self.distances[passed]
            if passed < len(self.runnings):
                time = self.runnings[passed].time_to(rest)
            else:
                time = run_time(self.runnings[-1].leg, self.stretch.last_track, rest)
            time = self._times_at[distance] = self.times[passed] + time
        return time

    def pace(self, length: int) -> int:
        """Whole seconds a kilometre that the head never falls behind within the train's length.

        Its average pace is at its worst where a track ends, or at the full length.
        """
        marks = [*(distance for distance in self.distances if 0 < distance < length), length]
        return max(divide_up(self.time_at(mark) * KILOMETRE, mark) for mark in marks)


def divide_up(amount: int, by: int) -> int:
    return -(-amount // by)
