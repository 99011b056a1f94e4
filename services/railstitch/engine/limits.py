"""The largest problem that the kernel's 64-bit times and costs can hold."""

from railstitch.engine.problem import Problem

LATEST_TIME = 3 * 10**11
LARGEST_COST = 4 * 10**18


def beyond_limits(problem: Problem) -> str | None:
    """What is too large, in words for a user. Judged by running every operation in turn."""
    operations = [operation for train in problem.trains for operation in train.operations]
    costs = [cost for operation in operations for cost in operation.costs]
    fixed = [operation.earliest for operation in operations]
    fixed += [closure.end for closure in problem.closures]
    offsets = [abs(each.begin) + abs(each.end) for op in operations for each in op.claims]
    offsets += [abs(link.lag) for link in problem.links]
    span = sum(operation.duration for operation in operations) + sum(offsets)
    last = max(fixed, default=0) + span
    if last > LATEST_TIME:
        return f"its times could add up to more than {LATEST_TIME:,} s. Count from a later start."
    worst = sum(operation.charge + operation.wait_rate * span for operation in operations)
    worst += sum(max(abs(cost.at(0)), abs(cost.at(last))) for cost in costs)
    if worst > LARGEST_COST:
        return "its costs could grow too large to count. Use a larger unit of cost."
    return None
