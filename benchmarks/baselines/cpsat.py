"""The plain full CP-SAT model of a DISPLIB problem, as a competent user of OR-Tools writes it.

Each train is a unit flow through its operations, and each operation has a start time. For every two
trains' stays on one resource, a Boolean says which comes first. (On DISPLIB's small instances that
does better than optional intervals under `no_overlap`.) The whole model is given to the solver at
once, with its default settings on 2 workers: no hint, no decomposition, no conflicts added later.
Building it is not counted in the time limit; presolve is.

DISPLIB bans trains from exchanging resources within a second. So time is counted in ticks, and a
release time of 0 lasts one tick. A second has more ticks than there can be such releases, so no
plan is lost and the bounds hold. Sorting by tick gives the order of events. Where every release
takes time, a tick is a second.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ortools.sat.python import cp_model

from benchmarks.attempt import Attempt
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation
from railstitch.model.plan import Event, Plan

WORKERS = 2

_STATUSES = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}

Train = Sequence[DisplibOperation]
_Releases = tuple[tuple[int, int], ...]
"""Operations that use one resource, each with its release time."""


class _Step(NamedTuple):
    """An operation's variables. Its times mean nothing unless it is used."""

    used: cp_model.IntVar
    start: cp_model.IntVar
    end: cp_model.IntVar


class _Stay(NamedTuple):
    """A train's unbroken use of a resource, until another may follow."""

    train: int
    used: cp_model.IntVar
    start: cp_model.IntVar
    free: cp_model.LinearExpr


def solve(problem: Displib, *, time_limit: float, seed: int = 0) -> Attempt:
    model = _Model(problem)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = WORKERS
    solver.parameters.random_seed = seed
    solver.parameters.catch_sigint_signal = False
    first = _FirstPlan()
    status = solver.solve(model.model, first)
    if status not in _STATUSES:
        raise RuntimeError(f"CP-SAT refuses the model: {model.model.validate()}")
    if status in (cp_model.INFEASIBLE, cp_model.UNKNOWN):
        return Attempt(status=_STATUSES[status], seconds=solver.wall_time)
    return Attempt(
        status=_STATUSES[status],
        seconds=solver.wall_time,
        plan=model.plan(solver),
        bound=round(solver.best_objective_bound),
        first_plan_seconds=first.seconds,
    )


class _FirstPlan(cp_model.CpSolverSolutionCallback):
    seconds: float | None = None

    def on_solution_callback(self) -> None:
        if self.seconds is None:
            self.seconds = self.wall_time


