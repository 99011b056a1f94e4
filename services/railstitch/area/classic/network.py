"""One train's time-space network in a terminal, within its longest-path time bounds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from railstitch.area.classic.bookings import NEVER, Bookings
from railstitch.area.railway.stops import duties_of, stops_on
from railstitch.engine.pieces import Gates
from railstitch.engine.problem import Start, Train
from railstitch.model.classic import Ask
from railstitch.model.layout import Track
from railstitch.model.trains import Leg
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


class Arc(NamedTuple):
    """The train does the tail's operation, waits, and starts the head's."""

    tail: Start
    head: Start
    wait: int


def network(course: Course, ask: Ask, bookings: Bookings) -> list[Arc]:
    """The arcs that are clear of all bookings, and lie on a way from the entry to the exit."""
    operations = course.train.operations
    bounds = _time_bounds(course, ask)
    reached: dict[int, dict[int, int]] = defaultdict(dict)  # By start: when it must have ended.
    for index in course.train.entries():
        if index in bounds:
            reached[index] = dict(_starts(course, index, bounds[index], (), bookings))
    arcs = []
    for index, operation in enumerate(operations):
        if not reached[index]:
            continue
        track = course.stands.get(index)
        may_wait = track is not None or (course.leg.position is not None and index == 0)
        stops = stops_on(track, duties_of(course.leg)) if track else []
        waits = {0, *(stop.duration for stop in stops)}
        ready = {time + operation.duration + wait for time in reached[index] for wait in waits}
        for following in filter(bounds.__contains__, operation.successors):
            starts = list(_starts(course, following, bounds[following], ready, bookings))
            for time, end in reached[index].items():
                for then, its_end in starts:
                    wait = then - time - operation.duration
                    if then <= end and (wait == 0 or (wait > 0 and may_wait)):
                        reached[following][then] = its_end
                        arcs.append(Arc(Start(index, time), Start(following, then), wait))
    return _leading_out(course, arcs)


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
    before = [set(work[:0]) for _ in operations]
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
    """`arcs` are in the order of their tails' operations."""
    exits, useful, kept = set(course.train.exits()), set(), []
    for arc in reversed(arcs):
        if arc.head.operation in exits or arc.head in useful:
            useful.add(arc.tail)
            kept.append(arc)
    return kept[::-1]
