"""The files of a timetable folder, and their columns."""

from railstitch.formats import cells
from railstitch.formats.folder.schema import File
from railstitch.formats.rows import Column
from railstitch.formats.suburban.cells import (
    DURATIONS,
    clock,
    day,
    degrees,
    duration,
    whole_number,
)

VERSION = 1
MOST_SERVICES = 100_000
_MOST_PLATFORMS = 100
_MOST_STABLED = 10_000


def _name(column: str, *, required: bool = False, many: bool = False) -> Column:
    return Column(column, cells.name, required=required, many=many)


def _duration(column: str, *, required: bool = False) -> Column:
    return Column(column, duration, required=required, units=DURATIONS)


SETTINGS = File(
    "timetable.toml",
    (Column("name", cells.words), Column("time_zone", cells.time_zone), Column("day", day)),
)

STATIONS = File(
    "stations.csv",
    (
        _name("station", required=True),
        Column("name", cells.words),
        _name("platforms", many=True),
        Column("platform_count", whole_number(_MOST_PLATFORMS)),
        _duration("platform_gap"),
        Column("stabling", whole_number(_MOST_STABLED)),
        _duration("turnaround"),
        _duration("push_in"),
        _duration("pull_out"),
        Column("latitude", degrees(90)),
        Column("longitude", degrees(180)),
    ),
)

LINES = File(
    "lines.csv",
    (
        _name("line", required=True),
        _name("from", required=True),
        _name("to", required=True),
        _duration("run_time", required=True),
        _duration("headway", required=True),
        _name("forks", many=True),
        _name("joins", many=True),
    ),
)

PATTERNS = File(
    "patterns.csv",
    (
        _name("pattern", required=True),
        _name("station", required=True),
        _name("line"),
        _duration("least_dwell"),
        _duration("most_dwell"),
        Column("halts", cells.yes_or_no),
        _name("platforms", many=True),
        _duration("run_time"),
        _name("rake_type"),
    ),
)

EMPTY_RUNS = File(
    "empty_runs.csv",
    (
        _name("from", required=True),
        _name("to", required=True),
        _duration("run_time", required=True),
    ),
    optional=True,
)

SERVICES = File(
    "services.csv",
    (
        _name("service", required=True),
        _name("pattern", required=True),
        Column("wanted", clock),
        Column("earliest", clock),
        Column("latest", clock),
        _duration("window"),
        _name("rake_type"),
        _name("next_service"),
        _name("rake"),
        _name("empty_from"),
        _name("empty_to"),
    ),
    optional=True,
)

DEMAND = File(
    "demand.csv",
    (
        _name("demand", required=True),
        _name("pattern", required=True, many=True),
        Column("count", whole_number(MOST_SERVICES), required=True),
        Column("from", clock, required=True),
        Column("to", clock, required=True),
        _duration("window"),
        _name("rake_type"),
    ),
    optional=True,
)

TIMES = File(
    "times.csv",
    (
        _name("service", required=True),
        _name("station", required=True),
        Column("arrive", clock),
        Column("depart", clock),
        _name("platform"),
    ),
    optional=True,
)
