import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from railstitch.checks.suburban.timetable import check_timetable
from railstitch.checks.verdict import UnsafePlanError
from railstitch.engine.exact import watch
from railstitch.examples import SUBURBAN
from railstitch.formats.suburban.folder import read_timetable
from railstitch.timetable.building import builder
from railstitch.timetable.building.builder import build
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.jostling.jostle import Jostle
from railstitch.timetable.building.runs import runs_of
from railstitch.timetable.building.sequence import groups, in_time_order
from tests.timetable_building.railway import at, changed, day, pattern, service, starts, timed

PATIENCE = 600


def solved(timetable):
    return build(timetable, time_limit=PATIENCE)


def test_three_trains_wanted_together_spread_to_either_side():
    built = solved(day(*(service(name, "out", 0, window=10) for name in "123")))

    assert (built.status, built.deviation) == ("optimal", 360)
    assert sorted(starts(built.timetable).values()) == [-3, 0, 3]


def test_a_train_is_held_at_a_stop_when_its_start_cannot_move():
    built = solved(day(service("1", "patient", 0), service("2", "short", 5)))

    assert built.timetable.services["1"].timings[1].depart == at(8)
    assert (built.status, built.extra_dwell) == ("optimal", 120)


def test_a_clash_names_the_fewest_services_and_the_place():
    crowd = (service(name, "out", 0, window=2) for name in "123")
    built = solved(day(*crowd, service("far", "out", 30), service("back", "back", 0)))

    (clash,) = built.clashes
    assert (built.status, len(built.unplaced)) == ("infeasible", 1)
    assert (clash.services, clash.places, clash.smallest) == (("1", "2", "3"), ("AB",), True)
    assert "the headway on line AB" in str(clash)


def test_it_leaves_out_the_one_that_blocks_two():
    built = solved(
        day(service("s", "slow", 0), service("1", "short", 16), service("2", "short", 19))
    )

    assert built.unplaced == ("s",)


def test_far_too_many_trains_are_proven_so():
    built = solved(day(*(service(str(n), "short", 0, window=15) for n in range(13))))

    assert (built.status, len(built.unplaced)) == ("infeasible", 2)
    assert [len(clash.services) for clash in built.clashes] == [12, 12]


def test_platform_lists_can_clash_where_counting_does_not():
    lists = [pattern(way, way, platforms={"B": "1"}) for way in ("ABC", "CBA")]
    both = service("1", "ABC", 0), service("2", "CBA", 0)

    (clash,) = solved(day(*both, patterns=lists, B={"platforms": "12"})).clashes

    assert (clash.proven, clash.places) == (True, ("B",))


def test_a_rake_that_turns_keeps_its_platform():
    terminus = {"platforms": "1", "stabling": 0, "turnaround": 240}
    turn = service("1", "out", 0, next_service="2"), service("2", "back", 14, window=1)

    built = solved(day(*turn, service("3", "out", 3, window=5), C=terminus, headway=60))

    assert starts(built.timetable) == {"1": 0, "2": 15, "3": 4}


def test_rakes_wait_on_platforms_when_the_sidings_are_full():
    def turning(platforms):
        arriving = (service(f"a{n}", "out", 5 * n, next_service=f"d{n}") for n in range(3))
        leaving = (service(f"d{n}", "back", 60 - 5 * n) for n in range(3))
        terminus = {"platforms": platforms, "stabling": 1, "push_in": 60, "pull_out": 60}
        return solved(day(*arriving, *leaving, C=terminus))

    assert turning("12").status == "optimal"
    assert turning("1").status == "infeasible"


def test_a_link_between_two_types_of_rake_is_a_clash():
    link = service("1", "out", 0, next_service="2", rake_type="long"), service("2", "back", 30)

    assert "the rake's link at C" in str(solved(day(*link)).clashes[0])


def test_a_valid_timetable_at_its_wanted_times_is_unchanged():
    held = solved(day(service("1", "patient", 0), service("2", "short", 5))).timetable
    alone = replace(held, services={"1": replace(held.services["1"], rake="R")})

    assert solved(alone).timetable == alone


def test_a_new_service_goes_between_those_placed():
    given = timed(day(service("1", "out", 0, 5), service("2", "out", 7, 5)))
    added = replace(given, services={**given.services, "3": service("3", "out", 3, 5)})

    built = solved(added)

    assert (built.changed, starts(built.timetable)["3"]) == ((), 3)


def test_rake_links_are_dropped_only_if_the_new_times_break_them():
    pair = service("1", "out", 0, 9, rake="R"), service("2", "back", 12, rake="R")
    given = timed(day(*pair))

    assert not solved(changed(given, "1", wanted=at(1))).rakes_dropped
    assert solved(changed(given, "1", wanted=at(2))).rakes_dropped


def test_a_stop_still_gives_a_checked_timetable_and_claims_no_proof():
    stop = threading.Event()
    stop.set()

    built = build(day(service("1", "out", 0), service("2", "out", 1)), stop=stop)

    assert (built.status, built.unplaced) == ("unknown", ("2",))
    assert (built.clashes[0].proven, built.clashes[0].services) == (False, ("2", "1"))


def test_a_timetable_that_fails_the_check_is_not_given_out(monkeypatch):
    wanted = day(service("1", "out", 0), service("2", "out", 1))
    monkeypatch.setattr(builder, "with_timings", lambda *_: timed(wanted))

    with pytest.raises(UnsafePlanError, match="headway"):
        solved(wanted)


def test_compiling_takes_nothing_from_the_time_limit(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(watch, "time", clock)
    monkeypatch.setattr(Jostle, "warm_up", lambda _: setattr(clock, "now", 2.0 * PATIENCE))
    row = [service(str(n), "out", 3 * n, 2) for n in range(1, 18)]

    built = solved(day(*row, service("fixed", "out", 2)))

    assert (clock.now, built.seconds, built.unplaced) == (2 * PATIENCE, 0, ())


def test_groups_overlap_along_the_order_on_the_shared_line():
    # The short train starts 4 minutes after its neighbour, but is the first of them on BC.
    services = [service(f"o{n}", "out", 10 * n, 9) for n in range(3)]
    services += [service(f"s{n}", "short", 10 * n + 4, 9) for n in range(3)]
    whole = Day(runs_of(day(*services)), ())

    assert list(groups(whole, in_time_order(whole), 2)) == [
        ["s0", "o0", "s1", "o1"],
        ["s1", "o1", "s2", "o2"],
    ]


def test_a_day_of_many_groups_is_solved_knot_by_knot():
    knots = (service(f"{hour}-{n}", "out", 60 * hour, 4) for hour in range(12) for n in range(3))

    built = solved(day(*knots))

    assert (built.unplaced, built.deviation) == ((), 12 * 360)


def test_with_no_time_the_first_fit_places_most_of_the_example():
    built = build(read_timetable(SUBURBAN), time_limit=0)

    assert len(built.unplaced) < len(built.timetable.services) / 10
    assert check_timetable(built.timetable).ok
