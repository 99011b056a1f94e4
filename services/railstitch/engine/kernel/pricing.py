"""What operations cost, kept up to date as their times change."""

from railstitch.engine.kernel.compiling import inlined
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import NONE, TICK_BITS


@inlined
def start_cost(t: Tables, op: int, time: int) -> int:
    prospect = t.prospects[op]
    total = prospect.charge
    for index in range(prospect.first_cost, prospect.end_cost):
        cost = t.costs[index]
        late = (time >> TICK_BITS) - cost.threshold
        total += cost.rate * late + cost.step if late >= 0 else cost.early_rate * -late
    return total


@inlined
def wait_cost(t: Tables, op: int, start: int, end: int) -> int:
    prospect = t.prospects[op]
    ready = min(start + t.ops[op].duration, prospect.wait_until)
    return prospect.wait_rate * (
        (min(end, prospect.wait_until) >> TICK_BITS) - (ready >> TICK_BITS)
    )


@inlined
def cost_to_come(t: Tables, op: int, time: int) -> float:
    """The least that the train must pay after starting the operation at this time."""
    prospect = t.prospects[op]
    return prospect.least_cost + prospect.rate * max(
        0, min(time, prospect.horizon) - prospect.deadline
    )


@inlined
def _price(t: Tables, op: int) -> None:
    row = t.ops[op]
    cost = 0
    if row.used:
        cost = start_cost(t, op, row.time)
        if row.next != NONE:
            cost += wait_cost(t, op, row.time, t.ops[row.next].time)
    rise = cost - t.prospects[op].paid
    t.prospects[op].paid = cost
    t.trains[row.train].cost += rise
    t.status[0].cost += rise


@inlined
def reprice(t: Tables, op: int) -> None:
    """To be called after any change to the operation. Its start also ends a wait before it."""
    if t.ops[op].priced:
        _price(t, op)
        if t.ops[op].previous != NONE:
            _price(t, t.ops[op].previous)
