"""A far smaller network, for a day that does not close on itself and has no stabling limits.

Rakes queue where their works end and where they begin. Of all the works at one station whose rakes
would be in time for the same work at another, only the last needs an arc to it.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from railstitch.timetable.rakes.network import Arc, Space, Transfer
from railstitch.timetable.rakes.task import Task
from railstitch.timetable.rakes.ways import Work

_Queue = list[Work]


class OpenDay(Space):
    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self._ending: dict[tuple[str, str], _Queue] = defaultdict(list)
        self._beginning: dict[tuple[str, str], _Queue] = defaultdict(list)
        self._onward: dict[Work, list[tuple[int, str]]] = defaultdict(list)
        """The arcs that leave the queue after a work, and the stations that they lead to."""
        for work in sorted(task.works, key=task.ways.turned):
            self._ending[work.rake_type, work.destination].append(work)
        for work in task.works:
            self._beginning[work.rake_type, work.origin].append(work)
        self._add_queues()
        for (rake_type, end), ending in self._ending.items():
            for (its_type, start), beginning in self._beginning.items():
                if its_type == rake_type and (end, start) in task.ways.run_time:
                    self._add_ways(ending, beginning)

    def transfers(self, amounts: Sequence[int]) -> Iterator[Transfer]:
        ways = self._task.ways
        for (_, end), queue in self._ending.items():
            waiting = []
            for work in queue:
                waiting.append(work)
                for arc, start in self._onward[work]:
                    for each in (waiting.pop() for _ in range(amounts[arc])):
                        yield Transfer(each, start, ways.ready(each, start), arriving=True)
            yield from (Transfer(each, end, ways.turned(each), arriving=True) for each in waiting)
        for work in self._task.works:
            yield Transfer(work, work.origin, work.depart, arriving=False)

    def _add_queues(self) -> None:
        most = len(self._task.works)
        for (rake_type, _), queue in self._ending.items():
            nodes = [*(self._gives[work] for work in queue), self._night[rake_type]]
            self.arcs += (Arc(*ends, most, rake_type) for ends in pairwise(nodes))
        for (rake_type, _), queue in self._beginning.items():
            nodes = [self._takes[work] for work in queue]
            self.arcs.append(Arc(self._night[rake_type], nodes[0], most, rake_type, rakes=1))
            self.arcs += (Arc(*ends, most, rake_type) for ends in pairwise(nodes))

    def _add_ways(self, ending: _Queue, beginning: _Queue) -> None:
        ways, start, most = self._task.ways, beginning[0].origin, len(self._task.works)
        empty = ways.run_time[ending[0].destination, start]
        departs = [work.depart for work in beginning]
        last_in_time = {bisect_left(departs, ways.ready(work, start)): work for work in ending}
        for place, work in last_in_time.items():
            if place < len(beginning):
                self._onward[work].append((len(self.arcs), start))
                ends = self._gives[work], self._takes[beginning[place]]
                self.arcs.append(Arc(*ends, most, work.rake_type, empty=empty))
