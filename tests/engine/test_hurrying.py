"""After the horizon lateness is free, and yet no train is left waiting for nothing."""

import pytest

from railstitch.engine.problem import Claim, Cost, Operation, Problem, Start, Train, cost_of
from railstitch.engine.solve import solve
from tests.engine.reference import faults

HORIZON = 50
MAIN, SIDING = range(2)


def train(ready, *ways):
    """Each way is a track, its running time and its charge. Pays 1 a second until the horizon."""
    runs = (
        Operation(duration, (len(ways),), ready, claims=(Claim(track),), charge=charge)
        for track, duration, charge in ways
    )
    return Train("train", (*runs, Operation(0, costs=(Cost(0, 1), Cost(HORIZON, -1)))))


def ends(trains, start_from, exact):
    problem = Problem(trains=trains, resources=("main", "siding"))
    result = solve(
        problem, time_limit=60, exact=exact, moves=None if exact else 0, start_from=start_from
    )
    assert faults(problem, result.schedule) == []
    assert result.cost == cost_of(problem, result.schedule) == cost_of(problem, start_from)
    return [path[-1].time for path in result.schedule]


@pytest.mark.parametrize("exact", [False, True])
def test_a_train_does_not_wait_for_one_that_is_due_much_later(exact):
    trains = train(100, (MAIN, 10, 0)), train(900, (MAIN, 10, 0))
    behind = (Start(0, 910, order=1), Start(1, 920)), (Start(0, 900), Start(1, 910))

    assert ends(trains, behind, exact) == [110, 910]


@pytest.mark.parametrize(("charge", "end"), [(0, 110), (1, 600)])
def test_it_takes_a_quicker_way_only_if_that_is_free(charge, end):
    trains = (train(100, (MAIN, 500, 0), (SIDING, 10, charge)),)
    slow = ((Start(0, 100), Start(2, 600)),)

    assert ends(trains, slow, exact=True) == [end]
