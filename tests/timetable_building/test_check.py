from dataclasses import replace

import pytest

from railstitch.checks.suburban.timetable import check_timetable
from tests.timetable_building.railway import at, changed, day, service, timed


def faults(timetable):
    return [str(fault) for fault in check_timetable(timetable).faults]


def test_trains_exactly_a_headway_apart_pass():
    assert faults(timed(day(service("1", "out", 0), service("2", "out", 3)))) == []


def test_a_close_follower_is_one_entry():
    assert faults(timed(day(service("1", "out", 0), service("2", "out", 2)))) == [
        "2 is 2 min behind 1 on line AB at 08:02, and the headway is 3 min. "
        "They are too close on 2 lines, from A to C."
    ]


def test_the_headway_also_counts_at_the_end_of_a_line():
    # The slow train reaches C at 08:25, and the short one at 08:27.
    (text,) = faults(timed(day(service("1", "slow", 0), service("2", "short", 22))))

    assert text.startswith("2 is 2 min behind 1 on line BC")


def test_overtaking_is_a_fault_though_both_ends_are_a_headway_apart():
    timetable = timed(day(service("1", "slow", 0), service("2", "short", 16)))

    assert faults(timetable) == ["2 overtakes 1 on line BC at 08:16."]


@pytest.mark.parametrize(("other", "word"), [("branch", "fork"), ("joining", "join")])
def test_lines_that_share_an_end_keep_a_headway_there(other, word):
    (text,) = faults(timed(day(service("1", other, 0), service("2", "short", 2))))

    assert text.endswith(f"their {word} needs 3 min.")
    assert faults(timed(day(service("1", other, 0), service("2", "short", 3)))) == []


@pytest.mark.parametrize(
    ("stop", "change", "expected"),
    [
        (0, {"arrive": at(-2), "depart": at(-2)}, "outside its window of 07:59 to 08:01"),
        (1, {"depart": at(7)}, "stands 2 min at B from 08:05, and its pattern gives it at most 1"),
        (1, {"depart": at(5)}, "at least 1 min"),
        (2, {"arrive": at(10), "depart": at(10)}, "reaches C in 4 min, but the run takes 5 min"),
        (2, {"station": "D"}, "has times at A, B, D, but pattern out runs through A, B, C"),
    ],
)
def test_a_service_keeps_to_its_pattern(stop, change, expected):
    timetable = timed(day(service("1", "out", 0, window=1)))
    timings = list(timetable.services["1"].timings)
    timings[stop] = replace(timings[stop], **change)

    assert expected in " ".join(faults(changed(timetable, "1", timings=tuple(timings))))


def test_two_trains_cannot_share_a_platform():
    both = day(service("1", "out", 0), service("2", "back", 0), B={"platforms": "12"})

    assert len(faults(timed(both, **{"1": {"B": "1"}, "2": {"B": "1"}}))) == 1
    assert faults(timed(both, **{"1": {"B": "1"}, "2": {"B": "2"}})) == []


@pytest.mark.parametrize(("onward", "ready"), [("back", 15), ("short", 20)])
def test_a_fixed_link_needs_its_turnaround_and_its_empty_run(onward, ready):
    def leaving(minute):
        first = service("1", "out", 0, next_service="2")
        return timed(day(first, service("2", onward, minute), C={"turnaround": 240}))

    assert faults(leaving(ready)) == []
    assert faults(leaving(ready - 1))[0].endswith("1 min before the rake can be ready there.")


def test_a_service_without_times_is_a_notice():
    verdict = check_timetable(day(service("1", "out", 0)))

    assert (verdict.faults, [str(each) for each in verdict.notices]) == (
        (),
        ["1 has no times yet."],
    )
