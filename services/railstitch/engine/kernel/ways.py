"""Routing a train across a boundary: the ways that it can enter become the ways it can leave."""

import numpy as np
from numpy.typing import NDArray

from railstitch.engine.kernel import words
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.gaps import step
from railstitch.engine.kernel.labels import room
from railstitch.engine.kernel.patches import find_changes
from railstitch.engine.kernel.queues import begins, is_last, next_other
from railstitch.engine.kernel.rolling import start_for
from railstitch.engine.kernel.routes import write_route
from railstitch.engine.kernel.routing import is_on_the_way, way_in
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICKS

Words = NDArray[np.int64]


@inlined
def come_in(t: Tables, train: int, request: Words, way: int, origin: int) -> None:
    """Open the entries that the way in at this place of the request leads to."""
    index = way_in(t, request[way + words.WAY_TIME])
    label = t.labels[index]
    label.origin = origin
    label.cost = request[way + words.WAY_COST] / words.THOUSANDTHS
    label.leave_by = request[way + words.WAY_LEAVE_BY]
    label.leave_limit = request[way + words.WAY_LEAVE_LIMIT]
    label.blocker_time = request[way + words.WAY_BLOCKER_TIME]
    label.blocker_rate = request[way + words.WAY_BLOCKER_RATE] / (words.THOUSANDTHS * TICKS)
    for entry in range(t.trains[train].first_entry, t.trains[train].end_entry):
        op = t.successors[entry]
        if t.prospects[op].track == request[way + words.WAY_TRACK] and is_on_the_way(t, op):
            step(t, index, op, NONE)


@inlined
def _write_patience(t: Tables, last: int, reply: Words, way: int) -> None:
    """For how long the train can be held at the boundary, and whom it then holds up."""
    label = t.labels[last]
    before, op = t.labels[label.parent], t.ops[label.op]
    leave_by, limit, blocker = before.leave_by, min(before.leave_limit, op.latest), before.blocker
    for claim in range(op.first_claim, op.end_claim):
        follower = next_other(t, t.gaps[label.first_gap + claim - op.first_claim], op.train)
        if not is_last(t, follower):
            by = begins(t, follower) - t.claims[claim].end
            limit = min(limit, max(label.time, by + min(t.status[0].tolerance, room(t, follower))))
            if by < leave_by:
                leave_by, blocker = by, follower
    reply[way + words.WAY_LEAVE_BY] = max(leave_by, label.time)
    reply[way + words.WAY_LEAVE_LIMIT] = limit
    reply[way + words.WAY_BLOCKER_TIME] = FOREVER
    reply[way + words.WAY_BLOCKER_RATE] = 0
    if blocker != NONE:
        rate = t.trains[t.claims[blocker].train].rate
        reply[way + words.WAY_BLOCKER_TIME] = t.ops[t.claims[blocker].op].time
        reply[way + words.WAY_BLOCKER_RATE] = int(rate * words.THOUSANDTHS * TICKS)


@inlined
def _is_as_good(reply: Words, way: int, other: int) -> bool:
    return bool(
        reply[way + words.WAY_TRACK] == reply[other + words.WAY_TRACK]
        and reply[way + words.WAY_TIME] <= reply[other + words.WAY_TIME]
        and reply[way + words.WAY_COST] <= reply[other + words.WAY_COST]
        and reply[way + words.WAY_LEAVE_BY] >= reply[other + words.WAY_LEAVE_BY]
        and reply[way + words.WAY_LEAVE_LIMIT] >= reply[other + words.WAY_LEAVE_LIMIT]
    )


@compiled
def write_way(t: Tables, last: int, reply: Words, first: int, way: int) -> bool:
    """Write the way out that ends with this label at a place of the reply.

    False if one of those from `first` on is as good for the next area.
    """
    label = t.labels[last]
    op = t.ops[label.op]
    reply[way : way + words.WAY_SIZE] = 0
    reply[way + words.WAY_TRACK] = words.ENDS_HERE
    reply[way + words.WAY_TIME] = label.time
    reply[way + words.WAY_COST] = int(label.cost * words.THOUSANDTHS)
    reply[way + words.WAY_ORIGIN] = label.origin
    if op.is_exit and not op.used and t.trains[op.train].leaves:
        reply[way + words.WAY_TRACK] = t.prospects[label.op].track
        _write_patience(t, last, reply, way)
        for other in range(first, way, words.WAY_SIZE):
            if _is_as_good(reply, other, way):
                return False
    reply[way + words.WAY_PATH] = route = write_route(t, last)
    reply[way + words.WAY_IS_CHANGE] = find_changes(t, route)
    time = label.time
    while label.parent != NONE and t.labels[label.parent].op != NONE:
        label = t.labels[label.parent]
        time = max(label.time, start_for(t, label.op, time))
    reply[way + words.WAY_ENTRY_TIME] = time
    return True
