"""The search's move, and annealing over it."""

from railstitch.engine.kernel.chance import exponential, uniform
from railstitch.engine.kernel.choosing import choose, window
from railstitch.engine.kernel.compiling import compiled, entry_point, inlined, merged
from railstitch.engine.kernel.holding import hold_back, vary_hold
from railstitch.engine.kernel.journal import keep, undo
from railstitch.engine.kernel.paths import cut, lay
from railstitch.engine.kernel.retiming import close_up, retime
from railstitch.engine.kernel.routes import write_route
from railstitch.engine.kernel.routing import begin, search, start_at_head
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICKS
from railstitch.engine.kernel.words import DONE

_LABELS_AN_OPERATION = 12
_SPARE_LABELS = 200

# Of the moves of a train that can gain by starting later:
_VARY_HOLD_SHARE = 0.3
_HOLD_BACK_SHARE = 0.7


@inlined
def label_budget(t: Tables, train: int) -> int:
    """A routing that needs more labels than this is not worth finishing."""
    return _SPARE_LABELS + _LABELS_AN_OPERATION * (
        t.trains[train].end_op - t.trains[train].first_op
    )


@inlined
def draw_manners(t: Tables, train: int) -> None:
    """Draw how hard the next train to be routed may push, and how carefully it picks its way."""
    status, tuning = t.status[0], t.tuning[0]
    status.tolerance = TICKS + int(exponential(t, tuning.tolerance) * TICKS)
    status.push_weight = tuning.push_weight * uniform(t)
    status.dither = 0.0
    if uniform(t) < tuning.dither_share:
        status.dither = exponential(t, tuning.dither) * TICKS * t.trains[train].rate


@inlined
def find_route(t: Tables, train: int) -> int:
    """A route for the gap in the train's path, or NONE."""
    draw_manners(t, train)
    begin(t, label_budget(t, train))
    start_at_head(t, train)
    return write_route(t, t.found[0]) if search(t, train, 1, 0) else NONE


@merged
def _route_again(t: Tables, train: int) -> bool:
    row = t.trains[train]
    if row.head != NONE and row.rejoin == NONE and t.ops[row.head].is_exit:
        return True
    route = find_route(t, train)
    if route != NONE:
        lay(t, route)
    return route != NONE


@merged
def _try_move(t: Tables, count: int) -> bool:
    """Cut the picked trains' paths and route them again. The times are still to be settled."""
    if count > 0 and t.trains[t.picks[0].train].may_hold and uniform(t) < _VARY_HOLD_SHARE:
        vary_hold(t, t.picks[0].train)
        return True
    after, until = window(t, count)
    horizon = until + int(t.tuning[0].look_back * TICKS)
    for index in range(count):
        cut(t, t.picks[index].train, after, until)
    if uniform(t) < t.tuning[0].retime_share:
        close_up(t)
    for index in range(count):
        if retime(t, horizon) != DONE or not _route_again(t, t.picks[index].train):
            return False
    close_up(t)
    for index in range(count):
        if t.trains[t.picks[index].train].may_hold and uniform(t) < _HOLD_BACK_SHARE:
            if retime(t, FOREVER) != DONE:
                return False
            hold_back(t, t.picks[index].train)
    return True


@compiled
def keep_as_best(t: Tables) -> None:
    t.status[0].best_cost = t.status[0].cost
    for train in range(t.status[0].trains):
        row = t.trains[train]
        row.held = False
        if row.changed:
            row.changed = False
            row.best_first = op = row.first
            while op != NONE:
                t.prospects[op].best_time = t.ops[op].time
                t.prospects[op].best_next = t.ops[op].next
                op = t.ops[op].next


@entry_point
def anneal(t: Tables, moves: int, temperature: float) -> None:
    """Try so many moves on a whole plan. One that costs d more is kept with odds exp(-d / T)."""
    status = t.status[0]
    for _ in range(moves):
        count = choose(t)
        limit = status.cost + exponential(t, temperature)
        if _try_move(t, count) and retime(t, FOREVER) == DONE and status.cost <= limit:
            keep(t)
            if status.cost < status.best_cost:
                keep_as_best(t)
        else:
            undo(t)
