"""Resources' queues: when a claim begins and ends, and who stands next to whom."""

from railstitch.engine.kernel.compiling import inlined
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE


@inlined
def begins(t: Tables, claim: int) -> int:
    return t.ops[t.claims[claim].op].time + t.claims[claim].begin


@inlined
def ends(t: Tables, claim: int, train: int) -> tuple[int, int]:
    """When the claim ends as this train must reckon, and the operation whose start fixes that.

    A held train blocks the other trains for ever. It has only to be gone before a closure.
    """
    row = t.claims[claim]
    op = t.ops[row.op]
    if row.from_start:
        return op.time + row.end, row.op
    if op.next != NONE:
        return t.ops[op.next].time + row.end, op.next
    if op.is_exit or (t.trains[op.train].held and train < t.status[0].trains):
        return FOREVER, row.op
    return op.time + op.duration + row.end, row.op


@inlined
def freed_before(t: Tables, claim: int, train: int) -> tuple[int, int]:
    """When the last other train ahead of this place in the queue is gone, and by which operation.

    A train may have several claims in a row, of which any may end last.
    """
    ahead = t.claims[claim].earlier
    while t.claims[ahead].train == train:
        ahead = t.claims[ahead].earlier
    other = t.claims[ahead].train
    free, cause = ends(t, ahead, train)
    ahead = t.claims[ahead].earlier
    while t.claims[ahead].train == other:
        end, op = ends(t, ahead, train)
        if end > free:
            free, cause = end, op
        ahead = t.claims[ahead].earlier
    return free, cause


@inlined
def next_other(t: Tables, claim: int, train: int) -> int:
    """This claim, or the first after it that is not the train's."""
    while t.claims[claim].train == train:
        claim = t.claims[claim].later
    return claim


@inlined
def is_last(t: Tables, claim: int) -> bool:
    """Whether it is the dummy at the end of its queue."""
    return t.claims[claim].later == claim


@inlined
def first_from(t: Tables, near: int, time: int) -> int:
    """The first queued claim that begins at or after the time. `near` is any of its resource."""
    claim = near
    while not t.claims[claim].queued:
        claim = t.claims[claim].later
    while begins(t, claim) < time and not is_last(t, claim):
        claim = t.claims[claim].later
    while begins(t, t.claims[claim].earlier) >= time:
        claim = t.claims[claim].earlier
    return claim


@inlined
def enqueue(t: Tables, claim: int, later: int) -> None:
    earlier = t.claims[later].earlier
    t.claims[claim].earlier = earlier
    t.claims[claim].later = later
    t.claims[claim].queued = True
    t.claims[earlier].later = claim
    t.claims[later].earlier = claim


@inlined
def dequeue(t: Tables, claim: int) -> None:
    """Its `later` is left as it was, so that following those leads back into the queue."""
    row = t.claims[claim]
    t.claims[row.earlier].later = row.later
    t.claims[row.later].earlier = row.earlier
    row.queued = False
