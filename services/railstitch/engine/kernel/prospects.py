"""What lies ahead of each operation, for a train running alone: the estimate that guides A*."""

from railstitch.engine.kernel.compiling import entry_point, inlined
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, TICKS

_LEAST_SHARE_OF_MEAN_RATE = 0.05


@inlined
def _from_start(t: Tables, op: int) -> tuple[float, float, int]:
    """The least cost, rate and deadline of starting the operation, its own costs included.

    Several deadlines become their mean, weighted by rate, which never charges more than they do.
    """
    prospect, earliest = t.prospects[op], t.ops[op].earliest
    least = prospect.least_cost + prospect.charge
    rate, weighted = 0.0, 0.0
    if prospect.rate > 0:
        least += prospect.rate * max(0, earliest - prospect.deadline)
        rate = prospect.rate
        weighted = rate * max(0, prospect.deadline - earliest)
    for index in range(prospect.first_cost, prospect.end_cost):
        cost = t.costs[index]
        spare = cost.threshold * TICKS - earliest
        if spare <= 0:
            least += cost.step + cost.rate * (-spare / TICKS)
        rate += cost.rate / TICKS
        weighted += cost.rate / TICKS * max(0, spare)
    return least, rate, earliest + int(weighted / rate) if rate > 0 else FOREVER


@inlined
def _best_of(t: Tables, first: int, end: int) -> tuple[float, float, int]:
    least, rate, deadline = _from_start(t, t.successors[first])
    for index in range(first + 1, end):
        other = _from_start(t, t.successors[index])
        least, rate, deadline = min(least, other[0]), min(rate, other[1]), max(deadline, other[2])
    return least, rate, deadline


@entry_point
def look_ahead(t: Tables) -> None:
    """Fill in the prospects. Those of exits are given."""
    status = t.status[0]
    for train in range(status.trains):
        row = t.trains[train]
        for op in range(row.end_op - 1, row.first_op - 1, -1):
            prospect, duration = t.prospects[op], t.ops[op].duration
            prospect.finish = t.ops[op].earliest
            if t.ops[op].is_exit:
                continue
            least, rate, deadline = _best_of(t, prospect.first_successor, prospect.end_successor)
            prospect.least_cost, prospect.rate = least, rate
            prospect.deadline = deadline - duration
            to_go, finish = FOREVER, FOREVER
            for index in range(prospect.first_successor, prospect.end_successor):
                to_go = min(to_go, t.prospects[t.successors[index]].to_go)
                finish = min(finish, t.prospects[t.successors[index]].finish)
            prospect.to_go = duration + to_go
            prospect.finish = max(finish, t.ops[op].earliest + prospect.to_go)
        row.least_cost, row.rate, _ = _best_of(t, row.first_entry, row.end_entry)
        for op in range(row.first_op, row.end_op):
            row.rate = max(row.rate, t.prospects[op].wait_rate / TICKS)
        status.mean_rate += row.rate / status.trains
    if status.mean_rate == 0:
        status.mean_rate = 1 / TICKS
    for train in range(len(t.trains)):
        least_rate = _LEAST_SHARE_OF_MEAN_RATE * status.mean_rate
        t.trains[train].rate = max(t.trains[train].rate, least_rate)
