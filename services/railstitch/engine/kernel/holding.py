"""Holding a train back on purpose, where being early or waiting further on costs more.

Every operation starts as early as it can, so a hold is a raised earliest start.
"""

from railstitch.engine.kernel.chance import below, uniform
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.journal import note_op
from railstitch.engine.kernel.retiming import mark
from railstitch.engine.kernel.rolling import start_for
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import NONE, TICK_BITS, TICKS

_SHIFT_ODDS = 0.5


@inlined
def hold(t: Tables, op: int, time: int) -> None:
    """Start the operation no sooner than the whole second of this time, as far as it may."""
    note_op(t, op)
    time = min(time, t.ops[op].latest, t.trains[t.ops[op].train].hold_until)
    second = time >> TICK_BITS << TICK_BITS
    t.ops[op].earliest = max(second, t.prospects[op].own_earliest)
    mark(t, op)


@inlined
def _wanted(t: Tables, op: int) -> int:
    """The start that the operation's own costs would have: not early, and with no wait to pay."""
    row, prospect = t.ops[op], t.prospects[op]
    time = row.time
    for index in range(prospect.first_cost, prospect.end_cost):
        if t.costs[index].early_rate > 0:
            time = max(time, t.costs[index].threshold << TICK_BITS)
    if prospect.wait_rate > 0 and row.next != NONE:
        time = max(time, t.ops[row.next].time - row.duration)
    return time


@compiled
def hold_back(t: Tables, train: int) -> None:
    """Give each of the train's operations the start it wants, and move its waits upstream."""
    op, next_start = t.trains[train].head, NONE
    while op != NONE:
        time = _wanted(t, op)
        if t.prospects[op].wait_rate > 0 and next_start != NONE:
            time = max(time, next_start - t.ops[op].duration)
        if next_start != NONE:
            time = max(time, start_for(t, op, next_start))
        if time > t.ops[op].time:
            hold(t, op, time)
        op, next_start = t.ops[op].previous, min(time, t.ops[op].latest)


@compiled
def vary_hold(t: Tables, train: int) -> None:
    """Let one of the train's operations go, or shift it, with or without those held before it."""
    chosen, count, op = NONE, 0, t.trains[train].first
    while op != NONE:
        count += 1
        if below(t, count) == 0:
            chosen = op
        op = t.ops[op].next
    longest = max(
        _wanted(t, chosen) - t.ops[chosen].time,
        t.ops[chosen].time - t.prospects[chosen].own_earliest,
    )
    shift = TICKS * int((2 + longest / TICKS) ** uniform(t))
    shift = shift if uniform(t) < _SHIFT_ODDS else -shift
    hold(t, chosen, t.ops[chosen].time + shift)
    op = t.ops[chosen].previous
    while op != NONE and uniform(t) < _SHIFT_ODDS:
        hold(t, op, t.ops[op].time + shift)
        op = t.ops[op].previous
