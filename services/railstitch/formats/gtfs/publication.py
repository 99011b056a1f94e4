"""The subfolder of a timetable folder that keeps what a feed tells passengers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from railstitch.formats import cells
from railstitch.formats.folder.opening import open_table
from railstitch.formats.folder.schema import File
from railstitch.formats.gtfs import values
from railstitch.formats.mistakes import Mistakes
from railstitch.formats.rows import Column, Row, Table
from railstitch.formats.sheets import Value, write_table
from railstitch.model.suburban.publication import (
    LAST_BOARDING_RULE,
    Agency,
    BoardingPoint,
    Halt,
    Publication,
    PublicRoute,
    Trip,
)

FOLDER = "publication"

_AGENCIES, _ROUTES, _POINTS = "agencies.csv", "routes.csv", "points.csv"
_TRIPS, _HALTS = "trips.csv", "halts.csv"
_COLUMNS = {
    _AGENCIES: (
        Column("agency", cells.name, required=True),
        Column("name", cells.words, required=True),
        *(Column(name, cells.words) for name in ("url", "language", "phone")),
    ),
    _ROUTES: (
        Column("route", cells.name, required=True),
        Column("agency", cells.name, required=True),
        Column("mode", values.whole, required=True),
        *(Column(n, cells.words) for n in ("short_name", "long_name", "colour", "text_colour")),
    ),
    _POINTS: (
        Column("point", cells.name, required=True),
        Column("station", cells.name, required=True),
        Column("name", cells.words, required=True),
        Column("platform", cells.name),
        Column("latitude", values.latitude),
        Column("longitude", values.longitude),
    ),
    _TRIPS: (
        Column("service", cells.name, required=True),
        Column("route", cells.name, required=True),
        Column("headsign", cells.words),
        Column("short_name", cells.words),
        Column("direction", values.code(0, 1)),
        Column("block", cells.name),
        Column("boarding_seconds", values.whole),
        Column("alighting_seconds", values.whole),
        Column("halts", cells.name),
    ),
    _HALTS: (
        Column("halts", cells.name, required=True),
        Column("point", cells.name),
        Column("pickup", values.code(0, LAST_BOARDING_RULE)),
        Column("drop_off", values.code(0, LAST_BOARDING_RULE)),
        Column("estimate", cells.yes_or_no),
    ),
}
FILES = tuple(f"{FOLDER}/{name}" for name in _COLUMNS)


def read_publication(folder: Path, mistakes: Mistakes) -> Publication:
    """Every table is optional, and so is the subfolder."""
    tables = {name: _open(folder / FOLDER / name, mistakes) for name in _COLUMNS}
    _check_names(tables)
    sound = {name: [row for row in table if row.sound] for name, table in tables.items()}
    halts: dict[str, list[Halt]] = defaultdict(list)
    for row in sound[_HALTS]:
        halts[row["halts"]].append(_halt(row))
    return Publication(
        agencies={row["agency"]: _agency(row) for row in sound[_AGENCIES]},
        routes={row["route"]: _route(row) for row in sound[_ROUTES]},
        points={row["point"]: _point(row) for row in sound[_POINTS]},
        trips={row["service"]: _trip(row, halts.get(row["halts"], ())) for row in sound[_TRIPS]},
    )


def write_publication(publication: Publication, folder: Path) -> None:
    """With nothing to keep, the tables of an earlier timetable are removed."""
    if publication == Publication():
        for name in FILES:
            (folder / name).unlink(missing_ok=True)
        return
    for name, rows in _rows(publication):
        write_table(folder / FOLDER / name, [column.name for column in _COLUMNS[name]], rows)


def _open(path: Path, mistakes: Mistakes) -> Table:
    return open_table(path.parent, File(path.name, _COLUMNS[path.name], optional=True), mistakes)


def _check_names(tables: dict[str, Table]) -> None:
    for name in (_AGENCIES, _ROUTES, _POINTS, _TRIPS):
        key = _COLUMNS[name][0].name
        tables[name].refuse_repeats(key + " {}", key)
    for name, column, source in (
        (_ROUTES, "agency", _AGENCIES),
        (_TRIPS, "route", _ROUTES),
        (_TRIPS, "halts", _HALTS),
        (_HALTS, "point", _POINTS),
    ):
        known = tables[source].names(column)
        for row in tables[name]:
            known.require(row, f"this names {column}", row[column])


def _texts(row: Row, *columns: str) -> dict[str, str]:
    return {column: row.get(column, "") for column in columns}


def _agency(row: Row) -> Agency:
    return Agency(id=row["agency"], **_texts(row, "name", "url", "language", "phone"))


def _route(row: Row) -> PublicRoute:
    names = _texts(row, "short_name", "long_name", "colour", "text_colour")
    return PublicRoute(id=row["route"], agency=row["agency"], mode=row["mode"], **names)


def _point(row: Row) -> BoardingPoint:
    return BoardingPoint(
        id=row["point"],
        station=row["station"],
        name=row["name"],
        platform=row["platform"],
        position=values.position_of(row["latitude"], row["longitude"]),
    )


def _halt(row: Row) -> Halt:
    return Halt(
        point=row["point"],
        pickup=row.get("pickup", 0),
        drop_off=row.get("drop_off", 0),
        is_estimate=row.get("estimate", False),
    )


def _trip(row: Row, halts: Iterable[Halt]) -> Trip:
    return Trip(
        route=row["route"],
        headsign=row.get("headsign", ""),
        short_name=row.get("short_name", ""),
        direction=row["direction"],
        block=row["block"],
        boarding=row.get("boarding_seconds", 0),
        alighting=row.get("alighting_seconds", 0),
        halts=tuple(halts),
    )


def _rows(publication: Publication) -> Iterator[tuple[str, Iterable[Sequence[Value]]]]:
    """Many trips have the same halts, so each list of them is written once, under a name."""
    distinct = dict.fromkeys(trip.halts for trip in publication.trips.values() if trip.halts)
    lists = {halts: f"H{number}" for number, halts in enumerate(distinct, start=1)}
    yield _AGENCIES, [tuple(vars(each).values()) for each in publication.agencies.values()]
    yield _ROUTES, [tuple(vars(each).values()) for each in publication.routes.values()]
    yield _POINTS, map(_point_row, publication.points.values())
    yield _TRIPS, [_trip_row(id, t, lists.get(t.halts)) for id, t in publication.trips.items()]
    yield _HALTS, [_halt_row(name, halt) for halts, name in lists.items() for halt in halts]


def _point_row(point: BoardingPoint) -> Sequence[Value]:
    return point.id, point.station, point.name, point.platform, *values.degrees_of(point.position)


def _trip_row(service: str, trip: Trip, halts: str | None) -> Sequence[Value]:
    names = (service, trip.route, trip.headsign, trip.short_name, trip.direction, trip.block)
    return *names, trip.boarding or None, trip.alighting or None, halts


def _halt_row(name: str, halt: Halt) -> Sequence[Value]:
    estimate = "yes" if halt.is_estimate else None
    return name, halt.point, halt.pickup or None, halt.drop_off or None, estimate
