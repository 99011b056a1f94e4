"""The line benchmark, and its compact model."""

from dataclasses import replace

import pytest

import railstitch
from benchmarks import line
from benchmarks.baselines.compact import Answer, solve_compact
from benchmarks.baselines.line_runs import NotALineError
from railstitch.checks.corridor import check_corridor
from railstitch.model.outcome import Status
from railstitch.model.timetable import Call
from railstitch.synthetic.line.delays import with_random_delays
from railstitch.synthetic.line.example import passenger_line
from tests.benchmarks.markdown import tables_in
from tests.railways import INTERMODAL, clock, corridor_of, eastbound, one_loop, westbound

pytestmark = pytest.mark.slow

TINY = ["--km", "30", "--stations", "5", "--trains", "6", "--hours", "1", "--seeds", "1"]


def at_one_loop(*legs):
    railway = corridor_of(one_loop(*legs))
    classes = {INTERMODAL.id: replace(INTERMODAL, delay_cost=0)}
    return replace(railway, chart=replace(railway.chart, classes=classes))


def calling(bound, train, platforms):
    call = Call(at="A", tracks=frozenset(platforms.split()), stop=120, arrival=clock("10:12"))
    return bound(train, INTERMODAL, calls=(call,))


@pytest.mark.parametrize(("platforms", "cost"), [("main loop", 0), ("main", 2 + 9 + 21 * 9)])
def test_two_trains_meet_only_where_there_is_a_platform_for_each(platforms, cost):
    # With one platform, a train waits outside for 22 minutes of running, 2 of the stop, 1 for the
    # tail and 2 to separate. Its 27 minutes cost 1 x 0, 2 x 1, 3 x 3 and 21 x 9.
    railway = at_one_loop(calling(eastbound, "P1", platforms), calling(westbound, "P2", platforms))

    answer = solve_compact(railway, 30)

    assert (answer.status, answer.cost) == (Status.OPTIMAL, cost)
    assert check_corridor(railway, answer.plan).ok


def test_a_third_train_waits_for_one_of_two_platforms():
    # P1 and P2 stand in the station until 11:00. A platform is free at 11:03, so P3 arrives at
    # 11:05, and its 5 minutes cost 2 x 1 and 2 x 3.
    def standing(train, at, **times):
        call = Call(at="A", tracks=frozenset({"main", "loop"}), stop=0, **times)
        return eastbound(train, INTERMODAL, at, calls=(call,))

    railway = at_one_loop(
        standing("P1", "10:00", arrival=clock("10:12"), departure=clock("11:00")),
        standing("P2", "10:20", arrival=clock("10:32"), departure=clock("11:00")),
        standing("P3", "10:40", arrival=clock("11:00")),
    )

    assert solve_compact(railway, 30).cost == 2 + 6


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_compact_model_and_the_planner_prove_the_same_optimum(seed):
    small = passenger_line(seed=seed, km=40, stations=7, trains=10, hours=1)
    delayed = with_random_delays(small, seed)

    ours = railstitch.solve(delayed, exact=True, time_limit=10)
    unbounded, at_the_optimum = (solve_compact(delayed, 60, ceiling=c) for c in (None, ours.cost))

    assert (ours.status, unbounded.status, at_the_optimum.status) == ("optimal",) * 3
    assert ours.cost == unbounded.cost == at_the_optimum.cost > 0
    verdict = check_corridor(delayed, unbounded.plan)
    assert (verdict.faults, verdict.cost) == ((), ours.cost)
    assert solve_compact(delayed, 60, ceiling=ours.cost - 0.02).status is Status.INFEASIBLE


def test_a_rule_that_the_compact_model_lacks_is_refused():
    leg = replace(calling(eastbound, "P1", "main"), braking=30)

    with pytest.raises(NotALineError, match="train P1 has braking or starting time"):
        solve_compact(at_one_loop(leg), 30)


def test_the_command_sets_the_three_methods_side_by_side(capsys):
    assert line.main(TINY) == 0

    (seed,), methods = tables_in(capsys.readouterr().out)
    assert seed["planner bound"] == seed["compact bound"] == "proven"
    assert 0 < float(seed["alone"]) <= float(seed["planner"])
    assert float(seed["planner"]) == float(seed["compact"]) <= float(seed["practice"])
    assert [each["method"] for each in methods] == ["planner", "compact", "practice"]
    for each in methods:
        assert sum(float(each[f"{band}, %"]) for band in line.BANDS) == pytest.approx(100, abs=0.2)


def test_a_bound_above_the_planners_cost_fails_the_command(capsys, monkeypatch):
    monkeypatch.setattr(
        line, "solve_compact", lambda *_, **__: Answer(Status.UNKNOWN, None, None, 1e6)
    )

    assert line.main(TINY) == 1
    assert "compact has the bound 1000000.0, but the plan of planner" in capsys.readouterr().out
