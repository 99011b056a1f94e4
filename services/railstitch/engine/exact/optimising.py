"""Raising the bound until it meets the best schedule."""

from railstitch.engine.exact.conflicts import Rotation, inspect
from railstitch.engine.exact.groups import Group, colliding, merge
from railstitch.engine.exact.nearby import MARGIN_SECONDS, add_close_calls, add_with_neighbours
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.record import Record, total_cost
from railstitch.engine.exact.relaxation import Relaxation
from railstitch.engine.exact.retiming import Retiming
from railstitch.engine.exact.runs import Runs, free_run
from railstitch.engine.exact.sat import Sat

MOST_OPERATIONS = 20_000
"""A larger group is not modelled: it would take much memory, and no proof would come of it."""

RESTART_SHARE = 0.25
"""A solve starts again if a schedule from elsewhere closes this much of its gap."""

MARGIN_GROWTH = 1.5

PLAIN_ROUNDS = 5
PLAIN_DEAD_ENDS = 100
"""A group that takes more of either is also given the conflicts that nearly happened."""


def optimise(network: Network, sat: Sat, record: Record) -> None:
    """Solves each train alone, and then ever larger groups, for as long as their runs collide.

    The groups share no train, so their bounds add up. The record must have a schedule.
    """
    groups = []
    for course in network.courses:
        network.check()
        bound, run = free_run(course)
        groups.append(Group((course.index,), bound, {course.index: run} if run else {}))
    unsolved, bound = list(groups), sum(group.bound for group in groups)
    record.raise_bound(bound)
    while unsolved:
        for group in unsolved:
            others = bound - group.bound
            _GroupSolver(network, sat, record, group, others).solve()
            bound = others + group.bound
            if record.is_proven():
                return
        runs = merge(groups).runs
        conflicts, _ = inspect(network, runs)
        if not conflicts:
            record.offer(network, runs)
        unsolved = [merge(pair) for pair in colliding(groups, conflicts)]
        unsolved = [each for each in unsolved if network.size(each.trains) <= MOST_OPERATIONS]
        merged = {part for group in unsolved for part in group.parts}
        groups = [group for group in groups if group not in merged] + unsolved


class _GroupSolver:
    """Asks for runs cheaper than the best known, and adds their conflicts, until there are none."""

    def __init__(
        self, network: Network, sat: Sat, record: Record, group: Group, others_bound: int
    ) -> None:
        self.network = network
        self.sat = sat
        self.record = record
        self.group = group
        self.others_bound = others_bound
        self.margin = MARGIN_SECONDS
        self.schedule = record.schedule
        self.best = record.runs(network, group.trains)
        self.cost = total_cost(network, self.best)

    def solve(self) -> None:
        group = self.group
        if group.runs and self.cost > group.bound:
            self._learn(group.runs)
        dead_ends = 0
        for _ in range(0 if group.is_hard else PLAIN_ROUNDS):
            if self.cost > group.bound and dead_ends <= PLAIN_DEAD_ENDS:
                dead_ends += self._undercut()
        if self.cost > group.bound:
            group.is_hard = True
            add_close_calls(self.network, group.conflicts, self.best)
        while self.cost > group.bound:
            self._undercut()
            self.margin = round(self.margin * MARGIN_GROWTH)
        group.runs = self.best

    def _undercut(self) -> int:
        """Gives the dead ends that it took."""
        group, to_beat = self.group, self.cost
        relaxation = Relaxation(self.network, group.trains, group.conflicts, self.best)
        relaxation.minimise(group, most=to_beat - 1)
        self.record.conflicts += relaxation.choices - group.choices
        group.choices = relaxation.choices

        def enough(bound: int) -> bool:
            self._raise_bound(min(bound, to_beat))
            self._catch_up()
            return to_beat - self.cost > RESTART_SHARE * (to_beat - group.bound)

        answer = self.sat.minimise(relaxation.model, enough)
        unbeatable = answer.proven and not answer.solutions
        self._raise_bound(to_beat if unbeatable else min(answer.bound, to_beat))
        retimed = [
            Retiming(self.network, *relaxation.read(values)).result(group.conflicts)
            for values in answer.solutions
        ]
        for runs in retimed:
            if isinstance(runs, Rotation):
                group.conflicts.rotations[runs] = None
            else:
                self._learn(runs)
        self._catch_up()
        return answer.dead_ends

    def _learn(self, runs: Runs) -> None:
        found, _ = inspect(self.network, runs)
        if found and not self.group.is_hard:
            self.group.conflicts.add(found)
        elif found:
            add_with_neighbours(self.network, self.group.conflicts, found, runs, self.margin)
        elif (cost := total_cost(self.network, runs)) < self.cost:
            self.best, self.cost = runs, cost
            self.record.offer(self.network, runs)

    def _catch_up(self) -> None:
        """The group's share of a schedule for all is a schedule for the group."""
        if self.schedule is not self.record.schedule:
            self.schedule = self.record.schedule
            runs = self.record.runs(self.network, self.group.trains)
            if (cost := total_cost(self.network, runs)) <= self.cost:
                self.best, self.cost = runs, cost

    def _raise_bound(self, bound: int) -> None:
        self.group.bound = max(self.group.bound, bound)
        self.record.raise_bound(self.others_bound + self.group.bound)
