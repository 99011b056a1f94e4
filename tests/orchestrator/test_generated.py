"""Seeded corridors: every plan passes the check, and the check catches every planted fault."""

from functools import cache
from random import Random

import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.model.outcome import Status
from railstitch.synthetic.corridor import generate
from tests.area.odd_railways import odd_corridor
from tests.faults import PLANTERS
from tests.planning import plan

SEEDS = range(12)
SECONDS = 0.3
"""To improve the first plan. A slow machine gets as long as it needs to find that."""


def plan_briefly(corridor, seed):
    for limit in (SECONDS, 10 * SECONDS, 100 * SECONDS):
        outcome = plan(corridor, time_limit=limit, seed=seed)
        if outcome.status is not Status.UNKNOWN:
            break
    return outcome


@cache
def planned(seed):
    random = Random(seed)
    corridor = generate(
        seed=seed,
        territories=random.randint(2, 4),
        trains=random.randint(6, 16),
        hours=random.randint(4, 10),
        miles=(30, 60),
        branches=seed % 2,
    )
    return corridor, plan_briefly(corridor, seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_negotiated_plan_passes_the_check_at_the_cost_it_claims(seed):
    corridor, outcome = planned(seed)

    verdict = check_corridor(corridor, outcome.plan)

    assert not verdict.faults
    assert verdict.cost == outcome.objective


@pytest.mark.parametrize("seed", range(30))
def test_so_does_every_plan_for_an_odd_layout(seed):
    corridor = odd_corridor(seed)

    outcome = plan_briefly(corridor, seed)

    verdict = check_corridor(corridor, outcome.plan)
    assert not verdict.faults
    assert verdict.cost == outcome.objective


@pytest.mark.parametrize("planter", PLANTERS, ids=lambda planter: planter.__name__)
def test_the_check_catches_each_kind_of_fault_planted_in_a_good_plan(planter):
    planted = [planter(planned(seed)[0], planned(seed)[1].plan, Random(seed)) for seed in SEEDS]
    planted = [each for each in planted if each is not None]

    assert planted
    for corridor, broken, kind in planted:
        assert kind in {fault.kind for fault in check_corridor(corridor, broken).faults}
