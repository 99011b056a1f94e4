"""The platforms, and the times on them, that are open to a service not yet on the sheet."""

from collections.abc import Iterator
from typing import NamedTuple

from railstitch.timetable.building.day import Call, Turn
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.spans import FAR, Span, Spans, between
from railstitch.timetable.building.ties import longest_stay, time_to_stable


class Berth(NamedTuple):
    """A gap on a platform, as limits on the times of the stages that arrive and depart."""

    platform: str
    arrive_from: int
    arrive_until: int
    depart_until: int

    def takes(self, arriving: int, departing: int) -> bool:
        return self.arrive_from <= arriving <= self.arrive_until and departing <= self.depart_until


def berths(sheet: Sheet, call: Call) -> list[Berth]:
    """Best platform first."""
    stand, turn = sheet.day.stand(call), sheet.day.turns.get(call)
    if turn is None:
        return list(_berths(sheet, call, stand.pull_out, stand.push_in))
    if turn.other(call)[0] not in sheet.placed:
        return list(_berths(sheet, call, stand.hurried().pull_out, stand.hurried().push_in))
    return list((_to_arrive if call == turn.arrival else _to_depart)(sheet, turn))


def _berths(sheet: Sheet, call: Call, pull_out: int, push_in: int) -> Iterator[Berth]:
    stand = sheet.day.stand(call)
    takes = stand.arrive.offset - pull_out
    frees = stand.depart.offset + push_in + stand.station.platform_gap
    for platform in sheet.day.runs[call[0]].preferred(call[1]):
        for since, until in _gaps(sheet, call, platform):
            yield Berth(platform, since - takes, until - 1 - takes, until - frees)


def _gaps(sheet: Sheet, call: Call, platform: str) -> Spans:
    holds = (sheet.holds.get(other) for other in sheet.day.platform_rivals[call])
    return between((hold.begin, hold.free) for hold in holds if hold and hold.platform == platform)


def _gap_around(sheet: Sheet, call: Call, platform: str, time: int) -> Span:
    around = (gap for gap in _gaps(sheet, call, platform) if gap[0] <= time <= gap[1])
    return next(around, (FAR, -FAR))


def _to_depart(sheet: Sheet, turn: Turn) -> Iterator[Berth]:
    """The rake has arrived. It leaves from that platform, or from any after being stabled."""
    stand, platform = sheet.day.stand(turn.departure), sheet.holds[turn.arrival].platform
    arrives, gap = sheet.time_of(turn.arrival), stand.station.platform_gap
    stabled = arrives + time_to_stable(stand.station)
    _, until = _gap_around(sheet, turn.arrival, platform, arrives)
    if platform in stand.platforms:
        yield Berth(platform, arrives, arrives + longest_stay(stand.station), until - gap)
    if arrives + stand.station.push_in + gap <= until:
        for berth in _berths(sheet, turn.departure, stand.pull_out, 0):
            yield berth._replace(arrive_from=max(berth.arrive_from, stabled))


def _to_arrive(sheet: Sheet, turn: Turn) -> Iterator[Berth]:
    """The rake's departure is set. It arrives at that platform, or at any in time to be stabled."""
    stand, platform = sheet.day.stand(turn.arrival), sheet.holds[turn.departure].platform
    departs, offset = sheet.time_of(turn.departure), stand.arrive.offset
    stabled = departs - time_to_stable(stand.station)
    if platform in stand.platforms:
        since, _ = _gap_around(sheet, turn.arrival, platform, departs)
        soonest = max(since, departs - longest_stay(stand.station))
        yield Berth(platform, soonest - offset, departs - offset, FAR)
    since, _ = _gap_around(sheet, turn.departure, platform, departs)
    if since <= departs - stand.station.pull_out:
        for berth in _berths(sheet, turn.arrival, 0, stand.push_in):
            yield berth._replace(arrive_until=min(berth.arrive_until, stabled - offset))
