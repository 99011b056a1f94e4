"""A first-come-first-served dispatcher.

Trains move on in time order as soon as they can, the one that has waited longest first, onto the
first free track. Costs play no part, and no decision is taken back.

Against deadlock it looks ahead as a dispatcher does. A train gets its route only as far as the
nearest place where it can stand with every train on the line still able to get out, one after
another. Where trains already block each other at the start, one of them moves only if that frees
some. If nobody can move, or a train misses its latest start, there is no plan.
"""

import heapq
import math
import time
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence

from benchmarks.attempt import Attempt
from benchmarks.baselines.lookahead import OUTSIDE, LookAhead
from railstitch.model.displib import Displib
from railstitch.model.plan import Event, Plan


def solve(problem: Displib) -> Attempt:
    began = time.monotonic()
    plan = _Dispatcher(problem).run()
    seconds = time.monotonic() - began
    if plan is None:
        return Attempt(status="unknown", seconds=seconds)
    return Attempt(status="feasible", seconds=seconds, plan=plan, first_plan_seconds=seconds)


class _Dispatcher:
    def __init__(self, problem: Displib) -> None:
        self._trains = problem.trains
        self._ahead = LookAhead(problem)
        self._at = [OUTSIDE] * len(self._trains)
        self._routes: list[deque[int]] = [deque() for _ in self._trains]
        self._held = [0] * len(self._trains)
        """What each train stands on or has in its route, one bit for each resource."""
        self._all_held = 0
        self._released: dict[str, tuple[int | None, int]] = defaultdict(lambda: (None, 0))
        """By resource: the last train to leave it, and when others may follow."""
        self._events: list[Event] = []
        self._now = 0

    def run(self) -> Plan | None:
        self._reserve_fixed_entries()
        coming = sorted((self._ready(train, 0), train) for train in range(len(self._trains)))
        waiting: list[int] = []
        while coming or waiting:
            while coming and coming[0][0] <= self._now:
                waiting.append(heapq.heappop(coming)[1])
            moved = next(filter(self._move, waiting), None)
            if moved is not None:
                waiting.remove(moved)
                operation = self._trains[moved][self._at[moved]]
                if operation.successors:
                    ready = self._ready(moved, self._now + operation.min_duration)
                    heapq.heappush(coming, (ready, moved))
                continue
            later = [due for due, _ in coming[:1]] + list(self._openings(waiting))
            if not later:
                return None
            self._now = min(later)
        return Plan(events=tuple(self._events))

    def _reserve_fixed_entries(self) -> None:
        """A track is kept free for a train that must appear on it."""
        deadlines = ((train[0].start_ub, number) for number, train in enumerate(self._trains))
        for _, train in sorted(each for each in deadlines if each[0] is not None):
            if self._is_free(train, 0):
                self._set_route(train, [0])

    def _choices(self, train: int) -> Sequence[int]:
        route = self._routes[train]
        return [route[0]] if route else self._ahead.successors(train, self._at[train])

    def _ready(self, train: int, done: int) -> int:
        return max(done, min(self._trains[train][each].start_lb for each in self._choices(train)))

    def _opens(self, train: int, index: int) -> int:
        """When the timetable and the trains that went before allow the operation."""
        operation = self._trains[train][index]
        releases = (self._released[use.resource] for use in operation.resources)
        return max([operation.start_lb, *(free for last, free in releases if last != train)])

    def _openings(self, waiting: Sequence[int]) -> Iterator[int]:
        times = (self._opens(train, each) for train in waiting for each in self._choices(train))
        return (each for each in times if each > self._now)

    def _is_free(self, train: int, index: int) -> bool:
        latest = self._trains[train][index].start_ub
        by_others = self._all_held & ~self._held[train]
        is_in_time = self._now <= (math.inf if latest is None else latest)
        return is_in_time and not self._ahead.needs[train][index] & by_others

    def _move(self, train: int) -> bool:
        """Take the train one operation on, if it can go now."""
        firsts = [
            each
            for each in self._choices(train)
            if self._is_free(train, each) and self._opens(train, each) <= self._now
        ]
        if firsts and not self._routes[train]:
            self._set_route(train, self._find_route(train, firsts))
        if not firsts or not self._routes[train]:
            return False
        self._release(train)
        self._at[train] = index = self._routes[train].popleft()
        self._hold(train)
        order = len(self._events)
        self._events.append(Event(time=self._now, order=order, train=train, operation=index))
        return True

    def _find_route(self, train: int, firsts: Sequence[int]) -> list[int]:
        """Over free tracks to the nearest safe place. Empty if there is none."""
        routes, seen = deque([first] for first in firsts), set(firsts)
        while routes:
            route = routes.popleft()
            if self._ahead.is_safe(train, route[-1]):
                return route
            for following in self._ahead.successors(train, route[-1]):
                if following not in seen and self._is_free(train, following):
                    seen.add(following)
                    routes.append([*route, following])
        return []

    def _set_route(self, train: int, route: Sequence[int]) -> None:
        if route:
            self._routes[train].extend(route)
            self._ahead.send(train, route[-1])
            self._hold(train)

    def _hold(self, train: int) -> None:
        held = 0
        for index in (self._at[train], *self._routes[train]):
            held |= 0 if index == OUTSIDE else self._ahead.needs[train][index]
        self._all_held = self._all_held & ~self._held[train] | held
        self._held[train] = held

    def _release(self, train: int) -> None:
        if self._at[train] == OUTSIDE:
            return
        for use in self._trains[train][self._at[train]].resources:
            _, before = self._released[use.resource]
            self._released[use.resource] = train, max(before, self._now + use.release_time)
