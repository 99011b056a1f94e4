"""Fitting the services into a clock-face hour.

As in a published timetable, times are whole minutes at the platform. Trains are kept apart on each
platform and each line, but nobody has worked out their moves across the throats.
"""

from collections import Counter
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from railstitch.synthetic.station.interlocking import Interlocking
from railstitch.synthetic.station.layout import platform
from railstitch.synthetic.station.services import SERVICES, Service

MINUTES = 60
_PARTS_APART = 4
"""Minutes between the arrivals of a coupling, or the departures of a split."""
_LINE_HEADWAY = 2
_PLATFORM_MARGIN = 2
_GREATEST_SHIFT = 3
"""From the service's even interval."""


class Slot(NamedTuple):
    """One of a service's stays in the hour."""

    service: Service
    number: int
    platform: int
    minute: int
    """Of the first arrival."""

    @property
    def arrivals(self) -> list[tuple[str, int]]:
        """Where each train comes from, and its minute."""
        portals = self.service.comes_from
        return [(name, self.minute + n * _PARTS_APART) for n, name in enumerate(portals)]

    @property
    def departures(self) -> list[tuple[str, int]]:
        first = self.arrivals[-1][1] + self.service.dwell
        return [(name, first + n * _PARTS_APART) for n, name in enumerate(self.service.goes_to)]

    @property
    def runs_off_peak(self) -> bool:
        """Those that do are spread over the hour."""
        kept, each_hour = self.service.off_peak, self.service.each_hour
        return self.number * kept % each_hour < kept


def draw_hour(station: Interlocking, random: Random) -> list[Slot]:
    """In the order of their minutes."""
    booked: Counter[tuple[str, int]] = Counter()
    slots = []
    for service in SERVICES:
        platforms = [each for each in service.platforms if serves(station, service, each)]
        interval = MINUTES // service.each_hour
        first = random.randrange(interval)
        for number in range(service.each_hour):
            choices = [
                Slot(service, number, track, (first + number * interval + shift) % MINUTES)
                for shift in sorted(range(-_GREATEST_SHIFT, _GREATEST_SHIFT + 1), key=abs)
                for track in random.sample(platforms, len(platforms))
            ]
            slots.append(min(choices, key=lambda slot: sum(booked[each] for each in _needs(slot))))
            booked.update(_needs(slots[-1]))
    return sorted(slots, key=lambda slot: slot.minute)


def serves(station: Interlocking, service: Service, number: int) -> bool:
    track, portals = platform(number), station.portals
    return all(station.ways_in(portals[name], track) for name in service.comes_from) and all(
        station.ways_out(track, portals[name]) for name in service.goes_to
    )


def _needs(slot: Slot) -> Iterator[tuple[str, int]]:
    """The platform and the lines, minute by minute."""
    for minute in range(slot.minute, slot.departures[-1][1] + _PLATFORM_MARGIN):
        yield platform(slot.platform), minute % MINUTES
    for way, moves in (("from", slot.arrivals), ("to", slot.departures)):
        for name, minute in moves:
            yield from ((f"{way} {name}", (minute + n) % MINUTES) for n in range(_LINE_HEADWAY))
