"""Services: what is asked for, and what a timetable gives each of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from railstitch.model.suburban.network import Network


@dataclass(frozen=True, kw_only=True)
class Timing:
    """A service at one stop of its pattern. At either end, `arrive` equals `depart`."""

    station: str
    arrive: int
    depart: int
    platform: str | None = None


@dataclass(frozen=True, kw_only=True)
class Service:
    id: str
    pattern: str
    earliest: int
    latest: int
    """The window for its start."""
    wanted: int
    rake_type: str = ""
    """Its pattern's, unless it has one of its own. Only services of one type share a rake."""
    next_service: str | None = None
    """A fixed link: the service that its rake must run next."""
    timings: tuple[Timing, ...] = ()
    """One for each stop of its pattern. Empty until it is placed."""
    rake: str | None = None
    """The name of the rake link that it is part of, which GTFS calls a block."""
    empty_from: str | None = None
    """Where its rake waits before it, if that is not its first station."""
    empty_to: str | None = None
    """Where its rake waits after it, if that is not its last station."""

    @property
    def comes_empty(self) -> bool:
        """For one that is placed."""
        return self.empty_from not in (None, self.timings[0].station)

    @property
    def goes_empty(self) -> bool:
        """For one that is placed."""
        return self.empty_to not in (None, self.timings[-1].station)


@dataclass(frozen=True, kw_only=True)
class Timetable:
    """One day. It is both the input and the output of every step."""

    network: Network
    services: Mapping[str, Service]
    day: date | None = None
