"""The files of a corridor folder and their columns.

The format grows by optional files, columns and keys only, so that every folder keeps its meaning.
A reader refuses a column that it does not know but overlooks a file, so a new file raises FORMAT.
"""

import re
from typing import NamedTuple

from railstitch.formats import cells
from railstitch.formats.mistakes import Misread, quoted
from railstitch.formats.quantities import DISTANCES, LONG_DISTANCES, SHORT_DISTANCES, SPEEDS
from railstitch.formats.rows import Column
from railstitch.model.area import AreaKind
from railstitch.model.layout import Direction, TrackKind
from railstitch.model.rulebook import Clearance
from railstitch.model.signalling import Release
from railstitch.model.trains import WorkKind
from railstitch.model.units import Units

FORMAT = 2

NO_WAITING = frozenset({TrackKind.CROSSOVER, TrackKind.SWITCH})
"""The kinds of track where a train may not wait unless `may_wait` says so."""

ONLY_BOUNDARY_TRACK = "1"

_LONGEST_AREA_ID = 60
_UNSAFE_FOLDER = re.compile(
    r'[/\\:*?"<>|\x00-\x1f]|^[. ]|[. ]$|^$|\.(csv|toml)$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)',
    re.IGNORECASE,
)


class File(NamedTuple):
    name: str
    columns: tuple[Column, ...]
    optional: bool = False
    since: int = 1
    """The version of the format that brought it."""


def check_area_id(area: str) -> str:
    """An area's id is its folder's name, on whatever system the folder is copied to."""
    if _UNSAFE_FOLDER.search(area) or len(area) > _LONGEST_AREA_ID:
        raise Misread(
            f"{quoted(area)} is not safe as a folder name. Use up to {_LONGEST_AREA_ID} letters, "
            "digits, hyphens and underscores, and no name that Windows reserves, such as CON."
        )
    return area


def _area_id(cell: cells.Cell) -> str:
    return check_area_id(cells.words(cell))


CORRIDOR = File(
    "corridor.toml",
    (
        Column("name", cells.words, required=True),
        Column("time_zone", cells.time_zone, required=True),
        Column("units", cells.one_of(Units), required=True),
        Column("areas", _area_id, required=True, many=True),
    ),
)

BOUNDARIES = File(
    "boundaries.csv",
    (
        Column("boundary", cells.name, required=True),
        Column("name", cells.words),
        Column("area", cells.name, required=True),
        Column("other_area", cells.name, required=True),
    ),
    optional=True,
)

CLASSES = File(
    "classes.csv",
    (
        Column("class", cells.name, required=True),
        Column("name", cells.words),
        Column("priority", cells.priority, required=True),
        Column("delay_cost_per_hour", cells.money, required=True),
        Column("late_cost_per_hour", cells.money),
        Column("late_grace_minutes", cells.minutes, since=2),
        Column("early_cost_per_hour", cells.money, since=2),
        Column("early_grace_minutes", cells.minutes, since=2),
        Column("stop_cost_per_hour", cells.money, since=2),
        Column("call_late_minutes", cells.minutes, many=True, since=2),
        Column("call_cost_per_hour", cells.money, many=True, since=2),
    ),
    optional=True,
)

AREA = File(
    "area.toml",
    (
        Column("id", _area_id, required=True),
        Column("name", cells.words),
        Column("kind", cells.one_of(AreaKind), required=True),
        Column("time_zone", cells.time_zone, required=True),
        Column("units", cells.one_of(Units), required=True),
        Column("start", cells.time, required=True),
        Column("separation_minutes", cells.minutes, required=True),
        Column("clearance", cells.one_of(Clearance), since=2),
        Column("horizon", cells.time, since=2),
        Column("long_trains_in_sidings", cells.yes_or_no, since=2),
        Column("heavy_tons_per_brake", cells.tons, since=2),
        Column("heavy_keeps_main_against", cells.name, many=True, since=2),
        Column("relief_crew_cost", cells.money, since=2),
        Column("release", cells.one_of(Release), since=2),
    ),
)

NODES = File(
    "nodes.csv",
    (
        Column("node", cells.name, required=True),
        Column("place", cells.name),
        Column("name", cells.words),
        Column("milepost", cells.milepost, required=True, units=LONG_DISTANCES),
        Column("boundary", cells.name),
        Column("boundary_track", cells.name),
    ),
)

TRACKS = File(
    "tracks.csv",
    (
        Column("track", cells.name, required=True),
        Column("from", cells.name, required=True),
        Column("to", cells.name, required=True),
        Column("kind", cells.one_of(TrackKind), required=True),
        Column("length", cells.length, required=True, units=DISTANCES),
        Column("speed", cells.speed, required=True, units=SPEEDS),
        Column("reverse_speed", cells.speed, units=SPEEDS),
        Column("one_way", cells.one_of(Direction)),
        Column("may_wait", cells.yes_or_no),
        Column("cost", cells.money),
        Column("blocks", cells.blocks, since=2),
        Column("circuit", cells.name, since=2),
    ),
)

TRAINS = File(
    "trains.csv",
    (
        Column("train", cells.name, required=True),
        Column("run", cells.name),
        Column("class", cells.name, required=True),
        Column("length", cells.length, required=True, units=SHORT_DISTANCES),
        Column("max_speed", cells.speed, units=SPEEDS),
        Column("from", cells.words, many=True),
        Column("to", cells.words, required=True, many=True),
        Column("entry", cells.time),
        Column("projected_exit", cells.time),
        Column("want", cells.time),
        Column("min_dwell_minutes", cells.minutes),
        Column("on_track", cells.name),
        Column("to_go", cells.distance, units=DISTANCES),
        Column("tail_tracks", cells.name, many=True),
        Column("direction", cells.one_of(Direction)),
        Column("speed_factor", cells.factor, since=2),
        Column("braking_minutes", cells.minutes, since=2),
        Column("starting_minutes", cells.minutes, since=2),
        Column("hazmat", cells.yes_or_no, since=2),
        Column("tons_per_brake", cells.tons, since=2),
        Column("crew_limit", cells.time, since=2),
    ),
)

WORK = File(
    "work.csv",
    (
        Column("train", cells.name, required=True),
        Column("run", cells.name),
        Column("kind", cells.one_of(WorkKind), required=True),
        Column("minutes", cells.minutes, required=True),
        Column("tracks", cells.name, required=True, many=True),
    ),
    optional=True,
)

PERMISSIONS = File(
    "permissions.csv",
    (
        Column("track", cells.name, required=True),
        Column("train", cells.name),
        Column("run", cells.name),
        Column("class", cells.name),
        Column("direction", cells.one_of(Direction)),
        Column("allowed", cells.yes_or_no, required=True),
        Column("cost", cells.money),
        Column("cost_per_hour", cells.money, since=2),
    ),
    optional=True,
)

CLOSURES = File(
    "closures.csv",
    (
        Column("track", cells.name, required=True),
        Column("start", cells.time, required=True),
        Column("end", cells.time, required=True),
        Column("reason", cells.words),
    ),
    optional=True,
)
