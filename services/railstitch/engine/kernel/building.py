"""Building a plan from nothing, train by train, or from given times."""

import numpy as np
from numpy.typing import NDArray

from railstitch.engine.kernel.chance import exponential
from railstitch.engine.kernel.compiling import entry_point, inlined
from railstitch.engine.kernel.holding import hold
from railstitch.engine.kernel.journal import begin_trial, keep, note_train, undo
from railstitch.engine.kernel.moves import keep_as_best
from railstitch.engine.kernel.paths import cut, extend, lay
from railstitch.engine.kernel.queues import enqueue
from railstitch.engine.kernel.retiming import close_up, earliest_start, mark, pass_back, retime
from railstitch.engine.kernel.routes import write_route
from railstitch.engine.kernel.routing import begin, search, start_at_head
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, TICK_BITS, TICKS
from railstitch.engine.kernel.words import DONE


@inlined
def last_dummy(resource: int) -> int:
    """The dummies come first among the claims, two for each resource."""
    return 2 * resource + 1


@inlined
def mind_others(t: Tables, tolerance: int) -> None:
    status = t.status[0]
    status.tolerance = tolerance
    status.push_weight = 1.0
    status.dither = 0.0


@entry_point
def advance(t: Tables, train: int, refuges: int, tolerance: float) -> bool:
    """Route a train to its exit or, to stay there, to the last of so many refuges on its way.

    If there is a way, `settle` must follow.
    """
    mind_others(t, int(exponential(t, tolerance) * TICKS))
    begin(t, len(t.labels))
    start_at_head(t, train)
    found = search(t, train, max(1, refuges), refuges)
    if found == 0:
        return False
    lay(t, write_route(t, t.found[found - 1]))
    return True


@entry_point
def withdraw(t: Tables, train: int) -> None:
    """Take out a train's whole path. `settle` must follow."""
    cut(t, train, -FOREVER, FOREVER)


@entry_point
def restore(t: Tables, ops: NDArray[np.int64], times: NDArray[np.int64]) -> None:
    """Put operations on their trains' paths, in order. `queue_up` must follow."""
    begin_trial(t, 0)
    for index in range(len(ops)):
        extend(t, ops[index], times[index])
        op = t.ops[ops[index]]
        held = min(times[index] >> TICK_BITS << TICK_BITS, t.trains[op.train].hold_until)
        op.earliest = max(op.earliest, held)
        keep(t)


@entry_point
def queue_up(t: Tables, claims: NDArray[np.int64]) -> None:
    """Put claims at the ends of their queues, in order. `settle` must follow."""
    for claim in claims:
        enqueue(t, claim, last_dummy(t.claims[claim].resource))
    for op in range(len(t.ops)):
        mark(t, op)
    for op in range(len(t.ops) - 1, -1, -1):
        if t.ops[op].used and t.ops[op].pulls:
            pass_back(t, op)
    for train in range(t.status[0].trains):
        note_train(t, train)


@entry_point
def call_it_best(t: Tables) -> None:
    keep_as_best(t)


@entry_point
def settle(t: Tables) -> bool:
    """Retime all that is marked. `conclude` must follow."""
    close_up(t)
    return retime(t, FOREVER) == DONE


@entry_point
def conclude(t: Tables, is_kept: bool) -> None:
    if is_kept:
        keep(t)
    else:
        undo(t)


@entry_point
def let_go(t: Tables) -> None:
    """Give up the holds that gain nothing, each train's last one first."""
    for op in range(len(t.ops) - 1, -1, -1):
        if t.ops[op].used and t.ops[op].earliest > t.prospects[op].own_earliest:
            cost = t.status[0].cost
            hold(t, op, -FOREVER)
            if retime(t, FOREVER) == DONE and t.status[0].cost <= cost:
                keep(t)
            else:
                undo(t)


@entry_point
def own_start(t: Tables, op: int) -> tuple[int, int]:
    """The operation's earliest start if no neighbour asked for a later one, and its cause."""
    return earliest_start(t, op, t.prospects[op].own_earliest)
