"""The earliest times that the paths and queues allow, worked out only where they change.

Operations are taken in the order of their old times, so that most are retimed once.
"""

from railstitch.engine.kernel import heap
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.journal import STALE, is_full, note_op, set_need
from railstitch.engine.kernel.pricing import reprice
from railstitch.engine.kernel.queues import ends, freed_before, next_other
from railstitch.engine.kernel.rolling import start_for
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICK_BITS
from railstitch.engine.kernel.words import DEADLOCK, DONE, GAVE_UP, TOO_LATE


@inlined
def mark(t: Tables, op: int) -> None:
    """Have the operation retimed."""
    row = t.ops[op]
    if row.used and not row.pending:
        row.pending = True
        heap.push(t.pending, t.status[0].pending_size, float(row.time), op)
        t.status[0].pending_size += 1


@compiled
def close_up(t: Tables) -> None:
    """Mark what waited for operations that are gone."""
    status = t.status[0]
    for index in range(status.closed_up, status.journal_size):
        if t.journal[index].kind == STALE:
            mark(t, t.journal[index].row)
    status.closed_up = status.journal_size


@inlined
def link_time(t: Tables, link: int) -> int:
    """Links count in whole seconds: they order no events within one."""
    return ((t.ops[t.links[link].first].time >> TICK_BITS) + t.links[link].lag) << TICK_BITS


@inlined
def _left_by_others(t: Tables, op: int, time: int, cause: int) -> tuple[int, int]:
    """The same time and cause, or later ones that other trains force on it, here or further on."""
    row = t.ops[op]
    for claim in range(row.first_claim, row.end_claim):
        free, other = freed_before(t, claim, row.train)
        if free - t.claims[claim].begin > time:
            time, cause = free - t.claims[claim].begin, other
    if row.linked:
        for link in range(t.prospects[op].first_link, t.prospects[op].end_link):
            first = t.links[link].first
            if first != op and t.ops[first].used and link_time(t, link) > time:
                time, cause = link_time(t, link), first
    if row.rolls and row.next != NONE:
        following = t.prospects[row.next]
        if start_for(t, op, following.need) > time:
            time, cause = start_for(t, op, following.need), following.need_cause
    return time, cause


@inlined
def earliest_start(t: Tables, op: int, floor: int) -> tuple[int, int]:
    """The earliest time from `floor` on that the others leave for it, and which of them binds."""
    row = t.ops[op]
    time, cause = floor, NONE
    if row.previous != NONE:
        ready = t.ops[row.previous].time + t.ops[row.previous].duration
        if ready > time:
            time, cause = ready, row.previous
    elif t.trains[row.train].rejoin == op:
        train = t.trains[row.train]
        ready = train.bridge + (0 if train.head == NONE else t.ops[train.head].time)
        if ready > time:
            time, cause = ready, train.head
    return _left_by_others(t, op, time, cause)


@compiled
def pass_back(t: Tables, op: int) -> None:
    """Bring the operation's need up to date, and tell the one before it."""
    row, prospect = t.ops[op], t.prospects[op]
    need, cause = _left_by_others(t, op, row.earliest, NONE)
    if need != prospect.need or cause != prospect.need_cause:
        set_need(t, op, need, cause)
        if row.previous != NONE and t.ops[row.previous].rolls:
            mark(t, row.previous)


@inlined
def _tell(t: Tables, follower: int, time: int, op: int) -> None:
    """`op` now lets the follower start at this time. That matters if it binds, or used to."""
    if time > t.ops[follower].time or t.ops[follower].cause == op or t.ops[follower].pulls:
        mark(t, follower)


@inlined
def _tell_queue(t: Tables, claim: int, end: int, op: int) -> None:
    follower = next_other(t, t.claims[claim].later, t.claims[claim].train)
    train = t.claims[follower].train
    while t.claims[follower].train == train:
        _tell(t, t.claims[follower].op, end - t.claims[follower].begin, op)
        follower = t.claims[follower].later
        if t.claims[follower].later == follower:
            break


@inlined
def tell_followers(t: Tables, op: int) -> None:
    """Mark the operations whose times hang on this one's."""
    row = t.ops[op]
    if row.next != NONE:
        _tell(t, row.next, row.time + row.duration, op)
    elif t.trains[row.train].head == op and t.trains[row.train].rejoin != NONE:
        _tell(t, t.trains[row.train].rejoin, row.time + t.trains[row.train].bridge, op)
    for claim in range(row.first_claim, row.end_claim):
        if t.claims[claim].from_start or row.next == NONE:
            _tell_queue(t, claim, ends(t, claim, row.train)[0], op)
    if row.previous != NONE:
        for claim in range(t.ops[row.previous].first_claim, t.ops[row.previous].end_claim):
            if not t.claims[claim].from_start:
                _tell_queue(t, claim, row.time + t.claims[claim].end, op)
    if row.linked:
        for link in range(t.prospects[op].first_link, t.prospects[op].end_link):
            if t.links[link].first == op:
                _tell(t, t.links[link].second, link_time(t, link), op)


@inlined
def _waits_for_itself(t: Tables, op: int, cause: int) -> bool:
    """Whether the chain of causes behind a rise leads back to the operation."""
    too_early = t.ops[op].time - t.status[0].reach_back
    passed = op
    for steps in range(1, len(t.ops) + 1):
        if cause == NONE or t.ops[cause].time < too_early:
            return False
        if cause in (op, passed):
            return True
        if steps & (steps - 1) == 0:
            passed = cause  # It may lead into a cycle that the operation is not on.
        cause = t.ops[cause].cause
    return True


@compiled
def retime(t: Tables, until: int) -> int:
    """Retime the marked operations and all that hang on them, as far as the time `until`.

    After a failure the plan must be undone. `failed_op` and the causes say what went wrong.
    """
    status = t.status[0]
    while status.pending_size > 0 and t.pending[0].key <= until:
        op = heap.pop(t.pending, status.pending_size)
        status.pending_size -= 1
        row = t.ops[op]
        row.pending = False
        if not row.used:
            continue
        if row.pulls:
            pass_back(t, op)
            if is_full(t):
                status.failed_op = op
                return GAVE_UP
        time, cause = earliest_start(t, op, row.earliest)
        if time == row.time and cause == row.cause:
            continue
        note_op(t, op)
        row.cause = cause
        status.failed_op = op
        if is_full(t):
            return GAVE_UP
        if time == row.time:
            continue
        if time > row.time:
            if time > row.latest:
                return DEADLOCK if time > FOREVER // 2 else TOO_LATE
            # A new cycle runs through a train that was moved, and enters it from another train.
            is_suspect = t.trains[row.train].moving and cause != row.previous
            if is_suspect and _waits_for_itself(t, op, cause):
                return DEADLOCK
        row.time = time
        reprice(t, op)
        tell_followers(t, op)
    return DONE
