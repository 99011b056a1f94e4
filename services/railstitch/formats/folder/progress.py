"""A train's progress from track to track, with nothing else in its way."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.layout import Direction, Track
from railstitch.model.trains import Leg

_DWELL = "dwell"


class Heeding(IntEnum):
    """How much a search obeys. To leave a rule out shows whether that is what stops a train."""

    TRACKS = 0
    PERMISSIONS = 1
    ROUTES = 2


class Head(NamedTuple):
    """A train's head at a node, and all of its past that bears on where it may go."""

    node: str
    calls: int = 0
    """How many it has made."""
    done: frozenset[str] = frozenset()
    """The work and the dwell that it can have done."""
    route: tuple[str, ...] = ()
    """The tracks since its last signal, where routes are listed."""
    from_signal: bool = False
    may_end: bool = False
    turns_on: str | None = None
    """The track on which it must now reverse."""


Reached = tuple[Head, int]
"""With the distance run since the train entered."""


class Progress:
    def __init__(self, area: Area, leg: Leg, heeding: Heeding = Heeding.ROUTES) -> None:
        self._area, self._leg = area, leg
        self._heeds_permissions = heeding >= Heeding.PERMISSIONS
        self._heeds_routes = heeding >= Heeding.ROUTES and bool(area.signalling.routes)
        self._headed = [leg.heading(leg.direction_after(n)) for n in range(len(leg.calls) + 1)]
        self._platforms = [area.platforms(leg, call) for call in range(len(leg.calls))]
        self._stops = {event.kind.value for event in leg.work} | (
            {_DWELL} if leg.min_dwell else set()
        )
        own = leg.position.track if leg.position else leg.starts_on
        self.own_track = None if own is None else area.tracks[own]
        """The one that it begins on, if it has a position or is formed."""

    def direction(self, head: Head) -> Direction:
        return self._headed[head.calls].direction

    def start(self, node: str) -> Reached | None:
        """At an origin or, for a train that begins on a track, after its passage over that."""
        if self.own_track is None:
            return Head(node), 0
        return self.over(Head(node), self.own_track, 0)

    def onward(self, head: Head, distance: int) -> Iterator[Reached]:
        if head.turns_on is not None:
            tracks = [self._area.tracks[head.turns_on]]
        else:
            ahead = self._area.tracks_from(head.node, self.direction(head))
            tracks = [track for track in ahead if self.may_enter(head, track)]
        for track in tracks:
            if reached := self.over(head, track, distance + self.to_go(head, track)):
                yield reached

    def may_enter(self, head: Head, track: Track) -> bool:
        return not self._heeds_permissions or self._area.allows(self._headed[head.calls], track)

    def to_go(self, head: Head, track: Track) -> int:
        return track.length if head.turns_on is None else track.length - self._leg.length

    def over(self, head: Head, track: Track, distance: int) -> Reached | None:
        """At the track's far end, so far from where it entered. None if no route leads there."""
        leg, signalling = self._headed[head.calls], self._area.signalling
        route, from_signal = head.route, head.from_signal
        is_call = head.calls < len(leg.calls) and track.id in self._platforms[head.calls]
        turns = is_call and leg.calls[head.calls].reverses
        if self._heeds_routes:
            route += (track.id,)
            if signalling.release_of(route, leg.direction, from_signal=from_signal) is None:
                return None
            if turns or signalling.signal_after(track.id, leg.direction):
                route, from_signal = (), not turns
        return Head(
            node=track.far_end(leg.direction),
            calls=head.calls + is_call,
            done=head.done.union(self._done_on(leg, track, distance)) if self._stops else head.done,
            route=route,
            from_signal=from_signal,
            may_end=not turns and leg.ends_on in (None, track.id),
            turns_on=track.id if turns else None,
        ), distance

    def has_arrived(self, head: Head) -> bool:
        leg = self._leg
        return head.may_end and head.calls == len(leg.calls) and head.node in leg.destinations

    def is_through(self, head: Head, distance: int) -> bool:
        """Its tail must be in before its head goes on into a third area."""
        leg = self._leg
        least = leg.length if leg.enters_by and leg.leaves_by else 0
        return self.has_arrived(head) and head.done == self._stops and distance >= least

    def _done_on(self, leg: Leg, track: Track, distance: int) -> Iterator[str]:
        tail_is_in = leg.enters_by is None or distance >= leg.length
        if tail_is_in and self._area.may_stop(leg, track):
            yield from (event.kind.value for event in leg.work if track.id in event.tracks)
            if leg.min_dwell:
                yield _DWELL
