"""The files of a RAS folder and their columns. They count in minutes, miles and mph."""

from enum import StrEnum

from railstitch.formats import cells
from railstitch.formats.cells import Cell
from railstitch.formats.folder.schema import File
from railstitch.formats.mistakes import Misread, quoted
from railstitch.formats.numbers import parse_number
from railstitch.formats.quantities import MILES, MPH, Unit
from railstitch.formats.ras.rules import START
from railstitch.formats.rows import Column
from railstitch.model.units import MINUTE

_MOST_MINUTES = 100_000


class ArcType(StrEnum):
    SINGLE_MAIN = "0"
    MAIN_1 = "1"
    MAIN_2 = "2"
    SIDING = "s"
    SWITCH = "sw"
    CROSSOVER = "c"


class Heading(StrEnum):
    EASTBOUND = "eastbound"
    WESTBOUND = "westbound"


class _Measured(Column):
    """It has one unit, which its heading does not name."""

    def headings(self) -> dict[str, Unit | None]:
        return {self.name: self.units[0]}


def _time(cell: Cell) -> int:
    minutes = parse_number(cell.text, cell.notation)
    if abs(minutes) > _MOST_MINUTES:
        raise Misread(f"{quoted(cell.text)} must be within {_MOST_MINUTES:,} minutes of 0.")
    return START + round(minutes * MINUTE)


def _not_used(name: str) -> Column:
    return Column(name, lambda _: None)


NODES = File(
    "input_rail_node.csv",
    (
        Column("node_id", cells.name, required=True),
        Column("name", cells.words),
        _Measured("location_x", cells.milepost, units=(MILES,)),
        _Measured("tsdiagram_x", cells.milepost, units=(MILES,)),
        _not_used("location_y"),
        _not_used("tsdiagram_y"),
    ),
)
ARCS = File(
    "input_rail_arc.csv",
    (
        Column("arc_id", cells.name, required=True),
        Column("a_node_id", cells.name, required=True),
        Column("b_node_id", cells.name, required=True),
        _Measured("length", cells.length, required=True, units=(MILES,)),
        Column("bidirectional_flag", cells.yes_or_no),
        Column("track_type", cells.one_of(ArcType), required=True),
        _Measured("default_ab_speed_per_hour", cells.speed, required=True, units=(MPH,)),
        _Measured("default_ba_speed_per_hour", cells.speed, units=(MPH,)),
        _not_used("name"),
    ),
)
TRACK_TYPES = File(
    "input_track_type.csv",
    (
        Column("track_type_code", cells.one_of(ArcType), required=True),
        _Measured("max_speed", cells.speed, units=(MPH,)),
        _not_used("name"),
    ),
    optional=True,
)
TRAINS = File(
    "input_train_info.csv",
    (
        Column("train_header", cells.name, required=True),
        Column("entry_time", _time, required=True),
        Column("origin_node_id", cells.name, required=True),
        Column("destination_node_id", cells.name, required=True),
        Column("direction", cells.one_of(Heading), required=True),
        Column("speed_multiplier", cells.factor, required=True),
        _Measured("train_length", cells.length, required=True, units=(MILES,)),
        Column("tob", cells.tons),
        Column("hazmat", cells.yes_or_no),
        Column("terminal_want_time", _time),
        _not_used("sa_status_at_origin"),
    ),
)
SCHEDULE = File(
    "input_train_schedule_arrival.csv",
    (
        Column("train_header", cells.name, required=True),
        Column("node_id", cells.name, required=True),
        Column("schedule_arrival_time", _time, required=True),
    ),
    optional=True,
)
MAINTENANCE = File(
    "input_MOW.csv",
    (
        Column("a_node_id", cells.name, required=True),
        Column("b_node_id", cells.name, required=True),
        Column("start_time_in_min", _time, required=True),
        Column("end_time_in_min", _time, required=True),
    ),
    optional=True,
)

FILES = (NODES, ARCS, TRACK_TYPES, TRAINS, SCHEDULE, MAINTENANCE)
