"""The instances' rules by the book. Nothing here is shared with the model or the engine."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from benchmarks.station.instance import Choice, Kind, Service


def sum_of_ends(services: Sequence[Service], choices: Sequence[Choice]) -> int:
    return sum(
        start + service.routes[route].duration + dwell
        for service, (route, start, dwell) in zip(services, choices, strict=True)
    )


def faults(services: Sequence[Service], choices: Sequence[Choice]) -> Iterator[str]:
    """Trains are counted from 1, as in the file."""
    trains = dict(enumerate(zip(services, choices, strict=True), 1))
    opening = min(service.earliest for service in services)
    users, entering = defaultdict(list), defaultdict(list)
    for train, (service, choice) in trains.items():
        if choice.start < service.earliest:
            yield f"train {train} starts too soon"
        if not _is_dwell_right(service, choice):
            yield f"train {train} may not dwell for {choice.dwell} s"
        for edge, begin, end in _holds(service, choice, opening):
            users[edge].append((train, begin, end))
        if service.kind is not Kind.ORIGIN:
            entering[service.routes[choice.route].blocks[0].edge].append(train)
    for edge, holds in users.items():
        for (one, begin, end), (other, later_begin, later_end) in combinations(holds, 2):
            if one != other and max(begin, later_begin) < min(end, later_end):
                yield f"trains {one} and {other} are both on edge {edge}"
    for queue in entering.values():
        for one, other in permutations(queue, 2):
            is_due_first = trains[one][0].earliest < trains[other][0].earliest
            if is_due_first and trains[one][1].start > trains[other][1].start:
                yield f"train {other} enters before train {one}"


def _is_dwell_right(service: Service, choice: Choice) -> bool:
    route = service.routes[choice.route]
    if service.kind is Kind.ORIGIN or not any(block.is_stop for block in route.blocks):
        return choice.dwell == 0
    longest = max(each.least_dwell for each in service.routes)
    return (
        route.least_dwell <= choice.dwell <= (longest if service.kind is Kind.VANISH else math.inf)
    )


def _holds(service: Service, choice: Choice, opening: int) -> Iterator[tuple[int, int, float]]:
    begin, before = choice.start, None
    for block in service.routes[choice.route].blocks:
        if before is not None:
            begin += before.duration + block.offset
            begin += choice.dwell if before.is_stop and not block.is_stop else 0
        if not block.is_stop:
            yield block.edge, begin, begin + block.duration
        elif service.kind is Kind.DEST:
            yield block.edge, begin, math.inf
        else:
            since = opening if service.kind is Kind.ORIGIN else begin
            yield block.edge, since, begin + block.duration + choice.dwell
        before = block
