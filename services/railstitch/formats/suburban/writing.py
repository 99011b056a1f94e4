"""A timetable as the rows of its folder's tables."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from railstitch.formats.cells import LIST_MARK
from railstitch.formats.folder.schema import File
from railstitch.formats.rows import Column
from railstitch.formats.sheets import Value, write_table
from railstitch.formats.suburban import schema
from railstitch.formats.suburban.cells import clock
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.network import EmptyRun, Line, Pattern, Station
from railstitch.model.suburban.services import Service, Timetable

_Fields = Mapping[str, Any]

_SHORTHANDS = {(schema.STATIONS, "platform_count"), (schema.SERVICES, "window")}
"""Columns that say in short what others say in full."""


def write_tables(timetable: Timetable, folder: Path) -> None:
    """Tables with no rows are written too: they show the columns, and replace older ones."""
    network, services = timetable.network, timetable.services.values()
    tables: dict[File, list[_Fields]] = {
        schema.STATIONS: list(map(_station, network.stations.values())),
        schema.LINES: [{"line": line.id, **_way(line)} for line in network.lines.values()],
        schema.PATTERNS: [row for each in network.patterns.values() for row in _stops(each)],
        schema.EMPTY_RUNS: list(map(_way, network.empty_runs)),
        schema.SERVICES: [_service(each, network.patterns[each.pattern]) for each in services],
        schema.DEMAND: [],
        schema.TIMES: [
            {"service": each.id, **vars(timing)} for each in services for timing in each.timings
        ],
    }
    for file, rows in tables.items():
        _write(folder, file, rows)


def _station(station: Station) -> _Fields:
    latitude, longitude = station.position or (None, None)
    return {**vars(station), "station": station.id, "latitude": latitude, "longitude": longitude}


def _way(way: Line | EmptyRun) -> _Fields:
    return {**vars(way), "from": way.origin, "to": way.destination}


def _stops(pattern: Pattern) -> Iterator[_Fields]:
    for place, stop in enumerate(pattern.stops):
        rake_type = None if place else pattern.rake_type
        yield {**vars(stop), "pattern": pattern.id, "rake_type": rake_type}


def _service(service: Service, pattern: Pattern) -> _Fields:
    own_type = None if service.rake_type == pattern.rake_type else service.rake_type
    return {**vars(service), "service": service.id, "rake_type": own_type}


def _write(folder: Path, file: File, rows: Sequence[_Fields]) -> None:
    columns = [each for each in file.columns if (file, each.name) not in _SHORTHANDS]
    header = [next(iter(column.headings())) for column in columns]
    cells = ([_cell(column, row[column.name]) for column in columns] for row in rows)
    write_table(folder / file.name, header, cells)


def _cell(column: Column, value: Any) -> Value:
    if value is None:
        return None
    if column.many:
        return LIST_MARK.join(value)
    if column.read is clock:
        return clock_text(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return Decimal(repr(value))
    return value if isinstance(value, int) else str(value)
