"""The plain CP-SAT model and the first-come-first-served dispatcher."""

from dataclasses import replace
from random import Random

import pytest

import railstitch
from benchmarks.baselines import cpsat, fcfs
from railstitch.checks.displib import check_displib
from railstitch.formats.displib import read_displib
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse

PUBLISHED = {"headway1": 34, "swapping1": 30, "swapping2": 15}
PATIENCE = 60


def train(*places, at=0, standing=False, release=0):
    """5 s in each place, on any one of its tracks: "ab" is a loop with the tracks a and b."""
    places = [*([] if standing else [" "]), *places, " "]
    operations = []
    for number, place in enumerate(places):
        following = len(operations) + len(place)
        choices = len(places[number + 1]) if number + 1 < len(places) else 0
        operations += [
            DisplibOperation(
                min_duration=0 if track == " " else 5,
                successors=tuple(range(following, following + choices)),
                start_lb=at,
                start_ub=at if number == 0 else None,
                resources=() if track == " " else (ResourceUse(track, release),),
            )
            for track in place
        ]
    return tuple(operations)


def problem_of(*trains, rates=(1, 1, 1)):
    """Each second until a train's exit costs its rate."""
    terms = (
        DelayTerm(train=number, operation=len(each) - 1, coeff=rates[number])
        for number, each in enumerate(trains)
    )
    return Displib(trains=trains, objective=tuple(terms))


def cost_of(problem, attempt):
    verdict = check_displib(problem, attempt.plan)
    assert verdict.faults == ()
    return verdict.cost


@pytest.mark.parametrize("name", PUBLISHED)
def test_both_reach_the_published_cost(shared, name):
    problem = read_displib(shared / "data/displib/tiny" / f"{name}.json")

    proven = cpsat.solve(problem, time_limit=PATIENCE)

    assert proven.status == "optimal"
    assert cost_of(problem, proven) == proven.bound == PUBLISHED[name]
    assert cost_of(problem, fcfs.solve(problem)) == PUBLISHED[name]


@pytest.mark.parametrize("name", ["infeasible1", "infeasible2"])
def test_neither_plans_the_impossible_and_only_cpsat_proves_it(shared, name):
    problem = read_displib(shared / "data/displib/tiny" / f"{name}.json")

    assert cpsat.solve(problem, time_limit=PATIENCE).status == "infeasible"
    assert (fcfs.solve(problem).status, fcfs.solve(problem).plan) == ("unknown", None)


@pytest.mark.parametrize("name", ["nor1_critical_0", "smi_close_0", "smi_headway_0", "swi_1"])
def test_the_dispatcher_plans_real_instances(shared, name):
    problem = read_displib(shared / "data/displib" / f"{name}.json.gz")

    assert check_displib(problem, fcfs.solve(problem).plan).ok


def test_three_trains_cannot_go_round_in_one_second():
    ring = problem_of(*(train(*tracks, standing=True) for tracks in ("ab", "bc", "ca")))

    assert cpsat.solve(ring, time_limit=PATIENCE).status == "infeasible"


def test_the_dispatcher_serves_the_first_to_come_whatever_it_costs():
    problem = problem_of(train("a"), train("a", at=1), rates=(1, 10))

    assert cost_of(problem, fcfs.solve(problem)) == 5 + 10 * 10
    assert cost_of(problem, cpsat.solve(problem, time_limit=PATIENCE)) == 11 + 10 * 6


def test_the_dispatcher_lets_opposing_trains_meet_at_the_loop():
    problem = problem_of(train("w", "ab", "e"), train("e", "ab", "w"))

    assert cost_of(problem, fcfs.solve(problem)) == 15 + 15


def test_the_dispatcher_holds_a_train_short_of_single_track_with_one_coming():
    problem = problem_of(train("w", "m", "e"), train("e", "m", "w", at=1))

    assert cost_of(problem, fcfs.solve(problem)) == 15 + 30


def test_a_train_does_not_wait_for_its_own_release():
    problem = problem_of(train("a", "a", "b", "a", release=60))

    assert cost_of(problem, fcfs.solve(problem)) == 20
    assert cost_of(problem, cpsat.solve(problem, time_limit=PATIENCE)) == 20


def random_problem(seed):
    """With returns, operations of no length, exits that keep a track, and stepped costs."""
    random = Random(seed)
    trains, terms = [], []
    for number in range(3):
        places = ["".join(random.sample("abcd", random.randint(1, 2))) for _ in range(3)]
        standing = random.random() < 0.3
        places[0] = places[0][:1]
        plain = train(*places, at=random.randrange(6), standing=standing)
        operations = [
            replace(
                each,
                min_duration=random.choice((0, 2, 5)),
                resources=tuple(
                    replace(use, release_time=random.choice((0, 0, 7))) for use in each.resources
                ),
            )
            for each in plain
        ]
        if random.random() < 0.15:
            operations[-1] = replace(operations[-1], resources=(ResourceUse("a"),))
        trains.append(tuple(operations))
        terms += [
            DelayTerm(
                train=number,
                operation=index,
                threshold=random.randrange(-2, 15),
                coeff=random.randrange(3),
                increment=random.choice((0, 9)),
            )
            for index in (random.randrange(len(plain)), len(plain) - 1)
        ]
    return Displib(trains=tuple(trains), objective=tuple(terms))


@pytest.mark.parametrize("seed", range(25))
def test_cpsat_agrees_with_the_exact_solver_and_the_dispatcher_is_no_cheaper(seed):
    problem = random_problem(seed)

    proven, dispatched = cpsat.solve(problem, time_limit=PATIENCE), fcfs.solve(problem)

    ours = railstitch.solve(problem, time_limit=PATIENCE, exact=True)
    assert proven.status == ours.status
    if proven.plan is not None:
        assert cost_of(problem, proven) == proven.bound == ours.cost
    if dispatched.plan is not None:
        assert cost_of(problem, dispatched) >= ours.cost
