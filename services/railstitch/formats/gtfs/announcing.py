"""What a feed must say of a timetable: all that was kept from a feed, and the rest made up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from railstitch.formats.gtfs.routes import RAILWAY, SOLE_AGENCY
from railstitch.model.suburban.ids import Ids
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.publication import (
    Agency,
    BoardingPoint,
    Halt,
    Publication,
    PublicRoute,
    Trip,
)
from railstitch.model.suburban.services import Service, Timetable, Timing


def halts_of(service: Service, network: Network) -> list[Timing]:
    """Passengers see both ends, whatever the pattern says of them."""
    stops = network.patterns[service.pattern].stops
    ends = (0, len(stops) - 1)
    return [each for n, each in enumerate(service.timings) if stops[n].halts or n in ends]


def announced(timetable: Timetable) -> Publication:
    """It has a trip for each placed service, a point for each halt, and nothing that is unused."""
    placed = [service for service in timetable.services.values() if service.timings]
    announcer = _Announcer(timetable)
    trips = {service.id: announcer.trip(service) for service in placed}
    for first, second in _turns(placed):
        trips[first.id], trips[second.id] = _apart(trips[first.id], trips[second.id], first, second)
    routes = {trip.route: announcer.routes[trip.route] for trip in trips.values()}
    return Publication(
        agencies={route.agency: announcer.agencies[route.agency] for route in routes.values()},
        routes=routes,
        points=announcer.used_points,
        trips=trips,
    )


class _Announcer:
    def __init__(self, timetable: Timetable) -> None:
        self._network = network = timetable.network
        self._kept = kept = network.publication
        self.agencies = dict(kept.agencies) or {
            SOLE_AGENCY: Agency(id=SOLE_AGENCY, name=network.name)
        }
        self.routes = dict(kept.routes)
        self.used_points: dict[str, BoardingPoint] = {}
        self._route_ids, self._point_ids = Ids(kept.routes), Ids([*kept.points, *network.stations])
        self._points = {(each.station, each.platform): each for each in kept.points.values()}
        self._by_pattern = {
            service.pattern: replace(kept.trips[id], short_name="", block=None)
            for id, service in timetable.services.items()
            if id in kept.trips
        }
        self._by_rake_type = {
            service.rake_type: kept.routes[kept.trips[id].route]
            for id, service in timetable.services.items()
            if id in kept.trips
        }

    def trip(self, service: Service) -> Trip:
        if service.pattern not in self._by_pattern:
            self._by_pattern[service.pattern] = self._new_trip(service)
        trip = self._kept.trips.get(service.id) or self._by_pattern[service.pattern]
        timings = halts_of(service, self._network)
        halts = self._by_station(trip.halts, timings)
        return replace(
            trip,
            boarding=max(0, min(trip.boarding, timings[0].depart)),
            halts=tuple(map(self._halt, halts, timings)),
        )

    def _by_station(self, halts: Sequence[Halt], timings: Sequence[Timing]) -> Iterator[Halt]:
        """A boarding rule stays with its station when a pattern's halts are edited."""
        points = [self._kept.points.get(halt.point or "") for halt in halts]
        places = (
            [each.station for each in timings] if len(halts) == len(timings) else [""] * len(halts)
        )
        left = defaultdict(list)
        for number, (halt, point) in enumerate(zip(halts, points, strict=True)):
            left[point.station if point else places[number]].append(halt)
        return (left[each.station].pop(0) if left[each.station] else Halt() for each in timings)

    def _new_trip(self, service: Service) -> Trip:
        """A pattern that no feed has named is a route of its own."""
        ends = (service.timings[0], service.timings[-1])
        origin, destination = (self._network.stations[each.station].name for each in ends)
        like = self._by_rake_type.get(service.rake_type) or next(iter(self.routes.values()), None)
        route = PublicRoute(
            id=self._route_ids.new(service.pattern),
            agency=like.agency if like else next(iter(self.agencies)),
            mode=like.mode if like else RAILWAY,
            long_name=f"{origin} - {destination} ({service.pattern})",
        )
        self.routes[route.id] = route
        return Trip(route=route.id, headsign=destination)

    def _halt(self, halt: Halt, timing: Timing) -> Halt:
        point = self._kept.points.get(halt.point or "")
        if point is None or not self._suits(point, timing):
            point = self._points.get((timing.station, timing.platform)) or self._new_point(timing)
        self.used_points[point.id] = point
        return halt if halt.point == point.id else replace(halt, point=point.id)

    def _suits(self, point: BoardingPoint, timing: Timing) -> bool:
        """Where the timetable knows no platforms, the feed's word stands."""
        is_unknown = not self._network.stations[timing.station].platforms
        is_same = point.platform == timing.platform or (is_unknown and timing.platform is None)
        return point.station == timing.station and is_same

    def _new_point(self, timing: Timing) -> BoardingPoint:
        station = self._network.stations[timing.station]
        point = self._points[station.id, timing.platform] = BoardingPoint(
            id=self._point_ids.new(f"{station.id}:{timing.platform or 'any'}"),
            station=station.id,
            name=station.name,
            platform=timing.platform,
            position=station.position,
        )
        return point


def _turns(services: Iterable[Service]) -> Iterator[Sequence[Service]]:
    by_rake = defaultdict(list)
    for service in sorted(services, key=lambda each: each.timings[0].depart):
        if service.rake is not None:
            by_rake[service.rake].append(service)
    return (pair for each in by_rake.values() for pair in pairwise(each))


def _apart(first: Trip, second: Trip, earlier: Service, later: Service) -> tuple[Trip, Trip]:
    """The trips of a new block must not overlap, so their time at the platform may shrink."""
    if first.block == second.block == later.rake:
        return first, second
    between = max(0, later.timings[0].depart - earlier.timings[-1].arrive)
    alighting = min(first.alighting, between)
    boarding = min(second.boarding, between - alighting)
    return replace(first, alighting=alighting), replace(second, boarding=boarding)
