"""The passages that a train could make with the railway to itself, and how long each takes."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from railstitch.checks.steps import room_ahead
from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.running import Running
from railstitch.model.timetable import Call
from railstitch.model.trains import Leg


class _Trail(NamedTuple):
    """The tracks behind a train, as far as they limit where it may go next."""

    path: tuple[str, ...] = ()
    """All of them, if it has listed paths."""
    piece: tuple[str, ...] = ()
    """Those since the last signal or reversal, if the area has listed routes."""
    from_signal: bool = False


class _Owed(NamedTuple):
    work: tuple[int, ...] = ()
    dwell: int = 0


class State(NamedTuple):
    """A train about to begin a passage."""

    place: str
    """A node or, if it is `already_on`, a track."""
    already_on: bool
    calls: int
    """How many it has made."""
    outside: int = 0
    """How much of the train is still beyond the boundary that it came over."""
    from_stand: bool = False
    owed: _Owed = _Owed()
    trail: _Trail = _Trail()


Move = tuple[int, State]
_NOTHING = _Owed()


def beginnings(leg: Leg, outside: int) -> list[State]:
    owed = _Owed(tuple(range(len(leg.work))), leg.min_dwell)
    track = leg.position.track if leg.position is not None else leg.starts_on
    if track is not None:
        return [State(track, True, 0, outside, True, owed)]
    return [State(node, False, 0, outside, False, owed) for node in leg.origins]


class Moves:
    """They do not depend on where a train enters, so trains from all origins can share them."""

    def __init__(self, area: Area, leg: Leg) -> None:
        self._area, self._leg = area, leg
        calls = range(len(leg.calls))
        headed = {way: leg.heading(way) for way in map(leg.direction_after, range(len(calls) + 1))}
        self._headed = [headed[leg.direction_after(made)] for made in range(len(calls) + 1)]
        self._platforms = [*(area.platforms(leg, index) for index in calls), frozenset()]
        self._paths = {path.tracks for path in leg.paths}
        self._on_paths = {path[: n + 1] for path in self._paths for n in range(len(path))}
        self._has_routes = bool(area.signalling and area.signalling.routes)
        self._known: dict[State, list[Move]] = {}
        self.end = State("", False, len(calls))
        """Where every move leads that can be the leg's last."""

    def after(self, state: State) -> list[Move]:
        moves = self._known.get(state)
        if moves is None:
            moves = self._known[state] = list(self._onward(state))
        return moves

    def _onward(self, state: State) -> Iterator[Move]:
        leg = self._headed[state.calls]
        if not state.already_on:
            for track in self._area.tracks_from(state.place, leg.direction):
                yield from self._over(state, track, track.length)
        elif leg.position is not None and not state.calls:
            yield from self._over(state, self._area.tracks[state.place], leg.position.to_go)
        else:
            track = self._area.tracks[state.place]
            yield from self._over(state, track, room_ahead(leg, track))

    def _over(self, state: State, track: Track, distance: int) -> Iterator[Move]:
        """The ways to make one passage: with or without a stop, and as the last or not."""
        leg = self._headed[state.calls]
        call = leg.calls[state.calls] if track.id in self._platforms[state.calls] else None
        turns = call is not None and call.reverses
        trail = self._trail(state.trail, leg, track, turns)
        if trail is None or not (state.already_on or self._area.allows(leg, track)):
            return
        place = track.id if turns else track.far_end(leg.direction)
        calls, outside = state.calls + (call is not None), max(0, state.outside - distance)
        may_end = not turns and place in leg.destinations and self._is_whole(track, calls, trail)
        must_stop = distance == 0 or (call is not None and call.stop is not None)
        rolling = braking = Running(leg, track, distance, None, state.from_stand).duration
        if leg.braking:
            braking = Running(leg, track, distance, None, state.from_stand, brakes=True).duration
        for standing, owed in self._stands(state.owed, leg, track, call, outside):
            stops = must_stop or owed.work != state.owed.work or standing > 0
            from_stand = stops and leg.starting > 0
            following = State(place, turns, calls, outside, from_stand, owed, trail)
            yield (braking if stops else rolling) + standing, following
            if may_end and owed == _NOTHING:
                brakes = stops or leg.ends_on is not None
                yield (braking if brakes else rolling) + standing, self.end

    def _trail(self, trail: _Trail, leg: Leg, track: Track, turns: bool) -> _Trail | None:
        """With this track added. None if that is on no listed path, or on no listed route."""
        if self._paths:
            trail = _Trail((*trail.path, track.id), trail.piece, trail.from_signal)
            if trail.path not in self._on_paths:
                return None
        if not self._has_routes:
            return trail
        signalling, piece = self._area.signalling, (*trail.piece, track.id)
        if signalling.release_of(piece, leg.direction, from_signal=trail.from_signal) is None:
            return None
        if turns or signalling.signal_after(track.id, leg.direction):
            return _Trail(trail.path, (), from_signal=not turns)
        return _Trail(trail.path, piece, trail.from_signal)

    def _is_whole(self, track: Track, calls: int, trail: _Trail) -> bool:
        return (
            calls == self.end.calls
            and self._leg.ends_on in (None, track.id)
            and (not self._paths or trail.path in self._paths)
        )

    def _stands(
        self, owed: _Owed, leg: Leg, track: Track, call: Call | None, outside: int
    ) -> Iterator[tuple[int, _Owed]]:
        """How long it may stand at the far end, with any of the work and the dwell or with none."""
        least = 0 if call is None else call.stop or 0
        if owed == _NOTHING or outside or not self._area.may_stop(leg, track):
            yield least, owed
            return
        possible = [index for index in owed.work if track.id in leg.work[index].tracks]
        for count in range(len(possible) + 1):
            for chosen in combinations(possible, count):
                standing = max(least, sum(leg.work[index].duration for index in chosen))
                left = tuple(index for index in owed.work if index not in chosen)
                yield max(standing, owed.dwell), _Owed(left, 0)
                if standing < owed.dwell:
                    yield standing, _Owed(left, owed.dwell)
