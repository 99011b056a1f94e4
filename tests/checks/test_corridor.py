import random
from dataclasses import replace

import pytest

from railstitch.checks.area import check_area
from railstitch.checks.corridor import check_corridor
from railstitch.checks.lineups import check_sides
from railstitch.checks.verdict import FaultKind
from railstitch.model.layout import Closure
from railstitch.model.plan import Event, Plan
from railstitch.model.trains import WorkKind
from tests.faults import PLANTERS
from tests.railways import (
    COAL,
    INTERMODAL,
    TIME_ZONE,
    clock,
    corridor,
    eastbound,
    km,
    minutes,
    plan_of,
    run,
    westbound,
    with_area,
    with_track,
    work,
)

EAST = {"T1": "west main east", "Y": "west_lead t1 east_lead", "T2": "west main east"}
WEST = {"T2": "east main west", "Y": "east_lead t2 west_lead", "T1": "east main west"}


def through(railway, train, at, routes, waits=None, work_on=None):
    """A train's movements in all three areas. `waits` is by area."""
    for area, tracks in routes.items():
        movement = run(railway.areas[area], train, at, tracks, (waits or {}).get(area), work_on)
        at = movement.passages[-1].leave
        yield movement


def meet_in_the_terminal():
    """Z1 works on t1 from 10:26 to 10:41. C7 waits on t2 until 10:27, when Z1's tail has been off
    the west lead for 2 minutes: a minute's delay. Z1 is wanted out of Y at 10:40, not 10:43."""
    jobs = (work(WorkKind.CREW_CHANGE, 10), work(WorkKind.FUEL, 5))
    railway = corridor(
        eastbound("Z1", INTERMODAL),
        westbound("C7", COAL),
        in_terminal={"Z1": {"work": jobs, "min_dwell": minutes(12), "want": clock("10:40")}},
    )
    return railway, plan_of(
        railway,
        *through(railway, "Z1", "10:00", EAST, {"Y": {"t1": 15}}, work_on="t1"),
        *through(railway, "C7", "10:00", WEST, {"Y": {"t2": 1}}),
    )


def kinds(verdict):
    return [fault.kind for fault in verdict.faults]


def test_a_good_plan_passes_and_is_priced():
    verdict = check_corridor(*meet_in_the_terminal())

    assert verdict.ok
    assert verdict.notices == ()
    assert verdict.delays == {"Z1": 0, "C7": minutes(1)}
    assert verdict.cost == 1 * 1 + 3 * 2


def test_each_desk_passes_its_share_of_a_good_plan():
    railway, plan = meet_in_the_terminal()

    for area in railway.areas.values():
        assert check_area(area, [each for each in plan.movements if each.area == area.id]).ok


@pytest.mark.parametrize("planter", PLANTERS, ids=lambda planter: planter.__name__)
def test_a_planted_fault_is_caught(planter):
    for seed in range(15):
        railway, plan, kind = planter(*meet_in_the_terminal(), random.Random(seed))

        assert kind in kinds(check_corridor(railway, plan))


def test_any_one_time_moved_by_a_second_is_caught():
    railway, plan = meet_in_the_terminal()
    last_passages = {each.train: each.passages[-1] for each in plan.movements}.values()
    for number, movement in enumerate(plan.movements):
        for index, passage in enumerate(movement.passages):
            for name in ("enter", "arrive", "leave"):
                # A train may leave the corridor later.
                ends = name == "leave" and passage in last_passages
                for change in (-1,) if ends else (-1, 1):
                    passages, movements = list(movement.passages), list(plan.movements)
                    passages[index] = replace(passage, **{name: getattr(passage, name) + change})
                    movements[number] = replace(movement, passages=tuple(passages))

                    assert not check_corridor(railway, replace(plan, movements=movements)).ok


def test_no_garbled_plan_crashes_the_check():
    railway, good = meet_in_the_terminal()
    times = [-1, 0, 1, clock("10:30"), 253_402_300_799, 10**400, -(10**400)]
    tracks = ["", "west", "loop", "t1", "east_lead"]
    for seed in range(300):
        rng = random.Random(seed)
        movements = []
        for movement in rng.choices(good.movements, k=rng.randrange(8)):
            passages = rng.choices(movement.passages, k=rng.randrange(5))
            for index in range(rng.randrange(len(passages) + 1)):
                name = rng.choice(["enter", "arrive", "leave", "track"])
                value = rng.choice(tracks if name == "track" else times)
                passages[index] = replace(passages[index], **{name: value})
            movements.append(replace(movement, passages=tuple(passages)))
        crossings = tuple(replace(each, time=rng.choice(times)) for each in good.crossings)

        verdict = check_corridor(railway, Plan(movements=tuple(movements), crossings=crossings))

        assert not verdict.ok
        assert all(str(fault).endswith(".") for fault in verdict.faults)


def test_a_missing_movement_is_one_fault():
    railway, plan = meet_in_the_terminal()
    rest = tuple(each for each in plan.movements if (each.train, each.area) != ("Z1", "Y"))

    verdict = check_corridor(railway, replace(plan, movements=rest))

    assert list(map(str, verdict.faults)) == ["Train Z1 in Y: the plan has no movement for it."]
    assert verdict.delays == {"C7": minutes(1)}


