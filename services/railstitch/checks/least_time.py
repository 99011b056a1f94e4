"""How long a leg takes with the railway to itself: the yardstick for delay."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.running import run_time
from railstitch.model.trains import Leg, WorkEvent


class _State(NamedTuple):
    """A train about to pass a node, and what it still owes."""

    node: str
    outside: int
    """How much of the train is still beyond the boundary that it came over."""
    work: tuple[int, ...]
    dwell: int


class LeastTimes:
    """`least_time`, found once for all the legs of an area that differ in nothing that it reads."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, Leg], int | None] = {}

    def of(self, area: Area, leg: Leg) -> int | None:
        is_named = any(rule.train == leg.train for rule in area.permissions)
        shape = replace(
            leg,
            train=leg.train if is_named else "",
            # Its length decides only where a train may stop.
            length=leg.length if leg.work or leg.min_dwell else 0,
            entry=0,
            projected_exit=None,
            want=None,
        )
        if (area.id, shape) not in self._known:
            self._known[area.id, shape] = least_time(area, leg)
        return self._known[area.id, shape]


def least_time(area: Area, leg: Leg) -> int | None:
    """The shortest time from entry to exit, work and dwell included, or None without a route.

    A train that comes over a boundary stops only once it is wholly inside, if it can at all.
    """
    if leg.enters_by is not None and (time := _shortest(area, leg, leg.length)) is not None:
        return time
    return _shortest(area, leg, outside=0)


def _shortest(area: Area, leg: Leg, outside: int) -> int | None:
    queue = sorted(_beginnings(area, leg, outside))
    settled: set[_State] = set()
    while queue:
        time, state = heapq.heappop(queue)
        if state in settled:
            continue
        settled.add(state)
        if state.node in leg.destinations and not state.work and not state.dwell:
            return time
        for taken, following in _onward(area, leg, state):
            heapq.heappush(queue, (time + taken, following))
    return None


def _beginnings(area: Area, leg: Leg, outside: int) -> Iterator[tuple[int, _State]]:
    """The ways to make the first passage."""
    work = tuple(range(len(leg.work)))
    if leg.position is not None:
        track = area.tracks[leg.position.track]
        state = _State(track.near_end(leg.direction), outside, work, leg.min_dwell)
        yield from _over(area, leg, state, track, leg.position.to_go)
    else:
        for origin in leg.origins:
            yield from _onward(area, leg, _State(origin, outside, work, leg.min_dwell))


def _onward(area: Area, leg: Leg, state: _State) -> Iterator[tuple[int, _State]]:
    for track in area.tracks_from(state.node, leg.direction):
        if area.allows(leg, track):
            yield from _over(area, leg, state, track, track.length)


def _over(
    area: Area, leg: Leg, state: _State, track: Track, distance: int
) -> Iterator[tuple[int, _State]]:
    """The ways to pass one track: without a stop, or with any of the work and the dwell."""
    running = run_time(leg, track, distance)
    node, outside = track.far_end(leg.direction), max(0, state.outside - distance)
    if outside or not area.may_stop(leg, track):
        yield running, _State(node, outside, state.work, state.dwell)
        return
    for chosen in _choices_of_work(leg.work, state.work, track):
        working = sum(leg.work[index].duration for index in chosen)
        left = tuple(index for index in state.work if index not in chosen)
        yield running + max(working, state.dwell), _State(node, 0, left, 0)
        if working < state.dwell:
            yield running + working, _State(node, 0, left, state.dwell)


def _choices_of_work(
    events: tuple[WorkEvent, ...], owed: tuple[int, ...], track: Track
) -> Iterator[tuple[int, ...]]:
    possible = [index for index in owed if track.id in events[index].tracks]
    for count in range(len(possible) + 1):
        yield from combinations(possible, count)
