"""Fits trains into a timetable one by one, each around those before it."""

import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from railstitch.model.layout import Track
from railstitch.model.running import run_time
from railstitch.model.trains import Leg
from railstitch.model.units import MINUTE
from railstitch.synthetic.line.services import Request, Stage

_SUPPLEMENT = 0.03
"""Of the running time. Rounding each departure up to a whole minute adds more."""
_BUFFER = 30
"""Between two trains, beyond the separation."""
_LONGEST_WAIT = 15
"""Minutes, in one station."""
_LEEWAY = 20
"""Minutes that a train may be moved from the time asked for, if that is enough."""
_PRICE_OF_WAITING, _PRICE_OF_MOVING, _PRICE_OF_MOVING_A_THROUGH_TRAIN = 5, 2, 50
"""For a minute."""


class _Passage(NamedTuple):
    track: Track
    enter: int
    arrive: int
    leave: int


class _Slot(NamedTuple):
    """A train's way so far."""

    price: int
    to_go: int
    """Stages."""
    time: int
    serial: int
    """Settles ties."""
    passages: tuple[_Passage, ...]


class Timetable:
    def __init__(self, start: int, separation: int) -> None:
        self._start, self._gap = start, separation + _BUFFER
        self._booked: dict[tuple[str, int | None], list[tuple[int, int]]] = defaultdict(list)
        """By track and block, or by node. In order."""
        self._serial = count()

    def add(self, request: Request) -> Leg:
        """Books the way with the least waiting near the time asked for, and publishes it."""
        slot = next(filter(None, (self._best_slot(request, n * _LEEWAY) for n in count(1))))
        for index, passage in enumerate(slot.passages):
            for unit, start, end in _needs(request, index, passage):
                insort(self._booked[unit], (start, end))
        return _published(request, slot.passages)

    def _best_slot(self, request: Request, leeway: int) -> _Slot | None:
        slots = sorted(self._entries(request, leeway))
        prices: dict[tuple[int, int], int] = {}
        while slots:
            slot = heappop(slots)
            if not slot.to_go:
                return slot
            if slot.price == prices.get((slot.to_go, slot.time), slot.price):
                for onward in self._onward(request, slot, prices):
                    prices[onward.to_go, onward.time] = onward.price
                    heappush(slots, onward)
        return None

    def _entries(self, request: Request, leeway: int) -> Iterator[_Slot]:
        leg, asked = request.leg, request.leg.entry
        if leg.leaves_by:
            asked -= _journey_time(request)
        is_through = leg.enters_by or leg.leaves_by
        price = _PRICE_OF_MOVING_A_THROUGH_TRAIN if is_through else _PRICE_OF_MOVING
        for minutes in range(0 if leg.enters_by else -leeway, leeway + 1):
            if (enter := asked + minutes * MINUTE) >= self._start:
                yield _Slot(price * abs(minutes), len(request.stages), enter, 0, ())

    def _onward(
        self, request: Request, slot: _Slot, prices: Mapping[tuple[int, int], int]
    ) -> Iterator[_Slot]:
        """The ways to make the next stage that are clear of booked trains and beat `prices`."""
        index, to_go = len(slot.passages), slot.to_go - 1
        stage = request.stages[index]
        for track in stage.tracks:
            arrive, soonest = _times(request.leg, stage, track, slot.time)
            for wait in range(_LONGEST_WAIT + 1 if stage.call else 1):
                price, leave = slot.price + wait * _PRICE_OF_WAITING, soonest + wait * MINUTE
                if prices.get((to_go, leave), math.inf) <= price:
                    break
                passage = _Passage(track, slot.time, arrive, leave)
                needs = _needs(request, index, passage)
                taken = next((need[0] for need in needs if not self._is_free(*need)), None)
                if taken is not None and taken[0] == track.id:
                    break  # Waiting longer cannot free it.
                if taken is None:
                    yield _Slot(price, to_go, leave, next(self._serial), (*slot.passages, passage))

    def _is_free(self, unit: tuple[str, int | None], start: int, end: int) -> bool:
        booked = self._booked[unit]
        earlier = bisect_left(booked, (end + self._gap, 0))
        return not earlier or booked[earlier - 1][1] + self._gap <= start


def _times(leg: Leg, stage: Stage, track: Track, enter: int) -> tuple[int, int]:
    """When the timetable lets the train arrive at the far end, and leave at the soonest."""
    arrive = enter + math.ceil(run_time(leg, track) * (1 + _SUPPLEMENT))
    return arrive, _whole_minute(arrive + (stage.call.stop or 0)) if stage.call else arrive


def _journey_time(request: Request) -> int:
    time = 0
    for stage in request.stages:
        _, time = _times(request.leg, stage, stage.tracks[0], time)
    return _whole_minute(time)


def _needs(
    request: Request, index: int, passage: _Passage
) -> Iterator[tuple[tuple[str, int | None], int, int]]:
    leg, (track, enter, _, leave) = request.leg, passage
    beyond = request.stages[min(index + 1, len(request.stages) - 1)].tracks[0]
    cleared = leave + run_time(leg, beyond, leg.length)
    for number, near, far in track.blocks_along(leg.direction):
        end = cleared if far == track.length else enter + run_time(leg, track, far + leg.length)
        yield (track.id, number), enter + run_time(leg, track, near), end
    yield (track.far_end(leg.direction), None), leave, cleared
    if index == 0:
        yield (track.near_end(leg.direction), None), enter, enter + run_time(leg, track, leg.length)


def _published(request: Request, passages: tuple[_Passage, ...]) -> Leg:
    """A train has no arrival time where its journey starts, and no departure time where it ends."""
    leg = request.leg
    calls = (
        replace(
            stage.call,
            arrival=None if passage is passages[0] else _whole_minute(passage.arrive),
            departure=None if passage is passages[-1] else passage.leave,
        )
        for stage, passage in zip(request.stages, passages, strict=True)
        if stage.call
    )
    return replace(
        leg,
        calls=tuple(calls),
        entry=leg.entry if leg.enters_by else passages[0].enter,
        projected_exit=passages[-1].leave if leg.leaves_by else None,
    )


def _whole_minute(time: int) -> int:
    return -(-time // MINUTE) * MINUTE
