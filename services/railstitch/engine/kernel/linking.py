"""Linked trains: whom a late start keeps waiting, and which trains a move takes together."""

from railstitch.engine.kernel.chance import uniform
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.queues import begins, is_last, next_other
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICKS


@compiled
def kept_waiting(t: Tables, op: int) -> tuple[int, int]:
    """The first claim behind a train that keeps its place for this operation, or NONE.

    Also from which start of the operation on that claim is pushed.
    """
    by, first, release = FOREVER, NONE, t.prospects[op].release
    if release == NONE or t.ops[release].previous == NONE:
        return first, by
    stay = t.ops[t.ops[release].previous]
    for claim in range(stay.first_claim, stay.end_claim):
        follower = next_other(t, t.claims[claim].later, stay.train)
        is_other = t.claims[follower].train != t.ops[op].train and not is_last(t, follower)
        if is_other and not t.claims[claim].from_start:
            time = begins(t, follower) - t.claims[claim].end - t.prospects[op].release_lag
            if time < by:
                by, first = time, follower
    return first, by


@inlined
def is_picked(t: Tables, count: int, train: int) -> bool:
    """Closures and dummies count as picked: they cannot be moved."""
    if train >= t.status[0].trains:
        return True
    for index in range(count):  # noqa: SIM110 (numba has no generators)
        if t.picks[index].train == train:
            return True
    return False


@inlined
def _add_partners(t: Tables, count: int, pick: int) -> int:
    train, moment = t.picks[pick].train, t.picks[pick].moment
    op = t.trains[train].first
    while op != NONE:
        prospect = t.prospects[op]
        for link in range(prospect.first_link, prospect.end_link):
            other = t.ops[t.links[link].first + t.links[link].second - op]
            if other.used and count < len(t.picks) and not is_picked(t, count, other.train):
                apart = min(abs(t.ops[op].time - moment), abs(other.time - moment))
                distance = 1.0 + apart / (t.tuning[0].look_back * TICKS)
                if uniform(t) * distance * distance < t.tuning[0].partner_share:
                    t.picks[count].train, t.picks[count].moment = other.train, moment
                    count += 1
        op = t.ops[op].next
    return count


@compiled
def with_partners(t: Tables, count: int) -> int:
    """Pick some of the trains that are linked to picked ones at about their moments.

    Gives the new count. A train comes after those that it waits for.
    """
    for pick in range(count):
        if t.trains[t.picks[pick].train].family != NONE:
            count = _add_partners(t, count, pick)
    for index in range(count):
        for later in range(index + 1, count):
            one, other = t.picks[index], t.picks[later]
            first, second = t.trains[one.train], t.trains[other.train]
            if first.family == second.family != NONE and first.rank > second.rank:
                one.train, other.train = other.train, one.train
                one.moment, other.moment = other.moment, one.moment
    return count
