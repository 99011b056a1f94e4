"""Labels: the ways in which the train being routed can start an operation, and their cost.

A label puts each claim of its operation in a gap of the resource's queue. The gap may be too
short by up to the tolerance: the train then pushes the next user, and pays for that once for each
train that it pushes.
"""

from railstitch.engine.kernel import heap
from railstitch.engine.kernel.chance import uniform
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.linking import kept_waiting
from railstitch.engine.kernel.pricing import cost_to_come, start_cost
from railstitch.engine.kernel.queues import begins, is_last, next_other
from railstitch.engine.kernel.tables import Label, Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICK_BITS, TICKS

# Among labels that promise the same cost, take the one that finishes first, then the one furthest
# on, then any. Each is a share of what the train's delay costs.
_FOR_FINISHING = 1e-2
_FOR_PROGRESS = 1e-4 * TICKS

_HASH_MULTIPLIER = 1_000_003


@inlined
def room(t: Tables, claim: int) -> int:
    """How far a queued claim can be pushed before it misses a fixed time."""
    op = t.ops[t.claims[claim].op]
    return op.latest - op.time


@inlined
def draft(t: Tables) -> Label:
    """The next label, which counts only once it is given to `offer`."""
    return t.labels[t.status[0].label_count]


@inlined
def pay_for_push(t: Tables, label: Label, train: int, amount: int) -> None:
    """Charge the label for pushing the train, less what its path has paid for that."""
    status = t.status[0]
    paid, push = 0, label.last_push
    while push != NONE:
        if t.pushes[push].train == train:
            paid = t.pushes[push].amount
            break
        push = t.pushes[push].before
    if amount <= paid:
        return
    label.cost += status.push_weight * t.trains[train].rate * (amount - paid)
    if status.push_count < len(t.pushes):
        t.pushes[status.push_count].train = train
        t.pushes[status.push_count].amount = amount
        t.pushes[status.push_count].before = label.last_push
        label.last_push = status.push_count
        status.push_count += 1


@inlined
def _leave_by(t: Tables, label: Label, follower: int, by: int) -> None:
    label.leave_limit = min(label.leave_limit, by + room(t, follower))
    if by < label.leave_by:
        label.leave_by, label.blocker = by, follower
        label.blocker_time = t.ops[t.claims[follower].op].time


@inlined
def _start_by(t: Tables, label: Label, follower: int, by: int) -> bool:
    """A later start pushes the follower. False if the label's pushes it too far."""
    if label.time > by + room(t, follower):
        return False
    if label.time > by:
        pay_for_push(t, label, t.claims[follower].train, label.time - by)
    if t.ops[label.op].rolls:
        _leave_by(t, label, follower, by + t.prospects[label.op].longest)
    return True


@inlined
def _wait_further_back(t: Tables, label: Label) -> None:
    """The train may not wait here, so it can be only as much later as it could be before."""
    longest = t.prospects[label.op].longest
    label.leave_limit = t.ops[label.op].latest + longest
    if label.parent == NONE:
        return
    before = t.labels[label.parent]
    label.leave_limit = min(label.leave_limit, before.leave_limit + longest)
    if before.leave_by < FOREVER:
        label.leave_by, label.blocker_time = (
            before.leave_by + longest,
            before.blocker_time + longest,
        )
        label.blocker, label.blocker_rate = before.blocker, before.blocker_rate


@compiled
def _mind_links(t: Tables, label: Label) -> bool:
    """Pay for the trains that the label keeps waiting. False if one of them cannot."""
    prospect = t.prospects[label.op]
    for index in range(prospect.first_link, prospect.end_link):
        link, second = t.links[index], t.ops[t.links[index].second]
        if link.first == label.op and second.used and link.second != prospect.release:
            time = ((label.time >> TICK_BITS) + link.lag) << TICK_BITS
            if time > second.latest:
                return False
            pay_for_push(t, label, second.train, time - second.time)
    waiter, by = kept_waiting(t, label.op)
    return waiter == NONE or _start_by(t, label, waiter, by)


