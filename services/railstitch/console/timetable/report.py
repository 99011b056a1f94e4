"""report.html for a timetable: the train graph, the rake diagram and the platform chart."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from railstitch.console.assets import SCRIPTS, STYLES
from railstitch.console.periods import periods_between
from railstitch.console.standalone import write_page
from railstitch.console.timetable.graph import timetable_graph
from railstitch.model.suburban.geography import day_start
from railstitch.model.suburban.platforms import Occupation
from railstitch.model.suburban.rakes import Rake
from railstitch.model.suburban.services import Timetable
from railstitch.model.units import HOUR

_SCRIPTS = (*SCRIPTS, "timetable/tabs.js", "timetable/report.js")
_MARGIN = 2 * HOUR


@dataclass(frozen=True, kw_only=True)
class Contents:
    timetable: Timetable
    rakes: Sequence[Rake]
    fleet: int | None
    chart: Sequence[Occupation]
    headline: str
    has_faults: bool
    """It fails the check, and the clashes say how."""
    clashes: Sequence[tuple[str, Sequence[str]]]
    """Each is a sentence, and the services that it names."""
    notices: Sequence[str]


def write_report(contents: Contents, path: Path) -> None:
    title = contents.timetable.network.name
    write_page(path, title=title, data=_view(contents), scripts=_SCRIPTS, styles=STYLES)


def _view(contents: Contents) -> dict[str, object]:
    """Without a date, times count from the start of the service day."""
    timetable, network = contents.timetable, contents.timetable.network
    start = day_start(timetable.day, network.time_zone) if timetable.day else 0
    times = [t.depart + start for each in timetable.services.values() for t in each.timings]
    span = min(times, default=start) - _MARGIN, max(times, default=start) + _MARGIN
    return {
        "title": network.name,
        "headline": contents.headline,
        "has_faults": contents.has_faults,
        "time_zone": network.time_zone,
        "periods": periods_between(*span, network.time_zone) if timetable.day else [],
        "graph": timetable_graph(timetable, start),
        "services": list(_services(timetable, start)),
        "fleet": contents.fleet,
        "rakes": [_rake(rake, timetable, start) for rake in contents.rakes],
        "stations": list(_stations(contents, start)),
        "faults": [{"text": text, "trains": list(ids)} for text, ids in contents.clashes],
        "notices": [{"text": text, "trains": []} for text in contents.notices],
    }


def _services(timetable: Timetable, start: int) -> Iterator[dict[str, object]]:
    network = timetable.network
    for service in timetable.services.values():
        stops, timings = network.patterns[service.pattern].stops, service.timings
        yield {
            "train": service.id,
            "pattern": service.pattern,
            "from": network.stations[stops[0].station].name,
            "to": network.stations[stops[-1].station].name,
            "wanted": start + service.wanted,
            "depart": start + timings[0].depart if timings else None,
            "arrive": start + timings[-1].arrive if timings else None,
            "rake": service.rake,
        }


def _rake(rake: Rake, timetable: Timetable, start: int) -> dict[str, object]:
    stations = timetable.network.stations
    return {
        "id": rake.id,
        "type": rake.rake_type,
        "services": rake.services,
        "empty": [
            (
                start + m.depart,
                start + m.arrive,
                stations[m.origin].name,
                stations[m.destination].name,
            )
            for m in rake.empty_moves
        ],
    }


def _stations(contents: Contents, start: int) -> Iterator[dict[str, object]]:
    """Those where trains have platforms. A bar is its platform, start, end and services."""
    bars = defaultdict(list)
    for bar in contents.chart:
        bars[bar.station].append((bar.platform, start + bar.start, start + bar.end, bar.services))
    for id, station in contents.timetable.network.stations.items():
        if id in bars:
            yield {"id": id, "name": station.name, "platforms": station.platforms, "bars": bars[id]}
