"""The engine's problem and the independent check read the rules alike, to the second."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import UnsafePlanError
from railstitch.checks.area import check_area
from railstitch.engine.problem import Start, cost_of
from railstitch.model.units import COST_SCALE
from tests.area.odd_railways import odd_corridor
from tests.engine.reference import faults


def random_path(rng, train):
    """Any route, with a wait here and there."""
    index = rng.choice(train.entries())
    path = [Start(index, train.operations[index].earliest)]
    while successors := train.operations[index].successors:
        time = path[-1].time + train.operations[index].duration
        index = rng.choice(successors)
        wait = rng.choice((0, 0, 50)) if train.operations[index].claims else 0
        path.append(Start(index, time + wait))
    return tuple(path)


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


def compare(seed):
    rng, verdicts = random.Random(seed), Counter()
    for area in odd_corridor(seed).areas.values():
        if len(area.legs) < 2:
            continue
        area = replace(area, legs=tuple(rng.sample(area.legs, 2)))
        source = RailwaySource(area)
        paces = rng.choice((None, {"a": 45, "b": 211}))
        terms = [replace(each, paces=paces) for each in source.own_terms()]
        problem = source.piece(terms).problem
        first, second = (random_path(rng, train) for train in problem.trains)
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


def test_a_schedule_is_valid_for_the_engine_exactly_when_the_check_accepts_its_plan():
    verdicts = sum((compare(seed) for seed in range(50)), Counter())

    assert verdicts["accepted"] > 100
    assert verdicts["refused"] > 100
