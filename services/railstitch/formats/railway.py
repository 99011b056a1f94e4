"""Times and amounts as a dispatcher types and reads them."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

from railstitch.formats.mistakes import Misread, quoted, refusal
from railstitch.formats.numbers import Notation, parse_number
from railstitch.formats.quantities import FEET, KMH, METRES, MPH, Unit
from railstitch.formats.times import local_text, parse_time
from railstitch.model.units import MINUTE, Units

_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)? ?([ap]m)? ?(?P<offset>z|utc|[+-][\d:]+)?", re.I | re.A)
_AMOUNT = re.compile(r"(?P<number>.*?) ?(?P<unit>[a-z/]*)", re.I | re.S)
_SPEEDS = {"mph": MPH, "km/h": KMH, "kmh": KMH}
_LENGTHS = {"ft": FEET, "m": METRES}
_LARGEST_AMOUNT = 10**6
_NEAR_DAYS = 3


@dataclass(frozen=True)
class Railway:
    """Its readers raise InputError, under the name of the argument."""

    now: int
    time_zone: str
    units: Units

    def time(self, text: str, name: str, after: int | None = None) -> int:
        """A bare clock time is the nearest such to now, or else the first one `after`.

        `+15` is so many minutes from now, or from `after`.
        """
        text = text.strip()
        if text.lower() == "now":
            return self.now
        if text.startswith("+"):
            return (self.now if after is None else after) + self.minutes(text[1:], name)
        with _reading(name):
            if (clock := _CLOCK.fullmatch(text)) is not None:
                text = f"{self._day(text, bool(clock['offset']), after)} {text}"
            elif not re.search(r"\d{4}\D|\D\d{4}|\d[-/.]\d+[-/.]\d", text):
                raise Misread(
                    f"{quoted(text)} is not a time. Write it like 14:30, 2026-03-02T14:30, now, "
                    "or +15 for so many minutes on."
                )
            return parse_time(text, self.time_zone)

    def period(self, since: str, until: str, names: tuple[str, str]) -> tuple[int, int]:
        """Its end counts from its start."""
        start = self.time(since, names[0])
        return start, self.time(until, names[1], start)

    def minutes(self, text: str, name: str) -> int:
        """In seconds."""
        with _reading(name):
            return round(_amount(text) * MINUTE)

    def speed(self, text: str, name: str) -> float:
        return float(self._measure(text, name, _SPEEDS))

    def length(self, text: str, name: str) -> int:
        return round(self._measure(text, name, _LENGTHS))

    def clock(self, time: int) -> str:
        """As in `14:30`, with the day if that is not today."""
        day, clock = local_text(time, self.time_zone).split(" ")
        clock = clock[:5] + clock[8:]
        days = abs((date.fromisoformat(day) - self._local(self.now).date()).days)
        if days > _NEAR_DAYS:
            return f"{day} {clock}"
        return f"{date.fromisoformat(day):%a} {clock}" if days else clock

    def speed_text(self, speed: float) -> str:
        if self.units is Units.IMPERIAL:
            return f"{round(speed / MPH.size, 1):g} mph"
        return f"{round(speed, 1):g} km/h"

    def _measure(self, text: str, name: str, units: Mapping[str, Unit]) -> Fraction:
        written = _AMOUNT.fullmatch(text.strip())
        assert written
        own = next(unit for unit in units.values() if unit.system is self.units)
        with _reading(name):
            if (unit := units.get(written["unit"].lower()) if written["unit"] else own) is None:
                raise Misread(
                    f"{quoted(text)} is not a number, alone or with {' or '.join(units)}."
                )
            return _amount(written["number"]) * unit.size

    def _day(self, clock: str, has_offset: bool, after: int | None) -> date:
        """Chosen by the clock's face, as the time may be one that the day has twice, or lacks."""
        origin = self.now if after is None else after
        local = self._local(origin)
        if not has_offset:
            origin = int(local.replace(tzinfo=ZoneInfo("UTC")).timestamp())
        days = [local.date() + timedelta(days=count) for count in range(-2, 3)]
        try:
            gaps = {day: parse_time(f"{day} {clock}", "UTC") - origin for day in days}
        except Misread:
            raise Misread(f"{quoted(clock)} is not a time of day.") from None
        if after is not None:
            return next(day for day in days if gaps[day] > 0)
        return min(reversed(days), key=lambda day: abs(gaps[day]))

    def _local(self, time: int) -> datetime:
        return datetime.fromtimestamp(time, ZoneInfo(self.time_zone))


def _amount(text: str) -> Fraction:
    amount = parse_number(text, Notation())
    if not 0 <= amount <= _LARGEST_AMOUNT:
        raise Misread(f"{quoted(text)} is not from 0 to {_LARGEST_AMOUNT:,}.")
    return amount


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except Misread as error:
        raise refusal(name, str(error)) from None
