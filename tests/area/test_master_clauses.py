"""An area's reviews, against trying every schedule of a tiny piece."""

import itertools
from dataclasses import replace
from random import Random

import pytest

from railstitch.area.master.points import Points
from railstitch.area.master.reviewing import Reviewer
from railstitch.area.master.sketching import sketch_of
from railstitch.area.railway.source import RailwaySource
from railstitch.engine.exact.watch import Watch
from railstitch.engine.pieces import Gates, Piece
from railstitch.engine.problem import Claim, Operation, Problem, Train
from railstitch.model.clauses import ZERO, Before, Gap, Offer
from tests.engine import reference
from tests.engine.tiny_problems import tiny_problem
from tests.offers import broken, offer_of
from tests.railways import clock, corridor, eastbound, minutes, westbound

PATIENCE = 600
MOST_COMBINATIONS = 600
SOONER = 3
"""Than a tiny problem's deadlines, so that fewer times have to be tried."""


def review(reviewer, offer):
    return reviewer.review(offer, Watch(PATIENCE, None))


def test_a_meet_that_is_offered_too_tight_gets_a_clause_for_any_time_of_day():
    # Z1 comes into T2 at W and C7 at E, both at 10:00. Each is offered its 22 minutes alone. C7
    # cannot leave by W until Z1 is in the loop (10 minutes, 1 for its tail, and 2 of separation)
    # and it has run the 10 minutes from there. Or else Z1 comes in when C7 has left.
    area = corridor(eastbound("Z1"), westbound("C7")).areas["T2"]
    source = RailwaySource(area)
    points = Points(source.piece(source.own_terms()), lambda: None)
    z1_in, c7_out = 0, 3
    values = dict.fromkeys(points.meters, clock("12:00"))
    values |= {ZERO: 0, z1_in: clock("10:00"), c7_out: clock("10:22")}
    offer = Offer(values, {z1_in: "1", c7_out: "1"}, {z1_in: 0, c7_out: 0})

    (clause,) = review(Reviewer(points, seed=0), offer).clauses

    assert set(clause.conditions) == {
        Gap(z1_in, c7_out, minutes(23)),
        Gap(c7_out, z1_in, minutes(3)),
    }


def test_a_handover_in_one_second_is_kept_in_only_one_order():
    train = Train("", (Operation(5, (1,), claims=(Claim(0),)), Operation(0)))
    gates = Gates({0: "a"}, {1: "a"})
    piece = Piece(Problem(trains=(train, train), resources=("line",)), (gates, gates))
    reviewer = Reviewer(Points(piece, lambda: None), seed=0)
    times, tracks = {ZERO: 0, 0: 0, 1: 5, 2: 5, 3: 10}, dict.fromkeys(range(4), "a")

    out_first = review(reviewer, Offer(times, tracks, {0: 0, 1: 0, 2: 1, 3: 0}))
    in_first = review(reviewer, Offer(times, tracks, {0: 0, 1: 1, 2: 0, 3: 0}))

    assert out_first.is_kept
    assert not in_first.is_kept
    assert [set(each.conditions) for each in in_first.clauses] == [{Before(1, 2), Before(3, 0)}]


def tiny_piece(seed):
    """As many trains of a tiny problem as can be tried in every way, with gates at most ends.

    Also gives every combination of their timed paths, valid or not.
    """
    random, options = Random(seed), []
    while len(options) < 2:
        problem = tiny_problem(random.getrandbits(32))
        problem = replace(problem, trains=tuple(map(hurried, problem.trains)))
        options = list(timed_paths(problem))
    kept = range(len(options))
    links = [each for each in problem.links if {each.first_train, each.second_train} <= set(kept)]
    problem = replace(problem, trains=problem.trains[: len(kept)], links=tuple(links))

    def gate(operations):
        return {at: random.choice("ab") for at in operations} if random.random() < 0.75 else {}

    gates = tuple(
        Gates(gate(t.entries()), gate(t.exits()) if set(t.entries()).isdisjoint(t.exits()) else {})
        for t in problem.trains
    )
    return Piece(problem, gates), list(itertools.product(*options))


def timed_paths(problem):
    count = 1
    for train in range(len(problem.trains)):
        every = reference._options(problem, train, None)
        paths = [each.path for each in itertools.islice(every, MOST_COMBINATIONS // count + 1)]
        count *= len(paths)
        if not 0 < count <= MOST_COMBINATIONS:
            return
        yield paths


def hurried(train):
    operations = (
        each if each.successors else each._replace(latest=each.latest - SOONER)
        for each in train.operations
    )
    return replace(train, operations=tuple(operations))


def shaken(random, offer):
    """With another order within each second, and now and then a gate a second sooner."""
    values = dict(offer.values)
    for gate in offer.tracks:
        values[gate] -= random.random() < 0.05
    orders = random.sample(range(len(offer.tracks)), len(offer.tracks))
    return Offer(values, offer.tracks, dict(zip(offer.tracks, orders, strict=True)))


@pytest.mark.parametrize("seed", range(24))
def test_no_clause_excludes_any_schedule_and_every_offer_is_kept_or_cut_off(seed):
    piece, combinations = tiny_piece(seed)
    points, random = Points(piece, lambda: None), Random(seed)
    judged = {paths: reference._ordered(piece.problem, paths) for paths in combinations}
    real = [offer_of(points, schedule) for schedule in judged.values() if schedule]
    clashing = [paths for paths, schedule in judged.items() if not schedule]
    clauses, reviewer = list(sketch_of(points).clauses), Reviewer(points, seed)

    for offer in random.sample(real, min(2, len(real))):
        assert review(reviewer, offer).is_kept
    for paths in random.sample(clashing, min(5, len(clashing))):
        offer = shaken(random, offer_of(points, paths))
        answer = review(reviewer, offer)
        clauses += answer.clauses
        assert answer.is_kept != bool(answer.clauses)
        assert broken(answer.clauses, offer) == list(answer.clauses)
        if answer.is_kept:
            kept = offer_of(points, reviewer.kept)
            assert not reference.faults(piece.problem, reviewer.kept)
            assert kept.tracks == offer.tracks
            assert all(kept.values[gate] == offer.values[gate] for gate in offer.tracks)
            for point, meter in points.meters.items():
                assert meter.cost(kept.values[point]) <= meter.cost(offer.values[point])

    assert not [clause for offer in real for clause in broken(clauses, offer)]
