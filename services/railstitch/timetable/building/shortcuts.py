"""Two facts that spare the solver from trying every order of services that are alike."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from railstitch.timetable.building.day import Day
from railstitch.timetable.building.runs import Placement, Run
from railstitch.timetable.building.shapes import Place, Rule, Shape, Times
from railstitch.timetable.building.variables import Variables


def interchangeable(day: Day, names: Iterable[str]) -> Iterator[list[str]]:
    """Lists of services that may as well start in that order: exchanging two never costs more."""
    alike: dict[tuple[Shape, Times], list[Run]] = defaultdict(list)
    for run in (day.runs[name] for name in names if not day.ties[name]):
        alike[run.shape, tuple(time - run.wanted[0] for time in run.wanted)].append(run)
    for runs in alike.values():
        runs.sort(key=window)
        chain = [runs[0].service.id]
        for before, after in pairwise(runs):
            if any(one > other for one, other in zip(window(before), window(after), strict=True)):
                yield chain
                chain = []
            chain.append(after.service.id)
        yield chain


def in_order(placements: Mapping[str, Placement], chains: list[list[str]]) -> dict[str, Placement]:
    ordered = dict(placements)
    for chain in chains:
        names = [name for name in chain if name in placements]
        by_start = sorted((placements[name] for name in names), key=lambda each: each.times)
        ordered.update(zip(names, by_start, strict=True))
    return ordered


def too_many(variables: Variables) -> int:
    """The most by which some line is asked to take more trains than its headway allows."""
    entries: dict[Place, list[tuple[int, int]]] = defaultdict(list)
    headways = {}
    for name, free in variables.free.items():
        for place, (use, *_) in variables.day.runs[name].shape.uses.items():
            if place.rule is Rule.LINE and use.clear_to_enter > use.enter:
                headways[place] = use.clear_to_enter - use.enter
                least, most = free.least[use.stage], free.most[use.stage]
                entries[place].append((most + use.enter, least + use.enter))
    return max((_excess(sorted(entries[each]), headways[each]) for each in entries), default=0)


def _excess(entries: list[tuple[int, int]], headway: int) -> int:
    """Over each span of time, those that must enter in it less those that can."""
    excess = 0
    for since in {least for _, least in entries}:
        inside = (most for most, least in entries if least >= since)
        for before, until in enumerate(inside):
            excess = max(excess, before - (until - since) // headway)
    return excess


def window(run: Run) -> tuple[int, int, int]:
    return run.wanted[0], run.service.earliest, run.service.latest
