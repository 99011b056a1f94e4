"""Which way is forward: a corridor's tracks all have one direction, and a timetable's do not."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, permutations

from railstitch.model.groups import Groups
from railstitch.model.layout import Direction

Hop = tuple[str, str]


def directions_of(ways: Sequence[Sequence[str]]) -> dict[Hop, Direction]:
    """For ways through stations. They keep their direction where they can, the first ones first."""
    hops = list(dict.fromkeys(hop for way in ways for hop in pairwise(way)))
    alike = Groups()
    running_on = (pair for way in ways for pair in pairwise(pairwise(way)))
    for before, after in (*running_on, *_plain_stations(hops)):
        if alike.of(before) != alike.of(after[::-1]):
            alike.join(before, after)
            alike.join(before[::-1], after[::-1])
    groups: dict[Hashable, list[Hop]] = defaultdict(list)
    for hop in (*hops, *_turned(hops)):
        groups[alike.of(hop)].append(hop)
    forward: set[Hop] = set()
    for group in groups.values():
        if group[0] not in forward and group[0][::-1] not in forward:
            forward.update(_turned(group) if a_ring([*forward, *group]) else group)
    return {hop: Direction.FORWARD if hop in forward else Direction.REVERSE for hop in hops}


def a_ring(steps: Iterable[tuple[str, str]]) -> list[str]:
    """Empty if there is none."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for start, end in steps:
        sorter.add(end, start)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(error.args[1][1:])
    return []


def _turned(hops: Iterable[Hop]) -> list[Hop]:
    return [(destination, origin) for origin, destination in hops]


def _plain_stations(hops: Sequence[Hop]) -> Iterator[tuple[Hop, Hop]]:
    """A station with two neighbours lies between them, even if no train runs through it."""
    neighbours: dict[str, dict[str, None]] = defaultdict(dict)
    for station, other in (*hops, *_turned(hops)):
        neighbours[station][other] = None
    for station, others in neighbours.items():
        if len(others) == 2:
            yield from (((a, station), (station, b)) for a, b in permutations(others))
