"""The time-space network in which a unit of flow is a rake.

Each station has a line of moments for each type of rake, along which rakes wait, and a night arc
from its end back to its start. A work takes one rake from some station's line and gives one to
some station's line. So arcs grow with services times stations, and not with pairs of services.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from railstitch.timetable.rakes.task import Task
from railstitch.timetable.rakes.waits import Standing, standing
from railstitch.timetable.rakes.ways import Work


class Transfer(NamedTuple):
    """A rake's way from a work to a station's line, or from the line to a work."""

    work: Work
    station: str
    time: int
    arriving: bool


class Arc(NamedTuple):
    tail: int
    head: int
    capacity: int
    rake_type: str
    rakes: int = 0
    """What a unit of flow adds to the fleet."""
    empty: int = 0
    """And to the seconds of empty running."""
    transfer: Transfer | None = None
    shared: tuple[str, int] | None = None
    """Arcs with the same value here have one capacity between them."""


class Space(ABC):
    """A node that gives a rake and one that takes it for each work, and a night for each type."""

    def __init__(self, task: Task) -> None:
        self.arcs: list[Arc] = []
        self.supplies: list[int] = []
        self.is_limited = bool(task.rooms)
        self.most_running = _most_at_once(task.works)
        self._task = task
        self._types = list(dict.fromkeys(work.rake_type for work in task.works))
        self._gives = {work: self._node(1) for work in task.works}
        self._takes = {work: self._node(-1) for work in task.works}
        self._night = {rake_type: self._node() for rake_type in self._types}

    @abstractmethod
    def transfers(self, amounts: Sequence[int]) -> Iterator[Transfer]:
        """Those that are made in a flow with these amounts on the arcs."""

    def _node(self, supply: int = 0) -> int:
        self.supplies.append(supply)
        return len(self.supplies) - 1


class TimeSpace(Space):
    """Fixed links must have room by themselves."""

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self._rooms = task.rooms
        self._fixed = standing(task.fixed, task.calendar)
        transfers = defaultdict(list)
        for transfer in self._possible_transfers():
            transfers[transfer.station].append(transfer)
        for station, there in transfers.items():
            self._add_station(station, there)

    def transfers(self, amounts: Sequence[int]) -> Iterator[Transfer]:
        used = (arc for arc, amount in zip(self.arcs, amounts, strict=True) if amount)
        return (arc.transfer for arc in used if arc.transfer)

    def _possible_transfers(self) -> Iterator[Transfer]:
        """Where room is not limited, a rake may as well wait where its next work begins."""
        ways, places = self._task.ways, self._places()
        origins = dict.fromkeys((work.rake_type, work.origin) for work in self._task.works)
        for work in self._task.works:
            start, end = work.origin, work.destination
            for place in places:
                of_use = place == end or end in self._rooms or (work.rake_type, place) in origins
                if of_use and (end, place) in ways.run_time:
                    yield Transfer(work, place, ways.ready(work, place), arriving=True)
                if (place == start or start in self._rooms) and (place, start) in ways.run_time:
                    yield Transfer(work, place, ways.leave(place, work), arriving=False)

    def _places(self) -> list[str]:
        task = self._task
        termini = {end for work in task.works for end in (work.origin, work.destination)}
        closed = {name for name, room in self._rooms.items() if room.by_day == 0}
        return [name for name in task.stations if name in termini or name not in closed]

    def _add_station(self, station: str, transfers: list[Transfer]) -> None:
        moment = self._task.calendar.moment
        moments = self._moments(station, transfers)
        starts = {each: self._add_line(station, moments, each) for each in self._types}
        for transfer in transfers:
            place = bisect_left(moments, moment(transfer.time))
            self._add_transfer(transfer, starts[transfer.work.rake_type] + 1 + place)

    def _moments(self, station: str, transfers: list[Transfer]) -> list[int]:
        """When a rake may leave and, if they are counted by day, when the most stand there."""
        moment = self._task.calendar.moment
        leaving = {moment(each.time) for each in transfers if not each.arriving}
        if station not in self._rooms or self._rooms[station].by_day is None:
            return sorted(leaving)
        marks = leaving | self._fixed[station].changes.keys()
        moments = sorted(marks | {moment(each.time) for each in transfers})
        runs = [(marked, list(run)) for marked, run in groupby(moments, marks.__contains__)]
        return [each for marked, run in runs for each in (run if marked else run[-1:])]

    def _add_line(self, station: str, moments: list[int], rake_type: str) -> int:
        """Gives its first node. One follows for each moment, and one for the end of the day."""
        nodes = [self._node() for _ in range(len(moments) + 2)]
        by_day, at_night = self._capacities(station, moments, self._fixed[station])

        def add(tail: int, head: int, capacity: int | None, key: int, rakes: int = 0) -> None:
            shared = None if capacity is None else (station, key)
            most = len(self._task.works) if capacity is None else capacity
            self.arcs.append(Arc(tail, head, most, rake_type, rakes, shared=shared))

        for key, ((tail, head), capacity) in enumerate(zip(pairwise(nodes), by_day, strict=True)):
            add(tail, head, capacity, key)
        if self._task.calendar.closed:
            add(nodes[-1], nodes[0], at_night, len(nodes), rakes=1)
        else:
            add(self._night[rake_type], nodes[0], at_night, len(nodes), rakes=1)
            add(nodes[-1], self._night[rake_type], at_night, len(nodes) + 1)
        return nodes[0]

    def _capacities(
        self, station: str, moments: list[int], fixed: Standing
    ) -> tuple[list[int | None], int | None]:
        room = self._rooms.get(station)
        at_night = None if room is None else room.at_night - fixed.overnight
        if room is None or room.by_day is None:
            return [None] * (len(moments) + 1), at_night
        taken = [fixed.at_first]
        for moment in moments:
            taken.append(fixed.changes.get(moment, taken[-1]))
        return [room.by_day - count for count in taken], at_night

    def _add_transfer(self, transfer: Transfer, node: int) -> None:
        work, day, run_time = transfer.work, self._task.calendar.day, self._task.ways.run_time
        nights = day(transfer.time) - day(work.depart)
        if transfer.arriving:
            tail, head = self._gives[work], node
            empty = run_time[work.destination, transfer.station]
        else:
            tail, head, nights = node, self._takes[work], -nights
            empty = run_time[transfer.station, work.origin]
        self.arcs.append(Arc(tail, head, 1, work.rake_type, nights, empty, transfer))


def _most_at_once(works: Iterable[Work]) -> int:
    steps = sorted(step for work in works for step in ((work.depart, 1), (work.arrive + 1, -1)))
    return max(accumulate(change for _, change in steps), default=0)
