"""Services as the builder sees them, and the way back to timings."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from railstitch.model.suburban.network import Network
from railstitch.model.suburban.services import Service, Timetable, Timing
from railstitch.timetable.building.shapes import Shape, Times, shapes_of


class Placement(NamedTuple):
    times: Times
    platforms: Mapping[int, str]
    """For each of its stands."""
    kept: frozenset[int] = frozenset()
    """The stops where its rake keeps the platform to spare a siding, though it could be stabled."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    service: Service
    shape: Shape
    wanted: Times
    given: Times | None
    """The times that it came with, if they suit its pattern and its window."""

    @cached_property
    def latest(self) -> Times:
        """For each stage. The earliest is the same for all."""
        return tuple(self.service.latest + extra for extra in accumulate(self.shape.slack))

    def cost(self, times: Times) -> int:
        """The seconds by which its start and each dwell differ from those wanted."""
        off = [time - wanted for time, wanted in zip(times, self.wanted, strict=True)]
        return abs(off[0]) + sum(abs(later - sooner) for sooner, later in pairwise(off))

    def preferred(self, stop: int) -> tuple[str, ...]:
        """A stand's platforms, with the one that it came with first."""
        platforms, had = self.shape.stands[stop].platforms, self.given_platform(stop)
        if had is None or had not in platforms:
            return platforms
        return (had, *(platform for platform in platforms if platform != had))

    def given_platform(self, stop: int) -> str | None:
        timings, stops = self.service.timings, self.shape.pattern.stops
        is_there = stop < len(timings) and timings[stop].station == stops[stop].station
        return timings[stop].platform if is_there else None

    def on_best_platforms(self, times: Times) -> Placement:
        return Placement(times, {stop: self.preferred(stop)[0] for stop in self.shape.stands})

    def timings(self, placement: Placement, network: Network) -> tuple[Timing, ...]:
        shape, needed = self.shape, {**self.shape.set_platforms, **placement.platforms}
        return tuple(
            Timing(
                station=stop.station,
                arrive=shape.arrivals[number].at(placement.times),
                depart=shape.departures[number].at(placement.times),
                platform=needed.get(number) or self._label(number, network),
            )
            for number, stop in enumerate(shape.pattern.stops)
        )

    def _label(self, stop: int, network: Network) -> str | None:
        """Where it needs no platform, one that it came with is kept."""
        known = network.stations[self.shape.pattern.stops[stop].station].platforms
        had = self.given_platform(stop)
        return had if not known or had in known else None


def runs_of(timetable: Timetable) -> dict[str, Run]:
    network, services = timetable.network, timetable.services
    used = {service.pattern: network.patterns[service.pattern] for service in services.values()}
    shapes = shapes_of(network, used.values())
    return {name: _run(service, shapes[service.pattern]) for name, service in services.items()}


def _run(service: Service, shape: Shape) -> Run:
    """One that comes at its wanted start is as it is wanted, its dwells too."""
    given = stage_times(service.timings, shape)
    if given and not service.earliest <= given[0] <= service.latest:
        given = None
    wanted = given if given and given[0] == service.wanted else (service.wanted,) * len(shape.slack)
    return Run(service=service, shape=shape, wanted=wanted, given=given)


def stage_times(timings: tuple[Timing, ...], shape: Shape) -> Times | None:
    """None if the timings do not follow the pattern."""
    if [each.station for each in timings] != [stop.station for stop in shape.pattern.stops]:
        return None
    found: dict[int, int] = {}
    for timing, arrive, depart in zip(timings, shape.arrivals, shape.departures, strict=True):
        for moment, time in ((arrive, timing.arrive), (depart, timing.depart)):
            if found.setdefault(moment.stage, time - moment.offset) != time - moment.offset:
                return None
    times = tuple(found.values())
    dwells = zip(pairwise(times), shape.slack[1:], strict=True)
    return times if all(0 <= later - sooner <= most for (sooner, later), most in dwells) else None
