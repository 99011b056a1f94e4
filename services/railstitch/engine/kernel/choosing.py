"""Choosing a move: a moment when one train waited for another, and the trains around it."""

from railstitch.engine.kernel.chance import below, exponential, uniform
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.linking import is_picked, with_partners
from railstitch.engine.kernel.pricing import cost_to_come
from railstitch.engine.kernel.queues import next_other
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICKS

_TRIES_FOR_A_TRAIN = 3

# Weights in the draws: of a train that neither waits nor holds up, and of a start with no wait.
_MERE_NEIGHBOUR = 0.04
_NO_WAIT = 1e-3


@inlined
def _waited(t: Tables, op: int) -> int:
    """For how long another train kept the operation from starting."""
    row = t.ops[op]
    if row.cause == NONE or t.ops[row.cause].train == row.train:
        return 0
    ready = row.earliest
    if row.previous != NONE:
        ready = max(ready, t.ops[row.previous].time + t.ops[row.previous].duration)
    return row.time - ready


@inlined
def excess(t: Tables, train: int) -> float:
    """What the train costs, here and in the areas to come, beyond what it would alone.

    One that comes over a boundary is not charged with the delay that it brings.
    """
    row = t.trains[train]
    least = row.least_cost
    if row.enters:
        least = cost_to_come(t, row.first, t.ops[row.first].time - _waited(t, row.first))
    return max(0.0, row.cost + cost_to_come(t, row.head, t.ops[row.head].time) - least)


@inlined
def _first_train(t: Tables) -> int:
    """Any train, or one drawn by its share of the delay."""
    trains = t.status[0].trains
    if uniform(t) < t.tuning[0].costly_share:
        total = 0.0
        for train in range(trains):
            total += excess(t, train)
        left = total * uniform(t)
        for train in range(trains):
            left -= excess(t, train)
            if left < 0:
                return train
    return below(t, trains)


@inlined
def _first_op(t: Tables, train: int) -> int:
    """One of the train's waits, a longer one being likelier, or now and then any operation."""
    any_op = uniform(t) < t.tuning[0].neighbour_share
    chosen, total = NONE, 0.0
    op = t.trains[train].first
    while op != NONE:
        weight = 1.0 if any_op else _NO_WAIT + (_waited(t, op) / TICKS) ** 0.5
        total += weight
        if uniform(t) * total <= weight:
            chosen = op
        op = t.ops[op].next
    return chosen


@compiled
def _add_related(t: Tables, count: int, pick: int) -> bool:
    """Pick a train that waits for the picked one, holds it up or is next to it at about then."""
    train, moment = t.picks[pick].train, t.picks[pick].moment
    span = t.tuning[0].look_back * TICKS
    total = 0.0
    op = t.trains[train].first
    while op != NONE:
        row = t.ops[op]
        distance = 1.0 + abs(row.time - moment) / span
        nearness = 1.0 / (distance * distance)
        for claim in range(row.first_claim, min(row.end_claim, row.first_claim + 2)):
            for side in range(2):
                if side == 0:
                    other = t.claims[t.claims[claim].earlier]
                    binds = row.cause != NONE and t.ops[row.cause].train == other.train
                else:
                    other = t.claims[next_other(t, t.claims[claim].later, train)]
                    cause = t.ops[other.op].cause
                    binds = cause != NONE and t.ops[cause].train == train
                if is_picked(t, count, other.train):
                    continue
                apart = 1.0 + abs(t.ops[other.op].time - row.time) / span
                weight = nearness * (1.0 if binds else _MERE_NEIGHBOUR / (apart * apart))
                total += weight
                if uniform(t) * total <= weight:
                    t.picks[count].train = other.train
                    t.picks[count].moment = row.time
        op = row.next
    return total > 0


@compiled
def choose(t: Tables) -> int:
    """Fill `picks` with trains, in the order to route them, and their moments. Gives how many."""
    tuning = t.tuning[0]
    train = _first_train(t)
    op = _first_op(t, train)
    if op == NONE:
        return 0
    waited = _waited(t, op)
    t.picks[0].train = train
    t.picks[0].moment = t.ops[op].time - waited
    count, wanted = 1, 1 + below(t, tuning.most_trains)
    if wanted > 1 and waited > 0 and not is_picked(t, 1, t.ops[t.ops[op].cause].train):
        t.picks[1].train = t.ops[t.ops[op].cause].train
        t.picks[1].moment = t.picks[0].moment
        if t.ops[op].rolls:  # What holds it up may be far ahead.
            t.picks[1].moment = max(t.picks[0].moment, t.ops[t.ops[op].cause].time - waited)
        count = 2
    for _ in range(_TRIES_FOR_A_TRAIN * wanted):
        if count < wanted and _add_related(t, count, below(t, count)):
            count += 1
    for index in range(1 if uniform(t) < tuning.waiter_first_share else 0, count):
        other = t.picks[index + below(t, count - index)]
        other.train, t.picks[index].train = t.picks[index].train, other.train
        other.moment, t.picks[index].moment = t.picks[index].moment, other.moment
    return with_partners(t, count) if len(t.links) > 0 else count


@inlined
def window(t: Tables, count: int) -> tuple[int, int]:
    """From when and until when the picked trains are routed again."""
    tuning = t.tuning[0]
    first, last = FOREVER, -FOREVER
    for index in range(count):
        first = min(first, t.picks[index].moment)
        last = max(last, t.picks[index].moment)
    if uniform(t) < tuning.whole_path_share:
        return -FOREVER, FOREVER
    after = first - int(exponential(t, tuning.look_back) * TICKS)
    if uniform(t) < tuning.rejoin_share:
        return after, last + int((tuning.look_back + exponential(t, tuning.look_ahead)) * TICKS)
    return after, FOREVER
