"""Today's practice. A minute's delay costs an intermodal train 10, a manifest 5 and coal 1."""

import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.model.timetable import Call
from railstitch.model.trains import Position
from railstitch.practice import dispatching
from railstitch.practice.corridor import todays_practice
from tests.railways import (
    COAL,
    INTERMODAL,
    MANIFEST,
    clock,
    corridor,
    corridor_of,
    eastbound,
    km,
    one_loop,
    plan_of,
    run,
    westbound,
)
from tests.rules.odd_rules import odd_rules_corridor


def ends(practised):
    return {each.train: each.passages[-1].leave for each in practised.plan.movements}


def test_a_train_alone_has_no_conflict():
    found = todays_practice(corridor_of(one_loop(eastbound("M1"))))

    assert (found.cost, found.conflicts, ends(found)) == (0, 0, {"M1": clock("10:22")})


def test_the_train_of_lower_priority_waits_in_the_loop():
    # Z1 is off the east track at 10:16, so C7 goes on at 10:18 instead of 10:12.
    area = one_loop(eastbound("C7", COAL), westbound("Z1", INTERMODAL, at="10:05"))

    found = todays_practice(corridor_of(area))

    assert (found.cost, ends(found)) == (6, {"C7": clock("10:28"), "Z1": clock("10:27")})


def test_trains_that_fit_no_loop_meet_at_the_end_of_the_line():
    # Z1's tail is past E at 10:25, so C7 sets off 27 minutes late.
    area = one_loop(eastbound("Z1", INTERMODAL, length=km(3)), westbound("C7", COAL, length=km(3)))

    assert todays_practice(corridor_of(area)).cost == 27


@pytest.mark.parametrize(("by_priority", "cost"), [(True, 25), (False, 10)])
def test_priority_goes_before_cost(by_priority, cost):
    # Trains follow at 13 minutes. Z1 would lose 1 behind C7; before it, it costs C7 25.
    ends = {"destinations": frozenset("A")}
    area = one_loop(eastbound("C7", COAL, **ends), eastbound("Z1", INTERMODAL, "10:12", **ends))

    assert todays_practice(corridor_of(area), by_priority=by_priority).cost == cost


def test_a_train_with_priority_gives_way_if_that_costs_it_nothing():
    # Z1 can follow C7 a minute late, and is still at A long before it may leave.
    ends = {"destinations": frozenset("A")}
    calls = (Call(at="A", tracks=frozenset({"west"}), stop=0, departure=clock("10:40")),)
    z1 = eastbound("Z1", INTERMODAL, "10:12", calls=calls, **ends)

    assert todays_practice(corridor_of(one_loop(eastbound("C7", COAL, **ends), z1))).cost == 0


def test_settling_one_conflict_at_a_time_can_cost_more_than_looking_ahead():
    # Trains follow at 13 minutes. Holding Z1 for 8 (80) beats holding M1 for 18 (90), but puts Z1
    # in the way of Z2, which loses 12. With M1 last, it loses 31 (155) and Z2 only 4 (40).
    trains = ("M1", MANIFEST, "10:00"), ("Z1", INTERMODAL, "10:05"), ("Z2", INTERMODAL, "10:14")
    area = one_loop(*(eastbound(*each, destinations=frozenset("A")) for each in trains))
    railway, order = corridor_of(area), {"Z1": "10:05", "Z2": "10:18", "M1": "10:31"}
    better = plan_of(railway, *(run(area, train, at, "west") for train, at in order.items()))

    verdict = check_corridor(railway, better)

    assert todays_practice(railway, by_priority=False).cost == 80 + 120
    assert (verdict.cost, verdict.ok) == (155 + 40, True)


def test_it_plans_over_boundaries():
    railway = corridor(eastbound("Z1", INTERMODAL), westbound("C7", COAL))

    found = todays_practice(railway)

    assert len(found.plan.crossings) == 4
    assert check_corridor(railway, found.plan).ok


def test_trains_nose_to_nose_get_no_figure():
    facing = (
        eastbound("A", position=Position(track="west"), length=km(3)),
        westbound("B", position=Position(track="east"), length=km(3)),
    )

    found = todays_practice(corridor_of(one_loop(*facing)))

    assert (found.plan, found.cost) == (None, None)
    assert found.failure.startswith("trains A and B block each other at ")


@pytest.mark.parametrize(
    ("limit", "failure"),
    [
        ({"most_moves": 3}, "it gave up after trying 3 moves"),
        ({"seconds": 0}, "it was not done in the 0 s that it is given"),
    ],
)
def test_it_gives_up_at_its_limits(limit, failure):
    found = todays_practice(corridor(eastbound("Z1"), westbound("C7")), **limit)

    assert (found.cost, found.failure) == (None, failure)


def test_a_plan_that_fails_the_check_gets_no_figure(monkeypatch):
    monkeypatch.setattr(dispatching.Sheet, "settled", lambda *_: iter(()))

    found = todays_practice(corridor_of(one_loop(eastbound("Z1"), westbound("C7"))))

    assert (found.plan, found.cost) == (None, None)
    assert found.failure.startswith("its plan fails the check. ")


def test_under_every_rule_it_seldom_fails_and_never_by_an_unsafe_plan():
    failures = [todays_practice(odd_rules_corridor(seed)).failure for seed in range(20)]

    assert failures.count("") >= 17
    assert not any("fails the check" in each for each in failures)
