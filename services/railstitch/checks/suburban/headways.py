"""Do trains keep their headway and their order on lines, and their distance at forks and joins?"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from railstitch.checks.grouping import Clash, incidents
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.network import Line, Network
from railstitch.model.suburban.services import Service


class _Passage(NamedTuple):
    enters: int
    leaves: int
    train: str
    block: int
    line: Line


def check_headways(network: Network, placed: Iterable[Service]) -> Iterator[Fault]:
    """A close follower is one fault, over however many lines in a row."""
    on_line = _passages(network, placed)
    clashes = (clash for passages in on_line.values() for clash in _on_one_line(passages))
    yield from map(_following, incidents(clashes))
    for pair in _pairs(network, lambda line: line.forks):
        yield from _at_junction(on_line, pair, is_fork=True)
    for pair in _pairs(network, lambda line: line.joins):
        yield from _at_junction(on_line, pair, is_fork=False)


def _passages(network: Network, placed: Iterable[Service]) -> dict[str, list[_Passage]]:
    on_line = defaultdict(list)
    for service in placed:
        stops, timings = network.patterns[service.pattern].stops, service.timings
        for block, stop in enumerate(stops[:-1]):
            if stop.line is not None:
                times = timings[block].depart, timings[block + 1].arrive
                passage = _Passage(*times, service.id, block, network.lines[stop.line])
                on_line[stop.line].append(passage)
    return {line: sorted(each, key=lambda one: one[:4]) for line, each in on_line.items()}


def _on_one_line(passages: Sequence[_Passage]) -> Iterator[Clash[_Passage]]:
    ahead: list[_Passage] = []
    quickest = min(0, *(each.leaves - each.enters for each in passages))
    for passage in passages:
        headway, since = passage.line.headway, passage.enters + quickest
        ahead = [each for each in ahead if max(each.enters, each.leaves) + headway > since]
        for first in ahead:
            if first.train != passage.train and _gap(first, passage) < headway:
                yield Clash(first, passage, overlap=passage.leaves < first.leaves)
        ahead.append(passage)


def _gap(first: _Passage, second: _Passage) -> int:
    return min(second.enters - first.enters, second.leaves - first.leaves)


def _following(incident: Sequence[Clash[_Passage]]) -> Fault:
    worst = min(incident, key=lambda clash: _gap(clash.first, clash.second))
    first, second, line = worst.first, worst.second, worst.first.line
    lines = [each.first.line for each in sorted(incident, key=lambda each: each.first.enters)]
    when = f"on line {line.id} at {clock_text(second.enters)}"
    if worst.overlap:
        text = f"{second.train} overtakes {first.train} {when}."
    else:
        text = (
            f"{second.train} is {duration(_gap(first, second))} behind {first.train} {when}, "
            f"and the headway is {duration(line.headway)}."
        )
    if len(lines) > 1:
        text += (
            f" They are too close on {len(lines)} lines, "
            f"from {lines[0].origin} to {lines[-1].destination}."
        )
    return Fault(
        kind=FaultKind.CONFLICT if worst.overlap else FaultKind.SEPARATION,
        text=text,
        trains=(first.train, second.train),
        places=tuple(each.id for each in lines),
        time=min(each.second.enters for each in incident),
    )


def _pairs(network: Network, others: Callable[[Line], Iterable[str]]) -> list[tuple[str, str]]:
    groups = (sorted({line.id, *others(line)}) for line in network.lines.values())
    return sorted({pair for group in groups for pair in combinations(group, 2)})


def _at_junction(
    on_line: Mapping[str, list[_Passage]], pair: tuple[str, str], is_fork: bool
) -> Iterator[Fault]:
    passages = [passage for line in pair for passage in on_line.get(line, ())]
    headway = max((passage.line.headway for passage in passages), default=0)
    timed = [(each.enters if is_fork else each.leaves, each) for each in passages]
    timed.sort(key=lambda entry: entry[0])
    times = [time for time, _ in timed]
    for index, (time, first) in enumerate(timed):
        for then, second in timed[index + 1 : bisect_left(times, time + headway)]:
            if first.line is not second.line and first.train != second.train:
                yield _junction_fault(first, second, (time, then), headway, is_fork)


def _junction_fault(
    first: _Passage, second: _Passage, times: tuple[int, int], headway: int, is_fork: bool
) -> Fault:
    does = f"leaves {first.line.origin}" if is_fork else f"reaches {first.line.destination}"
    text = (
        f"{second.train} {does} by line {second.line.id} at {clock_text(times[1])}, "
        f"{duration(times[1] - times[0])} after {first.train} by {first.line.id}, and their "
        f"{'fork' if is_fork else 'join'} needs {duration(headway)}."
    )
    trains, places = (first.train, second.train), (first.line.id, second.line.id)
    return Fault(kind=FaultKind.SEPARATION, text=text, trains=trains, places=places, time=times[1])
