"""The proven best plan of one area, as the check sees it."""

from dataclasses import replace
from typing import NamedTuple

from railstitch.checks.corridor import check_corridor
from railstitch.model.outcome import Method, Status
from tests.planning import plan
from tests.railways import corridor_of


class Best(NamedTuple):
    cost: float
    passages: dict
    """By train."""

    def tracks(self, train):
        return " ".join(each.track for each in self.passages[train])

    def on(self, train, track):
        return next(each for each in self.passages[train] if each.track == track)

    def enters(self, train):
        return self.passages[train][0].enter

    def ends(self, train):
        return self.passages[train][-1].leave


def outcome_of(area, *classes):
    """`classes` replace the usual ones of the same id."""
    railway = corridor_of(area)
    ranked = railway.chart.classes | {each.id: each for each in classes}
    railway = replace(railway, chart=replace(railway.chart, classes=ranked))
    return railway, plan(railway, method=Method.CENTRAL, exact=True, time_limit=20)


def best(area, *classes):
    railway, outcome = outcome_of(area, *classes)
    assert outcome.status is Status.OPTIMAL
    verdict = check_corridor(railway, outcome.plan)
    assert not verdict.faults
    assert verdict.cost == outcome.objective
    return Best(verdict.cost, {each.train: each.passages for each in outcome.plan.movements})
