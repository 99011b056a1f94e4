"""Signals, and the interlocking routes between them.

In an area with signals a train waits only at those, and takes a whole route as it enters it.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from railstitch.model.layout import Direction


class Release(StrEnum):
    """When the tracks of a route are given up."""

    SECTIONAL = "sectional"
    """Each as the tail leaves it."""
    ROUTE = "route"
    """All as the tail leaves the last."""


@dataclass(frozen=True, kw_only=True)
class Signal:
    """It stands at the far end of a track, for trains that run in one direction."""

    id: str
    track: str
    direction: Direction
    may_wait: bool = True
    safety_zone: tuple[str, ...] = ()
    """Tracks that a train holds from when it takes the route that leads to this signal."""
    safety_time: int = 0
    """The zone is given up so long after the head has reached the signal."""


@dataclass(frozen=True, kw_only=True)
class Route:
    """Tracks from a signal, or from where the area's tracks begin, to the next or to their end."""

    id: str
    tracks: tuple[str, ...]
    direction: Direction
    release: Release | None = None
    """Replaces the area's."""


@dataclass(frozen=True, kw_only=True)
class Signalling:
    signals: tuple[Signal, ...] = ()
    routes: tuple[Route, ...] = ()
    """With none listed, every way from a signal to the next is a route."""
    release: Release = Release.SECTIONAL

    def __bool__(self) -> bool:
        return bool(self.signals)

    def signal_after(self, track: str, direction: Direction) -> Signal | None:
        return self._signals.get((track, direction))

    def release_of(
        self, tracks: Sequence[str], direction: Direction, *, from_signal: bool
    ) -> Release | None:
        """How a train gives up the tracks that it runs between signals. None if they are no route.

        Where it starts, turns back or leaves between two signals, it takes a part of a route. If
        that part could be of several, route release wins.
        """
        if not self.routes:
            return self.release
        found = {
            route.release or self.release
            for route, first in self._routes_over.get((tracks[0], direction), ())
            if route.tracks[first : first + len(tracks)] == tuple(tracks)
            and not (from_signal and first)
        }
        if not found:
            return self.release if len(tracks) == 1 and not from_signal else None
        return Release.ROUTE if Release.ROUTE in found else Release.SECTIONAL

    @cached_property
    def _signals(self) -> Mapping[tuple[str, Direction], Signal]:
        return {(signal.track, signal.direction): signal for signal in self.signals}

    @cached_property
    def _routes_over(self) -> Mapping[tuple[str, Direction], list[tuple[Route, int]]]:
        over = defaultdict(list)
        for route in self.routes:
            for index, track in enumerate(route.tracks):
                over[track, route.direction].append((route, index))
        return over