class _Model:
    def __init__(self, problem: Displib) -> None:
        self.model = cp_model.CpModel()
        operations = [operation for train in problem.trains for operation in train]
        self._ticks = 1 + sum(0 in _releases(each).values() for each in operations)
        self._horizon = _horizon(problem.trains)
        self._never = self._last_tick(self._horizon) + 1
        self._steps = [self._run(train) for train in problem.trains]

        stays: list[_Stay] = []
        on_resource = defaultdict(list)
        for number, train in enumerate(problem.trains):
            for releases, resources in _stays_of(train).items():
                for resource in resources:
                    on_resource[resource].append(len(stays))
                stays.append(self._stay(number, releases))
        rivals = {pair for users in on_resource.values() for pair in combinations(users, 2)}
        for one, other in sorted(rivals):
            self._one_after_the_other(stays[one], stays[other])
        self.model.minimize(sum(cost for term in problem.objective for cost in self._costs(term)))

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        starts = sorted(
            (solver.value(step.start), train, operation)
            for train, steps in enumerate(self._steps)
            for operation, step in enumerate(steps)
            if solver.value(step.used)
        )
        events = (
            Event(time=tick // self._ticks, order=tick % self._ticks, train=train, operation=index)
            for tick, train, index in starts
        )
        return Plan(events=tuple(events))

    def _last_tick(self, second: int) -> int:
        return (second + 1) * self._ticks - 1

    def _time(self, earliest: int = 0) -> cp_model.IntVar:
        return self.model.new_int_var(earliest * self._ticks, 2 * self._never, "")

    def _run(self, train: Train) -> list[_Step]:
        """The train takes one path from its entry to its exit, and keeps its times on it."""
        model = self.model
        steps = [self._step(*each) for each in zip(train, _earliest_starts(train), strict=True)]
        ways_in = defaultdict(list)
        for operation, step in zip(train, steps, strict=True):
            ways_out = [model.new_bool_var("") for _ in operation.successors]
            for successor, way in zip(operation.successors, ways_out, strict=True):
                ways_in[successor].append(way)
                model.add(step.end == steps[successor].start).only_enforce_if(way)
            if ways_out:
                model.add_exactly_one(*ways_out, ~step.used)
        for index, step in enumerate(steps[1:], start=1):
            model.add_exactly_one(*ways_in[index], ~step.used)
        model.add_bool_and(steps[0].used, steps[-1].used)
        return steps

    def _step(self, operation: DisplibOperation, earliest: int) -> _Step:
        model = self.model
        used = model.new_bool_var("")
        start = model.new_int_var(earliest * self._ticks, self._never - 1, "")
        if operation.start_ub is not None:
            model.add(start <= self._last_tick(operation.start_ub)).only_enforce_if(used)
        if not operation.successors:
            return _Step(used, start, model.new_constant(self._never))
        end = self._time(earliest + operation.min_duration)
        model.add(end >= start + operation.min_duration * self._ticks).only_enforce_if(used)
        return _Step(used, start, end)

    def _stay(self, train: int, releases: _Releases) -> _Stay:
        """From the first of these operations that is used until the last has been released."""
        model = self.model
        parts = []
        for index, release in releases:
            used, start, end = self._steps[train][index]
            parts.append(_Stay(train, used, start, end + max(1, release * self._ticks)))
        if len(parts) == 1:
            return parts[0]
        whole = _Stay(train, model.new_bool_var(""), self._time(), self._time())
        model.add_max_equality(whole.used, [part.used for part in parts])
        for part in parts:
            model.add(whole.start <= part.start).only_enforce_if(part.used)
            model.add(whole.free >= part.free).only_enforce_if(part.used)
        return whole

    def _one_after_the_other(self, one: _Stay, other: _Stay) -> None:
        if one.train != other.train:
            model, is_first = self.model, self.model.new_bool_var("")
            model.add(one.free <= other.start).only_enforce_if(is_first, one.used, other.used)
            model.add(other.free <= one.start).only_enforce_if(~is_first, one.used, other.used)

    def _costs(self, term: DelayTerm) -> Iterator[cp_model.LinearExpr]:
        model = self.model
        used, start, _ = self._steps[term.train][term.operation]
        if term.coeff:
            late = model.new_int_var(0, max(0, self._horizon - term.threshold), "")
            in_time = self._last_tick(term.threshold)
            model.add(start <= in_time + late * self._ticks).only_enforce_if(used)
            yield term.coeff * late
        if term.increment:
            is_late = model.new_bool_var("")
            model.add(start < term.threshold * self._ticks).only_enforce_if(used, ~is_late)
            yield term.increment * is_late


def _releases(operation: DisplibOperation) -> dict[str, int]:
    """A resource that is listed twice keeps its longer release."""
    in_order = sorted(operation.resources, key=lambda use: use.release_time)
    return {use.resource: use.release_time for use in in_order}


def _stays_of(train: Train) -> dict[_Releases, list[str]]:
    """Resources that are taken and released together share their stays."""
    users: dict[str, dict[int, int]] = defaultdict(dict)
    for index, operation in enumerate(train):
        for resource, release in _releases(operation).items():
            users[resource][index] = release
    stays = defaultdict(list)
    for resource, releases in users.items():
        whole = tuple(releases.items())
        for stay in [(each,) for each in whole] if _comes_back(train, releases) else [whole]:
            stays[stay].append(resource)
    return stays


def _comes_back(train: Train, users: Mapping[int, int]) -> bool:
    """Whether some path leaves these operations and returns to one."""
    after_leaving: set[int] = set()
    for index in range(min(users), max(users)):
        if index in after_leaving:
            after_leaving.update(train[index].successors)
        elif index in users:
            after_leaving.update(each for each in train[index].successors if each not in users)
    return not after_leaving.isdisjoint(users)


def _earliest_starts(train: Train) -> list[int]:
    reached: dict[int, float] = {}
    starts = []
    for index, operation in enumerate(train):
        starts.append(int(max(reached.get(index, 0), operation.start_lb, 0)))
        for successor in operation.successors:
            arrival = starts[index] + operation.min_duration
            reached[successor] = min(arrival, reached.get(successor, math.inf))
    return starts


def _horizon(trains: Sequence[Train]) -> int:
    """No start is later in a plan where nobody waits without need."""
    last_opening = max([0, *(each.start_lb for train in trains for each in train)])
    return last_opening + sum(map(_longest_run, trains))


def _longest_run(train: Train) -> int:
    """Of any path, with every release time added."""
    to_go: dict[int, int] = {}
    for index, operation in reversed(list(enumerate(train))):
        own = operation.min_duration + max(_releases(operation).values(), default=0)
        to_go[index] = own + max((to_go[each] for each in operation.successors), default=0)
    return to_go[0]
