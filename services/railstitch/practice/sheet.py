"""The dispatcher's train sheet: each train's expected course, and how much of it is settled."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from railstitch.engine.problem import Problem
from railstitch.practice.courses import FOR_EVER, Course, Use, choices_of, merged

Spans = list[tuple[int, int]]


class Sheet:
    """Uses are settled in time order. No two that are settled overlap."""

    def __init__(self, problem: Problem, priorities: Sequence[int]) -> None:
        self._priorities = priorities
        self.trains = choices_of(problem)
        self.courses: dict[int, Course] = {}
        self.gives_way_to: list[set[int]] = [set() for _ in self.trains]
        self.closed: dict[int, Spans] = defaultdict(list)
        for closure in problem.closures:
            self.closed[closure.resource].append((closure.start, closure.end))
        self._settled: list[list[Use]] = [[] for _ in problem.resources]
        self._counts = [0] * len(self.trains)
        """How many of each train's uses are settled."""

    def senior(self, one: int, two: int) -> int | None:
        """The train that has priority over the other, if either has."""
        if self._priorities[one] == self._priorities[two]:
            return None
        return min(one, two, key=self._priorities.__getitem__)

    def next_use(self, train: int) -> Use | None:
        """Its first that is not settled."""
        uses, count = self.courses[train].uses, self._counts[train]
        return uses[count] if count < len(uses) else None

    def settle(self, use: Use) -> Use | None:
        """Settles a train's next use, or gives the other train's that is in its way."""
        for other in self.settled(use.resource, use.start, use.end):
            return other
        insort(self._settled[use.resource], use)
        self._counts[use.train] += 1
        return None

    def settled(self, resource: int, since: int, until: int = FOR_EVER) -> Iterator[Use]:
        uses = self._settled[resource]
        for index in reversed(range(bisect_left(uses, (until,)))):
            if uses[index].end <= since:
                return
            yield uses[index]

    def change(self, course: Course) -> None:
        """What is settled stays so as far as the new course is the same."""
        train = course.train
        settled = self.courses[train].uses[: self._counts[train]] if train in self.courses else ()
        same = 0
        while same < min(len(settled), len(course.uses)) and settled[same] == course.uses[same]:
            same += 1
        for use in settled[same:]:
            uses = self._settled[use.resource]
            del uses[bisect_left(uses, use)]
        self.courses[train], self._counts[train] = course, same


class Obstacles(dict[int, Spans]):
    """When each resource cannot be had, worked out as a search comes to it."""

    def __init__(self, spans_on: Callable[[int], Spans]) -> None:
        self._spans_on = spans_on

    def __missing__(self, resource: int) -> Spans:
        spans = self._spans_on(resource)
        self[resource] = spans = merged(spans) if len(spans) > 1 else spans
        return spans
