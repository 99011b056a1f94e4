"""Each rake's day, as a timetable's links give it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from railstitch.model.suburban.rakes import EmptyMove, LinkRules, Rake
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.rakes.ways import Ways, Work, in_time_order, placed_work


def given_rakes(timetable: Timetable, rules: LinkRules) -> tuple[Rake, ...]:
    """In the order of their first departures. An empty move that has no way is left out."""
    ways = Ways(timetable.network, rules)
    days = defaultdict(list)
    for work in in_time_order(placed_work(timetable).values()):
        if name := timetable.services[work.services[0]].rake:
            days[name].append(work)
    return tuple(_rake(name, works, timetable, ways) for name, works in days.items())


def _rake(name: str, works: Sequence[Work], timetable: Timetable, ways: Ways) -> Rake:
    services = [timetable.services[work.services[0]] for work in works]
    places = [services[0].empty_from or works[0].origin]
    for before, after, work in zip(services, services[1:], works[1:], strict=False):
        places.append(before.empty_to or after.empty_from or work.origin)
    places.append(services[-1].empty_to or works[-1].destination)
    return Rake(
        id=name,
        rake_type=works[0].rake_type,
        services=tuple(service.id for service in services),
        begins=places[0],
        ends=places[-1],
        empty_moves=tuple(_empty_moves(works, places, ways)),
    )


def _empty_moves(works: Sequence[Work], places: Sequence[str], ways: Ways) -> Iterator[EmptyMove]:
    """`places` are where it waits before each work, and after the last."""
    for work, before, after in zip(works, places, places[1:], strict=False):
        if before != work.origin and (before, work.origin) in ways.run_time:
            yield _move(before, work.origin, ways.leave(before, work), ways)
        if after != work.destination and (work.destination, after) in ways.run_time:
            yield _move(work.destination, after, ways.turned(work), ways)


def _move(origin: str, destination: str, depart: int, ways: Ways) -> EmptyMove:
    arrive = depart + ways.run_time[origin, destination]
    return EmptyMove(origin=origin, destination=destination, depart=depart, arrive=arrive)
