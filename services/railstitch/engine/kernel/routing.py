"""Routing one train through the others: A* over operations and gaps in the queues."""

from railstitch.engine.kernel import heap
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.gaps import step
from railstitch.engine.kernel.labels import draft, offer
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE


@inlined
def begin(t: Tables, labels: int) -> None:
    """Start a routing that may make this many labels."""
    status = t.status[0]
    status.routing += 1
    status.label_count = 0
    status.label_limit = min(len(t.labels) - 1, labels)
    status.gap_count = status.scratch
    status.push_count = 0
    status.open_size = 0
    status.found_count = 0
    status.furthest = NONE
    status.cost_limit = float(FOREVER)
    status.margin = float(FOREVER)


@inlined
def way_in(t: Tables, time: int) -> int:
    """A label for a train that is ready outside from this time on, and in nobody's way."""
    label = draft(t)
    label.op = NONE
    label.parent = NONE
    label.origin = 0
    label.depth = 0
    label.time = time
    label.cost = 0.0
    label.last_push = NONE
    label.leave_by = FOREVER
    label.leave_limit = FOREVER
    label.blocker = NONE
    label.blocker_time = FOREVER
    label.blocker_rate = 0.0
    t.status[0].label_count += 1
    return t.status[0].label_count - 1


@inlined
def is_on_the_way(t: Tables, op: int) -> bool:
    """Whether the operation may lead to where its train rejoins its old path, if it does."""
    rejoin = t.trains[t.ops[op].train].rejoin
    return rejoin in (NONE, op) or (op < rejoin and not t.ops[op].is_exit)


@compiled
def start_at_head(t: Tables, train: int) -> None:
    """Open the ways on from where the train's path ends, or from outside if it has none."""
    row = t.trains[train]
    if row.head == NONE:
        outside = way_in(t, -FOREVER)
        for index in range(row.first_entry, row.end_entry):
            if is_on_the_way(t, t.successors[index]):
                step(t, outside, t.successors[index], NONE)
        return
    label, op = draft(t), t.ops[row.head]
    label.op = row.head
    label.parent = NONE
    label.origin = 0
    label.time = op.time
    label.cost = label.waiting = label.blocker_rate = 0.0
    label.last_push = NONE
    label.first_gap = t.status[0].gap_count
    for claim in range(op.first_claim, op.end_claim):
        t.gaps[label.first_gap + claim - op.first_claim] = t.claims[claim].later
    offer(t)


@inlined
def _can_stay(t: Tables, index: int, anywhere: bool) -> bool:
    label = t.labels[index]
    op = t.ops[label.op]
    is_place = not (op.used or op.is_exit or op.rolls)
    is_place = is_place and (anywhere or t.prospects[label.op].is_refuge)
    if not is_place or label.leave_by == FOREVER:
        return is_place
    for claim in range(op.first_claim, op.end_claim):
        gap = t.gaps[label.first_gap + claim - op.first_claim]
        if not t.claims[claim].from_start and t.claims[gap].train < t.status[0].trains:
            return False
    return True


@compiled
def search(t: Tables, train: int, wanted: int, refuges: int) -> int:
    """Take up open labels, the most promising first, until `wanted` have reached the goal.

    The goal is the train's exit or the operation where it rejoins its path. If `refuges` is
    positive it is a refuge where the train can stay, and if negative any such place. Gives how
    many reached it; they are in `found`.
    """
    status, rejoin = t.status[0], t.trains[train].rejoin
    while status.open_size > 0 and status.found_count < wanted:
        index = heap.pop(t.open, status.open_size)
        status.open_size -= 1
        label = t.labels[index]
        if label.has_sibling:
            step(t, label.parent, label.op, index)
        if label.beaten or label.promise > status.cost_limit:
            continue
        if status.furthest == NONE or label.op > t.labels[status.furthest].op:
            status.furthest = index
        is_end = label.op == rejoin or t.ops[label.op].is_exit
        if is_end if refuges == 0 else _can_stay(t, index, refuges < 0):
            t.found[status.found_count] = index
            status.found_count += 1
            status.cost_limit = min(status.cost_limit, label.promise + status.margin)
        if is_end:
            continue
        prospect = t.prospects[label.op]
        for successor in range(prospect.first_successor, prospect.end_successor):
            if is_on_the_way(t, t.successors[successor]):
                step(t, index, t.successors[successor], NONE)
    return status.found_count
