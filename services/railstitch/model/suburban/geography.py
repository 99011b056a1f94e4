"""Where a service day lies in real time, and how far apart two places are."""

import math
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from railstitch.model.units import HOUR

_EARTH_RADIUS = 6_371_000
_NOON = 12

Position = tuple[float, float]


def day_start(day: date, time_zone: str) -> int:
    """Seconds since 1970 at noon less 12 hours, which is midnight unless the clocks change."""
    return int(datetime.combine(day, time(_NOON), ZoneInfo(time_zone)).timestamp()) - _NOON * HOUR


def distance_between(one: Position | None, other: Position | None) -> float | None:
    """Metres as the crow flies, if both are known."""
    if one is None or other is None:
        return None
    north, east, other_north, other_east = map(math.radians, (*one, *other))
    across = math.cos(north) * math.cos(other_north) * math.sin((other_east - east) / 2) ** 2
    chord = math.sqrt(math.sin((other_north - north) / 2) ** 2 + across)
    return 2 * _EARTH_RADIUS * math.asin(min(1.0, chord))
