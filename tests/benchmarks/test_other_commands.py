"""The scaling and stopping benchmarks."""

import pytest

import railstitch
from benchmarks import scaling, stopping
from benchmarks.repeating import repeat_corridor, repeat_displib
from railstitch.formats.corridor import write_corridor
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.units import HOUR
from tests import railways
from tests.benchmarks.markdown import tables_in

pytestmark = pytest.mark.slow

MEETING = railways.corridor(railways.eastbound("Z1"), railways.westbound("C7"))


@pytest.fixture
def meeting(tmp_path):
    write_corridor(MEETING, tmp_path / "meeting")
    return tmp_path / "meeting"


def test_three_turns_of_a_corridors_traffic_cost_three_times_as_much():
    once = railstitch.solve(MEETING, moves=1000)

    thrice = railstitch.solve(repeat_corridor(MEETING, 3, 4 * HOUR), moves=1000)

    assert len(thrice.plan.crossings) == 3 * len(once.plan.crossings)
    assert thrice.cost == pytest.approx(3 * once.cost)


def test_a_repeated_displib_train_is_as_late_each_time():
    run = DisplibOperation(
        min_duration=7, successors=(1,), start_lb=100, resources=(ResourceUse("a"),)
    )
    train = (run, DisplibOperation(min_duration=0, successors=()))
    late = DelayTerm(train=0, operation=1, threshold=100, coeff=1)

    solution = railstitch.solve(
        repeat_displib(Displib(trains=(train,), objective=(late,)), 3), moves=0
    )

    assert [event.time for event in solution.plan.events] == [100, 107, 200, 207, 300, 307]
    assert solution.cost == 3 * 7


def test_scaling_measures_both_sizes_and_their_ratio():
    rows = list(scaling._rows("meeting", lambda n: repeat_corridor(MEETING, n, 4 * HOUR), 3, [0]))

    assert [(row["problem"], row["trains"]) for row in rows] == [
        ("meeting, x1", "2"),
        ("meeting, x3", "6"),
        ("**ratio**", "**3.0**"),
    ]


def test_stopping_is_measured_with_and_without_exact(meeting, capsys):
    status = stopping.main([str(meeting), "--after", "0.001"])

    (rows,) = tables_in(capsys.readouterr().out)
    assert status == 0
    assert [row["exact"] for row in rows] == ["no", "yes"]
    assert all(float(row["returned after another, s"]) >= 0 for row in rows)
