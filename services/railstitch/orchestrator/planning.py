"""Planning a corridor, from the areas' outlines to one checked plan."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import attrgetter

from railstitch.area.outcomes import in_units
from railstitch.checks.lineups import check_sides
from railstitch.checks.verdict import refuse_unsafe
from railstitch.engine.chair import TRIALS
from railstitch.engine.clock import Clock
from railstitch.model.answers import Share
from railstitch.model.classic import central_refused, classic_refused
from railstitch.model.corridor import Chart
from railstitch.model.outcome import Method, Options, Outcome, Phase, Progress, Status
from railstitch.model.outline import Outline
from railstitch.model.plan import Crossing, Plan
from railstitch.model.run_number import run_number
from railstitch.orchestrator.briefing.gathering import briefed
from railstitch.orchestrator.central import plan_centrally
from railstitch.orchestrator.classic.method import plan_classically
from railstitch.orchestrator.journeys import RECEIVER, SENDER, Journeys
from railstitch.orchestrator.link import Link, Send
from railstitch.orchestrator.negotiate import negotiate
from railstitch.orchestrator.run import Run, together

_METHODS = {
    Method.NEGOTIATE: negotiate,
    Method.CLASSIC: plan_classically,
    Method.CENTRAL: plan_centrally,
}


async def plan_corridor(
    chart: Chart, send: Send, options: Options, report: Callable[[Progress], None]
) -> Outcome:
    """`report` may be called from another thread. Raises InputError if trains do not join up."""
    clock, number = Clock(options.time_limit), run_number()
    links = [Link(area, send, number) for area in chart.areas]
    journeys = Journeys(chart, await together(link.describe() for link in links))
    options = replace(options, method=_method_for(journeys.outlines, options.method))
    run = Run(links, journeys, options, clock, report)
    run.enter(Phase.ALONE)
    await together(
        link.open(terms, run.random.getrandbits(62), TRIALS)
        for link, terms in zip(links, journeys.terms(), strict=True)
    )
    shares = await _METHODS[options.method](run)
    await run.name_places()
    run.tell(at_once=True)
    return await briefed(run, shares, _outcome(run, shares))


def _method_for(outlines: Sequence[Outline], asked: Method) -> Method:
    """A desk's own planner takes part in nothing but the classic method."""
    own = [outline.area for outline in outlines if outline.has_own_planner]
    if own and asked is Method.CENTRAL:
        raise central_refused(own)
    method = Method.CLASSIC if own else asked
    forming = [each.area for each in outlines if any(leg.formed_after for leg in each.legs)]
    if forming and method is Method.CLASSIC:
        raise classic_refused(forming)
    return method


def _outcome(run: Run, shares: Sequence[Share] | None) -> Outcome:
    cost = None if shares is None else sum(share.cost for share in shares)
    bound = 0 if run.bound is None and (cost == 0 or run.options.exact) else run.bound
    if cost is None:
        status = Status.INFEASIBLE if run.is_infeasible else Status.UNKNOWN
    else:
        status = Status.OPTIMAL if cost == bound else Status.FEASIBLE
    return Outcome(
        status=status,
        method=run.options.method,
        areas=len(run.links),
        seconds=run.clock.elapsed,
        plan=None if shares is None else whole_plan(run.journeys, shares),
        objective=in_units(cost, run.cost_scale),
        lower_bound=in_units(bound, run.cost_scale),
        first_plan_seconds=run.first_plan_seconds,
        rounds=run.rounds,
        cuts=run.cuts,
        conflicts=run.conflicts,
        first_cuts=tuple(run.first_cuts),
        mismatches=tuple(run.mismatches),
        obstacles=tuple(run.obstacles) if shares is None else (),
    )


def whole_plan(journeys: Journeys, shares: Sequence[Share]) -> Plan:
    """Each area has checked its own share. What is left to check is that they meet."""
    sides: dict[int, list[Crossing]] = {SENDER: [], RECEIVER: []}
    for side_at, share in zip(journeys.side_at, shares, strict=True):
        for gate, track, time in share.gates:
            crossing, role = divmod(side_at[gate], 2)
            sides[role].append(journeys.crossing(crossing, track, time))
    refuse_unsafe(check_sides(sides[SENDER], sides[RECEIVER], journeys.chart.time_zone))
    events = (each for share in shares for each in share.plan.events)
    return Plan(
        movements=tuple(each for share in shares for each in share.plan.movements),
        events=tuple(sorted(events, key=attrgetter("time", "order", "train", "operation"))),
        crossings=tuple(sorted(sides[SENDER], key=lambda each: (each.time, each.boundary))),
    )
