"""Reading the times and platforms of the services that are placed."""

from collections.abc import Mapping, Sequence

from railstitch.formats.mistakes import quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.formats.suburban.network import require_platform
from railstitch.formats.suburban.patterns import grouped
from railstitch.model.suburban.network import Network, Pattern
from railstitch.model.suburban.services import Service, Timing

_REMEDY = "Give one row for each station of the pattern, or none to have the service placed anew."


def read_times(
    table: Table, network: Network, services: Mapping[str, Service], names: Names
) -> dict[str, tuple[Timing, ...]]:
    """Whether they keep the rules is for the check to say, so a faulty timetable still opens."""
    for row in table:
        require_platform(row, network.stations.get(row["station"]), row["platform"])
        if row.sound and row["arrive"] is None and row["depart"] is None:
            row.refuse("there is no time. Fill in arrive, depart or both.")
    timings = {}
    for name, rows in grouped(table, "service").items():
        names.require(rows[0], "these are the times of service", name)
        if name in services and services[name].pattern in network.patterns:
            _check_stations(rows, network.patterns[services[name].pattern])
        timings[name] = tuple(map(_timing, rows))
    return timings


def _check_stations(rows: Sequence[Row], pattern: Pattern) -> None:
    named = f"pattern {quoted(pattern.id)}"
    for row, stop in zip(rows, pattern.stops, strict=False):
        if row["station"] not in (stop.station, None):
            given = quoted(row["station"])
            row.refuse(f"{named} has {quoted(stop.station)} here, not {given}. {_REMEDY}")
            return
    if len(rows) != len(pattern.stops):
        rows[-1].refuse(
            f"{named} has {len(pattern.stops)} stations, and service "
            f"{quoted(rows[-1]['service'])} has times for {len(rows)}. {_REMEDY}"
        )


def _timing(row: Row) -> Timing:
    return Timing(
        station=row["station"],
        arrive=row.get("arrive", row["depart"]),
        depart=row.get("depart", row["arrive"]),
        platform=row["platform"],
    )
