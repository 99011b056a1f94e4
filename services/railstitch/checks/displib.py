"""The check of a DISPLIB solution. Events count in the order given: it settles equal times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from operator import itemgetter

from railstitch.checks.grouping import Clash, incidents
from railstitch.checks.verdict import Fault, FaultKind, Verdict, in_time_order
from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.plan import Event, Plan


@dataclass(slots=True)
class _Start:
    """An event that names a real operation."""

    rank: int
    """Its place in the plan's list."""
    time: int
    operation: int


_Use = tuple[int, int, int, _Start, _Start | None, int]
"""The rank at which a resource is taken, the train, the block, the starts that take it and give it
up, and the release time. A plan has very many, so only those that clash become a `_Hold`."""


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

    for train, (operations, path) in enumerate(zip(problem.trains, paths, strict=True)):
        faults += _runs_from_entry_to_exit(train, operations, path)
        faults += _keeps_its_times(train, operations, path)
    by_resource = _uses_by_resource(problem, paths)
    clashes = (clash for each in by_resource.items() for clash in _clashes(*each))
    faults += map(_incident_fault, incidents(clashes))
    return Verdict(in_time_order(faults), (), _cost(problem, paths))


def _paths(problem: Displib, events: Iterable[Event]) -> tuple[list[list[_Start]], list[Fault]]:
    paths: list[list[_Start]] = [[] for _ in problem.trains]
    faults = []
    for rank, event in enumerate(events):
        train, operation = event.train, event.operation
        if not 0 <= train < len(paths):
            faults.append(_fault(FaultKind.MALFORMED, train, event, "there is no such train"))
        elif not 0 <= operation < len(problem.trains[train]):
            what = "the train has no such operation"
            faults.append(_fault(FaultKind.MALFORMED, train, event, what))
        else:
            paths[train].append(_Start(rank, event.time, operation))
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
        if start.time < operation.start_lb or start.time < 0:
            earliest = max(0, operation.start_lb)
            yield _fault(FaultKind.TIMING, train, start, f"it may not start before time {earliest}")
        if operation.start_ub is not None and start.time > operation.start_ub:
            what = f"it must start by time {operation.start_ub}"
            yield _fault(FaultKind.TIMING, train, start, what)
        if following is not None and following.time - start.time < operation.min_duration:
            given = following.time - start.time
            what = f"it takes {operation.min_duration} s, but the plan gives it {given} s"
            yield _fault(FaultKind.TIMING, train, start, what)


def _uses_by_resource(problem: Displib, paths: Sequence[Sequence[_Start]]) -> dict[str, list[_Use]]:
    """An operation ends when the train's next starts, and the last never does."""
    uses: dict[str, list[_Use]] = defaultdict(list)
    for train, (operations, path) in enumerate(zip(problem.trains, paths, strict=True)):
        for block, (start, end) in enumerate(zip_longest(path, path[1:])):
            for use in operations[start.operation].resources:
                uses[use.resource].append((start.rank, train, block, start, end, use.release_time))
    return uses


def _clashes(resource: str, uses: Iterable[_Use]) -> Iterator[Clash[_Hold]]:
    """A resource is free once its release is listed, and the release time has passed."""
    recent: list[_Use] = []
    for use in sorted(uses, key=itemgetter(0)):
        rank, train, _, taken, _, _ = use
        earlier, recent = recent, []
        for other in earlier:
            _, other_train, _, _, given_up, release_time = other
            if given_up is None or given_up.rank > rank:
                held = True
            elif given_up.time + release_time > taken.time:
                held = False
            else:
                continue
            recent.append(other)
            if other_train != train:
                yield Clash(_hold(resource, other), _hold(resource, use), overlap=held)
        recent.append(use)


def _hold(resource: str, use: _Use) -> _Hold:
    _, train, block, taken, given_up, release_time = use
    return _Hold(str(train), block, resource, taken, given_up, release_time)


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
    times = [{start.operation: start.time for start in path} for path in paths]
    total = 0
    for term in problem.objective:
        time = times[term.train].get(term.operation)
        if time is not None and time >= term.threshold:
            total += term.coeff * (time - term.threshold) + term.increment
    return total


def _fault(kind: FaultKind, train: int, start: _Start | Event, what: str) -> Fault:
    text = f"Train {train}, operation {start.operation} at time {start.time}: {what}."
    return Fault(kind=kind, text=text, trains=(str(train),), time=start.time)
