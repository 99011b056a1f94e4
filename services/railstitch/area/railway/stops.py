"""The ways in which a train can get its work and its dwell done, one stop at a time."""

from itertools import combinations
from typing import NamedTuple

from railstitch.model.layout import Track
from railstitch.model.trains import Leg, WorkEvent


class Duties(NamedTuple):
    """What a train must still stop for."""

    work: tuple[WorkEvent, ...]
    dwell: int

    def are_within(self, other: "Duties") -> bool:
        return self.dwell <= other.dwell and all(event in other.work for event in self.work)


ALL_DONE = Duties((), 0)


class Stop(NamedTuple):
    duration: int
    work: tuple[WorkEvent, ...]
    left: Duties


def duties_of(leg: Leg) -> Duties:
    """A dwell no longer than some work event is served by stopping for that."""
    longest = max((event.duration for event in leg.work), default=0)
    return Duties(leg.work, leg.min_dwell if leg.min_dwell > longest else 0)


def stops_on(track: Track, duties: Duties) -> list[Stop]:
    """The stops worth making: no other gets as much done in as little time."""
    if duties == ALL_DONE:
        return []
    possible = [event for event in duties.work if track.id in event.tracks]
    stops = []
    for count in range(len(possible) + 1):
        for work in combinations(possible, count):
            busy = sum(event.duration for event in work)
            left = tuple(event for event in duties.work if event not in work)
            if work or duties.dwell:
                stops.append(Stop(max(busy, duties.dwell), work, Duties(left, 0)))
            if work and busy < duties.dwell:
                stops.append(Stop(busy, work, Duties(left, duties.dwell)))
    return [stop for stop in stops if not any(_is_better(other, stop) for other in stops)]


def _is_better(one: Stop, other: Stop) -> bool:
    return one is not other and one.duration <= other.duration and one.left.are_within(other.left)
