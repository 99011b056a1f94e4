"""A DISPLIB problem is the engine's special case in which every claim ends with its operation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain

import numpy as np

from railstitch.engine.problem import Claim, Cost, Operation, Problem, Schedule, Train
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.plan import Plan, events_of


def to_problem(displib: Displib) -> Problem:
    """Trains and operations keep their numbers, and trains are named by them."""
    names = [str(index) for index in range(len(displib.trains))]
    return problem_of(names, displib.trains, displib.objective)


def to_plan(schedule: Schedule) -> Plan:
    """A schedule of `to_problem`'s problem as DISPLIB's events, in the order that they happen."""
    return plan_of(
        (time, order, train, operation)
        for train, path in enumerate(schedule)
        for operation, time, order in path
    )


def plan_of(events: Iterable[tuple[int, int, int, int]]) -> Plan:
    """Each event is given as its time, order, train and operation, and they are sorted so."""
    columns = np.fromiter(chain.from_iterable(events), np.int64).reshape(-1, 4).T
    time, order, train, operation = columns[:, np.lexsort(columns[::-1])].tolist()
    return Plan(events=events_of(time=time, order=order, train=train, operation=operation))


def problem_of(
    names: Sequence[str],
    trains: Sequence[Sequence[DisplibOperation]],
    objective: Iterable[DelayTerm],
) -> Problem:
    """The engine's problem for any trains in DISPLIB's terms, however many entries they have."""
    costs: dict[tuple[int, int], tuple[Cost, ...]] = defaultdict(tuple)
    for term in objective:
        costs[term.train, term.operation] += (Cost(term.threshold, term.coeff, term.increment),)
    resources: dict[str, int] = {}
    claims = cache(lambda uses: _claims(uses, resources))  # Most are the same for many trains.
    converted = []
    for train, (name, operations) in enumerate(zip(names, trains, strict=True)):
        steps = (
            Operation(
                each.min_duration,
                each.successors,
                each.start_lb,
                each.start_ub,
                claims(each.resources),
                costs.get((train, index), ()),
            )
            for index, each in enumerate(operations)
        )
        converted.append(Train(name, tuple(steps)))
    return Problem(trains=tuple(converted), resources=tuple(resources))


def _claims(uses: Sequence[ResourceUse], resources: dict[str, int]) -> tuple[Claim, ...]:
    """A resource listed twice keeps its longer release. New resources are numbered as they come."""
    releases: dict[int, int] = {}
    for use in uses:
        resource = resources.setdefault(use.resource, len(resources))
        releases[resource] = max(use.release_time, releases.get(resource, 0))
    return tuple([Claim(resource, 0, release) for resource, release in releases.items()])
