"""Building a plan from nothing, train by train, or from given times."""

import numpy as np
from numpy.typing import NDArray

from railstitch.engine.kernel.chance import exponential
from railstitch.engine.kernel.compiling import entry_point, inlined, wide
from railstitch.engine.kernel.journal import keep, undo
from railstitch.engine.kernel.moves import keep_as_best
from railstitch.engine.kernel.paths import extend, lay
from railstitch.engine.kernel.queues import enqueue
from railstitch.engine.kernel.retiming import DONE, mark, mark_stale, retime
from railstitch.engine.kernel.routing import begin, forget_labels, search, start_at_head
from railstitch.engine.kernel.tables import FOREVER, TICKS, Tables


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
    status.cost_limit = float(FOREVER)


@entry_point
def advance(t: Tables, train: int, refuges: int, tolerance: float) -> bool:
    """Route a train to its exit or, to stay there, to the last of so many refuges on its way."""
    row = t.trains[train]
    mind_others(t, int(exponential(t, tolerance) * TICKS))
    forget_labels(t)
    begin(t, len(t.labels))
    start_at_head(t, train)
    found = search(t, train, max(1, refuges), wide(refuges))
    if found == 0:
        return False
    lay(t, wide(t.found[found - 1]))
    row.moving = True
    mark_stale(t)
    is_done = retime(t, wide(FOREVER)) == DONE
    row.moving = False
    if is_done:
        keep(t)
    else:
        undo(t, wide(0))
    return is_done


@entry_point
def restore(t: Tables, ops: NDArray[np.int64], times: NDArray[np.int64]) -> None:
    """Put operations on their trains' paths, in order. `queue_up` must follow."""
    for index in range(len(ops)):
        extend(t, ops[index], times[index])
        t.trains[t.ops[ops[index]].train].changed = True
        t.status[0].journal_size = 0


@entry_point
def queue_up(t: Tables, claims: NDArray[np.int64]) -> bool:
    """Put claims at the ends of their queues, in order, and retime all. False if that fails."""
    for claim in claims:
        enqueue(t, claim, last_dummy(t.claims[claim].resource))
    for op in range(len(t.ops)):
        mark(t, op)
    for train in range(t.status[0].trains):
        t.trains[train].moving = True
    is_done = retime(t, wide(FOREVER)) == DONE
    for train in range(t.status[0].trains):
        t.trains[train].moving = False
    keep(t)
    return is_done


@entry_point
def call_it_best(t: Tables) -> None:
    keep_as_best(t)
