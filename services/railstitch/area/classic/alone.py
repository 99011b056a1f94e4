"""A territory planned alone by its desk's own planner."""

import threading
from collections.abc import Callable

from railstitch.area.classic.outside import OutsidePlanner, OutsideSource
from railstitch.area.outcomes import Reporter
from railstitch.checks.area import check_area
from railstitch.model.classic import GRACE_SECONDS, Ask, Firmness
from railstitch.model.outcome import Method, Options, Outcome, Progress, Status


def plan_outside(
    source: OutsideSource,
    options: Options,
    report: Callable[[Progress], None],
    stop: threading.Event,
) -> Outcome:
    """From the desk's projections. Raises PlannerError if the planner is absent or wrong."""
    area, terms, outline = source.area, source.own_terms(), source.outline()
    reporter = Reporter(report, outline.cost_scale)
    asks = [
        Ask(
            number,
            Firmness.PROJECTED,
            entry=leg.entry if gates.entries else None,
            entry_tracks=tuple(sorted(set(gates.entries.values()))),
            exit_tracks=tuple(sorted(set(gates.exits.values()))),
        )
        for number, (leg, gates) in enumerate(
            zip(outline.legs, source.piece(terms).gates, strict=True)
        )
    ]
    asks.sort(key=lambda ask: area.ranking(area.legs[ask.leg]).priority)
    planner = OutsidePlanner(source, terms, stop)
    reply = planner.plan(asks, options.time_limit, options.time_limit + GRACE_SECONDS)
    plan = None if reply.cut else planner.finish().plan
    return Outcome(
        status=Status.UNKNOWN if plan is None else Status.FEASIBLE,
        method=Method.CLASSIC,
        areas=1,
        seconds=reporter.seconds,
        plan=plan,
        objective=None if plan is None else check_area(area, plan.movements).cost,
        first_plan_seconds=None if plan is None else reporter.seconds,
        obstacles=(reply.cut,) if reply.cut else (),
    )
