"""Is there room for the rakes that wait, and does a closed day end as it began?"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from railstitch.checks.verdict import Fault, FaultKind
from railstitch.model.suburban.clock import DAY, clock_text
from railstitch.model.suburban.network import Station
from railstitch.model.suburban.services import Timetable


class Stand(NamedTuple):
    station: str
    start: int
    end: int


class Duty(NamedTuple):
    """One rake link, from the station where its day begins to that where it ends."""

    rake_type: str
    begins: str
    leaves: int
    stands: Sequence[Stand]
    ends: str
    is_back: int


class _Count:
    """Rakes at each station: those there at the start, and the changes through the day."""

    def __init__(self, night: int | None) -> None:
        self.night = night
        self.at_start: Counter[str] = Counter()
        self.changes: dict[str, Counter[int]] = defaultdict(Counter)

    def nights(self, start: int, end: int) -> int:
        """How often the middle of the night falls in a span."""
        if self.night is None:
            return 0
        return (self.night - start) // DAY - (self.night - end) // DAY

    def within_day(self, time: int) -> int:
        return time if self.night is None else self.night - (self.night - time) % DAY

    def change(self, station: str, time: int, by: int) -> None:
        self.changes[station][self.within_day(time)] += by


def check_stabling(
    timetable: Timetable, duties: Sequence[Duty], closed_day: bool
) -> tuple[int, list[Fault]]:
    """The fleet, and the faults."""
    timings = [service.timings for service in timetable.services.values() if service.timings]
    first = min((each[0].depart for each in timings), default=0)
    last = max((each[-1].arrive for each in timings), default=0)
    count = _Count((last + first + DAY) // 2 if closed_day else None)
    stabled = _stabled_in_closed_day(duties, count) if closed_day else None
    count.at_start = Counter(duty.begins for duty in duties) if stabled is None else stabled
    fleet = count.at_start.total() + sum(count.nights(d.leaves, d.is_back) for d in duties)
    for duty in duties:
        _add(duty, count)
    faults = list(_out_of_balance(duties)) if closed_day else []
    termini = {each[end].station for each in timings for end in (0, -1)}
    for station in timetable.network.stations.values():
        faults.extend(_crowding(station, station.id in termini, count))
    return fleet, faults


def _add(duty: Duty, count: _Count) -> None:
    count.change(duty.begins, duty.leaves, -1)
    count.change(duty.ends, duty.is_back, 1)
    for station, start, end in duty.stands:
        count.at_start[station] += count.nights(start, end)
        count.change(station, start, 1)
        count.change(station, end, -1)


def _stabled_in_closed_day(duties: Sequence[Duty], count: _Count) -> Counter[str]:
    """The fewest that each station needs at night, so that every link finds a rake of its type."""
    changes: dict[tuple[str, str], Counter[int]] = defaultdict(Counter)
    for duty in duties:
        changes[duty.begins, duty.rake_type][count.within_day(duty.leaves)] -= 1
        changes[duty.ends, duty.rake_type][count.within_day(duty.is_back)] += 1
    stabled: Counter[str] = Counter()
    for (station, _), steps in changes.items():
        stabled[station] -= min(accumulate((steps[time] for time in sorted(steps)), initial=0))
    return stabled


def _out_of_balance(duties: Sequence[Duty]) -> Iterator[Fault]:
    begin = Counter((duty.begins, duty.rake_type) for duty in duties)
    end = Counter((duty.ends, duty.rake_type) for duty in duties)
    for key in sorted(begin | end):
        if begin[key] != end[key]:
            station, rake_type = key
            links = f'links of type "{rake_type}"' if rake_type else "links"
            text = (
                f"The day does not close at {station}: of the {links}, {begin[key]} begin there "
                f"and {end[key]} end there."
            )
            yield Fault(kind=FaultKind.FORMATION, text=text, places=(station,))


def _crowding(station: Station, is_terminus: bool, count: _Count) -> Iterator[Fault]:
    if station.stabling is None:
        return
    steps = count.changes[station.id]
    times = sorted(steps)
    levels = list(accumulate((steps[time] for time in times), initial=count.at_start[station.id]))
    overnight, most = max(levels[0], levels[-1]), max(levels)
    by_day = station.stabling + len(station.platforms) * is_terminus
    if overnight > station.stabling:
        text = f"{station.id} can stable {station.stabling}, and has {overnight} overnight."
        yield Fault(kind=FaultKind.CONFLICT, text=text, places=(station.id,))
    elif most > by_day and (station.platforms or not is_terminus):
        time = times[levels.index(most) - 1]
        text = f"{station.id} has room for {by_day}, and {most} wait there at {clock_text(time)}."
        yield Fault(kind=FaultKind.CONFLICT, text=text, places=(station.id,), time=time)
