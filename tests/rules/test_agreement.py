"""The engine's problem and the independent check read the rules alike, to the second."""

import random
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import product

import pytest

from railstitch.area.railway.source import RailwaySource
from railstitch.checks.area import check_area
from railstitch.checks.verdict import UnsafePlanError
from railstitch.engine.problem import Start, cost_of
from railstitch.model.units import COST_SCALE
from tests.area.odd_railways import odd_corridor
from tests.engine.reference import faults
from tests.rules.odd_rules import odd_rules_corridor


def random_path(rng, problem, number):
    """Any route, with a wait here and there where it may."""
    operations = problem.trains[number].operations
    no_wait = {link.second_operation for link in problem.links if link[0] == link[2] == number}
    index = rng.choice(problem.trains[number].entries())
    path = [Start(index, operations[index].earliest)]
    while successors := operations[index].successors:
        time = path[-1].time + operations[index].duration
        following = rng.choice(successors)
        if index not in no_wait and not changes_crew(operations[following]):
            time += rng.choice((0, 0, 50)) if operations[following].claims else 0
        index = following
        path.append(Start(index, max(time, operations[index].earliest)))
    for step in reversed(range(len(path) - 1)):
        if (index := path[step].operation) in no_wait:
            path[step] = Start(index, path[step + 1].time - operations[index].duration)
    return tuple(path)


def changes_crew(operation):
    """The limit is on the arrival, so the planner has no reason to wait before the change."""
    is_limited = operation.latest is not None or any(cost.step for cost in operation.costs)
    return is_limited and bool(operation.successors)


def later(train, path, seconds):
    """A train with a position starts where it stands, and only then can be later."""
    pinned = train.operations[path[0].operation].latest is not None
    moved = tuple(start._replace(time=start.time + seconds) for start in path)
    return (path[0], *moved[1:]) if pinned else moved


def uses(train, path):
    for start, following in zip(path, (*path[1:], path[-1]), strict=True):
        for claim in train.operations[start.operation].claims:
            anchor = start.time if claim.from_start else following.time
            yield claim.resource, start.time + claim.begin, anchor + claim.end


def close_shaves(rng, problem, paths):
    """Delays to the second train at which it just clears something, or just fails to."""
    mine = uses(problem.trains[1], paths[1])
    others = [*uses(problem.trains[0], paths[0]), *problem.closures]
    delays = {0, 3 * 3600}
    for (resource, begin, end), (other, since, until) in product(mine, others):
        if resource == other:
            delays |= {until - begin - 1, until - begin, since - end, since - end + 1}
    possible = sorted(delay for delay in delays if delay >= 0)
    return [*possible[-3:], *rng.sample(possible, min(len(possible), 6))]


def compare(railway, seed):
    rng, verdicts = random.Random(seed), Counter()
    for area in railway.areas.values():
        if len(area.legs) < 2:
            continue
        area = replace(area, legs=tuple(rng.sample(area.legs, 2)))
        source = RailwaySource(area)
        paces = rng.choice((None, {"a": 45, "b": 211}))
        terms = [replace(each, paces=paces) for each in source.own_terms()]
        problem = source.piece(terms).problem
        first, second = (random_path(rng, problem, train) for train in range(2))
        for delay in close_shaves(rng, problem, (first, second)):
            schedule = (first, later(problem.trains[1], second, delay))
            verdicts[judged_alike(source, terms, problem, schedule)] += 1
    return verdicts


def judged_alike(source, terms, problem, schedule):
    if faults(problem, schedule):
        with pytest.raises(UnsafePlanError):
            source.plan(terms, schedule)
        return "refused"
    plan = source.plan(terms, schedule)
    if all(leg.leaves_by is None for leg in source.area.legs):
        cost = check_area(source.area, plan.movements).cost
        assert cost == pytest.approx(cost_of(problem, schedule) / COST_SCALE, abs=0.0051)
    return "accepted"


@pytest.mark.parametrize("railway", [odd_corridor, partial(odd_rules_corridor, formations=False)])
def test_a_schedule_is_valid_for_the_engine_exactly_when_the_check_accepts_its_plan(railway):
    verdicts = sum((compare(railway(seed), seed) for seed in range(50)), Counter())

    assert verdicts["accepted"] > 100
    assert verdicts["refused"] > 100
