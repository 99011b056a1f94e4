"""The times that bind a leg's operations: its entry, its departures, and its crew's limit."""

import math
from collections.abc import Iterator
from itertools import accumulate

from railstitch.area.railway.graph import LegGraph
from railstitch.engine.problem import Cost, Link, Operation
from railstitch.model.area import Area
from railstitch.model.trains import Leg, WorkKind
from railstitch.model.units import HOUR


def entry_of(area: Area, leg: Leg) -> int:
    return max(leg.entry, area.start)


def timed(area: Area, leg: Leg, graph: LegGraph) -> list[Operation]:
    operations = list(graph.operations)
    for index in graph.entries:
        operations[index] = _entering(area, leg, operations[index])
    if any(call.departure is not None for call in leg.calls):
        _never_early(leg, graph, operations)
    if leg.crew_limit is not None:
        for index, latest in _crew_reliefs(leg, graph, leg.crew_limit):
            operations[index] = _within_hours(area, operations[index], latest)
    return operations


def latest_punctual_entry(leg: Leg, graph: LegGraph) -> int | None:
    """The last moment at which a train can come in and be on time at every call."""
    latest = [math.inf] * len(graph.operations)
    for index, operation in reversed(list(enumerate(graph.operations))):
        onward = max((latest[each] for each in operation.successors), default=math.inf)
        latest[index] = onward - operation.duration
        run = graph.actions[index].run
        for call, offset in () if run is None else run.calls():
            if (arrival := leg.calls[call].arrival) is not None:
                latest[index] = min(latest[index], arrival - offset)
    entry = max(latest[each] for each in graph.entries)
    return None if math.isinf(entry) else int(entry)


def no_waiting(train: int, graph: LegGraph) -> Iterator[Link]:
    for index, (action, operation) in enumerate(zip(graph.actions, graph.operations, strict=True)):
        if not action.may_wait:
            for following in operation.successors:
                yield Link(train, following, train, index, -operation.duration)


def _entering(area: Area, leg: Leg, entry: Operation) -> Operation:
    start, ready = area.start, entry_of(area, leg)
    if leg.position is not None:
        return entry._replace(earliest=start, latest=start, duration=ready - start)
    return entry._replace(earliest=ready if leg.enters_by is None else start)


def _never_early(leg: Leg, graph: LegGraph, operations: list[Operation]) -> None:
    """A departure binds what follows the call or, where the train cannot wait, the run to it."""
    departures = [call.departure or 0 for call in leg.calls]
    after = [0, *accumulate(departures, max)]
    for index, action in enumerate(graph.actions):
        earliest = after[action.calls]
        if (run := action.run) is not None:
            waits_at = run.stretch.hops[-1].call if action.may_wait else None
            for call, arrival in run.calls():
                if call != waits_at or run.stretch.runs_off:
                    earliest = max(earliest, departures[call] - arrival)
        if earliest > operations[index].earliest:
            operations[index] = operations[index]._replace(earliest=earliest)


def _crew_reliefs(leg: Leg, graph: LegGraph, limit: int) -> Iterator[tuple[int, int]]:
    """The operations that end the crew's work here, each with its latest start."""
    if not any(event.kind is WorkKind.CREW_CHANGE for event in leg.work):
        yield from ((index, limit) for index in graph.exits)
    for index, action in enumerate(graph.actions):
        if any(event.kind is WorkKind.CREW_CHANGE for event in action.work):
            yield index, limit + action.stood


def _within_hours(area: Area, operation: Operation, latest: int) -> Operation:
    price = area.rules.relief_crew_cost
    if price is None:
        return operation._replace(latest=latest)
    return operation._replace(costs=(*operation.costs, Cost(latest + 1, step=price * HOUR)))
