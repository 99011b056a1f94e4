"""One train takes a place though it is not free, and those that it meets give way in turn.

Each takes its cheapest way, with a price on every second of conflict. A conflict that lasts grows
dearer, until it is passed on to trains that have room. An attempt that fails is undone.

This is one file because numba notices a change only in the file of the function that it loads.
"""

import math

from railstitch.engine.kernel.chance import below, exponential, uniform
from railstitch.engine.kernel.compiling import compiled, entry_point, inlined
from railstitch.engine.kernel.records import Indices
from railstitch.timetable.building.jostling.tables import (
    MOST_POINTS,
    Berth,
    Crowd,
    Point,
    Train,
    Use,
)

_FORBIDDING = 1e6
"""A price for a second of conflict that no saving is worth."""
_LEAST_PRICE, _PRICE_RANGE = 0.05, 100.0
_MOST_GROWTH = 0.8
_MOST_WEIGHT = 1e5


@entry_point
def attempt_each(t: Crowd, trains: Indices, patience: int, heat: float, may_swap: bool) -> None:
    """Each is placed, or moved, in at most `patience` moves. The cost may rise by about `heat`.

    With `may_swap`, one that is left out may take the place of another.
    """
    for index in range(len(trains)):
        settled = _attempt(t, trains[index], patience, may_swap)
        _finish(t, settled and _rise_in_cost(t) < exponential(t, heat))


@compiled
def _attempt(t: Crowd, train: int, patience: int, may_swap: bool) -> bool:
    price = _LEAST_PRICE * _PRICE_RANGE ** uniform(t)
    swaps = may_swap and not t.progress[train].placed
    _touch(t, train)
    _move(t, train, price, math.inf)
    settled = _settle(t, price, patience)
    if swaps and not settled:
        _leave_one_out(t)
        settled = _settle(t, price, patience)
    if settled:
        _ease(t)
    return settled


@compiled
def _settle(t: Crowd, price: float, patience: int) -> bool:
    """Move those that have a conflict, in turn, until none has."""
    place, calm = 0, 0
    while calm < t.status[0].touched:
        place = (place + 1) % t.status[0].touched
        train, calm = t.touched[place], calm + 1
        if t.progress[train].suspect and _weigh_conflicts(t, train, 1 + _MOST_GROWTH * uniform(t)):
            if patience == 0:
                return False
            _move(t, train, price, math.inf)
            calm, patience = 0, patience - 1
    return True


@compiled
def _leave_one_out(t: Crowd) -> None:
    """Most likely the one whose conflicts have lasted longest, but not the one that came in."""
    chosen, most = t.touched[0], 0.0
    for place in range(1, t.status[0].touched):
        train = t.touched[place]
        if t.progress[train].suspect:
            weight = math.log1p(_weigh_conflicts(t, train, 1.0)) * uniform(t)
            if weight > most:
                chosen, most = train, weight
    left_out = t.progress[chosen]
    left_out.placed, left_out.suspect, left_out.cost = False, False, 0


@compiled
def _ease(t: Crowd) -> None:
    """Those that gave way go back as far as they can."""
    count, eased = t.status[0].touched, True
    for place in range(count):
        _forget_conflicts(t, t.trains[t.touched[place]])
    while eased:
        eased, first = False, below(t, count)
        for place in range(count):
            train = t.touched[(first + place) % count]
            cost = t.progress[train].cost
            if cost > 0:
                _move(t, train, _FORBIDDING, cost - 0.5)
                eased |= t.progress[train].cost < cost


@compiled
def _rise_in_cost(t: Crowd) -> float:
    gained, rise = 0, 0
    for place in range(t.status[0].touched):
        progress = t.progress[t.touched[place]]
        gained += int(progress.placed) - int(progress.was_placed)
        rise += progress.cost - progress.was_cost
    return -math.inf if gained else float(rise)


@compiled
def _touch(t: Crowd, number: int) -> None:
    train, progress, status = t.trains[number], t.progress[number], t.status[0]
    progress.suspect = not train.pinned
    if not progress.touched:
        t.touched[status.touched] = number
        status.touched += 1
        progress.touched = True
        _forget_conflicts(t, train)


@compiled
def _forget_conflicts(t: Crowd, train: Train) -> None:
    for rival in range(train.first_rival, train.end_rival):
        t.rivals[rival].weight = 1
    for berth in range(train.first_berth, train.end_berth):
        for sharer in range(t.berths[berth].first_sharer, t.berths[berth].end_sharer):
            t.sharers[sharer].weight = 1


