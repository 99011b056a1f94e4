"""The account of a DISPLIB problem or a part of one, from its events alone."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, zip_longest

from railstitch.area.account.traffic import Traffic, Use
from railstitch.area.displib.timing import earliest_exit
from railstitch.model.account import Account, LegAccount, Stand
from railstitch.model.answers import GateTime
from railstitch.model.displib import DelayTerm
from railstitch.model.displib_part import Part, PartLeg
from railstitch.model.holds import Cause
from railstitch.model.plan import Event

_FOR_EVER = 2**62

_Path = Sequence[tuple[int, int]]
"""A leg's own operations, each with its start."""


def displib_account(part: Part, events: Iterable[Event], gates: Iterable[GateTime]) -> Account:
    """The events are in order, and have passed the check."""
    paths = _paths(part, events, gates)
    uses = (use for index, path in enumerate(paths) for use in _uses(part.legs[index], index, path))
    traffic = Traffic(part.area, uses, _name, lambda _use, _other: Cause.TRAIN)
    terms = defaultdict(list)
    for term in part.objective:
        terms[term.train].append(term)
    legs = (_leg(part, index, path, terms[index], traffic) for index, path in enumerate(paths))
    return Account(name=part.area, legs=tuple(legs))


def _name(use: Use[str], _other: Use[str]) -> str:
    return f"resource {use.place}"


def _paths(part: Part, events: Iterable[Event], gates: Iterable[GateTime]) -> list[_Path]:
    """A train may come through a part twice, so an event's operation tells which leg it is of."""
    own = {
        (leg.train, original): (index, operation)
        for index, leg in enumerate(part.legs)
        for operation, original in enumerate(leg.originals)
    }
    paths: list[list[tuple[int, int]]] = [[] for _ in part.legs]
    for event in events:
        index, operation = own[event.train, event.operation]
        paths[index].append((operation, event.time))
    for gate, track, time in gates:
        index, is_exit = divmod(gate, 2)
        if is_exit:
            stub = next(stub for stub, name in part.legs[index].exits.items() if name == track)
            paths[index].append((stub, time))
    return [sorted(path) for path in paths]


def _uses(leg: PartLeg, index: int, path: _Path) -> Iterator[Use[str]]:
    for step, ((operation, start), following) in enumerate(zip_longest(path, path[1:])):
        end = _FOR_EVER if following is None else following[1]
        for use in leg.operations[operation].resources:
            free = end + use.release_time
            yield Use(use.resource, str(leg.train), index, step, start, end, free, may_wait=True)


def _leg(
    part: Part, index: int, path: _Path, terms: Iterable[DelayTerm], traffic: Traffic[str]
) -> LegAccount:
    leg, starts = part.legs[index], dict(path)
    enter, leave = path[0][1], path[-1][1]
    late_in = 0 if leg.projection is None else enter - leg.projection
    way_in, holds = traffic.explain(index, dict(_holds(leg, path)), late_in, {})
    return LegAccount(
        train=str(leg.train),
        area=part.area,
        enter=enter,
        leave=leave,
        due=earliest_exit(leg.operations, leg.projection),
        delay_cost=sum(
            term.coeff * (starts[term.operation] - term.threshold) + term.increment
            for term in terms
            if term.operation in starts and starts[term.operation] >= term.threshold
        ),
        way_in=way_in,
        stands=tuple(holds),
    )


def _holds(leg: PartLeg, path: _Path) -> Iterator[tuple[int, Stand]]:
    """Waiting for an operation's earliest start is keeping to the timetable, and is no hold."""
    first, enter = path[0]
    if leg.enters_by is None and enter > (ready := leg.operations[first].start_lb):
        yield 0, Stand(place="its entry", track="", start=ready, end=enter)
    for step, ((index, start), (following, end)) in enumerate(pairwise(path), start=1):
        operation = leg.operations[index]
        ready = max(start + operation.min_duration, leg.operations[following].start_lb)
        if end > ready:
            place = f"operation {leg.originals[index]}"
            track = operation.resources[0].resource if operation.resources else ""
            yield step, Stand(place=place, track=track, start=ready, end=end)
