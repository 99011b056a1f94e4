"""Reads a movement's passages: which way each runs, how far, how fast, and what call it makes."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.plan import Passage
from railstitch.model.running import Running
from railstitch.model.timetable import Call
from railstitch.model.trains import Leg


class Step(NamedTuple):
    """A passage, with all that follows from its place in the movement."""

    passage: Passage
    track: Track
    leg: Leg
    """Headed the way that the train runs here."""
    distance: int
    """How far the head runs: the track's length, or what remains of it."""
    running: Running
    is_stop: bool
    """It comes to a stand at the far end. A mere hold at a boundary does not count."""
    call: Call | None
    standing: bool
    """The train is on this track when the plan starts."""
    formed: bool
    """The train is formed on this track."""
    turned: bool
    """The train has just reversed on this track."""

    @property
    def already_on(self) -> bool:
        """The passage begins on the track, and not at the node before it."""
        return self.standing or self.formed or self.turned

    @property
    def near_node(self) -> str:
        return self.track.near_end(self.leg.direction)

    @property
    def far_node(self) -> str:
        return self.track.far_end(self.leg.direction)


def steps_of(area: Area, leg: Leg, passages: Sequence[Passage]) -> list[Step]:
    steps: list[Step] = []
    position, headed = leg.position, leg
    for passage, call in zip(passages, _calls_made(area, leg, passages), strict=True):
        track = area.tracks[passage.track]
        standing = not steps and position is not None and position.track == track.id
        formed = not steps and leg.starts_on == track.id
        turned = bool(steps) and steps[-1].track is track
        if turned:
            headed = leg.heading(headed.direction.opposite)
        if standing and position is not None:
            distance = position.to_go
        else:
            distance = room_ahead(leg, track) if formed or turned else track.length
        is_last = len(steps) == len(passages) - 1
        is_stop = distance == 0 or _comes_to_a_stand(leg, passage, call, is_last)
        starts = steps[-1].is_stop if steps else standing or formed
        running = Running(headed, track, distance, _limit(area, passage), starts, is_stop)
        steps.append(
            Step(passage, track, headed, distance, running, is_stop, call, standing, formed, turned)
        )
    return steps


def room_ahead(leg: Leg, track: Track) -> int:
    """From the head to the far end, when the tail is at the near end."""
    return max(0, track.length - leg.length)


def _calls_made(area: Area, leg: Leg, passages: Sequence[Passage]) -> Iterator[Call | None]:
    """For each passage. After a call that is missed, no other is made."""
    due = ((call, area.platforms(leg, index)) for index, call in enumerate(leg.calls))
    none_left: tuple[Call | None, frozenset[str]] = None, frozenset()
    call, platforms = next(due, none_left)
    for passage in passages:
        if passage.track in platforms:
            yield call
            call, platforms = next(due, none_left)
        else:
            yield None


def _comes_to_a_stand(leg: Leg, passage: Passage, call: Call | None, is_last: bool) -> bool:
    if passage.stops or passage.work or (call is not None and call.stop is not None):
        return True
    if is_last and leg.ends_on is not None:
        return True
    return passage.leave > passage.arrive and not (is_last and leg.leaves_by is not None)


def _limit(area: Area, passage: Passage) -> float | None:
    """The slow order's speed that it keeps to. A limit that no order sets is a fault of its own."""
    if passage.speed_limit is not None:
        for order in area.slow_orders:
            if order.track == passage.track and math.isclose(order.speed, passage.speed_limit):
                return order.speed
    return None
