import json
from datetime import UTC, date, datetime

import pytest

from railstitch.formats.corridor import read_corridor
from railstitch.formats.gtfs.reading import read_feed
from railstitch.model.errors import InputError
from railstitch.timetable.corridor.converting import to_corridor
from tests.commands import PATIENCE, railstitch
from tests.gtfs.feeds import STOP_TIMES, WEDNESDAY, feed


def converted(folder, day=WEDNESDAY, **changes):
    timetable = read_feed(feed(folder, **changes), day).timetable
    corridor, losses = to_corridor(list(timetable.services.values()), timetable.network, day)
    return corridor.areas["suburban"], losses


def calling_at(*stops):
    return STOP_TIMES + "".join(f"T1,8:{n}0:00,8:{n}0:00,{s},{n}\n" for n, s in enumerate(stops))


def test_a_linked_timetable_is_dispatched_on_time(timetable, built, tmp_path):
    linked, corridor, plan = (tmp_path / name for name in ("linked", "corridor", "plan"))
    assert timetable("move", built, "D2", "--to", "08:11", "--out", tmp_path / "moved").status == 0
    assert timetable("rakes", tmp_path / "moved", "--out", linked).status == 0

    answer = timetable("convert", linked, "--to", "corridor", "--out", corridor)
    # It stops as soon as it has a plan that costs nothing.
    planned = railstitch("plan", corridor, "--time-limit", PATIENCE // 2, "--out", plan)

    assert (answer.status, planned.returncode) == (0, 0)
    assert 'The platforms of "B" are not known' in answer.said
    turns = read_corridor(corridor).areas["suburban"].formations
    assert [(*each.arriving, *each.leaving, each.duration) for each in turns] == [
        ("D1", "U1", 240),
        ("D2", "U2", 240),
    ]
    assert json.loads((plan / "summary.json").read_text())["objective"] == 0
    assert railstitch("check", corridor, plan / "plan.json").returncode == 0


def test_a_part_of_the_day_can_be_taken(timetable, built, tmp_path):
    hours = ("--from", "08:03", "--until", "08:30")

    assert timetable("convert", built, "--to", "corridor", *hours, "--out", tmp_path).status == 0

    assert [leg.train for leg in read_corridor(tmp_path).areas["suburban"].legs] == ["D2", "U1"]


def test_a_link_that_is_no_turn_on_one_platform_is_said_to_be_lost(tmp_path):
    area, losses = converted(tmp_path, trips=("901,0,", "901,0,K1"))

    # T2 arrives at platform 2 of A, and X1 leaves from 1.
    assert [(*each.arriving, *each.leaving) for each in area.formations] == [("T1", "T2")]
    assert losses[-1].startswith("1 of 2 links")


@pytest.mark.parametrize(
    ("day", "departure", "arrival"),
    [
        # The clocks in Oslo go forward at 02:00, so the day is counted from 23:00 the night before.
        (date(2026, 3, 29), "2026-03-28 23:30", "2026-03-29 23:10"),
        # They go back at 03:00, so it is counted from 01:00.
        (date(2026, 10, 25), "2026-10-25 00:30", "2026-10-26 00:10"),
    ],
)
def test_times_are_counted_from_noon_less_twelve_hours(tmp_path, day, departure, arrival):
    times = STOP_TIMES + "T1,01:30:00,01:30:00,A1,1\nT1,25:10:00,25:10:00,C,2\n"

    area, _ = converted(tmp_path, day, stop_times=times, calendar=("1,0,0,", "1,1,1,"))

    first, last = area.legs[0].calls
    in_utc = (datetime.fromtimestamp(time, UTC) for time in (first.departure, last.arrival))
    assert [f"{each:%Y-%m-%d %H:%M}" for each in in_utc] == [departure, arrival]


def test_a_train_that_goes_back_reverses(timetable, tmp_path):
    river = feed(tmp_path / "river", stop_times=calling_at("A1", "B", "C", "B"))
    line = ("--date", WEDNESDAY, "--to", "corridor", "--out", tmp_path / "out")

    assert timetable("convert", river, *line).status == 0

    (leg,) = read_corridor(tmp_path / "out").areas["suburban"].legs
    assert [call.at for call in leg.calls if call.reverses] == ["C"]


def test_a_ring_is_refused(tmp_path):
    with pytest.raises(InputError, match="form a ring"):
        converted(tmp_path, stop_times=calling_at("A1", "B", "C", "A1"))
