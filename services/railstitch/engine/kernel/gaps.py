"""Finding the gaps in which a train can take its next operation."""

from railstitch.engine.kernel.chance import uniform
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.labels import draft, is_too_dear, offer, pay_for_push, room
from railstitch.engine.kernel.linking import kept_waiting
from railstitch.engine.kernel.queues import begins, first_from, freed_before, is_last
from railstitch.engine.kernel.retiming import link_time
from railstitch.engine.kernel.rolling import cost_of_coming_later, start_for
from railstitch.engine.kernel.tables import Label, Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE

SCRATCH = 2
"""`gaps` starts with two cells a claim: the gap being tried, and whether it is bound to that."""


@inlined
def _release(t: Tables, claim: int, time: int) -> int:
    """When the claim ends if its operation starts at this time and does not wait."""
    row = t.claims[claim]
    return time + row.end + (0 if row.from_start else t.ops[row.op].duration)


@inlined
def _first_gap(t: Tables, claim: int, time: int) -> int:
    """The first gap in the claim's queue that may be long enough."""
    row = t.claims[claim]
    gap = first_from(t, row.near, _release(t, claim, time) - t.status[0].tolerance)
    while True:
        ahead = t.claims[t.claims[gap].earlier]
        if ahead.train != row.train or ahead.op < row.op:
            row.near = gap
            return gap
        gap = t.claims[gap].earlier  # Not behind what the train does later.


@inlined
def _fits(t: Tables, claim: int, gap: int, time: int) -> bool:
    """Whether the claim can go in front of `gap`, pushing it no further than allowed."""
    follower = t.claims[gap]
    if follower.train == t.claims[claim].train:
        return follower.op > t.claims[claim].op
    ahead = t.claims[follower.earlier]
    goes_on = t.ops[follower.op].previous == ahead.op
    if goes_on and not ahead.from_start and follower.begin <= 0:
        return False  # One train holds the resource without a break.
    overlap = _release(t, claim, time) - begins(t, gap)
    return overlap <= 0 or overlap <= min(t.status[0].tolerance, room(t, gap))


@inlined
def _kept_gap(t: Tables, parent: int, claim: int) -> int:
    """The gap that the claim is bound to: the train holds the resource, or has it queued."""
    if t.claims[claim].queued:
        return t.claims[claim].later
    label = t.labels[parent]
    if label.op != NONE and t.claims[claim].begin <= 0:
        op = t.ops[label.op]
        for held in range(op.first_claim, op.end_claim):
            is_same = t.claims[held].resource == t.claims[claim].resource
            if is_same and not t.claims[held].from_start:
                return int(t.gaps[label.first_gap + held - op.first_claim])
    return NONE


@inlined
def _ready(t: Tables, parent: int, op: int) -> int:
    label = t.labels[parent]
    time = label.time + (0 if label.op == NONE else t.ops[label.op].duration)
    time = max(time, t.ops[op].earliest)
    if t.ops[op].rolls and t.ops[op].next != NONE:
        time = max(time, start_for(t, op, t.prospects[t.ops[op].next].need))
    if t.ops[op].linked:
        for link in range(t.prospects[op].first_link, t.prospects[op].end_link):
            if t.links[link].first != op and t.ops[t.links[link].first].used:
                time = max(time, link_time(t, link))
    return time


@inlined
def _holds_up(t: Tables, label: Label, cause: int) -> bool:
    """Whether the operation comes no sooner than the one that the label pushes."""
    if t.ops[cause].time >= label.blocker_time:
        return True
    if label.blocker == NONE:
        return False
    blocker = t.claims[label.blocker]
    return blocker.train == t.ops[cause].train and blocker.op <= cause


