"""The exact solver's one entry point. Importing it loads OR-Tools, which takes a second."""

import threading
from collections.abc import Callable
from contextlib import suppress

from railstitch.engine.exact.feasibility import find_schedule
from railstitch.engine.exact.groups import Group
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.obstacles import explain
from railstitch.engine.exact.optimising import optimise
from railstitch.engine.exact.record import Record
from railstitch.engine.exact.sat import Sat
from railstitch.engine.exact.watch import OutOfTimeError, Watch
from railstitch.engine.problem import Problem, Schedule
from railstitch.engine.result import Result


def solve_exactly(
    problem: Problem,
    *,
    time_limit: float,
    seed: int = 0,
    workers: int = 1,
    incumbent: Callable[[], Schedule | None] = lambda: None,
    on_schedule: Callable[[Schedule, int], None] | None = None,
    on_bound: Callable[[int], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Works until it has proven an optimum or that there is no schedule, or until it has to stop.

    `incumbent` gives the best valid schedule known elsewhere. It is asked many times a second,
    so it should be quick. The result holds its schedule if nothing better was found.
    `on_schedule` hears of each better schedule found here with its cost, and `on_bound` of each
    rise of the lower bound. All three are called in the caller's thread.
    """
    watch = Watch(time_limit, stop)
    sat = Sat(watch, seed, workers)
    record = Record(problem, watch, incumbent, on_schedule, on_bound)
    with suppress(OutOfTimeError):
        network = Network(problem, watch.check)
        if not record.has_schedule():
            with suppress(OutOfTimeError), watch.until(record.has_schedule):
                found = find_schedule(network, sat)
                if isinstance(found, Group):
                    obstacle = explain(network, sat, found)
                    return Result(status="infeasible", seconds=watch.seconds(), obstacle=obstacle)
                record.announce(found)
        if record.has_schedule():
            with watch.until(record.is_proven):
                optimise(network, sat, record)
    return record.result()
