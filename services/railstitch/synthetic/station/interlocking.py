"""The station's routes, and the ways through it that they allow."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from railstitch.model.area import Area, AreaKind
from railstitch.model.layout import Direction, Track
from railstitch.model.running import run_time
from railstitch.model.signalling import Release, Route, Signalling
from railstitch.model.trains import Leg
from railstitch.model.units import Units
from railstitch.synthetic.station.layout import DEPOT, NAME, YARD, Portal, lay_station

AREA = "Central"
_SEPARATION = 10
"""Seconds to release a circuit, move the switches and clear the next signal."""
_ANY_TRAIN = Leg(
    train="",
    train_class="",
    length=0,
    direction=Direction.FORWARD,
    destinations=frozenset(),
    entry=0,
)

Way = tuple[str, ...]


class Interlocking:
    """From each signal, the quickest way to each next signal is a route."""

    def __init__(self) -> None:
        layer, self.portals = lay_station()
        self._laid = Area(
            id=AREA,
            name=NAME,
            kind=AreaKind.TERMINAL,
            time_zone="UTC",
            units=Units.METRIC,
            start=0,
            separation=_SEPARATION,
            nodes=layer.nodes,
            tracks=layer.tracks,
            legs=(),
            signalling=Signalling(signals=tuple(layer.signals)),
        )
        self.seconds = {id: run_time(_ANY_TRAIN, track) for id, track in layer.tracks.items()}
        self._from_signal: dict[tuple[str, Direction], list[Way]] = defaultdict(list)
        routes = [self._route("", (each.way_in,), each.inward) for each in self.portals.values()]
        for signal in layer.signals:
            ways = self._from_signal[signal.track, signal.direction]
            ways += self._quickest(layer.tracks[signal.track], signal.direction)
            routes += (self._route(signal.track, way, signal.direction) for way in ways)
        self.area = self._with(routes)
        """Without trains."""

    def time_of(self, way: Way) -> int:
        return sum(self.seconds[track] for track in way)

    def ways_in(self, portal: Portal, platform: str) -> list[Way]:
        """Up to the end of the platform, the quickest first."""
        onward = self._between(portal.way_in, platform, portal.inward)
        return sorted(((portal.way_in, *way) for way in onward), key=self.time_of)

    def ways_out(self, platform: str, portal: Portal) -> list[Way]:
        """From the end of the platform, the quickest first."""
        ways = self._between(platform, portal.way_out, portal.inward.opposite)
        return sorted(ways, key=self.time_of)

    def _between(self, track: str, last: str, direction: Direction) -> Iterator[Way]:
        for way in self._from_signal.get((track, direction), ()):
            if way[-1] == last:
                yield way
            else:
                yield from (way + rest for rest in self._between(way[-1], last, direction))

    def _quickest(self, track: Track, direction: Direction) -> list[Way]:
        by_end: dict[str, Way] = {}
        for way in sorted(self._to_next_signal(track, direction), key=self.time_of):
            by_end.setdefault(way[-1], way)
        return list(by_end.values())

    def _to_next_signal(self, behind: Track, direction: Direction) -> Iterator[Way]:
        area = self._laid
        for track in area.tracks_from(behind.far_end(direction), direction):
            if track.one_way not in (None, direction):
                continue
            if area.signalling.signal_after(track.id, direction):
                yield (track.id,)
            elif area.tracks_from(track.far_end(direction), direction):
                yield from ((track.id, *way) for way in self._to_next_signal(track, direction))
            elif track.circuit is None:  # The rails end at a buffer or a portal, not in a throat.
                yield (track.id,)

    def _route(self, signal: str, way: Way, direction: Direction) -> Route:
        """The depot and the yard have an older interlocking, which releases whole routes."""
        leads = {self.portals[name].way_in for name in (DEPOT, YARD)}
        return Route(
            id=f"{signal or 'Entry'}-{way[-1]}",
            tracks=way,
            direction=direction,
            release=Release.ROUTE if leads & {signal, way[-1]} else None,
        )

    def _with(self, routes: list[Route]) -> Area:
        """Tracks that no route uses are taken up."""
        laid = self._laid
        used = {track for route in routes for track in route.tracks}
        tracks = {id: track for id, track in laid.tracks.items() if id in used}
        ends = {node for track in tracks.values() for node in (track.start, track.end)}
        return replace(
            laid,
            nodes={id: node for id, node in laid.nodes.items() if id in ends},
            tracks=tracks,
            signalling=replace(laid.signalling, routes=tuple(routes)),
        )


@cache
def interlocking() -> Interlocking:
    return Interlocking()