@inlined
def _settle(t: Tables, parent: int, op: int, time: int, limit: int) -> int:
    """Move the gaps being tried on until all fit at one time. Gives that time, or FOREVER."""
    row, label = t.ops[op], t.labels[parent]
    count = row.end_claim - row.first_claim
    settled, index = 0, 0
    waiter, by = kept_waiting(t, op) if row.linked else (NONE, FOREVER)
    while settled < count:
        claim = row.first_claim + index
        gap = t.gaps[SCRATCH * index]
        free, cause = freed_before(t, gap, row.train)
        free -= t.claims[claim].begin
        # Waiting for a train that comes no sooner than the one being held up is a deadlock.
        if free > label.leave_by and _holds_up(t, label, cause):
            return FOREVER
        if waiter != NONE and free > by and t.ops[cause].time >= t.ops[t.claims[waiter].op].time:
            return FOREVER
        if free > time:
            time, settled = free, 0
            if time > limit:
                return FOREVER
        if t.gaps[SCRATCH * index + 1] or _fits(t, claim, gap, time):
            settled += 1
            index = index + 1 if index + 1 < count else 0
        elif is_last(t, gap):
            return FOREVER
        else:
            t.gaps[SCRATCH * index] = t.claims[gap].later
    return time


@inlined
def _go_behind_next(t: Tables, op: int) -> bool:
    """Let the first of the next users go ahead. False if there is none to let."""
    first, first_time = NONE, FOREVER
    for index in range(t.ops[op].end_claim - t.ops[op].first_claim):
        gap = t.gaps[SCRATCH * index]
        is_free = not t.gaps[SCRATCH * index + 1] and t.claims[gap].train != t.ops[op].train
        if is_free and begins(t, gap) < first_time:
            first, first_time = index, begins(t, gap)
    if first == NONE:
        return False
    t.gaps[SCRATCH * first] = t.claims[t.gaps[SCRATCH * first]].later
    return True


@inlined
def _draft_step(t: Tables, parent: int, op: int, time: int) -> None:
    status, before, label = t.status[0], t.labels[parent], draft(t)
    label.op = op
    label.parent = parent
    label.origin = before.origin
    label.time = time
    label.cost = before.cost
    label.last_push = before.last_push
    label.first_gap = status.gap_count
    for index in range(t.ops[op].end_claim - t.ops[op].first_claim):
        t.gaps[label.first_gap + index] = t.gaps[SCRATCH * index]
    label.waiting = label.blocker_rate = 0.0
    if time > before.leave_by and before.blocker == NONE:
        paid_until = -FOREVER if before.op == NONE else before.time + t.ops[before.op].duration
        overlap = time - max(before.leave_by, paid_until)
        label.cost += status.push_weight * before.blocker_rate * overlap
    elif time > before.leave_by:
        pay_for_push(t, label, t.claims[before.blocker].train, time - before.leave_by)
    if before.op == NONE:
        return
    prospect = t.prospects[before.op]
    label.waiting = cost_of_coming_later(t, parent, time)
    label.cost += label.waiting
    if status.dither > 0 and prospect.end_successor - prospect.first_successor > 1:
        label.cost += status.dither * uniform(t)


@compiled
def step(t: Tables, parent: int, op: int, after: int) -> None:
    """Offer labels for going from the parent label to the operation, in the order of their gaps.

    It stops at the first that pushes nobody: later ones cannot be cheaper, so they are tried only
    when that label is taken up, by calling this again with it as `after`.
    """
    status, row = t.status[0], t.ops[op]
    time = _ready(t, parent, op)
    limit = min(t.labels[parent].leave_limit, row.latest)
    if time > limit:
        return
    for index in range(row.end_claim - row.first_claim):
        claim = row.first_claim + index
        gap = _kept_gap(t, parent, claim)
        t.gaps[SCRATCH * index + 1] = gap != NONE
        if after != NONE:
            gap = t.gaps[t.labels[after].first_gap + index]
        elif gap == NONE:
            gap = _first_gap(t, claim, time)
        t.gaps[SCRATCH * index] = gap
    if after != NONE and not _go_behind_next(t, op):
        return
    while status.label_count < status.label_limit:
        time = _settle(t, parent, op, time, limit)
        if time == FOREVER or is_too_dear(t, op, time, t.labels[parent].cost):
            return
        _draft_step(t, parent, op, time)
        label = draft(t)
        pushes = label.last_push
        if offer(t) and label.last_push == pushes:
            label.has_sibling = True
            return
        if not _go_behind_next(t, op):
            return
