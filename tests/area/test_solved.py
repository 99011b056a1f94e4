"""From outline through join, solve, split and plan to the independent check."""

import pytest

from railstitch.area.displib.cutting import cut
from railstitch.area.displib.source import DisplibSource
from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.engine.solve import solve
from railstitch.formats.displib import read_displib
from railstitch.model.layout import Closure
from railstitch.model.trains import Position
from railstitch.model.units import COST_SCALE
from railstitch.synthetic.corridor import generate
from tests.area.central import Central, CentralRailway
from tests.area.odd_railways import odd_corridor
from tests.railways import (
    COAL,
    INTERMODAL,
    START,
    clock,
    corridor,
    corridor_of,
    eastbound,
    km,
    one_loop,
    two_loops,
    westbound,
    with_area,
    with_track,
)

HALF_A_CENT = 0.0051
MOVES = 300


def planned(railway):
    """A plan that the check accepts at the engine's own cost, and that cost. None without one."""
    desks = CentralRailway(railway)
    result = solve(desks.problem, time_limit=60, moves=MOVES, workers=1)
    if result.schedule is None:
        return None
    plan = desks.plan(result.schedule)
    verdict = check_corridor(railway, plan)
    assert verdict.ok, "\n".join(map(str, verdict.faults))
    assert verdict.cost == pytest.approx(result.cost / COST_SCALE, abs=HALF_A_CENT)
    return plan, verdict.cost


def passages(plan, train, area="T1"):
    return next(m.passages for m in plan.movements if (m.train, m.area) == (train, area))


def meeting(layout, **fields):
    length = km(0.9)
    trains = eastbound("Z1", INTERMODAL, length=length), westbound("C7", COAL, length=length)
    return corridor_of(layout(*trains, **fields))


def test_two_900_m_trains_meet_at_a_loop_that_holds_them():
    # Each tail is in at 10:10:54, so neither may go on before 10:12:54: 54 s at 10 + 1 a minute.
    # Waiting outside instead would cost C7 24.9.
    assert planned(meeting(one_loop))[1] == pytest.approx(9.9)


def test_with_only_a_600_m_loop_one_900_m_train_waits_outside():
    plan, cost = planned(meeting(one_loop, loop_km=0.6))

    # Z1's head is through after 20.6 km, its tail 54 s later, and then come 2 minutes.
    assert passages(plan, "C7")[0].enter == clock("10:23:30")
    assert cost == 23.5


def test_900_m_trains_do_not_meet_at_the_short_one_of_two_loops():
    plan, cost = planned(meeting(two_loops, loop_km=(0.6, 2)))

    # Z1 reaches the second loop at 10:20:36, and is clear of the middle 54 s + 2 minutes later.
    assert passages(plan, "C7")[1].leave == clock("10:23:30")
    assert cost == 11.5


def test_a_tail_across_a_boundary_keeps_the_track_behind_for_as_long_as_it_takes():
    railway = corridor(eastbound("Z1", INTERMODAL), eastbound("C7", COAL, at="10:01"))
    slow = with_track(railway.areas["Y"], "west_lead", speed=12)
    plan, _ = planned(with_area(railway, "Y", tracks=slow.tracks))

    # Z1 crosses at 10:22 and at 12 km/h has its 1 km in by 10:27; then come 2 minutes.
    assert passages(plan, "Z1", "Y")[0].enter == clock("10:22")
    assert passages(plan, "C7")[-1].enter == clock("10:29")


def test_a_train_caught_on_a_closed_track_clears_it_and_the_next_waits():
    caught = eastbound("Z1", at="08:00", position=Position(track="west", to_go=km(5)))
    closure = Closure(track="west", start=START, end=clock("09:00"))
    railway = one_loop(caught, eastbound("C7", COAL, at="08:00"), closures=(closure,))
    plan, cost = planned(corridor_of(railway))

    assert passages(plan, "Z1")[-1].leave == clock("08:17")
    assert passages(plan, "C7")[0].enter == clock("09:00")
    assert cost == 60


def test_odd_corridors_pass_the_check_at_the_engines_cost():
    for seed in range(25):
        assert planned(odd_corridor(seed)) is not None


@pytest.mark.parametrize("seed", range(3))
def test_generated_corridors_pass_the_check_at_the_engines_cost(seed):
    railway = generate(seed=seed, trains=10, hours=8, branches=seed % 2)

    assert planned(railway) is not None


@pytest.mark.parametrize("name", ["nor1_critical_0", "swi_1"])
def test_the_parts_of_a_displib_problem_together_solve_the_whole(shared, name):
    whole = read_displib(shared / f"data/displib/{name}.json.gz")
    cutting = cut(whole, 3)
    desks = Central({id: DisplibSource(part) for id, part in cutting.parts.items()}, cutting.chart)
    result = solve(desks.problem, time_limit=60, moves=MOVES, workers=1)
    verdict = check_displib(whole, desks.events(result.schedule))

    assert verdict.ok
    assert verdict.cost == result.cost
