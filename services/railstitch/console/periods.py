"""A time zone's offsets, so that a page shows railway time whatever the browser believes."""

from bisect import bisect_left
from datetime import datetime
from zoneinfo import ZoneInfo

from railstitch.console.graph_shapes import Period
from railstitch.model.units import HOUR

_DAY = 24 * HOUR


def periods_between(first: int, last: int, time_zone: str) -> list[Period]:
    """The offset in force at `first`, and each change of it until `last`."""
    zone = ZoneInfo(time_zone)

    def period(time: int) -> Period:
        local = datetime.fromtimestamp(time, zone)
        offset = local.utcoffset()
        return Period(
            start=time, offset=int(offset.total_seconds()) if offset else 0, name=f"{local:%Z}"
        )

    def has_changed(time: int) -> bool:
        return period(time)["offset"] != periods[-1]["offset"]

    periods = [period(first)]
    for day in range(first, last, _DAY):
        seconds = range(day, min(day + _DAY, last) + 1)
        if has_changed(seconds[-1]):
            periods.append(period(seconds[bisect_left(seconds, True, key=has_changed)]))
    return periods
