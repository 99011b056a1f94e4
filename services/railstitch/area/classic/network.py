"""One train's time-space network in a terminal, within its longest-path time bounds."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from railstitch.area.classic.bookings import NEVER, Bookings
from railstitch.area.railway.stops import duties_of, stops_on
from railstitch.engine.pieces import Gates
from railstitch.engine.problem import Start, Train
from railstitch.model.classic import Ask
from railstitch.model.layout import Track
from railstitch.model.trains import Leg, WorkEvent
from railstitch.model.units import MINUTE

_MOST_STEPS = 8
"""Time goes in whole minutes, and in several at once where a node's bounds hold more than these."""


@dataclass(frozen=True)
class Course:
    """A leg's ways through the terminal, with no regard to its work."""

    leg: Leg
    train: Train
    gates: Gates
    stands: Mapping[int, Track]
    """The delayable arcs: each operation that ends where the train may stop, and on what."""
    holds: Collection[int]
    """Those, and where it can only be held: where it is at the start, or unbraked at a boundary."""
    crew_limit: int | None
    """If no relief crew can be had."""


class Arc(NamedTuple):
    """The train does the tail's operation, waits, and starts the head's."""

    tail: Start
    head: Start
    wait: int


def network(course: Course, ask: Ask, bookings: Bookings) -> list[Arc]:
    """The arcs that are clear of all bookings, and lie on a way from the entry to the exit."""
    operations, entries = course.train.operations, course.train.entries()
    bounds = _time_bounds(course, ask)
    # By operation: the nodes that lead to it, each with the time by which it must be left.
    tails: dict[int, list[tuple[Start, int]]] = defaultdict(list)
    arcs: list[Arc] = []
    for index in sorted(bounds):
        ready = _ready_times(course, [tail for tail, _ in tails[index]], bounds[index])
        for time, end in _starts(course, index, bounds[index], ready, bookings):
            head = Start(index, time)
            reaching = list(_arcs_to(course, head, tails[index]))
            if reaching or index in entries:
                arcs += reaching
                for following in operations[index].successors:
                    tails[following].append((head, end))
    return _leading_out(course, arcs)


def _arcs_to(course: Course, head: Start, tails: Iterable[tuple[Start, int]]) -> Iterator[Arc]:
    for tail, end in tails:
        wait = head.time - tail.time - course.train.operations[tail.operation].duration
        if head.time <= end and (wait == 0 or (wait > 0 and tail.operation in course.holds)):
            yield Arc(tail, head, wait)


def _ready_times(course: Course, tails: Iterable[Start], bounds: tuple[int, int]) -> list[int]:
    """When the train can go on from these nodes, at once or straight after some work."""
    forced: set[int] = set()
    chosen: set[int] = set()
    for index, time, _ in tails:
        arrival = time + course.train.operations[index].duration
        (chosen if index in course.holds else forced).add(arrival)
        if index in course.stands:
            stops = stops_on(course.stands[index], duties_of(course.leg))
            chosen.update(arrival + stop.duration for stop in stops)
    within = sorted(time for time in chosen if bounds[0] <= time <= bounds[1])
    return [*forced, *within[:: 1 + len(within) // _MOST_STEPS]]


def _starts(
    course: Course, index: int, bounds: tuple[int, int], ready: Iterable[int], bookings: Bookings
) -> Iterator[tuple[int, int]]:
    """An operation's nodes: the steps of time, and the very seconds at which it becomes possible
    or ceases to be. Each comes with the time by which the operation must have ended."""
    first, last = bounds
    step = MINUTE * (1 + (last - first) // (MINUTE * _MOST_STEPS))
    times = {*range(first, last, step), *ready}
    for window in bookings.windows(course.train.operations[index], first, last):
        inside = {time for time in times if window.first < time < window.last}
        for time in sorted({window.first, window.last, *inside}):
            yield time, window.end


def _time_bounds(course: Course, ask: Ask) -> dict[int, tuple[int, int]]:
    """For each operation that can be used: its earliest start, by longest paths from the entry,
    and its latest, by longest paths back from the exit. Work that can be done on only one side
    of an operation narrows its bounds from that side."""
    operations, gates, work = course.train.operations, course.gates, course.leg.work
    want = NEVER if ask.want is None else ask.want
    doable = {
        index: {event for event in work if track.id in event.tracks}
        for index, track in course.stands.items()
    }
    earliest = {
        index: max(operations[index].earliest, ask.entry or 0)
        for index in course.train.entries()
        if index not in gates.entries or gates.entries[index] in ask.entry_tracks
    }
    latest = {
        index: want
        for index in course.train.exits()
        if index not in gates.exits or gates.exits[index] in ask.exit_tracks
    }
    before: list[set[WorkEvent]] = [set() for _ in operations]
    after = [set(doable.get(index, ())) for index in range(len(operations))]
    for index, operation in enumerate(operations):
        for each in operation.successors if index in earliest else ():
            ready = earliest[index] + operation.duration
            earliest[each] = min(ready, earliest.get(each, ready))
            before[each] |= before[index].union(doable.get(index, ()))
    for index, operation in reversed(list(enumerate(operations))):
        if onward := [each for each in operation.successors if each in latest]:
            latest[index] = max(latest[each] for each in onward) - operation.duration
            after[index].update(*(after[each] for each in onward))
    bounds = {}
    for index in earliest.keys() & latest.keys():
        first = earliest[index] + sum(each.duration for each in work if each not in after[index])
        last = latest[index] - sum(each.duration for each in work if each not in before[index])
        if first <= last and len(before[index] | after[index]) == len(work):
            bounds[index] = (
                last if index in gates.exits else first,
                first if index in gates.entries else last,
            )
    return bounds


def _leading_out(course: Course, arcs: Sequence[Arc]) -> list[Arc]:
    """`arcs` are in the order of their heads' operations."""
    exits, useful, kept = set(course.train.exits()), set(), []
    for arc in reversed(arcs):
        if arc.head.operation in exits or arc.head in useful:
            useful.add(arc.tail)
            kept.append(arc)
    return kept[::-1]
