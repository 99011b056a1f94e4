import pytest

from railstitch.formats.mistakes import Misread
from railstitch.formats.times import local_text, parse_time
from tests.railways import TIME_ZONE, clock


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-02 14:30",
        "2026-03-02T14:30:00",
        "2026/3/2 2:30 PM",
        "02.03.2026 14:30",
        "2 Mar 2026 14:30",
        "March 2, 2026 14:30",
        "2026-03-02T20:30Z",
        "2026-03-02 15:30-05:00",
        "2026-03-02 21:30+01:00",
    ],
)
def test_the_usual_spellings_give_one_time(text):
    assert parse_time(text, TIME_ZONE) == clock("14:30")


def test_midnight_may_end_one_day_or_begin_the_next():
    assert parse_time("2026-03-02 24:00", TIME_ZONE) == clock("00:00", day=1)
    assert parse_time("2026-03-03 12:00 am", TIME_ZONE) == clock("00:00", day=1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("03/04/2026 10:00", "ambiguous.*year first"),
        ("2026-03-02 14:30-15:00", "span of time"),
        ("2026-03-02 08:05-08:20", "span of time"),
        ("14:30", "not a date with a time"),
        ("2026-02-30 10:00", "not a real date"),
        ("2026-03-08 02:30", "does not exist in America/Chicago"),
        ("2026-11-01 01:30", "happens twice.*01:30:00-05:00 or .*01:30:00-06:00"),
    ],
)
def test_a_time_in_doubt_is_refused(text, message):
    with pytest.raises(Misread, match=message):
        parse_time(text, TIME_ZONE)


def test_the_hour_that_the_clocks_repeat_is_told_apart_by_its_offset():
    first = parse_time("2026-11-01 01:30-05:00", TIME_ZONE)

    assert [local_text(first + hours * 3600, TIME_ZONE) for hours in range(3)] == [
        "2026-11-01 01:30:00-05:00",
        "2026-11-01 01:30:00-06:00",
        "2026-11-01 02:30:00",
    ]


def test_displib_times_are_plain_seconds():
    assert local_text(86_400, None) == "86400"
