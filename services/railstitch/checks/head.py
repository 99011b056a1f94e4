"""Follows a train's head from step to step, over boundaries too."""

from collections.abc import Sequence

from railstitch.checks.runs import Run
from railstitch.model.running import run_time
from railstitch.model.units import KILOMETRE


class Head:
    """Beyond the last run it takes `pace` seconds a kilometre, or keeps its last track's speed."""

    def __init__(self, runs: Sequence[Run], pace: int | None) -> None:
        self._steps = [step for run in runs for step in run.steps]
        self._pace = pace

    def time_after(self, first: int, distance: int) -> int:
        """When it has run a distance from where it begins a step, counted over all the runs.

        If it reverses before that, when it moves off. If it ends in a formation, when it ends.
        """
        for index in range(first, len(self._steps)):
            step = self._steps[index]
            if step.turned and index > first:
                return step.passage.enter
            if distance <= step.distance:
                return step.passage.enter + step.running.time_to(distance)
            distance -= step.distance
        last = self._steps[-1]
        if last.leg.ends_on is not None:
            return last.passage.leave
        if self._pace is None:
            return last.passage.leave + run_time(last.leg, last.track, distance)
        return last.passage.leave - (-distance * self._pace // KILOMETRE)

    def time_beyond(self, index: int, distance: int) -> int:
        """When it is a distance past the far end of a step, and no sooner than it leaves that."""
        leave = self._steps[index].passage.leave
        if index + 1 < len(self._steps) and self._steps[index + 1].turned:
            return leave
        return max(leave, self.time_after(index + 1, distance))
