"""Why a day cannot be linked."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from railstitch.timetable.rakes.search import best_waits
from railstitch.timetable.rakes.task import Task
from railstitch.timetable.rakes.waits import Standing, standing


def crowded_by_fixed_links(task: Task) -> list[str]:
    counts = standing(task.fixed, task.calendar)
    return [
        f"Fixed links alone crowd {_shortage(task, station, counts[station])}."
        for station in sorted(task.crowded(()))
    ]


def reasons_for_none(task: Task, limited: Collection[str], deadline: float) -> list[str]:
    """For a task that has no links under the limits of these stations."""
    if not limited:
        return list(_out_of_balance(task))
    needed = sorted(limited)
    for station in sorted(limited):
        others = [each for each in needed if each != station]
        found = best_waits(_limited_at(task, others), deadline)
        if found.waits is None and found.proven:
            needed = others
    counts = standing(
        [*task.fixed, *(best_waits(_limited_at(task, ()), deadline).waits or ())], task.calendar
    )
    return [
        f"There is too little stabling at {', '.join(needed)}. Add some there, or an empty run "
        "to a station that has room.",
        *(
            f"With no limits, the best links would crowd {_shortage(task, name, counts[name])}."
            for name in needed
            if not counts[name].fits(task.rooms[name])
        ),
    ]


def _limited_at(task: Task, stations: Collection[str]) -> Task:
    return replace(task, rooms={station: task.rooms[station] for station in stations})


def _shortage(task: Task, station: str, count: Standing) -> str:
    room = task.rooms[station]
    if count.overnight > room.at_night:
        return f"{station}, with {count.overnight} overnight and room for {room.at_night}"
    return f"{station}, with {count.most} waiting at once and room for {room.by_day}"


def _out_of_balance(task: Task) -> Iterator[str]:
    """Stations count as one where empty moves lead both ways between them."""
    ways = task.ways.run_time.keys()
    group = {
        here: tuple(there for there in task.stations if ways >= {(here, there), (there, here)})
        for here in {end for work in task.works for end in (work.origin, work.destination)}
    }
    gains: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for work in task.works:
        gains[work.rake_type, group[work.destination]] += 1
        gains[work.rake_type, group[work.origin]] -= 1
    for (rake_type, stations), gain in sorted(gains.items()):
        if gain:
            of_type = f' of type "{rake_type}"' if rake_type else ""
            yield (
                f"The day cannot close: it leaves {abs(gain)} {'more' if gain > 0 else 'fewer'} "
                f"rake{'s' * (abs(gain) > 1)}{of_type} at {', '.join(stations)} than it found. "
                "Balance the services, or give empty moves a way back."
            )
