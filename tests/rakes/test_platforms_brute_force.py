"""Allocation against trying every platform for every train."""

import random
from itertools import combinations, product

import pytest

from railstitch.model.outcome import Status
from railstitch.timetable.platforms import sweep
from railstitch.timetable.platforms.allocation import allocate_platforms
from tests.rakes.shuttles import call, run, station, timetable


def random_case(seed):
    """Station S in minutes, and its trains as (name, arrive, depart, liked, liked on leaving)."""
    pick = random.Random(seed)
    platforms = pick.choice(["12", "123", "123"])
    place = {
        "stabling": pick.choice([None, 0, 1, 1]),
        **{key: pick.randint(0, 1) for key in ("platform_gap", "push_in", "pull_out")},
    }

    def liked():
        return "".join(pick.sample(platforms, pick.choice([0, 1, 2, 2, len(platforms)])))

    trains = []
    for number in range(pick.randint(3, 7)):
        arrive, turns = pick.randint(0, 12), pick.random() < 0.45
        depart = arrive + pick.randint(1, 12 if turns else 4)
        trains.append((f"t{number}", arrive, depart, liked(), liked() if turns else None))
    return platforms, place, trains


def as_timetable(platforms, place, trains):
    runs = []
    for name, arrive, depart, liked, leaving in trains:
        if leaving is None:
            runs.append(call(name, arrive, depart, liked))
        else:
            link = {"next_service": f"{name}-out"}
            runs.append(run(name, "A", arrive - 9, "S", arrive, reaches=liked, **link))
            runs.append(run(f"{name}-out", "S", depart, "A", depart + 9, leaves=leaving))
    return timetable(runs, [station("S", platforms, **place)])


def options(train, platforms, place):
    """Each as (cost, the half minutes at platforms, the half minutes in a siding)."""
    _, arrive, depart, liked, leaving = train
    gap, push_in, pull_out = place["platform_gap"], place["push_in"], place["pull_out"]

    def held(platform, start, end):
        return {(platform, half) for half in range(2 * start, max(2 * end, 2 * start + 1))}

    for first, second in product(liked or platforms, leaving or platforms):
        cost = max(liked.find(first), 0) + max((leaving or "").find(second), 0)
        come, go = held(0, arrive, arrive + push_in + gap), held(0, depart - pull_out, depart + gap)
        can_be_stabled = leaving is not None and place["stabling"] != 0 and max(come) < min(go)
        used = {(first, half) for _, half in come} | {(second, half) for _, half in go}
        if first == second:
            yield (
                cost,
                held(first, arrive, depart + gap) | (used if can_be_stabled else set()),
                set(),
            )
        if can_be_stabled:
            yield cost, used, set(range(2 * (arrive + push_in), 2 * (depart - pull_out)))


def least_cost(choices, room, used=frozenset(), stabled=frozenset()):
    """`room` is for one rake, or for any number."""
    if not choices:
        return 0
    costs = (
        (cost, least_cost(choices[1:], room, used | platform, stabled | siding))
        for cost, platform, siding in choices[0]
        if not platform & used and not (room and siding & stabled)
    )
    return min((cost + rest for cost, rest in costs if rest is not None), default=None)


def agrees(seed):
    platforms, place, trains = random_case(seed)
    preferences = seed % 4 != 0

    allocation = allocate_platforms(as_timetable(platforms, place, trains), None, preferences)

    if not preferences:
        trains = [(*train[:3], "", train[4] and "") for train in trains]
    choices = {train[0]: list(options(train, platforms, place)) for train in trains}

    def cost_of(names):
        return least_cost([choices[name] for name in names], place["stabling"])

    best = cost_of(choices)
    if best is not None:
        assert (allocation.status, allocation.cost) == (Status.OPTIMAL, best), seed
        return True
    (clash,) = allocation.clashes
    named = [name for name in clash.services if name in choices]
    assert (allocation.status, clash.smallest, cost_of(named)) == (Status.INFEASIBLE, True, None)
    assert all(cost_of(fewer) is not None for fewer in combinations(choices, len(named) - 1)), seed
    return False


@pytest.mark.parametrize("first_seed", [0, 100])
def test_cost_and_clash_are_those_of_brute_force(first_seed):
    allocated = [agrees(seed) for seed in range(first_seed, first_seed + 100)]

    assert 20 < sum(allocated) < 80


def test_so_they_are_where_the_states_are_too_many_to_keep(monkeypatch):
    monkeypatch.setattr(sweep, "MOST_STATES", 0)

    allocated = [agrees(seed) for seed in range(200, 220)]

    assert 3 < sum(allocated) < 17
