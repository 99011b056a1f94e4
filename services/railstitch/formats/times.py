"""Times as people write them: a date and a clock time in the railway's time zone."""

import re
from datetime import date, datetime, timedelta, timezone
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from railstitch.formats.dates import NO_DATING, Dating, date_at_start
from railstitch.formats.mistakes import Misread, quoted, suggestion

_EXAMPLE = "2026-03-02T14:30"
_CLOCK = re.compile(
    r"(?:t|,? (?:at )?)(?P<hour>\d\d?)"
    r"(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d)(?P<fraction>[.,]\d{1,9})?)?|(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)? ?"
    r"(?P<offset>z|utc|gmt|(?:utc|gmt)?(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)?",
    re.ASCII,
)
_MOST_BEHIND, _OFFSET_STEP = timedelta(hours=12), timedelta(minutes=15)


def local_text(time: int, time_zone: str | None) -> str:
    """As in `2026-03-02 14:30:00`, with the UTC offset in the hour that the clocks repeat.

    Without a time zone, as for DISPLIB, it is the plain number of seconds.
    """
    return str(time) if time_zone is None else _local(time, time_zone).isoformat(" ")


def table_text(time: int, time_zone: str) -> str:
    """As in `2026-03-02T14:30`. The T stops a spreadsheet from respelling it in its own way."""
    local = _local(time, time_zone)
    return local.isoformat("T", "seconds" if local.second else "minutes")


def iso_text(time: int, time_zone: str) -> str:
    """As in `2026-03-02T14:30:00-06:00`."""
    return datetime.fromtimestamp(time, ZoneInfo(time_zone)).isoformat()


def parse_time_zone(name: str) -> str:
    if name not in _time_zones():
        nearest = suggestion(name, sorted(_time_zones()))
        advice = nearest if nearest.endswith("?") else ' Use a name like "America/Chicago".'
        raise Misread(f"{quoted(name)} is not a time zone.{advice}")
    return name


def parse_time(text: str, time_zone: str, dating: Dating = NO_DATING) -> int:
    """Seconds since 1970 for a local time, or for one with its own UTC offset."""
    start = date_at_start(text, dating)
    day = start.day(dating) if start else None
    clock = _CLOCK.fullmatch(start.rest) if start else None
    if day is None or clock is None:
        raise Misread(f"{quoted(text)} is not a date with a time. Write it like {_EXAMPLE}.")
    try:
        written = _as_written(day, clock)
    except ValueError:
        cause = f"is not a real date and time. Write it like {_EXAMPLE}."
        raise Misread(f"{quoted(text)} {cause}") from None
    if written.tzinfo is None:
        written = _in_zone(written, time_zone, text)
    elif _is_a_span(written, time_zone):
        raise Misread(
            f"{quoted(text)} looks like a span of time, as no place has that UTC offset. "
            "Give one time."
        )
    return int(written.timestamp())


@cache
def _time_zones() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime"})


def _local(time: int, time_zone: str) -> datetime:
    """The clock time, which keeps its zone only if the clock shows it twice."""
    local = datetime.fromtimestamp(time, ZoneInfo(time_zone))
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return local if repeated else local.replace(tzinfo=None)


def _as_written(day: date, clock: re.Match[str]) -> datetime:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(clock.string)
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    midnight = datetime(day.year, day.month, day.day, tzinfo=_offset(clock))
    if (hour, minute, second) == (24, 0, 0):
        return midnight + timedelta(days=1)
    rounding = timedelta(seconds=(clock["fraction"] or "")[1:2] >= "5")
    return midnight.replace(hour=hour, minute=minute, second=second) + rounding


def _offset(match: re.Match[str]) -> timezone | None:
    if not match["offset"]:
        return None
    ahead = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    return timezone(-ahead if match["sign"] == "-" else ahead)


def _is_a_span(written: datetime, time_zone: str) -> bool:
    """As in 14:30-15:00, for no clock is so far behind UTC."""
    behind = -(written.utcoffset() or timedelta())
    is_own = written.astimezone(ZoneInfo(time_zone)).utcoffset() == -behind
    is_odd = behind > _MOST_BEHIND or (behind > timedelta() and bool(behind % _OFFSET_STEP))
    return is_odd and not is_own


def _in_zone(clock: datetime, time_zone: str, text: str) -> datetime:
    first, second = (clock.replace(tzinfo=ZoneInfo(time_zone), fold=fold) for fold in (0, 1))
    if first.timestamp() == second.timestamp():
        return first
    trouble = (
        f"happens twice in {time_zone}, as the clocks go back"
        if first.timestamp() < second.timestamp()
        else f"does not exist in {time_zone}, as the clocks go forward"
    )
    raise Misread(
        f"{quoted(text)} {trouble}. Give its UTC offset: "
        f"{first.isoformat()} or {second.isoformat()}."
    )
