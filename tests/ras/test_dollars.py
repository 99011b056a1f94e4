"""Each rule of the competition, planned, with its price worked out on paper."""

import pytest

from railstitch import read_problem, solve
from tests.ras.folders import DOUBLE_TRACK, east, west, write_ras


@pytest.fixture
def best(tmp_path):
    def plan(*trains, clearance="head", horizon=None, **files):
        problem = read_problem(
            write_ras(tmp_path, *trains, **files), clearance=clearance, horizon=horizon
        )
        return solve(problem, moves=500, workers=1)

    return plan


def in_the_siding(solution):
    movements = solution.plan.movements
    return [each.train for each in movements if any(p.track == "7-2" for p in each.passages)]


@pytest.mark.parametrize(("clearance", "dollars"), [("head", 10 + 2.5), ("tail", 20 + 5)])
def test_at_a_meet_both_wait_for_the_separation(best, clearance, dollars):
    # Each is off the single track at minute 10 (its tail at 11), and wants the other's at 14.
    assert best(east("A1"), west("E1"), clearance=clearance).cost == dollars


def test_standing_at_the_origin_costs_as_much_as_anywhere(best):
    # F1 follows 10 + 5 minutes behind, at $100 an hour.
    assert best(east("F1"), east("A1")).cost == 25


def test_nothing_after_the_horizon_costs(best):
    assert best(east("F1"), east("A1"), horizon=6).cost == 10
    assert best(east("F1", at=714), east("A1", at=714)).cost == 10


@pytest.mark.parametrize("barred", [{"hazmat": "YES"}, {"miles": 2.1}, {"tob": 125}])
def test_a_hazmat_long_or_heavy_train_keeps_the_main(best, barred):
    for trains, other in [
        ((east("A1", **barred), west("E1")), "E1"),
        ((east("F1", **barred), west("E1")), "E1"),
    ]:
        assert in_the_siding(best(*trains)) == [other]


def test_a_heavy_train_takes_the_siding_for_class_d_but_not_for_class_e(best):
    heavy = east("F1", tob=125)

    assert in_the_siding(best(heavy, west("D1", hazmat="YES"))) == ["F1"]
    # F1 cannot meet E1, so it sets out 24 + 5 minutes late.
    assert best(heavy, west("E1", hazmat="YES")).cost == pytest.approx(100 * 29 / 60, abs=0.005)


@pytest.mark.parametrize(("train", "dollars"), [("D1", 100), ("E1", 0)])
def test_only_classes_a_to_d_pay_for_lateness_beyond_two_hours(best, train, dollars):
    # It is at node 4 at minute 10, two and a half hours late.
    assert best(east(train), schedule=[f"{train},4,-140"]).cost == dollars


@pytest.mark.parametrize(("want", "dollars"), [(104, 25), (84, 0), (-156, 0), (-160, 5)])
def test_the_want_window_is_from_an_hour_before_to_three_after(best, want, dollars):
    assert best(east("A1", want=want)).cost == dollars


def test_the_speed_multiplier_does_not_apply_off_the_main(best):
    # 20 minutes for each single track, and 4 through the siding: 44, and 4 beyond the window.
    assert best(east("A1", factor=0.5, want=-140)).cost == 5


def test_a_window_sends_a_train_over_the_unpreferred_main(best):
    # 10 minutes on b1-c1 and 1 on the crossover back, at $50 an hour.
    solution = best(east("A1"), layout=DOUBLE_TRACK, windows=["b2,c2,0,600"])

    assert solution.cost == pytest.approx(50 * 11 / 60, abs=0.005)


def test_a_train_that_starts_inside_blocks_the_arc_behind_it(best):
    # F1 stands at node 4 until its way opens at minute 30. A1 gets onto that arc at 35.
    solution = best(east("F1", origin=4), east("A1", want=60), windows=["4,5,0,30", "4,7,0,30"])

    assert solution.cost >= 50 + 350
    assert (
        solution.plan.movements[1].passages[0].enter - solution.plan.movements[0].passages[0].leave
        == 300
    )


@pytest.mark.parametrize(("name", "published"), [("set1", 1718), ("set2", 8255)])
def test_the_competitions_sets_cost_less_than_the_published_plans(shared, name, published):
    problem = read_problem(shared / "data" / "ras2012" / name, clearance="head")

    assert solve(problem, time_limit=60, moves=5000, workers=1).cost < published
