"""What a rake can do between two services.

It waits at one station. It may go there empty as soon as it has turned, and may leave there empty
just in time to turn for its next service. It turns after every arrival, empty or not.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from railstitch.model.suburban.empty_runs import empty_run_times
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.rakes import LinkRules
from railstitch.model.suburban.services import Service, Timetable


@dataclass(frozen=True, eq=False, slots=True)
class Work:
    """A service, or several that fixed links give to one rake."""

    services: tuple[str, ...]
    rake_type: str
    origin: str
    depart: int
    destination: str
    arrive: int
    last_depart: int
    """When the last of its services begins."""


def _work(service: Service, network: Network) -> Work:
    first, last = service.timings[0], service.timings[-1]
    rake_type = service.rake_type or network.patterns[service.pattern].rake_type
    ends = (first.station, first.depart, last.station, last.arrive)
    return Work((service.id,), rake_type, *ends, last_depart=first.depart)


def placed_work(timetable: Timetable) -> dict[str, Work]:
    return {
        service.id: _work(service, timetable.network)
        for service in timetable.services.values()
        if service.timings
    }


def in_time_order(works: Iterable[Work]) -> list[Work]:
    return sorted(works, key=lambda work: (work.depart, work.services))


class Ways:
    def __init__(self, network: Network, rules: LinkRules) -> None:
        self.turnaround = {
            station.id: station.turnaround if rules.turnaround is None else rules.turnaround
            for station in network.stations.values()
        }
        self.run_time = empty_run_times(network) if rules.empty_moves else {}
        self.run_time |= {(station, station): 0 for station in network.stations}

    def turned(self, work: Work) -> int:
        """Always after it left, or services that take no time could run each other."""
        return max(work.arrive + self.turnaround[work.destination], work.last_depart + 1)

    def ready(self, work: Work, station: str) -> int:
        """When its rake could begin to wait at a station that it can reach."""
        return self.turned(work) + self._move(work.destination, station)

    def leave(self, station: str, work: Work) -> int:
        """When its rake must end its wait at a station that it can come from."""
        return work.depart - self._move(station, work.origin)

    def _move(self, origin: str, destination: str) -> int:
        if origin == destination:
            return 0
        return self.run_time[origin, destination] + self.turnaround[destination]