def test_displib_events_are_no_plan_for_a_corridor():
    railway, plan = meet_in_the_terminal()
    plan = replace(plan, events=(Event(time=0, train=0, operation=0),))

    assert kinds(check_corridor(railway, plan)) == [FaultKind.MALFORMED]


def test_the_two_sides_of_a_boundary_must_agree():
    railway = corridor(eastbound("Z1"))
    first, *_ = through(railway, "Z1", "10:00", EAST)
    _, *later = through(railway, "Z1", "10:05", EAST)

    (fault,) = check_corridor(railway, plan_of(railway, first, *later)).faults

    assert str(fault) == (
        "Train Z1 at boundary T1-Y: T1 sends it on boundary track 1 at 2026-03-02 10:22:00 CST,"
        " but Y takes it on boundary track 1 at 2026-03-02 10:27:00 CST."
    )


def test_sides_can_be_compared_by_their_crossings_alone():
    first, *rest = meet_in_the_terminal()[1].crossings

    assert check_sides([first, *rest], [*rest, first], TIME_ZONE) == []
    assert "nobody takes it" in str(*check_sides([first, *rest], rest, TIME_ZONE))
    assert "nobody sends it" in str(*check_sides(rest, [first, *rest], TIME_ZONE))


def test_a_train_that_the_next_area_does_not_expect_is_a_fault():
    railway = corridor(eastbound("Z1"))
    plan = plan_of(railway, *through(railway, "Z1", "10:00", EAST))
    plan = Plan(movements=plan.movements[:2], crossings=plan.crossings[:1])

    (fault,) = check_corridor(with_area(railway, "T2", legs=()), plan).faults

    assert str(fault) == "Train Z1 at boundary Y-T2: no area beyond Y expects it."


def test_a_projection_does_not_bind_at_a_boundary():
    railway = corridor(eastbound("Z1"), in_terminal={"Z1": {"entry": clock("15:00")}})

    verdict = check_corridor(railway, plan_of(railway, *through(railway, "Z1", "10:00", EAST)))

    assert (verdict.ok, verdict.cost) == (True, 0)


def test_waiting_for_an_area_to_start_is_no_delay():
    railway = with_area(corridor(eastbound("Z1")), "Y", start=clock("10:30"))
    plan = plan_of(railway, *through(railway, "Z1", "10:00", EAST, {"T1": {"east": 8}}))

    verdict = check_corridor(railway, plan)

    assert (verdict.ok, verdict.delays) == (True, {"Z1": 0})


def test_a_corridor_plan_is_priced_by_the_corridors_classes():
    railway = with_area(corridor(eastbound("Z1", INTERMODAL)), "T2", classes={})
    plan = plan_of(railway, *through(railway, "Z1", "10:03", EAST))

    assert check_corridor(railway, plan).cost == 3 * 10


def test_trains_cannot_exchange_tracks_at_a_boundary_in_one_second():
    # Both are at T1-Y at 10:28, and neither area asks for any separation.
    railway = corridor(eastbound("Z1"), westbound("C7"))
    railway = with_area(with_area(railway, "T1", separation=0), "Y", separation=0)
    plan = plan_of(
        railway, *through(railway, "Z1", "10:06", EAST), *through(railway, "C7", "10:00", WEST)
    )

    (fault,) = check_corridor(railway, plan).faults

    assert (fault.kind, set(fault.areas)) == (FaultKind.CONFLICT, {"T1", "Y"})


@pytest.mark.parametrize(("closes", "ok"), [("10:56:59", False), ("10:57", True)])
def test_a_stopped_train_blocks_what_its_tail_covers_across_a_boundary(closes, ok):
    # 5 km long, it stands 4 km inside Y from 10:26 to 10:56. Its tail leaves T1 a minute later.
    railway = corridor(eastbound("Z1", length=km(5)))
    closure = Closure(track="east", start=clock(closes), end=clock("12:00"))
    railway = with_area(railway, "T1", closures=(closure,))
    plan = plan_of(railway, *through(railway, "Z1", "10:00", EAST, {"Y": {"t1": 30}}))

    assert check_corridor(railway, plan).ok is ok


@pytest.mark.parametrize(("closes", "ok"), [("10:25:59", False), ("10:26", True)])
def test_a_tail_clears_a_boundary_at_the_next_areas_speed(closes, ok):
    # At 15 km/h on Y's lead, the 1 km train is out of T1 four minutes after 10:22.
    railway = corridor(eastbound("Z1"))
    slow = with_track(railway.areas["Y"], "west_lead", speed=15)
    closure = Closure(track="east", start=clock(closes), end=clock("12:00"))
    railway = with_area(with_area(railway, "Y", tracks=slow.tracks), "T1", closures=(closure,))
    plan = plan_of(railway, *through(railway, "Z1", "10:00", EAST))

    assert check_corridor(railway, plan).ok is ok
