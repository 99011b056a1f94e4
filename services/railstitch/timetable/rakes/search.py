"""The best links. Stabling limits make a far larger network, so it is tried without first."""

from dataclasses import replace
from typing import NamedTuple

from railstitch.timetable.rakes.flow import cheapest_flow
from railstitch.timetable.rakes.network import TimeSpace
from railstitch.timetable.rakes.open_day import OpenDay
from railstitch.timetable.rakes.pairing import paired
from railstitch.timetable.rakes.task import Task
from railstitch.timetable.rakes.waits import Wait


class Found(NamedTuple):
    waits: list[Wait] | None
    proven: bool
    """They are the best or, with none, there are none."""
    least_fleet: int
    unlimited: list[Wait] | None = None
    """The best if there were no stabling limits, where those break one."""


def best_waits(task: Task, deadline: float) -> Found:
    free = _solve(replace(task, rooms={}), deadline)
    if free.waits is None or not task.crowded(free.waits):
        return free
    return _solve(task, deadline)._replace(unlimited=free.waits)


def _solve(task: Task, deadline: float) -> Found:
    network = TimeSpace(task) if task.rooms or task.calendar.closed else OpenDay(task)
    flow = cheapest_flow(network, deadline)
    if flow.amounts is None:
        return Found(None, flow.proven, flow.least_fleet)
    waits = paired(network.transfers(flow.amounts), task.calendar)
    return Found(waits, flow.proven, flow.least_fleet)
