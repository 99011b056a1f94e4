"""A railway as DISPLIB has the same best cost, or says which rule it lacks and is still safe."""

from collections import Counter
from dataclasses import replace

import pytest

from railstitch import InputError, solve
from railstitch.area.export.losses import Loss
from railstitch.checks.corridor import check_corridor
from railstitch.cli.convert.writing import exported
from railstitch.engine.problem import Start
from railstitch.formats.displib import displib_json, parse_displib
from railstitch.model.layout import Closure, Direction, Permission, SlowOrder
from railstitch.model.rulebook import Rulebook
from railstitch.model.timetable import Call, Formation
from railstitch.model.trains import Position
from railstitch.model.units import CENTS, MINUTE
from tests.area.central import CentralRailway
from tests.railways import (
    COAL,
    INTERMODAL,
    MANIFEST,
    START,
    clock,
    corridor,
    corridor_of,
    eastbound,
    one_loop,
    westbound,
    with_area,
    with_track,
)
from tests.rules.odd_rules import odd_rules_corridor

Z1, C7 = eastbound("Z1", INTERMODAL), westbound("C7", COAL, at="10:05")
"""At a meet Z1 would wait 6 minutes, at 10 each. C7 rather waits 20 at its origin, at 1 each."""


def ranked(railway, *classes):
    chart = replace(railway.chart, classes=railway.chart.classes | {c.id: c for c in classes})
    return replace(railway, chart=chart)


def railway(*legs, classes=(), **fields):
    return ranked(corridor_of(one_loop(*legs, **fields)), *classes)


def closed(track, start, end):
    return Closure(track=track, start=clock(start), end=clock(end))


def call(track, **fields):
    return Call(at=track, tracks=frozenset({track}), **fields)


def turn():
    """M1 reaches the loop at 10:12, and 15 minutes later it goes back as M2."""
    arriving = eastbound("M1", ends_on="loop", destinations=frozenset("B"))
    leaving = westbound("M2", starts_on="loop", origins=frozenset("B"), at="10:20")
    formation = Formation(track="loop", arriving=("M1",), leaving=("M2",), duration=15 * MINUTE)
    return railway(arriving, leaving, formations=(formation,))


STANDING = replace(COAL, delay_cost=0, stop_cost=60 * CENTS)
STANDING_FAST = replace(INTERMODAL, delay_cost=0, stop_cost=600 * CENTS)
SLOW_LOOP = with_track(one_loop(Z1, C7), "loop", speed=30.0, reverse_speed=30.0, cost=700)
EARLY = replace(MANIFEST, delay_cost=0, early_cost=60 * CENTS)
HORIZON = Rulebook(horizon=clock("10:15"))

HELD = {
    "a meet": (railway(Z1, C7), 20),
    "closures that overlap": (
        railway(Z1, closures=(closed("east", "07:00", "10:15"), closed("east", "10:10", "10:20"))),
        80,
    ),
    "a track's cost": (replace(corridor_of(SLOW_LOOP)), 20),
    "a slow order": (
        railway(
            Z1, slow_orders=(SlowOrder(track="east", speed=30, start=START, end=clock("12:00")),)
        ),
        100,
    ),
    "a train on line": (railway(Z1, westbound("C7", COAL, position=Position(track="east"))), 11),
    "a horizon": (railway(Z1, C7, rules=Rulebook(horizon=clock("10:30"))), 3),
    "stop costs": (ranked(corridor_of(SLOW_LOOP), STANDING), 20),
    "stop costs and a horizon": (
        railway(Z1, C7, classes=[STANDING, STANDING_FAST], rules=HORIZON),
        10,
    ),
    "a late call": (
        railway(eastbound("M1", calls=(call("west", arrival=clock("10:03")),))),
        2 + 9 + 9,
    ),
    "a relief crew": (
        railway(replace(Z1, crew_limit=clock("10:21")), rules=Rulebook(relief_crew_cost=900)),
        9,
    ),
    "earliness that is cheaper than standing": (
        railway(eastbound("M1", want=clock("10:30")), classes=[replace(EARLY, stop_cost=9000)]),
        8,
    ),
    "a turn": (turn(), 7 * 5),
}


