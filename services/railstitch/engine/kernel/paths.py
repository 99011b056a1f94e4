"""Taking operations out of a train's path, and putting them in."""

from railstitch.engine.kernel.compiling import compiled, inlined, wide
from railstitch.engine.kernel.journal import note_dequeued, note_enqueued, note_op, note_train
from railstitch.engine.kernel.pricing import reprice
from railstitch.engine.kernel.queues import dequeue, enqueue, is_last, next_other
from railstitch.engine.kernel.retiming import mark, tell_followers
from railstitch.engine.kernel.tables import NONE, Tables


@inlined
def _note_stale(t: Tables, op: int) -> None:
    if t.status[0].stale_size < len(t.stale):
        t.stale[t.status[0].stale_size] = op
        t.status[0].stale_size += 1


@compiled
def _free_followers(t: Tables, op: int) -> None:
    """Note the operations of other trains that have been waiting for this one's claims."""
    row = t.ops[op]
    for claim in range(row.first_claim, row.end_claim):
        follower = next_other(t, t.claims[claim].later, row.train)
        train = t.claims[follower].train
        while t.claims[follower].train == train and not is_last(t, follower):
            cause = t.ops[t.claims[follower].op].cause
            if cause != NONE and t.ops[cause].train == row.train:
                _note_stale(t, t.claims[follower].op)
            follower = t.claims[follower].later
    if row.linked:
        for link in range(t.prospects[op].first_link, t.prospects[op].end_link):
            _note_stale(t, t.links[link].second)


@inlined
def _drop(t: Tables, op: int) -> None:
    _free_followers(t, wide(op))
    row = t.ops[op]
    for claim in range(row.first_claim, row.end_claim):
        note_dequeued(t, claim)
        dequeue(t, claim)
    note_op(t, op)
    row.used = False
    row.previous = NONE
    row.next = NONE
    row.earliest = t.prospects[op].own_earliest
    reprice(t, op)


@inlined
def _join(t: Tables, op: int, following: int) -> None:
    """Make `following` the next operation of `op`. Either may be NONE."""
    if op != NONE:
        note_op(t, op)
        t.ops[op].next = following
        reprice(t, op)
    if following != NONE:
        note_op(t, following)
        t.ops[following].previous = op


@compiled
def cut(t: Tables, train: int, after: int, until: int) -> None:
    """Take out what the train starts after one time and up to another.

    What it starts later keeps its place in the queues, if something before the gap does too.
    """
    row = t.trains[train]
    head, op = NONE, row.first
    while op != NONE and (t.ops[op].time <= after or (op == row.first and row.standing)):
        head, op = op, t.ops[op].next
    if op == NONE:
        return
    note_train(t, train)
    if head != NONE:
        _free_followers(t, wide(head))
    dropped = 0
    while op != NONE:
        if head != NONE and dropped > 0 and t.ops[op].time > until and not t.ops[op].is_exit:
            break
        following = t.ops[op].next
        _drop(t, op)
        dropped += 1
        op = following
    _join(t, head, NONE)
    _join(t, NONE, op)
    row.head = head
    row.rejoin = op
    if head == NONE:
        row.first = NONE
    if op != NONE:
        row.bridge = max(t.ops[head].duration, t.prospects[head].to_go - t.prospects[op].to_go)
        _note_stale(t, op)


@inlined
def extend(t: Tables, op: int, time: int) -> None:
    """Add an operation at its train's head. Its claims are still to be queued."""
    train = t.trains[t.ops[op].train]
    note_op(t, op)
    t.ops[op].used = True
    t.ops[op].time = time
    t.ops[op].cause = NONE
    t.ops[op].previous = train.head
    _join(t, train.head, op)
    reprice(t, op)
    if train.head == NONE:
        train.first = op
    train.head = op


@compiled
def lay(t: Tables, last: int) -> None:
    """Put the path that ends with this label into the plan, and mark what must be retimed."""
    train = t.ops[t.labels[last].op].train
    row = t.trains[train]
    note_train(t, train)
    start = row.head
    if start != NONE:
        _free_followers(t, wide(start))
    # The labels point backwards; `rival` is free by now, so turn them round in it.
    label, following = last, NONE
    while label != NONE and t.labels[label].op != NONE:
        t.labels[label].rival = following
        following = label
        label = t.labels[label].parent
    label = following
    while label != NONE:
        op = t.labels[label].op
        if op == row.rejoin:
            _join(t, row.head, op)
            row.rejoin = NONE
            while t.ops[row.head].next != NONE:
                row.head = t.ops[row.head].next
        elif op != start:
            extend(t, op, t.labels[label].time)
            gap = t.labels[label].first_gap - t.ops[op].first_claim
            for claim in range(t.ops[op].first_claim, t.ops[op].end_claim):
                note_enqueued(t, claim)
                enqueue(t, claim, t.gaps[gap + claim])
        label = t.labels[label].rival
    label = following
    while label != NONE:
        mark(t, t.labels[label].op)
        tell_followers(t, t.labels[label].op)
        label = t.labels[label].rival
