"""The room that a station has for rakes that are stabled between two services."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from railstitch.model.suburban.network import Station
from railstitch.model.suburban.services import Service
from railstitch.timetable.platforms.visits import Visit


@dataclass(frozen=True)
class Sidings:
    count: int | None
    pulled_out: Sequence[int] = ()
    """When each rake that begins its day here leaves its siding, in order."""
    pushed_in: Sequence[int] = ()
    """When each rake that ends its day here takes one, in order."""

    @classmethod
    def at(cls, station: Station, days: Sequence[Sequence[Service]]) -> "Sidings":
        starts = [day[0].timings[0] for day in days if not day[0].comes_empty]
        ends = [day[-1].timings[-1] for day in days if not day[-1].goes_empty]
        return cls(
            station.stabling,
            sorted(each.depart - station.pull_out for each in starts if each.station == station.id),
            sorted(each.arrive + station.push_in for each in ends if each.station == station.id),
        )

    def shortages(self, stabled: Iterable[Visit]) -> Iterator[tuple[list[Visit], int]]:
        """Wherever more of these would be stabled at once than there is room for, and that room."""
        visits = [visit for visit in stabled if visit.stabled]
        if self.count is None:
            return
        for time in sorted({*self.pushed_in, *(visit.stabled.start for visit in visits)}):
            yet_to_leave = len(self.pulled_out) - bisect_right(self.pulled_out, time)
            room = max(0, self.count - yet_to_leave - bisect_right(self.pushed_in, time))
            there = [visit for visit in visits if time in visit.stabled]
            if len(there) > room:
                yield there, room
