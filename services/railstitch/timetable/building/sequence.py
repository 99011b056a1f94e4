"""The services' order in time, and its division into overlapping groups.

One service comes before another if it is the sooner on the lines that they share. For patterns p
and q that is so from some difference T(p, q) between their starts. Giving each pattern a lead, with
T as near as may be the difference of two leads, turns that partial order into one list.
"""

from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean

from railstitch.timetable.building.day import Day
from railstitch.timetable.building.shapes import Place, Shape


def in_time_order(day: Day) -> list[str]:
    leads = _leads(dict.fromkeys(run.shape for run in day.runs.values()))
    return sorted(day.runs, key=lambda name: day.runs[name].wanted[0] + leads[day.runs[name].shape])


def groups(day: Day, order: Sequence[str], club: int) -> Iterator[list[str]]:
    """Each club with the next, in parts that have nothing to do with each other."""
    for first in range(0, max(1, len(order) - club), club):
        yield from _parts(day, order[first : first + 2 * club])


def _leads(shapes: Iterable[Shape]) -> dict[Shape, float]:
    """The longest pattern sets when each of its places is passed, and those that meet it follow."""
    waiting = sorted(shapes, key=lambda shape: -shape.arrivals[-1].offset)
    passed: dict[Place, float] = {}
    leads = {}
    while waiting:
        shape = next((each for each in waiting if not passed.keys().isdisjoint(each.uses)), None)
        waiting.remove(shape := shape or waiting[0])
        enters = {place: uses[0].enter for place, uses in shape.uses.items()}
        known = [enter - passed[place] for place, enter in enters.items() if place in passed]
        leads[shape] = fmean(known) if known else shape.arrivals[-1].offset / 2
        for place, enter in enters.items():
            passed.setdefault(place, enter - leads[shape])
    return leads


def _parts(day: Day, names: Sequence[str]) -> Iterator[list[str]]:
    left = set(names)
    for seed in names:
        if seed not in left:
            continue
        part, fresh = {seed}, [seed]
        while fresh:
            found = (day.neighbours(fresh.pop()) & left) - part
            part |= found
            fresh += found
        left -= part
        yield [name for name in names if name in part]
