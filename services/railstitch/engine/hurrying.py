"""After a horizon, where lateness is free, getting the trains home all the same."""

from dataclasses import replace

from railstitch.engine.board import Board
from railstitch.engine.clock import Clock
from railstitch.engine.exact.ramps import ramps_of
from railstitch.engine.limits import beyond_limits
from railstitch.engine.problem import Cost, Operation, Problem, Schedule, Train
from railstitch.engine.windows import window_of

_MOVES_A_TRAIN = 100
_MOVES_AT_A_TIME = 25


def horizon_of(problem: Problem) -> int | None:
    """The last time at which any cost stops rising, if one does."""
    operations = [each for train in problem.trains for each in train.operations]
    ending = {each.costs for each in operations if any(cost.rate < 0 for cost in each.costs)}
    ends = [ramp.end for costs in ending for ramp in ramps_of(costs) if ramp.end is not None]
    ends += [each.wait_until for each in operations if each.wait_until is not None]
    return max(ends, default=None)


def hurried(
    problem: Problem, schedule: Schedule, horizon: int, clock: Clock, seed: int
) -> Schedule | None:
    """A proposal with the same starts up to the horizon, and the trains' ends sooner in sum.

    Every real cost counts for more than all the time that can be gained, so none is traded for it.
    """
    overtimes = [path[-1].time - horizon for path in schedule if path[-1].time > horizon]
    if not overtimes or clock.is_up:
        return None
    window = window_of(problem, schedule, horizon, horizon + max(overtimes))
    weight = sum(overtimes) + 1
    trains = tuple(
        Train(train.name, tuple(_repriced(each, horizon, weight) for each in train.operations))
        for train in window.problem.trains
    )
    after = replace(window.problem, trains=trains)
    if beyond_limits(after) or not (board := Board(after, seed=seed)).load(window.present):
        return None
    board.start_annealing()
    for _ in range(len(overtimes) * _MOVES_A_TRAIN // _MOVES_AT_A_TIME):
        if clock.is_up:
            break
        board.anneal(_MOVES_AT_A_TIME, temperature=0.0)
    return window.splice(board.schedule())


def _repriced(operation: Operation, horizon: int, weight: int) -> Operation:
    """For a start after the horizon. What has run up by then is a charge, whenever it starts."""
    past = [cost for cost in operation.costs if cost.threshold <= horizon]
    endless = (ramp for ramp in ramps_of(operation.costs) if ramp.end is None)
    costs = [Cost(max(begin, horizon), weight * rate) for begin, _, rate in endless]
    costs += [
        Cost(time, 0, weight * step, weight * early_rate)
        for time, _, step, early_rate in operation.costs
        if time > horizon and (step or early_rate)
    ]
    return operation._replace(
        costs=tuple(costs) if operation.successors else (*costs, Cost(horizon, 1)),
        charge=weight * (operation.charge + sum(cost.at(horizon) for cost in past)),
        wait_rate=weight * operation.wait_rate if operation.wait_until is None else 0,
        wait_until=None,
    )
