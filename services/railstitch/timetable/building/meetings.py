"""Where services are most in each other's way."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations

from railstitch.timetable.building.day import Day
from railstitch.timetable.building.separations import separations_by_place
from railstitch.timetable.building.shapes import Place, Rule, Times


def seconds_short(
    day: Day, times: Mapping[str, Times], pairs: Iterable[tuple[str, str]]
) -> Counter[Place]:
    """At each line, fork, join and set platform, by how much these pairs fail to keep apart."""
    short: Counter[Place] = Counter()
    for name, other in pairs:
        for place, each in separations_by_place(day.runs[name].shape, day.runs[other].shape):
            apart = times[other][each.other_stage] - times[name][each.stage]
            if each.ahead < apart < each.behind:
                short[place] += min(apart - each.ahead, each.behind - apart)
    return short


def worst_first(day: Day, names: Iterable[str], places: Iterable[Place]) -> list[Place]:
    """As it is at their wanted times. Of places that are no worse, platforms come last."""
    wanted = {name: day.runs[name].wanted for name in names}
    short = seconds_short(day, wanted, combinations(wanted, 2))
    return sorted(places, key=lambda place: (-short[place], place.rule is Rule.PLATFORM))
