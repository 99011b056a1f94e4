"""Gathering the areas' accounts of the final plan."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace

from railstitch.area.briefing.joining import briefing_of
from railstitch.model.account import Account
from railstitch.model.answers import Share
from railstitch.model.briefing import Briefing
from railstitch.model.outcome import Outcome
from railstitch.model.plan import Plan
from railstitch.orchestrator.briefing.link import account_for
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.run import Run, together


async def briefed(run: Run, shares: Sequence[Share] | None, outcome: Outcome) -> Outcome:
    """The outcome with its briefing. `shares` are in the order of the run's links."""
    briefing = Briefing()
    if shares is not None and outcome.plan is not None:
        answers = await together(map(account_for, run.links, shares))
        accounts = [account for account, _ in answers]
        iterations = run.logbook.rounds_to_match
        briefing = await asyncio.to_thread(joined, run.journeys, accounts, outcome.plan, iterations)
        if run.journeys.crossing_count:
            outcome = replace(outcome, own_plans=tuple(each for _, own in answers for each in own))
    return replace(outcome, briefing=replace(briefing, log=run.logbook.entries(outcome)))


def joined(
    journeys: Journeys, accounts: Sequence[Account], plan: Plan, iterations: int
) -> Briefing:
    legs = [[accounts[area].legs[leg] for area, leg, _ in each.stages] for each in journeys.all]
    return briefing_of(journeys.chart, journeys.outlines, accounts, legs, plan, iterations)
