"""Can rakes run the links that a timetable gives them, and how many does it take?"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from railstitch.checks.suburban.stabling import Duty, Stand, check_stabling
from railstitch.checks.verdict import Fault, FaultKind, in_time_order
from railstitch.checks.wording import duration
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.empty_runs import empty_run_times
from railstitch.model.suburban.rakes import LinkRules
from railstitch.model.suburban.services import Service, Timetable


@dataclass(frozen=True, kw_only=True)
class RakeVerdict:
    faults: tuple[Fault, ...]
    fleet: int
    empty_running: int
    """In seconds."""
    unlinked: tuple[str, ...]
    """Placed services that have no rake. The rest is judged without them."""

    @property
    def ok(self) -> bool:
        return not self.faults


def check_rakes(timetable: Timetable, rules: LinkRules) -> RakeVerdict:
    days = rake_days(timetable)
    walk = _Walk(timetable, rules)
    duties = [walk.follow(name, services) for name, services in days.items()]
    fleet, crowding = check_stabling(timetable, duties, rules.closed_day)
    placed = [service for service in timetable.services.values() if service.timings]
    return RakeVerdict(
        faults=in_time_order([*walk.faults, *_broken_fixed_links(timetable, days), *crowding]),
        fleet=fleet,
        empty_running=walk.empty_running,
        unlinked=tuple(service.id for service in placed if not service.rake),
    )


def rules_for(timetable: Timetable) -> LinkRules:
    """For links whose rules are not known: a day that repeats, if only such a day suits them."""
    usual, closed = LinkRules(), LinkRules(closed_day=True)
    return (
        closed
        if not check_rakes(timetable, usual).ok and check_rakes(timetable, closed).ok
        else usual
    )


def rake_days(timetable: Timetable) -> dict[str, list[Service]]:
    """Each rake's placed services, in the order that they leave."""
    days = defaultdict(list)
    placed = (service for service in timetable.services.values() if service.timings)
    for service in sorted(placed, key=lambda each: (each.timings[0].depart, each.id)):
        if service.rake:
            days[service.rake].append(service)
    return days


class _Walk:
    """Follows rakes through their day."""

    def __init__(self, timetable: Timetable, rules: LinkRules) -> None:
        self.faults: list[Fault] = []
        self.empty_running = 0
        self._network, self._rules = timetable.network, rules
        self._run_times = empty_run_times(timetable.network) if rules.empty_moves else {}

    def follow(self, rake: str, services: Sequence[Service]) -> Duty:
        first, last = services[0], services[-1]
        begins = first.empty_from or first.timings[0].station
        ends = last.empty_to or last.timings[-1].station
        return Duty(
            rake_type=self._type(first),
            begins=begins,
            leaves=self._leave(rake, begins, first),
            stands=[self._link(rake, before, after) for before, after in pairwise(services)],
            ends=ends,
            is_back=self._ready(rake, last, ends),
        )

    def _link(self, rake: str, before: Service, after: Service) -> Stand:
        start = after.timings[0]
        station = before.empty_to or after.empty_from or start.station
        ready, leave = self._ready(rake, before, station), self._leave(rake, station, after)
        runs, both = f"Rake {rake} runs {before.id} and then {after.id}", (before, after)
        if self._type(before) != self._type(after):
            types = f'"{self._type(before)}" and "{self._type(after)}"'
            self._fault(FaultKind.FORMATION, f"{runs}, which are for types {types}.", *both)
        if after.empty_from not in (None, station):
            text = f"{runs}, but goes empty to {station} and comes empty from {after.empty_from}."
            self._fault(FaultKind.ROUTE, text, *both)
        elif ready > leave:
            text = (
                f"{runs}, which leaves {start.station} at {clock_text(start.depart)}: "
                f"{duration(ready - leave)} before the rake can be ready there."
            )
            self._fault(FaultKind.TIMING, text, *both)
        return Stand(station, ready, max(ready, leave))

    def _ready(self, rake: str, service: Service, station: str) -> int:
        end = service.timings[-1]
        turned = max(end.arrive + self._turnaround(end.station), service.timings[0].depart + 1)
        return turned + self._empty_move(rake, end.station, station, service)

    def _leave(self, rake: str, station: str, service: Service) -> int:
        start = service.timings[0]
        return start.depart - self._empty_move(rake, station, start.station, service)

    def _empty_move(self, rake: str, origin: str, destination: str, service: Service) -> int:
        """How long it takes, with the turn at its end."""
        if origin == destination:
            return 0
        if (origin, destination) not in self._run_times:
            why = "there is no way" if self._rules.empty_moves else "empty moves are not allowed"
            text = (
                f"Rake {rake} of {service.id} must go empty from {origin} to {destination}, "
                f"but {why}."
            )
            self._fault(FaultKind.ROUTE, text, service)
            return 0
        self.empty_running += self._run_times[origin, destination]
        return self._run_times[origin, destination] + self._turnaround(destination)

    def _turnaround(self, station: str) -> int:
        override = self._rules.turnaround
        return self._network.stations[station].turnaround if override is None else override

    def _type(self, service: Service) -> str:
        return service.rake_type or self._network.patterns[service.pattern].rake_type

    def _fault(self, kind: FaultKind, text: str, *services: Service) -> None:
        self.faults.append(_fault(kind, text, *services))


def _broken_fixed_links(timetable: Timetable, days: dict[str, list[Service]]) -> Iterator[Fault]:
    following = {before.id: after for day in days.values() for before, after in pairwise(day)}
    for service in timetable.services.values():
        wanted = timetable.services.get(service.next_service or "")
        if not (wanted and wanted.timings and service.timings and (service.rake or wanted.rake)):
            continue
        waits = service.empty_to or wanted.empty_from
        if following.get(service.id) is not wanted:
            text = f"{service.id} has a fixed link to {wanted.id}, but no rake runs them in a row."
            yield _fault(FaultKind.FORMATION, text, service, wanted)
        elif waits not in (None, wanted.timings[0].station):
            text = f"{service.id} has a fixed link to {wanted.id}, but its rake waits at {waits}."
            yield _fault(FaultKind.FORMATION, text, service, wanted)


def _fault(kind: FaultKind, text: str, *services: Service) -> Fault:
    start = services[-1].timings[0]
    names = tuple(service.id for service in services)
    return Fault(kind=kind, text=text, trains=names, places=(start.station,), time=start.depart)
