"""Costs as the master can meter them: it takes a later time never to be cheaper."""

from dataclasses import replace
from itertools import accumulate

from railstitch.engine.problem import Cost, Operation, Problem, Train
from railstitch.model.clauses import Price


def with_rising_costs(problem: Problem) -> Problem:
    """No schedule costs more in it than in the problem, so its bounds hold for that too."""
    trains = (Train(each.name, tuple(map(_rising, each.operations))) for each in problem.trains)
    return replace(problem, trains=tuple(trains))


def prices_of(operation: Operation) -> list[tuple[Price, ...]]:
    """In groups that each only rise, so that each can have a meter of its own."""
    prices = [Price(c.threshold, c.rate, c.step) for c in operation.costs if c.rate or c.step]
    if any(each.rate < 0 for each in prices):
        return [tuple(prices)]
    return [(each,) for each in prices]


def _rising(operation: Operation) -> Operation:
    """An operation that may get cheaper with time is charged the least that it ever costs."""
    if all(cost.rate >= 0 for cost in operation.costs):
        return operation
    bends = sorted((c.threshold, -c.rate) for c in operation.costs)
    if max(accumulate(fall for _, fall in bends)) <= 0:
        return operation
    ramps = [Cost(c.threshold, c.rate) for c in operation.costs]
    least = min(0, *(sum(ramp.at(time) for ramp in ramps) for time, _ in bends))
    return operation._replace(costs=(), charge=max(0, operation.charge + least))
