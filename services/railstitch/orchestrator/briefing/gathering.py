"""Gathering the areas' accounts of the final plan."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace

from railstitch.model.account import Account
from railstitch.model.answers import Share
from railstitch.model.area import AreaKind
from railstitch.model.briefing import Briefing, Lineup
from railstitch.model.corridor import Chart
from railstitch.model.outcome import Outcome
from railstitch.model.plan import Crossing, Plan
from railstitch.orchestrator.briefing import delays, terminals
from railstitch.orchestrator.briefing.holds import holds_of
from railstitch.orchestrator.briefing.link import account_for
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.run import Run, together


async def briefed(run: Run, shares: Sequence[Share] | None, outcome: Outcome) -> Outcome:
    """The outcome with its briefing. `shares` are in the order of the run's links."""
    briefing = Briefing()
    if shares is not None and outcome.plan is not None:
        accounts = await together(map(account_for, run.links, shares))
        iterations = run.logbook.rounds_to_match
        briefing = await asyncio.to_thread(joined, run.journeys, accounts, outcome.plan, iterations)
    return replace(outcome, briefing=replace(briefing, log=run.logbook.entries(outcome)))


def joined(
    journeys: Journeys, accounts: Sequence[Account], plan: Plan, iterations: int
) -> Briefing:
    chart, outlines = journeys.chart, journeys.outlines
    legs = [[accounts[area].legs[leg] for area, leg, _ in each.stages] for each in journeys.all]
    start = min(account.start for account in accounts)
    holds = holds_of(legs)
    lost = delays.delays_of(legs, holds, outlines[0].cost_scale)
    deviations = terminals.deviations_of(legs, chart.areas)
    return Briefing(
        time_zone=None if plan.events else chart.time_zone,
        start=start,
        lineups=_lineups(chart, plan),
        deviations=deviations,
        terminals=tuple(
            terminals.summary_of(outline.area, account, deviations, iterations)
            for outline, account in zip(outlines, accounts, strict=True)
            if outline.kind is AreaKind.TERMINAL
        ),
        crew_calls=terminals.crew_calls_of((leg for each in legs for leg in each), start),
        delays=lost,
        delay_by_train=delays.by_train(lost),
        delay_by_class=delays.by_class(lost),
        delay_by_area=delays.by_area(lost, chart.areas),
        holds=holds,
        calls=tuple(call for each in legs for leg in each for call in leg.calls),
        slowings=tuple(slowing for each in legs for leg in each for slowing in leg.slowings),
    )


def _lineups(chart: Chart, plan: Plan) -> tuple[Lineup, ...]:
    over: dict[str, list[Crossing]] = {boundary: [] for boundary in chart.boundaries}
    for crossing in plan.crossings:
        over[crossing.boundary].append(crossing)
    return tuple(
        Lineup(boundary=id, name=chart.boundaries[id].name, crossings=tuple(crossings))
        for id, crossings in over.items()
    )
