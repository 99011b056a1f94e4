"""A change to the train sheet, worked out without making it."""

from bisect import bisect_right
from collections import Counter, deque
from collections.abc import Iterator, Mapping
from operator import attrgetter

from railstitch.practice.courses import FOR_EVER, Course
from railstitch.practice.effort import Effort
from railstitch.practice.routing import Router
from railstitch.practice.sheet import Obstacles, Sheet, Spans

Regard = Mapping[int, int]
"""The trains to keep clear of, each with the seconds by which it may yet be held up."""

_FIRST_LOOK_BACK = 4
"""Operations. Where the train cannot wait among those, it looks so many times as far back."""
_MOST_TURNS = 8
"""Trains that are formed from each other and keep putting each other off are deadlocked."""
_START = attrgetter("start")


class Proposal:
    """New courses for some trains. They keep clear of all that begins by `now`."""

    def __init__(self, sheet: Sheet, effort: Effort, now: int) -> None:
        self._sheet, self._effort, self._now = sheet, effort, now
        self.courses: dict[int, Course] = {}

    def course(self, train: int) -> Course:
        return self.courses.get(train) or self._sheet.courses[train]

    @property
    def loss(self) -> tuple[int, int]:
        """In cost, and in seconds."""
        pairs = [(new, self._sheet.courses[train]) for train, new in self.courses.items()]
        return sum(new.cost - old.cost for new, old in pairs), sum(n.end - o.end for n, o in pairs)

    def hold(self, train: int, since: int, regard: Regard, most: float = float("inf")) -> bool:
        """Has the train keep clear from before that time on, and those formed with it follow."""
        due = deque([(train, since)])
        turns: Counter[int] = Counter()
        while due:
            train, since = due.popleft()
            turns[train] += 1
            if turns[train] > _MOST_TURNS or not self._reroute(train, since, regard, most):
                return False
            waiting = dict(due)
            for partner in sorted(self._sheet.trains[train].partners - waiting.keys()):
                if (time := self.too_soon(partner)) is not None:
                    due.append((partner, time))
        return True

    def too_soon(self, train: int) -> int | None:
        """When it first starts an operation sooner than the other trains allow."""
        bound = self._sheet.trains[train].bound_by
        steps = (step for step in self.course(train).steps if step.operation in bound)
        return next((at for index, at, _ in steps if at < self._not_before(train, index)), None)

    def route(
        self, train: int, obstacles: Obstacles, kept: int = 0, below: float = float("inf")
    ) -> bool:
        choices = self._sheet.trains[train]
        router = Router(choices, obstacles, lambda n: self._not_before(train, n), self._effort)
        steps = router.steps_after(self.course(train).steps[:kept] if kept else (), below)
        if steps is not None:
            self.courses[train] = Course(train, choices.operations, steps)
        return steps is not None

    def _reroute(self, train: int, since: int, regard: Regard, most: float) -> bool:
        steps, below = self.course(train).steps, self._sheet.courses[train].cost + most + 1
        for kept in _looking_back(bisect_right(steps, since - 1, key=_START)):
            obstacles = self._obstacles(train, steps[kept - 1].start if kept else -FOR_EVER, regard)
            if self.route(train, obstacles, kept, below):
                return True
        return False

    def _obstacles(self, train: int, since: int, regard: Regard) -> Obstacles:
        sheet, now = self._sheet, self._now
        since = max(since, sheet.trains[train].earliest)
        leeways = dict.fromkeys(self.courses, FOR_EVER) | dict.fromkeys(
            sheet.gives_way_to[train], 0
        )
        leeways |= regard
        others = [
            (course.spans, leeway)
            for other, leeway in leeways.items()
            if other != train and (course := self.course(other)).free > since
        ]

        def spans_on(resource: int) -> Spans:
            spans = [
                (use.start, use.end)
                for use in sheet.settled(resource, since, now + 1)
                if use.train != train and use.train not in leeways
            ]
            for theirs, leeway in others:
                for start, end in theirs.get(resource, ()):
                    if start <= now:
                        spans.append((start, end))
                    elif leeway < FOR_EVER:
                        spans.append((min(start + leeway, end - 1), end))
            return spans + sheet.closed[resource] if resource in sheet.closed else spans

        return Obstacles(spans_on)

    def _not_before(self, train: int, operation: int) -> int:
        times = [-FOR_EVER]
        for link in self._sheet.trains[train].bound_by[operation]:
            if link.first_train in self._sheet.courses:
                starts = self.course(link.first_train).starts
                if link.first_operation in starts:
                    times.append(starts[link.first_operation] + link.lag)
        return max(times)


def _looking_back(steps: int) -> Iterator[int]:
    """How many of a train's steps to keep: ever fewer, and at last none."""
    back = _FIRST_LOOK_BACK
    while back < steps:
        yield steps - back
        back *= _FIRST_LOOK_BACK
    yield 0
