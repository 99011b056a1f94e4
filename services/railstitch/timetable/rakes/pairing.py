"""From a flow to single rakes: which of those that wait at a station takes which work."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate

from railstitch.model.suburban.clock import DAY
from railstitch.timetable.rakes.network import Transfer
from railstitch.timetable.rakes.waits import Calendar, Wait


def paired(transfers: Iterable[Transfer], calendar: Calendar) -> list[Wait]:
    """The rake that came last leaves first. So most turn at a platform, and a few stand long."""
    lines = defaultdict(list)
    for transfer in transfers:
        lines[transfer.station, transfer.work.rake_type].append(transfer)
    return [wait for line in lines.values() for wait in _waits(_ordered(line, calendar), calendar)]


def _ordered(line: list[Transfer], calendar: Calendar) -> list[Transfer]:
    """A closed day is begun where the station is empty."""
    line = sorted(line, key=lambda each: (calendar.moment(each.time), not each.arriving))
    if not calendar.closed:
        return line
    counts = list(accumulate(1 if each.arriving else -1 for each in line))
    start = counts.index(min(counts)) + 1
    return line[start:] + line[:start]


def _waits(line: list[Transfer], calendar: Calendar) -> Iterator[Wait]:
    waiting: list[Transfer] = []
    for each in line:
        if each.arriving:
            waiting.append(each)
        elif not waiting:
            yield Wait(each.station, None, each.work, leave=each.time)
        else:
            come = waiting.pop()
            days = -((each.time - come.time) // DAY) if calendar.closed else 0
            yield Wait(each.station, come.work, each.work, come.time, each.time, days)
    for each in waiting:
        yield Wait(each.station, each.work, None, ready=each.time)
