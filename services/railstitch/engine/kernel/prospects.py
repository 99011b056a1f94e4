"""What lies ahead of each operation, for a train running alone: the estimate that guides A*."""

from railstitch.engine.kernel.compiling import entry_point, inlined
from railstitch.engine.kernel.pricing import cost_to_come
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NO_LATEST, TICKS

_LEAST_SHARE_OF_MEAN_RATE = 0.05


@inlined
def _own_horizon(t: Tables, op: int) -> int:
    """When the operation's costs first rise less than they did."""
    horizon = FOREVER
    for index in range(t.prospects[op].first_cost, t.prospects[op].end_cost):
        if t.costs[index].rate < 0:
            horizon = min(horizon, t.costs[index].threshold * TICKS)
    return horizon


@inlined
def _from_start(t: Tables, op: int) -> tuple[float, float, int, int]:
    """The least cost, rate, deadline and horizon of starting the operation, with its own costs.

    Several deadlines become their mean, weighted by rate, which never charges more than they do.
    An operation's costs are taken to stay as they are from its own horizon on.
    """
    prospect, earliest = t.prospects[op], t.ops[op].earliest
    least = prospect.charge + cost_to_come(t, op, earliest)
    rate, weighted, horizon = 0.0, 0.0, FOREVER
    if prospect.rate > 0 and earliest < prospect.horizon:
        rate, horizon = prospect.rate, prospect.horizon
        weighted = rate * max(0, prospect.deadline - earliest)
    own_horizon = _own_horizon(t, op)
    for index in range(prospect.first_cost, prospect.end_cost):
        cost = t.costs[index]
        threshold = cost.threshold * TICKS
        if threshold <= earliest:
            least += cost.step + cost.rate * ((earliest - threshold) / TICKS)
        if cost.rate > 0 and max(threshold, earliest) < own_horizon:
            rate += cost.rate / TICKS
            weighted += cost.rate / TICKS * max(0, threshold - earliest)
            horizon = min(horizon, own_horizon)
    return least, rate, earliest + int(weighted / rate) if rate > 0 else FOREVER, horizon


@inlined
def _best_of(t: Tables, first: int, end: int) -> tuple[float, float, int, int]:
    least, rate, deadline, horizon = _from_start(t, t.successors[first])
    for index in range(first + 1, end):
        other = _from_start(t, t.successors[index])
        least, rate = min(least, other[0]), min(rate, other[1])
        deadline, horizon = max(deadline, other[2]), min(horizon, other[3])
    return least, rate, deadline, horizon


@entry_point
def look_ahead(t: Tables) -> None:
    """Fill in the prospects. Those of exits are given. A latest start binds all before it."""
    status = t.status[0]
    for train in range(status.trains):
        row = t.trains[train]
        for op in range(row.end_op - 1, row.first_op - 1, -1):
            prospect, duration = t.prospects[op], t.ops[op].duration
            prospect.finish = t.ops[op].earliest
            if t.ops[op].is_exit:
                continue
            best = _best_of(t, prospect.first_successor, prospect.end_successor)
            prospect.least_cost, prospect.rate = best[0], best[1]
            prospect.deadline, prospect.horizon = best[2] - duration, best[3] - duration
            to_go, finish, latest = FOREVER, FOREVER, -FOREVER
            for index in range(prospect.first_successor, prospect.end_successor):
                to_go = min(to_go, t.prospects[t.successors[index]].to_go)
                finish = min(finish, t.prospects[t.successors[index]].finish)
                latest = max(latest, t.ops[t.successors[index]].latest)
            if latest < NO_LATEST:
                t.ops[op].latest = min(t.ops[op].latest, latest - duration)
            prospect.to_go = duration + to_go
            prospect.finish = max(finish, t.ops[op].earliest + prospect.to_go)
        row.least_cost, row.rate, _, _ = _best_of(t, row.first_entry, row.end_entry)
        for op in range(row.first_op, row.end_op):
            row.rate = max(row.rate, t.prospects[op].wait_rate / TICKS)
        status.mean_rate += row.rate / status.trains
    if status.mean_rate == 0:
        status.mean_rate = 1 / TICKS
    for train in range(len(t.trains)):
        least_rate = _LEAST_SHARE_OF_MEAN_RATE * status.mean_rate
        t.trains[train].rate = max(t.trains[train].rate, least_rate)
