"""The engine's problem by the book: a plain validator, and an optimum by trying everything.

Nothing here is shared with the solvers. A claim that ends exactly with its operation must, to hand
over in the same second, come in order before the start that takes the resource. A claim that
begins at an offset from its start has no place in that order, and may simply touch.
"""

import graphlib
import itertools
import math
from typing import NamedTuple

from railstitch.engine.problem import Start


class Use(NamedTuple):
    """A claim in time. `taken` and `freed` are the (train, step) of the starts that bound it."""

    train: int
    resource: int
    begin: int
    end: float
    taken: tuple[int, int] | None
    freed: tuple[int, int] | None


def faults(problem, schedule):
    """Everything that is wrong with a schedule, in words. Empty if it is valid."""
    if len(schedule) != len(problem.trains):
        return ["not one path for each train"]
    found = [
        f"train {index}: {fault}"
        for index, path in enumerate(schedule)
        for fault in _path_faults(problem.trains[index], path)
    ]
    if found:
        return found

    def in_order(handover):
        return handover is None or _order(schedule, handover[0]) < _order(schedule, handover[1])

    uses = _all_uses(problem, schedule)
    found += [f"{use} is in a closure" for use in uses if _closed(problem, use)]
    paths = dict(enumerate(schedule))
    found += [f"{link} is broken" for link in problem.links if _broken(link, paths)]
    for one, other in _rivals(uses):
        if not any(in_order(way) for way in _ways_apart(one, other)):
            found.append(f"{one} conflicts with {other}")
    return found


def brute_force(problem, horizon=None):
    """The least cost and a schedule that has it, or None if there is no schedule.

    Only starts up to `horizon` are tried. Without one, every last operation needs a `latest`.
    """
    options = [
        sorted(_options(problem, train, horizon), key=lambda option: option.cost)
        for train in range(len(problem.trains))
    ]
    best = (math.inf, None)

    def extend(paths, cost, remaining):
        nonlocal best
        if not remaining:
            best = (cost, _ordered(problem, paths))
            return
        if not all(remaining):
            return
        least_to_come = sum(each[0].cost for each in remaining[1:])
        for option in remaining[0]:
            if cost + option.cost + least_to_come >= best[0]:
                break
            longer = (*paths, option.path)
            rest = [
                [other for other in each if _may_join(problem, option, other)]
                for each in remaining[1:]
            ]
            if not all(rest) or cost + option.cost + sum(each[0].cost for each in rest) >= best[0]:
                continue
            if _ordered(problem, longer) is not None:
                extend(longer, cost + option.cost, rest)

    extend((), 0, options)
    return None if best[1] is None else best


def _path_faults(train, path):
    if not path or path[0].operation not in train.entries():
        yield "does not begin at an entry"
        return
    for start, following in itertools.pairwise(path):
        operation = train.operations[start.operation]
        if following.operation not in operation.successors:
            yield f"{following} does not follow {start}"
            return
        if following.time < start.time + operation.duration:
            yield f"{start} is cut short"
        if (following.time, following.order) < (start.time, start.order):
            yield f"{following} is ordered before {start}"
    if train.operations[path[-1].operation].successors:
        yield "does not end at an exit"
    for start in path:
        operation = train.operations[start.operation]
        too_late = operation.latest is not None and start.time > operation.latest
        if start.time < operation.earliest or too_late:
            yield f"{start} is outside its window"


def _order(schedule, event):
    train, step = event
    return schedule[train][step].order


def _uses(problem, train, path):
    for step, start in enumerate(path):
        for claim in problem.trains[train].operations[start.operation].claims:
            freed = None
            if claim.from_start:
                end = start.time + claim.end
            elif step + 1 == len(path):
                end = math.inf
            else:
                end = path[step + 1].time + claim.end
                freed = (train, step + 1) if claim.end == 0 else None
            taken = (train, step) if claim.begin == 0 else None
            yield Use(train, claim.resource, start.time + claim.begin, end, taken, freed)


def _all_uses(problem, paths):
    return [use for train, path in enumerate(paths) for use in _uses(problem, train, path)]


