import random
import runpy
from dataclasses import replace

import pytest

from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import FaultKind
from railstitch.formats.displib import displib_json, read_displib, read_solution
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.plan import Event, Plan


def train(*resources, release=0):
    """Enters, takes each resource for at least 5 s, and exits."""
    middle = (
        DisplibOperation(
            min_duration=5, successors=(index + 1,), resources=(ResourceUse(name, release),)
        )
        for index, name in enumerate(resources, start=1)
    )
    entry = DisplibOperation(min_duration=0, successors=(1,))
    return entry, *middle, DisplibOperation(min_duration=0, successors=())


def problem_of(*trains, objective=()):
    return Displib(trains=trains, objective=objective)


def plan_of(*events):
    """Events as (time, train, operation)."""
    return Plan(events=tuple(Event(time=t, train=n, operation=o) for t, n, o in events))


def kinds(problem, plan):
    return [fault.kind for fault in check_displib(problem, plan).faults]


ENTRIES = (0, 0, 0), (0, 1, 0)


def test_a_release_must_be_listed_before_the_next_train_takes_the_resource():
    problem = problem_of(train("a"), train("a"))
    release, take = (5, 0, 2), (5, 1, 1)

    assert kinds(problem, plan_of(*ENTRIES, (0, 0, 1), release, take, (10, 1, 2))) == []
    assert kinds(problem, plan_of(*ENTRIES, (0, 0, 1), take, release, (10, 1, 2))) == [
        FaultKind.CONFLICT
    ]


def test_trains_cannot_exchange_resources_in_one_second():
    problem = problem_of(train("a", "b"), train("b", "a"))
    plan = plan_of(*ENTRIES, (0, 0, 1), (0, 1, 1), (5, 0, 2), (5, 1, 2), (10, 0, 3), (10, 1, 3))

    assert kinds(problem, plan) == [FaultKind.CONFLICT]


def test_a_release_time_must_pass():
    problem = problem_of(train("a", release=3), train("a"))
    plan = plan_of(*ENTRIES, (0, 0, 1), (5, 0, 2), (7, 1, 1), (12, 1, 2))

    assert str(*check_displib(problem, plan).faults) == (
        "Train 1, operation 1 at time 7: it takes resource a, but train 0 frees it at time 8."
    )


def test_an_exit_keeps_its_resources_for_ever():
    entry, last = train()
    problem = problem_of((entry, replace(last, resources=(ResourceUse("a"),))), train("a"))

    assert kinds(problem, plan_of(*ENTRIES, (0, 0, 1), (99, 1, 1), (104, 1, 2))) == [
        FaultKind.CONFLICT
    ]


def test_a_close_follower_over_20_resources_is_one_fault():
    line = train(*(f"b{count}" for count in range(20)))
    events = [(5 * index + lag, lag, index + 1) for index in range(21) for lag in (0, 1)]

    (fault,) = check_displib(problem_of(line, line), plan_of(*ENTRIES, *events)).faults

    assert len(fault.places) == 20


def test_every_fault_is_listed():
    # Train 2 is missing, train 7 and operation 9 do not exist, 0 is too fast and 1 skips a step.
    problem = problem_of(train("a"), train("b"), train("c"))
    plan = plan_of(*ENTRIES, (0, 7, 0), (0, 0, 9), (1, 0, 1), (2, 0, 2), (3, 1, 2))

    assert kinds(problem, plan) == [*[FaultKind.MALFORMED] * 3, FaultKind.TIMING, FaultKind.ROUTE]


@pytest.mark.parametrize(("time", "cost"), [(9, 0), (10, 100), (13, 106)])
def test_a_term_costs_from_its_threshold_on(time, cost):
    term = DelayTerm(train=0, operation=2, threshold=10, coeff=2, increment=100)
    problem = problem_of(train("a"), objective=(term,))

    verdict = check_displib(problem, plan_of((0, 0, 0), (0, 0, 1), (time, 0, 2)))

    assert (verdict.ok, verdict.cost, type(verdict.cost)) == (True, cost, int)


def altered(events, rng):
    """One small change, of the sort that leaves some solutions good."""
    events = list(events)
    index = rng.randrange(len(events) - 1)
    event = events[index]
    match rng.randrange(7):
        case 0:
            events[index : index + 2] = events[index + 1], event
        case 1:
            del events[index]
        case 2:
            events.insert(index, event)
        case 3:
            events[index] = replace(event, operation=event.operation + rng.choice((-1, 1)))
        case 4:
            events[index] = replace(event, time=event.time + rng.choice((-1, 1)))
        case _:
            # A train runs earlier or later from here on.
            shift = rng.choice((-1, 1, 1, 10, 100, 1000))
            events[index:] = (
                replace(each, time=each.time + shift) if each.train == event.train else each
                for each in events[index:]
            )
            events.sort(key=lambda each: each.time)
    return tuple(events)


@pytest.mark.parametrize(
    ("name", "alterations"),
    [("nor1_critical_0", 250), ("smi_headway_0", 250), ("wab_small_1", 70), ("swi_2", 15)],
)
def test_it_agrees_with_the_reference_on_published_and_altered_solutions(shared, name, alterations):
    reference = runpy.run_path(str(shared / "tools/check_displib.py"))
    problem = read_displib(shared / f"data/displib/{name}.json.gz")
    published, objective = read_solution(shared / f"data/displib/solutions/{name}.json.gz")
    data = displib_json(problem)

    def reference_accepts(events, cost):
        listed = [{"time": e.time, "train": e.train, "operation": e.operation} for e in events]
        try:
            reference["start_times"](data["trains"], listed)
        except reference["Invalid"]:
            return False
        return reference["check"](data, {"events": listed, "objective_value": cost}) == cost

    verdict = check_displib(problem, published)
    assert (verdict.ok, verdict.cost) == (True, objective)

    rng, answers = random.Random(name), set()
    for _ in range(alterations):
        events = altered(published.events, rng)
        verdict = check_displib(problem, Plan(events=events))
        assert verdict.ok == reference_accepts(events, verdict.cost)
        answers.add(verdict.ok)
    assert answers == {True, False}
