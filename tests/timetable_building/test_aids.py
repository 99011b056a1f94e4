import pytest

from railstitch.model.errors import InputError
from railstitch.timetable.aids.moving import move
from railstitch.timetable.aids.ordering import order_at_station, order_on_line, put_before
from railstitch.timetable.building.builder import build
from tests.timetable_building.railway import at, changed, day, service, starts, timed, timings_of

PATIENCE = 600


def three(window=10):
    return timed(
        day(*(service(str(n), "out", time, window) for n, time in enumerate([0, 4, 20], 1)))
    )


def test_a_move_shows_what_it_breaks_and_the_free_slots_either_side():
    moved = move(three(window=20), "3", to=at(2))

    assert [set(fault.trains) for fault in moved.faults] == [{"1", "3"}, {"2", "3"}]
    assert (moved.earlier.start, moved.earlier.in_window) == (at(-3), False)
    assert (moved.later.start, moved.later.in_window) == (at(7), True)


def test_a_free_move_is_kept_by_the_next_build():
    moved = move(three(), "3", by=-300)

    assert (moved.faults, moved.earlier, moved.later, moved.refitted) == ((), None, None, False)
    assert starts(build(moved.timetable).timetable) == {"1": 0, "2": 4, "3": 15}


def test_a_move_beyond_the_window_is_a_fault_unless_it_is_widened():
    assert "outside its window" in str(move(three(), "3", by=900).faults[0])
    assert move(three(), "3", by=900, widen=True).faults == ()


def test_a_longer_dwell_can_make_a_move_fit():
    moved = move(
        timed(day(service("1", "patient", 20, 20), service("2", "short", 5))), "1", to=at(0)
    )

    assert (moved.faults, moved.refitted) == ((), True)
    assert moved.timetable.services["1"].timings[1].depart == at(8)


def test_slots_keep_the_links_of_the_rake():
    pair = service("1", "out", 0, 9, rake="R"), service("2", "back", 16, rake="R")

    moved = move(timed(day(*pair, C={"turnaround": 180})), "1", by=240)

    assert "Rake R" in str(moved.faults[0])
    assert (moved.earlier.start, moved.later) == (at(2), None)


def test_slots_avoid_a_service_that_strays_from_its_pattern():
    timetable = timed(day(service("1", "out", 0), service("2", "short", 30, 30)))
    late = changed(timetable, "1", timings=timings_of(timetable.network, "out", at(0), extra=600))

    moved = move(late, "2", to=at(16))

    assert (moved.earlier.start, moved.later.start, len(moved.faults)) == (at(13), at(19), 1)


def test_a_fault_that_was_there_before_is_not_the_fault_of_the_move():
    close = timed(day(service("1", "out", 0), service("2", "out", 1, 30), service("3", "out", 20)))

    nearer_free, onto_another = move(close, "2", to=at(2)), move(close, "2", to=at(21))

    assert (nearer_free.faults, nearer_free.later.start) == ((), at(3))
    assert [set(fault.trains) for fault in onto_another.faults] == [{"2", "3"}]


def test_a_move_can_place_a_service_that_has_no_times():
    assert starts(move(changed(three(), "3", timings=()), "3", to=at(12)).timetable)["3"] == 12


def test_the_order_on_a_line_and_at_a_station():
    timetable = timed(
        day(service("1", "out", 0), service("2", "short", 3), service("3", "back", 9))
    )

    on_line = [(each.service, each.begin) for each in order_on_line(timetable, "BC")]

    assert on_line == [("2", at(3)), ("1", at(6))]
    assert [each.service for each in order_at_station(timetable, "B")] == ["2", "1", "3"]


@pytest.mark.parametrize("place", [{"line": "BC"}, {"station": "B"}])
def test_one_service_is_put_before_another(place):
    built = put_before(three(), "2", "1", **place, time_limit=PATIENCE)

    new = starts(built.timetable)
    assert (built.status, new["1"] - new["2"], new["3"]) == ("feasible", 3, 20)
    assert starts(build(built.timetable).timetable) == new


def test_an_order_that_holds_already_changes_nothing():
    assert put_before(three(), "1", "2", line="AB", time_limit=PATIENCE).timetable == three()


def test_an_order_that_the_windows_forbid_is_a_clash():
    built = put_before(three(window=1), "2", "1", line="AB", time_limit=PATIENCE)

    assert (built.status, built.timetable) == ("infeasible", three(window=1))
    assert "the order asked for at AB" in str(built.clashes[0])


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda given: move(given, "33", by=60), 'no service "33". Did you mean "3"?'),
        (lambda given: move(given, "3"), "either a time to move to"),
        (lambda given: move(changed(given, "3", timings=()), "3", by=60), "no times to move from"),
        (lambda given: order_on_line(given, "ab"), 'Did you mean "AB"?'),
        (lambda given: order_at_station(given, "Z"), 'no station "Z"'),
        (lambda given: put_before(given, "1", "1", line="AB"), "before itself"),
        (lambda given: put_before(given, "1", "2"), "either a line or a station"),
        (lambda given: put_before(given, "1", "2", line="BD"), 'does not run on line "BD"'),
    ],
)
def test_a_wrong_request_says_how_to_mend_it(ask, words):
    with pytest.raises(InputError) as error:
        ask(three())

    assert words in str(error.value)
