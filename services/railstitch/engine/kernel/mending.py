"""Mending a trial. Two changes found on one plan often clash only where their trains meet."""

from railstitch.engine.kernel.chance import exponential
from railstitch.engine.kernel.compiling import merged
from railstitch.engine.kernel.moves import find_route
from railstitch.engine.kernel.paths import cut, lay
from railstitch.engine.kernel.retiming import close_up, mark, retime
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICKS
from railstitch.engine.kernel.words import DEADLOCK, DONE


@merged
def mend(t: Tables) -> int:
    """Retime, and route a train again around each deadlock. Gives how the trial then stands."""
    state = retime(t, FOREVER)
    for _ in range(t.tuning[0].mendings):
        if state != DEADLOCK:
            break
        op = t.ops[t.status[0].failed_op]
        mark(t, t.status[0].failed_op)
        span = t.tuning[0].mend_span * TICKS
        after = op.time - int(span / 2 + exponential(t, span / 2))
        cut(t, op.train, after, op.time + int(span + exponential(t, span)))
        close_up(t)
        route = find_route(t, op.train) if retime(t, FOREVER) == DONE else NONE
        if route == NONE:
            break
        lay(t, route)
        close_up(t)
        state = retime(t, FOREVER)
    return state
