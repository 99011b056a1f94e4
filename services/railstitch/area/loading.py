"""Opening an area's folder, whichever kind it is."""

from pathlib import Path

from railstitch.area.classic.outside import OutsideSource, Remote
from railstitch.area.displib.source import DisplibSource
from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import Source
from railstitch.formats.area import read_area
from railstitch.formats.displib_parts import PART_FILE, read_part


def load_source(folder: Path, planner: Remote | None = None) -> Source:
    """A railway area or a part of a DISPLIB problem. Reads nothing outside the folder.

    `planner` is the desk's own, for a railway area. Raises InputError with every mistake found.
    """
    if planner is not None:
        return OutsideSource(read_area(folder), planner)
    if (folder / PART_FILE).is_file():
        return DisplibSource(read_part(folder))
    return RailwaySource(read_area(folder))