@inlined
def take_gaps(t: Tables, label: Label) -> bool:
    """Work out from the label's gaps by when it should leave. False if it cannot stay its time."""
    status = t.status[0]
    op = t.ops[label.op]
    label.leave_by = FOREVER
    label.leave_limit = FOREVER
    label.blocker = NONE
    label.gap_key = 0
    if op.rolls:
        _wait_further_back(t, label)
    if op.linked and not _mind_links(t, label):
        return False
    for claim in range(op.first_claim, op.end_claim):
        gap = t.gaps[label.first_gap + claim - op.first_claim]
        label.gap_key = label.gap_key * _HASH_MULTIPLIER + gap
        follower = next_other(t, gap, op.train)
        if is_last(t, follower):
            continue
        by = begins(t, follower) - t.claims[claim].end
        if t.claims[claim].from_start:
            if not _start_by(t, label, follower, by):
                return False
        elif op.is_exit:
            return False
        else:
            _leave_by(t, label, follower, by)
    ready = label.time + op.duration
    if status.tolerance == 0:
        label.leave_limit = min(label.leave_limit, label.leave_by)
    elif not op.used:
        label.leave_limit = min(label.leave_limit, max(ready, label.leave_by + status.tolerance))
    if ready > label.leave_by and label.blocker != NONE:
        pay_for_push(t, label, t.claims[label.blocker].train, ready - label.leave_by)
    return ready <= label.leave_limit


@inlined
def _beats(one: Label, other: Label, rolls: bool) -> bool:
    can_wait = not rolls or (
        one.leave_by >= other.leave_by and one.leave_limit >= other.leave_limit
    )
    return one.time <= other.time and one.cost <= other.cost and can_wait


@inlined
def _is_beaten(t: Tables, label: Label) -> bool:
    """Whether another label has the same gaps no later and no dearer. Drops those that it beats."""
    other, rolls = label.rival, t.ops[label.op].rolls
    while other != NONE:
        rival = t.labels[other]
        if rival.gap_key == label.gap_key:
            if _beats(rival, label, rolls):
                return True
            if _beats(label, rival, rolls):
                rival.beaten = True
        other = rival.rival
    return False


@inlined
def is_too_dear(t: Tables, op: int, time: int, cost: float) -> bool:
    return cost + cost_to_come(t, op, time) > t.status[0].cost_limit


@compiled
def offer(t: Tables) -> bool:
    """Price the draft and, unless it is hopeless or beaten, put it among the open labels."""
    status = t.status[0]
    label = draft(t)
    op, prospect = t.ops[label.op], t.prospects[label.op]
    if not take_gaps(t, label):
        return False
    if op.priced and not op.used:
        label.cost += start_cost(t, label.op, label.time)
    if prospect.agreed_time == FOREVER:
        label.cost += t.tuning[0].loyalty * TICKS * t.trains[op.train].rate
    label.promise = label.cost + cost_to_come(t, label.op, label.time)
    if label.promise > status.cost_limit:
        return False
    label.rival = prospect.last_label if prospect.labelled_in == status.routing else NONE
    # Ways out differ in how long the train can wait for the next area, so all of them count.
    if not op.is_exit and _is_beaten(t, label):
        return False
    label.beaten = False
    label.has_sibling = False
    prospect.last_label = status.label_count
    prospect.labelled_in = status.routing
    train = t.trains[op.train]
    finish = (
        max(label.time + prospect.to_go, prospect.finish) - t.prospects[train.end_op - 1].finish
    )
    label.depth = t.labels[label.parent].depth + 1 if label.parent != NONE else 0
    tie = _FOR_FINISHING * finish - _FOR_PROGRESS * (label.depth + uniform(t))
    heap.push(t.open, status.open_size, label.promise + train.rate * tie, status.label_count)
    status.open_size += 1
    status.label_count += 1
    status.gap_count += op.end_claim - op.first_claim
    return True
