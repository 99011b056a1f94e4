"""The clauses that an area can give without a solver: what each leg needs by itself."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from railstitch.area.master.points import Points
from railstitch.engine.exact.course import Course
from railstitch.model.clauses import ZERO, Before, Clause, Condition, Gap, OnTrack, Sketch

Conditions = tuple[Condition, ...]

Front = list[tuple[int, int]]
"""The (time, charges) of some paths, from the quickest to the cheapest. None beats another."""


def sketch_of(points: Points) -> Sketch:
    network = points.network
    clauses = []
    for course in network.courses:
        network.check()
        needs = _Leg(points, course).needs() if course.operations else [()]
        clauses += [Clause((course.index,), each) for each in dict.fromkeys(needs)]
    last_fixed_time, reach = network.extent(range(len(network.courses)))
    starts = (each.earliest for course in network.courses for each in course.operations.values())
    return Sketch(
        meters=tuple(points.meters.values()),
        clauses=tuple(clauses),
        first_time=min(starts, default=last_fixed_time),
        last_fixed_time=last_fixed_time,
        reach=reach,
    )


class _Leg:
    def __init__(self, points: Points, course: Course) -> None:
        self._points, self._course = points, course
        self._entry, self._exit = 2 * course.index, 2 * course.index + 1
        self._source = self._entry if self._entry in points.tracks else ZERO
        """Its running times count from here."""
        self._passed = {
            point: spot
            for point in points.of([course.index])
            if (spot := points.spots.get(point)) and spot.operations >= course.timed_by[spot.layer]
        }
        """The points that are on every path."""
        self._ends = [p for p, spot in self._passed.items() if spot.layer == len(course.layers) - 1]

    def needs(self) -> Iterator[Conditions]:
        yield from self._least_times()
        if self._exit in self._ends:
            yield from ((Gap(self._exit, end, 0),) for end in self._ends if end != self._exit)
            if self._source != ZERO:
                yield (Before(self._entry, self._exit),)
        for gate in self._points.gates_of([self._course.index]):
            yield tuple(OnTrack(gate, track) for track in self._tracks(gate))
        yield from self._time_against_charges()

    def _least_times(self) -> Iterator[Conditions]:
        course = self._course
        fronts = self._fronts(course.timed_by[0])
        for point, spot in self._passed.items():
            yield (Gap(ZERO, point, min(course.operations[at].earliest for at in spot.operations)),)
            if point != self._source:
                yield (Gap(self._source, point, min(fronts[at][0][0] for at in spot.operations)),)

    def _time_against_charges(self) -> Iterator[Conditions]:
        """For each choice of boundary tracks, and for any: a quicker way costs more."""
        course = self._course
        for entries, not_in in self._ways(self._entry, course.timed_by[0]):
            fronts = self._fronts(entries)
            for exits, not_out in self._ways(self._exit, course.layers[-1]):
                front = _front(each for at in exits for each in fronts[at])
                yield from ((*not_in, *not_out, *each) for each in self._staircase(front))

    def _staircase(self, front: Front) -> Iterator[Conditions]:
        if not front:
            yield ()
            return
        charges = self._points.charges.get(self._course.index)
        ends = [self._exit] if self._exit in self._ends else self._ends
        if charges is not None:
            yield (Gap(ZERO, charges, front[-1][1]),)
        for end, (place, (time, _)) in product(ends, enumerate(front)):
            dearer = [Gap(ZERO, charges, front[place - 1][1])] if place and charges else []
            yield (Gap(self._source, end, time), *dearer)

    def _ways(self, gate: int, every: Iterable[int]) -> Iterator[tuple[list[int], Conditions]]:
        """Operations at one end of the leg, each set with the conditions for taking another."""
        yield list(every), ()
        tracks = self._tracks(gate)
        for track in tracks if len(tracks) > 1 else ():
            operations = [at for at, own in self._points.tracks[gate].items() if own == track]
            yield operations, tuple(OnTrack(gate, other) for other in tracks if other != track)

    def _tracks(self, gate: int) -> Sequence[str]:
        return sorted(set(self._points.tracks.get(gate, {}).values()))

    def _fronts(self, entries: Iterable[int]) -> dict[int, Front]:
        """By operation: the time of its start, and the charges with its own."""
        ways: dict[int, Front] = defaultdict(list, {at: [(0, 0)] for at in entries})
        for at, operation in self._course.operations.items():
            floor = operation.earliest if self._source == ZERO else 0
            ways[at] = _front(
                (max(time, floor), paid + operation.charge) for time, paid in ways[at]
            )
            for successor in operation.successors:
                ways[successor] += [(time + operation.duration, paid) for time, paid in ways[at]]
        return ways


def _front(ways: Iterable[tuple[int, int]]) -> Front:
    front: Front = []
    for time, charges in sorted(ways):
        if not front or charges < front[-1][1]:
            front.append((time, charges))
    return front
