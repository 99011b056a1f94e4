"""Locked meets: where a plan has them, and the links that keep them."""

from collections.abc import Iterator, Sequence
from itertools import product

from railstitch.area.live.itinerary import Moment
from railstitch.area.live.record import Record
from railstitch.engine.problem import Link
from railstitch.model.area import Area
from railstitch.model.changes import LockMeet
from railstitch.model.plan import Movement


def tracks_beside(area: Area, track: str) -> list[str]:
    return [each.id for each in area.tracks_at(area.tracks[track])[1]]


def track_of_meet(area: Area, waiting: Movement, passing: Movement, now: int) -> str | None:
    """Where the one train is while the other goes by, the longest stand first."""
    for own in sorted(waiting.passages, key=lambda each: each.arrive - each.leave):
        together = [p for p in passing.passages if p.enter <= own.leave and own.enter <= p.leave]
        if own.leave >= now and together:
            beside = tracks_beside(area, own.track)
            if any(each.track in beside for each in together):
                return own.track
    return None


def links_of(record: Record, meet: LockMeet) -> list[Link]:
    """The other train comes beside it before it leaves, and has not gone by before it comes."""
    assert meet.track is not None
    area, own, other = record.area, record.numbers[meet.train], record.numbers[meet.other]
    waiting, passing = record.itinerary(own), record.itinerary(other)
    beside, direction = tracks_beside(area, meet.track), area.legs[other].direction

    def is_last(track: str) -> bool:
        onward = area.tracks_from(area.tracks[track].far_end(direction), direction)
        return not any(each.id in beside for each in onward)

    coming = [moment for track in beside for moment in passing.entering(track)]
    gone = [moment for track in filter(is_last, beside) for moment in passing.leaving(track)]
    return [
        *_ordered(other, coming, own, waiting.leaving(meet.track)),
        *_ordered(own, waiting.entering(meet.track), other, gone),
    ]


def is_kept(record: Record, meet: LockMeet, links: Sequence[Link]) -> bool:
    assert meet.track is not None
    own, other = record.numbers[meet.train], record.numbers[meet.other]
    times = {(leg, s.operation): s.time for leg in (own, other) for s in record.paths.get(leg, ())}
    return (
        record.passing(own, meet.track) is not None
        and any(record.passing(other, each) for each in tracks_beside(record.area, meet.track))
        and all(
            times[first, operation] + lag <= times[second, then]
            for first, operation, second, then, lag in links
            if (first, operation) in times and (second, then) in times
        )
    )


def _ordered(
    train: int, firsts: Sequence[Moment], other: int, seconds: Sequence[Moment]
) -> Iterator[Link]:
    for first, second in product(firsts, seconds):
        yield Link(train, first.operation, other, second.operation, first.offset - second.offset)
