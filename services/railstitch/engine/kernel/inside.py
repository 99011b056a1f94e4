"""Inside moves: an area tries moves that leave every crossing on its track, and asks nobody.

It reckons what later exits would cost from its trains' due times, and proposes only the moves that
look good enough. The other areas then have the last word.
"""

from railstitch.engine.kernel.chance import exponential, uniform
from railstitch.engine.kernel.choosing import choose, window
from railstitch.engine.kernel.compiling import inlined, merged
from railstitch.engine.kernel.journal import begin_trial, undo
from railstitch.engine.kernel.moves import find_route
from railstitch.engine.kernel.patches import find_changes, note_moved
from railstitch.engine.kernel.paths import cut, lay
from railstitch.engine.kernel.pricing import cost_to_come
from railstitch.engine.kernel.retiming import close_up, retime
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE
from railstitch.engine.kernel.ways import Words
from railstitch.engine.kernel.words import DONE


@inlined
def _reckoned_cost(t: Tables) -> float:
    total = float(t.status[0].cost)
    for train in range(t.status[0].trains):
        last = t.trains[train].last
        total += cost_to_come(t, last, t.ops[last].time)
    return total


@merged
def _try_inside(t: Tables, reply: Words, first: int) -> int:
    """Write the routes that change something from this place on. Gives how many, or 0."""
    count, changed = choose(t), 0
    after, until = window(t, count)
    for index in range(count):
        cut(t, t.picks[index].train, max(after, 1 - FOREVER), min(until, FOREVER - 1))
    if uniform(t) < t.tuning[0].retime_share:
        close_up(t)
    for index in range(count):
        route = find_route(t, t.picks[index].train) if retime(t, FOREVER) == DONE else NONE
        if route == NONE:
            return 0
        if find_changes(t, route):
            reply[first + changed] = route
            changed += 1
            note_moved(t, route)
        elif index == count - 1 and changed == 0:
            return 0
        lay(t, route)
    close_up(t)
    return changed if retime(t, FOREVER) == DONE else 0


@merged
def propose_inside(t: Tables, attempts: int, temperature: float, reply: Words, end: int) -> int:
    """Reply as `words.INSIDE` says. Gives the reply's new end."""
    count_at, end = end, end + 1
    reply[count_at] = 0
    before = _reckoned_cost(t)
    for _ in range(attempts):
        begin_trial(t, 0)
        allowance = exponential(t, temperature)
        routes = _try_inside(t, reply, end + 2)
        rise = _reckoned_cost(t) - before if routes > 0 else FOREVER
        if rise <= allowance and (rise != 0 or uniform(t) < t.tuning[0].neutral_share):
            reply[end], reply[end + 1] = int(allowance), routes
            reply[count_at] += 1
            end += 2 + routes
        undo(t)
    return end
