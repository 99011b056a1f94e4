"""A feed's stops as stations and boarding points. Only ids join them, never names."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from railstitch.formats import cells
from railstitch.formats.gtfs import values
from railstitch.formats.gtfs.opening import FeedFiles
from railstitch.formats.mistakes import quoted
from railstitch.formats.rows import Column, Row
from railstitch.model.suburban.network import Station
from railstitch.model.suburban.publication import BoardingPoint

_STOPS = (
    Column("stop_id", values.identifier, required=True),
    Column("stop_name", cells.words),
    Column("stop_lat", values.latitude),
    Column("stop_lon", values.longitude),
    Column("parent_station", values.identifier),
    Column("platform_code", values.identifier),
)
_LEVELS = 3
"""A boarding area lies on a platform, and that in a station."""


class Stops(NamedTuple):
    stations: Mapping[str, Station]
    points: Mapping[str, BoardingPoint]

    def platform(self, point: str) -> str | None:
        found = self.points[point]
        return found.platform if self.stations[found.station].platforms else None


def read_stops(feed: FeedFiles, used: Collection[str]) -> Stops:
    """Those that are used, and their stations. One that the feed lacks is left out."""
    rows: dict[str, Row] = {}
    wanted = set(used)
    for _ in range(_LEVELS):
        table = feed.table("stops.txt", _STOPS, values.among(wanted)) if wanted else None
        if table is not None:
            table.refuse_repeats("stop {}", "stop_id")
            rows |= {row["stop_id"]: row for row in table}
            wanted = {row["parent_station"] for row in table} - {None} - rows.keys()
    points = {id: _point(rows[id], _top(rows[id], rows)) for id in sorted(used) if id in rows}
    within = defaultdict(list)
    for point in points.values():
        within[point.station].append(point)
    return Stops({id: _station(rows[id], within[id]) for id in sorted(within)}, points)


def _top(row: Row, rows: Mapping[str, Row]) -> Row:
    for _ in range(_LEVELS):
        parent = row["parent_station"]
        if parent is None or not row.sound:
            return row
        if parent not in rows:
            row.refuse(f"parent_station {quoted(parent)} is no stop of this file. Add it.")
            return row
        row = rows[parent]
    row.refuse("its parent_station leads to no station. A station has no parent of its own.")
    return row


def _position(row: Row) -> tuple[float, float] | None:
    return values.position_of(row["stop_lat"], row["stop_lon"])


def _point(row: Row, station: Row) -> BoardingPoint:
    return BoardingPoint(
        id=row["stop_id"],
        station=station["stop_id"],
        name=row.get("stop_name", station.get("stop_name", station["stop_id"])),
        platform=row["platform_code"],
        position=_position(row) or _position(station),
    )


def _station(row: Row, points: Iterable[BoardingPoint]) -> Station:
    """Its platforms are known only if every train's is."""
    codes = {point.platform or "" for point in points}
    return Station(
        id=row["stop_id"],
        name=row.get("stop_name", row["stop_id"]),
        platforms=() if "" in codes else tuple(sorted(codes, key=_naturally)),
        position=_position(row),
    )


def _naturally(code: str) -> str:
    """Puts platform 2 before platform 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(10), code) + code
