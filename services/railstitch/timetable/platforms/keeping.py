"""Sparing a rake the way to a siding and back, where that costs nothing."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from railstitch.timetable.platforms.sweep import Choice
from railstitch.timetable.platforms.visits import Hold, Visit, overlap


def kept_by_count(visits: Sequence[Visit]) -> list[Hold]:
    """Holds in time order. Rakes keep their platform for as long as there are enough platforms."""
    holds = {hold: None for visit in visits for hold in visit.apart}
    platforms = len({platform for hold in holds for platform in hold.costs})
    starts = sorted(hold.start for hold in holds)
    present = np.zeros(len(starts), np.int64)

    def during(start: int, end: int) -> slice:
        return slice(bisect_left(starts, start), bisect_left(starts, end))

    for hold in holds:
        present[during(hold.start, hold.end)] += 1
    for visit in _shortest_turns_first(visits):
        first, second = visit.apart
        between = during(first.end, second.start)
        is_as_cheap = visit.whole.costs and _least(visit.whole) == _least(first) + _least(second)
        if is_as_cheap and present[between].max(initial=0) < platforms:
            present[between] += 1
            del holds[first], holds[second]
            holds[visit.whole] = None
    return sorted(holds, key=lambda hold: hold.start)


def keep_where_free(visits: Sequence[Visit], choice: Choice) -> Choice:
    """Moves each stabled rake to a platform that is free throughout and no dearer, if any is."""
    choice = dict(choice)
    users: dict[str, set[Hold]] = defaultdict(set)
    for hold, platform in choice.items():
        users[platform].add(hold)
    for visit in _shortest_turns_first(visits):
        if visit.whole in choice:
            continue
        now = sum(hold.costs[choice[hold]] for hold in visit.apart)
        for platform, cost in visit.whole.costs.items():
            others = users[platform].difference(visit.apart)
            if cost <= now and not any(overlap(hold, visit.whole) for hold in others):
                for hold in visit.apart:
                    users[choice.pop(hold)].remove(hold)
                choice[visit.whole] = platform
                users[platform].add(visit.whole)
                break
    return choice


def _shortest_turns_first(visits: Sequence[Visit]) -> list[Visit]:
    turns = (visit for visit in visits if visit.may_be_stabled)
    return sorted(turns, key=lambda visit: visit.end - visit.start)


def _least(hold: Hold) -> int:
    return min(hold.costs.values())
