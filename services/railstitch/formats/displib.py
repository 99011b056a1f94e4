"""DISPLIB's problem and solution files. Trains and operations are counted from 0, as there."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from railstitch.formats.displib_decoder import decode_if_sound
from railstitch.formats.documents import (
    LARGEST_NUMBER,
    Record,
    items,
    read_json,
    read_json_text,
    record,
    text,
    whole,
    write_json,
)
from railstitch.formats.mistakes import Misread, Mistakes, refusal
from railstitch.model.collector import collector_paused
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.plan import Event, Plan

OPERATION_KEYS = frozenset({"min_duration", "successors", "start_lb", "start_ub", "resources"})
CHARGE_KEYS = frozenset({"threshold", "coeff", "increment"})

_PROBLEM_KEYS = frozenset({"trains", "objective"})
_RESOURCE_KEYS = frozenset({"resource", "release_time"})
_TERM_KEYS = CHARGE_KEYS | {"type", "train", "operation"}
_SOLUTION_KEYS = frozenset({"objective_value", "events"})
_EVENT_KEYS = frozenset({"time", "train", "operation"})
_DELAY_TERM = "op_delay"
_LARGEST_OBJECTIVE = 2**63 - 1


def read_displib(path: Path) -> Displib:
    """Read a problem from a `.json` or `.json.gz` file. Raises InputError."""
    with collector_paused():
        return decode_if_sound(read_json_text(path)) or parse_displib(read_json(path), path)


def parse_displib(data: object, file: Path | str) -> Displib:
    """Validate a problem that is already decoded from JSON. `file` names it in errors."""
    try:
        problem = record(data, _PROBLEM_KEYS)
        trains, terms = items(problem, "trains"), items(problem, "objective")
    except Misread as error:
        raise refusal(file, f"this is not a DISPLIB problem: {error}") from None
    mistakes = Mistakes()
    operations = tuple(_train(each, number, file, mistakes) for number, each in enumerate(trains))
    objective = []
    for number, term in enumerate(terms):
        with mistakes.noting(file, f"objective term {number}"):
            objective.append(_term(term, trains))
    mistakes.raise_any()
    return Displib(trains=operations, objective=tuple(objective))


def displib_json(problem: Displib) -> dict[str, Any]:
    """The problem as DISPLIB's JSON holds it."""
    return {
        "trains": [[operation_json(each) for each in train] for train in problem.trains],
        "objective": [{"type": _DELAY_TERM, **asdict(term)} for term in problem.objective],
    }


def write_solution(plan: Plan, objective: int, path: Path) -> None:
    events = [
        {"time": event.time, "train": event.train, "operation": event.operation}
        for event in sorted(plan.events, key=lambda event: (event.time, event.order))
    ]
    write_json({"objective_value": objective, "events": events}, path)


def read_solution(path: Path) -> tuple[Plan, int | None]:
    """The events in the file's own order, which matters, and the cost that it claims, if any."""
    try:
        solution = record(read_json(path), _SOLUTION_KEYS)
        listed = items(solution, "events")
        claimed = None
        if solution.get("objective_value") is not None:
            claimed = whole(solution, "objective_value", most=_LARGEST_OBJECTIVE)
    except Misread as error:
        raise refusal(path, f"this is not a DISPLIB solution: {error}") from None
    mistakes = Mistakes()
    events = []
    for number, each in enumerate(listed):
        with mistakes.noting(path, f"event {number}"):
            events.append(parse_event(record(each, _EVENT_KEYS), order=number))
    mistakes.raise_any()
    return Plan(events=tuple(events)), claimed


def parse_event(fields: Record, order: int) -> Event:
    """Whether the time and the operation are possible is for the check to say."""
    return Event(
        time=whole(fields, "time", least=-LARGEST_NUMBER),
        order=order,
        train=whole(fields, "train"),
        operation=whole(fields, "operation"),
    )


