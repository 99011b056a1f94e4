"""Undo. Every change to the plan is noted first, so a move is taken back without copying."""

from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.pricing import reprice
from railstitch.engine.kernel.queues import dequeue, enqueue
from railstitch.engine.kernel.tables import Change, Tables

OP = 0
TRAIN = 1
ENQUEUED = 2
DEQUEUED = 3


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
    change.flag = row.used


@inlined
def note_train(t: Tables, train: int) -> None:
    change, row = _note(t, TRAIN, train), t.trains[train]
    change.time = row.bridge
    change.cause = row.rejoin
    change.previous = row.first
    change.next = row.head
    change.flag = row.held


@inlined
def note_enqueued(t: Tables, claim: int) -> None:
    _note(t, ENQUEUED, claim)


@inlined
def note_dequeued(t: Tables, claim: int) -> None:
    _note(t, DEQUEUED, claim).next = t.claims[claim].later


@inlined
def is_full(t: Tables) -> bool:
    """Whether to give up. Half of the journal is kept back for edits that cannot stop midway."""
    return 2 * t.status[0].journal_size > len(t.journal)


@compiled
def undo(t: Tables, size: int) -> None:
    """Go back to when the journal had this size and nothing was left to retime."""
    status = t.status[0]
    for index in range(status.journal_size - 1, size - 1, -1):
        change = t.journal[index]
        if change.kind == OP:
            op = t.ops[change.row]
            op.time = change.time
            op.earliest = change.earliest
            op.cause = change.cause
            op.previous = change.previous
            op.next = change.next
            op.used = change.flag
            reprice(t, change.row)
        elif change.kind == ENQUEUED:
            dequeue(t, change.row)
        elif change.kind == DEQUEUED:
            enqueue(t, change.row, change.next)
        else:
            train = t.trains[change.row]
            train.bridge = change.time
            train.rejoin = change.cause
            train.first = change.previous
            train.head = change.next
            train.held = change.flag
    status.journal_size = size
    for index in range(status.pending_size):
        t.ops[t.pending[index].item].pending = False
    status.pending_size = 0
    status.stale_size = 0


@compiled
def keep(t: Tables) -> None:
    """Make the changes final."""
    for index in range(t.status[0].journal_size):
        if t.journal[index].kind == OP:
            t.trains[t.ops[t.journal[index].row].train].changed = True
    t.status[0].journal_size = 0
