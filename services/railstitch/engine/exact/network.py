"""The whole problem in the exact solver's terms."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence

from railstitch.engine.exact.course import Course
from railstitch.engine.exact.occupations import Occupation, leaky_resources, occupations_of
from railstitch.engine.exact.ramps import sooner_is_free_from
from railstitch.engine.exact.twins import find_twins
from railstitch.engine.problem import Closure, Link, Operation, Problem


class Network:
    """`check` is called between steps of the work, and raises to end it.

    `distinct` has, for each train, operations that must not be taken for their twins.
    """

    def __init__(
        self, problem: Problem, check: Callable[[], None], distinct: Sequence[Collection[int]] = ()
    ) -> None:
        self.problem = problem
        self.check = check
        self.closures: dict[int, list[Closure]] = {}
        for closure in problem.closures:
            if closure.start < closure.end:
                self.closures.setdefault(closure.resource, []).append(closure)
        self._links: dict[int, list[Link]] = defaultdict(list)
        ties = _ties(problem, distinct)
        self.courses: list[Course] = []
        for index, train in enumerate(problem.trains):
            check()
            twins = find_twins(train.operations, ties[index], self.closures)
            self.courses.append(Course(index, train, twins))
        self.occupations: list[list[Occupation]] = []
        for occupations in occupations_of(self.courses, leaky_resources(problem)):
            check()
            self.occupations.append(occupations)
        for link in problem.links:
            if (
                link.first_operation in self.courses[link.first_train].operations
                and link.second_operation in self.courses[link.second_train].operations
            ):
                self._links[link.first_train].append(link)
        self.yard = self._yards()
        """For each track, the lowest of those that some chain of choices connects it with."""

    def links_among(self, trains: Collection[int]) -> Iterator[Link]:
        """Those that can apply."""
        among = set(trains)
        for train in trains:
            yield from (link for link in self._links.get(train, ()) if link.second_train in among)

    def size(self, trains: Collection[int]) -> int:
        return sum(len(self.courses[train].operations) for train in trains)

    def horizon(self, trains: Collection[int]) -> int:
        """If these trains have a schedule, they have a cheapest one with no start after this.

        Take a second past every fixed time, and out of the reach of every earlier start. All later
        starts can move one second sooner: that breaks nothing, and raises no cost. So in some
        cheapest schedule every such second up to the last start is within some start's reach.
        """
        return sum(self.extent(trains))

    def extent(self, trains: Collection[int]) -> tuple[int, int]:
        """The two parts of the horizon: the last fixed time, and all starts' reach together."""
        courses = [self.courses[train] for train in trains]
        operations = [each for course in courses for each in course.operations.values()]
        claims = [claim for operation in operations for claim in operation.claims]
        lead = max(0, -min((claim.begin for claim in claims), default=0))
        fixed = [operation.earliest for operation in operations]
        fixed += [int(time) for time in map(sooner_is_free_from, operations) if math.isfinite(time)]
        for resource in {claim.resource for claim in claims} & self.closures.keys():
            fixed += [closure.end + lead for closure in self.closures[resource]]
        reach = sum(
            max(_reach(course.operations[at], lead) for at in layer)
            for course in courses
            for layer in course.layers
        )
        lags = sum(max(0, link.lag) for link in self.links_among(trains))
        return max(fixed, default=0), reach + lags

    def _yards(self) -> list[int]:
        yard = list(range(len(self.problem.resources)))

        def lowest(track: int) -> int:
            while yard[track] != track:
                track = yard[track]
            return track

        for tracks in {each.tracks for train in self.occupations for each in train}:
            roots = {lowest(track) for track in tracks}
            for root in roots:
                yard[root] = min(roots)
        return [lowest(track) for track in yard]


def _ties(
    problem: Problem, distinct: Sequence[Collection[int]]
) -> dict[int, dict[int, set[Hashable]]]:
    """By train and operation: what it is bound to, and a twin would have to be as well."""
    ties: dict[int, dict[int, set[Hashable]]] = defaultdict(lambda: defaultdict(set))
    for train, operations in enumerate(distinct):
        for at in operations:
            ties[train][at].add(at)
    for train, at, other, to, lag in problem.links:
        ties[train][at].add(("before", other, to, lag))
        ties[other][to].add(("after", train, at, lag))
    return ties


def _reach(operation: Operation, lead: int) -> int:
    """For how long an operation can keep others from starting, waits apart."""
    tail = max((claim.end for claim in operation.claims), default=0)
    return operation.duration + max(0, tail) + lead + 1
