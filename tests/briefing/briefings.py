"""The briefing of a plan made by hand, by the real accounts and their joining."""

from railstitch.area.account.railway import railway_account
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.corridor import check_corridor
from railstitch.orchestrator.briefing.gathering import joined
from railstitch.orchestrator.journeys import Journeys
from tests.railways import plan_of


def briefing_of(corridor, *movements):
    return briefing_of_plan(corridor, plan_of(corridor, *movements))


def briefing_of_plan(corridor, plan):
    verdict = check_corridor(corridor, plan)
    assert verdict.ok, verdict.faults
    areas = list(corridor.areas.values())
    journeys = Journeys(corridor.chart, [RailwaySource(area).outline() for area in areas])
    accounts = [
        railway_account(area, terms, [each for each in plan.movements if each.area == area.id])
        for area, terms in zip(areas, journeys.terms(), strict=True)
    ]
    briefing = joined(journeys, accounts, plan, iterations=7)
    assert sum(each.cost for each in briefing.delays) == round(100 * verdict.cost)
    return briefing


def told(holds):
    return [(hold.train, hold.area, hold.place, hold.seconds / 60, hold.why) for hold in holds]