@compiled
def _finish(t: Crowd, keep: bool) -> None:
    for place in range(t.status[0].touched):
        train, progress = t.trains[t.touched[place]], t.progress[t.touched[place]]
        progress.touched = progress.suspect = False
        progress.placed = progress.was_placed = progress.placed if keep else progress.was_placed
        progress.cost = progress.was_cost = progress.cost if keep else progress.was_cost
        for index in range(train.first_stage, train.end_stage):
            stage = t.stages[index]
            stage.time = stage.was_time = stage.time if keep else stage.was_time
        for index in range(train.first_berth, train.end_berth):
            berth = t.berths[index]
            berth.platform = berth.was_platform = berth.platform if keep else berth.was_platform
    t.status[0].touched = 0


@compiled
def _weigh_conflicts(t: Crowd, number: int, growth: float) -> float:
    """The weight of its conflicts, which each grow. Those that it meets are drawn in."""
    train, total = t.trains[number], 0.0
    for index in range(train.first_rival, train.end_rival):
        rival = t.rivals[index]
        if t.progress[rival.train].placed and _is_too_close(t, train, index):
            rival.weight = min(rival.weight * growth, _MOST_WEIGHT)
            total += rival.weight
            _touch(t, rival.train)
    for own in range(train.first_berth, train.end_berth):
        berth = t.berths[own]
        for index in range(berth.first_sharer, berth.end_sharer):
            sharer = t.sharers[index]
            if _shares_platform(t, berth, t.berths[sharer.berth]):
                sharer.weight = min(sharer.weight * growth, _MOST_WEIGHT)
                total += sharer.weight
                _touch(t, t.berths[sharer.berth].train)
    t.progress[number].suspect = total > 0
    return total


@inlined
def _is_too_close(t: Crowd, train: Train, index: int) -> bool:
    rival = t.rivals[index]
    its_first = t.trains[rival.train].first_stage
    for each in range(rival.first_separation, rival.end_separation):
        apart = t.separations[each]
        own = t.stages[train.first_stage + apart.stage].time
        if apart.ahead < t.stages[its_first + apart.other_stage].time - own < apart.behind:
            return True
    return False


@inlined
def _shares_platform(t: Crowd, own: Berth, its: Berth) -> bool:
    if own.platform != its.platform or not t.progress[its.train].placed:
        return False
    before = t.stages[own.departing].time + own.frees <= t.stages[its.arriving].time + its.takes
    after = t.stages[its.departing].time + its.frees <= t.stages[own.arriving].time + own.takes
    return not (before or after)


@compiled
def _move(t: Crowd, number: int, price: float, limit: float) -> None:
    """To its cheapest way, conflicts included, if that is under the limit."""
    train = t.trains[number]
    _price_lines(t, train, price)
    berth, last = train.first_berth, train.end_stage - 1 - train.first_stage
    for stage in range(last + 1):
        here = train.first_stage + stage
        if stage:
            is_held = berth < train.end_berth and t.berths[berth].arriving < here
            is_held = is_held and t.berths[berth].departing == here
            _dwell(t, train, stage, _price_platforms(t, train, berth, price) if is_held else 0)
            berth += is_held
        while berth < train.end_berth and t.berths[berth].departing == here:
            choices = _price_platforms(t, train, berth, price)
            for point in range(t.stages[here].points):
                _point(t, stage, point).score += _least_use(t, choices, point, point)
            berth += 1
    best = -1
    for point in range(t.stages[train.end_stage - 1].points):
        if _point(t, last, point).score < limit:
            best, limit = point, _point(t, last, point).score
    if best >= 0:
        _follow(t, number, best)


@compiled
def _price_lines(t: Crowd, train: Train, price: float) -> None:
    """A conflict counts for the seconds to its nearer end."""
    for stage in range(train.end_stage - train.first_stage):
        for point in range(t.stages[train.first_stage + stage].points):
            _point(t, stage, point).score = 0 if stage else abs(_time(train, point) - train.wanted)
    for index in range(train.first_rival, train.end_rival):
        rival = t.rivals[index]
        if not t.progress[rival.train].placed:
            continue
        its_first, weight = t.trains[rival.train].first_stage, rival.weight * price
        for each in range(rival.first_separation, rival.end_separation):
            apart = t.separations[each]
            its = t.stages[its_first + apart.other_stage].time - train.base
            since, until = its - apart.behind, its - apart.ahead
            points = t.stages[train.first_stage + apart.stage].points
            if until > 0 and since < points * train.step:
                end = min(points, int(until / train.step) + 1)
                for point in range(max(0, int(since / train.step)), end):
                    time = point * train.step
                    _point(t, apart.stage, point).score += weight * max(
                        0, min(time - since, until - time)
                    )


