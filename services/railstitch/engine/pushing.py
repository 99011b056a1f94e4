"""Making a schedule later where it must be, with its paths and orders as they are."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import groupby, pairwise, product
from operator import attrgetter
from typing import NamedTuple

from railstitch.engine.problem import Link, Problem, Start

Paths = Mapping[int, Sequence[Start]]
"""A schedule of some of a problem's trains."""

Step = tuple[int, int]
"""A train, and an operation on its path."""

Times = dict[Step, int]

_MOST_PUSHES_A_STEP = 500


class CycleError(Exception):
    """With these orders, some trains would wait for each other."""


class _Use(NamedTuple):
    """A claim, from some time after one step until some time after another."""

    train: int
    first: Step
    begin: int
    last: Step
    end: int


class Orders:
    """What must come after what in a schedule, whatever its times."""

    def __init__(self, problem: Problem, paths: Paths, links: Iterable[Link] = ()) -> None:
        self._problem = problem
        self.times: Times = {
            (train, start.operation): start.time for train, path in paths.items() for start in path
        }
        self._after: dict[Step, list[tuple[Step, int]]] = {step: [] for step in self.times}
        self._before: dict[Step, list[Step]] = {step: [] for step in self.times}
        self._turns: dict[int, list[list[_Use]]] = {}
        """By resource: the uses of one train after another."""
        self._follow_paths(paths)
        self._follow_queues(paths)
        for train, operation, other, then, lag in (*problem.links, *links):
            if (train, operation) in self.times and (other, then) in self.times:
                self._order((train, operation), (other, then), lag)

    def pushed(self, floors: Mapping[Step, int]) -> Times:
        """The least times that are no sooner than the schedule's and the floors."""
        trains = self._problem.trains
        times = {
            step: max(time, floors.get(step, time), trains[step[0]].operations[step[1]].earliest)
            for step, time in self.times.items()
        }
        self._spread(times, times)
        return times

    def leading_to(self, steps: Iterable[Step]) -> set[Step]:
        """These steps, and all that they wait for."""
        found = set(steps)
        unseen = list(found)
        while unseen:
            new = [each for each in self._before[unseen.pop()] if each not in found]
            found.update(new)
            unseen += new
        return found

    def wait_out_closures(self, times: Times, begun: Collection[Step]) -> set[tuple[int, int]]:
        """Pushes trains past the closures that they meet, but for those that it is too late to
        stop. Gives these trains, each with the resource."""
        while True:
            caught, held = set(), []
            for resource, start, end in self._problem.closures:
                for turn in self._turns.get(resource, ()):
                    since = min(times[use.first] + use.begin for use in turn)
                    if since < end and start < max(times[use.last] + use.end for use in turn):
                        step = turn[0].first
                        if step in begun:
                            caught.add((turn[0].train, resource))
                        else:
                            times[step] = max(times[step], end - turn[0].begin)
                            held.append(step)
                            break
            if not held:
                return caught
            self._spread(times, held)

    def _spread(self, times: Times, changed: Iterable[Step]) -> None:
        queued = set(changed)
        queue = [(self.times[step], step) for step in queued]
        heapify(queue)
        for _ in range(_MOST_PUSHES_A_STEP * len(times) + 1):
            if not queue:
                return
            _, step = heappop(queue)
            queued.remove(step)
            for later, lag in self._after[step]:
                if times[step] + lag > times[later]:
                    times[later] = times[step] + lag
                    if later not in queued:
                        queued.add(later)
                        heappush(queue, (self.times[later], later))
        raise CycleError

    def _order(self, first: Step, then: Step, lag: int) -> None:
        self._after[first].append((then, lag))
        self._before[then].append(first)

    def _follow_paths(self, paths: Paths) -> None:
        for train, path in paths.items():
            operations = self._problem.trains[train].operations
            for (one, *_), (following, *_) in pairwise(path):
                self._order((train, one), (train, following), operations[one].duration)

    def _follow_queues(self, paths: Paths) -> None:
        uses = defaultdict(list)
        for train, path in paths.items():
            for start, following in zip(path, (*path[1:], path[-1]), strict=True):
                first = train, start.operation
                for claim in self._problem.trains[train].operations[start.operation].claims:
                    last = first if claim.from_start else (train, following.operation)
                    uses[claim.resource].append(_Use(train, first, claim.begin, last, claim.end))
        for resource, queue in uses.items():
            queue.sort(key=lambda use: self.times[use.first] + use.begin)
            turns = [list(turn) for _, turn in groupby(queue, attrgetter("train"))]
            self._turns[resource] = turns
            for turn, following_turn in pairwise(turns):
                for one, other in product(turn, following_turn[:1]):
                    self._order(one.last, other.first, one.end - other.begin)
