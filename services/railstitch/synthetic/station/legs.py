"""The trains of a slot, with their calls and paths."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from railstitch.model.running import run_time
from railstitch.model.timetable import Call, Formation, Path
from railstitch.model.trains import Leg
from railstitch.model.units import METRE, MINUTE
from railstitch.synthetic.station.interlocking import Interlocking, Way
from railstitch.synthetic.station.layout import Portal, island, platform
from railstitch.synthetic.station.pattern import Slot, serves

CHANGE_COST, DETOUR_COST = 50, 10
"""As much as 30 and 6 seconds of lateness."""
_LEAST_STOP, _LEAST_TURN = MINUTE, 5 * MINUTE
_LONGEST_DETOUR = 1
"""Seconds. Dispatchers would not suggest a slower way."""


class Stay(NamedTuple):
    legs: tuple[Leg, ...]
    formation: Formation | None = None

    def later(self, seconds: int, suffix: str) -> "Stay":
        """The same in another hour, with that added to the trains' names."""
        legs = tuple(later(leg, seconds, suffix) for leg in self.legs)
        if self.formation is None:
            return Stay(legs)
        names, count = tuple(leg.train for leg in legs), len(self.formation.arriving)
        return Stay(legs, replace(self.formation, arriving=names[:count], leaving=names[count:]))


class _Move(NamedTuple):
    """An arrival or a departure."""

    portal: Portal
    time: int


def stay_of(station: Interlocking, slot: Slot) -> Stay:
    """Its times count from the start of the hour."""
    service, name = slot.service, f"{slot.service.code}{slot.number + 1}"
    arrivals, departures = (
        [_Move(station.portals[portal], minute * MINUTE) for portal, minute in moves]
        for moves in (slot.arrivals, slot.departures)
    )
    if not service.formed:
        return Stay((_leg(station, slot, name, service.length, arrivals[0], departures[0]),))
    coming = [
        _leg(station, slot, f"{name}in{n}", service.length // len(arrivals), move, None)
        for n, move in enumerate(arrivals, 1)
    ]
    going = [
        _leg(station, slot, f"{name}out{n}", service.length // len(departures), None, move)
        for n, move in enumerate(departures, 1)
    ]
    formation = Formation(
        track=platform(slot.platform),
        arriving=tuple(leg.train for leg in coming),
        leaving=tuple(leg.train for leg in going),
        duration=_LEAST_TURN,
    )
    return Stay((*coming, *going), formation)


def _leg(
    station: Interlocking,
    slot: Slot,
    name: str,
    metres: int,
    arrival: _Move | None,
    departure: _Move | None,
) -> Leg:
    """Without an arrival it is formed at the platform, and without a departure it ends there."""
    tracks = station.area.tracks
    published = tracks[platform(slot.platform)]
    inward = arrival.portal.inward if arrival else None
    outward = departure.portal.inward.opposite if departure else None
    direction, last_direction = inward or outward, outward or inward
    if direction is None or last_direction is None:
        raise ValueError(f"train {name} neither arrives nor departs")
    first = tracks[arrival.portal.way_in] if arrival else published
    last = tracks[departure.portal.way_out] if departure else published
    options = _platforms(station, slot)
    leg = Leg(
        train=name,
        train_class=slot.service.train_class,
        length=metres * METRE,
        direction=direction,
        origins=frozenset({first.near_end(direction)}),
        destinations=frozenset({last.far_end(last_direction)}),
        entry=0,
        paths=tuple(_paths(station, options, arrival, departure)),
        starts_on=None if arrival else published.id,
        ends_on=None if departure else published.id,
    )
    reverses = direction is not last_direction
    stop = Call(
        at=station.area.nodes[published.start].place,
        tracks=frozenset(options),
        arrival=arrival.time if arrival else None,
        departure=departure.time if departure else None,
        stop=(_LEAST_TURN if reverses else _LEAST_STOP) if arrival and departure else None,
        reverses=reverses,
        platform=published.id,
        change_cost=CHANGE_COST if len(options) > 1 else 0,
    )
    return _timed(station, leg, stop, run_time(leg, published, published.length - leg.length))


def _timed(station: Interlocking, leg: Leg, stop: Call, drawing_up: int) -> Leg:
    """The platform's times, carried to the area's edges along the published path.

    `drawing_up` is from one end of the platform to the other, for a train that sets off there.
    """
    way = leg.paths[0].tracks
    after = way.index(stop.platform) + 1
    if stop.arrival is None:
        entry = (stop.departure or 0) - drawing_up
    else:
        entry = stop.arrival - station.time_of(way[:after])
    if stop.departure is None:
        return replace(leg, entry=entry, calls=(stop,))
    out = station.time_of(way[after + stop.reverses :]) + drawing_up * stop.reverses
    (edge,) = leg.destinations
    timing_point = Call(
        at=station.area.nodes[edge].place, tracks=frozenset(way[-1:]), arrival=stop.departure + out
    )
    return replace(leg, entry=entry, calls=(stop, timing_point))


def _platforms(station: Interlocking, slot: Slot) -> list[str]:
    """The published track and, but for a formation, the other one at its island."""
    others = [] if slot.service.formed else island(slot.platform)
    usable = [n for n in others if n != slot.platform and serves(station, slot.service, n)]
    return [platform(each) for each in (slot.platform, *usable)]


def _paths(
    station: Interlocking, platforms: Sequence[str], arrival: _Move | None, departure: _Move | None
) -> Iterator[Path]:
    """The quickest by each platform, and the next quickest by the published one."""
    for track in platforms:
        ways = _ways(station, track, arrival, departure)
        yield Path(tracks=ways[0])
        for way in ways[1:2] if track == platforms[0] else ():
            if station.time_of(way) <= station.time_of(ways[0]) + _LONGEST_DETOUR:
                yield Path(tracks=way, cost=DETOUR_COST)


def _ways(
    station: Interlocking, track: str, arrival: _Move | None, departure: _Move | None
) -> list[Way]:
    coming = station.ways_in(arrival.portal, track) if arrival else [(track,)]
    going = station.ways_out(track, departure.portal) if departure else [()]
    reverses = arrival and departure and arrival.portal.inward is departure.portal.inward
    turn = (track,) if reverses else ()
    return sorted((one + turn + other for one in coming for other in going), key=station.time_of)


def later(leg: Leg, seconds: int, suffix: str = "") -> Leg:
    def moved(time: int | None) -> int | None:
        return None if time is None else time + seconds

    calls = (replace(c, arrival=moved(c.arrival), departure=moved(c.departure)) for c in leg.calls)
    return replace(leg, train=leg.train + suffix, entry=leg.entry + seconds, calls=tuple(calls))
