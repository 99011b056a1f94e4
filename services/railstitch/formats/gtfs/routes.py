"""A feed's agencies, and those of its routes that run on rails."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from railstitch.formats import cells
from railstitch.formats.gtfs import values
from railstitch.formats.gtfs.opening import FeedFiles
from railstitch.formats.mistakes import listed, quoted, refusal
from railstitch.formats.rows import Column, Row, Table
from railstitch.model.suburban.publication import Agency, PublicRoute

RAILWAY = 2
_RAIL_MODES = {
    "tram": (0, 5, *range(900, 1000)),
    "metro": (1, 12, *range(400, 700)),
    "rail": (RAILWAY, *range(100, 200), *range(300, 400)),
    "funicular": (7, *range(1400, 1500)),
}
"""The basic route types, and the extended ones."""

KIND_OF_MODE = {mode: kind for kind, modes in _RAIL_MODES.items() for mode in modes}
SOLE_AGENCY = "1"
"""The id that is given to a feed's only agency, if it has none."""

_AGENCY = (
    Column("agency_name", cells.words, required=True),
    Column("agency_timezone", cells.time_zone, required=True),
    Column("agency_id", values.identifier),
    *(Column(name, cells.words) for name in ("agency_url", "agency_lang", "agency_phone")),
)
_ROUTES = (
    Column("route_type", values.whole, required=True),
    Column("route_id", values.identifier, required=True),
    Column("agency_id", values.identifier),
    *(
        Column(f"route_{n}", cells.words)
        for n in ("short_name", "long_name", "color", "text_color")
    ),
)


class Operators(NamedTuple):
    agencies: Mapping[str, Agency]
    time_zones: Mapping[str, str]
    routes: Mapping[str, PublicRoute]


def read_operators(feed: FeedFiles) -> Operators:
    agencies = feed.table("agency.txt", _AGENCY)
    routes = feed.table("routes.txt", _ROUTES, _may_be_rail)
    if not routes.rows:
        cause = "no route has the route_type of a railway, a metro or a tram. Give a rail feed."
        raise refusal(routes.file, cause)
    _name_agencies(agencies, routes)
    agencies.refuse_repeats("agency {}", "agency_id")
    routes.refuse_repeats("route {}", "route_id")
    feed.mistakes.raise_any()
    return Operators(
        {row["agency_id"]: _agency(row) for row in agencies},
        {row["agency_id"]: row["agency_timezone"] for row in agencies},
        {row["route_id"]: _route(row) for row in routes},
    )


def time_zone_of(feed: FeedFiles, operators: Operators, agencies: Sequence[str]) -> str:
    zones = sorted({operators.time_zones[agency] for agency in agencies})
    if len(zones) > 1:
        cause = f"the rail agencies are in {listed(zones)}. A feed has one agency_timezone."
        raise refusal(feed.path / "agency.txt", cause)
    return zones[0]


def _may_be_rail(texts: Sequence[str]) -> bool:
    """A route whose type cannot be read is kept, to be refused."""
    try:
        return int(texts[0]) in KIND_OF_MODE
    except ValueError:
        return True


def _name_agencies(agencies: Table, routes: Table) -> None:
    """Where there is only one agency, nothing needs to name it."""
    named = (row["agency_id"] for row in (*agencies, *routes) if row["agency_id"])
    sole = next(named, SOLE_AGENCY) if len(agencies.rows) == 1 else None
    for row in (*agencies, *routes):
        row.values["agency_id"] = row.get("agency_id", sole)
        if row["agency_id"] is None and row.sound:
            row.refuse("agency_id is empty, but agency.txt has not just one agency. Fill it in.")
    known = agencies.names("agency_id")
    for row in routes:
        known.require(row, f"route {quoted(row.get('route_id', ''))} is run by", row["agency_id"])


def _agency(row: Row) -> Agency:
    return Agency(
        id=row["agency_id"],
        name=row["agency_name"],
        url=row.get("agency_url", ""),
        language=row.get("agency_lang", ""),
        phone=row.get("agency_phone", ""),
    )


def _route(row: Row) -> PublicRoute:
    return PublicRoute(
        id=row["route_id"],
        agency=row["agency_id"],
        mode=row["route_type"],
        short_name=row.get("route_short_name", ""),
        long_name=row.get("route_long_name", ""),
        colour=row.get("route_color", ""),
        text_colour=row.get("route_text_color", ""),
    )
