"""The rules hold in any area of a corridor, whichever method makes the line-ups match."""

from dataclasses import replace

import pytest

from railstitch import InputError
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.corridor import check_corridor
from railstitch.model.outcome import Method, Status
from railstitch.model.rulebook import Rulebook
from railstitch.model.timetable import Call, Formation
from railstitch.orchestrator.journeys import Journeys
from tests.planning import plan
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    corridor,
    eastbound,
    minutes,
    westbound,
    with_area,
    work,
)
from tests.rules.odd_rules import odd_rules_corridor


def with_leg(railway, area, train, **fields):
    legs = (replace(g, **fields) if g.train == train else g for g in railway.areas[area].legs)
    return with_area(railway, area, legs=tuple(legs))


def checked(railway, **options):
    outcome = plan(railway, **{"time_limit": 5, **options})
    verdict = check_corridor(railway, outcome.plan)
    assert not verdict.faults
    assert verdict.cost == outcome.objective
    return outcome


def timetabled():
    """C7 sets out just behind M1. Alone it would reach its three calls in T2 just on time."""
    calls = tuple(
        Call(at=tracks[0], tracks=frozenset(tracks), arrival=clock(time))
        for tracks, time in [(["west"], "10:38"), (["main", "loop"], "10:40"), (["east"], "10:50")]
    )
    return with_leg(corridor(eastbound("M1"), eastbound("C7", COAL)), "T2", "C7", calls=calls)


def test_an_area_is_told_when_a_train_is_due_for_the_calls_beyond_it():
    railway = timetabled()
    outlines = [RailwaySource(area).outline() for area in railway.areas.values()]

    (plain, calling), _, (_, last) = Journeys(railway.chart, outlines).terms()

    assert calling.guide.due == clock("10:22")
    assert calling.guide.rate > plain.guide.rate > calling.delay_rate
    assert last.timetable_ahead is None


def test_a_timetable_two_areas_on_decides_who_goes_first():
    # M1 follows 13 minutes behind, at 5 each. C7 would pay 13, and 74 at each call.
    assert checked(timetabled()).objective == 65


def turning():
    """M1 comes to the terminal at 10:26, and 15 minutes later goes back as Z2, 11 minutes late."""
    railway = corridor(eastbound("M1"), westbound("Z2", INTERMODAL, at="10:06"))
    railway = with_area(railway, "T2", legs=())
    at_b = frozenset("B")
    railway = with_leg(railway, "Y", "M1", ends_on="t1", destinations=at_b, leaves_by=None)
    railway = with_leg(
        railway, "Y", "Z2", starts_on="t1", origins=at_b, enters_by=None, entry=clock("10:30")
    )
    turn = Formation(track="t1", arriving=("M1",), leaving=("Z2",), duration=minutes(15))
    return with_area(railway, "Y", formations=(turn,))


@pytest.mark.parametrize("method", [Method.NEGOTIATE, Method.CENTRAL])
def test_a_train_turns_in_the_terminal_and_goes_back_as_another(method):
    outcome = checked(turning(), method=method, exact=True)

    assert (outcome.status, outcome.objective) == (Status.OPTIMAL, 110)


def test_the_classic_method_says_that_it_cannot_form_trains():
    with pytest.raises(InputError, match="in Y trains are formed from others"):
        plan(turning(), method=Method.CLASSIC)


@pytest.mark.parametrize("method", list(Method))
def test_a_crew_change_loses_braking_and_starting_time_and_meets_the_crews_limit(method):
    # The stop, with its losses, is no delay. The crew is relieved at 10:27, just in time.
    change = {"work": (work(),), "crew_limit": clock("10:27")}
    railway = corridor(eastbound("M1", braking=60, starting=120), in_terminal={"M1": change})

    assert checked(railway, method=method).objective == 0


def test_the_master_proves_an_optimum_that_a_horizon_cuts_short():
    # C7 is due at 10:50 and ends 13 minutes late, but only 5 of them are before the horizon.
    railway = corridor(eastbound("M1"), eastbound("C7", COAL))
    railway = with_area(railway, "T2", rules=Rulebook(horizon=clock("10:55")))

    outcome = checked(railway, exact=True, time_limit=20)

    assert (outcome.status, outcome.objective) == (Status.OPTIMAL, 5)


@pytest.mark.parametrize("method", [Method.NEGOTIATE, Method.CLASSIC])
@pytest.mark.parametrize("seed", [0, 5, 11, 12, 35])
def test_odd_corridors_under_every_rule_get_plans_that_pass_the_check(method, seed):
    railway = odd_rules_corridor(seed, formations=method is Method.NEGOTIATE)

    assert checked(railway, method=method).plan.crossings
