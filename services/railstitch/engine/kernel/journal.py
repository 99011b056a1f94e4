"""Undo and redo. Every change to the plan is noted first, so a move is taken back without copying.

Taking a change back leaves its opposite in the journal, so a trial can be put aside and redone.
"""

from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.pricing import reprice
from railstitch.engine.kernel.queues import dequeue, enqueue
from railstitch.engine.kernel.tables import Change, Tables

OP = 0
TRAIN = 1
ENQUEUED = 2
DEQUEUED = 3
STALE = 4
NEED = 5


@inlined
def _note(t: Tables, kind: int, row: int) -> Change:
    change = t.journal[t.status[0].journal_size]
    t.status[0].journal_size += 1
    change.kind = kind
    change.row = row
    return change


@inlined
def note_op(t: Tables, op: int) -> None:
    change, row = _note(t, OP, op), t.ops[op]
    change.time = row.time
    change.earliest = row.earliest
    change.cause = row.cause
    change.previous = row.previous
    change.next = row.next
    change.used = row.used


@inlined
def note_train(t: Tables, train: int) -> None:
    change, row = _note(t, TRAIN, train), t.trains[train]
    change.time = row.bridge
    change.earliest = row.last
    change.cause = row.rejoin
    change.previous = row.first
    change.next = row.head
    change.moving = row.moving
    row.moving = True


@inlined
def set_need(t: Tables, op: int, need: int, cause: int) -> None:
    change = _note(t, NEED, op)
    change.time, change.cause = need, cause
    _flip_need(t, change)


@inlined
def _flip_need(t: Tables, change: Change) -> None:
    prospect = t.prospects[change.row]
    prospect.need, change.time = change.time, prospect.need
    prospect.need_cause, change.cause = change.cause, prospect.need_cause


@inlined
def note_enqueued(t: Tables, claim: int) -> None:
    _note(t, ENQUEUED, claim)


@inlined
def note_dequeued(t: Tables, claim: int) -> None:
    _note(t, DEQUEUED, claim).next = t.claims[claim].later


@inlined
def note_stale(t: Tables, op: int) -> None:
    """The operation may be able to start sooner. It is left as it is until `close_up`."""
    if not is_full(t):
        _note(t, STALE, op)


@inlined
def is_full(t: Tables) -> bool:
    return t.status[0].journal_size > t.status[0].journal_limit


@inlined
def _flip(t: Tables, change: Change) -> None:
    if change.kind == OP:
        op = t.ops[change.row]
        op.time, change.time = change.time, op.time
        op.earliest, change.earliest = change.earliest, op.earliest
        op.cause, change.cause = change.cause, op.cause
        op.previous, change.previous = change.previous, op.previous
        op.next, change.next = change.next, op.next
        op.used, change.used = change.used, op.used
        reprice(t, change.row)
    elif change.kind == ENQUEUED:
        change.kind, change.next = DEQUEUED, t.claims[change.row].later
        dequeue(t, change.row)
    elif change.kind == DEQUEUED:
        change.kind = ENQUEUED
        enqueue(t, change.row, change.next)
    elif change.kind == TRAIN:
        train = t.trains[change.row]
        train.bridge, change.time = change.time, train.bridge
        train.last, change.earliest = change.earliest, train.last
        train.rejoin, change.cause = change.cause, train.rejoin
        train.first, change.previous = change.previous, train.first
        train.head, change.next = change.next, train.head
        train.moving, change.moving = change.moving, train.moving
    elif change.kind == NEED:
        _flip_need(t, change)


@compiled
def undo(t: Tables) -> None:
    """Take back all that is not yet final, and forget what was left to retime."""
    status = t.status[0]
    for index in range(status.journal_size - 1, status.journal_start - 1, -1):
        _flip(t, t.journal[index])
    status.journal_size = status.closed_up = status.journal_start
    for index in range(status.pending_size):
        t.ops[t.pending[index].item].pending = False
    status.pending_size = 0


@compiled
def take_up(t: Tables, slot: int) -> None:
    """Note changes in this slot from now on, and redo those that wait there."""
    status, row = t.status[0], t.slots[slot]
    status.journal_start = row.start
    status.journal_size = row.start + row.size
    status.closed_up = row.start + min(row.closed_up, row.size)
    status.journal_limit = row.limit
    for index in range(row.start, row.start + row.size):
        _flip(t, t.journal[index])


@inlined
def begin_trial(t: Tables, slot: int) -> None:
    """Take up the slot with nothing in it."""
    t.slots[slot].size = 0
    t.status[0].trial += 1
    take_up(t, slot)


@compiled
def keep(t: Tables) -> None:
    """Make the changes final."""
    status = t.status[0]
    for index in range(status.journal_start, status.journal_size):
        change = t.journal[index]
        if change.kind == OP:
            t.trains[t.ops[change.row].train].changed = True
        elif change.kind == TRAIN:
            t.trains[change.row].moving = False
    status.journal_size = status.closed_up = status.journal_start