def _train(
    listed: object, train: int, file: Path | str, mistakes: Mistakes
) -> tuple[DisplibOperation, ...]:
    if not isinstance(listed, list) or not listed:
        mistakes.add(file, f"train {train}: a train must be a list of one or more operations.")
        return ()
    operations = []
    for index, each in enumerate(listed):
        try:
            operations.append(_operation(each, index, len(listed) - 1))
        except Misread as error:
            mistakes.add(file, f"train {train}, operation {index}: {error}")
    if len(operations) == len(listed):
        for index in _unreached(operations):
            mistakes.add(
                file,
                f"train {train}, operation {index}: no operation leads to it, but only the first "
                'is an entry. Add it to the "successors" of an earlier one.',
            )
    return tuple(operations)


def _unreached(operations: Sequence[DisplibOperation]) -> list[int]:
    reached = {index for operation in operations for index in operation.successors}
    return [index for index in range(1, len(operations)) if index not in reached]


def _operation(value: object, index: int, last: int) -> DisplibOperation:
    fields = record(value, OPERATION_KEYS)
    return parse_operation(fields, lambda listed: _successors(listed, index, last))


def parse_operation(
    fields: Record, successors: Callable[[list[Any]], tuple[int, ...]]
) -> DisplibOperation:
    """`successors` reads that list, and raises Misread if the operation may not have them."""
    uses = items(fields, "resources") if "resources" in fields else ()
    return DisplibOperation(
        min_duration=whole(fields, "min_duration", 0),
        successors=successors(items(fields, "successors")),
        start_lb=whole(fields, "start_lb", 0),
        start_ub=whole_or_none(fields, "start_ub"),
        resources=tuple(map(_resource_use, uses)),
    )


def whole_or_none(fields: Record, key: str) -> int | None:
    return None if fields.get(key) is None else whole(fields, key)


def _successors(listed: list[Any], index: int, last: int) -> tuple[int, ...]:
    if index == last and listed:
        raise Misread('the last operation is the exit, so its "successors" must be empty.')
    if index != last and not listed:
        raise Misread(f'it has no "successors", but only the last operation, {last}, is an exit.')
    for successor in listed:
        if type(successor) is not int or not index < successor <= last:
            raise Misread(
                f'"successors" must be later operations of the train, from {index + 1} to {last}.'
            )
    return tuple(listed if len(listed) == 1 else dict.fromkeys(listed))


def _resource_use(value: object) -> ResourceUse:
    fields = record(value, _RESOURCE_KEYS)
    return ResourceUse(text(fields, "resource"), whole(fields, "release_time", 0))


def _term(value: object, trains: Sequence[object]) -> DelayTerm:
    fields = record(value, _TERM_KEYS)
    if text(fields, "type") != _DELAY_TERM:
        raise Misread(f'"type" must be "{_DELAY_TERM}", the only kind of term that DISPLIB has.')
    train, operation = whole(fields, "train"), whole(fields, "operation")
    if train >= len(trains):
        raise Misread(f"there is no train {train}. The file has {len(trains)}, counted from 0.")
    operations = trains[train]
    if isinstance(operations, list) and operation >= len(operations):
        raise Misread(
            f"train {train} has no operation {operation}. It has {len(operations)}, counted from 0."
        )
    return parse_charge(fields, train, operation)


def parse_charge(fields: Record, train: int, operation: int) -> DelayTerm:
    """What a term charges for an operation that is known to exist."""
    return DelayTerm(
        train=train,
        operation=operation,
        threshold=whole(fields, "threshold", 0, least=-LARGEST_NUMBER),
        coeff=whole(fields, "coeff", 0),
        increment=whole(fields, "increment", 0),
    )


def operation_json(operation: DisplibOperation) -> Record:
    fields: Record = {
        "min_duration": operation.min_duration,
        "successors": list(operation.successors),
    }
    if operation.start_lb:
        fields["start_lb"] = operation.start_lb
    if operation.start_ub is not None:
        fields["start_ub"] = operation.start_ub
    if operation.resources:
        fields["resources"] = [
            {"resource": use.resource, "release_time": use.release_time}
            for use in operation.resources
        ]
    return fields
