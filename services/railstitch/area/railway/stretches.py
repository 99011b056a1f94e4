"""Where a train can go in an area, from one place where it may stand to the next."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from railstitch.area.railway.ways import Hop, Spot, Ways
from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.signalling import Release, Signal
from railstitch.model.trains import Leg


class RouteTaken(NamedTuple):
    """The hops of a stretch, from `first` up to `end`, that the interlocking gives out together."""

    first: int
    end: int
    from_signal: bool
    release: Release
    to_signal: Signal | None


class Stretch(NamedTuple):
    """Hops that a train runs without a stop."""

    hops: tuple[Hop, ...] = ()
    length: int = 0
    cost: int = 0
    routes: tuple[RouteTaken, ...] = ()
    """Where there are signals."""
    runs_off: bool = False
    """It leaves the area at a place where the train may not stand."""

    @property
    def last_track(self) -> Track:
        return self.hops[-1].track


class Stretches:
    """They depend on neither the train's speed and work nor its times."""

    def __init__(self, area: Area, leg: Leg, destinations: frozenset[str]) -> None:
        self._signalling = area.signalling
        self.ways = Ways(area, leg, destinations)
        self._known: dict[tuple[Spot, int | None], list[Stretch]] = {}

    def from_spot(self, spot: Spot, tail_outside: int | None = None) -> list[Stretch]:
        """A train that enters the area there may not stand before it has gone `tail_outside`."""
        if (spot, tail_outside) not in self._known:
            begun = self._extended(Stretch(), self.ways.onward(spot), tail_outside is None)
            self._known[spot, tail_outside] = list(self._finished(begun, tail_outside or 0))
        return self._known[spot, tail_outside]

    def from_its_track(self) -> list[Stretch]:
        hops = [self.ways.first_hop] if self.ways.first_hop else []
        return list(self._finished(self._extended(Stretch(), hops, has_stood=False), 0))

    def _finished(self, begun: Iterable[Stretch], tail_outside: int) -> Iterator[Stretch]:
        ways, unfinished = self.ways, deque(begun)
        while unfinished:
            stretch = unfinished.popleft()
            last = stretch.hops[-1]
            if stretch.length >= tail_outside and ways.may_stop(last):
                yield stretch
            elif not ways.must_stop(last):
                if ways.may_end(last.to, last.track.id):
                    yield stretch._replace(runs_off=True)
                unfinished.extend(self._extended(stretch, ways.onward(last.to), has_stood=False))

    def _extended(self, stretch: Stretch, hops: list[Hop], has_stood: bool) -> Iterator[Stretch]:
        for hop in hops:
            longer = (*stretch.hops, hop)
            routes = self._routes(stretch.routes, longer, has_stood) if self._signalling else ()
            if routes is not None:
                yield Stretch(
                    longer, stretch.length + hop.distance, stretch.cost + hop.cost, routes
                )

    def _routes(
        self, before: tuple[RouteTaken, ...], hops: tuple[Hop, ...], has_stood: bool
    ) -> tuple[RouteTaken, ...] | None:
        """The routes with the last hop added, or None if the interlocking has no such route."""
        hop = hops[-1]
        if before and before[-1].to_signal is None:
            first, from_signal, before = before[-1].first, before[-1].from_signal, before[:-1]
        else:
            first, from_signal = len(hops) - 1, bool(before) or (has_stood and not hop.is_on_it)
        tracks = [each.track.id for each in hops[first:]]
        release = self._signalling.release_of(tracks, hop.direction, from_signal=from_signal)
        if release is None:
            return None
        signal = self._signalling.signal_after(hop.track.id, hop.direction)
        return (*before, RouteTaken(first, len(hops), from_signal, release, signal))
