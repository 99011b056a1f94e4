"""Scheduling a train behind all others, which can never be part of a deadlock."""

import math
from collections.abc import Sequence

from railstitch.engine.problem import Operation, Problem, Start, Train


class Queues:
    """When each resource is free for good. A follower leaves a second, so needs no order."""

    def __init__(self, problem: Problem) -> None:
        self._free = [-math.inf] * len(problem.resources)
        for resource, _, end in problem.closures:
            self._free[resource] = max(self._free[resource], end)

    def add(self, train: Train, path: Sequence[Start]) -> None:
        ends = [*(start.time for start in path[1:]), math.inf]
        for start, end in zip(path, ends, strict=False):
            for claim in train.operations[start.operation].claims:
                free = (start.time if claim.from_start else end) + claim.end + 1
                self._free[claim.resource] = max(self._free[claim.resource], free)

    def follow(self, train: Train) -> tuple[Start, ...]:
        """The train's quickest path as the last user of every resource. Empty if it cannot wait."""
        reached: dict[int, tuple[int, int | None]] = {
            at: (train.operations[at].earliest, None) for at in train.entries()
        }
        starts: dict[int, int] = {}
        for at, operation in enumerate(train.operations):
            if at in reached and (start := self._start(operation, reached[at][0])) is not None:
                starts[at] = start
                ready = start + operation.duration
                for to in operation.successors:
                    if to not in reached or ready < reached[to][0]:
                        reached[to] = ready, at
        last = min(starts.keys() & train.exits(), key=starts.__getitem__, default=None)
        path = []
        while last is not None:
            path.append(Start(last, starts[last]))
            last = reached[last][1]
        return tuple(reversed(path))

    def _start(self, operation: Operation, ready: int) -> int | None:
        clear = (self._free[claim.resource] - claim.begin for claim in operation.claims)
        start = max(ready, operation.earliest, *clear)
        too_late = operation.latest is not None and start > operation.latest
        return None if too_late or start == math.inf else int(start)
