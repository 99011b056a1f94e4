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
MOST_COMBINATIONS = 6000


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
    """As many trains of a tiny problem as can be tried in every way, with gates at most ends."""
    random, problem = Random(seed), tiny_problem(seed)
    options, combinations = [], 1
    for train in range(len(problem.trains)):
        paths = [each.path for each in reference._options(problem, train, None)]
        if options and combinations * len(paths) > MOST_COMBINATIONS:
            break
        options.append(paths)
        combinations *= len(paths) or 1
    count = len(options)
    links = tuple(
        each for each in problem.links if max(each.first_train, each.second_train) < count
    )
    problem = replace(problem, trains=problem.trains[:count], links=links)

    def gate(operations):
        return {at: random.choice("ab") for at in operations} if random.random() < 0.75 else {}

    gates = tuple(
        Gates(gate(t.entries()), gate(t.exits()) if set(t.entries()).isdisjoint(t.exits()) else {})
        for t in problem.trains
    )
    ordered = (reference._ordered(problem, paths) for paths in itertools.product(*options))
    return Piece(problem, gates), [each for each in ordered if each is not None]


def near(random, points, offer):
    values = {
        point: value + random.choice((0, 0, 0, -1, 1)) for point, value in offer.values.items()
    }
    tracks = {
        g: random.choice([track, track, track, "a", "b"]) for g, track in offer.tracks.items()
    }
    orders = dict(zip(tracks, random.sample(range(len(tracks)), len(tracks)), strict=True))
    values |= {point: max(values[point], meter.free) for point, meter in points.meters.items()}
    return Offer(values | {ZERO: 0}, tracks, orders)


@pytest.mark.parametrize("seed", range(24))
def test_no_clause_excludes_any_schedule_and_every_offer_is_kept_or_cut_off(seed):
    piece, schedules = tiny_piece(seed)
    points, random = Points(piece, lambda: None), Random(seed)
    real = [offer_of(points, schedule) for schedule in schedules]
    clauses, reviewer = list(sketch_of(points).clauses), Reviewer(points, seed)

    for true_offer in random.sample(real, min(3, len(real))):
        assert review(reviewer, true_offer).is_kept
        for offer in (near(random, points, true_offer) for _ in range(2)):
            answer = review(reviewer, offer)
            clauses += answer.clauses
            assert answer.is_kept != bool(answer.clauses)
            assert broken(answer.clauses, offer) == list(answer.clauses)
            if answer.is_kept:
                kept = offer_of(points, reviewer.kept)
                assert not reference.faults(piece.problem, reviewer.kept)
                assert kept.tracks == offer.tracks
                assert all(kept.values[gate] == offer.values[gate] for gate in offer.tracks)
                assert all(kept.values[meter] <= offer.values[meter] for meter in points.meters)

    assert not [clause for offer in real for clause in broken(clauses, offer)]
