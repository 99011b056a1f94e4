"""One day of a GTFS feed's rail services as a timetable."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import NamedTuple

from railstitch.formats.gtfs.opening import open_feed
from railstitch.formats.gtfs.patterns import derive
from railstitch.formats.gtfs.routes import KIND_OF_MODE, read_operators, time_zone_of
from railstitch.formats.gtfs.trips import read_runs, trips_of_day
from railstitch.model.suburban.ids import Ids
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.publication import Publication, PublicRoute
from railstitch.model.suburban.services import Timetable

_MOST_IN_TITLE = 3


class Feed(NamedTuple):
    timetable: Timetable
    notices: tuple[str, ...]
    """What was left out or assumed."""


def read_feed(path: Path, day: date | None = None) -> Feed:
    """From a zip or a folder. Raises InputError with every mistake found."""
    with open_feed(path) as feed:
        operators = read_operators(feed)
        day, trips = trips_of_day(feed, operators.routes, day)
        runs, stops = read_runs(feed, trips)
    routes = {id: operators.routes[id] for id in sorted({run.trip.route for run in runs})}
    agencies = sorted({route.agency for route in routes.values()})
    publication = Publication(
        agencies={id: operators.agencies[id] for id in agencies},
        routes=routes,
        points=stops.points,
        trips={run.id: run.trip for run in runs},
    )
    derived = derive(runs, stops.stations, _rake_types(routes))
    network = Network(
        name=_title(publication),
        time_zone=time_zone_of(feed, operators, agencies),
        stations=stops.stations,
        lines=derived.lines,
        patterns=derived.patterns,
        publication=publication,
    )
    return Feed(Timetable(network=network, services=derived.services, day=day), tuple(feed.notices))


def _title(publication: Publication) -> str:
    names = [agency.name for agency in publication.agencies.values()]
    return ", ".join(names[:_MOST_IN_TITLE]) + (" and others" if names[_MOST_IN_TITLE:] else "")


def _rake_types(routes: Mapping[str, PublicRoute]) -> dict[str, str]:
    """By route. A tram cannot run a metro's service, nor one agency's rake another's."""
    fleets = {id: f"{route.agency} {KIND_OF_MODE[route.mode]}" for id, route in routes.items()}
    ids = Ids()
    names = {fleet: ids.new(fleet) for fleet in sorted(set(fleets.values()))}
    return {id: names[fleet] if len(names) > 1 else "" for id, fleet in fleets.items()}