def _rivals(uses):
    by_resource = {}
    for use in uses:
        by_resource.setdefault(use.resource, []).append(use)
    for users in by_resource.values():
        yield from ((a, b) for a, b in itertools.combinations(users, 2) if a.train != b.train)


def _ways_apart(one, other):
    """For each way round that fits in time, the two starts that must be in order, or None."""
    return [
        (a.freed, b.taken) if a.end == b.begin and a.freed and b.taken else None
        for a, b in ((one, other), (other, one))
        if a.end <= b.begin
    ]


def _closed(problem, use):
    return any(
        each.resource == use.resource and use.begin < each.end and each.start < use.end
        for each in problem.closures
        if each.start < each.end
    )


def _broken(link, paths):
    def times(train, operation):
        return [start.time for start in paths.get(train, ()) if start.operation == operation]

    return any(
        second < first + link.lag
        for first in times(link.first_train, link.first_operation)
        for second in times(link.second_train, link.second_operation)
    )


def _ordered(problem, paths):
    """The first trains' timed paths with orders that make them valid, or None."""
    if any(_broken(link, dict(enumerate(paths))) for link in problem.links):
        return None
    choices = [_ways_apart(*pair) for pair in _rivals(_all_uses(problem, paths))]
    for handovers in itertools.product(*(ways for ways in choices if None not in ways)):
        sorter = graphlib.TopologicalSorter()
        for train, path in enumerate(paths):
            sorter.add((train, 0))
            for step in range(1, len(path)):
                sorter.add((train, step), (train, step - 1))
        for freed, taken in handovers:
            sorter.add(taken, freed)
        try:
            order = {event: rank for rank, event in enumerate(sorter.static_order())}
        except graphlib.CycleError:
            continue
        return tuple(
            tuple(start._replace(order=order[train, step]) for step, start in enumerate(path))
            for train, path in enumerate(paths)
        )
    return None


class _Option(NamedTuple):
    train: int
    cost: int
    path: tuple[Start, ...]
    seconds: frozenset
    """The (resource, second) pairs that it surely fills: a quick test for a conflict."""


def _may_join(problem, one, other):
    paths = {one.train: one.path, other.train: other.path}
    apart = one.seconds.isdisjoint(other.seconds)
    return apart and not any(_broken(link, paths) for link in problem.links)


def _options(problem, index, horizon):
    train = problem.trains[index]
    if horizon is None:
        horizon = max(each.operations[op].latest for each in problem.trains for op in each.exits())
    for path in _timed_paths(train, (), train.entries(), horizon):
        uses = list(_uses(problem, index, path))
        is_linked_right = not any(_broken(link, {index: path}) for link in problem.links)
        if is_linked_right and not any(_closed(problem, use) for use in uses):
            seconds = frozenset(
                (use.resource, second)
                for use in uses
                for second in range(use.begin, min(use.end, max(horizon, use.begin) + 1))
            )
            yield _Option(index, _path_cost(train, path), path, seconds)


def _timed_paths(train, path, choices, horizon):
    if not choices:
        yield path
    ready = path[-1].time + train.operations[path[-1].operation].duration if path else -math.inf
    for index in choices:
        operation = train.operations[index]
        last = horizon if operation.latest is None else min(horizon, operation.latest)
        for time in range(max(ready, operation.earliest), last + 1):
            longer = (*path, Start(index, time))
            yield from _timed_paths(train, longer, operation.successors, horizon)


def _path_cost(train, path):
    total = 0
    for step, start in enumerate(path):
        operation = train.operations[start.operation]
        total += operation.charge
        for cost in operation.costs:
            total += cost.rate * max(0, start.time - cost.threshold)
            total += cost.early_rate * max(0, cost.threshold - start.time)
            total += cost.step * (start.time >= cost.threshold)
        if step + 1 < len(path):
            waited = range(start.time + operation.duration, path[step + 1].time)
            until = math.inf if operation.wait_until is None else operation.wait_until
            total += operation.wait_rate * sum(second < until for second in waited)
    return total
