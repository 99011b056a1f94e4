"""The compiled search by itself, from a first fit and with no exact solver to mend its work."""

import random
from dataclasses import replace

import pytest

from railstitch.checks.suburban.platforms import check_platforms
from railstitch.checks.suburban.timetable import check_timetable
from railstitch.engine.exact.watch import Watch
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.jostling.jostle import Jostle
from railstitch.timetable.building.results import timings_on, with_timings
from railstitch.timetable.building.runs import runs_of
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.slots import place
from railstitch.timetable.building.ties import links_of
from tests.timetable_building.railway import day, service, starts

PATIENCE = 600


def jostled(timetable):
    """The first fit in the order given, and what the search makes of it."""
    runs = runs_of(timetable)
    sheet = Sheet(Day(runs, links_of(timetable.network, runs)))
    for name in runs:
        place(sheet, name)
    first = with_timings(timetable, timings_on(sheet, timetable))
    jostle = Jostle(sheet, seed=0)
    jostle.place_more(Watch(PATIENCE, None))
    jostle.polish(Watch(PATIENCE, None))
    sheet.lift(name for name in runs if not sheet.day.ties[name])
    sheet.put_all(jostle.placements())
    return first, with_timings(timetable, timings_on(sheet, timetable))


def test_a_row_of_trains_each_give_way_to_let_one_in():
    row = [service(str(n), "out", 3 * n, 2) for n in range(1, 6)]

    first, last = jostled(day(*row, service("fixed", "out", 2)))

    assert "fixed" not in starts(first)
    assert starts(last) == {"fixed": 2, "1": 5, "2": 8, "3": 11, "4": 14, "5": 17}


def test_a_train_that_blocks_two_is_the_one_left_out():
    blocking = service("slow", "slow", 0)

    first, last = jostled(day(blocking, service("1", "out", 4), service("2", "out", 8)))

    assert (starts(first), starts(last)) == ({"slow": 0}, {"1": 4, "2": 8})


def test_a_linked_service_is_neither_moved_nor_left_out():
    linked = service("in", "out", 0, 9, next_service="back"), service("back", "back", 30, 9)

    _, last = jostled(day(*linked, service("other", "out", 1)))

    assert starts(last) == {"in": 0, "back": 30}


@pytest.mark.parametrize("seed", range(6))
def test_a_crowded_day_passes_the_check_with_no_fewer_placed(seed):
    pick = random.Random(seed).choice
    patterns = ("out", "patient", "patient", "slow", "back", "short", "branch", "joining")
    services = [
        service(str(n), pick(patterns), pick(range(45)), pick([0, 2, 5, 2.51])) for n in range(18)
    ]
    services += [service("come", "out", 9, 5), service("go", "back", pick([23, 40]), 5)]
    services[-2] = replace(services[-2], next_service="go")
    station = {"platform_gap": pick([0, 60]), "push_in": pick([0, 90]), "pull_out": pick([0, 90])}
    stations = {name: {"platforms": pick(["1", "12"]), **station} for name in "BC"}

    first, last = jostled(day(*services[::-1], **stations))

    assert check_timetable(last).faults == check_platforms(last, complete=True) == ()
    assert len(starts(last)) >= len(starts(first))


def test_a_linked_service_that_is_off_its_time_is_still_in_the_way_where_it_stands():
    # "in" was pushed to 08:03, and the others must fit around it there.
    early = service("early", "out", 0, 9)
    linked = service("in", "out", 0, 3, next_service="back"), service("back", "back", 30, 9)

    _, last = jostled(day(early, *linked, service("other", "out", 3, 3)))

    assert starts(last)["in"] == 3
    assert check_timetable(last).ok
