"""One briefing from every area's account."""

from collections.abc import Sequence

from railstitch.area.briefing import delays, terminals
from railstitch.area.briefing.holds import holds_of
from railstitch.model.account import Account, LegAccount
from railstitch.model.area import AreaKind
from railstitch.model.briefing import Briefing, Lineup
from railstitch.model.corridor import Chart
from railstitch.model.outline import Outline
from railstitch.model.plan import Crossing, Plan


def briefing_of(
    chart: Chart,
    outlines: Sequence[Outline],
    accounts: Sequence[Account],
    legs: Sequence[Sequence[LegAccount]],
    plan: Plan,
    iterations: int,
) -> Briefing:
    """`outlines` and `accounts` go by area, and `legs` by journey."""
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
