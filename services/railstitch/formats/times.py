"""Times as people write them: a date and a clock time in the railway's time zone."""

import re
from datetime import datetime, timedelta, timezone
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from railstitch.formats.mistakes import Misread, quoted, suggestion

_YEARS = range(1900, 2200)
_EXAMPLE = "2026-03-02T14:30"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})",
    rf"(?P<day>\d\d?)[ -](?P<month>{'|'.join(_MONTHS)})[a-z]*[ -](?P<year>\d{{4}})",
    rf"(?P<month>{'|'.join(_MONTHS)})[a-z]* (?P<day>\d\d?),? (?P<year>\d{{4}})",
)
_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)? ?(?P<half>[ap]m)? ?"
    r"(?P<offset>z|utc|(?P<sign>[+-])(?P<hours>\d\d)(?::?(?P<minutes>[0-5]\d))?)?"
)
_SPELLINGS = tuple(re.compile(rf"{date}(?:t|,? ){_CLOCK}", re.ASCII) for date in _DATES)
_DAY_OR_MONTH_FIRST = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d\d(?!\d)|\d\d?[-/]\d\d?[-/]\d{4}")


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


def parse_time(text: str, time_zone: str) -> int:
    """Seconds since 1970 for a local time, or for one with its own UTC offset."""
    plain = " ".join(text.lower().split())
    match = next(filter(None, (spelling.fullmatch(plain) for spelling in _SPELLINGS)), None)
    if match is None:
        raise Misread(_why_unreadable(text))
    try:
        written = _as_written(match)
    except ValueError:
        raise Misread(f"{quoted(text)} is not a real date and time.") from None
    if written.tzinfo is None:
        written = _in_zone(written, time_zone, text)
    return int(written.timestamp())


@cache
def _time_zones() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime"})


def _local(time: int, time_zone: str) -> datetime:
    """The clock time, which keeps its zone only if the clock shows it twice."""
    local = datetime.fromtimestamp(time, ZoneInfo(time_zone))
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return local if repeated else local.replace(tzinfo=None)


def _why_unreadable(text: str) -> str:
    if _DAY_OR_MONTH_FIRST.match(text):
        return (
            f"{quoted(text)} is ambiguous: countries put day, month and year in different "
            f"orders. Write the year first, as in {_EXAMPLE}."
        )
    return f"{quoted(text)} is not a date with a time. Write it like {_EXAMPLE}."


def _as_written(match: re.Match[str]) -> datetime:
    year, day, hour, minute = (int(match[part]) for part in ("year", "day", "hour", "minute"))
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS.index(match["month"]) + 1
    second = int(match["second"] or 0)
    if year not in _YEARS or (match["half"] and not 1 <= hour <= 12):
        raise ValueError(match.string)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    midnight = datetime(year, month, day, tzinfo=_offset(match))
    if (hour, minute, second) == (24, 0, 0):
        return midnight + timedelta(days=1)
    return midnight.replace(hour=hour, minute=minute, second=second)


def _offset(match: re.Match[str]) -> timezone | None:
    if not match["offset"]:
        return None
    ahead = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    return timezone(-ahead if match["sign"] == "-" else ahead)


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
