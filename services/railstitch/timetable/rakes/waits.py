"""Rakes that wait at a station, and the room that there is for them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from railstitch.model.suburban.clock import DAY
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.rakes.ways import Work


@dataclass(frozen=True)
class Calendar:
    """An open day is a line. A closed day is a circle, cut in the middle of its night."""

    night: int | None = None

    @classmethod
    def closing(cls, works: Collection[Work]) -> "Calendar":
        last = max((work.arrive for work in works), default=0)
        first = min((work.depart for work in works), default=0)
        return cls((last + first + DAY) // 2)

    @property
    def closed(self) -> bool:
        return self.night is not None

    def day(self, time: int) -> int:
        return 0 if self.night is None else (time - self.night - 1) // DAY + 1

    def moment(self, time: int) -> int:
        """The same time of day, between the night before and the night after."""
        return time - self.day(time) * DAY


class Wait(NamedTuple):
    """Between two works, or before a rake's first or after its last in an open day."""

    station: str
    before: Work | None
    after: Work | None
    ready: int = 0
    leave: int = 0
    days: int = 0
    """By how many days `after` is later than `before`. `leave` is on the clock of `after`."""


class Room(NamedTuple):
    at_night: int
    by_day: int | None


class Standing(NamedTuple):
    """How many rakes wait at one station."""

    at_first: int
    changes: dict[int, int]
    """How many there are from each moment on, in time order."""

    @property
    def overnight(self) -> int:
        return max(self.at_first, next(reversed(self.changes.values()), 0))

    @property
    def most(self) -> int:
        return max([self.at_first, *self.changes.values()])

    def fits(self, room: Room) -> bool:
        return self.overnight <= room.at_night and (room.by_day is None or self.most <= room.by_day)


def rooms(timetable: Timetable, works: Iterable[Work]) -> dict[str, Room]:
    """Where stabling is limited. By day, rakes also wait at the platforms of a terminus."""
    termini = {station for work in works for station in (work.origin, work.destination)}
    found = {}
    for station in timetable.network.stations.values():
        if station.stabling is not None:
            by_day: int | None = station.stabling
            if station.id in termini:
                by_day = station.stabling + len(station.platforms) if station.platforms else None
            found[station.id] = Room(station.stabling, by_day)
    return found


def standing(waits: Iterable[Wait], calendar: Calendar) -> defaultdict[str, Standing]:
    at_first: Counter[str] = Counter()
    steps: dict[str, Counter[int]] = defaultdict(Counter)
    for wait in waits:
        at_first[wait.station] += _nights(wait, calendar)
        if wait.before:
            steps[wait.station][calendar.moment(wait.ready)] += 1
        if wait.after:
            steps[wait.station][calendar.moment(wait.leave)] -= 1
    found: defaultdict[str, Standing] = defaultdict(lambda: Standing(0, {}))
    for station, count in at_first.items():
        found[station] = Standing(count, {})
        for moment, step in sorted(steps[station].items()):
            count += step
            found[station].changes[moment] = count
    return found


def _nights(wait: Wait, calendar: Calendar) -> int:
    if wait.before is None:
        return 1
    return calendar.day(wait.leave) + wait.days - calendar.day(wait.ready)
