"""Taking operations out of a train's path, and putting them in."""

from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.journal import (
    note_dequeued,
    note_enqueued,
    note_op,
    note_stale,
    note_train,
)
from railstitch.engine.kernel.pricing import reprice
from railstitch.engine.kernel.queues import (
    begins,
    dequeue,
    enqueue,
    first_from,
    is_last,
    next_other,
)
from railstitch.engine.kernel.retiming import mark, pass_back, tell_followers
from railstitch.engine.kernel.routes import HEADER, STEP_GAPS, STEP_TIME, read, read_header
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE


@compiled
def _free_followers(t: Tables, op: int) -> None:
    """Note the operations of other trains that have been waiting for this one's claims."""
    row = t.ops[op]
    for claim in range(row.first_claim, row.end_claim):
        follower = next_other(t, t.claims[claim].later, row.train)
        train = t.claims[follower].train
        while t.claims[follower].train == train and not is_last(t, follower):
            other = t.ops[t.claims[follower].op]
            if other.pulls or (other.cause != NONE and t.ops[other.cause].train == row.train):
                note_stale(t, t.claims[follower].op)
            follower = t.claims[follower].later
    if row.linked:
        for link in range(t.prospects[op].first_link, t.prospects[op].end_link):
            note_stale(t, t.links[link].second)


@inlined
def _drop(t: Tables, op: int) -> None:
    _free_followers(t, op)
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
def cut_between(t: Tables, train: int, head: int, rejoin: int) -> None:
    """Take out what lies between two operations of the train's path. NONE is either end."""
    row = t.trains[train]
    note_train(t, train)
    op = row.first
    if head != NONE:
        _free_followers(t, head)
        op = t.ops[head].next
    while op != rejoin:
        following = t.ops[op].next
        _drop(t, op)
        op = following
    _join(t, head, NONE)
    _join(t, NONE, rejoin)
    row.head = head
    row.rejoin = rejoin
    if head == NONE:
        row.first = NONE
    elif t.ops[head].rolls:
        mark(t, head)
    if rejoin != NONE:
        row.bridge = t.ops[rejoin].time
        if head != NONE:
            quickest = t.prospects[head].to_go - t.prospects[rejoin].to_go
            row.bridge = max(t.ops[head].duration, quickest)
        note_stale(t, rejoin)


@inlined
def cut(t: Tables, train: int, after: int, until: int) -> None:
    """Take out what the train starts after one time and up to another.

    What it starts later keeps its place in the queues, unless that is only its journey's end.
    Whatever the times are now, a crossing at either end goes just if that end is left open. The
    cut reaches back to where the train may wait.
    """
    row = t.trains[train]
    head, op = NONE, row.first
    if op != NONE and (row.standing or (row.enters and after > -FOREVER)):
        head, op = op, t.ops[op].next
    fixed = head
    while op != NONE and t.ops[op].time <= after and not (row.leaves and t.ops[op].is_exit):
        head, op = op, t.ops[op].next
    if op == NONE:
        return
    while op != NONE and t.ops[op].time <= until and not t.ops[op].is_exit:
        op = t.ops[op].next
    if op != NONE and t.ops[op].is_exit and (until == FOREVER or not row.leaves):
        op = NONE
    while head != fixed and t.ops[head].rolls:
        head = t.ops[head].previous
    cut_between(t, train, head, op)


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
    if t.ops[op].is_exit:
        train.last = op
    train.head = op


@inlined
def _gap_now(t: Tables, claim: int, gap: int) -> int:
    """Where the claim goes, given the gap that was found for it, perhaps on an earlier plan."""
    if not t.claims[gap].queued:
        gap = first_from(t, gap, begins(t, claim))
    ahead = t.claims[t.claims[gap].earlier]
    while ahead.train == t.claims[claim].train and ahead.op > t.claims[claim].op:
        gap = t.claims[gap].earlier
        ahead = t.claims[ahead.earlier]
    return gap


@inlined
def lay(t: Tables, route: int) -> None:
    """Put a route into the gap in its train's path, and mark what must be retimed."""
    train, _, _, end = read_header(t, route)
    lay_steps(t, train, route + HEADER, end)


@compiled
def lay_steps(t: Tables, train: int, place: int, end: int) -> None:
    """The same for the steps of a route between two places."""
    row = t.trains[train]
    start, rejoin = row.head, row.rejoin
    note_train(t, train)
    if start != NONE:
        _free_followers(t, start)
    while place < end:
        op = read(t, place)
        extend(t, op, read(t, place + STEP_TIME))
        place += STEP_GAPS
        for claim in range(t.ops[op].first_claim, t.ops[op].end_claim):
            note_enqueued(t, claim)
            enqueue(t, claim, _gap_now(t, claim, read(t, place)))
            place += 1
    op = row.head
    if rejoin != NONE:
        _join(t, row.head, rejoin)
        row.first = rejoin if row.first == NONE else row.first
        row.head, row.rejoin = row.last, NONE
    while op != start:
        if t.ops[op].pulls:
            pass_back(t, op)
        op = t.ops[op].previous
    op = row.first if start == NONE else start
    while op != NONE:
        mark(t, op)
        tell_followers(t, op)
        op = NONE if op == rejoin else t.ops[op].next
