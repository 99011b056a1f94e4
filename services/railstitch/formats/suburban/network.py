"""Reading stations, lines and empty runs."""

from collections import Counter

from railstitch.formats.mistakes import quoted, suggestion
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.suburban.network import EmptyRun, Line, Station


def read_stations(table: Table) -> dict[str, Station]:
    table.refuse_repeats("station {}", "station", remedy="Give each its own id.")
    stations = [_station(row) for row in table]
    return {each.id: each for row, each in zip(table, stations, strict=True) if row.sound}


def read_lines(table: Table, stations: Names) -> dict[str, Line]:
    table.refuse_repeats("line {}", "line", remedy="Give each its own id.")
    names = table.names("line")
    rows = {row["line"]: row for row in table}
    for row in table:
        _check_ends(row, "the line", stations)
        for column, end, verb in (("forks", "from", "begins"), ("joins", "to", "ends")):
            for other in row.get(column, ()):
                names.require(row, f"{column} names line", other)
                if other in rows:
                    _check_meeting(row, rows[other], end, verb)
    return {row["line"]: _line(row) for row in table if row.sound}


def read_empty_runs(table: Table, stations: Names) -> tuple[EmptyRun, ...]:
    table.refuse_repeats("this empty run from {}", "from", "to")
    for row in table:
        _check_ends(row, "the empty run", stations)
    return tuple(
        EmptyRun(origin=row["from"], destination=row["to"], run_time=row["run_time"])
        for row in table
        if row.sound
    )


def require_platform(row: Row, station: Station | None, platform: str | None) -> None:
    """A station whose platforms are not known may have any."""
    if station and station.platforms and platform and platform not in station.platforms:
        row.refuse(
            f"station {quoted(station.id)} has no platform {quoted(platform)}."
            + suggestion(platform, station.platforms)
        )


def refuse_repeated_platforms(row: Row) -> None:
    for platform, count in Counter(row.get("platforms", ())).items():
        if count > 1:
            row.refuse(f"platform {quoted(platform)} is listed twice. List it once.")


def _station(row: Row) -> Station:
    return Station(
        id=row["station"],
        name=row.get("name", row["station"]),
        platforms=_platforms(row),
        platform_gap=row.get("platform_gap", 0),
        stabling=row["stabling"],
        turnaround=row.get("turnaround", 0),
        push_in=row.get("push_in", 0),
        pull_out=row.get("pull_out", 0),
        position=_position(row),
    )


def _platforms(row: Row) -> tuple[str, ...]:
    refuse_repeated_platforms(row)
    named: tuple[str, ...] = row.get("platforms", ())
    count = row["platform_count"]
    if count == 0:
        row.refuse("platform_count is 0. Leave it empty for platforms that set no limit.")
    elif named and count not in (None, len(named)):
        row.refuse(f"platform_count is {count}, but platforms lists {len(named)}. Give only one.")
    return named or tuple(str(number + 1) for number in range(count or 0))


def _position(row: Row) -> tuple[float, float] | None:
    latitude, longitude = row["latitude"], row["longitude"]
    if row.sound and (latitude is None) != (longitude is None):
        row.refuse("a position needs both latitude and longitude. Give both or neither.")
    return None if latitude is None or longitude is None else (latitude, longitude)


def _check_ends(row: Row, what: str, stations: Names) -> None:
    stations.require(row, f"{what} begins at", row["from"])
    stations.require(row, f"{what} ends at", row["to"])


def _check_meeting(row: Row, other: Row, end: str, verb: str) -> None:
    if other is row:
        row.refuse("a line cannot fork from or join itself. Name only the other lines.")
    elif row[end] and other[end] and row[end] != other[end]:
        row.refuse(
            f"line {quoted(other['line'])} {verb} at {quoted(other[end])}, and this one at "
            f"{quoted(row[end])}, so they share no track there. Name a line that {verb} here."
        )


def _line(row: Row) -> Line:
    return Line(
        id=row["line"],
        origin=row["from"],
        destination=row["to"],
        run_time=row["run_time"],
        headway=row["headway"],
        forks=row.get("forks", ()),
        joins=row.get("joins", ()),
    )
