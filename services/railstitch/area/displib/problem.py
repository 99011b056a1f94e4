"""A DISPLIB problem is the engine's special case in which every claim ends with its operation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from railstitch.engine.problem import Claim, Cost, Operation, Problem, Schedule, Train
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.plan import Event, Plan


def to_problem(displib: Displib) -> Problem:
    """Trains and operations keep their numbers, and trains are named by them."""
    names = [str(index) for index in range(len(displib.trains))]
    return problem_of(names, displib.trains, displib.objective)


def to_plan(schedule: Schedule) -> Plan:
    """A schedule of `to_problem`'s problem as DISPLIB's events, in the order that they happen."""
    events = (
        Event(time=start.time, order=start.order, train=train, operation=start.operation)
        for train, path in enumerate(schedule)
        for start in path
    )
    return Plan(events=in_order(events))


def in_order(events: Iterable[Event]) -> tuple[Event, ...]:
    """As `sorted`, but several times as quick."""
    return tuple(sorted(events, key=lambda e: (e.time, e.order, e.train, e.operation)))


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
    converted = []
    for train, (name, operations) in enumerate(zip(names, trains, strict=True)):
        steps = (
            Operation(
                each.min_duration,
                each.successors,
                each.start_lb,
                each.start_ub,
                _claims(each.resources, resources),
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
