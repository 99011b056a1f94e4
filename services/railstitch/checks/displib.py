"""The check of a DISPLIB solution. Events count in the order given: it settles equal times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from typing import NamedTuple

from railstitch.checks.grouping import Clash, incidents
from railstitch.checks.verdict import Fault, FaultKind, Verdict, in_time_order
from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.plan import Event, Plan


class _Start(NamedTuple):
    """An event that names a real operation."""

    rank: int
    """Its place in the plan's list."""
    time: int
    operation: int


@dataclass(frozen=True, slots=True)
class _Hold:
    """One operation's use of one resource."""

    train: str
    block: int
    resource: str
    taken: _Start
    given_up: _Start | None
    release_time: int


def check_displib(problem: Displib, plan: Plan) -> Verdict:
    """List every broken rule, and give the cost as a whole number."""
    paths, faults = _paths(problem, plan.events)
    if plan.movements:
        text = "The plan holds a corridor's movements, but the input is a DISPLIB problem."
        faults.append(Fault(kind=FaultKind.MALFORMED, text=text))
    faults += _listed_in_time_order(plan.events)

    by_resource: dict[str, list[_Hold]] = defaultdict(list)
    for train, (operations, path) in enumerate(zip(problem.trains, paths, strict=True)):
        faults += _runs_from_entry_to_exit(train, operations, path)
        faults += _keeps_its_times(train, operations, path)
        for hold in _holds(train, operations, path):
            by_resource[hold.resource].append(hold)
    clashes = (clash for holds in by_resource.values() for clash in _clashes(holds))
    faults += map(_incident_fault, incidents(clashes))
    return Verdict(in_time_order(faults), (), _cost(problem, paths))


def _paths(problem: Displib, events: Iterable[Event]) -> tuple[list[list[_Start]], list[Fault]]:
    paths: list[list[_Start]] = [[] for _ in problem.trains]
    faults = []
    for rank, event in enumerate(events):
        if not 0 <= event.train < len(paths):
            faults.append(_fault(FaultKind.MALFORMED, event.train, event, "there is no such train"))
        elif not 0 <= event.operation < len(problem.trains[event.train]):
            what = "the train has no such operation"
            faults.append(_fault(FaultKind.MALFORMED, event.train, event, what))
        else:
            paths[event.train].append(_Start(rank, event.time, event.operation))
    return paths, faults


def _listed_in_time_order(events: Iterable[Event]) -> Iterator[Fault]:
    for before, event in pairwise(events):
        if event.time < before.time:
            what = f"it is listed after an event at time {before.time}"
            yield _fault(FaultKind.TIMING, event.train, event, what)


def _runs_from_entry_to_exit(
    train: int, operations: Sequence[DisplibOperation], path: Sequence[_Start]
) -> Iterator[Fault]:
    if not path:
        text = f"Train {train}: the plan has no events for it."
        yield Fault(kind=FaultKind.MALFORMED, text=text, trains=(str(train),))
        return
    if path[0].operation != 0:
        yield _fault(
            FaultKind.ROUTE, train, path[0], "it starts here, but its entry is operation 0"
        )
    for before, start in pairwise(path):
        if start.operation not in operations[before.operation].successors:
            what = f"this is not a successor of operation {before.operation}"
            yield _fault(FaultKind.ROUTE, train, start, what)
    if path[-1].operation != len(operations) - 1:
        what = f"it ends here, but its exit is operation {len(operations) - 1}"
        yield _fault(FaultKind.ROUTE, train, path[-1], what)


def _keeps_its_times(
    train: int, operations: Sequence[DisplibOperation], path: Sequence[_Start]
) -> Iterator[Fault]:
    for start, following in zip_longest(path, path[1:]):
        operation = operations[start.operation]
        if start.time < (earliest := max(0, operation.start_lb)):
            yield _fault(FaultKind.TIMING, train, start, f"it may not start before time {earliest}")
        if operation.start_ub is not None and start.time > operation.start_ub:
            what = f"it must start by time {operation.start_ub}"
            yield _fault(FaultKind.TIMING, train, start, what)
        if following is not None and following.time - start.time < operation.min_duration:
            given = following.time - start.time
            what = f"it takes {operation.min_duration} s, but the plan gives it {given} s"
            yield _fault(FaultKind.TIMING, train, start, what)


def _holds(
    train: int, operations: Sequence[DisplibOperation], path: Sequence[_Start]
) -> Iterator[_Hold]:
    """An operation ends when the train's next starts, and the last never does."""
    name = str(train)
    for block, (start, following) in enumerate(zip_longest(path, path[1:])):
        for use in operations[start.operation].resources:
            yield _Hold(name, block, use.resource, start, following, use.release_time)


def _clashes(holds: Iterable[_Hold]) -> Iterator[Clash[_Hold]]:
    recent: list[_Hold] = []
    for hold in sorted(holds, key=lambda each: each.taken.rank):
        recent = [other for other in recent if not _is_free(other, hold.taken)]
        for other in recent:
            if other.train != hold.train:
                held = other.given_up is None or other.given_up.rank > hold.taken.rank
                yield Clash(other, hold, overlap=held)
        recent.append(hold)


def _is_free(hold: _Hold, at: _Start) -> bool:
    """The release is listed by then, and the release time has passed."""
    end = hold.given_up
    return end is not None and end.rank <= at.rank and end.time + hold.release_time <= at.time


def _incident_fault(incident: Sequence[Clash[_Hold]]) -> Fault:
    in_order = sorted(incident, key=lambda clash: clash.second.taken.rank)
    worst = min(in_order, key=lambda clash: not clash.overlap)
    first, second = worst.first, worst.second
    if worst.overlap or first.given_up is None:
        why = f"train {first.train} still holds it"
    else:
        why = f"train {first.train} frees it at time {first.given_up.time + first.release_time}"
    text = (
        f"Train {second.train}, operation {second.taken.operation} at time {second.taken.time}:"
        f" it takes resource {second.resource}, but {why}."
    )
    places = tuple(dict.fromkeys(clash.second.resource for clash in in_order))
    if len(places) > 1:
        text += f" They clash on {len(places)} resources, from {places[0]} to {places[-1]}."
    return Fault(
        kind=FaultKind.CONFLICT if worst.overlap else FaultKind.SEPARATION,
        text=text,
        trains=(first.train, second.train),
        places=places,
        time=in_order[0].second.taken.time,
    )


def _cost(problem: Displib, paths: Sequence[Sequence[_Start]]) -> int:
    times = {
        (train, start.operation): start.time for train, path in enumerate(paths) for start in path
    }
    total = 0
    for term in problem.objective:
        time = times.get((term.train, term.operation))
        if time is not None and time >= term.threshold:
            total += term.coeff * (time - term.threshold) + term.increment
    return total


def _fault(kind: FaultKind, train: int, start: _Start | Event, what: str) -> Fault:
    text = f"Train {train}, operation {start.operation} at time {start.time}: {what}."
    return Fault(kind=kind, text=text, trains=(str(train),), time=start.time)
