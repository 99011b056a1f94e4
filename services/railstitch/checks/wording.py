"""Times, places and work as a dispatcher reads them."""

from datetime import datetime
from zoneinfo import ZoneInfo

from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.trains import WorkKind
from railstitch.model.units import HOUR, KILOMETRE, MILE, MINUTE, Units


def local_time(time: int, time_zone: str | None) -> str:
    """With the zone's abbreviation, which tells apart the two hours of a clock change."""
    if time_zone is None:
        return f"time {time}"
    try:
        return f"{datetime.fromtimestamp(time, ZoneInfo(time_zone)):%Y-%m-%d %H:%M:%S %Z}"
    except (OverflowError, OSError, ValueError):
        return f"time {time}"


def duration(seconds: int) -> str:
    hours, rest = divmod(abs(seconds), HOUR)
    counts = zip((hours, *divmod(rest, MINUTE)), ("h", "min", "s"), strict=True)
    text = " ".join(f"{count} {unit}" for count, unit in counts if count) or "0 s"
    return f"-{text}" if seconds < 0 else text


def speed(area: Area, km_an_hour: float) -> str:
    if area.units is Units.IMPERIAL:
        return f"{km_an_hour * KILOMETRE / MILE:g} mph"
    return f"{km_an_hour:g} km/h"


def node_name(area: Area, node: str) -> str:
    """Two places may have one name, so the node's id is always shown."""
    name = area.nodes[node].name if node in area.nodes else node
    return f"node {node}" if name == node else f"node {node} ({name})"


def track_name(area: Area, track: Track) -> str:
    ends = dict.fromkeys(area.nodes[node].name for node in (track.start, track.end))
    return f"track {track.id} ({' - '.join(ends)})"


def work_name(kind: WorkKind) -> str:
    return "fuelling" if kind == WorkKind.FUEL else kind.replace("_", " ")
