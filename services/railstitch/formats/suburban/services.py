"""Reading services, asked for one by one or in aggregate."""

from collections.abc import Iterator

from railstitch.formats import cells
from railstitch.formats.mistakes import Misread, quoted
from railstitch.formats.numbers import Notation
from railstitch.formats.rows import Names, Row, Table
from railstitch.formats.suburban.schema import MOST_SERVICES
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.services import Service

_PAST_MIDNIGHT = "Count on past midnight, as in 24:10."


def read_services(table: Table, patterns: Names, stations: Names) -> dict[str, Service]:
    table.refuse_repeats("service {}", "service", remedy="Give each its own id.")
    table.refuse_repeats("a fixed link to {}", "next_service", remedy="One rake runs a service.")
    services = {}
    for row in table:
        patterns.require(row, "the service runs to pattern", row["pattern"])
        stations.require(row, "its rake comes empty from", row["empty_from"])
        stations.require(row, "its rake goes empty to", row["empty_to"])
        if row.sound and (window := _window(row)):
            services[row["service"]] = _service(row, *window)
    return services


def read_demand(table: Table, patterns: Names, taken: Names) -> dict[str, Service]:
    """Each row's services are spread evenly, and numbered after its name."""
    table.refuse_repeats("demand {}", "demand", remedy="Give each its own name.")
    services: dict[str, Service] = {}
    for row in table:
        for pattern in row.get("pattern", ()):
            patterns.require(row, "the demand is for pattern", pattern)
        if row.sound:
            _check_demand(row, len(services))
        made = {each.id: each for each in _spread(row)} if row.sound else {}
        if clash := next((name for name in made if name in (taken.known or ())), None):
            row.refuse(f"it makes service {quoted(clash)}, as {taken.source} does. Rename one.")
        services |= made
    return services


def check_fixed_links(table: Table, services: Names) -> None:
    following = {row["service"]: row["next_service"] for row in table if row["service"]}
    for row in table:
        services.require(row, "next_service is", row["next_service"])
    seen: set[str] = set()
    for row in table:
        name, steps = row["service"], 0
        while name in following and name not in seen:
            seen.add(name)
            name, steps = following[name], steps + 1
        if steps and name == row["service"]:
            row.refuse("the fixed links from this service lead back to it. Clear one of them.")


def _window(row: Row) -> tuple[int, int, int] | None:
    """The earliest, wanted and latest start."""
    earliest, wanted, latest = row["earliest"], row["wanted"], row["latest"]
    if wanted is None and None in (earliest, latest):
        row.refuse("the service has no start. Fill in wanted, or both earliest and latest.")
        return None
    if row["window"] is not None and (earliest, latest) != (None, None):
        row.refuse("window says the same as earliest and latest. Give one or the other.")
        return None
    if wanted is None:
        wanted = (earliest + latest) // 2
    earliest = row.get("earliest", wanted - row.get("window", 0))
    latest = row.get("latest", wanted + row.get("window", 0))
    span = f"from {clock_text(earliest)} to {clock_text(latest)}"
    if earliest > latest:
        row.refuse(f"the window {span} ends before it begins. {_PAST_MIDNIGHT}")
    elif not earliest <= wanted <= latest:
        row.refuse(f"wanted {clock_text(wanted)} is outside the window {span}. Widen the window.")
    return (earliest, wanted, latest) if row.sound else None


def _service(row: Row, earliest: int, wanted: int, latest: int) -> Service:
    return Service(
        id=row["service"],
        pattern=row["pattern"],
        earliest=earliest,
        latest=latest,
        wanted=wanted,
        rake_type=row.get("rake_type", ""),
        next_service=row["next_service"],
        rake=row["rake"],
        empty_from=row["empty_from"],
        empty_to=row["empty_to"],
    )


def _check_demand(row: Row, made: int) -> None:
    if row["to"] <= row["from"]:
        row.refuse(f"to must be later than from. {_PAST_MIDNIGHT}")
    if made + row["count"] > MOST_SERVICES:
        row.refuse(f"the demand passes the limit of {MOST_SERVICES:,} services. Lower the count.")
    try:
        cells.name(cells.Cell(f"{row['demand']}-{row['count']}", Notation(), "UTC"))
    except Misread as error:
        row.refuse(f"the id of its service {error} Shorten the name.")


def _spread(row: Row) -> Iterator[Service]:
    """The first is wanted at `from`, and the last one interval before `to`."""
    count, span, patterns = row["count"], row["to"] - row["from"], row["pattern"]
    for place in range(count):
        wanted = row["from"] + place * span // count
        window = row.get("window", span // count // 2)
        yield Service(
            id=f"{row['demand']}-{place + 1:0{len(str(count))}}",
            pattern=patterns[place % len(patterns)],
            earliest=wanted - window,
            latest=wanted + window,
            wanted=wanted,
            rake_type=row.get("rake_type", ""),
        )
