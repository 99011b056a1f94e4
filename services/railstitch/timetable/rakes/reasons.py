"""Why a day cannot be linked."""

from collections import Counter
from collections.abc import Iterator, Sequence

from railstitch.timetable.rakes.task import Task
from railstitch.timetable.rakes.waits import Standing, Wait, standing


def crowded_by_fixed_links(task: Task) -> list[str]:
    counts = standing(task.fixed, task.calendar)
    return [
        f"Fixed links alone crowd {_shortage(task, station, counts[station])}."
        for station in sorted(task.crowded(()))
    ]


def reasons_for_none(task: Task, unlimited: Sequence[Wait] | None) -> list[str]:
    """`unlimited` are the best links with no stabling limits, if there are any."""
    if unlimited is None:
        return list(_out_of_balance(task))
    counts = standing([*task.fixed, *unlimited], task.calendar)
    return [
        "No links keep within the stabling. Add some, or an empty run to a station that has room.",
        *(
            f"With no limits, the best links would crowd {_shortage(task, name, counts[name])}."
            for name in sorted(task.crowded(unlimited))
        ),
    ]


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
