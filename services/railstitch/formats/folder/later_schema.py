"""The tables that format 2 added to an area's folder."""

from railstitch.formats import cells
from railstitch.formats.folder.schema import File
from railstitch.formats.quantities import SPEEDS
from railstitch.formats.rows import Column
from railstitch.model.layout import Direction
from railstitch.model.signalling import Release


def _table(name: str, *columns: Column) -> File:
    return File(name, columns, optional=True, since=2)


SLOW_ORDERS = _table(
    "slow_orders.csv",
    Column("track", cells.name, required=True),
    Column("speed", cells.speed, required=True, units=SPEEDS),
    Column("start", cells.time, required=True),
    Column("end", cells.time, required=True),
    Column("reason", cells.words),
)

TIMETABLE = _table(
    "timetable.csv",
    Column("train", cells.name, required=True),
    Column("run", cells.name),
    Column("at", cells.name, required=True),
    Column("arrival", cells.time),
    Column("departure", cells.time),
    Column("stop_minutes", cells.minutes),
    Column("reverses", cells.yes_or_no),
    Column("tracks", cells.name, many=True),
    Column("platform", cells.name),
    Column("change_cost", cells.money),
)

SIGNALS = _table(
    "signals.csv",
    Column("signal", cells.name, required=True),
    Column("track", cells.name, required=True),
    Column("direction", cells.one_of(Direction), required=True),
    Column("may_wait", cells.yes_or_no),
    Column("safety_zone", cells.name, many=True),
    Column("safety_minutes", cells.minutes),
)

ROUTES = _table(
    "routes.csv",
    Column("route", cells.name, required=True),
    Column("direction", cells.one_of(Direction), required=True),
    Column("tracks", cells.name, required=True, many=True),
    Column("release", cells.one_of(Release)),
)

PATHS = _table(
    "paths.csv",
    Column("train", cells.name, required=True),
    Column("run", cells.name),
    Column("tracks", cells.name, required=True, many=True),
    Column("cost", cells.money),
)

FORMATIONS = _table(
    "formations.csv",
    Column("track", cells.name, required=True),
    Column("arriving", cells.name, required=True, many=True),
    Column("leaving", cells.name, required=True, many=True),
    Column("minutes", cells.minutes, required=True),
)
