"""Stations of each kind: the model leaves platforms open, and cuts say when there are none."""

import itertools
import random

import pytest

from railstitch.engine.exact.conflicts import inspect
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.runs import free_run
from railstitch.engine.problem import Claim, Cost, Operation, Problem, Train
from tests.engine.reference import brute_force
from tests.engine.test_exact import solved

PLATFORMS = "ABCD"


def call(platforms, arrives, leaves, *, slack=None):
    """Stands at any one of the platforms for so long, and pays 1 for each second late."""
    stands = (
        Operation(leaves - arrives, (len(platforms),), arrives, claims=(Claim(PLATFORMS.index(p)),))
        for p in platforms
    )
    latest = None if slack is None else leaves + slack
    return Train(platforms, (*stands, Operation(0, latest=latest, costs=(Cost(leaves, 1),))))


def station(*trains):
    return Problem(trains=trains, resources=tuple(PLATFORMS))


def cuts(problem):
    """With every train on time: the trains of each clique cut, and the meetings of each other."""
    network = Network(problem, lambda: None)
    found, _ = inspect(network, {each.index: free_run(each)[1] for each in network.courses})

    def trains(crowd):
        return tuple(each.train for each in crowd)

    return list(map(trains, found.crowds)), [sorted(map(trains, each)) for each in found.tangles]


def test_where_every_platform_suits_it_is_enough_to_count():
    problem = station(call("AB", 0, 30), call("AB", 10, 40), call("AB", 25, 50))

    assert cuts(problem) == ([(0, 1, 2)], [])
    assert solved(problem).cost == 30 - 25


def test_platforms_by_direction_are_counted_apart():
    eastbound = [call("AB", 0, 30), call("AB", 10, 40), call("AB", 25, 50)]
    problem = station(*eastbound, call("CD", 0, 50))

    assert cuts(problem) == ([(0, 1, 2)], [])
    assert solved(problem).cost == 30 - 25


def test_a_short_train_leaves_the_long_platform_for_a_long_train_to_come():
    problem = station(call("AB", 0, 30), call("A", 20, 50))

    assert cuts(problem) == ([], [])
    assert solved(problem).cost == 0


def test_platforms_by_length_can_be_enough_at_every_moment_and_yet_not_do():
    # Each short train meets a long one, which needs A. So both need B, where they overlap by 3 s.
    problem = station(call("A", 0, 10), call("AB", 2, 23), call("AB", 20, 40), call("A", 30, 50))

    assert cuts(problem) == ([], [[(0, 1), (1, 2), (2, 3)]])
    assert solved(problem).cost == 3


def test_four_trains_whose_lists_add_up_to_three_platforms_are_a_clique():
    lists = ("AB", "BC", "AC", "AB")
    problem = station(*(call(each, n, 10 + n) for n, each in enumerate(lists)), call("D", 0, 20))

    assert cuts(problem) == ([(0, 1, 2, 3)], [])
    assert solved(problem).cost == 10 - 3


def test_a_cut_for_lists_leaves_out_the_trains_that_have_no_part_in_it():
    # The first takes A, so the second takes B and the third C, which the fourth needs 2 s too soon.
    chain = [call("A", 0, 10), call("AB", 2, 30), call("BC", 20, 42), call("C", 40, 60)]
    problem = station(*chain, call("ABCD", 1, 59))

    assert cuts(problem) == ([], [[(0, 1), (1, 2), (2, 3)]])
    assert solved(problem).cost == 2


def test_trains_that_can_neither_wait_nor_be_given_platforms_are_named():
    times = [("A", 0, 10), ("AB", 2, 23), ("AB", 20, 40), ("A", 30, 50), ("CD", 0, 50)]

    result = solved(station(*(call(*each, slack=0) for each in times)))

    assert result.status == "infeasible"
    assert (result.obstacle.trains, result.obstacle.resources) == ((0, 1, 2, 3), (0, 1))


@pytest.mark.parametrize("seed", range(25))
def test_with_any_lists_it_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    lists = ["".join(each) for size in (1, 2, 2) for each in itertools.combinations("ABC", size)]
    arrivals = sorted(rng.randint(0, 6) for _ in range(6))
    calls = (call(rng.choice(lists), at, at + rng.randint(2, 4), slack=2) for at in arrivals)
    problem = station(*calls)
    best = brute_force(problem)

    result = solved(problem)

    assert (result.status, result.cost) == (("optimal", best[0]) if best else ("infeasible", None))