@pytest.mark.parametrize("name", HELD)
def test_the_best_cost_is_the_same(name):
    railway, on_paper = HELD[name]

    export = exported(railway)

    assert not export.losses
    objective = solve(export.problem, moves=300, workers=1).cost
    assert (round(objective) - export.offset) * export.unit == on_paper
    assert solve(railway, moves=300, workers=1).cost == on_paper


def two_horizons():
    through = ranked(corridor(C7), STANDING)
    return with_area(through, "T1", rules=HORIZON)


LOST = {
    "a switch": (
        corridor_of(with_track(one_loop(Z1, C7), "west", may_wait=False)),
        Loss.NO_STOPPING,
    ),
    "blocks": (corridor_of(with_track(one_loop(Z1, C7), "west", blocks=2)), Loss.NO_STOPPING),
    "braking": (railway(replace(Z1, braking=30), C7), Loss.TIME_LOST_IN_STOPPING),
    "earliness": (railway(eastbound("M1", want=clock("10:30")), classes=[EARLY]), Loss.EARLINESS),
    "an unpreferred main": (
        railway(
            Z1, permissions=(Permission(track="main", direction=Direction.FORWARD, hourly_cost=9),)
        ),
        Loss.HOURLY_TRACK_COST,
    ),
    "two horizons": (two_horizons(), Loss.DIFFERENT_HORIZONS),
}


@pytest.mark.parametrize("name", LOST)
def test_a_rule_that_cannot_be_held_is_named(name):
    railway, loss = LOST[name]

    assert list(exported(railway).losses) == [loss]


def test_a_rule_that_can_never_bind_is_not_named():
    never_early = railway(eastbound("M1", want=clock("10:22")), classes=[EARLY])

    assert not exported(never_early).losses


def test_a_crews_limit_that_no_plan_keeps_is_refused():
    with pytest.raises(InputError, match="train Z1: its crew's limit"):
        exported(railway(replace(Z1, crew_limit=clock("10:21"))))


def back_on_the_railway(railway, export, solution):
    paths = [[] for _ in export.trains]
    for event in solution.plan.events:
        if event.train < len(paths) and event.operation in export.origins[event.train]:
            operation = export.origins[event.train][event.operation]
            paths[event.train].append(Start(operation, export.start + event.time, event.order))
    return CentralRailway(railway).plan(tuple(map(tuple, paths)))


def without_losses(railway):
    for id, area in railway.areas.items():
        legs = tuple(replace(leg, braking=0, starting=0) for leg in area.legs)
        railway = with_area(railway, id, legs=legs)
    return railway


def outcome_of(seed):
    railway = without_losses(odd_rules_corridor(seed))
    try:
        export = exported(railway)
    except InputError:
        return "refused"
    assert parse_displib(displib_json(export.problem), "exported") == export.problem
    solution = solve(export.problem, time_limit=0.3, moves=50, workers=1)
    if solution.plan is None:
        return "no plan"
    verdict = check_corridor(railway, back_on_the_railway(railway, export, solution))
    assert not verdict.faults
    if export.losses.keys() - {Loss.NO_STOPPING, Loss.FORMATION}:
        return "safe"
    cost = (round(solution.cost) - export.offset) * export.unit
    assert verdict.cost == pytest.approx(float(cost), abs=0.0051)
    return "safe, at the same cost"


def test_a_solution_is_a_safe_plan_for_the_railway_whatever_was_dropped():
    outcomes = Counter(map(outcome_of, range(20)))

    assert outcomes["safe"] >= 5
    assert outcomes["safe, at the same cost"] >= 1
