"""What the search makes of odd railways passes the check, at the cost that the engine reckoned."""

import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.engine.solve import solve
from railstitch.model.units import COST_SCALE
from tests.area.central import CentralRailway
from tests.rules.odd_rules import odd_rules_corridor


def is_solved(seed):
    railway = odd_rules_corridor(seed)
    central = CentralRailway(railway)
    result = solve(central.problem, time_limit=0.3, seed=seed, moves=200, workers=1)
    if result.schedule is not None:
        verdict = check_corridor(railway, central.plan(result.schedule))
        assert not verdict.faults
        assert verdict.cost == pytest.approx(result.cost / COST_SCALE, abs=0.0051)
    return result.schedule is not None


def test_plans_under_every_rule_pass_the_check_at_the_engines_cost():
    assert sum(map(is_solved, range(40))) >= 25
