"""The tables of a result that are for people to read, and are not read back."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from railstitch.cli.timetable.result import Sheet, Trouble
from railstitch.formats.cells import LIST_MARK
from railstitch.formats.sheets import Value
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.platforms import Occupation
from railstitch.model.suburban.rakes import Rake
from railstitch.model.suburban.services import Service, Timetable

_NAMES = ("overview", "rakes", "rake_links", "platform_chart", "clashes")
FILES = tuple(f"tables/{name}.csv" for name in _NAMES)

_Row = Sequence[Value]


def sheets_of(
    timetable: Timetable,
    rakes: Sequence[Rake],
    chart: Sequence[Occupation],
    troubles: Sequence[Trouble],
) -> dict[str, Sheet]:
    """By file."""
    sheets = (
        _overview(timetable, rakes),
        rake_sheet(timetable, rakes),
        _links(timetable, rakes),
        chart_sheet(chart),
        _clashes(troubles),
    )
    return dict(zip(FILES, sheets, strict=True))


def rake_sheet(timetable: Timetable, rakes: Sequence[Rake]) -> Sheet:
    def row(rake: Rake) -> _Row:
        first, last = (timetable.services[rake.services[n]].timings[n] for n in (0, -1))
        times = clock_text(first.depart), clock_text(last.arrive)
        empty = sum(move.arrive - move.depart for move in rake.empty_moves)
        ends = rake.begins, times[0], rake.ends, times[1]
        return rake.id, rake.rake_type, len(rake.services), *ends, empty, rake.next_day

    headings = "rake type services begins first_departure ends last_arrival empty_s next_day"
    return Sheet(headings.split(), list(map(row, rakes)))


def chart_sheet(chart: Sequence[Occupation]) -> Sheet:
    def row(bar: Occupation) -> _Row:
        where = bar.station, bar.platform, "no" if bar.platform else "yes"
        return *where, clock_text(bar.start), clock_text(bar.end), LIST_MARK.join(bar.services)

    return Sheet(
        ("station", "platform", "stabled", "from", "to", "services"), list(map(row, chart))
    )


def _ends(service: Service) -> _Row:
    first, last = service.timings[0], service.timings[-1]
    return first.station, clock_text(first.depart), last.station, clock_text(last.arrive)


def _overview(timetable: Timetable, rakes: Sequence[Rake]) -> Sheet:
    following = {before: after for rake in rakes for before, after in pairwise(rake.services)}

    def row(service: Service) -> _Row:
        stops = timetable.network.patterns[service.pattern].stops
        ends: _Row = (stops[0].station, None, stops[-1].station, None, None)
        if service.timings:
            ends = (*_ends(service), service.timings[0].depart - service.wanted)
        link = service.rake, following.get(service.id, service.next_service)
        return service.id, service.pattern, clock_text(service.wanted), *ends, *link

    services = sorted(timetable.services.values(), key=_start)
    headings = "service pattern wanted from depart to arrive after_wanted_s rake next_service"
    return Sheet(headings.split(), list(map(row, services)))


def _start(service: Service) -> int:
    return service.timings[0].depart if service.timings else service.wanted


def _links(timetable: Timetable, rakes: Sequence[Rake]) -> Sheet:
    def runs(rake: Rake) -> Iterator[tuple[int, _Row]]:
        for service in map(timetable.services.__getitem__, rake.services):
            yield _start(service), (rake.id, service.id, "no", *_ends(service))
        for move in rake.empty_moves:
            ends = move.origin, clock_text(move.depart), move.destination, clock_text(move.arrive)
            yield move.depart, (rake.id, None, "yes", *ends)

    rows = [row for rake in rakes for _, row in sorted(runs(rake), key=lambda each: each[0])]
    return Sheet(("rake", "service", "empty", "from", "depart", "to", "arrive"), rows)


def _clashes(troubles: Sequence[Trouble]) -> Sheet:
    def row(trouble: Trouble) -> _Row:
        time = None if trouble.time is None else clock_text(trouble.time)
        return time, LIST_MARK.join(trouble.places), LIST_MARK.join(trouble.services), trouble.text

    return Sheet(("time", "places", "services", "clash"), list(map(row, troubles)))