@compiled
def _price_platforms(t: Crowd, train: Train, number: int, price: float) -> int:
    """Fills `use` for a berth, and gives its number of choices."""
    berth = t.berths[number]
    choices, points = berth.end_choice - berth.first_choice, t.stages[berth.departing].points
    for choice in range(choices):
        for point in range(points):
            use = _use(t, choice, point)
            use.taken, use.freed = 0.0, 0.0
    for index in range(berth.first_sharer, berth.end_sharer):
        its = t.berths[t.sharers[index].berth]
        begins = t.stages[its.arriving].time + its.takes - train.base
        ends = t.stages[its.departing].time + its.frees - train.base
        is_near = ends > berth.takes and begins < points * train.step + berth.frees
        for choice in range(choices if is_near and t.progress[its.train].placed else 0):
            if t.choices[berth.first_choice + choice] == its.platform:
                weight, lasts = t.sharers[index].weight * price, ends - begins
                for point in range(points):
                    since, use = point * train.step - begins, _use(t, choice, point)
                    use.taken += weight * max(0, min(since + berth.takes, lasts))
                    use.freed += weight * max(0, min(since + berth.frees, lasts))
    return choices


@inlined
def _least_use(t: Crowd, choices: int, arriving: int, departing: int) -> float:
    least = math.inf if choices else 0.0
    for choice in range(choices):
        least = min(least, _use(t, choice, departing).freed - _use(t, choice, arriving).taken)
    return least


@compiled
def _dwell(t: Crowd, train: Train, stage: int, choices: int) -> None:
    """Adds to each point of a stage the cheapest way to it."""
    row, sooner = t.stages[train.first_stage + stage], t.stages[train.first_stage + stage - 1]
    for point in range(row.points):
        least = math.inf
        for before in range(min(point, sooner.points - 1), max(0, point - row.slack) - 1, -1):
            off = abs((point - before) * train.step - row.wanted_dwell)
            so_far = _point(t, stage - 1, before).score + off
            if so_far < least:
                score = so_far + _least_use(t, choices, before, point)
                if score < least:
                    least, _point(t, stage, point).before = score, before
        _point(t, stage, point).score += least


@compiled
def _follow(t: Crowd, number: int, point: int) -> None:
    """Takes the way that ends at this point."""
    train, cost = t.trains[number], 0
    for stage in range(train.end_stage - 1 - train.first_stage, 0, -1):
        row, before = t.stages[train.first_stage + stage], _point(t, stage, point).before
        cost += abs((point - before) * train.step - row.wanted_dwell)
        row.time, point = _time(train, point), before
    t.stages[train.first_stage].time = _time(train, point)
    t.progress[number].cost = cost + abs(_time(train, point) - train.wanted)
    t.progress[number].placed = True
    for berth in range(train.first_berth, train.end_berth):
        _take_platform(t, t.berths[berth])
    _weigh_conflicts(t, number, 1.0)


@compiled
def _take_platform(t: Crowd, berth: Berth) -> None:
    """The best of those where it is least in the way."""
    takes = t.stages[berth.arriving].time + berth.takes
    frees, least = t.stages[berth.departing].time + berth.frees, math.inf
    for choice in range(berth.first_choice, berth.end_choice):
        use = 0.0
        for index in range(berth.first_sharer, berth.end_sharer):
            its = t.berths[t.sharers[index].berth]
            if its.platform == t.choices[choice] and t.progress[its.train].placed:
                since = max(takes, t.stages[its.arriving].time + its.takes)
                until = min(frees, t.stages[its.departing].time + its.frees)
                use += t.sharers[index].weight * max(0, until - since)
        if use < least:
            berth.platform, least = t.choices[choice], use
        if use == 0:
            return


@inlined
def _time(train: Train, point: int) -> int:
    return train.base + point * train.step


@inlined
def _point(t: Crowd, stage: int, point: int) -> Point:
    return t.points[stage * MOST_POINTS + point]


@inlined
def _use(t: Crowd, choice: int, point: int) -> Use:
    return t.use[choice * MOST_POINTS + point]
