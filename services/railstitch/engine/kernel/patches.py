"""Patches: the steps in which a route differs from the agreed plan.

Most of a new route is the old one over again. Laying only the rest is quick, and still fits after
other trials have changed the agreed plan elsewhere.
"""

from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.journal import OP
from railstitch.engine.kernel.paths import cut_between, lay_steps
from railstitch.engine.kernel.queues import next_other
from railstitch.engine.kernel.retiming import mark
from railstitch.engine.kernel.routes import (
    HEADER,
    STEP_GAPS,
    STEP_IS_CHANGE,
    STEP_TIME,
    read,
    read_header,
    step_size,
    write,
)
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE


@inlined
def agree(t: Tables) -> None:
    """What the journal holds is about to become the agreed plan."""
    for index in range(t.status[0].journal_start, t.status[0].journal_size):
        if t.journal[index].kind == OP:
            op = t.journal[index].row
            t.prospects[op].agreed_time = t.ops[op].time if t.ops[op].used else FOREVER
            t.prospects[op].agreed_previous = t.ops[op].previous


@inlined
def _was_before(t: Tables, claim: int, other: int) -> bool:
    """Whether the agreed plan has the claims in this order, and this trial has moved neither."""
    first, second = t.prospects[t.claims[claim].op], t.prospects[t.claims[other].op]
    if t.status[0].trial in (first.moved_in, second.moved_in):
        return False
    return first.agreed_time + t.claims[claim].begin <= second.agreed_time + t.claims[other].begin


@inlined
def _is_change(t: Tables, place: int, previous: int) -> bool:
    op = read(t, place)
    row = t.ops[op]
    if t.prospects[op].agreed_time == FOREVER or t.prospects[op].agreed_previous != previous:
        return True
    for claim in range(row.first_claim, row.end_claim):
        behind = next_other(t, read(t, place + STEP_GAPS + claim - row.first_claim), row.train)
        ahead = t.claims[behind].earlier
        while t.claims[ahead].train == row.train:
            ahead = t.claims[ahead].earlier
        if not (_was_before(t, ahead, claim) and _was_before(t, claim, behind)):
            return True
    return False


@compiled
def find_changes(t: Tables, route: int) -> bool:
    """Note which steps of a route that was just found are changes. False if none is."""
    _, previous, rejoin, end = read_header(t, route)
    place, has_any = route + HEADER, False
    while place < end:
        op = read(t, place)
        following = place + step_size(t, op)
        is_change = _is_change(t, place, previous)
        if following == end and rejoin != NONE and t.prospects[rejoin].agreed_previous != op:
            is_change = True
        write(t, place + STEP_IS_CHANGE, int(is_change))
        place, previous, has_any = following, op, has_any or is_change
    return has_any


@inlined
def note_moved(t: Tables, route: int) -> None:
    place, end = route + HEADER, read_header(t, route)[3]
    while place < end:
        if read(t, place + STEP_IS_CHANGE):
            t.prospects[read(t, place)].moved_in = t.status[0].trial
        place += step_size(t, read(t, place))


@inlined
def _is_there(t: Tables, op: int) -> bool:
    return op == NONE or t.ops[op].used


@compiled
def patch(t: Tables, route: int) -> bool:
    """Lay a route's changes into its train's whole path. False if they no longer join up."""
    train, head, rejoin, end = read_header(t, route)
    row = t.trains[train]
    if row.rejoin != NONE or row.head == NONE or not t.ops[row.head].is_exit:
        return False
    place = route + HEADER
    while place < end:
        first = place
        while place < end and read(t, place + STEP_IS_CHANGE):
            place += step_size(t, read(t, place))
        op = read(t, place) if place < end else rejoin
        if place > first:
            if not (_is_there(t, head) and _is_there(t, op)):
                return False
            cut_between(t, train, head, op)
            lay_steps(t, train, first, place)
        if place < end:
            if read(t, place + STEP_TIME) < t.ops[op].time:
                mark(t, op)  # It waited for a train that is now out of its way.
            head, place = op, place + step_size(t, op)
    note_moved(t, route)
    return True
