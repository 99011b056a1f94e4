"""The platform chart of a timetable: who stands where, and when."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from railstitch.model.suburban.network import Station
from railstitch.model.suburban.platforms import Occupation
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.platforms.visits import Hold, Visit, overlap, visits_by_station


def platform_chart(timetable: Timetable) -> tuple[Occupation, ...]:
    """By station and time. A bar ends as the train leaves. One with no platform has no bar."""
    visits = visits_by_station(timetable)
    return tuple(
        bar
        for station in timetable.network.stations.values()
        for bar in sorted(
            _bars(timetable, station, visits.get(station.id, [])), key=lambda bar: bar.start
        )
    )


def _bars(timetable: Timetable, station: Station, visits: Sequence[Visit]) -> Iterator[Occupation]:
    def platforms(hold: Hold) -> list[str]:
        given = (timetable.services[name].timings[place].platform for name, place in hold.calls)
        return list(dict.fromkeys(filter(None, given)))

    def bar(hold: Hold, platform: str | None, start: int, end: int) -> Occupation:
        services = tuple(call.service for call in hold.calls)
        return Occupation(
            station=station.id, platform=platform, start=start, end=end, services=services
        )

    users = defaultdict(set)
    for hold in (hold for visit in visits for hold in visit.apart):
        for platform in platforms(hold):
            users[platform].add(hold)
    for visit in visits:
        holds, taken = (visit.whole,), platforms(visit.whole)
        is_stabled = visit.may_be_stabled and (
            len(taken) > 1
            or any(overlap(h, visit) and h not in visit.apart for p in taken for h in users[p])
        )
        if is_stabled and visit.stabled:
            yield bar(visit.whole, None, visit.stabled.start, visit.stabled.stop)
        for hold in visit.apart if is_stabled else holds:
            for platform in platforms(hold):
                yield bar(hold, platform, hold.start, hold.end - station.platform_gap)
