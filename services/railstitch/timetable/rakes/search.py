"""The best links under stabling limits, each of which is heeded only once it is broken."""

from typing import NamedTuple

from railstitch.timetable.rakes.flow import cheapest_flow
from railstitch.timetable.rakes.network import TimeSpace
from railstitch.timetable.rakes.pairing import paired
from railstitch.timetable.rakes.task import Task
from railstitch.timetable.rakes.waits import Wait


class Found(NamedTuple):
    waits: list[Wait] | None
    proven: bool
    """They are the best or, with none, there are none."""
    least_fleet: int
    limited: frozenset[str]
    """The stations whose limits came into it."""


def best_waits(task: Task, deadline: float) -> Found:
    limited: frozenset[str] = frozenset()
    least_fleet = 0
    while True:
        network = TimeSpace(task, limited)
        flow = cheapest_flow(network, deadline)
        least_fleet = max(least_fleet, flow.least_fleet)
        if flow.amounts is None:
            return Found(None, flow.proven, least_fleet, limited)
        used = (arc for arc, amount in zip(network.arcs, flow.amounts, strict=True) if amount)
        waits = paired((arc.transfer for arc in used if arc.transfer), task.calendar)
        crowded = task.crowded(waits) - limited
        if not crowded:
            return Found(waits, flow.proven, least_fleet, limited)
        # Or rakes would be sent from one station without sidings to the next, a round for each.
        limited |= crowded | {name for name, room in task.rooms.items() if room.by_day == 0}
