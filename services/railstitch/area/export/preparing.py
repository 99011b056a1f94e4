"""An engine problem with only what can matter, and with its times counted from 0."""

from collections import defaultdict
from dataclasses import replace

from railstitch.engine.problem import Closure, Operation, Problem, Train
from railstitch.engine.pruning import on_a_path, renumbered
from railstitch.model.errors import InputError, Mistake


def prepared(problem: Problem, start: int) -> tuple[Problem, list[list[int]]]:
    """Each operation's `earliest` becomes the soonest that the train can reach it.

    Also gives, by train, the old numbers of the operations that are left. Raises InputError if a
    train could not keep its times even alone.
    """
    contested = _contested(problem)
    trains, numbers = [], []
    for train in problem.trains:
        operations = _reached([_from_zero(each, start, contested) for each in train.operations])
        successors = [each.successors if _is_possible(each) else () for each in operations]
        exits = {index for index in train.exits() if _is_possible(operations[index])}
        numbers.append(on_a_path(successors, train.entries(), exits))
        if not numbers[-1]:
            cause = "its crew's limit is too soon, even with no other train about. Correct it."
            raise InputError([Mistake(f"train {train.name}", cause)])
        trains.append(Train(train.name, renumbered(operations, successors, numbers[-1])))
    links = (
        link._replace(
            first_operation=numbers[link.first_train][link.first_operation],
            second_operation=numbers[link.second_train][link.second_operation],
        )
        for link in problem.links
        if link.first_operation in numbers[link.first_train]
        and link.second_operation in numbers[link.second_train]
    )
    closures = (
        Closure(r, max(begin - start, 0), end - start) for r, begin, end in problem.closures
    )
    left = replace(problem, trains=tuple(trains), links=tuple(links), closures=tuple(closures))
    return left, [list(each) for each in numbers]


def _contested(problem: Problem) -> set[int]:
    users = defaultdict(set)
    for train in problem.trains:
        for operation in train.operations:
            for claim in operation.claims:
                users[claim.resource].add(train.name)
    closed = {closure.resource for closure in problem.closures}
    return closed | {resource for resource, trains in users.items() if len(trains) > 1}


def _from_zero(operation: Operation, start: int, contested: set[int]) -> Operation:
    latest, until = operation.latest, operation.wait_until
    return operation._replace(
        earliest=max(operation.earliest - start, 0),
        latest=None if latest is None else latest - start,
        wait_until=None if until is None else until - start,
        claims=tuple(claim for claim in operation.claims if claim.resource in contested),
        costs=tuple(cost._replace(threshold=cost.threshold - start) for cost in operation.costs),
    )


def _reached(operations: list[Operation]) -> list[Operation]:
    ready: dict[int, int] = {}
    reached = []
    for index, operation in enumerate(operations):
        earliest = max(operation.earliest, ready.get(index, 0))
        reached.append(operation._replace(earliest=earliest))
        end = earliest + operation.duration
        for each in operation.successors:
            ready[each] = min(end, ready.get(each, end))
    return reached


def _is_possible(operation: Operation) -> bool:
    return operation.latest is None or operation.earliest <= operation.latest
