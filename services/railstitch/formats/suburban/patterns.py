"""Reading patterns: one row for each station, in running order."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from railstitch.formats.mistakes import listed, quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.formats.suburban.network import refuse_repeated_platforms, require_platform
from railstitch.model.suburban.network import Pattern, Station, Stop


def read_patterns(
    table: Table, stations: Mapping[str, Station], station_names: Names, lines: Table
) -> dict[str, Pattern]:
    ways = _Ways(lines)
    for row in table:
        station_names.require(row, "the pattern calls at", row["station"])
        _check_stop(row, stations.get(row["station"]))
    patterns = {}
    for name, rows in grouped(table, "pattern").items():
        if len(rows) == 1:
            rows[0].refuse(f"pattern {quoted(name)} has one station. Add a row for each other.")
        nexts = [*rows[1:], None]
        stops = tuple(_stop(row, after, ways) for row, after in zip(rows, nexts, strict=True))
        pattern = Pattern(id=name, stops=stops, rake_type=_rake_type(rows))
        if all(row.sound for row in rows):
            patterns[name] = pattern
    return patterns


def grouped(table: Table, column: str) -> dict[str, list[Row]]:
    """The rows for each name in a column, in the file's order."""
    groups = defaultdict(list)
    for row in table:
        if row[column] is not None:
            groups[row[column]].append(row)
    return groups


class _Ways:
    """Finds the line from one station of a pattern to the next."""

    def __init__(self, lines: Table) -> None:
        self._sound = lines.sound
        self._names = lines.names("line")
        self._between: dict[tuple[str, str], list[str]] = defaultdict(list)
        for row in lines:
            self._between[row["from"], row["to"]].append(row["line"])

    def line(self, row: Row, after: Row) -> str | None:
        given: str | None = row["line"]
        self._names.require(row, "the pattern leaves by line", given)
        if not (self._sound and row.sound and after.sound):
            return given
        choices = self._between[row["station"], after["station"]]
        step = f"from {quoted(row['station'])} to {quoted(after['station'])}"
        if not choices:
            row.refuse(f"no line runs {step}. Add one, or a row for each station between them.")
        elif given is None and len(choices) > 1:
            row.refuse(f"several lines run {step}. Fill in line: {listed(choices, 'or')}.")
        elif given is not None and given not in choices:
            row.refuse(f"line {quoted(given)} does not run {step}. Use {listed(choices, 'or')}.")
        return given or next(iter(choices), None)


def _check_stop(row: Row, station: Station | None) -> None:
    refuse_repeated_platforms(row)
    for platform in row.get("platforms", ()):
        require_platform(row, station, platform)
    if row["most_dwell"] is not None and row["most_dwell"] < row.get("least_dwell", 0):
        row.refuse("most_dwell is less than least_dwell. Exchange them.")


def _stop(row: Row, after: Row | None, ways: _Ways) -> Stop:
    if after is None and row.sound and (row["line"] or row["run_time"] is not None):
        row.refuse(
            "this is the pattern's last station, but it has a line or a run time onward. "
            "Clear that, or add a row for the next station."
        )
    least_dwell = row.get("least_dwell", 0)
    return Stop(
        station=row["station"],
        line=ways.line(row, after) if after else None,
        least_dwell=least_dwell,
        most_dwell=row.get("most_dwell", least_dwell),
        halts=row.get("halts", True),
        platforms=row.get("platforms", ()),
        run_time=row["run_time"],
    )


def _rake_type(rows: Sequence[Row]) -> str:
    given = [row for row in rows if row["rake_type"]]
    for row in given[1:]:
        if row["rake_type"] != given[0]["rake_type"]:
            row.refuse(
                f"row {given[0].number} gives this pattern the rake type "
                f"{quoted(given[0]['rake_type'])}. Give it once."
            )
    return str(given[0]["rake_type"]) if given else ""
