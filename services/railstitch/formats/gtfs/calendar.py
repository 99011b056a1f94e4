"""The dates on which a feed's trips run."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from railstitch.formats.gtfs import values
from railstitch.formats.gtfs.opening import FeedFiles
from railstitch.formats.mistakes import quoted, refusal
from railstitch.formats.rows import Column, Row

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ADDED, _REMOVED = 1, 2

_SERVICE_ID = Column("service_id", values.identifier, required=True)
_CALENDAR = (
    _SERVICE_ID,
    *(Column(weekday, values.code(0, 1), required=True) for weekday in _WEEKDAYS),
    Column("start_date", values.day, required=True),
    Column("end_date", values.day, required=True),
)
_DATES = (
    _SERVICE_ID,
    Column("date", values.day, required=True),
    Column("exception_type", values.code(ADDED, _REMOVED), required=True),
)


@dataclass
class Days:
    """The dates of one of the feed's `service_id`s."""

    weekdays: frozenset[int] = frozenset()
    first: date = date.max
    last: date = date.min
    exceptions: dict[date, bool] = field(default_factory=dict)

    def __contains__(self, day: date) -> bool:
        is_usual = self.first <= day <= self.last and day.weekday() in self.weekdays
        return self.exceptions.get(day, is_usual)

    def next_from(self, day: date) -> date | None:
        usual = range(max(day, self.first).toordinal(), self.last.toordinal() + 1)
        added = (each for each, runs in self.exceptions.items() if runs and each >= day)
        return min([*self._first_among(usual), *added], default=None)

    def last_until(self, day: date) -> date | None:
        usual = range(min(day, self.last).toordinal(), self.first.toordinal() - 1, -1)
        added = (each for each, runs in self.exceptions.items() if runs and each <= day)
        return max([*self._first_among(usual), *added], default=None)

    def _first_among(self, ordinals: range) -> list[date]:
        days = map(date.fromordinal, ordinals if self.weekdays else ())
        return next(([day] for day in days if day in self), [])


def read_calendar(feed: FeedFiles, wanted: Collection[str]) -> dict[str, Days]:
    keep = values.among(wanted)
    weeks = feed.table("calendar.txt", _CALENDAR, keep)
    weeks.refuse_repeats("service_id {}", "service_id")
    calendar = {row["service_id"]: _days(row) for row in weeks if row.sound}
    for row in feed.rows("calendar_dates.txt", _DATES, keep):
        if row.sound:
            _add_exception(calendar.setdefault(row["service_id"], Days()), row)
    return calendar


def chosen_day(feed: FeedFiles, calendar: Collection[Days], day: date | None) -> date:
    """A feed that runs on only one date needs none named."""
    first = min(filter(None, (days.next_from(date.min) for days in calendar)), default=None)
    last = max(filter(None, (days.last_until(date.max) for days in calendar)), default=None)
    if first is None:
        cause = "calendar.txt and calendar_dates.txt give the rail trips no date. Add theirs."
        raise refusal(feed.path, cause)
    span = f"only on {first}" if first == last else f"from {first} to {last}"
    if day is None and first != last:
        raise refusal(feed.path, f"this feed has rail services {span}. Choose a day with --date.")
    if day is None or any(day in days for days in calendar):
        return day or first
    before = max(filter(None, (days.last_until(day) for days in calendar)), default=None)
    after = min(filter(None, (days.next_from(day) for days in calendar)), default=None)
    nearest = " or ".join(f"{each} (a {each:%A})" for each in (before, after) if each)
    cause = f"no rail service runs on {day} (a {day:%A}). The feed has some {span}."
    raise refusal(feed.path, f"{cause} Give another --date, such as {nearest}.")


def _days(row: Row) -> Days:
    if row["end_date"] < row["start_date"]:
        row.refuse("end_date is before start_date. Exchange them.")
    weekdays = frozenset(number for number, name in enumerate(_WEEKDAYS) if row[name])
    return Days(weekdays, row["start_date"], row["end_date"])


def _add_exception(days: Days, row: Row) -> None:
    runs = row["exception_type"] == ADDED
    if days.exceptions.setdefault(row["date"], runs) != runs:
        service = quoted(row["service_id"])
        row.refuse(f"service_id {service} is both added and removed on {row['date']}. Keep one.")
