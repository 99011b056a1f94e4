"""A timetable as a GTFS feed of one day."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from railstitch.formats.files import whole_file
from railstitch.formats.gtfs.announcing import announced, halts_of
from railstitch.formats.gtfs.calendar import ADDED
from railstitch.formats.gtfs.values import LAST_HOUR, clock_text, day_text, degrees_of
from railstitch.formats.gtfs.values import identifier_text as _id
from railstitch.formats.mistakes import listed, quoted
from railstitch.model.suburban.ids import Ids
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.publication import BoardingPoint, Publication
from railstitch.model.suburban.services import Timetable
from railstitch.model.units import HOUR

_STOP, _STATION = 0, 1
_READABLE_BY_ALL = 0o644 << 16
_HEADINGS = {
    "agency.txt": "agency_id agency_name agency_url agency_timezone agency_lang agency_phone",
    "routes.txt": "route_id agency_id route_short_name route_long_name route_type route_color "
    "route_text_color",
    "stops.txt": "stop_id stop_name stop_lat stop_lon location_type parent_station platform_code",
    "calendar_dates.txt": "service_id date exception_type",
    "trips.txt": "route_id service_id trip_id trip_headsign trip_short_name direction_id block_id",
    "stop_times.txt": "trip_id arrival_time departure_time stop_id stop_sequence pickup_type "
    "drop_off_type timepoint",
}

_Rows = Iterable[Sequence[object]]


def why_no_feed(timetable: Timetable) -> str | None:
    placed = [each for each in timetable.services.values() if each.timings]
    if not placed:
        return "no service has times."
    if timetable.day is None:
        return "a feed needs a date. Give one with --date."
    for each in placed:
        if each.timings[0].depart < 0 or each.timings[-1].arrive >= LAST_HOUR * HOUR:
            return f"service {quoted(each.id)} runs outside the hours that a feed's day has."
    return None


def write_feed(timetable: Timetable, path: Path) -> list[str]:
    """Writes the placed services as a zip, and says what that lacks before it can be published.

    Raises ValueError if there is a reason `why_no_feed`.
    """
    if (reason := why_no_feed(timetable)) or timetable.day is None:
        raise ValueError(reason)
    publication = announced(timetable)
    tables = _tables(timetable, publication, day_text(timetable.day))
    with whole_file(path) as file, ZipFile(file, "w") as archive:
        for name, headings in _HEADINGS.items():
            member = ZipInfo(name)  # Undated, so that one timetable always gives the same bytes.
            member.external_attr = _READABLE_BY_ALL
            archive.writestr(member, _text(headings.split(), tables[name]), ZIP_DEFLATED)
    return list(_gaps(timetable, publication))


def _text(headings: Sequence[str], rows: _Rows) -> str:
    """Programs read a feed, so no text is guarded as it is for a spreadsheet."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(headings)
    writer.writerows(rows)
    return buffer.getvalue()


def _tables(timetable: Timetable, publication: Publication, day: str) -> dict[str, _Rows]:
    network = timetable.network
    stop_ids = _stop_ids(network, publication)
    return {
        "agency.txt": [
            (_id(each.id), each.name, each.url, network.time_zone, each.language, each.phone)
            for each in publication.agencies.values()
        ],
        "routes.txt": [
            (_id(r.id), _id(r.agency), r.short_name, r.long_name, r.mode, r.colour, r.text_colour)
            for r in publication.routes.values()
        ],
        "stops.txt": _stops(network, publication, stop_ids),
        "calendar_dates.txt": [(day, day, ADDED)],
        "trips.txt": _trips(timetable, publication, day),
        "stop_times.txt": _stop_times(timetable, publication, stop_ids),
    }


def _by_station(publication: Publication) -> dict[str, list[BoardingPoint]]:
    within = defaultdict(list)
    for point in sorted(publication.points.values(), key=lambda each: (each.station, each.id)):
        within[point.station].append(point)
    return within


def _stop_ids(network: Network, publication: Publication) -> dict[str | None, str]:
    """By point. One that shares a station's id keeps it only while it is that whole station."""
    ids = Ids([*network.stations, *publication.points])
    return {
        point.id: _id(ids.new(point.id) if _clashes(point, points, network) else point.id)
        for points in _by_station(publication).values()
        for point in points
    }


def _is_whole_station(points: Sequence[BoardingPoint]) -> bool:
    return len(points) == 1 and points[0].id == points[0].station


def _clashes(point: BoardingPoint, points: Sequence[BoardingPoint], network: Network) -> bool:
    return point.id in network.stations and not _is_whole_station(points)


def _stops(network: Network, publication: Publication, ids: Mapping[str | None, str]) -> _Rows:
    for id, points in _by_station(publication).items():
        station = network.stations[id]
        parent = "" if _is_whole_station(points) else _id(id)
        if parent:
            yield parent, station.name, *_degrees(station.position), _STATION, "", ""
        for point in points:
            name = point.name if parent else station.name
            position = _degrees(point.position or station.position)
            yield ids[point.id], name, *position, _STOP, parent, _id(point.platform or "")


def _degrees(position: tuple[float, float] | None) -> list[str]:
    return ["" if each is None else f"{each:f}" for each in degrees_of(position)]


def _trips(timetable: Timetable, publication: Publication, day: str) -> _Rows:
    for id, trip in publication.trips.items():
        block = _id(timetable.services[id].rake or "")
        yield _id(trip.route), day, _id(id), trip.headsign, trip.short_name, trip.direction, block


def _stop_times(
    timetable: Timetable, publication: Publication, ids: Mapping[str | None, str]
) -> _Rows:
    for id, trip in publication.trips.items():
        timings = halts_of(timetable.services[id], timetable.network)
        for number, (timing, halt) in enumerate(zip(timings, trip.halts, strict=True), start=1):
            arrive = timing.arrive - (trip.boarding if number == 1 else 0)
            depart = timing.depart + (trip.alighting if number == len(timings) else 0)
            rules = (halt.pickup, halt.drop_off, int(not halt.is_estimate))
            yield _id(id), clock_text(arrive), clock_text(depart), ids[halt.point], number, *rules


def _gaps(timetable: Timetable, publication: Publication) -> Iterator[str]:
    network = timetable.network
    if unplaced := [id for id in timetable.services if id not in publication.trips]:
        yield f"The feed leaves out the services that have no times: {listed(unplaced)}."
    if lost := [id for id in _by_station(publication) if network.stations[id].position is None]:
        yield f"Before the feed is published, give {listed(lost)} a position in stations.csv."
    blank = {each.station for each in publication.points.values() if each.platform is None}
    if lacking := [id for id in network.stations if id in blank and network.stations[id].platforms]:
        yield f"Some trains have no platform at {listed(lacking)}, so none reads back from there."
    if not all(agency.url for agency in publication.agencies.values()):
        yield "Before the feed is published, give agency, name and url in publication/agencies.csv."
