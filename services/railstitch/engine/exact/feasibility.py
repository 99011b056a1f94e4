"""Any schedule at all, or the trains that have none."""

from railstitch.engine.exact.conflicts import Rotation, inspect
from railstitch.engine.exact.course import Course
from railstitch.engine.exact.following import Queues
from railstitch.engine.exact.groups import Group
from railstitch.engine.exact.nearby import MARGIN_SECONDS, add_with_neighbours
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.relaxation import Relaxation
from railstitch.engine.exact.retiming import Retiming
from railstitch.engine.exact.runs import free_run, schedule_of
from railstitch.engine.exact.sat import Sat
from railstitch.engine.problem import Schedule

MARGIN_GROWTH = 4
"""With no cost to hold them together, times wander far."""


def find_schedule(network: Network, sat: Sat) -> Schedule | Group:
    """A schedule, or a group that is proven to have none.

    Only the knot goes to CP-SAT: the trains that cannot simply follow all the others.
    """
    for course in network.courses:
        if not course.operations:
            return Group((course.index,))
    links = network.problem.links
    stuck = {train for link in links for train in (link.first_train, link.second_train)}
    stuck |= {course.index for course in network.courses if _stands_on_the_line(course)}
    knot = Group(())
    while True:
        for train in stuck:
            network.check()
            if run := free_run(network.courses[train])[1]:
                knot.runs[train] = run
        knot.trains = tuple(sorted(stuck.union(knot.trains)))
        if knot.trains and not untangle(network, sat, knot):
            return knot
        schedule = _with_followers(network, knot)
        stuck = {train for train, path in enumerate(schedule) if not path}
        if not stuck:
            return schedule


def untangle(network: Network, sat: Sat, group: Group) -> bool:
    """Gives the group runs without conflicts, at any cost. False proves that there are none."""
    margin = MARGIN_SECONDS
    while True:
        relaxation = Relaxation(network, group.trains, group.conflicts, group.runs)
        values = sat.satisfy(relaxation.model)
        if values is None:
            return False
        runs = Retiming(network, *relaxation.read(values)).result(group.conflicts, any_cost=True)
        if isinstance(runs, Rotation):
            group.conflicts.rotations[runs] = None
            continue
        group.runs = runs
        found, _ = inspect(network, runs)
        if not found:
            return True
        add_with_neighbours(network, group.conflicts, found, runs, margin)
        margin *= MARGIN_GROWTH


def _stands_on_the_line(course: Course) -> bool:
    entries = (course.operations[at] for at in course.timed_by[0])
    return all(entry.claims and entry.latest == entry.earliest for entry in entries)


def _with_followers(network: Network, knot: Group) -> Schedule:
    """A train that cannot follow is left with an empty path."""
    trains = network.problem.trains
    paths = list(schedule_of(network.courses, knot.runs, inspect(network, knot.runs)[1]))
    queues = Queues(network.problem)
    for train in knot.trains:
        queues.add(trains[train], paths[train])

    def first_claim(train: int) -> int:
        operations = network.courses[train].operations.values()
        return min((each.earliest for each in operations if each.claims), default=0)

    for train in sorted(set(range(len(trains))) - set(knot.trains), key=first_claim):
        network.check()
        paths[train] = queues.follow(trains[train])
        queues.add(trains[train], paths[train])
    return tuple(paths)
